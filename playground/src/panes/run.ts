/** Run, and the slider through a run's steps. */

import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { element, onClick, part, plural, remark, setAvailable, setStatus } from "../dom";
import { coloured } from "../editor/colours";
import { showPlace } from "../editor/marks";
import { reasonOf } from "../notices";
import type { Moment, SliderPosition, Start } from "../python/protocol";
import { Interrupted, oneAtATime, type Python } from "../python/python";
import { describeMoment, whatIsNext } from "./moment";
import type { StopButton } from "./stop";

const INVITATION = `Run the program to see its final variables, and every step on the way. A run may take ${BUILT.runMegabytes} MB for its values.`;

interface Run extends Start {
  doc: Text;
  running: boolean;
  /** Its end, or the latest moment that it has reported. */
  last?: Moment;
  shown?: Moment;
}

export class RunPane {
  private readonly slider = part<HTMLInputElement>("step");
  private run: Run | undefined;
  private seeking = false;

  /** `moved` is told when another moment is shown. */
  constructor(
    private readonly view: EditorView,
    private readonly runner: Python,
    private readonly stopButton: StopButton,
    private readonly moved: () => void,
  ) {
    stopButton.serve(this);
    onClick("run", () => this.start());
    onClick("step-back", () => this.moveBy(-1));
    onClick("step-forward", () => this.moveBy(1));
    this.slider.addEventListener("input", () => this.moveBy(0));
  }

  get busy(): boolean {
    return this.seeking || !!this.run?.running;
  }

  /** Where the slider stands, if it is in a run of the text in the editor. */
  get position(): SliderPosition | undefined {
    const { run } = this;
    return run?.shown?.frames.length && this.current ? { call: run.call, step: run.shown.step } : undefined;
  }

  async start(start: Start = { call: "", endless: false }): Promise<void> {
    this.clear();
    const run: Run = { ...start, doc: this.view.state.doc, running: true };
    this.run = run;
    setStatus("run-state", this.runner.ready ? "Running…" : "Waiting for Python…");
    this.fill([]);
    this.showControls();
    const outcome = await this.execute(run);
    if (this.run !== run) return;
    run.running = false;
    setStatus("run-state", outcome.status, outcome.tone);
    this.slider.max = String(run.last?.step ?? 0);
    this.slider.value = this.slider.max;
    if (run.last) this.show(run, run.last);
    if (outcome.reason) part("state").prepend(remark(outcome.reason));
    this.showControls();
    this.moved();
    part("result").scrollIntoView({ block: "nearest" });
  }

  stop(): void {
    if (this.busy) this.runner.cancelAll();
  }

  /** Forgets the run, since another program is being opened or run. */
  clear(): void {
    this.stop();
    this.run = undefined;
    setStatus("run-state", "");
    this.fill([remark(INVITATION)]);
    part("step-label").textContent = "";
    this.showControls();
    this.markPlace();
  }

  edited(): void {
    this.showControls();
    this.markPlace();
  }

  private get current(): boolean {
    return !!this.run?.doc.eq(this.view.state.doc);
  }

  private async execute(run: Run): Promise<{ status: string; tone: string; reason?: string }> {
    try {
      run.last = await this.runner.ask(
        "run",
        { text: run.doc.toString(), call: run.call, endless: run.endless },
        (moment) => {
          run.last = moment;
          setStatus("run-state", "Running…");
          part("step-label").textContent = plural(moment.step, "step");
        },
      );
    } catch (error) {
      if (error instanceof Interrupted) return { status: "Stopped", tone: "warning" };
      return { status: run.last ? "Could not finish" : "Could not run", tone: "error", reason: reasonOf(error) };
    }
    if (run.last.next) return { status: "Stopped, as it never ends", tone: "warning" };
    return run.last.error ? { status: "Ended with an error", tone: "error" } : { status: "Finished", tone: "clean" };
  }

  private fill(parts: HTMLElement[]): void {
    const call = this.run?.call ? [remark("The call ", element("code", {}, coloured(this.run.call)))] : [];
    part("state").replaceChildren(...call, ...parts);
  }

  private showControls(): void {
    const { run, slider, current } = this;
    this.stopButton.refresh();
    part("stepper").hidden = !run?.last?.step || run.running;
    part("outdated").hidden = !run || current;
    part("state").classList.toggle("stale", !!run && !current);
    slider.disabled = !current;
    setAvailable(part("step-back"), current && slider.valueAsNumber > 0);
    setAvailable(part("step-forward"), current && slider.value !== slider.max);
  }

  private markPlace(): void {
    const moment = this.current ? this.run?.shown : undefined;
    if (moment?.next) showPlace(this.view, { ...moment.next, kind: "step" });
    else if (moment?.error) showPlace(this.view, { ...moment.error, kind: "error" });
    else showPlace(this.view, null);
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
      const question = { text: run.doc.toString(), call: run.call, step };
      const moment = step === run.last?.step ? run.last : await this.runner.ask("moment", question);
      if (this.run === run) this.show(run, moment);
    } catch (error) {
      const reason = error instanceof Interrupted ? "Stopped on the way to that step." : reasonOf(error);
      if (this.run === run) this.fill([remark(reason)]);
    }
    this.seeking = false;
    part("state").setAttribute("aria-busy", "false");
    this.showControls();
    this.moved();
  });

  private show(run: Run, moment: Moment): void {
    run.shown = moment;
    this.fill(describeMoment(moment, this.view, run.doc));
    const steps = run.last?.step;
    const label = steps ? `${moment.step.toLocaleString("en")} of ${plural(steps, "step")}` : "";
    part("step-label").textContent = label;
    this.slider.setAttribute("aria-valuetext", `${label}. ${whatIsNext(moment, run.doc)}`);
    this.markPlace();
  }
}
