/** A derivation as a tree that folds. */

import { element, written } from "../dom";
import type { Derivation } from "../python/protocol";

function headOf({ status, left, outcome, failed }: Derivation): (Node | string)[] {
  if (status === "skipped") return [left, " ", element("em", {}, "is skipped")];
  return [left, " = ", element("span", { class: failed ? "outcome failed" : "outcome" }, outcome)];
}

/** The root is open, and so is the way to an error. The parts of a closed node are drawn when it opens. */
export function drawTree(node: Derivation, open = true): HTMLElement {
  const { status, reason, note, parts } = node;
  if (status === "cut") return element("p", { class: "leaf" }, element("em", {}, "… ", ...written(note)));
  if (!reason && !note.length && !parts.length) return element("p", { class: "leaf" }, ...headOf(node));
  const details = element("details", {}, element("summary", {}, ...headOf(node)));
  const fill = () => {
    if (reason) details.append(element("p", { class: "reason" }, "by ", reason));
    if (note.length) details.append(element("p", { class: "reason" }, "(", ...written(note), ")"));
    details.append(...parts.map((part) => drawTree(part, part.failed)));
  };
  details.open = open;
  if (open) fill();
  else details.addEventListener("toggle", fill, { once: true });
  return details;
}

/** Whether a loop or a call in it was left as one line. */
export function hasUnopened(node: Derivation): boolean {
  return node.status === "folded" || node.parts.some(hasUnopened);
}
