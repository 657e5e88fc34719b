/** The user's programs. Each has a key of its own, so that two tabs never write over each other's list. */

import { attempt } from "../storage";

export interface Saved {
  id: string;
  name: string;
  text: string;
  edited: number;
  /** The slug of the tour's step, if this is the reader's version of that step's program. */
  step?: string;
  /** When it was put into the bin, if it is there. */
  deleted?: number;
}

/** How long a saved text will last: until the browser's data are cleared, the tab is closed, or the page is left. */
export type Lifetime = "browser" | "tab" | "page";

const PREFIX = "lingua-playground:program:";
const STORES = [
  ["browser", () => localStorage],
  ["tab", () => sessionStorage],
] as const;

function read(store: () => Storage, id: string): Saved | undefined {
  const found = attempt(() => JSON.parse(store().getItem(PREFIX + id) ?? "") as Partial<Saved> | null);
  return typeof found?.text === "string"
    ? { ...found, id, text: found.text, name: String(found.name), edited: Number(found.edited) || 0 }
    : undefined;
}

/** Whether the store took it. */
function write(store: () => Storage, key: string, program: Saved): boolean {
  try {
    store().setItem(key, JSON.stringify(program));
    return true;
  } catch {
    return false;
  }
}

function idsIn(store: () => Storage): string[] {
  const keys = attempt(() => Object.keys(store())) ?? [];
  return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
}

export class Shelf {
  private readonly unsaved = new Map<string, Saved>();

  /** A version in a shorter-lived store is the newer: it went there because the other was full. */
  get(id: string): Saved | undefined {
    return this.unsaved.get(id) ?? read(() => sessionStorage, id) ?? read(() => localStorage, id);
  }

  /** Those that are not in the bin, the last edited first. */
  all(): Saved[] {
    return this.stored().filter((program) => !program.deleted);
  }

  bin(): Saved[] {
    return this.stored().filter((program) => program.deleted);
  }

  private stored(): Saved[] {
    const ids = new Set([...this.unsaved.keys(), ...STORES.flatMap(([, store]) => idsIn(store))]);
    return [...ids].flatMap((id) => this.get(id) ?? []).sort((one, other) => other.edited - one.edited);
  }

  put(program: Saved): void {
    const key = PREFIX + program.id;
    for (const [lifetime, store] of STORES) {
      if (!write(store, key, program)) continue;
      this.unsaved.delete(program.id);
      if (lifetime === "browser") attempt(() => sessionStorage.removeItem(key));
      return;
    }
    this.unsaved.set(program.id, program);
  }

  erase(id: string): void {
    this.unsaved.delete(id);
    for (const [, store] of STORES) attempt(() => store().removeItem(PREFIX + id));
  }

  /** That of the program which is least safe. */
  get lifetime(): Lifetime {
    if (this.unsaved.size) return "page";
    return idsIn(() => sessionStorage).length ? "tab" : "browser";
  }

  /** The wanted name, with a number if a program other than `owner` has it. */
  freeName(wanted: string, owner?: string): string {
    const others = this.all().filter((program) => program.id !== owner);
    const taken = new Set(others.map((program) => program.name));
    let name = wanted;
    for (let number = 2; taken.has(name); number++) name = `${wanted} ${number}`;
    return name;
  }
}
