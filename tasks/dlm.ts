import { z } from "zod";
import { estimateLanguageModel } from "../kernels/statistics/estimate.ts";
import { MAX_ORDER } from "../kernels/statistics/language_model.ts";
import type { Command } from "../lib/cli/command.ts";
import { checkOptions, choices } from "../lib/options.ts";
import {
  COUNTING_OPTIONS,
  type CountingOptions,
  type CountingResult,
  countParsed,
  describeCounting,
} from "../lib/statistics/counting.ts";
import { saveTable } from "../lib/statistics/tables.ts";
import { Pool } from "../lib/workers/pool.ts";

/** The options of {@linkcode dlm}. */
export interface DlmOptions extends CountingOptions {
  /** The orders, from 1 to 4. Order N predicts a child from its head and N - 1 earlier children. Default 1, 2 and 3. */
  orders?: number[];
  /** Rarer events are left out. Default 3. */
  minCount?: number;
}

export const schema = COUNTING_OPTIONS.extend({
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
  using pool = new Pool(settings.threads);
  return await countParsed(pool, settings, {
    name: `dlm --orders ${orders}`,
    events: { orders },
    async finish(counts, size): Promise<number> {
      const estimates = orders.map((order) => estimateLanguageModel(counts, order, minCount));
      const languageModels = estimates.map(({ table }, i) => ({
        order: orders[i],
        classes: table,
      }));
      const kept = estimates.reduce((sum, estimate) => sum + estimate.kept, 0);
      await saveTable(settings.out, "dlm", {
        provenance: { ...size, orders, minCount, kept },
        languageModels,
      });
      return kept;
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
