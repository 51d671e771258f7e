import assert from "node:assert/strict";
import { evaluate } from "../../mod.ts";
import { conllu, Folder } from "../support/cli.ts";

const GOLD = conllu(
  "Old/ADJ/2/amod cats/NOUN/3/nsubj:pass sleep/VERB/0/root ./PUNCT/3/punct",
  "Run/VERB/0/root",
);

Deno.test("scores equal those counted by hand, under each convention", async () => {
  using folder = new Folder();
  folder.write("gold", GOLD);
  folder.write(
    "system",
    conllu(
      "Old/NOUN/2/compound cats/NOUN/3/nsubj sleep/VERB/0/root ./PUNCT/2/punct",
      "Run/VERB/0/root",
    ),
  );
  const scores = async (...flags: string[]) => {
    const { words, upos, uas, las, labelledComplete, root, nonRoot } = JSON.parse(
      await folder.ok(["eval", "gold", "system", "--json", ...flags]),
    );
    return [words, upos, uas, las, labelledComplete, root, Math.round(nonRoot)];
  };
  assert.deepEqual(await scores(), [5, 80, 80, 60, 50, 100, 67]);
  assert.deepEqual(await scores("--punct", "exclude"), [4, 75, 100, 75, 50, 100, 100]);
  assert.deepEqual(await scores("--subtypes"), [5, 80, 80, 40, 50, 100, 67]);
  assert.match(
    await folder.ok(["eval", "gold", "system"]),
    /LAS +60.00[^]*5 words in 2 sentences; CoNLL 2018/,
  );
});

Deno.test("other tokens and sentences are aligned by their characters, and inside multiword tokens by their forms", async () => {
  using folder = new Folder();
  const range = (text: string, before: string, line: string) =>
    text.replace(before, `${line}${"\t_".repeat(8)}\n${before}`);
  const gold = folder.write(
    "gold",
    range(
      conllu("Va/V/0/root à/P/4/case le/D/4/det bord/N/1/obl", "Vite/A/0/root"),
      "2\tà",
      "2-3\tau",
    ),
  );
  const system = folder.write(
    "system",
    range(
      conllu("Va/V/0/root en/P/4/case le/D/4/det bord/N/1/obl Vi/A/1/x te/A/1/x"),
      "2\ten",
      "2-3\tau",
    ),
  );
  const { tokenF1, wordF1, sentenceF1, las } = await evaluate({ gold, system });
  assert.deepEqual([tokenF1, wordF1, sentenceF1, las], [
    100 * 6 / 9,
    100 * 6 / 11,
    0,
    100 * 6 / 11,
  ]);
});

Deno.test("different texts are an error at the first difference", async () => {
  using folder = new Folder();
  folder.write("gold", GOLD);
  folder.write("system", GOLD.replace("sleep", "sweep"));
  await folder.fails(["eval", "gold", "system"], 1, /system:3: .*"sweep" where gold:3 has "sleep"/);
  folder.write("system", GOLD.split("\n\n")[0]);
  await folder.fails(["eval", "gold", "system"], 1, /has its end where gold:6 has "Run"/);
  await folder.fails(["eval", "gold"], 2, /too few arguments/);
});

Deno.test("a cycle is an error in a system's output, and a warning in gold", async () => {
  using folder = new Folder();
  folder.write("tree", GOLD);
  folder.write("cycle", GOLD.replace("3\tnsubj", "1\tnsubj"));
  await folder.fails(["eval", "tree", "cycle"], 1, /cycle:1: .*on a cycle/);
  const { out, err } = await folder.run(["eval", "cycle", "tree"]);
  assert.match(out + err, /UAS +80.00[^]*warning: 1 gold sentence with a cycle/);
});
