// Keeps the arcs that a user gave.
import { Bias, type PartialTree } from "../../kernels/bias.ts";
import { arcScores } from "../../kernels/graph/arc_scores.ts";
import { chuLiuEdmonds } from "../../kernels/graph/chu_liu_edmonds.ts";
import { findCandidates } from "../../kernels/label_candidates.ts";
import { NONE, ROOT, UNKNOWN } from "../../kernels/tokens.ts";
import { countChildren, type Tree } from "../../kernels/tree.ts";
import { BLANK, type Word } from "../corpus/sentence.ts";
import type { ParserData } from "../parsers/parser.ts";

/** The heads and labels of `words`. A label that the model lacks is UNKNOWN. */
export function givenTree(words: readonly Word[], labelIndex: Map<string, number>): PartialTree {
  return {
    heads: Int32Array.from([NONE, ...words.map(({ head }) => head)]),
    labels: Int32Array.from([
      NONE,
      ...words.map(({ deprel }) => deprel === BLANK ? NONE : labelIndex.get(deprel) ?? UNKNOWN),
    ]),
  };
}

export function constraintsOf({ heads, labels }: PartialTree): Bias {
  return Bias.keeping({ heads, labels: labels.map((label) => Math.max(label, NONE)) });
}

/** The commonest label for the arc into `word`, for one that no decoder labelled. */
export function likelyLabel(
  { candidates, rightToLeft }: ParserData,
  { heads, tags }: Tree,
  word: number,
): number {
  const head = heads[word], left = head !== 0 && (word < head) !== rightToLeft;
  const { contexts, labels } = candidates;
  return labels[
    contexts[findCandidates(contexts, head === 0 ? ROOT : tags[head], tags[word], left)]
  ];
}

/**
 * Puts every given arc into `tree`. A decoder may have missed some, as when they cross and it is
 * projective; then as few of its own arcs as possible make way.
 */
export function impose(given: PartialTree, tree: Tree, parser: ParserData): Tree {
  const { heads, labels } = given, before = tree.heads.slice();
  if (heads.some((head, word) => head !== NONE && head !== before[word])) {
    const size = heads.length;
    const arcs = arcScores(size - 1, (head, word) => {
      if (heads[word] !== NONE) return head === heads[word] ? 0 : -Infinity;
      return head === before[word]
        ? size * size
        : head === before[before[word]]
        ? size
        : -Math.abs(head - word);
    });
    tree.heads.set(chuLiuEdmonds(arcs, parser.singleRoot && countChildren(heads)[0] <= 1)!.heads);
  }
  for (let word = 1; word < heads.length; word++) {
    if (labels[word] !== NONE) tree.labels[word] = labels[word];
    else if (tree.heads[word] !== before[word]) tree.labels[word] = likelyLabel(parser, tree, word);
  }
  return tree;
}
