// Where a line belongs. The rules of language-configuration.json are VS Code's first guess, from one line above.
import { indentationRules, wordPattern } from "../language-configuration.json";

const CLOSES = new RegExp(indentationRules.decreaseIndentPattern.pattern, "u");
const LOOKS_LIKE_A_CLOSER = /^\s*(?:fi|od|ee|else|end|return)/;
const TOKEN = new RegExp(`'[^']*'?|#.*|${wordPattern.pattern}|\\S`, "gu");

const setOf = (words: string) => new Set(words.trim().split(/\s+/));
const OPENERS = setOf(`
  begin-program begin let set proc fun if if-error while ( [
  list push array arr add-to-arr change-arr record set-record add-atr remove-atr rec change-rec
  list-type list-of array-type array-of record-type record-of expand-record-type expand-record replace-transfer-in
  set-type type all-list all-array all-of-list all-of-array get-from-array get-from-record
`);
const CLOSERS = setOf("end-program end endfun fi od ee tel tes ) ]");
const MIDDLES = setOf("else return");

const marginOf = (line: string) => line.slice(0, line.length - line.trimStart().length);

function opens(tokens: string[], index: number): boolean {
  const [token = "", following = ""] = tokens.slice(index, index + 2);
  const needsNoEe = ["array", "list", "record"].includes(token) && ["[", "."].includes(following);
  return OPENERS.has(token) && tokens[index - 1] !== "end" && !needsNoEe;
}

/** A closer stands under its opener. Any other line stands under the item before it, or else inside its opener. */
export function indentationOf(number: number, lineAt: (number: number) => string, step: string): string {
  const closes = CLOSES.test(lineAt(number));
  let unmatched = 0;
  for (let above = number - 1; above >= 0; above--) {
    const line = lineAt(above);
    const tokens: string[] = line.match(TOKEN) ?? [];
    for (let index = tokens.length - 1; index >= 0; index--) {
      unmatched += CLOSERS.has(tokens[index] ?? "") ? 1 : opens(tokens, index) ? -1 : 0;
      if (unmatched < 0) return marginOf(line) + (closes ? "" : step);
    }
    if (tokens[0] && !unmatched && !closes && !MIDDLES.has(tokens[0])) return marginOf(line);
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
  return after ? /^[)\]]/.test(after) : LOOKS_LIKE_A_CLOSER.test(line);
}
