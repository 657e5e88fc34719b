/** Puts the page together. */

import { EditorState } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import { Checking } from "./checking";
import { onClick, part } from "./dom";
import { explain } from "./editor/hover";
import { editing } from "./editor/setup";
import { inform, report } from "./notices";
import { ConcretePane } from "./panes/concrete";
import { focusFix } from "./panes/problems";
import { RunPane } from "./panes/run";
import { TourPane } from "./panes/tour";
import { Desk, type Program } from "./programs/desk";
import { connectMenus, focusEditor } from "./programs/menus";
import { loadPython } from "./python/loading";
import { Python } from "./python/python";
import { connectTheme } from "./theme";

// Two workers, so that checking goes on during a run, and Stop can end the one that runs.
const checker = new Python();
const runner = new Python();

const extensions = [editing(checker), EditorView.updateListener.of(updated)];
const view = new EditorView({ parent: part("editor"), extensions });
const concrete = new ConcretePane(view);
const run = new RunPane(view, runner);
const checking = new Checking(view, concrete, checker, () => (runner.hasStarted && !run.busy ? runner : checker));
const desk = new Desk(opened);
const tour = new TourPane((step, afresh) => desk.openStep(step, afresh));

function opened(program: Program): void {
  const step = BUILT.tour.findIndex(({ slug }) => slug === program.step);
  tour.show(step < 0 ? undefined : step);
  tour.compare(program.text);
  if (program.text && program.text === view.state.doc.toString()) return;
  view.setState(EditorState.create({ doc: program.text, extensions }));
  view.scrollDOM.scrollTop = 0;
  run.clear();
  checking.opened();
}

function updated(update: ViewUpdate): void {
  if (update.docChanged) {
    const text = update.state.doc.toString();
    desk.edit(text);
    tour.compare(text);
    run.edited();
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
    ".": () => focusFix(view),
  };
  return actions[event.key];
}

addEventListener("keydown", (event) => {
  const action = shortcut(event);
  if (action) event.preventDefault();
  action?.();
});
onClick("format", () => format().catch(report));
onClick("explain", () => explain(view, checker));
part("live-values").addEventListener("change", checking.review);
connectTheme();
connectMenus(desk);
loadPython(checker, runner);
void desk.followAddress().then(focusEditor);
