import { range } from "../../kernels/arrays.ts";
import { applyLexiconHeldOut } from "../../kernels/lexicon.ts";
import type { Update } from "../../kernels/linear/update.ts";
import { createAveragedWeights } from "../../kernels/linear/weights.ts";
import { Analyser, type Analyses } from "../../kernels/morphology/analyser.ts";
import { Random } from "../../kernels/random.ts";
import { createTable, insertRecord } from "../../kernels/record_table.ts";
import { Token, type TokenFields, Tokens } from "../../kernels/tokens.ts";
import type { Tree } from "../../kernels/tree.ts";
import { commonestFirst, tally } from "../collections.ts";
import { BLANK } from "../corpus/sentence.ts";
import { type Examples, loadExample } from "../training/examples.ts";
import { trainOnline } from "../training/online.ts";
import { tableBits } from "../training/schedule.ts";
import { hashString } from "../words/normalize.ts";
import { type EditScript, editScript, wholeScript } from "./edit_script.ts";
import { LEMMA_WIDTH, Lemmatizer, type LemmatizerData } from "./lemmatizer.ts";

const EPOCHS = 6;
/** The most edit scripts that are kept. */
const MAX_SCRIPTS = 20_000;

/** The gold sentences, as morphology learns from them. */
export interface MorphologyCourse {
  examples: Examples;
  lexicon: Int32Array;
  fields: TokenFields;
  seed: number;
}

/** Trains on the gold sentences that pass `keep`, each with its gold tags in `tokens`. */
function trainOnGold(
  { examples, lexicon, seed }: MorphologyCourse,
  weights: ReturnType<typeof createAveragedWeights>,
  learn: (tokens: Tokens, gold: Tree, firstWord: number, update: Update) => void,
  keep: (sentence: number) => boolean = () => true,
): Int16Array {
  const tokens = new Tokens(), random = new Random(seed);
  return trainOnline(
    weights,
    EPOCHS,
    () => random.shuffle(range(examples.gold).filter(keep)),
    (sentence, update) => {
      const gold = loadExample(examples, sentence, tokens);
      applyLexiconHeldOut(lexicon, tokens, gold.tags, random);
      for (let word = 1; word <= tokens.length; word++) {
        tokens.set(word, Token.tag, gold.tags[word]);
      }
      learn(tokens, gold, examples.starts[sentence], update);
    },
  );
}

function goldWords({ examples }: MorphologyCourse): number {
  return examples.starts[examples.gold];
}

/** Trains an analyser for use after parsing (`withTree`), or before it. */
export function trainAnalyser(
  course: MorphologyCourse,
  analyses: Analyses,
  { withTree, keep }: { withTree: boolean; keep?: (sentence: number) => boolean },
): Int16Array {
  const weights = createAveragedWeights(
    tableBits(goldWords(course), 32, 20),
    analyses.componentCount,
  );
  const analyser = new Analyser(weights.current, analyses, course.fields, withTree);
  return trainOnGold(course, weights, (tokens, tree, firstWord, update) => {
    const gold = range(tokens.length + 1).map((word) =>
      course.examples.analyses[firstWord + word - 1]
    );
    analyser.analyse(tokens, withTree ? tree : undefined, { gold, update });
  }, keep);
}

/** A script for each distinct pair of form and lemma. One that no other pair shares is kept to its form. */
function induceScripts(pairs: string[][]): EditScript[] {
  const scripts = pairs.map(([form, lemma]) => JSON.stringify(editScript(form, lemma))),
    uses = tally(scripts);
  return commonestFirst(
    scripts.map((script, i) =>
      uses.get(script)! > 1 ? script : JSON.stringify(wholeScript(pairs[i][0], pairs[i][1]))
    ),
  )
    .slice(0, MAX_SCRIPTS).map((script) => JSON.parse(script));
}

/** Trains on the form and lemma of each gold word. Undefined if the treebank has no lemmas. */
export function trainLemmatizer(
  course: MorphologyCourse,
  forms: string[],
  lemmas: string[],
): LemmatizerData | undefined {
  const known = lemmas.map((lemma) => lemma.normalize());
  const given = range(forms.length).filter((i) => known[i] !== BLANK);
  if (given.length === 0) return undefined;
  const pairs = tally(Array.from(given, (i) => `${forms[i].normalize()}\t${known[i]}`));
  const scripts = induceScripts([...pairs.keys()].map((pair) => pair.split("\t")));
  const counts = tally(known), table = createTable(counts.size, LEMMA_WIDTH);
  for (const [lemma, count] of counts) {
    table[insertRecord(table, LEMMA_WIDTH, hashString(lemma)) + 1] = count;
  }

  const weights = createAveragedWeights(tableBits(goldWords(course), 16, 19), scripts.length);
  const lemmatizer = new Lemmatizer({ scripts, lemmas: table, weights: weights.current });
  const candidates = new Map(
    new Set(forms).values().map((form) => [form, lemmatizer.candidates(form)]),
  );
  // A frequent word teaches little after its first few occurrences.
  const random = new Random(course.seed, 1), occurrences = tally(forms);
  const averaged = trainOnGold(course, weights, (tokens, _, firstWord, update) => {
    for (let word = 1, at = firstWord; word <= tokens.length; word++, at++) {
      if (known[at] === BLANK || random.next() ** 2 * occurrences.get(forms[at])! > 8) continue;
      tokens.set(word, Token.morphology, course.examples.analyses[at]);
      lemmatizer.learn(tokens, word, {
        candidates: candidates.get(forms[at])!,
        lemma: known[at],
        update,
      });
    }
  });
  return { scripts, lemmas: table, weights: averaged };
}
