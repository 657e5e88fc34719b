/** The controls that concern the open program as a whole: its name, Open, Download and Share. */

import { element, onClick, part, setText } from "../dom";
import { inform, report, warn } from "../notices";
import type { Desk } from "./desk";
import { downloadProgram, readProgram } from "./files";

const SHORT_LIVED = {
  browser: "",
  tab: "This browser’s storage is full or turned off, so your text lasts only as long as this tab. Download what you want to keep.",
  page: "This browser’s storage is full or turned off, so your text is not saved. Download it before you leave or reload the page.",
};

const nameField = part<HTMLInputElement>("name");
/** While the user is typing a name: the one that the program had before. */
let formerName: string | undefined;

export function showProgramState(desk: Desk): void {
  if (formerName === undefined) nameField.value = desk.program.name;
  setText(part("storage-warning"), SHORT_LIVED[desk.shelf.lifetime]);
}

/** A name is saved at every key. An empty field stands for the former name. */
function connectName(desk: Desk): void {
  nameField.addEventListener("input", () => {
    formerName ??= desk.program.name;
    desk.rename(nameField.value.trim() || formerName);
  });
  const finish = () => {
    formerName = undefined;
    showProgramState(desk);
  };
  nameField.addEventListener("change", finish);
  nameField.addEventListener("blur", finish);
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

/** Each becomes a program of its own. One that cannot be read does not keep the others out. */
async function openFiles(desk: Desk, files: File[]): Promise<void> {
  const outcomes = await Promise.allSettled(files.map(readProgram));
  for (const outcome of outcomes) if (outcome.status === "fulfilled") desk.openFile(outcome.value);
  for (const outcome of outcomes) if (outcome.status === "rejected") report(outcome.reason);
}

/** Anywhere on the page, and before the editor, which would insert the file at the pointer. */
function connectDropping(desk: Desk): void {
  const handle = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") void openFiles(desk, [...event.dataTransfer.files]);
  };
  addEventListener("dragover", handle, { capture: true });
  addEventListener("drop", handle, { capture: true });
}

export function connectControls(desk: Desk): void {
  const chooser = part<HTMLInputElement>("file");
  onClick("open", () => chooser.click());
  chooser.addEventListener("change", () => {
    void openFiles(desk, [...(chooser.files ?? [])]);
    chooser.value = ""; // or the same file could not be opened twice
  });
  onClick("download", () => downloadProgram(desk.program.name, desk.program.text));
  onClick("share", () => share(desk).catch(report));
  connectName(desk);
  connectDropping(desk);
}
