import type { Sentence } from "./sentence.ts";
import { toConll09, toConllu, toConllx, toJsonl } from "./write.ts";

/** A format that Espalier writes. */
export type OutputFormat = "conllu" | "conllx" | "conll09" | "jsonl";

/** To add an output format, add its writer here. */
export const WRITERS: Record<OutputFormat, (sentence: Sentence) => string> = {
  conllu: toConllu,
  conllx: toConllx,
  conll09: toConll09,
  jsonl: toJsonl,
};

export const OUTPUT_FORMATS = Object.keys(WRITERS) as [OutputFormat, ...OutputFormat[]];
