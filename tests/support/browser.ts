import { chromium } from "playwright-core";
import { delimiter, join } from "node:path";

function isFile(path: string) {
  try {
    return Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}

const executablePath = Deno.env.get("CHROMIUM") ?? Deno.env.get("PATH")!.split(delimiter)
  .flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name))
  ).find(isFile);

type Page = Awaited<ReturnType<Awaited<ReturnType<typeof chromium.launch>>["newPage"]>>;

/** A test with a page in Chromium, which is skipped where there is none. */
export function browserTest(name: string, run: (page: Page) => Promise<void>) {
  const options = { ignore: !executablePath, sanitizeOps: false, sanitizeResources: false };
  Deno.test(
    executablePath ? name : `${name} (skipped: there is no Chromium here)`,
    options,
    async () => {
      const browser = await chromium.launch({
        executablePath,
        args: ["--disable-quic", "--disable-gpu"],
      });
      try {
        await run(await browser.newPage());
      } finally {
        await browser.close();
      }
    },
  );
}
