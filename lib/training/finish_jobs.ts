import type { Analyses } from "../../kernels/morphology/analyser.ts";
import type { LemmatizerData } from "../morphology/lemmatizer.ts";
import { type MorphologyCourse, trainAnalyser, trainLemmatizer } from "../morphology/train.ts";

export function analyserJob(course: MorphologyCourse): (analyses: Analyses) => Int16Array {
  return (analyses) => trainAnalyser(course, analyses, { withTree: true });
}

export function lemmatizerJob(
  course: MorphologyCourse,
): (words: { forms: string[]; lemmas: string[] }) => LemmatizerData | undefined {
  return ({ forms, lemmas }) => trainLemmatizer(course, forms, lemmas);
}
