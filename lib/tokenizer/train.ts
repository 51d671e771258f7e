import { range } from "../../kernels/arrays.ts";
import { BoundaryModel, DICTIONARY_WIDTH } from "../../kernels/boundaries.ts";
import { hashRange } from "../../kernels/hash.ts";
import { createAveragedWeights } from "../../kernels/linear/weights.ts";
import { Random } from "../../kernels/random.ts";
import { createTable, insertRecord } from "../../kernels/record_table.ts";
import { NONE, Tokens } from "../../kernels/tokens.ts";
import type { Sentence } from "../corpus/sentence.ts";
import { spacedText } from "../corpus/surface.ts";
import { trainOnline } from "../training/online.ts";
import { tableBits } from "../training/schedule.ts";
import { wordKey } from "../words/normalize.ts";
import { Speller } from "../words/speller.ts";
import { CharacterBuffer, UNSPACED_SCRIPT } from "./characters.ts";
import { type MultiwordData, MultiwordSplitter } from "./multiword.ts";
import { CASE_WIDTH, caseOf, type SentenceEndData, SentenceSplitter } from "./sentence_ends.ts";
import { induceSplitRules } from "./split_rules.ts";
import type { TokenizerData } from "./tokenizer.ts";

const EPOCHS = 6;
const FOLDS = 10;

/** A token of the treebank, its words, and whether a space follows. */
interface GoldToken {
  form: string;
  words: string[];
  spaced: boolean;
}

/** What the tokenizer learns from a sentence. */
export interface Passage {
  tokens: GoldToken[];
  newParagraph: boolean;
}

export function toPassage(sentence: Sentence): Passage {
  const { tokens, starts } = spacedText(sentence);
  return {
    tokens: tokens.map(({ form, first, last, spaceAfter }, i) => ({
      form,
      words: sentence.words.slice(first, last + 1).map((word) => word.form),
      spaced: i + 1 < tokens.length ? starts[i + 1] > starts[i] + form.length : spaceAfter,
    })),
    newParagraph: sentence.comments.some((comment) => /^#\s*new(par|doc)\b/.test(comment)),
  };
}

/** What every part of the tokenizer trains on. */
interface Course {
  passages: Passage[];
  tokens: GoldToken[];
  random: Random;
}

function foldOf(index: number, { passages }: Course): number {
  return Math.floor(index * FOLDS / passages.length);
}

/** A table of `keys`, each with the one fold it occurs in, or NONE if it occurs in several. */
function buildDictionary(course: Course, keys: (token: GoldToken) => number[]): Int32Array {
  const folds = new Map<number, number>();
  course.passages.forEach(({ tokens }, index) => {
    const fold = foldOf(index, course);
    for (const key of tokens.flatMap(keys)) {
      folds.set(key, (folds.get(key) ?? fold) === fold ? fold : NONE);
    }
  });
  const table = createTable(folds.size, DICTIONARY_WIDTH);
  for (const [key, fold] of folds) table[insertRecord(table, DICTIONARY_WIDTH, key) + 1] = fold;
  return table;
}

/** Runs of up to `most` neighbouring sentences that stay in one paragraph, as ranges, shuffled. */
function runs({ passages, random }: Course, most: number): [number, number][] {
  const found: [number, number][] = [];
  for (let from = 0, to; from < passages.length; from = to) {
    const limit = Math.min(passages.length, from + 1 + random.below(most));
    for (to = from + 1; to < limit && !passages[to].newParagraph;) to++;
    found.push([from, to]);
  }
  return Array.from(random.shuffle(range(found.length)), (i) => found[i]);
}

function trainBoundaries(
  course: Course,
  dictionary: Int32Array,
  spacedTokens: boolean,
): Int16Array {
  const weights = createAveragedWeights(tableBits(course.tokens.length, 8, 20), 1);
  const model = new BoundaryModel(weights.current, dictionary, spacedTokens);
  const characters = new CharacterBuffer();
  // Sentences come alone and in pairs, as they do in `lines` and in running text.
  return trainOnline(weights, EPOCHS, () => runs(course, 2), ([from, to], update) => {
    const tokenStarts = new Set<number>();
    let text = "";
    for (
      const { form, spaced } of course.passages.slice(from, to).flatMap(({ tokens }) => tokens)
    ) {
      tokenStarts.add(text.length);
      text += spaced ? `${form} ` : form;
    }
    const { length, offsets } = characters.read(text.trimEnd());
    const starts = new Uint8Array(length).map((_, i) => tokenStarts.has(offsets[i]) ? 1 : 0);
    model.cut(characters, { starts, fold: foldOf(from, course), update });
  });
}

function trainMultiword(course: Course): MultiwordData | undefined {
  const rules = induceSplitRules(course.tokens.filter(({ words }) => words.length > 1));
  if (rules.length === 0) return undefined;
  const words = buildDictionary(course, (token) => token.words.map(wordKey));
  const weights = createAveragedWeights(tableBits(course.tokens.length, 8, 18), 1);
  const splitter = new MultiwordSplitter({ rules, words, weights: weights.current });
  const speller = new Speller(), tokens = new Tokens();
  const averaged = trainOnline(weights, EPOCHS, () => runs(course, 1), ([index], update) => {
    const gold = course.passages[index].tokens, fold = foldOf(index, course);
    speller.fill(tokens, gold);
    gold.forEach(({ form, words }, i) => {
      if (splitter.candidates(form).length > 0) {
        splitter.learn(tokens, i + 1, form, { words, fold, update });
      }
    });
  });
  return { rules, words, weights: averaged };
}

function countCases({ passages }: Course): Int32Array {
  const inner = passages.flatMap(({ tokens }) => tokens.slice(1)).filter(({ form }) =>
    caseOf(form) !== NONE
  );
  const keys = inner.map(({ form }) => wordKey(form)),
    cases = createTable(new Set(keys).size, CASE_WIDTH);
  inner.forEach(({ form }, i) =>
    cases[insertRecord(cases, CASE_WIDTH, keys[i]) + 1 + caseOf(form)]++
  );
  return cases;
}

function trainSentenceEnds(course: Course): SentenceEndData {
  const cases = countCases(course);
  const weights = createAveragedWeights(tableBits(course.tokens.length, 4, 19), 2);
  const splitter = new SentenceSplitter({ weights: weights.current, cases }),
    speller = new Speller(),
    tokens = new Tokens();
  const averaged = trainOnline(weights, EPOCHS, () => runs(course, 24), ([from, to], update) => {
    const gold: GoldToken[] = [], ends = new Set<number>();
    for (const passage of course.passages.slice(from, to)) {
      for (const token of passage.tokens) gold.push(token);
      ends.add(gold.length);
    }
    speller.fill(tokens, gold);
    const run = {
      tokens,
      forms: gold.map(({ form }) => form),
      spaced: gold.map(({ spaced }) => spaced),
    };
    splitter.split(run, { ends, update });
  });
  return { weights: averaged, cases };
}

/** Spaces a treebank that does not show its spacing, as print would. Gives whether that is sure. */
function guessSpacing(tokens: GoldToken[]): boolean {
  const unspaced =
    tokens.filter(({ form }) => UNSPACED_SCRIPT.test(form)).length * 2 > tokens.length;
  tokens.forEach((token, i) => {
    const next = tokens[i + 1]?.form ?? "";
    token.spaced = unspaced
      ? /\w$/.test(token.form) && /^\w/.test(next)
      : !/^[.,;:!?)\]،؟]+$/.test(next) && !/^[([]$/.test(token.form);
  });
  return unspaced;
}

/** Learns to cut text as the treebank of `passages` does. */
export function trainTokenizer(passages: Passage[], seed: number): TokenizerData {
  const tokens = passages.flatMap((passage) => passage.tokens);
  const course = { passages, tokens, random: new Random(seed) };
  const share = (test: (token: GoldToken) => boolean): number =>
    tokens.filter(test).length / tokens.length;
  const learnable = share(({ spaced }) => !spaced) > 0.005 || guessSpacing(tokens);
  const characters = new CharacterBuffer();
  const dictionary = buildDictionary(course, ({ form }) => {
    const { chars, length } = characters.read(form);
    return [hashRange(chars, 0, length)];
  });
  const spacedTokens = tokens.some(({ form }) => form.includes(" "));
  return {
    dictionary,
    boundaries: learnable ? trainBoundaries(course, dictionary, spacedTokens) : undefined,
    spacedTokens,
    joinHyphens:
      share(({ form }) => /\p{L}-\p{L}/u.test(form)) >= share(({ form }) => form === "-") / 2,
    multiword: trainMultiword(course),
    sentenceEnds: trainSentenceEnds(course),
  };
}

/** Rules alone, for text that comes with no treebank. */
export function ruleTokenizer(): TokenizerData {
  return { dictionary: createTable(0, DICTIONARY_WIDTH), spacedTokens: false, joinHyphens: true };
}

/** The job of training a tokenizer. */
export function tokenizerJob(seed: number): (passages: Passage[]) => TokenizerData {
  return (passages) => trainTokenizer(passages, seed);
}
