import { z } from "zod";
import { BUNDLED_MODEL } from "../assets.ts";
import { ModelError } from "../errors.ts";
import { concatenate, inputName, inputSize, peek, readBytes } from "../io/input.ts";
import { writeOutput } from "../io/output.ts";
import { LIMITS } from "../limits.ts";
import { path } from "../options.ts";
import { hasMagic } from "./container.ts";
import type { ModelData } from "./data.ts";
import { dataOf, Model } from "./model.ts";

/** Whether a file is a model or table. A pipe cannot be read twice, and is taken for text. */
export async function isContainerFile(path: string): Promise<boolean> {
  if (await inputSize(path) === undefined) return false;
  for await (const block of readBytes(path)) return hasMagic(block);
  return false;
}

/** The bytes of a model or table. Of any other file, only enough to say what it looks like. */
export async function readContainerBytes(path: string): Promise<Uint8Array> {
  const tooLarge = new ModelError(
    "this file is over the limit of 2 GB for a model or table; check the path",
    {
      file: inputName(path),
    },
  );
  const size = await inputSize(path) ?? 0;
  if (size > LIMITS.modelBytes) throw tooLarge;
  if (await isContainerFile(path)) {
    const stored = await Deno.readFile(path);
    if (hasMagic(stored)) return stored;
  }
  const [head, blocks] = await peek(readBytes(path), 4096), taken: Uint8Array[] = [];
  let total = 0;
  for await (const block of blocks) {
    if (!hasMagic(head)) return head;
    if ((total += block.length) > LIMITS.modelBytes) throw tooLarge;
    taken.push(block);
  }
  return concatenate(taken);
}

/**
 * Loads a model file, or without a path the bundled English model.
 *
 * ```ts
 * import { loadModel, toConllu } from "@espalier/espalier";
 *
 * const model = await loadModel();
 * for (const sentence of model.parse("It rained. We stayed in.")) console.log(toConllu(sentence));
 * ```
 *
 * @throws {DataError} If it cannot be read, or a {@linkcode ModelError} if it is not a whole model.
 */
export async function loadModel(path: string = BUNDLED_MODEL): Promise<Model> {
  return await Model.fromBytes(await readContainerBytes(path), inputName(path));
}

/** Saves a model. An older file of that name stays whole until the new one is. */
export async function saveModel(model: Model, path: string): Promise<void> {
  await writeOutput(path, await model.toBytes());
}

/** An option that takes a model's path, or in the library the model itself. */
export const MODEL_OPTION = z.union([path, z.custom<Model>((value) => value instanceof Model)]);

/** The data of a model that an option gives by path or as an object. */
export async function resolveModel(model: string | Model): Promise<ModelData> {
  return dataOf(typeof model === "string" ? await loadModel(model) : model);
}
