import { IntList } from "../../kernels/arrays.ts";
import {
  associationEvents,
  bigramEvents,
  languageModelEvents,
} from "../../kernels/statistics/events.ts";
import { type SkipGram, type Stint, trainCell } from "../../kernels/statistics/skip_gram.ts";
import { ROOT } from "../../kernels/tokens.ts";
import type { Chunk } from "../corpus/formats.ts";
import { type PackedTree, unpackTree } from "../corpus/packed_tree.ts";
import { readParsed } from "../corpus/parsed.ts";
import type { Sentence } from "../corpus/sentence.ts";
import { readSentences } from "../tokenizer/read_sentences.ts";
import { Tokenizer, type TokenizerData } from "../tokenizer/tokenizer.ts";
import { foldWord, wordKey } from "../words/normalize.ts";

/** What to count in parsed text. */
export type EventKind = { orders: number[] } | { pairings: number };

/** Count records, and the size of the text they are from. */
export interface Events {
  records: Int32Array;
  sentences: number;
  words: number;
  fraction?: number;
}

/** A chunk of a file of parses, or trees that are in memory. */
export type ParsedInput = (Chunk | { trees: PackedTree[] }) & { fraction?: number };

function collect(
  sentences: Iterable<Sentence>,
  out: IntList,
  emit: (keys: Int32Array, sentence: Sentence) => void,
): Events {
  let count = 0, words = 0;
  out.length = 0;
  for (const sentence of sentences) {
    const keys = new Int32Array(sentence.words.length + 1).fill(ROOT);
    sentence.words.forEach(({ form }, i) => keys[i + 1] = wordKey(form));
    count++;
    words += sentence.words.length;
    emit(keys, sentence);
  }
  return { records: out.values.slice(0, out.length), sentences: count, words };
}

/** The events of parsed sentences. `out` is room to work in. */
export function eventsOf(
  sentences: Iterable<Sentence>,
  kind: EventKind,
  out: IntList = new IntList(),
): Events {
  return collect(sentences, out, (keys, { words }) => {
    const heads = keys.map((_, word) => word === 0 ? 0 : words[word - 1].head);
    if ("orders" in kind) languageModelEvents(keys, heads, kind.orders, out);
    else associationEvents(keys, heads, kind.pairings, out);
  });
}

export function parsedEventsJob(kind: EventKind): (input: ParsedInput) => Events {
  const out = new IntList();
  return (input) => {
    const sentences = "trees" in input
      ? input.trees.map((tree) => unpackTree(tree, "upos"))
      : readParsed(input);
    return { ...eventsOf(sentences, kind, out), fraction: input.fraction };
  };
}

/** Bigrams of raw text, and the spelling of each word that this thread has not reported before. */
export function bigramJob(
  data: TokenizerData,
): (chunk: Chunk & { fraction?: number }) => Events & { spellings: [number, string][] } {
  const tokenizer = new Tokenizer(data), out = new IntList(), reported = new Set<number>();
  return (chunk) => {
    const spellings: [number, string][] = [];
    if (reported.size > 1 << 20) reported.clear();
    const events = collect(
      readSentences(chunk, tokenizer).filter(({ words }) => words.length > 0),
      out,
      (keys, { words }) => {
        bigramEvents(keys, out);
        words.forEach(({ form }, i) => {
          if (reported.size < reported.add(keys[i + 1]).size) {
            spellings.push([keys[i + 1], foldWord(form)]);
          }
        });
      },
    );
    return { ...events, spellings, fraction: chunk.fraction };
  };
}

export function skipGramJob(model: SkipGram): (stint: Stint) => void {
  return (stint) => trainCell(model, stint);
}
