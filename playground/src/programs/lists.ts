/** The two menus of programs: the examples, and the user's own with their bin. */

import { button, element, part, plural, written } from "../dom";
import { focusEditor } from "../editor/marks";
import type { Desk } from "./desk";
import type { Saved } from "./shelf";

const NEW_PROGRAM = "begin-program\n  skip\nend-program\n";
const LONGEST_PREVIEW = 120;

function closeMenus(): void {
  for (const id of ["examples-menu", "programs-menu"]) part(id).hidePopover();
}

function entry(title: string, details: Node[], open: () => void): HTMLButtonElement {
  const choose = () => {
    closeMenus();
    open();
    focusEditor();
  };
  return button({ class: "entry" }, choose, element("strong", {}, title), " ", ...details);
}

function description(text: string): HTMLElement {
  const runs = text.split("`").map((run, index) => ({ text: run, code: index % 2 === 1 }));
  return element("span", {}, ...written(runs));
}

function linesOf(program: Saved): string[] {
  return program.text
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line && !/^(begin|end)-program$/.test(line));
}

/** For each program, a line by which to know it: its first that no other has, or else its first. */
function previews(programs: Saved[]): Map<Saved, string> {
  const owners = new Map<string, number>();
  for (const program of programs) {
    for (const line of new Set(linesOf(program))) owners.set(line, (owners.get(line) ?? 0) + 1);
  }
  const preview = (lines: string[]) => lines.find((line) => owners.get(line) === 1) ?? lines[0] ?? "";
  return new Map(programs.map((program) => [program, preview(linesOf(program)).slice(0, LONGEST_PREVIEW)]));
}

function details(program: Saved, preview: string): Node[] {
  const time = new Date(program.deleted ?? program.edited);
  const when = time.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const lines = plural(program.text.trimEnd().split("\n").length, "line");
  return [
    element("span", { class: "preview" }, preview),
    element("span", {}, `${lines}, ${program.deleted ? "deleted" : "edited"} ${when}`),
  ];
}

function ownEntry(desk: Desk, program: Saved, preview: string): HTMLElement {
  const open = entry(program.name, details(program, preview), () => desk.open(desk.shelf.get(program.id) ?? program));
  if (program.id === desk.program.id) open.setAttribute("aria-current", "true");
  const remove = () => {
    closeMenus();
    desk.remove(program);
  };
  return element("li", {}, open, button({ class: "quiet", "aria-label": `Delete ${program.name}` }, remove, "Delete"));
}

function binEntry(desk: Desk, program: Saved, preview: string): HTMLElement {
  const restore = () => {
    closeMenus();
    desk.restore(program);
  };
  return element(
    "li",
    {},
    element("div", { class: "entry" }, element("strong", {}, program.name), " ", ...details(program, preview)),
    button({ class: "quiet", "aria-label": `Restore ${program.name}` }, restore, "Restore"),
  );
}

function showOwn(desk: Desk): void {
  const own = desk.shelf.all();
  const bin = desk.shelf.bin();
  const preview = previews([...own, ...bin]);
  const fresh = entry("New program", [description("One that does nothing yet")], () =>
    desk.open({ name: desk.shelf.freeName("Untitled"), text: NEW_PROGRAM }),
  );
  part("program-list").replaceChildren(
    element("li", {}, fresh),
    ...own.map((program) => ownEntry(desk, program, preview.get(program)!)),
  );
  part("bin").hidden = !bin.length;
  part("bin-list").replaceChildren(...bin.map((program) => binEntry(desk, program, preview.get(program)!)));
}

export function connectLists(desk: Desk): void {
  for (const example of BUILT.examples) {
    const { name, text } = example;
    const open = () => desk.open({ name, text }, `#example=${name}`);
    part("example-list").append(element("li", {}, entry(name, [description(example.description)], open)));
  }
  part("programs-menu").addEventListener("beforetoggle", (event) => {
    if (event.newState === "open") showOwn(desk);
  });
  part("empty-bin").addEventListener("click", () => {
    if (!confirm(`Delete ${plural(desk.shelf.bin().length, "program")} for good?`)) return;
    desk.emptyBin();
    showOwn(desk);
  });
}
