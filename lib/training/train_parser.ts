// The second half of training: the parser's epochs, with the best kept by dev score.
import { range, shared } from "../../kernels/arrays.ts";
import { createBarrier } from "../../kernels/barrier.ts";
import {
  average,
  type AveragedWeights,
  createAveragedWeights,
} from "../../kernels/linear/weights.ts";
import { percent } from "../evaluation/scores.ts";
import { count, plural } from "../format.ts";
import type { DevScores } from "../model/data.ts";
import { FAMILIES } from "../parsers/kinds.ts";
import type { ParserData } from "../parsers/parser.ts";
import { startStage } from "../progress.ts";
import { sentenceCount, wordsIn } from "./examples.ts";
import { BATCH, UPDATE_SIZE } from "./parser_jobs.ts";
import { type ParserSpec, untrainedParser } from "./parser_spec.ts";
import type { Prepared, Workshop } from "./prepare.ts";
import { epochOrder, tableBits } from "./schedule.ts";

/** Sentences between two reports of progress. */
const SEGMENT = 16 * BATCH;

/** A trained parser with the data it was trained on. */
export interface Draft {
  prepared: Prepared;
  spec: ParserSpec;
  parser: ParserData;
  epoch: number;
  dev?: DevScores;
}

/** All that training carries from one epoch to the next. */
export interface EpochState {
  epochsDone: number;
  weights: AveragedWeights;
  best?: { weights: Int16Array; epoch: number; dev?: DevScores };
}

/** Keeps the state after each epoch, and may hold one to start from. */
export interface Checkpoints {
  resumed?: EpochState;
  save(state: EpochState): Promise<void>;
}

function* slices(values: Int32Array, size: number): Generator<Int32Array> {
  for (let start = 0; start < values.length; start += size) yield values.slice(start, start + size);
}

async function scoreOnDev(
  { pool }: Workshop,
  prepared: Prepared,
  parser: ParserData,
): Promise<DevScores | undefined> {
  const { dev, baseLabels, tagging: { lexicon } } = prepared;
  if (!dev) return undefined;
  using job = pool.start("score", { examples: dev, lexicon, parser, baseLabels });
  const hits = await Array.fromAsync(job.map(slices(range(sentenceCount(dev)), 128))),
    words = dev.types.length;
  const share = (key: keyof typeof hits[0]): number =>
    percent(hits.reduce((sum, part) => sum + part[key], 0), words);
  return { words, tags: share("tags"), uas: share("heads"), las: share("arcs") };
}

export async function trainParser(
  workshop: Workshop,
  prepared: Prepared,
  spec: ParserSpec,
  checkpoints?: Checkpoints,
): Promise<Draft> {
  const { pool, settings, inventory } = workshop,
    { examples } = prepared,
    family = FAMILIES[spec.parser];
  const { seed, shuffle } = settings,
    epochs = spec.epochs ?? family.defaultEpochs(examples.starts[examples.gold]);
  const bits = tableBits(examples.types.length, family.weightsPerWord, family.maxBits);
  const state = checkpoints?.resumed ??
    { epochsDone: 0, weights: createAveragedWeights(bits, inventory.labels.length + 4) };
  const parser = untrainedParser(workshop, prepared, spec, state.weights.current);
  if (
    !prepared.leaveOut && !parser.crossing && spec.parser !== "beam" && inventory.crossingTrees > 0
  ) {
    settings.onInfo?.(
      `${count(inventory.crossingTrees)} of ${
        plural(examples.gold, "tree")
      } have crossing arcs; ${spec.parser} learns the nearest projective trees`,
    );
  }
  // With fewer than two sentences a thread, threads would mostly wait.
  const threads = Math.min(pool.size, BATCH / 2);
  using job = pool.start("learn", {
    examples,
    lexicon: prepared.tagging.lexicon,
    parser,
    weights: state.weights,
    seed,
    threads,
    barrier: createBarrier(),
    updates: shared(Int32Array, BATCH * UPDATE_SIZE),
  });
  const orderOf = (epoch: number): Int32Array =>
    epochOrder(examples, { epochs, shuffle, seed }, epoch)
      .filter((sentence) => !prepared.leaveOut?.(sentence));
  const advance = startStage(
    settings,
    `training ${spec.parser}`,
    (epochs - state.epochsDone) * wordsIn(examples, orderOf(0)),
  );
  while (state.epochsDone < epochs) {
    for (const sentences of slices(orderOf(state.epochsDone), SEGMENT)) {
      await Promise.all(
        Array.from({ length: threads }, () => job.run({ epoch: state.epochsDone, sentences })),
      );
      advance(wordsIn(examples, sentences));
    }
    const epoch = ++state.epochsDone;
    // An early epoch has seen few of the automatic trees, and could win on dev only by chance.
    const ripe = sentenceCount(examples) === examples.gold || epoch >= 0.75 * epochs;
    if (prepared.dev && ripe || epoch === epochs) {
      const weights = average(state.weights),
        dev = await scoreOnDev(workshop, prepared, { ...parser, weights });
      if (dev) {
        settings.onInfo?.(
          `${spec.parser} epoch ${epoch} of ${epochs}: dev UAS ${dev.uas.toFixed(2)}, LAS ${
            dev.las.toFixed(2)
          }`,
        );
      }
      if (!dev || !state.best?.dev || dev.las >= state.best.dev.las) {
        state.best = { weights, epoch, dev };
      }
    }
    if (epoch < epochs) await checkpoints?.save(state);
  }
  const { weights, epoch, dev } = state.best!;
  return { prepared, spec, parser: { ...parser, weights }, epoch, dev };
}
