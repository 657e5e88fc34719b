/** The three panes that share one place: the concrete syntax, the explanation and the proofs. */

import { onClick, part } from "../dom";

const PANES = ["restored", "explanation", "proofs"] as const;
type Pane = (typeof PANES)[number];

export function showTab(shown: Pane): void {
  for (const pane of PANES) {
    part(pane).hidden = pane !== shown;
    part(`${pane}-tab`).ariaSelected = String(pane === shown);
    part(`${pane}-tab`).tabIndex = pane === shown ? 0 : -1;
  }
}

export function connectTabs(): void {
  for (const [index, pane] of PANES.entries()) {
    onClick(`${pane}-tab`, () => showTab(pane));
    part(`${pane}-tab`).addEventListener("keydown", ({ key }) => {
      const distance = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!distance) return;
      const next = PANES.at((index + distance) % PANES.length)!;
      showTab(next);
      part(`${next}-tab`).focus();
    });
  }
}
