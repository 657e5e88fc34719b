/** The bar's ways to a program, and from it: the two menus, Open, Download and Share. */

import { EditorView } from "@codemirror/view";
import { button, element, onClick, part, plural, written } from "../dom";
import { inform, report, warn } from "../notices";
import type { Desk } from "./desk";
import { downloadProgram, readProgram } from "./files";
import type { Saved } from "./shelf";

const NEW_PROGRAM = "begin-program\n  skip\nend-program\n";

/** Not on a touch screen, where it would raise the keyboard over what has just been opened. */
export function focusEditor(): void {
  if (matchMedia("(pointer: fine)").matches) EditorView.findFromDOM(part("editor"))?.focus();
}

function entry(title: string, description: string, open: () => void): HTMLButtonElement {
  const choose = () => {
    made.closest<HTMLElement>("[popover]")?.hidePopover();
    open();
    focusEditor();
  };
  const runs = description.split("`").map((text, index) => ({ text, code: index % 2 === 1 }));
  const made = button(
    { class: "entry" },
    choose,
    element("strong", {}, title),
    " ",
    element("span", {}, ...written(runs)),
  );
  return made;
}

function ownEntry(desk: Desk, program: Saved): HTMLElement {
  const when = new Date(program.edited).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const lines = plural(program.text.trimEnd().split("\n").length, "line");
  const open = entry(program.name, `${lines}, edited ${when}`, () => desk.open(desk.shelf.get(program.id) ?? program));
  if (program.id === desk.program.id) open.setAttribute("aria-current", "true");
  const remove = () => {
    part("programs-menu").hidePopover();
    desk.remove(program);
  };
  return element("li", {}, open, button({ class: "quiet", "aria-label": `Delete ${program.name}` }, remove, "Delete"));
}

async function share(desk: Desk): Promise<void> {
  const link = await desk.link();
  const field = element("input", { readonly: "", value: link, "aria-label": "Link to this program" });
  field.addEventListener("focus", () => field.select());
  try {
    await navigator.clipboard.writeText(link);
    inform("The link is copied. It holds the whole program.", field);
  } catch {
    warn("Copy this link. It holds the whole program.", field);
    field.focus();
  }
}

export function connectMenus(desk: Desk): void {
  for (const { name, description, text } of BUILT.examples) {
    part("example-list").append(
      element(
        "li",
        {},
        entry(name, description, () => desk.open({ name, text }, `#example=${encodeURIComponent(name)}`)),
      ),
    );
  }
  part("programs-menu").addEventListener("beforetoggle", (event) => {
    if (event.newState !== "open") return;
    const fresh = entry("New program", "One that does nothing yet", () =>
      desk.open({ name: "Untitled", text: NEW_PROGRAM }),
    );
    part("program-list").replaceChildren(
      element("li", {}, fresh),
      ...desk.shelf.all().map((program) => ownEntry(desk, program)),
    );
  });

  const chooser = part<HTMLInputElement>("file");
  onClick("open", () => chooser.click());
  chooser.addEventListener("change", () => {
    const file = chooser.files?.[0];
    if (file) readProgram(file).then(({ name, text }) => desk.openOwn(name, text), report);
    chooser.value = ""; // or the same file could not be opened twice
  });
  onClick("download", () => downloadProgram(desk.program.name, desk.program.text));
  onClick("share", () => share(desk).catch(report));

  const name = part<HTMLInputElement>("name");
  name.addEventListener("change", () => desk.rename(name.value.trim()));
}
