import { type ColumnOptions, readColumns } from "../corpus/columns.ts";
import { type Chunk, hasColumns } from "../corpus/formats.ts";
import { createWord, type Sentence } from "../corpus/sentence.ts";
import { DataError } from "../errors.ts";
import { count } from "../format.ts";
import { countLines } from "../io/lines.ts";
import { LIMITS } from "../limits.ts";
import type { Piece, Tokenizer } from "./tokenizer.ts";

function textOf(pieces: Piece[]): string {
  let text = "";
  for (const { form, space } of pieces) text += space === "" ? form : `${form} `;
  return `# text = ${text.trimEnd()}`;
}

/** The user's tokens are never cut again. A no-break space is part of a token. */
function ofTokens(line: string, number: number): Sentence {
  const forms = line.trim().split(/[^\S\u00a0\u202f]+/).filter((form) => form.trim() !== "");
  const words = forms.map((form) => createWord(form));
  return { comments: [`# text = ${forms.join(" ")}`], words, extras: [], line: number };
}

function ofPieces(tokenizer: Tokenizer, pieces: Piece[], line: number): Sentence {
  const sentence = tokenizer.toSentence(pieces, line);
  sentence.comments.push(textOf(pieces));
  return sentence;
}

/** Paragraphs are numbered through all inputs, and sentences within them, as in "p3-s2". */
function ofParagraph(tokenizer: Tokenizer, text: string, line: number, number: number): Sentence[] {
  return tokenizer.sentences(tokenizer.pieces(text)).map((pieces, i) => {
    const sentence = ofPieces(tokenizer, pieces, line);
    sentence.comments.unshift(...i === 0 ? ["# newpar"] : [], `# sent_id = p${number}-s${i + 1}`);
    for (const { space } of pieces) if (space !== " ") line += countLines(space);
    return sentence;
  });
}

/** The sentences of a chunk in any format. Untokenised text is cut by `tokenizer`. */
export function readSentences(
  chunk: Chunk,
  tokenizer: Tokenizer,
  options?: ColumnOptions,
): Sentence[] {
  if (hasColumns(chunk.format)) return readColumns(chunk, options);
  const sentences: Sentence[] = [], lines = chunk.text.split("\n");
  let unit = chunk.unitsBefore;
  for (let i = 0; i < lines.length; i++) {
    if (lines[i].trim() === "") continue;
    const line = chunk.line + i;
    unit++;
    if (chunk.format === "text") {
      let text = lines[i];
      // The chunker counts paragraphs by the same rule.
      while (lines[i + 1].trim() !== "" && text.length < LIMITS.paragraphCharacters) {
        text += `\n${lines[++i]}`;
      }
      for (const sentence of ofParagraph(tokenizer, text, line, unit)) sentences.push(sentence);
      continue;
    }
    const sentence = chunk.format === "tokens"
      ? ofTokens(lines[i], line)
      : ofPieces(tokenizer, tokenizer.pieces(lines[i]), line);
    if (sentence.words.length > LIMITS.sentenceWords) {
      throw new DataError(
        `this sentence is over the limit of ${
          count(LIMITS.sentenceWords)
        } words; for running text, use --input text`,
        { file: chunk.file, line },
      );
    }
    sentence.comments.unshift(`# sent_id = ${unit}`);
    if (sentence.words.length > 0) sentences.push(sentence);
  }
  return sentences;
}
