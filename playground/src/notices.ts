/** One passing message at a time, in a strip of its own under the editor, so that it covers nothing. */

import { button, element, part } from "./dom";

const SHOWN_MS = 8_000;
let timer: number | undefined;

export function dismiss(): void {
  part("notice").replaceChildren();
}

function show(kind: string, text: string, extra: Node[]): void {
  window.clearTimeout(timer);
  const close = button({ class: "quiet", "aria-label": "Dismiss the message" }, dismiss, "×");
  part("notice").replaceChildren(element("div", { class: kind }, element("span", {}, text), ...extra, close));
  part("notice").scrollIntoView({ block: "nearest" });
}

/** It goes by itself, unless it is being used. */
export function inform(text: string, ...extra: Node[]): void {
  show("information", text, extra);
  timer = window.setTimeout(() => {
    if (!part("notice").matches(":hover, :focus-within")) dismiss();
  }, SHOWN_MS);
}

/** It stays until it is dismissed or replaced. */
export function warn(text: string, ...extra: Node[]): void {
  show("trouble", text, extra);
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function report(error: unknown): void {
  warn(reasonOf(error));
}
