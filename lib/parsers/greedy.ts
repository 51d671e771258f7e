import { type Bias, PENALTY } from "../../kernels/bias.ts";
import { projectivize } from "../../kernels/graph/projectivize.ts";
import { GreedyDecoder } from "../../kernels/greedy/decoder.ts";
import { PASSIVE_AGGRESSIVE } from "../../kernels/linear/weights.ts";
import { NONE, type Tokens } from "../../kernels/tokens.ts";
import { sameArcs, type Tree } from "../../kernels/tree.ts";
import type { Learner, Parser, ParserData, ParserFamily } from "./parser.ts";

/** Runs tried for each tree asked for, since different moves can build the same tree. */
const RUNS_A_TREE = 8;
/** The share of sentences, after the first epoch, in which training follows its own mistakes. */
const EXPLORATION = 0.9;

class GreedyParser implements Parser {
  readonly #decoder: GreedyDecoder;
  /** Trees near the best one, in order, found when first needed. */
  #neighbours?: Tree[];

  constructor(data: ParserData) {
    this.#decoder = new GreedyDecoder(data);
  }

  read(tokens: Tokens): void {
    this.#decoder.read(tokens);
    this.#neighbours = undefined;
  }

  best(constraints?: Bias): Tree {
    const tree = this.#decoder.parse({ constraints }),
      word = constraints?.forbiddenDependent ?? NONE;
    if (!constraints || word === NONE) return tree;
    // The run above avoids the arc by its label. Another head takes a detour somewhere before.
    this.#neighbours ??= this.#oneDetourAway();
    const moved = this.#neighbours.find(({ heads }) =>
      heads[word] !== constraints.forbiddenHead &&
      heads.every((head, other) => other === 0 || constraints.ofHead(head, other) !== PENALTY)
    );
    return moved && moved.score > tree.score ? moved : tree;
  }

  meanScore(): number {
    return this.#decoder.meanMargin;
  }

  /** A best-first search over sets of detours from the greedy path, by their total regret. */
  nBest(count: number): Tree[] {
    const trees: Tree[] = [], open = [{ detours: [] as number[], regret: 0 }];
    for (
      let runs = 0;
      open.length > 0 && trees.length < count && runs < RUNS_A_TREE * count;
      runs++
    ) {
      const { detours, regret } = open.sort((a, b) => b.regret - a.regret).pop()!;
      const tree = this.#decoder.parse({
        detours,
        onRival(step: number, move: number, gap: number): void {
          if (step > (detours.at(-2) ?? -1)) {
            open.push({ detours: [...detours, step, move], regret: regret + gap });
          }
        },
      });
      if (!trees.some((other) => sameArcs(tree, other))) trees.push(tree);
    }
    return trees;
  }

  #oneDetourAway(): Tree[] {
    const detours: number[][] = [];
    this.#decoder.parse({ onRival: (step, move) => detours.push([step, move]) });
    return detours.map((one) => this.#decoder.parse({ detours: one })).sort((a, b) =>
      b.score - a.score
    );
  }
}

/** Arc-eager with a dynamic oracle, in the manner of MaltParser. */
export const GREEDY: ParserFamily = {
  create: (data: ParserData): Parser => new GreedyParser(data),
  learner(data: ParserData): Learner {
    const decoder = new GreedyDecoder(data);
    return (tokens, gold, update, { epoch, random }) => {
      const explore = epoch > 0 && random.next() < EXPLORATION;
      decoder.read(tokens);
      decoder.parse({
        lesson: { gold: { ...gold, heads: projectivize(gold.heads) }, update, explore },
      });
    };
  },
  defaultEpochs: (): number => 12,
  stepRule: PASSIVE_AGGRESSIVE,
  weightsPerWord: 32,
  maxBits: 22,
};
