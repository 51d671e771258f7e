import type { Command } from "../lib/cli/command.ts";
import { isOfDomain, writeSelection } from "../lib/experiments/data_folder.ts";
import type { ResultRow } from "../lib/experiments/results.ts";
import { openRun, recipeCommand, type RecipeOptions } from "./standard_run.ts";

const DOMAINS = ["weblog", "newsgroup", "email", "reviews", "answers"];

function cutDomain(
  { files, domain, out }: { files: string[]; domain: string; out: string },
): Promise<void> {
  return writeSelection(files, out, (sentence) => isOfDomain(sentence, domain));
}

/** The standard English runs: from English-GUM to five web domains, and English-EWT in its own. */
export async function english(options: RecipeOptions): Promise<ResultRow[]> {
  const [run, { ewt, gum, domains, news }] = openRun("English", options, (data) => ({
    ewt: data.treebank("en-ewt"),
    gum: data.treebank("en-gum"),
    domains: DOMAINS.map((name) => ({
      name,
      raw: data.raw(`en-${name}`),
      ready: data.webDomain(name),
    })),
    news: data.raw("en-news"),
  }));
  const all = [...domains.map(({ raw }) => raw), news];

  // The web domains are English-EWT cut by genre, so only models that never saw it are scored there.
  const source = await run.base("en-gum", gum, all);
  for (const { name, raw, ready } of domains) {
    const dev = ready?.dev ??
      await run.step(`${name} dev`, cutDomain, { files: [ewt.dev, ewt.test], domain: name });
    const test = ready?.test ??
      await run.step(`${name} test`, cutDomain, { files: [ewt.train], domain: name });
    const models = await run.methods(source, {
      name,
      raw: [raw],
      dev,
      background: all.filter((other) => other !== raw),
    });
    await run.score(name, test, models);
    await run.score(`en-gum after ${name}`, gum.test, models);
  }

  const own = await run.base("en-ewt", ewt, all);
  await run.score("en-ewt", ewt.test, await run.methods(own, { name: "en-ewt", raw: all }));
  return await run.finish();
}

export const command: Command<RecipeOptions> = recipeCommand(
  "Run every method on English, in domain and out, and report.",
  english,
);
