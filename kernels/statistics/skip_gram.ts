// Skip-gram with negative sampling (Mikolov et al. 2013), heads as words and modifiers as contexts.
import { sigmoid } from "../logistic.ts";
import { Random } from "../random.ts";

const NEGATIVES = 5;
/**
 * Rows are dealt into this many parts, by their remainder. Cells of (head part, modifier part) that
 * share no part touch no common vector, so threads can train them at once and still give the same
 * result as one thread (Gemulla et al. 2011).
 */
export const PARTS = 4;

/** Vectors under training, all in shared memory. */
export interface SkipGram {
  dimensions: number;
  heads: Float32Array;
  modifiers: Float32Array;
  /** (head row, modifier row) for each example, grouped by cell. */
  examples: Int32Array;
  /** Cell `head part * PARTS + modifier part` has the examples from `cells[c]` up to `cells[c + 1]`. */
  cells: Int32Array;
  /** For each part, its modifier rows, each as often as it should be drawn. */
  noise: Int32Array[];
}

/**
 * One gradient step on log sigmoid(u . v) for a true pair, or log sigmoid(-u . v) for a drawn one.
 * It moves `v` at once, and adds the step for `u` to `pending`.
 */
export function step(
  { dimensions, heads, modifiers }: Pick<SkipGram, "dimensions" | "heads" | "modifiers">,
  head: number,
  modifier: number,
  label: 0 | 1,
  rate: number,
  pending: Float32Array,
): void {
  const u = head * dimensions, v = modifier * dimensions;
  let dot = 0;
  for (let i = 0; i < dimensions; i++) dot += heads[u + i] * modifiers[v + i];
  const gain = rate * (label - sigmoid(dot));
  for (let i = 0; i < dimensions; i++) {
    const value = modifiers[v + i];
    pending[i] += gain * value;
    modifiers[v + i] = value + gain * heads[u + i];
  }
}

/** A stretch of one cell's examples: the `slice`th of `slices`. */
export interface Stint {
  cell: number;
  slice: number;
  slices: number;
  rate: number;
  seed: number;
}

export function trainCell(model: SkipGram, { cell, slice, slices, rate, seed }: Stint): void {
  const { dimensions, heads, examples, cells } = model, noise = model.noise[cell % PARTS];
  const random = new Random(seed, cell), pending = new Float32Array(dimensions);
  const boundary = (index: number): number =>
    cells[cell] + Math.floor((cells[cell + 1] - cells[cell]) * index / slices);
  for (let example = boundary(slice), end = boundary(slice + 1); example < end; example++) {
    const head = examples[2 * example];
    step(model, head, examples[2 * example + 1], 1, rate, pending);
    for (let k = 0; k < NEGATIVES; k++) {
      step(model, head, noise[random.below(noise.length)], 0, rate, pending);
    }
    for (let i = 0; i < dimensions; i++) {
      heads[head * dimensions + i] += pending[i];
      pending[i] = 0;
    }
  }
}
