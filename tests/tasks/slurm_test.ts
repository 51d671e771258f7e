import assert from "node:assert/strict";
import { Folder, RAW } from "../support/cli.ts";
import { parseWithSample } from "../support/models.ts";

async function output(program: string, ...args: string[]) {
  return new TextDecoder().decode((await new Deno.Command(program, { args }).output()).stdout);
}

const ignore = await output("sbatch", "--version").then(() => false, () => true);
const note = ignore ? " (skipped: there is no sbatch here)" : "";
const AWKWARD = `it's $HOME; "a" %j \`b\` *`;

Deno.test(
  `on Slurm, a killed shard is the only one redone, and the merge equals a plain run${note}`,
  { ignore },
  async () => {
    using folder = new Folder();
    const input = folder.write(`${AWKWARD}.txt`, Deno.readTextFileSync(RAW)),
      parse = [...await parseWithSample(folder), input];
    const run = ["slurm", "--shards", "3", "--", ...parse, "--out", AWKWARD];
    // The second shard's log is a pipe that nobody reads, so it runs until it is killed.
    const work = folder.file(`${AWKWARD}.shards`), log = `${work}/shard-2.log`;
    Deno.mkdirSync(work);
    await output("mkfifo", log);
    const first = folder.run(run);
    let shard: string | undefined;
    while (!shard) {
      await new Promise((resolve) => setTimeout(resolve, 200));
      const [array] = await Deno.readTextFile(`${work}/job.json`).then(
        (text) => JSON.parse(text).submitted,
        () => [],
      );
      const running = await output("squeue", "--noheader", "--states=RUNNING", "--format=%i");
      // Once the third is done, the second has long reached its log.
      const thirdIsDone = await Deno.stat(`${work}/part-3`).then(() => true, () => false);
      if (thirdIsDone) shard = running.split("\n").find((id) => id === `${array}_2`);
    }
    Deno.removeSync(log);
    await output("scancel", shard);
    const failed = await first;
    assert.deepEqual([failed.code, folder.list().includes(AWKWARD)], [1, false]);
    assert.match(failed.err, /shard 2 of 3 did not finish/);

    assert.match(await folder.ok(run), /1 of them made in this run/);
    assert.equal(folder.text(AWKWARD), await folder.ok(parse));
    await folder.fails([...run, "--beam", "2"], 1, /parts made from other input or options/);

    const count = ["dlm", "--parsed", AWKWARD, "--orders", "1,2", "--out"];
    await folder.ok(["slurm", "--shards", "2", "--", ...count, "sharded"]);
    await folder.ok([...count, "whole"]);
    assert.deepEqual(folder.bytes("sharded"), folder.bytes("whole"));
  },
);

Deno.test("slurm checks the command before it submits anything", async () => {
  using folder = new Folder();
  const slurm = ["slurm", "--shards", "2", "--"];
  await folder.fails([...slurm, "train"], 2, /must be parse, dlm or bilexical/);
  await folder.fails(
    [...slurm, "dlm", "--parsed", "nowhere", "--out", "t"],
    1,
    /nowhere: .*no such file/,
  );
  await folder.fails(
    [...slurm, "dlm", "--parsed", RAW, "--oders", "1", "--out", "t"],
    2,
    /did you mean --orders/,
  );
});
