import type { Tokens } from "../../kernels/tokens.ts";
import type { Tree } from "../../kernels/tree.ts";
import { UsageError } from "../errors.ts";
import { jointPipeline } from "../joint/pipeline.ts";
import type { ModelData } from "../model/data.ts";
import { createParser } from "../parsers/kinds.ts";
import type { Pipeline } from "./pipeline.ts";
import { dropRunnersUp, TokenReader } from "./token_reader.ts";

/** The index of the scheme that `--scheme` names. */
export function chooseScheme({ schemes, joint }: ModelData, scheme: number | undefined): number {
  if (scheme === undefined ? !joint : scheme >= 1 && scheme <= schemes.length) {
    return (scheme ?? 1) - 1;
  }
  const list = schemes.map(({ name, labels }, i) =>
    `${i + 1} (${name ? `${name}, ` : ""}${labels.length} labels)`
  );
  const fault = scheme === undefined
    ? "this is a joint model, so --scheme is required"
    : `--scheme ${scheme} is out of range`;
  throw new UsageError(`${fault}; the model's schemes are: ${list.join(", ")}`);
}

export function createPipeline(model: ModelData, index: number, beam?: number): Pipeline {
  if (model.joint) return jointPipeline(model, model.joint, index);
  const { tagging, parser: data } = model.schemes[index];
  const reader = new TokenReader(tagging),
    parser = createParser({ ...data, beam: beam ?? data.beam });
  return {
    parser,
    read(words: readonly { form: string }[], given?: Int32Array): Tokens {
      const tokens = reader.read(words, given);
      if (!data.jointTagging) dropRunnersUp(tokens);
      parser.read(tokens);
      return tokens;
    },
    outputTokens: (_: Tree): Tokens => reader.tokens,
  };
}
