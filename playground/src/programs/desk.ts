/**
 * Which program is open. An example, a step of the tour or a link is only borrowed, and the address names it.
 * The first edit makes it a new program on the shelf, which the tab's history then names. So nothing that is opened
 * takes the place of a text that the user wrote, and Back leads to what was open before.
 */

import { button, part } from "../dom";
import { dismiss, inform, report } from "../notices";
import { decode, encode } from "./links";
import { Shelf, type Saved } from "./shelf";

export type Program = Omit<Saved, "id" | "edited"> & Partial<Saved>;

const SHORT_LIVED = {
  browser: "",
  tab: "This browser’s storage is full or turned off, so your text lasts only as long as this tab. Download what you want to keep.",
  page: "This browser’s storage is full or turned off, so your text is not saved. Download it before you leave or reload the page.",
};

function ofStep(index: number): Program {
  const { title, program, slug } = BUILT.tour[index]!;
  return { name: title, text: program, step: slug };
}

async function named(fragment: string): Promise<Program> {
  const [, kind, value = ""] = /^#(code|tour|example)=(.*)$/s.exec(fragment) ?? [];
  if (kind === "code") return { name: "Shared program", text: await decode(value) };
  const step = BUILT.tour.findIndex(({ slug }) => kind === "tour" && encodeURIComponent(slug) === value);
  const example = BUILT.examples.find(({ name }) => kind === "example" && encodeURIComponent(name) === value);
  if (example) return { name: example.name, text: example.text };
  if (step >= 0) return ofStep(step);
  throw new Error("This link is damaged or out of date: it names no program that is here.");
}

/** As the editor will hold it. */
function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

export class Desk {
  readonly shelf = new Shelf();
  program: Program = { name: "", text: "" };

  constructor(private readonly show: (program: Program) => void) {
    addEventListener("popstate", () => void this.followAddress());
    addEventListener("storage", () => this.keepOwnVersion());
    addEventListener("beforeunload", (event) => this.shelf.lifetime === "page" && event.preventDefault());
  }

  /** Opens what the address names; or else this tab's program, the last one edited, or the tour. */
  async followAddress(): Promise<void> {
    const { hash } = location;
    const own = this.shelf.get(String(history.state));
    if (hash && !own) {
      try {
        const program = await named(hash);
        return location.hash === hash ? this.open(program, hash, "replaceState") : undefined;
      } catch (error) {
        this.open(this.program.name ? this.program : this.fallback(), "", "replaceState");
        return report(error);
      }
    }
    this.open(own ?? this.fallback(), hash, "replaceState");
  }

  openStep(index: number, afresh = false): void {
    const step = ofStep(index);
    const origin = BUILT.tour.find(({ slug }) => slug === this.program.step);
    if (!afresh && this.program.id && origin?.program === step.text) {
      // A step with no program of its own goes on with the user's version of the one before.
      this.save({ step: step.step });
      this.show(this.program);
    } else {
      this.open(step, `#tour=${encodeURIComponent(step.step!)}`);
    }
  }

  /** A file is the user's own from the start. */
  openOwn(name: string, text: string): void {
    const same = this.shelf.all().find((saved) => saved.name === name && saved.text === withPlainLineEnds(text));
    this.open(same ?? { name, text });
    if (!same) this.save({ edited: Date.now() }, name);
  }

  open(program: Program, fragment = "", how: "pushState" | "replaceState" = "pushState"): void {
    const left = this.program.id ? this.program : this.program.name ? undefined : this.shelf.all()[0];
    this.program = { ...program, text: withPlainLineEnds(program.text) };
    this.record(how, fragment);
    this.show(this.program);
    this.showState();
    if (!left?.id || left.id === program.id || !this.shelf.get(left.id)) return dismiss();
    const { id } = left;
    inform(
      `Your “${left.name}” is kept in My programs.`,
      button({}, () => this.open(this.shelf.get(id) ?? left), "Back to it"),
    );
  }

  edit(text: string): void {
    this.save({ text, edited: Date.now() });
  }

  rename(name: string): void {
    if (name && name !== this.program.name) this.save({ name: this.shelf.freeName(name), edited: Date.now() }, name);
    else this.showState();
  }

  remove(program: Saved): void {
    this.shelf.remove(program.id);
    if (program.id === this.program.id) this.open(this.fallback());
    this.showState();
    const restore = () => {
      this.shelf.put(program);
      this.open(program);
    };
    inform(`Deleted “${program.name}”.`, button({}, restore, "Undo"));
  }

  /** The link to the open program, which also becomes the address. */
  async link(): Promise<string> {
    const { text } = this.program;
    const fragment = `#code=${await encode(text)}`;
    if (text === this.program.text) this.record("replaceState", fragment);
    return new URL(fragment, location.href).href;
  }

  private fallback(): Program {
    return this.shelf.all()[0] ?? ofStep(0);
  }

  private get nameOfCopy(): string {
    const borrowed = !this.program.id && (this.program.step || location.hash);
    return borrowed ? `${this.program.name} (edited)` : this.program.name;
  }

  /** Whether the shelf still has the version that this tab last saw. */
  private get onShelf(): boolean {
    return this.shelf.get(this.program.id ?? "")?.text === this.program.text;
  }

  /** Another tab has changed this tab's program, so the two versions part ways. */
  private keepOwnVersion(): void {
    if (this.shelf.get(this.program.id ?? "") && !this.onShelf) this.save({});
  }

  private save(changes: Partial<Saved>, nameIfNew = this.nameOfCopy): void {
    const isNew = !this.onShelf;
    const identity = isNew
      ? { id: crypto.getRandomValues(new Uint32Array(2)).join("-"), name: this.shelf.freeName(nameIfNew) }
      : {};
    this.program = { ...this.program, ...changes, ...identity };
    this.shelf.put(this.program as Saved);
    if (isNew || location.hash) this.record("replaceState", "");
    this.showState();
  }

  private record(how: "pushState" | "replaceState", fragment: string): void {
    history[how](this.program.id ?? null, "", location.pathname + location.search + fragment);
  }

  private showState(): void {
    const name = part<HTMLInputElement>("name");
    if (name.value !== this.program.name) name.value = this.program.name;
    const warning = SHORT_LIVED[this.shelf.lifetime];
    if (part("storage-warning").textContent !== warning) part("storage-warning").textContent = warning;
  }
}
