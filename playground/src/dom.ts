/** Strings given here become text nodes, so that a program's text stays text. */

import type { Message } from "./python/protocol";

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(
  attributes: Record<string, string>,
  action: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", action);
  return made;
}

/** An element that index.html is known to have. */
export function part<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function onClick(id: string, action: () => unknown): void {
  part(id).addEventListener("click", () => void action());
}

/** Unlike `disabled`, this leaves the keyboard's focus where it is. The control's action must check for itself. */
export function setAvailable(control: HTMLElement, available: boolean): void {
  control.setAttribute("aria-disabled", String(!available));
}

/** Only if it differs, since a screen reader speaks a status at each change. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** A pane's status, in the colour of `tone`: error, warning, hint or clean. */
export function setStatus(id: string, text: string, tone = ""): void {
  part(id).className = tone;
  setText(part(id), text);
}

export function remark(...children: Child[]): HTMLElement {
  return element("p", { class: "remark" }, ...children);
}

export function written(message: Message): Child[] {
  return message.map((run) => (run.code ? element("code", {}, run.text) : run.text));
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
