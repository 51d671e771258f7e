import type { Factors } from "../../kernels/beam/templates.ts";
import type { Bias } from "../../kernels/bias.ts";
import type { Update } from "../../kernels/linear/update.ts";
import type { StepRule } from "../../kernels/linear/weights.ts";
import type { ParserModel } from "../../kernels/parser_model.ts";
import type { Random } from "../../kernels/random.ts";
import type { Tokens } from "../../kernels/tokens.ts";
import type { Tree } from "../../kernels/tree.ts";

/** A kind of parser. docs/methods.md says when each pays. */
export type ParserKind = "beam" | "graph1" | "graph2" | "greedy";

export const PARSER_KINDS = ["beam", "graph1", "graph2", "greedy"] as const;
export const MAX_BEAM = 150;

/** A trained parser of any kind, as the model file holds it. */
export interface ParserData extends ParserModel {
  kind: ParserKind;
  /** Whether it may build crossing arcs. */
  crossing: boolean;
  beam: number;
  jointTagging: boolean;
  factors: Factors;
}

/** What every kind of parser does. It holds one sentence at a time. */
export interface Parser {
  /** Starts a sentence. `tokens` must stay unchanged until the next one. */
  read(tokens: Tokens): void;
  /** The best tree, under `constraints` as far as the decoder can meet them. */
  best(constraints?: Bias): Tree;
  /** The mean score a decision of the last {@linkcode best}, in units. */
  meanScore(): number;
  /** Up to `count` distinct trees, the best first. */
  nBest(count: number): Tree[];
}

/** Records in `update` what a parser gets wrong in one sentence. */
export type Learner = (tokens: Tokens, gold: Tree, update: Update, lesson: Lesson) => void;

/** Where training stands, for learners that explore. */
export interface Lesson {
  epoch: number;
  random: Random;
}

/** One kind of parser. To add one, implement this and list it in kinds.ts. */
export interface ParserFamily {
  create(data: ParserData): Parser;
  learner(data: ParserData): Learner;
  /** For a treebank of so many words. */
  defaultEpochs(words: number): number;
  stepRule: StepRule;
  /** The size of its weight table: weights a training word, and the most bits. */
  weightsPerWord: number;
  maxBits: number;
}
