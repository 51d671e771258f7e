// Arc-standard with swap (Nivre 2009). With `i` second on the stack and `j` on top:
//
//   shift(rank)       pushes the next word, with its best (0) or second-best (1) tag
//   leftArc(label)    j heads i, and i is dropped
//   rightArc(label)   i heads j, and j is dropped
//   swap              puts i back on the buffer

/** The kinds of move, which are also the columns of a row of move weights. */
export enum Move {
  shift,
  leftArc,
  rightArc,
  swap,
}

/** A move and its argument (a tag rank or a label) in one integer. */
export function encodeMove(kind: Move, argument: number): number {
  return (argument << 2) | kind;
}

export function kindOf(move: number): Move {
  return move & 3;
}

export function argumentOf(move: number): number {
  return move >> 2;
}
