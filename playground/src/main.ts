/** Puts the page together. */

import { EditorView, type ViewUpdate } from "@codemirror/view";
import { Checking } from "./checking";
import { onClick, part } from "./dom";
import { focusEditor } from "./editor/marks";
import { editing } from "./editor/setup";
import { Switcher } from "./editor/switching";
import { inform, report } from "./notices";
import { ConcretePane } from "./panes/concrete";
import { ExplanationPane } from "./panes/explanation";
import { ProofsPane } from "./panes/proofs";
import { RunPane } from "./panes/run";
import { StopButton } from "./panes/stop";
import { connectTabs, showTab } from "./panes/tabs";
import { TourPane } from "./panes/tour";
import { connectControls, showProgramState } from "./programs/controls";
import { Desk, type Program } from "./programs/desk";
import { connectLists } from "./programs/lists";
import { Loader } from "./python/loading";
import { Prover } from "./python/prover";
import { Python } from "./python/python";

// Checking goes on during a run or a proof, and Stop can end those, as each has a worker of its own.
const checker = new Python();
const runner = new Python();
const loader = new Loader(checker, runner, () => checking.opened());

const extensions = [editing(checker), EditorView.updateListener.of(updated)];
const view = new EditorView({ parent: part("editor"), extensions });
const switcher = new Switcher(view, extensions);
const stopButton = new StopButton();
const concrete = new ConcretePane(view);
const run = new RunPane(view, runner, stopButton, () => explanation.sliderMoved());
const explanation: ExplanationPane = new ExplanationPane(view, { checker, runner }, run, stopButton);
const proofs = new ProofsPane(view, checker, new Prover(loader), stopButton, (start) => void run.start(start));
const checking = new Checking(view, concrete, checker, () => (runner.hasStarted && !run.busy ? runner : checker));
const desk = new Desk({ open, refresh });
const tour = new TourPane(desk);

function open(program: Program, left: Program): void {
  if (!program.id || program.id !== left.id) {
    part("name").blur(); // or what is typed next would name this program
    run.clear();
    proofs.clear();
    explanation.clear();
    showTab("restored");
    switcher.switchTo(program, left);
    checking.opened();
  }
  switcher.changeTo(program.text);
}

function refresh(): void {
  tour.refresh();
  showProgramState(desk);
}

function updated(update: ViewUpdate): void {
  if (update.docChanged) {
    desk.edit(update.state.doc.toString());
    run.edited();
    proofs.edited(update.changes);
    explanation.edited();
    checking.changed();
  } else if (update.selectionSet) {
    concrete.follow();
  }
}

async function format(): Promise<void> {
  const { doc } = view.state;
  const answer = await checker.ask("format", { text: doc.toString() });
  if (view.state.doc !== doc) return;
  if ("refusal" in answer) inform(`Not formatted: ${answer.refusal}.`);
  else if (!answer.edits.length) inform("The program is formatted already.");
  else view.dispatch({ changes: answer.edits, userEvent: "format" });
}

function shortcut(event: KeyboardEvent): (() => unknown) | undefined {
  // By `code`, since on a Mac the Option key changes the letter.
  if (event.shiftKey && event.altKey && !event.ctrlKey && event.code === "KeyF") return () => part("format").click();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey) return undefined;
  const actions: Record<string, () => unknown> = {
    Enter: () => run.start(),
    i: () => part("explain").click(),
    s: () => part("download").click(),
    ".": () => checking.goToFix().catch(report),
  };
  return actions[event.key];
}

addEventListener("keydown", (event) => {
  const action = shortcut(event);
  if (action) event.preventDefault();
  action?.();
});
onClick("format", () => format().catch(report));
part("live-values").addEventListener("change", checking.review);
connectTabs();
connectLists(desk);
connectControls(desk);
part("not-started").remove();
void desk.followAddress().then(focusEditor);
