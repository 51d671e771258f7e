// What the English, Chinese and multilingual recipes share.
import { z } from "zod";
import type { Command } from "../lib/cli/command.ts";
import { tableText } from "../lib/comparison/tables.ts";
import { DataFolder, type Splits, writeSelection } from "../lib/experiments/data_folder.ts";
import { type ResultRow, resultTable } from "../lib/experiments/results.ts";
import { checkOptions, path, SEED, THREADS } from "../lib/options.ts";
import { adapt } from "./adapt.ts";
import { bilexical } from "./bilexical.ts";
import { clusters } from "./clusters.ts";
import { coTrain } from "./co_train.ts";
import { dlm } from "./dlm.ts";
import { Experiment, type ExperimentOptions } from "./experiment.ts";
import { parse } from "./parse.ts";
import { selfTrain } from "./self_train.ts";
import { train } from "./train.ts";
import { triTrain } from "./tri_train.ts";

/** The options of the standard runs. */
export interface RecipeOptions extends ExperimentOptions {
  /** The folder that holds the treebanks and raw text. */
  data: string;
  /** Uses a little of the data, to finish in a few minutes. */
  quick?: boolean;
  /** The seed of all random choices. Default 1. */
  seed?: number;
}

const schema = z.strictObject({
  data: path.meta({ title: "DIR" }).describe("the folder of treebanks and raw text"),
  work: path.meta({ title: "DIR" }).describe("the folder for cached steps and results"),
  quick: z.boolean().default(false).describe(
    "use a little of the data, to finish in a few minutes",
  ),
  ...SEED,
  ...THREADS,
});

/** Sentences of each treebank and of raw text, and epochs, in a quick run. */
const QUICK = { sentences: 250, rawLimit: 1500, epochs: 3 };

/** A treebank with what is made of it and of general text, which all its domains share. */
export interface Base {
  name: string;
  data: { train: string; dev: string; epochs?: number; seed: number };
  clusters: string;
  /** The baseline, and a model for each kind of table. */
  models: { baseline: string; clusters: string; dlm: string; bilexical: string };
}

/** An experiment with the standard steps. A quick one cuts all data short. */
export class StandardRun extends Experiment {
  readonly #quick: boolean;
  readonly #seed: number;

  constructor(name: string, options: z.output<typeof schema> & ExperimentOptions) {
    super(options.quick ? `${name}, quick` : name, options);
    this.#quick = options.quick;
    this.#seed = options.seed;
  }

  /** The sentences of raw text to read: at most `most`. */
  rawLimit(most?: number): number | undefined {
    return this.#quick ? QUICK.rawLimit : most;
  }

  /** A treebank file, or in a quick run its start. */
  async cut(name: string, file: string): Promise<string> {
    const head = (
      { files, out, sentences }: { files: string; out: string; sentences: number },
    ): Promise<void> => writeSelection([files], out, (_, index) => index < sentences);
    return this.#quick
      ? await this.step(`${name} start`, head, { files: file, sentences: QUICK.sentences })
      : file;
  }

  override async score(test: string, gold: string, models: Record<string, string>): Promise<void> {
    await super.score(test, await this.cut(test, gold), models);
  }

  /** Trains the baseline, and each method that draws tables from `raw`. */
  async base(name: string, splits: Omit<Splits, "test">, raw: string[]): Promise<Base> {
    const files = {
      train: await this.cut(`${name} train`, splits.train),
      dev: await this.cut(`${name} dev`, splits.dev),
    };
    const data = { ...files, epochs: this.#quick ? QUICK.epochs : undefined, seed: this.#seed };
    const baseline = await this.step(`${name} baseline`, train, data), rawLimit = this.rawLimit();
    const parsed = await this.step(`${name} parses`, parse, {
      files: raw,
      model: baseline,
      morphology: false,
      rawLimit,
    });
    const tables = {
      clusters: await this.step(`${name} clusters`, clusters, { raw, rawLimit, model: baseline }),
      dlm: await this.step(`${name} dlm`, dlm, { parsed }),
      bilexical: await this.step(`${name} bilexical`, bilexical, { parsed }),
    };
    const using = (kind: keyof typeof tables): Promise<string> =>
      this.step(`${name} with ${kind}`, train, { ...data, [kind]: tables[kind] });
    const models = {
      baseline,
      clusters: await using("clusters"),
      dlm: await using("dlm"),
      bilexical: await using("bilexical"),
    };
    return { name, data, clusters: tables.clusters, models };
  }

  /** Each method that adds trees from `raw`, and `adapt`, after the models of `base`. */
  async methods(
    base: Base,
    domain: { name: string; raw: string[]; background?: string[]; dev?: string },
  ): Promise<Record<string, string>> {
    const { name, raw, background } = domain,
      dev = domain.dev ? await this.cut(`${name} dev`, domain.dev) : base.data.dev;
    const data = { ...base.data, dev, raw, rawLimit: this.rawLimit() },
      [first, second] = await this.teachers(base);
    return {
      ...base.models,
      "self-train": await this.step(`${name} self-train`, selfTrain, {
        ...data,
        model: base.models.baseline,
        rawLimit: this.rawLimit(100_000),
      }),
      "co-train": await this.step(`${name} co-train`, coTrain, { ...data, source: first }),
      "tri-train": await this.step(`${name} tri-train`, triTrain, {
        ...data,
        source: [first, second],
      }),
      "adapt": await this.step(`${name} adapt`, adapt, {
        ...data,
        clusters: base.clusters,
        background: this.#quick ? undefined : background,
      }),
    };
  }

  /** The default teachers of the beam parser, trained once for all domains. */
  async teachers({ name, data }: Base): Promise<string[]> {
    return [
      await this.step(`${name} beam-reversed`, train, { ...data, rightToLeft: true }),
      await this.step(`${name} graph2`, train, { ...data, parser: "graph2" }),
    ];
  }
}

/** Checks the options, has `find` ask for its files, and lists all missing ones before any work. */
export function openRun<Files>(
  name: string,
  options: RecipeOptions,
  find: (folder: DataFolder) => Files,
): [StandardRun, Files] {
  const settings = checkOptions(schema, options),
    folder = new DataFolder(settings.data),
    files = find(folder);
  folder.check();
  return [new StandardRun(name, settings), files];
}

export function recipeCommand(
  summary: string,
  recipe: (options: RecipeOptions) => Promise<ResultRow[]>,
): Command<RecipeOptions> {
  return {
    summary,
    usage: "--data DIR --work DIR [--quick] [options]",
    example: "--data data --work work --quick",
    schema,
    run: async (options: RecipeOptions): Promise<string> =>
      tableText(
        resultTable(
          "Gold tokens; CoNLL 2018: punctuation counted, label subtypes cut",
          await recipe(options),
        ),
      ),
  };
}
