import type { DevScores, Joint, ModelData } from "../model/data.ts";
import type { Monitor } from "../progress.ts";
import { parseDev, scoresOf } from "../selection/parses.ts";
import type { Trainer } from "../training/trainer.ts";

/**
 * Scores each scheme on its dev set, alone and with the consensus. One that the consensus does not
 * help has its weights in `joint` cleared: it still advises the others, but parses as its base does.
 */
export async function judgeOnDev(
  trainers: readonly Trainer[],
  model: ModelData,
  joint: Joint,
  { onInfo }: Monitor,
): Promise<{ before: DevScores; after: DevScores }[]> {
  const score = async (scheme: number, rounds: number): Promise<DevScores> =>
    scoresOf(
      await parseDev(trainers[scheme], { ...model, joint: { ...joint, rounds } }, { scheme }),
    );
  const scores = [];
  for (const scheme of trainers.keys()) {
    scores.push({ before: await score(scheme, 0), after: await score(scheme, joint.rounds) });
  }
  // Clearing one scheme changes the lists that the others hear, so they are judged again.
  while (true) {
    const harmed = scores.findIndex(({ before, after }) => after.uas < before.uas);
    if (harmed < 0) return scores;
    onInfo?.(
      `the consensus lowers scheme ${harmed + 1} on dev, so that scheme will parse without it`,
    );
    joint.weights[harmed].fill(0);
    for (const [scheme, own] of scores.entries()) {
      own.after = joint.weights[scheme].some((weight) => weight !== 0)
        ? await score(scheme, joint.rounds)
        : own.before;
    }
  }
}
