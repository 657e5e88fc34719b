/** Prove: it asks about each procedure and function in turn, and then about the main program. */

import { ChangeSet, type ChangeDesc, type Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { onClick, part, remark, setStatus } from "../dom";
import { headings } from "../editor/headings";
import { inform, reasonOf, warn } from "../notices";
import type { Start } from "../python/protocol";
import type { Prover } from "../python/prover";
import { Interrupted, type Python } from "../python/python";
import { Answer } from "./answer";
import type { StopButton } from "./stop";
import { showTab } from "./tabs";

const INVITATION =
  "Prove asks whether each procedure and function ends without an error, and keeps its contract, for all its arguments.";
const SUMMARY = [
  { answer: "fails", label: "failing", tone: "error" },
  { answer: undefined, label: "without an answer", tone: "warning" },
  { answer: "unknown", label: "unknown", tone: "warning" },
  { answer: "vacuous", label: "proved for no call", tone: "warning" },
  { answer: "proved", label: "proved", tone: "clean" },
];

/** What one press of Prove is about. */
interface Round {
  doc: Text;
  /** The edits since. */
  changes: ChangeDesc;
  answers: Answer[];
  busy: boolean;
}

export class ProofsPane {
  private round: Round | undefined;

  constructor(
    private readonly view: EditorView,
    private readonly checker: Python,
    private readonly prover: Prover,
    private readonly stopButton: StopButton,
    private readonly run: (start: Start) => void,
  ) {
    stopButton.serve(this);
    onClick("prove", () => this.start());
    onClick("prover-retry", () => this.start());
  }

  get busy(): boolean {
    return !!this.round?.busy;
  }

  async start(): Promise<void> {
    this.clear();
    const { doc } = this.view.state;
    const round: Round = { doc, changes: ChangeSet.empty(doc.length), answers: [], busy: false };
    this.round = round;
    this.setBusy(round, true);
    showTab("proofs");
    part("proof-list").replaceChildren();
    setStatus("proof-state", this.checker.ready ? "Proving…" : "Waiting for Python…");
    try {
      await this.proveAll(round);
    } catch (error) {
      if (!this.isGoingOn(round)) return;
      for (const answer of round.answers) answer.say("the prover did not load");
      setStatus("proof-state", reasonOf(error), "error");
      part("prover-retry").hidden = !round.answers.length;
    }
    if (this.round !== round) return;
    this.setBusy(round, false);
    // Otherwise the headings tell what came of it.
    if (!round.answers.length) part("meaning").scrollIntoView({ block: "nearest" });
  }

  stop(): void {
    const { round } = this;
    if (!round?.busy) return;
    this.setBusy(round, false);
    this.prover.stop();
    for (const answer of round.answers) if (!answer.proof) answer.say("stopped");
    setStatus("proof-state", "Stopped", "warning");
  }

  /** Forgets the answers, since another program is being opened or proved. */
  clear(): void {
    this.stop();
    this.round = undefined;
    setStatus("proof-state", "");
    part("prover-retry").hidden = true;
    part("proof-list").replaceChildren(remark(INVITATION));
    this.showAnswers();
  }

  edited(changes: ChangeDesc): void {
    if (!this.round) return;
    this.round.changes = this.round.changes.composeDesc(changes);
    this.showAnswers();
  }

  private isGoingOn(round: Round): boolean {
    return this.round === round && round.busy;
  }

  private setBusy(round: Round, busy: boolean): void {
    round.busy = busy;
    part("prover-bar").hidden = true;
    this.stopButton.refresh();
  }

  private async proveAll(round: Round): Promise<void> {
    const found = await this.checker.ask("subjects", { text: round.doc.toString() });
    if (!this.isGoingOn(round)) return;
    if ("refusal" in found) return setStatus("proof-state", `Nothing was proved: ${found.refusal}.`, "error");
    if (!found.subjects.length) return setStatus("proof-state", "There is no procedure or instruction to prove.");
    round.answers = found.subjects.map((subject, index) => {
      const actions = { run: this.run, annotate: () => void this.annotate(round, index) };
      return new Answer(subject, this.view, round.doc, actions);
    });
    part("proof-list").replaceChildren(...round.answers.map(({ entry }) => entry));
    this.showAnswers();
    await this.load(round);
    for (const index of round.answers.keys()) {
      if (this.isGoingOn(round)) await this.prove(round, index);
    }
    if (this.isGoingOn(round)) this.summarise(round);
  }

  /** The headings show the progress too, since on a phone this pane is out of view. */
  private async load(round: Round): Promise<void> {
    const bar = part<HTMLProgressElement>("prover-bar");
    const showProgress = (fraction: number) => {
      if (!this.isGoingOn(round)) return;
      bar.value = fraction;
      for (const answer of round.answers) answer.say(`loading the prover, ${Math.floor(100 * fraction)}%`);
    };
    showProgress(0);
    bar.hidden = false;
    setStatus("proof-state", `Loading the prover (${(BUILT.prover.bytes / 1e6).toFixed(1)} MB). You can type on.`);
    await this.prover.load(showProgress);
    if (!this.isGoingOn(round)) return;
    bar.hidden = true;
    for (const answer of round.answers) answer.say("waiting");
  }

  private async prove(round: Round, index: number): Promise<void> {
    const answer = round.answers[index]!;
    setStatus("proof-state", `Proving ${index + 1} of ${round.answers.length}…`);
    answer.say("proving");
    try {
      // A failing run is final as soon as it is found.
      const proof = await this.prover.ask("prove", { text: round.doc.toString(), index }, (soFar) => {
        if (soFar.answer === "fails") answer.show(soFar);
      });
      answer.show(proof);
    } catch (error) {
      if (this.isGoingOn(round) && !answer.proof) answer.say(`no answer. ${reasonOf(error)}`);
    }
  }

  private summarise({ answers }: Round): void {
    const counts = SUMMARY.map((kind) => ({
      ...kind,
      count: answers.filter(({ proof }) => proof?.answer === kind.answer).length,
    })).filter(({ count }) => count);
    setStatus("proof-state", counts.map(({ count, label }) => `${count} ${label}`).join(", "), counts[0]?.tone);
  }

  /** It waits its turn among the proofs, which an edit does not disturb. */
  private async annotate(round: Round, index: number): Promise<void> {
    const alone = !round.busy;
    if (alone) this.setBusy(round, true);
    inform("Writing the proof down, and checking it…");
    try {
      const found = await this.prover.ask("annotate", { text: round.doc.toString(), index });
      if (this.round !== round) return;
      if ("refusal" in found) return warn(`The proof cannot be written in: ${found.refusal}.`);
      if (!this.view.state.doc.eq(round.doc)) return warn("The program was edited meanwhile. Prove it again.");
      const first = Math.min(...found.edits.map(({ from }) => from));
      const effects = EditorView.scrollIntoView(first, { y: "center" });
      this.view.dispatch({ changes: found.edits, effects, userEvent: "fix" });
      inform("The proof is written into the program. Undo takes it out.");
      void this.start();
    } catch (error) {
      const stopped = error instanceof Interrupted && !round.busy;
      if (this.round === round) warn(`The proof was not written in. ${stopped ? "It was stopped." : reasonOf(error)}`);
    } finally {
      if (alone && this.round === round) this.setBusy(round, false);
    }
  }

  /** Puts each answer at its heading. An answer about another text than the editor's says so. */
  private showAnswers(): void {
    const { round, view } = this;
    const outdated = !!round && !round.doc.eq(view.state.doc);
    if (round && !outdated) round.changes = ChangeSet.empty(round.doc.length);
    part("proofs-outdated").hidden = !outdated;
    part("work").classList.toggle("proofs-outdated", outdated);
    view.dispatch({ effects: headings.of(round?.answers.flatMap((answer) => answer.heading(round.changes)) ?? []) });
  }
}
