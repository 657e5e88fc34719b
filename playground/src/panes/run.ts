/** Run, Stop, and the slider through a run's steps. */

import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { element, onClick, part, plural, setAvailable } from "../dom";
import { coloured } from "../editor/colours";
import { showPlace } from "../editor/marks";
import { reasonOf } from "../notices";
import type { Moment } from "../python/protocol";
import { Interrupted, oneAtATime, type Python } from "../python/python";
import { describeProblem } from "./problems";

interface Run {
  doc: Text;
  running: boolean;
  steps: number;
  /** A stopped run has none. */
  end?: Moment;
}

export class RunPane {
  private readonly slider = part<HTMLInputElement>("step");
  private run: Run | undefined;
  private seeking = false;

  constructor(
    private readonly view: EditorView,
    private readonly runner: Python,
  ) {
    onClick("run", () => this.start());
    onClick("stop", () => this.stop());
    onClick("step-back", () => this.moveBy(-1));
    onClick("step-forward", () => this.moveBy(1));
    this.slider.addEventListener("input", () => this.moveBy(0));
  }

  get busy(): boolean {
    return this.seeking || !!this.run?.running;
  }

  async start(): Promise<void> {
    this.clear();
    const run: Run = (this.run = { doc: this.view.state.doc, running: true, steps: 0 });
    this.say(this.runner.ready ? "Running…" : "Waiting for Python…");
    part("state").replaceChildren();
    this.showControls();
    try {
      run.end = await this.runner.ask("run", { text: run.doc.toString() }, (steps) => {
        run.steps = steps;
        this.say("Running…");
        part("step-label").textContent = plural(steps, "step");
      });
      run.steps = run.end.step;
    } catch (error) {
      if (this.run !== run) return;
      const stopped = error instanceof Interrupted;
      if (!stopped) run.steps = 0;
      this.say(stopped ? "Stopped" : "Could not finish", stopped ? "warning" : "error");
      const advice = run.steps
        ? "The run was stopped. Move the slider to see what it was doing."
        : "The run was stopped.";
      part("state").replaceChildren(element("p", { class: "remark" }, stopped ? advice : reasonOf(error)));
    }
    if (this.run !== run) return;
    run.running = false;
    this.slider.max = String(run.steps);
    this.slider.value = String(run.end ? run.steps : 0);
    this.showControls();
    if (run.end) {
      this.say(run.end.error ? "Ended with an error" : "Finished", run.end.error ? "error" : "clean");
      this.show(run, run.end);
    } else if (run.steps) {
      part("step-label").textContent = `after ${plural(run.steps, "step")}`;
    }
    part("result").scrollIntoView({ block: "nearest" });
  }

  stop(): void {
    if (this.busy) this.runner.cancelAll();
  }

  /** Forgets the run, since another program is being opened or run. */
  clear(): void {
    this.stop();
    this.run = undefined;
    this.say("");
    part("state").replaceChildren(
      element("p", { class: "remark" }, "Run the program to see its final variables, and every step on the way."),
    );
    this.showControls();
    showPlace(this.view, null);
  }

  edited(): void {
    this.showControls();
    showPlace(this.view, null);
  }

  private get current(): boolean {
    return this.run?.doc === this.view.state.doc;
  }

  private say(text: string, state = ""): void {
    const status = part("run-state");
    status.className = state;
    if (status.textContent !== text) status.textContent = text;
  }

  private showControls(): void {
    const { run, slider } = this;
    setAvailable(part("stop"), this.busy);
    part("stepper").hidden = !run || run.running || !run.steps;
    part("outdated").hidden = !run || this.current;
    part("state").classList.toggle("stale", !!run && !this.current);
    slider.disabled = !this.current;
    setAvailable(part("step-back"), this.current && slider.valueAsNumber > 0);
    setAvailable(part("step-forward"), this.current && slider.value !== slider.max);
    if (!run?.steps) part("step-label").textContent = "";
  }

  private moveBy(steps: number): void {
    if (!this.current) return;
    this.slider.valueAsNumber += steps;
    this.seek();
  }

  private readonly seek = oneAtATime(async () => {
    const { run } = this;
    const step = this.slider.valueAsNumber;
    if (!run || run.running) return;
    this.seeking = true;
    part("state").setAttribute("aria-busy", "true");
    this.showControls();
    try {
      const moment =
        step === run.end?.step ? run.end : await this.runner.ask("moment", { text: run.doc.toString(), step });
      if (this.run === run) this.show(run, moment);
    } catch (error) {
      const reason = error instanceof Interrupted ? "Stopped on the way to that step." : reasonOf(error);
      if (this.run === run) part("state").replaceChildren(element("p", { class: "remark" }, reason));
    }
    this.seeking = false;
    part("state").setAttribute("aria-busy", "false");
    this.showControls();
  });

  private show(run: Run, moment: Moment): void {
    const { next, error, variables, call } = moment;
    const remark = (text: string) => element("p", { class: "remark" }, text);
    const inCall = call ? `, in ${call.name}${call.depth > 1 ? ` (${plural(call.depth, "call")} deep)` : ""}` : "";
    const where = next
      ? `Line ${run.doc.lineAt(next.from).number} is next${inCall}.`
      : call
        ? `It failed here${inCall}.`
        : "";
    const lines = variables.map(({ name, value }) =>
      element("li", {}, element("var", {}, name), " = ", coloured(value)),
    );
    part("state").replaceChildren(
      ...(error ? [describeProblem(error, this.view, run.doc)] : []),
      ...(where ? [remark(where)] : []),
      ...(lines.length
        ? [element("ul", { class: "variables" }, ...lines)]
        : error
          ? []
          : [remark("There are no variables.")]),
      ...(variables.some(({ value }) => value === "Ω") ? [remark("Ω: declared, but not given a value yet.")] : []),
    );
    const label = run.steps ? `${moment.step.toLocaleString("en")} of ${plural(run.steps, "step")}` : "";
    part("step-label").textContent = label;
    this.slider.setAttribute("aria-valuetext", `${label}. ${where}`);
    if (this.current) showPlace(this.view, next ? { ...next, kind: "step" } : error && { ...error, kind: "error" });
  }
}
