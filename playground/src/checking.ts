/** Keeps the panes up to date with the text: problems and colours at each key, and the slower rest at a pause. */

import type { EditorView } from "@codemirror/view";
import { part } from "./dom";
import { names } from "./editor/colours";
import { liveValues } from "./editor/marks";
import { reasonOf } from "./notices";
import type { ConcretePane } from "./panes/concrete";
import { fixAtCursor, focusFix, showProblems, showUnchecked } from "./panes/problems";
import { Interrupted, oneAtATime, type Python } from "./python/python";

const PAUSE_MS = 200;
const PATIENCE_MS = 10_000;

export class Checking {
  private pause: number | undefined;

  /** `spare` gives the worker for slow questions: another than `checker` if one is free, so that no key waits. */
  constructor(
    private readonly view: EditorView,
    private readonly concrete: ConcretePane,
    private readonly checker: Python,
    private readonly spare: () => Python,
  ) {}

  changed(): void {
    window.clearTimeout(this.pause);
    part("problems").setAttribute("aria-busy", "true");
    for (const python of [this.checker, this.spare()]) if (python.busyFor > PATIENCE_MS) python.interrupt();
    this.check();
  }

  opened(): void {
    showUnchecked(this.view);
    this.concrete.clear();
    this.changed();
  }

  /** A listed fix gets the focus at once, before the next key. Other fixes come only with the review. */
  async goToFix(): Promise<void> {
    const isChecked = part("problems").getAttribute("aria-busy") === "false";
    const listed = isChecked ? fixAtCursor(this.view) : undefined;
    if (listed) {
      listed.focus();
      return;
    }
    const { doc } = this.view.state;
    const { problems } = await this.spare().ask("review", { text: doc.toString() });
    if (this.view.state.doc !== doc) return;
    showProblems(this.view, problems);
    focusFix(this.view);
  }

  private readonly check = oneAtATime(async () => {
    const { doc } = this.view.state;
    try {
      const { problems, colours } = await this.checker.ask("check", { text: doc.toString() });
      if (this.view.state.doc !== doc) return;
      this.view.dispatch({ effects: names.of(colours) });
      showProblems(this.view, problems);
      this.pause = window.setTimeout(() => {
        this.review();
        this.restore();
      }, PAUSE_MS);
    } catch (error) {
      if (this.view.state.doc !== doc) return;
      this.view.dispatch({ effects: liveValues.of([]) });
      showUnchecked(this.view, reasonOf(error));
      this.concrete.show({ refusal: "the program was not checked" });
    }
    part("problems").setAttribute("aria-busy", "false");
  });

  private readonly restore: () => void = oneAtATime(async () => {
    const { doc } = this.view.state;
    try {
      const answer = await this.spare().ask("concrete", { text: doc.toString() });
      if (this.view.state.doc === doc) this.concrete.show(answer);
    } catch (error) {
      if (this.view.state.doc !== doc) return;
      if (error instanceof Interrupted) this.restore();
      else this.concrete.show({ refusal: reasonOf(error) });
    }
  });

  readonly review: () => void = oneAtATime(async () => {
    const { doc } = this.view.state;
    try {
      const { problems, values } = await this.spare().ask("review", { text: doc.toString() });
      if (this.view.state.doc !== doc) return;
      this.view.dispatch({ effects: liveValues.of(part<HTMLInputElement>("live-values").checked ? values : []) });
      showProblems(this.view, problems);
    } catch (error) {
      if (this.view.state.doc !== doc) return;
      // Like a trial run that uses up its steps, one that breaks Python reports nothing. Run says what happens.
      if (error instanceof Interrupted) this.review();
      else this.view.dispatch({ effects: liveValues.of([]) });
    }
  });
}
