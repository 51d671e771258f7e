import { z } from "zod";
import type { Treebank } from "../corpus/treebank.ts";
import { READ_OPTIONS } from "../options.ts";

export const SCORING_OPTIONS = {
  punct: z.enum(["include", "exclude"]).default("include").describe(
    "whether punctuation is scored",
  ),
  subtypes: z.boolean().default(false).describe("label subtypes, after the colon, must match too"),
  input: z.enum(["conllu", "conllx", "conll09"]).optional().describe(
    "the format of the files (default: detected)",
  ),
  encoding: READ_OPTIONS.encoding,
};

/** Says which columns were scored, where there is a choice. */
export function describeColumns(gold: Treebank, system: Treebank): string | undefined {
  if (gold.format !== "conll09" && system.format !== "conll09") return undefined;
  return `${
    system.format === "conll09" ? "PHEAD and PDEPREL" : "HEAD and DEPREL"
  } of the system against HEAD and DEPREL of gold`;
}
