/** The reader's place in the tour, kept between visits. */

import type { TourStep } from "../built";
import { attempt } from "../storage";

const KEY = "lingua-playground:tour";

interface Place {
  slug: string;
  /** Whether the tour was the last thing that the reader had open. */
  reading: boolean;
}

export function stepCalled(slug: string | undefined): TourStep | undefined {
  return BUILT.tour.find((step) => step.slug === slug);
}

/** Whether any line of the step's program is left in a text. If none is, the user has written one of their own. */
export function growsFrom(step: TourStep, text: string): boolean {
  const lines = new Set(text.split("\n").map((line) => line.trim()));
  const inner = step.program.split("\n").filter((line) => /^\s+\S/.test(line));
  return inner.some((line) => lines.has(line.trim()));
}

export class Bookmark {
  private place = attempt(() => JSON.parse(localStorage.getItem(KEY) ?? "") as Place | null);

  get step(): TourStep {
    return stepCalled(this.place?.slug) ?? BUILT.tour[0]!;
  }

  /** Undefined on a first visit. */
  get reading(): boolean | undefined {
    return this.place?.reading;
  }

  set(step: TourStep, reading: boolean): void {
    if (step.slug === this.place?.slug && reading === this.reading) return;
    this.place = { slug: step.slug, reading };
    attempt(() => localStorage.setItem(KEY, JSON.stringify(this.place)));
  }
}
