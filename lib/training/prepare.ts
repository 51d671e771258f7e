// The first half of training: encode the data, train the tagger, and jackknife its tags.
import { range } from "../../kernels/arrays.ts";
import { baseLabel, type Sentence } from "../corpus/sentence.ts";
import type { Tagging } from "../model/data.ts";
import { startStage } from "../progress.ts";
import type { Pool } from "../workers/pool.ts";
import { cached } from "./cache.ts";
import { encodeExamples, type Examples, sentenceCount } from "./examples.ts";
import type { Inventory } from "./inventory.ts";
import type { Settings } from "./options.ts";
import { FOLDS, NO_FOLD, predictForParser, type TaggerSetup } from "./tagger_job.ts";

const TAGGER_EPOCHS = 6;

/** What all stages of one training run share. */
export interface Workshop {
  pool: Pool;
  settings: Settings;
  inventory: Inventory;
  gold: readonly Sentence[];
  dev?: readonly Sentence[];
}

/** What is added to the treebank. */
export interface Additions {
  clusters?: Int32Array;
  automatic?: Iterable<Sentence>;
}

/** Data that any number of parsers can be trained on. */
export interface Prepared {
  tagging: Tagging;
  examples: Examples;
  /** Its labels are numbered by `baseLabels`. */
  dev?: Examples;
  /** For each label, a number that it shares with all labels that differ only in subtype. */
  baseLabels: Int32Array;
  /** Sentences that the parser is not to train on. */
  leaveOut?: (sentence: number) => boolean;
}

/** Trains the final tagger, and fills in what each fold's own tagger predicts for it. */
async function jackknife({ pool, settings }: Workshop, setup: TaggerSetup): Promise<Tagging> {
  const words = setup.examples.types.length;
  const advance = startStage(settings, "training the tagger", (FOLDS + 1) * words);
  using job = pool.start("tagger", setup);
  let tagging!: Tagging;
  for await (const result of job.map([NO_FOLD, ...range(FOLDS)])) {
    tagging ??= result!;
    advance(words);
  }
  return tagging;
}

export async function prepare(
  workshop: Workshop,
  { clusters, automatic }: Additions,
): Promise<Prepared> {
  const {
    settings,
    inventory: { tagColumn, tags, labels, morphology, morphologyForParser },
  } = workshop;
  const coding = { tagColumn, tags, labels, analyses: morphology?.names, clusters };
  const examples = encodeExamples(coding, workshop.gold, automatic);
  const setup = {
    examples,
    blank: { tagColumn, tags, clusters, morphology },
    predictTags: settings.tags === "predict",
    morphologyForParser,
    schedule: { epochs: TAGGER_EPOCHS, shuffle: true, seed: settings.seed },
  };
  const { tagging, predicted } = await cached(settings.cache, setup, async () => ({
    tagging: await jackknife(workshop, setup),
    predicted: examples.predicted,
  }));
  examples.predicted = predicted;

  const bases = labels.map(baseLabel),
    baseLabels = Int32Array.from(bases, (base) => bases.indexOf(base));
  const cut = (sentence: Sentence): Sentence => ({
    ...sentence,
    words: sentence.words.map((word) => ({
      ...word,
      deprel: labels[bases.indexOf(baseLabel(word.deprel))] ?? "",
    })),
  });
  const dev = workshop.dev && encodeExamples(coding, workshop.dev.map(cut));
  if (dev) predictForParser(dev, tagging, range(sentenceCount(dev)));
  return { tagging, examples, dev, baseLabels };
}
