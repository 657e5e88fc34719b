/** Colours in two layers: the grammar's tokens at once, and over them what the checker knows about names. */

import { Prec, type Range } from "@codemirror/state";
import { Decoration, MatchDecorator } from "@codemirror/view";
import { element } from "../dom";
import type { Colour } from "../python/protocol";
import { drawnInView, Layer } from "./layer";

const KEYWORDS = new Set(BUILT.grammar.keywords);
const TOKEN = new RegExp(BUILT.grammar.token, "gv");

function typeOf(match: RegExpMatchArray): string | undefined {
  return KEYWORDS.has(match[0]) ? "keyword" : ["comment", "string", "number"].find((group) => match.groups?.[group]);
}

function mark(type: string): Decoration {
  return Decoration.mark({ class: `token-${type}` });
}

const matcher = new MatchDecorator({
  regexp: TOKEN,
  decorate(add, from, to, match) {
    const type = typeOf(match);
    if (type) add(from, to, mark(type));
  },
});

const tokens = drawnInView((view) => matcher.createDeco(view));

export const names = new Layer((colours: Colour[]): Range<Decoration>[] =>
  colours.map(({ from, to, type }) => mark(type).range(from, to)),
);

export const colours = [tokens, Prec.high(names.field)];

/** Lingua outside an editor: in the tour, a hover, or a run's state. */
export function coloured(code: string): DocumentFragment {
  const pieces = new DocumentFragment();
  let position = 0;
  for (const match of code.matchAll(TOKEN)) {
    const type = typeOf(match);
    if (!type) continue;
    pieces.append(code.slice(position, match.index), element("span", { class: `token-${type}` }, match[0]));
    position = match.index + match[0].length;
  }
  pieces.append(code.slice(position));
  return pieces;
}
