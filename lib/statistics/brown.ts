import { range } from "../../kernels/arrays.ts";
import { type Counts, forEachEvent } from "../../kernels/statistics/estimate.ts";
import { Exchange, type Neighbours } from "../../kernels/statistics/exchange.ts";
import { mergeClasses } from "../../kernels/statistics/hierarchy.ts";
import { ROOT } from "../../kernels/tokens.ts";
import type { WordPath } from "./paths_file.ts";

/** Each round of exchange takes this share of the words: the frequent ones settle first, cheaply. */
const ROUNDS = [1 / 32, 1 / 32, 1 / 8, 1, 1 / 8, 1 / 8, 1, 1 / 8, 1];
/** The sentence boundary, and all rare words together, are contexts that belong to no cluster. */
const FIXED = 2;
/** Rounds never take fewer words than this many for each cluster. */
const WORDS_A_CLUSTER = 6;

/** The bigrams over words numbered as in `index`, then the boundary, then the rare words. */
function neighboursOf(counts: Counts, index: Map<number, number>): Neighbours {
  const numberOf = (key: number): number => index.get(key) ?? index.size + (key === ROOT ? 0 : 1);
  const starts = new Int32Array(index.size + FIXED + 1);
  forEachEvent(counts, 0, 1, (first) => starts[numberOf(first) + 1]++);
  for (let word = 1; word < starts.length; word++) starts[word] += starts[word - 1];
  const ends = starts.slice(),
    words = new Int32Array(starts.at(-1)!),
    pairCounts = new Int32Array(words.length);
  forEachEvent(counts, 0, 1, (first, _history, second, count) => {
    const at = ends[numberOf(first)]++;
    words[at] = numberOf(second);
    pairCounts[at] = count;
  });
  return { starts, words, counts: pairCounts };
}

/** The path of each class in the tree that `merges` builds from the bottom. */
function pathsOf(merges: [number, number][]): string[] {
  const paths = [merges.length === 0 ? "0" : ""];
  for (const [kept, absorbed] of merges.toReversed()) {
    paths[absorbed] = `${paths[kept]}1`;
    paths[kept] += "0";
  }
  return paths;
}

/** Clusters the words of bigram counts. It yields the share done now and then, and returns the paths. */
export function* induceClusters(
  counts: Counts,
  spellings: Map<number, string>,
  { clusters, minCount }: { clusters: number; minCount: number },
): Generator<number, WordPath[]> {
  const totals = new Map<number, number>();
  forEachEvent(counts, 0, 1, (key, _history, _word, _count, total) => totals.set(key, total));
  const words = [...totals].filter(([key, total]) => key !== ROOT && total >= minCount).sort((
    a,
    b,
  ) => b[1] - a[1] || a[0] - b[0]);
  if (words.length === 0) return [];
  const size = Math.min(clusters, words.length);
  // The commonest words start alone, and all others together in the last cluster.
  const classes = range(words.length + FIXED).map((word) =>
    word < words.length ? Math.min(word, size - 1) : size + word - words.length
  );
  const exchange = new Exchange(
    neighboursOf(counts, new Map(words.map(([key], i) => [key, i]))),
    classes,
    size + FIXED,
    FIXED,
  );
  for (const [round, share] of ROUNDS.entries()) {
    const taken = Math.min(words.length, Math.max(share * words.length, WORDS_A_CLUSTER * size));
    for (let word = 0; word < taken; word++) {
      exchange.move(word);
      if (word % 512 === 0) yield (round + Math.sqrt(word / taken)) / (ROUNDS.length + 1);
    }
  }
  const paths = pathsOf(mergeClasses(exchange.bigrams, exchange.size, size));
  return words.map(([key, total], i): WordPath => [paths[classes[i]], spellings.get(key)!, total])
    .sort((a, b) => a[0] === b[0] ? 0 : a[0] < b[0] ? -1 : 1);
}
