/** The keywords and the patterns of the tokens, read from the grammar and its table, so that text has colours before Python loads. */

import type { Grammar } from "../src/built";

/** Python's `\w` and `\d` cover every script, and JavaScript's only ASCII. */
function translated(pattern: string): string {
  return pattern
    .replaceAll("\\w", "[\\p{L}\\p{N}_]")
    .replaceAll("\\W", "[^\\p{L}\\p{N}_]")
    .replaceAll("\\d", "\\p{Nd}");
}

export function readGrammar(lark: string, table: string): Grammar {
  const { spellings } = JSON.parse(table) as { spellings: object };
  const pattern = (start: string) => {
    const found = new RegExp(`^${start}(.+)/$`, "m").exec(lark)?.[1];
    if (!found) throw new Error(`grammar.lark has no line like /${start}/`);
    return translated(found);
  };
  const groups = { comment: "%ignore /\\\\s\\+\\|", string: "WORD: /", number: "NUMBER: /", name: "NAME: /" };
  return {
    keywords: Object.keys(spellings).filter((spelling) => /^[a-z]/.test(spelling)),
    token: Object.entries(groups)
      .map(([group, start]) => `(?<${group}>${pattern(start)})`)
      .join("|"),
  };
}
