// The parsers whose agreement co-training and tri-training rely on.
import { exists, inputName } from "../io/input.ts";
import { DataError, UsageError } from "../errors.ts";
import { type ModelData, modelOf } from "../model/data.ts";
import { isContainerFile, resolveModel } from "../model/files.ts";
import type { Model } from "../model/model.ts";
import { PARSER_KINDS } from "../parsers/parser.ts";
import type { Prepared } from "../training/prepare.ts";
import type { ParserSpec } from "../training/parser_spec.ts";
import type { Trainer } from "../training/trainer.ts";

/** A source that is ready: a model, or the path of a file of parses. */
export type Source = { name: string; model: ModelData } | { name: string; parses: string };

/** A source as the user named it, checked but not yet trained. */
export type SourcePlan = Source | { name: string; spec: ParserSpec };

const REVERSED = "-reversed";
export const SOURCE_NAMES: string[] = PARSER_KINDS.flatMap((kind) => [kind, kind + REVERSED]);

/** The two default teachers of a parser. Those of `beam` were chosen on dev: see docs/results.md. */
export function defaultSources(pupil: ParserSpec["parser"]): string[] {
  return pupil === "beam"
    ? ["beam-reversed", "graph2"]
    : ["beam", pupil === "graph2" ? "greedy-reversed" : "graph2"];
}

/** The two teachers of tri-training: those given, filled up with the defaults. */
export function twoSources<Given>(
  given: readonly Given[],
  pupil: ParserSpec["parser"],
): (Given | string)[] {
  if (given.length > 2) {
    throw new UsageError(`--source is given ${given.length} times; tri-training has two sources`);
  }
  return [...given, ...defaultSources(pupil).filter((name) => !given.includes(name as Given))]
    .slice(0, 2);
}

/** Refuses a model that cannot teach this treebank's parser. */
export function checkTeacher(model: ModelData, name: string, { inventory }: Trainer): ModelData {
  if (model.joint) throw new UsageError(`${name} is a joint model; give a model of one treebank`);
  const [{ labels, tagging }] = model.schemes, known = new Set(inventory.labels);
  const shared = labels.filter((label) => known.has(label)).length;
  if (2 * shared < labels.length || tagging.tagColumn !== inventory.tagColumn) {
    throw new DataError(
      "this model's tags or labels are not the treebank's; give a model of the same scheme",
      { file: name },
    );
  }
  return model;
}

/** Tells a parser kind from a saved model from a file of parses. */
export async function planSource(source: string | Model, trainer: Trainer): Promise<SourcePlan> {
  if (typeof source === "string" && SOURCE_NAMES.includes(source)) {
    const parser = source.replace(REVERSED, "") as ParserSpec["parser"], { spec } = trainer;
    return {
      name: source,
      spec: {
        ...spec,
        parser,
        rightToLeft: source.endsWith(REVERSED),
        nonProjective: parser === "graph1" && spec.nonProjective,
        languageModels: parser === "beam" ? spec.languageModels : undefined,
        associations: parser === "greedy" ? undefined : spec.associations,
      },
    };
  }
  const name = typeof source === "string" ? inputName(source) : "the model";
  if (typeof source === "string") {
    if (!await exists(source)) {
      const kinds = `${PARSER_KINDS.join(", ")}, each also with ${REVERSED}`;
      throw new DataError(
        `no such file, and no such parser; a source is a model, a file of parses, or one of ${kinds}`,
        { file: source },
      );
    }
    if (!await isContainerFile(source)) return { name, parses: source };
  }
  return { name, model: checkTeacher(await resolveModel(source), name, trainer) };
}

/** Trains a source if it is a parser kind. */
export async function readySource(
  plan: SourcePlan,
  trainer: Trainer,
  prepared: Prepared,
): Promise<Source> {
  if (!("spec" in plan)) return plan;
  return {
    name: plan.name,
    model: modelOf(await trainer.bare(await trainer.trainParser(prepared, plan.spec))),
  };
}
