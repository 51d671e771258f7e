/** The best candidate moves of one step, in falling order of score. Ties go to the earlier offer. */
export class Agenda {
  readonly scores: Float64Array;
  /** The place in the beam of the item that each candidate extends. */
  readonly items: Int32Array;
  readonly moves: Int32Array;
  size = 0;
  /** What a candidate must exceed to get in. */
  floor = -Infinity;
  readonly #margin: number;

  /** Keeps at most `capacity` candidates, none more than `margin` below the best. */
  constructor(capacity: number, margin: number) {
    this.scores = new Float64Array(capacity);
    this.items = new Int32Array(capacity);
    this.moves = new Int32Array(capacity);
    this.#margin = margin;
  }

  clear(): void {
    this.size = 0;
    this.floor = -Infinity;
  }

  offer(score: number, item: number, move: number): void {
    if (score <= this.floor) return;
    const { scores, items, moves } = this, capacity = scores.length;
    let at = this.size < capacity ? this.size++ : capacity - 1;
    for (; at > 0 && scores[at - 1] < score; at--) {
      scores[at] = scores[at - 1];
      items[at] = items[at - 1];
      moves[at] = moves[at - 1];
    }
    scores[at] = score;
    items[at] = item;
    moves[at] = move;
    const cutoff = scores[0] - this.#margin;
    while (this.size > 1 && scores[this.size - 1] <= cutoff) this.size--;
    this.floor = this.size === capacity ? scores[capacity - 1] : cutoff;
  }
}
