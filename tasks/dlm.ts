import { z } from "zod";
import { estimateLanguageModel } from "../kernels/statistics/estimate.ts";
import { MAX_ORDER } from "../kernels/statistics/language_model.ts";
import type { Command } from "../lib/cli/command.ts";
import { checkOptions, choices } from "../lib/options.ts";
import { countParsed, describeCounting, type Estimated } from "../lib/statistics/counting.ts";
import {
  COUNTING_OPTIONS,
  type CountingOptions,
  type CountingResult,
} from "../lib/statistics/options.ts";

/** The options of {@linkcode dlm}. */
export interface DlmOptions extends CountingOptions {
  /** The orders, from 1 to 4. Order N predicts a child from its head and N - 1 earlier children. Default 1, 2 and 3. */
  orders?: number[];
  /** Rarer events are left out. Default 3. */
  minCount?: number;
}

const schema = COUNTING_OPTIONS.extend({
  orders: choices(z.int().min(1).max(MAX_ORDER), 1).default([1, 2, 3]).describe(
    "the orders, from 1 to 4",
  ),
  minCount: z.int().min(1).default(3).describe("rarer events are left out"),
});

/** Estimates dependency language models from parsed text, and writes a table for `train`. */
export async function dlm(options: DlmOptions): Promise<CountingResult> {
  const settings = checkOptions(schema, options),
    { minCount } = settings,
    orders = [...new Set(settings.orders)].sort();
  return await countParsed(settings, {
    kind: "dlm",
    flags: `--orders ${orders}`,
    events: { orders },
    provenance: { orders, minCount },
    estimate(counts): Estimated<"dlm"> {
      const estimates = orders.map((order) => estimateLanguageModel(counts, order, minCount));
      return {
        languageModels: estimates.map(({ table }, i) => ({ order: orders[i], classes: table })),
        kept: estimates.reduce((sum, { kept }) => sum + kept, 0),
      };
    },
  });
}

export const command: Command<DlmOptions> = {
  summary: "Estimate dependency language models from automatically parsed text.",
  usage: "--parsed FILE [--agree-with FILE] --out FILE [options]",
  example: "--parsed web.conllu.gz --orders 1,2 --out web.dlm",
  schema,
  run: async (options: DlmOptions): Promise<string> => describeCounting(await dlm(options)),
};
