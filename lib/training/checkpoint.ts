import { z } from "zod";
import { DataError } from "../errors.ts";
import { exists } from "../io/input.ts";
import { writeOutput } from "../io/output.ts";
import { decodeContainer, encodeContainer } from "../model/container.ts";
import { contentOf } from "../model/content.ts";
import { FEATURE_VERSION } from "../model/data.ts";
import { readContainerBytes } from "../model/files.ts";
import type { Monitor } from "../progress.ts";
import type { Checkpoints, EpochState } from "./train_parser.ts";

const CHECKPOINT = z.object({
  run: z.string(),
  state: z.object({
    epochsDone: z.int().nonnegative(),
    weights: z.object({
      current: z.instanceof(Int16Array),
      timed: z.instanceof(Float32Array),
      clock: z.instanceof(Int32Array),
    }),
    best: z.object({
      weights: z.instanceof(Int16Array),
      epoch: z.int(),
      dev: z.object({ words: z.number(), tags: z.number(), uas: z.number(), las: z.number() })
        .optional(),
    }).optional(),
  }),
});

/** A checkpoint file, which a finished run removes. */
export interface CheckpointFile extends Checkpoints {
  remove(): Promise<void>;
}

/** Checkpoints beside the model `out`. `run` identifies the data and options that they are good for. */
export async function openCheckpoints(
  out: string,
  run: string,
  options: Monitor & { resume: boolean },
): Promise<CheckpointFile> {
  const file = `${out}.checkpoint`;
  let resumed: EpochState | undefined;
  if (options.resume && await exists(file)) {
    const saved = contentOf(
      await decodeContainer(await readContainerBytes(file), file),
      "checkpoint",
      CHECKPOINT,
      file,
    );
    if (saved.run !== run) {
      throw new DataError(
        "this checkpoint is from other data or options; repeat those, or start again without --resume",
        { file },
      );
    }
    resumed = saved.state;
    options.onInfo?.(`resuming after epoch ${resumed.epochsDone}`);
  } else if (options.resume) {
    options.onInfo?.(`no checkpoint at ${file}; starting from the beginning`);
  }
  // Encoding copies the state at once, so the disk can work while the next epoch runs.
  let writing = Promise.resolve();
  return {
    resumed,
    async save(state: EpochState): Promise<void> {
      await writing;
      const bytes = encodeContainer({
        kind: "checkpoint",
        content: { features: FEATURE_VERSION, run, state },
      }, false);
      writing = bytes.then((encoded) => writeOutput(file, encoded));
      writing.catch(() => {});
    },
    async remove(): Promise<void> {
      await writing.catch(() => {});
      await Deno.remove(file).catch(() => {});
    },
  };
}
