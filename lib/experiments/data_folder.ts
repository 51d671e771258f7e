// Finds the files of the standard runs, in our own layout or as Universal Dependencies ships them.
import { join } from "node:path";
import { commentValue, type Sentence } from "../corpus/sentence.ts";
import { readTreebank } from "../corpus/treebank.ts";
import { toConllu } from "../corpus/write.ts";
import { DataError } from "../errors.ts";
import { writeOutput } from "../io/output.ts";

/** The three files of a treebank. */
export interface Splits {
  train: string;
  dev: string;
  test: string;
}

/** How deep below the folder a file may lie: treebanks/ud-treebanks-v2.16/UD_English-EWT/. */
const DEPTH = 3;

function* walk(folder: string, depth: number): Generator<string> {
  for (const { name } of [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1)) {
    const path = join(folder, name);
    if (name.startsWith(".")) continue;
    if (!Deno.statSync(path).isDirectory) yield path;
    else if (depth > 0) yield* walk(path, depth - 1);
  }
}

/** Looks files up by name, and remembers those it lacks, so that all can be listed at once. */
export class DataFolder {
  readonly #folder: string;
  readonly #files: string[];
  readonly #missing: string[] = [];

  constructor(folder: string) {
    this.#folder = folder;
    try {
      this.#files = [...walk(folder, DEPTH)];
    } catch {
      throw new DataError(
        "cannot read this folder; give the one that holds the treebanks and raw text",
        { file: folder },
      );
    }
  }

  /** `name` is as in "en-ewt". */
  treebank(name: string): Splits {
    const find = (split: string): string =>
      this.#require(
        `treebanks/${name}/${split}.conllu`,
        `${name.replace("-", "_")}-ud-${split}.conllu`,
      );
    return { train: find("train"), dev: find("dev"), test: find("test") };
  }

  raw(name: string): string {
    return this.#require(`raw/${name}.txt`);
  }

  /** One domain of English-EWT, if it is there ready cut. */
  webDomain(domain: string): Omit<Splits, "train"> | undefined {
    const [dev, test] = ["dev", "test"].map((split) =>
      this.#find(`en-web/${domain}.${split}.conllu`)
    );
    return dev && test ? { dev, test } : undefined;
  }

  /** Fails with every file that was asked for and is missing. */
  check(): void {
    if (this.#missing.length === 0) return;
    const list = [...new Set(this.#missing)].join("; ");
    throw new DataError(
      `these files are missing, each of which may also be gzipped: ${list}; docs/results.md says where to get them`,
      { file: this.#folder },
    );
  }

  #find(ending: string): string | undefined {
    return this.#files.find((path) =>
      path.replaceAll("\\", "/").replace(/\.gz$/, "").endsWith(`/${ending}`)
    );
  }

  #require(...endings: string[]): string {
    const found = endings.map((ending) => this.#find(ending)).find(Boolean);
    if (!found) this.#missing.push(endings.join(" or "));
    return found ?? "";
  }
}

/** Writes the sentences of `files` that `keep` passes, such as the first few, or those of one domain. */
export async function writeSelection(
  files: string[],
  out: string,
  keep: (sentence: Sentence, index: number) => boolean,
): Promise<void> {
  const sentences = (await Promise.all(files.map((file) => readTreebank(file)))).flatMap((
    treebank,
  ) => treebank.sentences);
  await writeOutput(out, sentences.filter(keep).map(toConllu).join(""));
}

/** English-EWT names each sentence's domain at the start of its ID. */
export function isOfDomain(sentence: Sentence, domain: string): boolean {
  return commentValue(sentence, "sent_id")?.startsWith(`${domain}-`) ?? false;
}
