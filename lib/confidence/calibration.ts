// From an arc's margins to the probability that its head and label are right.
import { UNIT } from "../../kernels/linear/update.ts";
import { dot, sigmoid } from "../../kernels/logistic.ts";
import { NONE, Token, type Tokens, UNKNOWN } from "../../kernels/tokens.ts";
import type { Tree } from "../../kernels/tree.ts";
import type { ParserKind } from "../parsers/parser.ts";
import { meanDelta } from "./delta.ts";

/** For a model trained without dev, and the prior of one with. Fitted on English-EWT dev. */
export const DEFAULT_CALIBRATION: Record<ParserKind, readonly number[]> = {
  beam: [-1.5, -0.37, 2.73, -1.5, 0.76, 0.25, -1.69, -1, 0, -0.6],
  graph1: [-1.35, 0.78, 1.51, 0, 0.65, 0.18, -1.45, -0.66, 0.15, -0.42],
  graph2: [-1.6, 0.32, 2.17, 0, 0.61, 0.32, -1.34, -0.86, 0.06, -0.51],
  greedy: [-0.53, 1.63, 1.36, 0, 0, 0.18, -1.33, -0.69, 0.12, -0.26],
};

/** The evidence on each word's arc, by index from 0. This is part of the model format. */
export function arcEvidence(tokens: Tokens, tree: Tree, deltas: Float64Array): number[][] {
  const mean = meanDelta(deltas), evidence: number[][] = [];
  const doubt = (word: number): number =>
    word === 0 || tokens.get(word, Token.tag2) === NONE
      ? 0
      : 1 / (1 + 2 * tokens.get(word, Token.tagMargin) / UNIT);
  for (let word = 1; word <= tokens.length; word++) {
    const head = tree.heads[word], delta = Math.max(0, deltas[word]);
    evidence.push([
      1,
      delta,
      Math.sqrt(delta),
      Math.min(0, deltas[word]),
      mean,
      Math.sqrt(Math.max(0, deltas[head === 0 ? word : head])),
      doubt(word),
      doubt(head),
      tokens.get(word, Token.word) === UNKNOWN ? 1 : 0,
      head === 0 ? 0 : Math.log(Math.abs(head - word)),
    ]);
  }
  return evidence;
}

export function arcProbability(calibration: readonly number[], evidence: number[]): number {
  return sigmoid(dot(calibration, evidence));
}
