import { join } from "node:path";
import { z } from "zod";
import { checkFit, likestText, parseForStatistics } from "../lib/adaptation/raw_text.ts";
import { type AdaptStep, type Attempt, Ladder, stepTable } from "../lib/adaptation/steps.ts";
import type { Command } from "../lib/cli/command.ts";
import { FACTOR_TAGS, type FactorTags } from "../lib/comparison/options.ts";
import { UsageError } from "../lib/errors.ts";
import { plural, signed } from "../lib/format.ts";
import { inputName, inputSize } from "../lib/io/input.ts";
import { checkOutput, scratchBeside, withScratch, writeOutput } from "../lib/io/output.ts";
import { type ModelData, modelOf } from "../lib/model/data.ts";
import { MODEL_OPTION } from "../lib/model/files.ts";
import type { Model } from "../lib/model/model.ts";
import { checkOptions, monitorOf, path, several } from "../lib/options.ts";
import type { Monitor } from "../lib/progress.ts";
import { selectByAgreement, TooFewTrees } from "../lib/selection/agreement.ts";
import {
  AGREEMENT_OPTIONS,
  MIN_AGREEMENT,
  type RetrainingOptions,
} from "../lib/selection/options.ts";
import { unpackAll } from "../lib/selection/parses.ts";
import { openForRetraining, type RetrainingResult } from "../lib/selection/retrain.ts";
import {
  planSource,
  readySource,
  type Source,
  type SourcePlan,
  twoSources,
} from "../lib/selection/sources.ts";
import { clusterText, DEFAULT_CLUSTERING } from "../lib/statistics/clustering.ts";
import { MEMORY } from "../lib/statistics/options.ts";
import { clusterTable } from "../lib/statistics/paths_file.ts";
import { loadTables, type Tables } from "../lib/statistics/tables.ts";
import { tableText } from "../lib/table.ts";
import { deliver, describeConvention } from "../lib/training/results.ts";
import type { Draft } from "../lib/training/train_parser.ts";
import type { Trainer } from "../lib/training/trainer.ts";
import { bilexical } from "./bilexical.ts";
import { dlm } from "./dlm.ts";

/** The options of {@linkcode adapt}. Tables given as `clusters`, `dlm` or `bilexical` are used in place of making them. */
export interface AdaptOptions extends RetrainingOptions, FactorTags {
  /** The paths of more raw text, of any domain, for clusters and statistics only. */
  background?: string | string[];
  /** The two teachers of tri-training, as for {@linkcode triTrain}. */
  source?: (string | Model)[];
  /** How many automatic trees to add. Default 20,000. */
  keep?: number;
  /** The share of a sentence's words on which the teachers must agree. Default 0.7. */
  minAgreement?: number;
  /**
   * Which raw sentences become automatic trees: those most like the `treebank`, or those at the
   * `start`. `auto`, the default, takes the former if dev is of the treebank's own kind.
   */
  prefer?: "auto" | "treebank" | "start";
  /** Where to write a self-contained report. */
  html?: string;
  /** The memory budget for counting, such as "500M". Default "2G". */
  memory?: string | number;
}

/** What {@linkcode adapt} gives. `after` is never below `before`. */
export interface AdaptResult extends RetrainingResult {
  /** Each step, the baseline first. */
  steps: AdaptStep[];
}

const schema = AGREEMENT_OPTIONS.extend({
  minAgreement: MIN_AGREEMENT.default(0.7),
  background: several(path).optional().describe(
    "more raw text, of any domain, for clusters and statistics only",
  ),
  source: several(MODEL_OPTION.meta({ title: "PARSER|MODEL|PARSES" })).optional().describe(
    "a teacher, as for tri-train",
  ),
  prefer: z.enum(["auto", "treebank", "start"]).default("auto").describe(
    "tri-train on the sentences most like the treebank, or on the first; auto decides by dev",
  ),
  html: path.optional().describe("write a self-contained report"),
  ...FACTOR_TAGS,
  memory: MEMORY,
});

type Settings = z.output<typeof schema> & Monitor;

/** The chain of methods. Each step builds on the best model so far. */
class Adaptation {
  readonly ladder = new Ladder();
  readonly #trainer: Trainer;
  readonly #settings: Settings;

  constructor(trainer: Trainer, settings: Settings) {
    this.#trainer = trainer;
    this.#settings = settings;
  }

  async modelFrom(draft: Draft): Promise<ModelData> {
    return modelOf(await this.#trainer.bare(draft));
  }

  async baseline(): Promise<Attempt> {
    return {
      draft: await this.#trainer.trainParser(await this.#trainer.prepare()),
      note: "the treebank alone",
    };
  }

  async clusters(given: Tables): Promise<Attempt> {
    const trainer = this.#trainer, settings = this.#settings;
    let clusters = given.clusters, note = "as given";
    if (!clusters) {
      const { paths, words } = await clusterText(trainer.pool, await trainer.tokenizer(), {
        ...DEFAULT_CLUSTERING,
        ...settings,
      });
      if (paths.length === 0) return { note: "too little text" };
      [clusters, note] = [clusterTable(paths), `from ${plural(words, "word")}`];
    }
    return { draft: await trainer.trainParser(await trainer.prepare({ clusters })), note };
  }

  async tables(given: Tables, folder: string): Promise<Attempt> {
    const trainer = this.#trainer,
      settings = this.#settings,
      { parser, background, memory, threads } = settings;
    if (parser === "greedy") return { note: "greedy takes none" };
    const [parsed, dlmFile, bilexicalFile] = ["parsed", "dlm", "bilexical"].map((name) =>
      join(folder, name)
    );
    const wanted = {
      dlm: parser === "beam" && !given.languageModels ? dlmFile : undefined,
      bilexical: given.associations ? undefined : bilexicalFile,
    };
    let note = "as given";
    if (wanted.dlm || wanted.bilexical) {
      const texts = [
        settings,
        ...background ? [{ ...settings, raw: background, rawLimit: undefined }] : [],
      ];
      const words = await parseForStatistics(trainer, await this.modelFrom(this.ladder.best), {
        texts,
        out: parsed,
      });
      if (words === 0) return { note: "no text left to count" };
      note = `from ${plural(words, "word")}`;
    }
    const counting = { parsed, memory, threads, ...monitorOf(settings), onWarning: undefined };
    if (wanted.dlm) await dlm({ ...counting, out: wanted.dlm });
    if (wanted.bilexical) await bilexical({ ...counting, out: wanted.bilexical });
    const made = await loadTables(wanted);
    const spec = {
      ...trainer.spec,
      languageModels: given.languageModels ?? made.languageModels,
      associations: given.associations ?? made.associations,
    };
    return { draft: await trainer.trainParser(this.ladder.best.prepared, spec), note };
  }

  async triTraining(plans: SourcePlan[], folder: string): Promise<Attempt> {
    const trainer = this.#trainer, { keep, minAgreement } = this.#settings;
    const { best } = this.ladder, sources: Source[] = [];
    for (const plan of plans) sources.push(await readySource(plan, trainer, best));
    // A file of parses lines up with the raw text only as that stands.
    const likest = sources.every((source) => "model" in source)
      ? await likestText(trainer, this.#settings, join(folder, "likest"))
      : undefined;
    const text = likest ? { ...likest, keep, minAgreement } : this.#settings;
    try {
      const pupil = await this.modelFrom(best);
      const { trees } = await selectByAgreement(trainer, { sources, pupil }, text);
      const prepared = await trainer.prepare({
        clusters: best.prepared.tagging.clusters,
        automatic: unpackAll(trees, trainer),
      });
      return {
        draft: await trainer.trainParser(prepared, best.spec),
        note: plural(trees.length, "automatic tree") + (likest ? ", most like the treebank" : ""),
      };
    } catch (error) {
      if (error instanceof TooFewTrees) return { note: "no agreed trees" };
      throw error;
    }
  }
}

async function checkInputs(
  { raw, background = [], source = [], html, out, ...rest }: Settings,
): Promise<(string | undefined)[]> {
  if (html !== undefined && html === out) {
    throw new UsageError("--html and --out name the same file; give two");
  }
  for (const file of [...raw, ...background]) {
    if (await inputSize(file) !== undefined) continue;
    throw new UsageError(
      `adapt reads its raw text several times, which ${
        inputName(file)
      } does not allow; name a file`,
    );
  }
  const others = [
    ...background,
    rest.clusters,
    rest.dlm,
    rest.bilexical,
    ...source.filter((one) => typeof one === "string"),
  ];
  await checkOutput(html, [rest.train, rest.dev, ...raw, ...others]);
  return others;
}

/**
 * Makes the best parser it can from a treebank and raw text. It tries clusters, tables from
 * the better parses, and tri-training in turn, and keeps each only if it helps on dev.
 */
export async function adapt(options: AdaptOptions): Promise<AdaptResult> {
  const settings = checkOptions(schema, options), { html, source = [] } = settings;
  const names = twoSources(source, settings.parser);
  const others = await checkInputs(settings), given = await loadTables(settings);
  using trainer = await openForRetraining({
    ...settings,
    clusters: undefined,
    dlm: undefined,
    bilexical: undefined,
  }, others);
  const plans = await Promise.all(names.map((name) => planSource(name, trainer)));
  if (settings.prefer === "treebank" && plans.some((plan) => "parses" in plan)) {
    throw new UsageError(
      "--prefer treebank reorders the raw text, which a file of parses cannot follow; give parsers or models as --source",
    );
  }
  await checkFit(trainer, settings);

  const chain = new Adaptation(trainer, settings),
    { ladder } = chain,
    folder = scratchBeside(settings.out);
  await ladder.climb("baseline", () => chain.baseline());
  const baseline = ladder.best;
  await ladder.climb("clusters", () => chain.clusters(given));
  await withScratch(folder, async () => {
    await Deno.mkdir(folder);
    await ladder.climb("dlm and bilexical", () => chain.tables(given, folder));
    await ladder.climb("tri-training", () => chain.triTraining(plans, folder));
  });

  const adapted = modelOf(await trainer.finish(ladder.best)), { steps } = ladder;
  const model = await deliver(adapted, settings);
  if (html !== undefined) {
    const { adaptationPage } = await import("../lib/report/adaptation_page.ts");
    const models = { baseline: await chain.modelFrom(baseline), adapted, steps };
    await writeOutput(html, await adaptationPage(trainer, models, settings));
  }
  return { model, before: baseline.dev!, after: ladder.best.dev!, steps };
}

export function describeAdaptation({ steps, before, after }: AdaptResult): string {
  const outcome = `LAS ${before.las.toFixed(2)} before and ${after.las.toFixed(2)} after: ${
    signed(after.las - before.las)
  }`;
  return `${tableText(stepTable(steps))}\n\n${outcome}\n(${describeConvention(before)})`;
}

export const command: Command<AdaptOptions> = {
  summary:
    "Make the best parser from a treebank and raw text. Each method is kept only if it helps on dev.",
  usage: "--train FILE --raw FILE --out FILE [--dev FILE] [--html FILE] [options]",
  example:
    "--train news.conllu --raw reviews.txt --dev reviews-dev.conllu --out reviews.model --html report.html",
  schema,
  required: ["out"],
  run: async (options: AdaptOptions): Promise<string> => describeAdaptation(await adapt(options)),
};
