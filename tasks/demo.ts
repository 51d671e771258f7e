import { fileURLToPath } from "node:url";
import { z } from "zod";
import type { Command } from "../lib/cli/command.ts";
import { toConllu } from "../lib/corpus/write.ts";
import { checkOptions, SEED, THREADS } from "../lib/options.ts";
import type { Monitor } from "../lib/progress.ts";
import { adapt, describeAdaptation } from "./adapt.ts";

const schema = z.strictObject({ ...SEED, ...THREADS });

const SENTENCE = "The coffee we ordered was cold, but the staff didn't mind.";

function sample(name: string): string {
  return fileURLToPath(new URL(`../assets/sample/${name}`, import.meta.url));
}

export const command: Command<z.input<typeof schema>> = {
  summary: "Run the whole job on a small English sample.",
  usage: "[options]",
  example: "",
  schema,
  async run(options: z.input<typeof schema> & Monitor): Promise<string> {
    const files = {
      train: sample("train.conllu"),
      dev: sample("dev.conllu"),
      raw: sample("raw.txt"),
    };
    const result = await adapt({
      ...checkOptions(schema, options),
      ...files,
      onInfo: undefined,
    });
    return [
      "Trained on local news, adapted with raw reviews, and scored on other reviews.",
      describeAdaptation(result),
      "The sample is model-labelled, and scores mean little at this size.",
      toConllu(result.model.parse(SENTENCE)[0]).trimEnd(),
    ].join("\n\n");
  },
};
