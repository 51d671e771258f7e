// A right-to-left parser is any parser that is shown each sentence reversed.
import { Bias } from "../../kernels/bias.ts";
import { NONE, tokenAt, Tokens } from "../../kernels/tokens.ts";
import { createTree, type Tree } from "../../kernels/tree.ts";
import type { Learner, Parser } from "./parser.ts";

function mirrorPosition(position: number, length: number): number {
  return position > 0 ? length + 1 - position : position;
}

function mirrorTokens(tokens: Tokens, mirrored: Tokens): Tokens {
  mirrored.reset(tokens.length);
  for (let position = 1; position <= tokens.length; position++) {
    const record = tokens.data.subarray(tokenAt(position), tokenAt(position + 1));
    mirrored.data.set(record, tokenAt(mirrorPosition(position, tokens.length)));
  }
  return mirrored;
}

function mirrorTree(
  { heads, labels, tags, score }: Pick<Tree, "heads" | "labels"> & Partial<Tree>,
): Tree {
  const length = heads.length - 1, tree = createTree(length);
  for (let word = 1; word <= length; word++) {
    const at = mirrorPosition(word, length);
    tree.heads[at] = mirrorPosition(heads[word], length);
    tree.labels[at] = labels[word];
    tree.tags[at] = tags?.[word] ?? NONE;
  }
  tree.score = score ?? 0;
  return tree;
}

export function mirrorParser(parser: Parser): Parser {
  const tokens = new Tokens();
  // Decoders reuse work while they are given the same constraints, so those are mirrored once.
  const mirrors = new WeakMap<Bias, Bias>();
  const mirrorBias = (bias: Bias): Bias => {
    if (!mirrors.has(bias)) mirrors.set(bias, new Bias(mirrorTree(bias.reference), bias.prices));
    const mirrored = mirrors.get(bias)!,
      flip = (position: number): number => mirrorPosition(position, tokens.length);
    mirrored.forbid(flip(bias.forbiddenHead), flip(bias.forbiddenDependent), bias.forbiddenLabel);
    return mirrored;
  };
  return {
    read: (original) => parser.read(mirrorTokens(original, tokens)),
    best: (constraints) => mirrorTree(parser.best(constraints && mirrorBias(constraints))),
    meanScore: () => parser.meanScore(),
    nBest: (count) => parser.nBest(count).map(mirrorTree),
  };
}

export function mirrorLearner(learn: Learner): Learner {
  const tokens = new Tokens();
  return (original, gold, update, lesson) =>
    learn(mirrorTokens(original, tokens), mirrorTree(gold), update, lesson);
}
