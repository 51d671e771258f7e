import assert from "node:assert/strict";
import { browserTest, inPage } from "../support/browser.ts";
import { conllu, Folder } from "../support/cli.ts";

const MARKUP = "<img>&<script>x()", FORMULA = "=SUM(A1)";

/** The new system mends a head and a label in the first sentence, and breaks both of one word in the second. */
function writeSystems(folder: Folder) {
  const trees = (first: string, second: string, third: string) =>
    conllu(
      `in/ADP/${first} town/NOUN/3/${second} ${MARKUP}/VERB/0/root`,
      `tea/NOUN/0/root and/CCONJ/${third} cake/NOUN/1/conj`,
    );
  folder.write("gold", trees("2/case", FORMULA, "3/cc"));
  folder.write("base", trees("3/case", MARKUP, "3/cc"));
  folder.write("new", trees("2/case", FORMULA, "1/dep"));
  folder.write("train", conllu("in/ADP/2/case Town/NOUN/0/root"));
  return ["compare", "gold", "base", "new", "--train", "train"];
}

Deno.test("the comparison equals one made by hand", async () => {
  using folder = new Folder();
  const compare = writeSystems(folder),
    result = JSON.parse(await folder.ok([...compare, "--json"]));
  assert.deepEqual([result.base.las, result.new.las, result.p], [400 / 6, 500 / 6, {
    las: 1,
    uas: 1,
  }]);
  assert.deepEqual(result.labels.find(({ label }: { label: string }) => label === "cc").new, {
    precision: 0,
    recall: 0,
    f: 0,
  });
  assert.deepEqual(result.confusions, [{ gold: FORMULA, predicted: MARKUP, base: 1, new: 0 }, {
    gold: "cc",
    predicted: "dep",
    base: 0,
    new: 1,
  }]);
  assert.deepEqual([
    result.vocabulary.known.words,
    result.vocabulary.known.base.las,
    result.vocabulary.unknown.new.las,
  ], [2, 0, 75]);
  assert.deepEqual(result.factors.prepositions.map(Object.values), [["0", 1, 0, 100, 0], [
    "1",
    1,
    100,
    0,
    0,
  ]]);
  assert.match(
    await folder.ok(compare),
    /line 1, \+2: in\[\+head\] town\[\+label\][^]*line 5, -1: tea and\[-both\]/,
  );
  assert.match(
    (await folder.run([...compare, "--preposition-tags", "P"])).err,
    /no gold word is tagged P/,
  );
});

Deno.test("a training treebank with an invalid tree still tells known words from unknown", async () => {
  using folder = new Folder();
  const compare = writeSystems(folder);
  folder.write("train", conllu("in/ADP/2/case Town/NOUN/0/root", "x/X/2/dep y/X/1/dep"));
  const { out, err } = await folder.run([...compare, "--json"]);
  assert.equal(JSON.parse(out).vocabulary.known.words, 2);
  assert.match(err, /skipped 1 invalid sentence/);
});

Deno.test("in the CSV, a formula stays text and a negative number stays a number", async () => {
  using folder = new Folder();
  await folder.ok([...writeSystems(folder), "--csv", "out"]);
  assert.ok(
    folder.text("out").includes(`By label,'${FORMULA},,Gold,1\n`) &&
      folder.text("out").includes("By label,cc,,Change F,-100\n"),
  );
  assert.doesNotMatch(folder.text("out"), /(^|,)"?=/m);
});

browserTest(
  "the page needs nothing from outside, keeps markup as text, and fits a narrow screen",
  async () => {
    using folder = new Folder();
    await folder.ok([...writeSystems(folder), "--html", "out.html"]);
    const seen = await inPage(
      folder,
      "out.html",
      360,
      `{
    counts: ["img, script, link, [src], [href]", "svg.arcs", "svg:not(.arcs)"].map((query) => page.querySelectorAll(query).length),
    words: [...page.querySelectorAll("svg.arcs text")].map((text) => text.textContent),
    width: page.documentElement.scrollWidth,
  }`,
    );
    assert.deepEqual([seen.counts, seen.words.includes(MARKUP), seen.width], [
      [0, 2, 5],
      true,
      360,
    ]);
  },
);
