/** Colours in two layers: the grammar's tokens at once, and over them what the checker knows about names. */

import { Prec, type Range } from "@codemirror/state";
import { Decoration, MatchDecorator } from "@codemirror/view";
import { element } from "../dom";
import type { Colour } from "../python/protocol";
import { drawnInView, Layer } from "./layer";
import { colouredPart, TOKEN } from "./tokens";

function mark(type: string): Decoration {
  return Decoration.mark({ class: `token-${type}` });
}

const matcher = new MatchDecorator({
  regexp: TOKEN,
  decorate(add, _from, to, match) {
    const part = colouredPart(match);
    if (part) add(to - part.text.length, to, mark(part.type));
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
    const part = colouredPart(match);
    if (!part) continue;
    const end = match.index + match[0].length;
    pieces.append(code.slice(position, end - part.text.length));
    pieces.append(element("span", { class: `token-${part.type}` }, part.text));
    position = end;
  }
  pieces.append(code.slice(position));
  return pieces;
}
