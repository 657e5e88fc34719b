// The indentation rules that VS Code applies while one types, for the cases in which it does not apply them.
import { indentationRules } from "../language-configuration.json";

const { increaseIndentPattern, decreaseIndentPattern } = indentationRules;
const OPENS = new RegExp(increaseIndentPattern.pattern, increaseIndentPattern.flags);
const CLOSES = new RegExp(decreaseIndentPattern.pattern, decreaseIndentPattern.flags);
const LOOKS_LIKE_A_CLOSER = /^\s*(?:fi|od|ee|else|end|return)/;

/** The white space that should open `line`, given the nearest line above it that is not blank. */
export function indentationOf(line: string, above: string, step: string): string {
  const inherited = /^\s*/.exec(above)?.[0] + (OPENS.test(above) ? step : "");
  return CLOSES.test(line) ? inherited.slice(0, -step.length) : inherited;
}

/**
 * Whether `text`, just put into `line` at `column`, may have left a line in the wrong place. VS Code moves a line left
 * at the `fi` of `first` and never back, and does not move a closer that comes from the suggestions. When keys come
 * faster than it can colour the text, it applies no rule at all.
 */
export function mayBeMisplaced(line: string, column: number, text: string): boolean {
  if (/^\r?\n[ \t]*$/.test(text)) return OPENS.test(line);
  if (!text || text.includes("\n") || !LOOKS_LIKE_A_CLOSER.test(line)) return false;
  const before = line.slice(0, column);
  if (before.trim()) return CLOSES.test(before) !== CLOSES.test(line);
  return column > 0 && text.trim() !== "" && column + text.length === line.length;
}
