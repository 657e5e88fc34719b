/** The prover's answer for one subject: a line at its heading in the editor, and an entry under Proofs. */

import { MapMode, type ChangeDesc, type Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { button, element, remark, written } from "../dom";
import type { Heading } from "../editor/headings";
import type { Proof, Start, Subject } from "../python/protocol";
import { describeProblem, placeLink, whileCurrent } from "./problems";
import { showTab } from "./tabs";

export interface AnswerActions {
  run(start: Start): void;
  annotate(): void;
}

const SIGNS = { proved: "✓", vacuous: "!", fails: "✗", unknown: "?" };

export class Answer {
  readonly entry = element("div");
  private readonly line = element("div");
  proof: Proof | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly view: EditorView,
    private readonly doc: Text,
    private readonly actions: AnswerActions,
  ) {
    this.say("waiting");
  }

  /** Its line in the editor after these edits, or none if they have deleted the subject's name. */
  heading(changes: ChangeDesc): Heading[] {
    const at = changes.mapPos(this.subject.from, 1, MapMode.TrackDel);
    return at === null ? [] : [{ at, content: this.line }];
  }

  /** While there is no answer. */
  say(status: string): void {
    this.draw("open", status, () => [], []);
  }

  show(proof: Proof): void {
    this.proof = proof;
    const body = [
      ...proof.problems.map((problem) => describeProblem(problem, this.view, this.doc)),
      ...proof.remarks.map((line) => remark(...written(line))),
    ];
    const headline = proof.headline.map((run) => run.text).join("");
    this.draw(proof.answer, headline, () => this.buttons(proof), body);
  }

  private buttons({ failure, canAnnotate }: Proof): HTMLElement[] {
    const made = (label: string, action: () => void) =>
      button({ class: "action" }, whileCurrent(this.view, this.doc, action), label);
    if (failure) return [made(failure.call ? "Run this call" : "Run it", () => this.actions.run(failure))];
    return canAnnotate ? [made("Write the proof in", () => this.actions.annotate())] : [];
  }

  private draw(
    answer: Proof["answer"] | "open",
    status: string,
    buttons: () => HTMLElement[],
    body: HTMLElement[],
  ): void {
    const name = this.subject.name ?? "the main program";
    const sign = answer === "open" ? "…" : SIGNS[answer];
    const summary = () => [element("span", { class: "sign", "aria-hidden": "true" }, sign), ` ${name}: ${status}`];
    const reveal = () => {
      showTab("proofs");
      this.entry.scrollIntoView({ block: "nearest" });
    };
    this.line.className = `verdict ${answer}`;
    this.line.replaceChildren(
      button({ class: "summary", title: "Show the details" }, reveal, ...summary()),
      ...buttons(),
    );
    this.entry.className = `answer ${answer}`;
    this.entry.replaceChildren(
      element(
        "div",
        { class: "title" },
        element("h3", {}, ...summary()),
        placeLink(this.subject, this.view, this.doc),
        ...buttons(),
      ),
      ...body,
    );
  }
}
