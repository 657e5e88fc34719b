/**
 * Which program is open, and whether the tour stands beside it. An example, a step of the tour or a link is only
 * borrowed, and the address names it. The first edit makes it a new program on the shelf, which the tab's history then
 * names. So nothing that is opened takes the place of a text that the user wrote, and Back leads to what was open before.
 */

import type { TourStep } from "../built";
import { button } from "../dom";
import { dismiss, inform, report, warn } from "../notices";
import { Bookmark, growsFrom, stepCalled } from "./bookmark";
import { fragmentHolding, programIn, stepIn, type NamedText } from "./links";
import { Shelf, type Saved } from "./shelf";

/** A borrowed one has no `id`. */
export type Program = NamedText & Partial<Saved>;

/** What the desk tells the page. */
export interface Display {
  /** `program` takes the place of `left`, which may be an older version of it. */
  open(program: Program, left: Program): void;
  /** Its name, its text, the tour or the shelf has changed. */
  refresh(): void;
}

type HistoryAction = "pushState" | "replaceState";

/** As the editor will hold it. */
function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

export class Desk {
  readonly shelf = new Shelf();
  private readonly bookmark = new Bookmark();
  program: Program = { name: "", text: "" };
  /** The step that is shown, unless the tour is closed. */
  step: TourStep | undefined;

  constructor(private readonly display: Display) {
    addEventListener("popstate", () => void this.followAddress());
    // A tab that the browser has put to sleep misses `storage`.
    for (const event of ["storage", "pageshow", "focus"]) addEventListener(event, () => this.followOtherTabs());
    addEventListener("beforeunload", (event) => {
      if (this.shelf.lifetime === "page") event.preventDefault();
    });
  }

  /** Opens what the address names; or else this tab's program, or what the user last worked on. */
  async followAddress(): Promise<void> {
    const { hash } = location;
    const step = stepIn(hash);
    const own = this.shelf.all().find(({ id }) => id === history.state);
    if (step) return this.openStep(step, "replaceState");
    if (own) return this.open(own, hash, "replaceState");
    if (!hash) return this.resume("replaceState");
    try {
      const program = await programIn(hash);
      if (location.hash === hash) this.open(program, hash, "replaceState");
    } catch (error) {
      if (this.program.name) this.record("replaceState");
      else this.resume("replaceState");
      report(error);
    }
  }

  /** With the tour closed. */
  open(program: Program, fragment = "", action: HistoryAction = "pushState"): void {
    this.show(program, undefined, fragment, action);
  }

  /** A file is the user's own from the start. */
  openFile({ name, text }: NamedText): void {
    const same = this.shelf.all().find((saved) => saved.name === name && saved.text === withPlainLineEnds(text));
    this.open(same ?? { name, text });
    if (!same) this.save({});
  }

  /** With the reader's version of its program, if there is one. */
  openStep(step: TourStep, action: HistoryAction = "pushState"): void {
    this.show(this.programOf(step), step, "", action);
  }

  /** The step's program as it was written. The reader's version stays on the shelf, as a program of their own. */
  restartStep(step: TourStep): void {
    for (const saved of this.shelf.all()) if (saved.step === step.slug) this.shelf.put({ ...saved, step: undefined });
    this.openStep(step);
  }

  toggleTour(): void {
    const ownStep = stepCalled(this.program.step);
    if (!this.step && !ownStep) return this.openStep(this.bookmark.step);
    this.step = this.step ? undefined : ownStep;
    this.record("replaceState");
    this.display.refresh();
  }

  edit(text: string): void {
    if (text !== this.program.text) this.save({ text });
  }

  /** A program that the user has named is no longer the tour's. */
  rename(name: string): void {
    if (name !== this.program.name) this.save({ name: this.shelf.freeName(name, this.program.id), step: undefined });
  }

  remove(program: Saved): void {
    this.shelf.put({ ...(this.shelf.get(program.id) ?? program), deleted: Date.now() });
    if (program.id === this.program.id) this.resume("pushState");
    this.display.refresh();
    const undo = button({}, () => this.restore(program), "Undo");
    inform(`“${program.name}” is in the bin, at the foot of My programs.`, undo);
  }

  restore(program: Saved): void {
    const latest = this.shelf.get(program.id) ?? program;
    const restored = { ...latest, name: this.shelf.freeName(latest.name, latest.id), deleted: undefined };
    this.shelf.put(restored);
    this.open(restored);
  }

  emptyBin(): void {
    for (const { id } of this.shelf.bin()) this.shelf.erase(id);
    dismiss();
    this.display.refresh();
  }

  /** The link to the open program, which also becomes the address. */
  async link(): Promise<string> {
    const { program } = this;
    const fragment = await fragmentHolding(program);
    if (program === this.program) this.record("replaceState", fragment);
    return new URL(fragment, location.href).href;
  }

  private programOf({ slug, title, program }: TourStep): Program {
    return this.shelf.all().find((saved) => saved.step === slug) ?? { name: title, text: program, step: slug };
  }

  /** The tour, if the user was reading it or is new here; or else the program that was edited last. */
  private resume(action: HistoryAction): void {
    const { step, reading } = this.bookmark;
    const [latest] = this.shelf.all();
    if (reading ?? !latest) this.openStep(step, action);
    else this.open(latest ?? this.programOf(step), "", action);
  }

  private show(program: Program, step: TourStep | undefined, fragment: string, action: HistoryAction): void {
    const left = this.program;
    this.program = { ...program, text: withPlainLineEnds(program.text) };
    this.step = step;
    this.record(action, fragment);
    this.display.open(this.program, left);
    this.display.refresh();
    // On arrival, the program that the user might miss is the one that they edited last.
    const own = this.shelf.all().find(({ id }) => id === left.id || !left.name);
    const keptByTour = step && own?.step;
    if (!own || own.id === program.id || keptByTour) return dismiss();
    const back = button({}, () => this.open(this.shelf.get(own.id) ?? own), "Back to it");
    inform(`Your “${own.name}” is kept in My programs.`, back);
  }

  private followOtherTabs(): void {
    const left = this.program;
    const stored = left.id ? this.shelf.get(left.id) : this.shelf.all().find(({ step }) => step && step === left.step);
    if (!stored || JSON.stringify(stored) === JSON.stringify(left)) return;
    if (stored.deleted && !left.deleted)
      warn(`Another tab has put “${stored.name}” into the bin. An edit takes it out.`);
    this.program = stored;
    if (!left.id) this.record("replaceState");
    this.display.open(stored, { ...left, id: stored.id });
    this.display.refresh();
  }

  private save(changes: Partial<Saved>): void {
    const { name, text, step } = this.program;
    const stored = this.shelf.get(this.program.id ?? "");
    let identity: Partial<Saved> = {};
    if (!stored) {
      const isBorrowed = !this.program.id && (step || location.hash);
      identity = { id: newId(), name: this.shelf.freeName(isBorrowed ? `${name} (edited)` : name) };
    } else if (stored.text !== text) {
      // Another tab has saved an edit that this one has not seen, and neither may be lost.
      identity = { id: newId(), name: this.shelf.freeName(name), step: undefined };
      warn(`Another tab has changed “${stored.name}” too. Both versions are kept: this one is “${identity.name}”.`);
    }
    this.program = { ...this.program, ...identity, ...changes, edited: Date.now(), deleted: undefined };
    this.shelf.put(this.program as Saved);
    this.record("replaceState");
    this.display.refresh();
  }

  /** Writes what is open into the address and the bookmark. They lead to the tour only while the program is its step's. */
  private record(action: HistoryAction, fragment = ""): void {
    const { step, program } = this;
    const reading = !!step && step.slug === program.step && growsFrom(step, program.text);
    this.bookmark.set(step ?? this.bookmark.step, reading);
    const hash = fragment || (reading ? `#tour=${step.slug}` : "");
    const id = program.id ?? null;
    // Browsers limit how often a page may write its history, and this comes at every key.
    if (action === "replaceState" && hash === location.hash && id === history.state) return;
    history[action](id, "", location.pathname + location.search + hash);
  }
}
