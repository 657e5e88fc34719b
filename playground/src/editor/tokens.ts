/** The coloured stretches of a text, by the generated rules. They need no Python, so text has colours at once. */

import generated from "./colour-rules.json";

/** Each rule has one group, which is the text that it colours. */
export const TOKEN = new RegExp(generated.rules.map(({ pattern }) => pattern).join("|"), "gmu");

export interface Coloured {
  type: string;
  text: string;
}

/** The end of a match of `TOKEN` that has a colour, if there is one. */
export function colouredPart(match: RegExpMatchArray): Coloured | undefined {
  const rule = match.slice(1).findIndex(Boolean);
  const type = generated.rules[rule]?.type;
  return type ? { type, text: match[rule + 1] ?? "" } : undefined;
}
