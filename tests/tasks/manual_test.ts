import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { Folder, ROOT } from "../support/cli.ts";

Deno.test(
  "the walk-through runs as it is written",
  { ignore: Deno.build.os === "windows" },
  async () => {
    using folder = new Folder();
    const page = Deno.readTextFileSync(`${ROOT}docs/walkthrough.md`);
    const script = [...page.matchAll(/```sh\n([^]*?)```/g)].map(([, lines]) => lines).join("")
      .replaceAll("../assets", '"$ROOT"assets')
      .replaceAll("deno task", '"$DENO" task --config "$ROOT"deno.json');
    const { success, stdout, stderr } = await new Deno.Command("sh", {
      args: ["-ec", script],
      cwd: folder.path,
      env: { ROOT, DENO: Deno.execPath(), INIT_CWD: folder.path },
    }).output();
    assert.ok(success, new TextDecoder().decode(stderr));
    assert.match(new TextDecoder().decode(stdout), /tri-training[^]*nsubj +NOUN +room/);
    assert.match(folder.text("parsed.conllu"), /# confidence/);
  },
);

Deno.test("every link in the manual leads to a file, and to a heading in it", () => {
  const pages = [
    "README.md",
    ...[...Deno.readDirSync(`${ROOT}docs`)].map(({ name }) => `docs/${name}`),
  ];
  for (const page of pages.filter((name) => name.endsWith(".md"))) {
    const links = Deno.readTextFileSync(ROOT + page).matchAll(/\]\((?!http)([^)#]*)(?:#(.*?))?\)/g);
    for (const [link, file, anchor] of links) {
      const target = Deno.readTextFileSync(join(ROOT, file ? join(dirname(page), file) : page));
      const anchors = target.match(/(?<=^#+ ).*/gm)?.map((heading) =>
        heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
      );
      assert.ok(!anchor || anchors?.includes(anchor), `${page}: ${link}`);
    }
  }
});
