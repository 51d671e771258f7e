import { range } from "../../kernels/arrays.ts";
import { Random } from "../../kernels/random.ts";
import { type Examples, sentenceCount } from "./examples.ts";

/** How often training sees each sentence. */
export interface Schedule {
  epochs: number;
  /** How many times in all it sees an automatic tree. Fewer than `epochs` weights gold above them. */
  automaticPasses: number;
  shuffle: boolean;
  seed: number;
}

/** The sentences of one epoch: every gold one, and the next share of the automatic ones. */
export function epochOrder(examples: Examples, schedule: Schedule, epoch: number): Int32Array {
  const { gold } = examples, automatic = sentenceCount(examples) - gold;
  const share = Math.ceil(automatic * Math.min(1, schedule.automaticPasses / schedule.epochs));
  const pool = new Random(schedule.seed).shuffle(range(automatic));
  const order = range(gold + share).map((i) =>
    i < gold ? i : gold + pool[(epoch * share + i - gold) % automatic]
  );
  return schedule.shuffle ? new Random(schedule.seed, epoch).shuffle(order) : order;
}

/** The bits of a weight table that grows with the data: about `perWord` weights a word. */
export function tableBits(words: number, perWord: number, most: number): number {
  return Math.max(14, Math.min(most, Math.ceil(Math.log2(1 + words * perWord))));
}
