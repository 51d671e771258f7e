import { binDistance, type Template } from "../../kernels/linear/templates.ts";
import type { Update } from "../../kernels/linear/update.ts";
import { Token, type Tokens } from "../../kernels/tokens.ts";
import { EXTRA_ATOMS, n1, n2, p1, p2, w, WindowClassifier } from "../../kernels/window.ts";

// The spacing around `w`, and the sentence so far: its length, first word, and open marks.
const [spacing, length, firstWord, lowerWords, open] = Array.from(
  { length: 5 },
  (_, i) => EXTRA_ATOMS + i,
);

// deno-fmt-ignore
const TEMPLATES: Template[] = [
  [w.key], [n1.key], [n1.key, n1.shape], [p1.key, w.key], [w.key, n1.key], [w.key, spacing],
  [w.key, n1.shape], [w.shape, n1.key, n1.shape], [w.shape, n1.shape, spacing],
  [p1.shape, w.shape, n1.shape], [w.shape, n1.shape, n2.shape], [p1.shape, w.shape, n1.shape, n2.shape],
  [p2.shape, p1.shape, w.shape, n1.shape], [n1.key, n2.key], [n1.shape, n2.key], [p1.key, n1.shape],
  [w.suffix2, n1.shape], [w.suffix1, n1.shape, spacing], [p1.suffix2, w.key], [w.shape, n1.suffix3],
  [length, n1.shape], [length, w.shape], [firstWord, length], [firstWord, w.shape, n1.shape],
  [lowerWords, w.shape, n1.shape], [open, w.key, n1.shape], [open, n1.key, spacing],
  [w.cluster6, n1.cluster6, n1.shape], [w.cluster, n1.shape], [n1.cluster, n1.shape],
];

/** A run of tokens and what stands between them. */
export interface TokenRun {
  tokens: Tokens;
  forms: readonly string[];
  /** Whether white space follows each token. */
  spaced: readonly boolean[];
}

/** Decides, token by token, where sentences end. */
export class SentenceSplitter {
  readonly #classifier: WindowClassifier;

  constructor(weights: Int16Array) {
    this.#classifier = new WindowClassifier(weights, TEMPLATES, 2);
  }

  /** The number of tokens up to each sentence's end. In training it follows `lesson.ends`. */
  split(
    { tokens, forms, spaced }: TokenRun,
    lesson?: { ends: Set<number>; update: Update },
  ): number[] {
    const classifier = this.#classifier, { atoms } = classifier.features, ends: number[] = [];
    let start = 0, lower = 0, brackets = 0, quotes = 0;
    for (let position = 1; position < tokens.length; position++) {
      const form = forms[position - 1];
      if (form !== form.toUpperCase() && form === form.toLowerCase()) lower++;
      else if ("([（".includes(form)) brackets = 1;
      else if (")]）".includes(form)) brackets = 0;
      else if ('"“”«»„「」'.includes(form)) quotes ^= 1;
      atoms[spacing] = (spaced[position - 2] ? 4 : 0) + (spaced[position - 1] ? 2 : 0) +
        (spaced[position] ? 1 : 0);
      atoms[length] = binDistance(position - start);
      atoms[firstWord] = tokens.get(start + 1, Token.key);
      atoms[lowerWords] = Math.min(lower, 3);
      atoms[open] = 2 * brackets + quotes;
      let ending = classifier.classify(tokens, position) === 1;
      if (lesson) {
        ending = lesson.ends.has(position);
        classifier.teach(ending ? 1 : 0, lesson.update);
      }
      if (!ending) continue;
      ends.push(start = position);
      lower = brackets = quotes = 0;
    }
    return tokens.length > 0 ? [...ends, tokens.length] : ends;
  }
}
