import { nLogN } from "./exchange.ts";

/** What the objective gains when two counts become one. */
function joining(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : nLogN(a + b) - nLogN(a) - nLogN(b);
}

/**
 * Merges the first `count` of `size` classes two at a time until `left` remain, always the pair that loses least
 * likelihood (Brown et al. 1992), in O(count^3). Gives the merges as (kept, absorbed).
 */
export function mergeClasses(
  classBigrams: Float64Array,
  size: number,
  count: number,
  left: number,
): [number, number][] {
  const n = classBigrams.slice(), gains = new Float64Array(size * size);
  const totals = Float64Array.from(
    { length: size },
    (_, c) => n.subarray(c * size, (c + 1) * size).reduce((a, b) => a + b),
  );
  const through = (a: number, b: number, other: number): number =>
    joining(n[a * size + other], n[b * size + other]) +
    joining(n[other * size + a], n[other * size + b]);
  const gainOf = (a: number, b: number): number => {
    const block = [n[a * size + a], n[a * size + b], n[b * size + a], n[b * size + b]];
    let gain = nLogN(block[0] + block[1] + block[2] + block[3]) - 2 * joining(totals[a], totals[b]);
    for (const entry of block) gain -= nLogN(entry);
    for (let other = 0; other < size; other++) {
      if (other !== a && other !== b) gain += through(a, b, other);
    }
    return gain;
  };
  let live = Array.from({ length: count }, (_, c) => c);
  const forEachPair = (classes: number[], visit: (a: number, b: number) => void): void => {
    for (let i = 0; i < classes.length; i++) {
      for (let j = i + 1; j < classes.length; j++) visit(classes[i], classes[j]);
    }
  };
  forEachPair(live, (a, b) => gains[a * size + b] = gainOf(a, b));

  const merges: [number, number][] = [];
  while (live.length > left) {
    let [kept, absorbed] = live;
    forEachPair(live, (a, b) => {
      if (gains[a * size + b] > gains[kept * size + absorbed]) [kept, absorbed] = [a, b];
    });
    merges.push([kept, absorbed]);
    live = live.filter((c) => c !== absorbed);
    // Other pairs change only in what they owe to these two classes.
    const others = live.filter((c) => c !== kept);
    forEachPair(
      others,
      (a, b) => gains[a * size + b] -= through(a, b, kept) + through(a, b, absorbed),
    );
    for (const [stride, step] of [[size, 1], [1, size]]) {
      for (let other = 0; other < size; other++) {
        n[kept * stride + other * step] += n[absorbed * stride + other * step];
        n[absorbed * stride + other * step] = 0;
      }
    }
    totals[kept] += totals[absorbed];
    forEachPair(others, (a, b) => gains[a * size + b] += through(a, b, kept));
    for (const other of others) {
      gains[Math.min(kept, other) * size + Math.max(kept, other)] = gainOf(kept, other);
    }
  }
  return merges;
}
