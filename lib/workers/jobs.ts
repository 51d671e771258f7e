// Every job that a pool can run. A job takes its setup, and returns the function for its inputs.
import { parseJob } from "../annotator/parse_job.ts";
import { calibrationJob } from "../confidence/calibration_job.ts";
import { consensusJob } from "../joint/consensus_job.ts";
import { completionJob } from "../selection/completion_job.ts";
import { rankJob } from "../selection/rank_job.ts";
import { bigramJob, parsedEventsJob, skipGramJob } from "../statistics/event_jobs.ts";
import { tokenizerJob } from "../tokenizer/train.ts";
import { analyserJob, lemmatizerJob } from "../training/finish_jobs.ts";
import { learnJob, scoreJob } from "../training/parser_jobs.ts";
import { taggerJob } from "../training/tagger_job.ts";

export const JOBS = {
  analyser: analyserJob,
  bigrams: bigramJob,
  parsedEvents: parsedEventsJob,
  skipGram: skipGramJob,
  completion: completionJob,
  consensus: consensusJob,
  calibration: calibrationJob,
  lemmatizer: lemmatizerJob,
  parse: parseJob,
  rank: rankJob,
  tokenizer: tokenizerJob,
  learn: learnJob,
  score: scoreJob,
  tagger: taggerJob,
} as const;

export type JobName = keyof typeof JOBS;
export type JobSetup<Name extends JobName> = Parameters<typeof JOBS[Name]>[0];
type Handler<Name extends JobName> = ReturnType<typeof JOBS[Name]>;
export type JobInput<Name extends JobName> = Parameters<Handler<Name>>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<Handler<Name>>>;
