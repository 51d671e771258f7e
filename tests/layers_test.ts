import assert from "node:assert/strict";
import { dirname, join, relative } from "node:path";
import { ROOT } from "./support/cli.ts";

const LAYERS = ["kernels", "lib", "tasks"];

function sources(folder: string): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? sources(join(folder, name)) : [join(folder, name)]
  );
}

function code(file: string) {
  return Deno.readTextFileSync(join(ROOT, file)).replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, "");
}

/** What a file imports: project files by their path from the root, and packages by name. */
function importsOf(file: string, withTypes: boolean) {
  return [...code(file).matchAll(/^(?:import|export) (type )?[^;=]*? from "(.*)";/gm)]
    .filter(([, typeOnly]) => withTypes || !typeOnly)
    .map(([, , target]) =>
      target.startsWith(".") ? relative(ROOT, join(ROOT, dirname(file), target)) : target
    );
}

/** Every file that loading `file` loads. It fails on a cycle. */
function reach(file: string, withTypes: boolean, seen = new Set<string>(), path: string[] = []) {
  assert.ok(!path.includes(file), `import cycle: ${[...path, file].join(" -> ")}`);
  if (seen.has(file)) return seen;
  seen.add(file);
  if (file.endsWith(".ts")) {
    for (const target of importsOf(file, withTypes)) {
      reach(target, withTypes, seen, [...path, file]);
    }
  }
  return seen;
}

Deno.test("imports point from tasks to lib to kernels, without cycles", () => {
  const seen = new Set<string>();
  for (const [level, layer] of LAYERS.entries()) {
    for (const file of sources(layer)) {
      reach(file, true, seen);
      for (
        const target of importsOf(file, true).filter((target) =>
          target.endsWith(".ts") || level === 0
        )
      ) {
        assert.ok(
          LAYERS.slice(0, level + 1).includes(target.split(/[\\/]/)[0]),
          `${file} imports ${target}`,
        );
      }
    }
  }
  assert.ok(seen.size > 100);
});

Deno.test("kernels, and all that the browser module loads, use no Deno or Node API", () => {
  for (const file of [...sources("kernels"), ...reach("browser.ts", false)]) {
    assert.ok(
      !file.startsWith("node:") && !(file.endsWith(".ts") && /\bDeno\b/.test(code(file))),
      file,
    );
  }
});
