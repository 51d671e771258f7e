import { z } from "zod";
import { estimateAssociation } from "../kernels/statistics/estimate.ts";
import type { Command } from "../lib/cli/command.ts";
import { checkOptions, SEED } from "../lib/options.ts";
import { countParsed, describeCounting, type Estimated } from "../lib/statistics/counting.ts";
import { embed } from "../lib/statistics/embedding.ts";
import {
  bytesOf,
  COUNTING_OPTIONS,
  type CountingOptions,
  type CountingResult,
} from "../lib/statistics/options.ts";

/** The options of {@linkcode bilexical}. */
export interface BilexicalOptions extends CountingOptions {
  /** How association is measured. Default `pmi`. */
  measure?: "pmi" | "rank" | "embed";
  /** `pair` scores head and modifier, and `triplet`, the default, their neighbours too. */
  context?: "triplet" | "pair";
  /** Rarer pairs are left out (default 2), or, for `embed`, rarer words (default 10). */
  minCount?: number;
  /** The length of the vectors of `embed`. Default 32. */
  dimensions?: number;
  /** The seed of `embed`. Default 1. */
  seed?: number;
}

const schema = COUNTING_OPTIONS.extend({
  measure: z.enum(["pmi", "rank", "embed"]).default("pmi").describe("how association is measured"),
  context: z.enum(["triplet", "pair"]).default("triplet").describe(
    "score the neighbours of head and modifier too, or not",
  ),
  minCount: z.int().min(1).optional().describe(
    "rarer pairs are left out (default: 2), or for embed rarer words (default: 10)",
  ),
  dimensions: z.int().min(2).max(1024).default(32).describe("the length of the vectors of embed"),
  ...SEED,
});

/** Scores how well words go together as head and modifier in parsed text, and writes a table for `train`. */
export async function bilexical(options: BilexicalOptions): Promise<CountingResult> {
  const settings = checkOptions(schema, options), { measure, context } = settings;
  const pairings = context === "pair" ? 1 : 9,
    minCount = settings.minCount ?? (measure === "embed" ? 10 : 2);
  return await countParsed(settings, {
    kind: "bilexical",
    flags: `--context ${context}`,
    events: { pairings },
    provenance: { measure, context, minCount },
    async estimate(counts, { pool, words }): Promise<Estimated<"bilexical">> {
      if (measure === "embed") {
        // Examples take 8 bytes each, and get a sixth of the budget.
        const maxExamples = Math.max(1 << 20, bytesOf(settings.memory) / 48);
        const training = { ...settings, pairings, minCount, maxExamples };
        const associations = await embed(pool, counts, words, training);
        return { associations, kept: associations.embeddings!.words };
      }
      const estimates = Array.from(
        { length: pairings },
        (_, pairing) => estimateAssociation(counts, pairing, measure, minCount),
      );
      return {
        associations: { pairings, bins: estimates.map(({ table }) => table) },
        kept: estimates.reduce((sum, { kept }) => sum + kept, 0),
      };
    },
  });
}

export const command: Command<BilexicalOptions> = {
  summary: "Score how well words go together as head and modifier, from automatically parsed text.",
  usage: "--parsed FILE --out FILE [options]",
  example: "--parsed web.conllu.gz --measure pmi --context triplet --out web.bilexical",
  schema,
  run: async (options: BilexicalOptions): Promise<string> =>
    describeCounting(await bilexical(options)),
};
