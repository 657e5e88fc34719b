/** Explain: the derivation and the clause of the selection, or of the phrase at the cursor. */

import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { button, element, onClick, part, remark, setStatus, written } from "../dom";
import { drawHover } from "../editor/hover";
import { explained } from "../editor/marks";
import { reasonOf } from "../notices";
import type { Explanation, Hover, Span } from "../python/protocol";
import { Interrupted, oneAtATime, type Python } from "../python/python";
import { drawTree, hasUnopened } from "./derivation";
import type { RunPane } from "./run";
import type { StopButton } from "./stop";
import { showTab } from "./tabs";

const INVITATION = "Select a phrase, or put the cursor at either end of one, and press Explain.";

/** What the user asked about. */
interface Question extends Span {
  doc: Text;
  /** How many loops and calls, one inside another, are opened. */
  depth: number;
  /** The phrase that the core took it to mean. */
  phrase?: Span;
}

function drawClause({ clause, tree }: Explanation): HTMLElement[] {
  const lines = clause.text
    .split("\n")
    .map((line) => element(line.trim() === tree?.reason ? "mark" : "span", {}, line));
  const help = { href: "docs/semantics.html#how-to-read-a-clause", target: "_blank" };
  return [
    element("h3", {}, "Its clause"),
    remark(...written(clause.meaning), " ", element("a", help, "How to read a clause")),
    element("pre", { class: "clause" }, ...lines),
  ];
}

export class ExplanationPane {
  private question: Question | undefined;
  /** The worker that is being asked. */
  private asking: Python | undefined;

  constructor(
    private readonly view: EditorView,
    private readonly workers: { checker: Python; runner: Python },
    private readonly run: RunPane,
    private readonly stopButton: StopButton,
  ) {
    stopButton.serve(this);
    onClick("explain", () => this.start());
  }

  get busy(): boolean {
    return !!this.asking;
  }

  stop(): void {
    this.asking?.interrupt();
  }

  clear(): void {
    this.question = undefined;
    setStatus("explanation-state", "");
    part("explained").replaceChildren(remark(INVITATION));
    this.setOutdated(false);
  }

  edited(): void {
    if (!this.question) return;
    const outdated = !this.current;
    this.setOutdated(outdated);
    this.view.dispatch({ effects: explained.of(outdated ? undefined : this.question.phrase) });
  }

  /** The derivation follows the slider while it is in view. */
  sliderMoved(): void {
    if (this.current && !part("explanation").hidden) this.answer();
  }

  private get current(): boolean {
    return !!this.question?.doc.eq(this.view.state.doc);
  }

  private setOutdated(outdated: boolean): void {
    part("explanation-outdated").hidden = !outdated;
    part("explained").classList.toggle("stale", outdated);
  }

  private start(): void {
    const { doc, selection } = this.view.state;
    this.question = { doc, from: selection.main.from, to: selection.main.to, depth: 1 };
    showTab("explanation");
    setStatus("explanation-state", this.workers.checker.ready ? "Deriving…" : "Waiting for Python…");
    part("explained").replaceChildren();
    this.edited();
    this.answer();
  }

  private readonly answer = oneAtATime(async () => {
    const { question } = this;
    if (!question) return;
    const { from, to, depth } = question;
    const text = question.doc.toString();
    const at = this.run.position ?? null;
    const isFirstAnswer = !question.phrase;
    this.asking = at ? this.workers.runner : this.workers.checker;
    this.stopButton.refresh();
    try {
      const found = await this.asking.ask("explain", { text, start: from, end: to, depth, at });
      const hover = found && (await this.hoverAt(question));
      if (this.question === question) this.show(question, found, hover);
    } catch (error) {
      const reason = error instanceof Interrupted ? "Stopped" : reasonOf(error);
      if (this.question === question) {
        setStatus("explanation-state", reason, "warning");
        part("explained").replaceChildren();
      }
    }
    this.asking = undefined;
    this.stopButton.refresh();
    if (isFirstAnswer) part("meaning").scrollIntoView({ block: "nearest" });
  });

  /** What hover says of the word at the cursor, for a keyboard or a touch screen. */
  private async hoverAt({ doc, from, to }: Question): Promise<Hover | null> {
    const offset = [from, from - 1].find((each) => each >= 0 && /[^\s;]/.test(doc.sliceString(each, each + 1)));
    if (from < to || offset === undefined) return null;
    return this.workers.checker.ask("hover", { text: doc.toString(), offset });
  }

  private show(question: Question, found: Explanation | null, hover: Hover | null): void {
    if (!found) {
      setStatus("explanation-state", "There is no phrase here.", "warning");
      return part("explained").replaceChildren(remark(INVITATION));
    }
    question.phrase = { from: found.from, to: found.to };
    setStatus("explanation-state", found.caption);
    const parts: HTMLElement[] = [];
    if (found.tree) parts.push(element("div", { class: "derivation" }, drawTree(found.tree)));
    if (found.tree && hasUnopened(found.tree)) {
      const deeper = () => {
        question.depth += 1;
        this.answer();
      };
      parts.push(remark(button({ class: "action" }, deeper, "Derive inside more loops and calls")));
    }
    parts.push(...drawClause(found));
    if (hover) parts.push(element("h3", {}, "At the cursor"), drawHover(hover));
    part("explained").replaceChildren(...parts);
    this.edited();
  }
}
