import { compareKeys, COUNT, RECORD } from "./count_table.ts";

/** Records in a block of a sorted run. */
export const BLOCK_RECORDS = 1 << 14;

/** Merges sorted runs, each a series of blocks, and adds up equal keys. Blocks are reused. */
export function* mergeRuns(runs: Iterator<Int32Array>[]): Generator<Int32Array> {
  const out = new Int32Array(BLOCK_RECORDS * RECORD);
  const cursors = runs.map((run) => ({ run, block: out.subarray(0, 0) as Int32Array, at: 0 }));
  const refill = (cursor: typeof cursors[0]): boolean => {
    while (cursor.at === cursor.block.length) {
      const { done, value } = cursor.run.next();
      if (done) return false;
      cursor.block = value;
      cursor.at = 0;
    }
    return true;
  };
  const live = cursors.filter(refill);
  let end = 0;
  while (live.length > 0) {
    let least = live[0];
    for (let i = 1; i < live.length; i++) {
      if (compareKeys(live[i].block, live[i].at, least.block, least.at) < 0) least = live[i];
    }
    if (end > 0 && compareKeys(out, end - RECORD, least.block, least.at) === 0) {
      out[end - RECORD + COUNT] += least.block[least.at + COUNT];
    } else {
      if (end === out.length) {
        yield out;
        end = 0;
      }
      for (let field = 0; field < RECORD; field++) out[end++] = least.block[least.at + field];
    }
    least.at += RECORD;
    if (!refill(least)) live.splice(live.indexOf(least), 1);
  }
  if (end > 0) yield out.subarray(0, end);
}
