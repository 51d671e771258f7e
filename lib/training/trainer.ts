import { fieldsOf } from "../annotator/token_reader.ts";
import { calibrate } from "../confidence/calibrate.ts";
import type { Sentence } from "../corpus/sentence.ts";
import { countWords, type Treebank } from "../corpus/treebank.ts";
import { toConllu } from "../corpus/write.ts";
import { UsageError } from "../errors.ts";
import { plural } from "../format.ts";
import { checkOutput } from "../io/output.ts";
import { digest } from "../model/container.ts";
import { modelOf, type Scheme, type TrainingRecord } from "../model/data.ts";
import { FAMILIES } from "../parsers/kinds.ts";
import { startStage } from "../progress.ts";
import { loadTables, type Tables } from "../statistics/tables.ts";
import type { TokenizerData } from "../tokenizer/tokenizer.ts";
import { toPassage } from "../tokenizer/train.ts";
import { Pool } from "../workers/pool.ts";
import { cached } from "./cache.ts";
import { sentenceCount } from "./examples.ts";
import { type Inventory, takeInventory } from "./inventory.ts";
import type { Settings } from "./options.ts";
import type { ParserSpec } from "./parser_spec.ts";
import { type Additions, prepare, type Prepared, type Workshop } from "./prepare.ts";
import { type Checkpoints, type Draft, trainParser } from "./train_parser.ts";
import { holdOut, readForTraining } from "./treebanks.ts";

/** What a job needs of the treebanks beyond the settings. */
export interface Needs {
  /** Without dev, hold out part of the treebank as one. */
  holdOut?: boolean;
  /** The job's other input files, which the output must not replace. */
  inputs?: readonly (string | undefined)[];
}

function checkSettings({ parser, nonProjective, without, dlm, bilexical }: Settings): void {
  const misfit = nonProjective && parser !== "graph1"
    ? "--non-projective is for --parser graph1 (beam builds crossing arcs by itself)"
    : without.length > 0 && parser !== "beam"
    ? "--without is for --parser beam"
    : dlm !== undefined && parser !== "beam"
    ? "--dlm is for --parser beam"
    : bilexical !== undefined && parser === "greedy"
    ? "--bilexical is for the beam and graph parsers"
    : undefined;
  if (misfit) throw new UsageError(`${misfit}, not ${parser}`);
}

/** One treebank and its settings, from which any number of models can be trained. */
export class Trainer implements Workshop, Disposable {
  readonly pool: Pool;
  readonly settings: Settings;
  readonly inventory: Inventory;
  readonly gold: readonly Sentence[];
  readonly dev?: readonly Sentence[];
  /** The tables that the settings name. */
  readonly tables: Tables;
  #tokenizer?: Promise<TokenizerData>;

  private constructor(
    settings: Settings,
    train: Treebank,
    dev: Sentence[] | undefined,
    tables: Tables,
    pool?: Pool,
  ) {
    this.settings = settings;
    this.inventory = takeInventory(train, settings);
    this.gold = train.sentences;
    this.dev = dev;
    this.tables = tables;
    this.pool = pool ?? new Pool(settings.threads);
  }

  /** Checks the options, the output and every input, before any training. */
  static async open(settings: Settings, needs: Needs = {}, pool?: Pool): Promise<Trainer> {
    const { clusters, dlm, bilexical } = settings;
    checkSettings(settings);
    await checkOutput(settings.out, [
      settings.train,
      settings.dev,
      clusters,
      dlm,
      bilexical,
      ...needs.inputs ?? [],
    ]);
    const train = await readForTraining(settings.train, settings);
    let dev = settings.dev === undefined
      ? undefined
      : (await readForTraining(settings.dev, settings)).sentences;
    if (!dev && needs.holdOut) {
      [train.sentences, dev] = holdOut(train);
      settings.onWarning?.(
        `no --dev was given, so ${plural(dev.length, "sentence")} of the treebank are held out; ` +
          "their scores cannot measure the target domain",
      );
    }
    return new Trainer(settings, train, dev, await loadTables(settings), pool);
  }

  /** The parser that the settings ask for. */
  get spec(): ParserSpec {
    const { parser, beam, epochs, nonProjective, rightToLeft, without } = this.settings;
    const { languageModels, associations } = this.tables;
    return {
      parser,
      beam,
      epochs,
      nonProjective,
      rightToLeft,
      without,
      languageModels,
      associations,
    };
  }

  tokenizer(): Promise<TokenizerData> {
    return this.#tokenizer ??= this.#trainTokenizer();
  }

  #trainTokenizer(): Promise<TokenizerData> {
    const { cache, seed } = this.settings, passages = this.gold.map(toPassage);
    return cached(cache, { seed, passages }, () => this.pool.once("tokenizer", seed, passages));
  }

  prepare(additions: Additions = {}): Promise<Prepared> {
    return prepare(this, { clusters: this.tables.clusters, ...additions });
  }

  async trainParser(
    prepared: Prepared,
    spec: ParserSpec = this.spec,
    checkpoints?: Checkpoints,
  ): Promise<Draft> {
    const { languageModels, associations } = spec;
    const inputs = { prepared, spec, options: this.options(spec) };
    const { parser, epoch, dev } = await cached(this.settings.cache, inputs, async () => {
      const { parser, epoch, dev } = await trainParser(this, prepared, spec, checkpoints);
      // The tables are large, and in the inputs already.
      return {
        parser: { ...parser, languageModels: undefined, associations: undefined },
        epoch,
        dev,
      };
    });
    return { prepared, spec, parser: { ...parser, languageModels, associations }, epoch, dev };
  }

  /** The options that shape a model. Paths and the thread count do not. */
  options(
    { parser, beam, epochs, nonProjective, rightToLeft, without }: ParserSpec,
  ): TrainingRecord["options"] {
    const { tags, morphology, shuffle, seed } = this.settings,
      { tagColumn, morphologyForParser } = this.inventory;
    return {
      ...{
        parser,
        beam,
        epochs: epochs ?? FAMILIES[parser].defaultEpochs(countWords(this.gold)),
        nonProjective,
        rightToLeft,
        without,
      },
      ...{ tags, tagColumn, morphology, parserMorphology: morphologyForParser, shuffle, seed },
    };
  }

  /** A scheme that can parse raw text, but lacks the annotators and calibration of {@linkcode finish}. */
  async bare(
    { prepared: { tagging, examples }, spec, parser, epoch, dev }: Draft,
  ): Promise<Scheme> {
    const data = {
      sentences: this.gold.length,
      words: countWords(this.gold),
      digest: await digestOf(this.gold),
    };
    const automatic = {
      sentences: sentenceCount(examples) - data.sentences,
      words: examples.types.length - data.words,
    };
    const training = { options: this.options(spec), data, automatic, epoch, dev };
    return {
      tokenizer: await this.tokenizer(),
      tagging,
      labels: this.inventory.labels,
      parser,
      training,
    };
  }

  /** A scheme with its analyser and lemmatizer. */
  async annotated(draft: Draft): Promise<Scheme> {
    const { pool, settings } = this, { tagging, examples } = draft.prepared;
    const course = {
      examples,
      lexicon: tagging.lexicon,
      fields: fieldsOf(tagging),
      seed: settings.seed,
    };
    const words = this.gold.flatMap((sentence) => sentence.words);
    const advance = startStage(settings, "training the annotators", words.length);
    const [scheme, lemmatizer, analyser] = await Promise.all([
      this.bare(draft),
      settings.morphology
        ? pool.once("lemmatizer", course, {
          forms: words.map(({ form }) => form),
          lemmas: words.map(({ lemma }) => lemma),
        })
        : undefined,
      tagging.morphology && pool.once("analyser", course, tagging.morphology.analyses),
    ]);
    advance(words.length);
    return { ...scheme, analyser, lemmatizer };
  }

  /** A whole scheme: annotated, and calibrated if there is dev. */
  async finish(draft: Draft): Promise<Scheme> {
    const scheme = await this.annotated(draft), model = modelOf(scheme);
    return {
      ...scheme,
      calibration: this.dev &&
        await calibrate(this.pool, { model, scheme: 0 }, this.dev, this.settings),
    };
  }

  [Symbol.dispose](): void {
    this.pool[Symbol.dispose]();
  }
}

/** Identifies sentences by their annotation, however the file was saved. */
export function digestOf(sentences: readonly Sentence[]): Promise<string> {
  return digest(sentences.map(toConllu).join(""));
}
