import { BEAM } from "./beam.ts";
import { GRAPH1, GRAPH2 } from "./graph.ts";
import { GREEDY } from "./greedy.ts";
import { mirrorLearner, mirrorParser } from "./mirror.ts";
import type { Learner, Parser, ParserData, ParserFamily, ParserKind } from "./parser.ts";

export const FAMILIES: Record<ParserKind, ParserFamily> = {
  beam: BEAM,
  graph1: GRAPH1,
  graph2: GRAPH2,
  greedy: GREEDY,
};

export function createParser(data: ParserData): Parser {
  const parser = FAMILIES[data.kind].create(data);
  return data.rightToLeft ? mirrorParser(parser) : parser;
}

export function createLearner(data: ParserData): Learner {
  const learner = FAMILIES[data.kind].learner(data);
  return data.rightToLeft ? mirrorLearner(learner) : learner;
}
