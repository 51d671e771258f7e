// The frame that every count shares: a budget, a folder to spill to, shards, and merging.
import { z } from "zod";
import type { Counts } from "../../kernels/statistics/estimate.ts";
import { readParsed } from "../corpus/parsed.ts";
import { readChunks } from "../corpus/read.ts";
import { SHARD, shardRange } from "../corpus/shard.ts";
import { DataError, UsageError } from "../errors.ts";
import { count, plural } from "../format.ts";
import { inputName, inputSize } from "../io/input.ts";
import { checkOutput, scratchBeside, withScratch } from "../io/output.ts";
import { path, READ_OPTIONS, several, THREADS } from "../options.ts";
import { type Monitor, startStage } from "../progress.ts";
import { lineUp, type SourcedTree } from "../selection/line_up.ts";
import { agree, type PackedTree, packTree } from "../selection/packed_tree.ts";
import type { Pool } from "../workers/pool.ts";
import { Counter } from "./counter.ts";
import type { EventKind, Events, ParsedInput } from "./event_jobs.ts";
import { checkShards, readPartialCounts, savePartialCounts } from "./partial_counts.ts";

const SIZE = /^(\d+(?:\.\d+)?) *([KMGT]?)(?:i?B)?$/i;

/** Bytes in a size such as "500M" or "2GB". A bare number means megabytes. */
export function bytesOf(size: string | number): number {
  const [, amount, unit] = SIZE.exec(String(size)) ?? [];
  return Number(amount) * 1024 ** ("KMGT".indexOf(unit?.toUpperCase() || "M") + 1);
}

export const MEMORY = z.union([z.string(), z.number()]).refine(
  (size) => bytesOf(size) > 0,
  "must be a size such as 500M or 2G",
)
  .meta({ title: "SIZE" }).default("2G").describe(
    "the memory for counting; past it, counts spill to disk beside --out",
  );

/** What `dlm` and `bilexical` take. */
export interface CountingOptions extends Monitor {
  /** The paths of automatically parsed text. */
  parsed?: string | string[];
  /** Another parser's parses of the same text. Only sentences on which both agree are counted. */
  agreeWith?: string | string[];
  /** The paths of partial counts to add in. */
  merge?: string | string[];
  /** Where to write the table. */
  out: string;
  /** Writes partial counts, for a later `merge`, in place of a table. */
  partial?: boolean;
  /** "I/N" counts only the Ith of N parts of the input, and implies `partial`. */
  shard?: string;
  /** Reads only this many sentences. */
  rawLimit?: number;
  /** The memory budget, such as "500M". Default "2G". */
  memory?: string | number;
  /** The encoding of input that is neither UTF-8 nor UTF-16. */
  encoding?: string;
  /** Threads to use. Default: all cores. The result does not depend on it. */
  threads?: number;
}

/** What a count went through. */
export interface CountingResult {
  /** How many sentences were counted. */
  sentences: number;
  /** How many words they have. */
  words: number;
  /** How many events the table holds. Absent for partial counts. */
  kept?: number;
  /** How often counts were spilled to disk. */
  spills: number;
}

export const COUNTING_OPTIONS = z.strictObject({
  parsed: several(path).optional().describe("automatically parsed text; never the treebank itself"),
  agreeWith: several(path).optional().describe(
    "another parser's parses of it: count only where both agree",
  ),
  merge: several(path).optional().describe("partial counts to add in"),
  out: path.describe("where to write the table"),
  partial: z.boolean().default(false).describe(
    "write partial counts for --merge, and no table; --shard implies it",
  ),
  shard: SHARD,
  rawLimit: z.int().min(1).optional().describe("read only this many sentences"),
  memory: MEMORY,
  encoding: READ_OPTIONS.encoding,
  ...THREADS,
});

export type CountingSettings = z.output<typeof COUNTING_OPTIONS> & Monitor;

/** Runs `action` with a counter that spills beside `out`. */
export async function withCounter<T>(
  { memory, out }: { memory: string | number; out?: string },
  action: (counter: Counter) => Promise<T>,
): Promise<T> {
  const folder = scratchBeside(out);
  return await withScratch(folder, () => action(new Counter(bytesOf(memory), folder)));
}

/** Adds a stream of events to `counter`, and gives the size of their text. */
export async function countEvents(
  counter: Counter,
  stream: AsyncIterable<Events>,
  monitor: Monitor,
): Promise<{ sentences: number; words: number }> {
  const advance = startStage(monitor, "counting"), size = { sentences: 0, words: 0 };
  for await (const { records, sentences, words, fraction } of stream) {
    counter.add(records);
    size.sentences += sentences;
    size.words += words;
    advance(words, fraction);
  }
  return size;
}

async function* parsedInputs(settings: CountingSettings): AsyncGenerator<ParsedInput> {
  const { parsed, agreeWith } = settings;
  if (!parsed) return;
  const range = await shardRange(parsed, settings);
  if (!agreeWith) return yield* readChunks(parsed, settings, range);
  async function* treesOf(paths: string[]): AsyncGenerator<SourcedTree> {
    for await (const chunk of readChunks(paths, settings, range)) {
      for (const sentence of readParsed(chunk)) {
        yield { tree: packTree(sentence, "upos"), file: chunk.file, fraction: chunk.fraction };
      }
    }
  }
  let trees: PackedTree[] = [];
  for await (
    const [a, b] of lineUp([treesOf(parsed), treesOf(agreeWith)], [
      parsed.join(", "),
      agreeWith.join(", "),
    ])
  ) {
    if (!agree(a.tree, b.tree) || trees.push(a.tree) < 256) continue;
    yield { trees, fraction: a.fraction };
    trees = [];
  }
  yield { trees };
}

/** What one method does with counts of parsed text. */
export interface CountingMethod {
  /** The command and options that decide what is counted. */
  name: string;
  events: EventKind;
  /** Makes and saves the table, and gives how many events it holds. */
  finish(counts: Counts, size: { sentences: number; words: number }): Promise<number>;
}

/** Counts parsed text and partial counts, and writes either partial counts or the method's table. */
export async function countParsed(
  pool: Pool,
  settings: CountingSettings,
  method: CountingMethod,
): Promise<CountingResult> {
  const { parsed = [], agreeWith = [], merge = [], out } = settings;
  if (parsed.length + merge.length === 0) throw new UsageError("--parsed is required, or --merge");
  if (settings.shard !== undefined && merge.length > 0) {
    throw new UsageError("--shard and --merge cannot be combined");
  }
  await checkOutput(out, [...parsed, ...agreeWith, ...merge]);
  return await withCounter(settings, async (counter) => {
    using job = pool.start("parsedEvents", method.events);
    const size = await countEvents(counter, job.map(parsedInputs(settings)), settings);
    const parts = [];
    for (const file of merge) {
      const heading = await readPartialCounts(file, method.name, (records) => counter.add(records));
      parts.push({ file, heading });
      size.sentences += heading.sentences;
      size.words += heading.words;
    }
    checkShards(parts, settings.onWarning);
    const { groups, counts } = counter.finish(), { spills } = counter;
    if (settings.partial || settings.shard !== undefined) {
      const { shard } = settings, input = shard && String(await Promise.all(parsed.map(inputSize)));
      await savePartialCounts(out, { events: method.name, ...size, shard, input }, groups, counts);
      return { ...size, spills };
    }
    if (size.sentences === 0) {
      const reason = agreeWith.length > 0
        ? "the two parsers agree on no sentence"
        : "there is no parsed sentence to count";
      throw new DataError(`${reason}; give more parsed text`, {
        file: [...parsed, ...merge].map(inputName).join(", "),
      });
    }
    const kept = await method.finish(counts, size);
    if (kept === 0) {
      settings.onWarning?.(
        "no event was seen often enough to keep; give more text, or lower --min-count",
      );
    }
    return { ...size, kept, spills };
  });
}

export function describeCounting({ sentences, words, kept }: CountingResult): string {
  const made = kept === undefined
    ? "wrote partial counts for --merge"
    : `the table holds ${count(kept)} entries`;
  return `counted ${plural(words, "word")} in ${plural(sentences, "sentence")}; ${made}`;
}
