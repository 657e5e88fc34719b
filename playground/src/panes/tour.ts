/** The tour's pane. It shows a step; which program is in the editor is the desk's affair. */

import { button, onClick, part, setAvailable } from "../dom";
import { coloured } from "../editor/colours";

export class TourPane {
  private readonly chooser = part<HTMLSelectElement>("tour-steps");

  constructor(private readonly open: (step: number, afresh?: boolean) => void) {
    this.chooser.append(...BUILT.tour.map((step, index) => new Option(`${index + 1}. ${step.title}`)));
    this.chooser.addEventListener("change", () => open(this.step));
    onClick("tour-back", () => this.step > 0 && open(this.step - 1));
    onClick("tour-next", () => this.step < BUILT.tour.length - 1 && open(this.step + 1));
    onClick("tour-toggle", () => this.show(part("tour").hidden ? this.step : undefined));
  }

  private get step(): number {
    return this.chooser.selectedIndex;
  }

  show(index: number | undefined): void {
    const step = BUILT.tour[index ?? -1];
    part("tour").hidden = !step;
    part("tour-toggle").setAttribute("aria-expanded", String(!!step));
    if (index === undefined || !step) return;
    this.chooser.selectedIndex = index;
    part("tour-position").textContent = `Step ${index + 1} of ${BUILT.tour.length}`;
    part("tour-title").textContent = step.title;
    const text = part("tour-text");
    text.innerHTML = step.html; // made by the build from the project's own tutorial
    for (const code of text.querySelectorAll("code.language-lingua")) code.replaceChildren(coloured(code.textContent));
    text.querySelector(".step-program")?.append(button({}, () => this.open(index, true), "Open this step’s program"));
    part("tour-page").scrollTop = 0;
    setAvailable(part("tour-back"), index > 0);
    setAvailable(part("tour-next"), index < BUILT.tour.length - 1);
  }

  /** The step offers its program only while the editor holds another. */
  compare(text: string): void {
    part("tour").classList.toggle("in-editor", text === BUILT.tour[this.step]?.program);
  }
}
