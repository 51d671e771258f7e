import { fileURLToPath } from "node:url";

export function sample(name: string): string {
  return fileURLToPath(new URL(`../assets/sample/${name}`, import.meta.url));
}

/**
 * Registers a benchmark whose iteration is one word, so that its iter/s column reads as words a
 * second. `next` does the next piece of work and returns how many words that was.
 */
export function benchWords(group: string, name: string, next: () => number): void {
  let owed = 0;
  Deno.bench(`${name} (iter = word)`, { group, n: 200_000, warmup: 100_000 }, () => {
    if (++owed > 0) owed -= next();
  });
}

/** Gives the items one after another, for ever. */
export function cycle<T>(items: readonly T[]): () => T {
  let next = 0;
  return () => items[next++ % items.length];
}
