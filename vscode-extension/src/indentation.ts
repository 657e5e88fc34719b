// Where a line belongs. The rules of language-configuration.json are VS Code's first guess, from one line above.
import { indentationRules, wordPattern } from "../language-configuration.json";
import { closers, middles, notBefore, openers, rangeOpeners } from "./constructs.json";

const CLOSES = new RegExp(indentationRules.decreaseIndentPattern.pattern, "u");
const TOKEN = new RegExp(`'[^']*'?|#.*|:=|${wordPattern.pattern}|\\S`, "gu");
const NOT_BEFORE = new Map(Object.entries(notBefore));

const looksLikeACloser = (line: string) =>
  [...closers, ...middles].some((word) => /^[a-z]/.test(word) && line.trimStart().startsWith(word));
const marginOf = (line: string) => line.slice(0, line.length - line.trimStart().length);

/** 1 for a token that opens a construct, -1 for one that closes it, and else 0. */
function depthChange(tokens: string[], index: number): number {
  const [token = "", following = "", third = ""] = tokens.slice(index, index + 3);
  if (NOT_BEFORE.get(token)?.includes(following) || tokens[index - 1] === "end") return 0;
  if (closers.includes(token)) return -1;
  return openers.includes(token) || (rangeOpeners.includes(token) && third === "from") ? 1 : 0;
}

/** A closer stands under its opener. Any other line stands under the item before it, or else inside its opener. */
export function indentationOf(number: number, lineAt: (number: number) => string, step: string): string {
  const closes = CLOSES.test(lineAt(number));
  let unmatched = 0;
  for (let above = number - 1; above >= 0; above--) {
    const line = lineAt(above);
    const tokens: string[] = line.match(TOKEN) ?? [];
    for (let index = tokens.length - 1; index >= 0; index--) {
      unmatched -= depthChange(tokens, index);
      if (unmatched < 0) return marginOf(line) + (closes ? "" : step);
    }
    if (tokens[0] && !unmatched && !closes) return marginOf(line) + (middles.includes(tokens[0]) ? step : "");
  }
  return marginOf(lineAt(number));
}

/**
 * Whether `text`, just put into `line` at `column`, calls for a look at the line that the cursor is now on. VS Code moves
 * a line left at the `fi` of `first` and never back, and does not move a closer that comes from the suggestions.
 */
export function mayBeMisplaced(line: string, column: number, text: string): boolean {
  if (text.includes("\n")) return /^\r?\n[ \t]*$/.test(text);
  if (!text.trim()) return CLOSES.test(line) && !CLOSES.test(line.slice(0, column)) && line.slice(0, column).trim() !== "";
  const [before, after] = [line.slice(0, column), line.slice(column + text.length)];
  if (before.trim()) return CLOSES.test(before) !== CLOSES.test(line);
  // Enter takes a bracket that closed itself along to the next line.
  return after ? /^[)\]]/.test(after) : looksLikeACloser(line);
}
