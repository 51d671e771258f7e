// A model as plain data: what the file holds, and what workers are sent.
import type { Analyses } from "../../kernels/morphology/analyser.ts";
import type { TagColumn } from "../corpus/sentence.ts";
import type { LemmatizerData } from "../morphology/lemmatizer.ts";
import type { ParserData } from "../parsers/parser.ts";
import type { TokenizerData } from "../tokenizer/tokenizer.ts";

/** The version of all feature templates and hashing. */
export const FEATURE_VERSION = 1;

/** Everything that turns words into the tokens that a parser reads. */
export interface Tagging {
  tagColumn: TagColumn;
  tags: string[];
  lexicon: Int32Array;
  clusters?: Int32Array;
  /** Absent from a model that is given its tags. */
  tagger?: Int16Array;
  morphology?: {
    names: string[];
    analyses: Analyses;
    /** The analyser that runs before the parser, if the parser uses morphology. */
    forParser?: Int16Array;
  };
}

/** What annotates text as one treebank does. */
export interface Scheme {
  /** The treebank's file name, without its folder. Only a joint model has names. */
  name?: string;
  tokenizer: TokenizerData;
  tagging: Tagging;
  labels: string[];
  parser: ParserData;
  /** The analyser that runs after the parser, and fills FEATS and the other tag column. */
  analyser?: Int16Array;
  lemmatizer?: LemmatizerData;
  /** Coefficients that turn an arc's margins into a probability. */
  calibration?: number[];
  training: TrainingRecord;
}

/** Scores on dev, in percent, with gold tokens under the CoNLL 2018 convention. */
export interface DevScores {
  /** How many words were scored. */
  words: number;
  /** Right tag, in the column that the tagger fills. */
  tags: number;
  /** Right head. */
  uas: number;
  /** Right head and label. */
  las: number;
}

/** The size of some training data. */
export interface DataSize {
  /** How many sentences. */
  sentences: number;
  /** How many words. */
  words: number;
}

/** How a model was made. */
export interface TrainingRecord {
  /** The options that shaped it, the seed among them. */
  options: Record<string, string | number | boolean | string[]>;
  /** The treebank, with the SHA-256 digest of its annotation. */
  data: DataSize & { digest: string };
  /** The automatic trees that were added to it. */
  automatic: DataSize;
  /** The epoch whose weights were kept, counting from 1. */
  epoch: number;
  /** Its scores on dev, if there was one. */
  dev?: DevScores;
}

/** A family of consensus features. */
export type ConsensusFamily = "edge" | "sibling" | "grandparent" | "root";

/** What lets the schemes of a model parse together. */
export interface Joint {
  /** The index of the scheme whose tagger serves all parsers. */
  sharedTagger: number;
  listSize: number;
  rounds: number;
  families: ConsensusFamily[];
  /** Consensus weights for each scheme. */
  weights: Int16Array[];
}

export interface ModelData {
  features: number;
  schemes: Scheme[];
  joint?: Joint;
}

export function modelOf(scheme: Scheme): ModelData {
  return { features: FEATURE_VERSION, schemes: [scheme] };
}
