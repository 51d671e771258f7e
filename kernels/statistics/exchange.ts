// Exchange clustering (Kneser and Ney 1993). It has Brown's objective, the likelihood of a class
// bigram model, which up to a constant is
//
//   sum over c, d of f(N[c, d])  -  2 * sum over c of f(N[c]),   where f(n) = n log n.

/** For each word, the words on one side of it: `words[starts[w]..starts[w + 1])`, with counts. */
export interface Neighbours {
  starts: Int32Array;
  words: Int32Array;
  counts: Int32Array;
}

const TABLE = Float64Array.from({ length: 1 << 15 }, (_, n) => n === 0 ? 0 : n * Math.log(n));

export function nLogN(n: number): number {
  return n < TABLE.length ? TABLE[n | 0] : n * Math.log(n);
}

/** The same bigrams, listed by their second word. */
function transpose({ starts, words, counts }: Neighbours): Neighbours {
  const flipped = {
    starts: new Int32Array(starts.length),
    words: new Int32Array(words.length),
    counts: new Int32Array(words.length),
  };
  for (const word of words) flipped.starts[word + 1]++;
  for (let word = 1; word < starts.length; word++) flipped.starts[word] += flipped.starts[word - 1];
  const ends = flipped.starts.slice();
  for (let word = 0; word + 1 < starts.length; word++) {
    for (let i = starts[word]; i < starts[word + 1]; i++) {
      flipped.words[ends[words[i]]] = word;
      flipped.counts[ends[words[i]]++] = counts[i];
    }
  }
  return flipped;
}

/** One side's view: the class bigrams with the neighbour's class as the row. */
class Side {
  readonly matrix: Float64Array;
  /** f of each entry of the matrix. */
  readonly cached: Float64Array;
  /** How often the word in hand has each class on this side, and the classes where that is not 0. */
  readonly byClass: Float64Array;
  readonly present: number[] = [];
  readonly #neighbours: Neighbours;

  constructor(neighbours: Neighbours, size: number) {
    this.#neighbours = neighbours;
    this.matrix = new Float64Array(size * size);
    this.cached = new Float64Array(size * size);
    this.byClass = new Float64Array(size);
  }

  /** Gathers the classes beside `word`, and returns how often it is beside itself. */
  gather(word: number, classes: Int32Array): number {
    const { starts, words, counts } = this.#neighbours, { byClass, present } = this;
    let itself = 0;
    while (present.length > 0) byClass[present.pop()!] = 0;
    for (let i = starts[word]; i < starts[word + 1]; i++) {
      if (words[i] === word) itself += counts[i];
      else if ((byClass[classes[words[i]]] += counts[i]) === counts[i]) {
        present.push(classes[words[i]]);
      }
    }
    return itself;
  }

  change(at: number, amount: number): void {
    this.cached[at] = nLogN(this.matrix[at] += amount);
  }

  /** Adds to `gains` what each class would gain on this side from the word in hand. */
  addGains(gains: Float64Array): void {
    const { matrix, cached, byClass } = this, size = byClass.length;
    for (const other of this.present) {
      const count = byClass[other], row = other * size;
      for (let c = 0; c < size; c++) gains[c] += nLogN(matrix[row + c] + count) - cached[row + c];
    }
  }
}

/** Moves words between classes. The last `fixed` classes each hold one word that never moves. */
export class Exchange {
  readonly classes: Int32Array;
  readonly size: number;
  readonly #movable: number;
  readonly #before: Side;
  readonly #after: Side;
  readonly #wordCounts: Float64Array;
  readonly #classCounts: Float64Array;
  readonly #members: Int32Array;
  readonly #gains: Float64Array;

  /** `classes` is the starting point, and is changed in place. */
  constructor(following: Neighbours, classes: Int32Array, size: number, fixed: number) {
    this.classes = classes;
    this.size = size;
    this.#movable = size - fixed;
    this.#after = new Side(following, size);
    this.#before = new Side(transpose(following), size);
    this.#wordCounts = new Float64Array(classes.length);
    this.#classCounts = new Float64Array(size);
    this.#members = new Int32Array(size);
    this.#gains = new Float64Array(size);
    classes.forEach((own, word) => {
      for (let i = following.starts[word]; i < following.starts[word + 1]; i++) {
        this.#changeBigram(own, classes[following.words[i]], following.counts[i]);
        this.#wordCounts[word] += following.counts[i];
      }
      this.#classCounts[own] += this.#wordCounts[word];
      this.#members[own]++;
    });
  }

  /** N[c, d], the count of class c followed by class d, at `c * size + d`. */
  get bigrams(): Float64Array {
    return this.#before.matrix;
  }

  /** Puts `word` in the class where the objective is highest, and tells whether it moved. */
  move(word: number): boolean {
    const { size, classes } = this, old = classes[word], before = this.#before, after = this.#after;
    if (this.#members[old] === 1) return false;
    before.gather(word, classes);
    const itself = after.gather(word, classes),
      count = this.#wordCounts[word],
      gains = this.#gains.fill(0);
    this.#place(word, old, -1, itself);
    before.addGains(gains);
    after.addGains(gains);
    let best = old;
    for (let c = 0; c < this.#movable; c++) {
      // Both sides, and the word's bigrams with itself, fall on the one diagonal entry.
      const diagonal = before.matrix[c * size + c],
        left = before.byClass[c],
        right = after.byClass[c];
      if (left + right + itself > 0) {
        gains[c] += nLogN(diagonal + left + right + itself) - nLogN(diagonal + left) -
          nLogN(diagonal + right) + nLogN(diagonal);
      }
      gains[c] -= 2 * (nLogN(this.#classCounts[c] + count) - nLogN(this.#classCounts[c]));
    }
    for (let c = 0; c < this.#movable; c++) if (gains[c] > gains[best] + 1e-6) best = c;
    this.#place(word, classes[word] = best, 1, itself);
    return best !== old;
  }

  #place(word: number, own: number, sign: number, itself: number): void {
    for (const other of this.#before.present) {
      this.#changeBigram(other, own, sign * this.#before.byClass[other]);
    }
    for (const other of this.#after.present) {
      this.#changeBigram(own, other, sign * this.#after.byClass[other]);
    }
    this.#changeBigram(own, own, sign * itself);
    this.#classCounts[own] += sign * this.#wordCounts[word];
    this.#members[own] += sign;
  }

  #changeBigram(first: number, second: number, amount: number): void {
    this.#before.change(first * this.size + second, amount);
    this.#after.change(second * this.size + first, amount);
  }
}
