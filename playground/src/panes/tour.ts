/** The tour's pane. It shows the desk's step; which program is in the editor is the desk's affair. */

import type { TourStep } from "../built";
import { onClick, part, setAvailable } from "../dom";
import { coloured } from "../editor/colours";
import type { Desk } from "../programs/desk";

export class TourPane {
  private readonly chooser = part<HTMLSelectElement>("tour-steps");
  private shown: TourStep | undefined;

  constructor(private readonly desk: Desk) {
    this.chooser.append(...BUILT.tour.map((step, index) => new Option(`${index + 1}. ${step.title}`)));
    this.chooser.addEventListener("change", () => this.moveBy(0));
    onClick("tour-back", () => this.moveBy(-1));
    onClick("tour-next", () => this.moveBy(1));
    onClick("tour-toggle", () => desk.toggleTour());
    onClick("tour-restart", () => {
      if (desk.step) desk.restartStep(desk.step);
      part("tour-page").focus(); // the button is gone now
    });
  }

  refresh(): void {
    const { step, program } = this.desk;
    part("tour").hidden = !step;
    part("tour-toggle").setAttribute("aria-expanded", String(!!step));
    part("tour-restart").hidden = program.text === step?.program;
    if (step && step !== this.shown) this.draw(step);
    this.shown = step;
  }

  private moveBy(distance: number): void {
    const step = BUILT.tour[this.chooser.selectedIndex + distance];
    if (step) this.desk.openStep(step);
  }

  private draw(step: TourStep): void {
    const index = BUILT.tour.indexOf(step);
    this.chooser.selectedIndex = index;
    part("tour-position").textContent = `Step ${index + 1} of ${BUILT.tour.length}`;
    part("tour-title").textContent = step.title;
    const text = part("tour-text");
    text.innerHTML = step.html; // made by the build from the project's own tour.md
    for (const code of text.querySelectorAll("code.language-lingua")) code.replaceChildren(coloured(code.textContent));
    part("tour-page").scrollTop = 0;
    setAvailable(part("tour-back"), index > 0);
    setAvailable(part("tour-next"), index < BUILT.tour.length - 1);
  }
}
