// Which part of the concrete text answers to a place in the source.
import type { Position, Range } from "vscode-languageclient";

/** A declaration or instruction. In a list, outer ones come before inner ones, in the order of the text. */
export interface Item {
  source: Range;
  concrete: Range;
}

const isBefore = (a: Position, b: Position) => a.line < b.line || (a.line === b.line && a.character < b.character);

/** The innermost item at the cursor. Indentation, a `;` or a comment belongs to the item on its line. */
export function itemAt(items: Item[], cursor: Position): Item | undefined {
  const around = items.filter(({ source }) => !isBefore(cursor, source.start) && !isBefore(source.end, cursor)).at(-1);
  if (around?.source.start.line === cursor.line) return around;
  const ended = items.filter(({ source }) => source.end.line === cursor.line && isBefore(source.end, cursor));
  const last = ended.sort((a, b) => a.source.end.character - b.source.end.character).at(-1);
  return last ?? items.find(({ source }) => source.start.line === cursor.line) ?? around;
}

/** It counts on from the nearest start or end of an item above the line. */
export function concreteLine(items: Item[], line: number): number {
  let nearest = { source: 0, concrete: 0 };
  for (const edge of ["start", "end"] as const) {
    for (const item of items) {
      const source = item.source[edge].line;
      if (nearest.source < source && source <= line) nearest = { source, concrete: item.concrete[edge].line };
    }
  }
  return nearest.concrete + line - nearest.source;
}
