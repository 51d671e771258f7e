import { arrive, takeTicket } from "../../kernels/barrier.ts";
import { applyLexicon, applyLexiconHeldOut } from "../../kernels/lexicon.ts";
import { Update } from "../../kernels/linear/update.ts";
import { applyUpdate, type AveragedWeights } from "../../kernels/linear/weights.ts";
import { Random } from "../../kernels/random.ts";
import { Tokens } from "../../kernels/tokens.ts";
import { dropRunnersUp } from "../annotator/token_reader.ts";
import { createLearner, createParser, FAMILIES } from "../parsers/kinds.ts";
import type { ParserData } from "../parsers/parser.ts";
import { dropoutOf, type Examples, lengthOf, loadExample, loadPredicted } from "./examples.ts";

/** Sentences decoded under the same weights. It is fixed, so the thread count changes no result. */
export const BATCH = 16;
/** Integers of room for one sentence's update. */
export const UPDATE_SIZE = 1 << 17;

export interface LearnSetup {
  examples: Examples;
  lexicon: Int32Array;
  /** Its weights are `weights.current`. */
  parser: ParserData;
  weights: AveragedWeights;
  seed: number;
  threads: number;
  barrier: Int32Array;
  /** A buffer for each sentence of a batch. */
  updates: Int32Array;
}

/**
 * Trains on `sentences` together with the other threads, which get the same input. They share out
 * each batch, and then one applies the updates in order (Zhao and Huang 2013).
 */
export function learnJob(
  setup: LearnSetup,
): (input: { epoch: number; sentences: Int32Array }) => void {
  const { examples, lexicon, weights, barrier, updates } = setup;
  const learn = createLearner(setup.parser), tokens = new Tokens(), update = new Update();
  const buffers = Array.from(
    { length: BATCH },
    (_, i) => updates.subarray(i * UPDATE_SIZE, (i + 1) * UPDATE_SIZE),
  );
  return ({ epoch, sentences }) => {
    for (let start = 0; start < sentences.length; start += BATCH) {
      // Longest first, so that the threads finish together.
      const batch = sentences.slice(start, start + BATCH)
        .sort((a, b) => lengthOf(examples, b) - lengthOf(examples, a) || a - b);
      for (let i; (i = takeTicket(barrier)) < batch.length;) {
        const gold = loadExample(examples, batch[i], tokens);
        const random = new Random(setup.seed, epoch, batch[i]);
        applyLexiconHeldOut(lexicon, tokens, gold.tags, random, dropoutOf(examples, batch[i]));
        loadPredicted(examples, batch[i], tokens);
        if (!setup.parser.jointTagging) dropRunnersUp(tokens);
        update.begin(buffers[i]);
        learn(tokens, gold, update, { epoch, random });
      }
      arrive(barrier, setup.threads, () => {
        for (let i = 0; i < batch.length; i++) {
          applyUpdate(weights, buffers[i], FAMILIES[setup.parser.kind].stepRule);
        }
      });
    }
  };
}

export interface ScoreSetup {
  examples: Examples;
  lexicon: Int32Array;
  parser: ParserData;
  /** For each label, the number that `examples` uses for it without its subtype. */
  baseLabels: Int32Array;
}

/** Counts of words that are right. */
export interface Hits {
  tags: number;
  heads: number;
  arcs: number;
}

/** Parses dev sentences and counts what is right. */
export function scoreJob(setup: ScoreSetup): (sentences: Int32Array) => Hits {
  const { examples, lexicon, baseLabels } = setup;
  const parser = createParser(setup.parser), tokens = new Tokens();
  return (sentences) => {
    const hits = { tags: 0, heads: 0, arcs: 0 };
    for (const sentence of sentences) {
      const gold = loadExample(examples, sentence, tokens);
      applyLexicon(lexicon, tokens);
      loadPredicted(examples, sentence, tokens);
      if (!setup.parser.jointTagging) dropRunnersUp(tokens);
      parser.read(tokens);
      const tree = parser.best();
      for (let word = 1; word <= tokens.length; word++) {
        if (tree.tags[word] === gold.tags[word]) hits.tags++;
        if (tree.heads[word] !== gold.heads[word]) continue;
        hits.heads++;
        if (baseLabels[tree.labels[word]] === gold.labels[word]) hits.arcs++;
      }
    }
    return hits;
  };
}
