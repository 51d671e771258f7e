// What a file's content must be. Beyond its shape, the checks make sure that no look-up can loop
// for ever or name something that is not there.
import { z } from "zod";
import { DICTIONARY_WIDTH } from "../../kernels/boundaries.ts";
import { CANDIDATES_WIDTH, findCandidates } from "../../kernels/labels/candidates.ts";
import { LEXICON_WIDTH } from "../../kernels/lexicon.ts";
import { ANALYSIS_CONTEXT_WIDTH, analysisContext } from "../../kernels/morphology/analyser.ts";
import { findRecord, isTable } from "../../kernels/record_table.ts";
import { type Associations, VOCABULARY_WIDTH } from "../../kernels/statistics/association.ts";
import { type LanguageModel, MAX_ORDER } from "../../kernels/statistics/language_model.ts";
import { NONE, ROOT } from "../../kernels/tokens.ts";
import { TAG_COLUMNS } from "../corpus/sentence.ts";
import { LIMITS } from "../limits.ts";
import { LEMMA_WIDTH } from "../morphology/lemmatizer.ts";
import { MAX_BEAM, PARSER_KINDS } from "../parsers/parser.ts";
import { CASE_WIDTH } from "../tokenizer/sentence_ends.ts";
import { CLUSTER_WIDTH } from "../words/speller.ts";
import type { ModelData } from "./data.ts";

const ints = z.custom<Int32Array>((value) => value instanceof Int32Array);
const shorts = z.custom<Int16Array>((value) => value instanceof Int16Array);
const weights = shorts.refine((array) => array.length > 1);
const classTable = shorts.refine((array) => array.includes(0));
const table = (width: number): typeof ints => ints.refine((array) => isTable(array, width));
const size = z.int().nonnegative();
const name = z.string().regex(/^[^\t\n]+$/);

/** Whether each record of `contexts` is a range of `values` that is not empty, all below `limit`. */
function areRanges(
  contexts: Int32Array,
  width: number,
  values: Int32Array,
  limit: number,
): boolean {
  for (let at = 0; at < contexts.length; at += width) {
    const [key, from, to] = contexts.subarray(at, at + 3);
    if (key !== 0 && !(from >= 0 && from < to && to <= values.length)) return false;
  }
  return values.every((value) => value >= 0 && value < limit);
}

const CLUSTERS: z.ZodType<Int32Array> = table(CLUSTER_WIDTH);

export const LANGUAGE_MODELS: z.ZodType<LanguageModel[]> = z.array(
  z.object({ order: z.int().min(1).max(MAX_ORDER), classes: classTable }),
).max(MAX_ORDER);

export const ASSOCIATIONS: z.ZodType<Associations> = z.object({
  pairings: z.literal([1, 9]),
  bins: z.array(classTable).optional(),
  embeddings: z.object({
    vocabulary: table(VOCABULARY_WIDTH),
    words: size,
    dimensions: size.max(1024),
    vectors: shorts,
  }).optional(),
}).refine(({ pairings, bins, embeddings }) =>
  bins ? bins.length === pairings : embeddings !== undefined
);

const TOKENIZER = z.object({
  dictionary: table(DICTIONARY_WIDTH),
  boundaries: weights.optional(),
  spacedTokens: z.boolean(),
  joinHyphens: z.boolean(),
  multiword: z.object({
    rules: z.array(
      z.object({
        prefix: z.string(),
        suffix: z.string(),
        before: z.string(),
        after: z.string(),
        whole: z.boolean(),
      }),
    ),
    weights,
    words: table(DICTIONARY_WIDTH),
  }).optional(),
  sentenceEnds: z.object({ weights, cases: table(CASE_WIDTH) }),
});

const MORPHOLOGY = z.object({
  names: z.array(z.string().regex(/^[^\t\n]+\t[^\t\n]+$/)),
  analyses: z.object({
    starts: ints,
    components: ints,
    componentCount: size,
    inflections: ints,
    contexts: table(ANALYSIS_CONTEXT_WIDTH),
    candidates: ints,
  }),
  forParser: weights.optional(),
}).refine(({ names, analyses: { contexts, candidates, starts, components, componentCount } }) =>
  isTable(contexts, ANALYSIS_CONTEXT_WIDTH) && componentCount <= components.length &&
  starts.every((start) => start >= 0 && start <= components.length) &&
  areRanges(contexts, ANALYSIS_CONTEXT_WIDTH, candidates, names.length) &&
  findRecord(contexts, ANALYSIS_CONTEXT_WIDTH, analysisContext(NONE, NONE)) >= 0
);

const PARSER = z.object({
  kind: z.enum(PARSER_KINDS),
  weights,
  candidates: z.object({ contexts: table(CANDIDATES_WIDTH), labels: ints }),
  fields: z.object({ clusters: z.boolean(), morphology: z.boolean() }),
  singleRoot: z.boolean(),
  rightToLeft: z.boolean(),
  crossing: z.boolean(),
  beam: z.int().min(1).max(MAX_BEAM),
  jointTagging: z.boolean(),
  factors: z.object({
    arc: z.boolean(),
    sibling: z.boolean(),
    grandchild: z.boolean(),
    grandSibling: z.boolean(),
    triSibling: z.boolean(),
  }),
  arcFilter: table(1).optional(),
  languageModels: LANGUAGE_MODELS.optional(),
  associations: ASSOCIATIONS.optional(),
});

const DATA_SIZE = z.object({ sentences: size, words: size });

const SCHEME = z.object({
  name: z.string().optional(),
  tokenizer: TOKENIZER,
  tagging: z.object({
    tagColumn: z.enum(TAG_COLUMNS),
    tags: z.array(name).min(1).max(LIMITS.tags),
    lexicon: table(LEXICON_WIDTH),
    clusters: CLUSTERS.optional(),
    tagger: weights.optional(),
    morphology: MORPHOLOGY.optional(),
  }),
  labels: z.array(name).min(1).max(LIMITS.labels),
  parser: PARSER,
  analyser: weights.optional(),
  lemmatizer: z.object({
    scripts: z.array(z.object({
      casing: z.enum(["keep", "lower", "title"]),
      prefix: z.string(),
      newPrefix: z.string(),
      suffix: z.string(),
      newSuffix: z.string(),
      whole: z.boolean(),
    })),
    lemmas: table(LEMMA_WIDTH),
    weights,
  }).optional(),
  calibration: z.array(z.number()).optional(),
  training: z.object({
    options: z.record(
      z.string(),
      z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]),
    ),
    data: DATA_SIZE.extend({ digest: z.string() }),
    automatic: DATA_SIZE,
    epoch: size,
    dev: z.object({ words: size, tags: z.number(), uas: z.number(), las: z.number() }).optional(),
  }),
}).refine(({ labels, parser: { candidates } }) =>
  isTable(candidates.contexts, CANDIDATES_WIDTH) &&
  areRanges(candidates.contexts, CANDIDATES_WIDTH, candidates.labels, labels.length) &&
  findCandidates(candidates.contexts, ROOT, NONE, false) > 0
);

export const MODEL: z.ZodType<ModelData> = z.object({
  features: z.int().min(1),
  schemes: z.array(SCHEME).min(1),
  joint: z.object({
    sharedTagger: size,
    listSize: z.int().min(1).max(1000),
    rounds: size.max(100),
    families: z.array(z.enum(["edge", "sibling", "grandparent", "root"])),
    weights: z.array(weights),
  }).optional(),
}).refine(({ schemes, joint }) =>
  !joint
    ? schemes.length === 1
    : joint.weights.length === schemes.length && joint.sharedTagger < schemes.length &&
      schemes.every(({ parser }) => parser.kind.startsWith("graph"))
);
