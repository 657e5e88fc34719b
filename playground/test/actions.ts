/** What a user does and sees. Nothing here waits for a fixed time. */

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { Locator, Page } from "playwright-core";
import { PLAYGROUND } from "../tools/paths";
import { PATIENCE_MS } from "./browser";

export function program(...lines: string[]): string {
  return ["begin-program", ...lines.map((line) => `  ${line}`), "end-program"].join("\n");
}

export function editor(page: Page): Locator {
  return page.getByRole("textbox", { name: "Lingua program" });
}

export function press(page: Page, name: string | RegExp): Promise<void> {
  return page.getByRole("button", { name, exact: true }).first().click();
}

/** For texts short enough that the editor draws all their lines. */
export function textOf(page: Page): Promise<string> {
  return editor(page).evaluate((content) =>
    Array.from(content.querySelectorAll(".cm-line"), (line) => line.textContent).join("\n"),
  );
}

export async function paste(page: Page, text: string): Promise<void> {
  await editor(page).press("Control+a");
  await editor(page).evaluate((content, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** Looks until `read` gives what is expected, and fails with the last difference if it never does. */
export async function eventually<Value>(read: () => Value | Promise<Value>, expected: Value | RegExp): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const found = await read();
    try {
      return expected instanceof RegExp ? assert.match(String(found), expected) : assert.deepEqual(found, expected);
    } catch (difference) {
      if (Date.now() > deadline) throw difference;
    }
    await sleep(50);
  }
}

export function shows(page: Page, selector: string, expected: string | RegExp): Promise<void> {
  return eventually(async () => (await page.locator(selector).allTextContents()).join("\n"), expected);
}

export function holds(page: Page, expected: string | RegExp): Promise<void> {
  return eventually(() => textOf(page), expected);
}

/** Until the text in the editor has been checked. */
export function checked(page: Page): Promise<void> {
  return page.locator("#problems[aria-busy=false]").waitFor();
}

/** For tests that need no Python, and so need not wait for it. */
export async function withoutPython(page: Page): Promise<Page> {
  await page.context().route("**/*.wasm", () => undefined);
  return page;
}

/** Empties the editor, and types a text key by key. */
export async function typeOver(page: Page, keys: string): Promise<void> {
  await editor(page).press("Control+a");
  await page.keyboard.press("Delete");
  await typeKeys(page, keys);
}

/** A tab character stands for the Tab key. */
export async function typeKeys(page: Page, keys: string, afterKey?: () => Promise<unknown>): Promise<void> {
  for (const key of keys) {
    if (key === "\t") await page.keyboard.press("Tab");
    else await page.keyboard.type(key);
    await afterKey?.();
  }
}

/** Selects the last occurrence of a text, as with the mouse. It lies within one line. */
export async function selectText(page: Page, text: string): Promise<void> {
  const lines = (await textOf(page)).split("\n");
  const line = lines.findLastIndex((each) => each.includes(text));
  assert.ok(line >= 0, `the program has no ${text}`);
  const offset = lines.slice(0, line).join("\n").length + Math.min(line, 1) + lines[line]!.lastIndexOf(text);
  await editor(page).focus();
  await editor(page).evaluate(
    (content, [from, to]) => {
      const nodes = [...content.querySelectorAll(".cm-line")].flatMap((each) => {
        const walker = document.createTreeWalker(each, NodeFilter.SHOW_TEXT);
        const found: Node[] = [];
        while (walker.nextNode()) found.push(walker.currentNode);
        return [...found, document.createTextNode("\n")];
      });
      const point = (wanted: number, atEnd: boolean): [Node, number] => {
        let rest = wanted;
        for (const node of nodes) {
          const { length } = node.textContent!;
          if (rest < length || (atEnd && rest === length)) return [node, rest];
          rest -= length;
        }
        throw new Error("beyond the text");
      };
      getSelection()!.setBaseAndExtent(...point(from, false), ...point(to, true));
      return new Promise((resolve) => document.addEventListener("selectionchange", resolve, { once: true }));
    },
    [offset, offset + text.length] as const,
  );
}

export async function replace(page: Page, old: string, typed: string): Promise<void> {
  await selectText(page, old);
  await page.keyboard.press("Backspace");
  await typeKeys(page, typed);
}

export async function openExample(page: Page, name: string): Promise<void> {
  await press(page, "Examples");
  await page.locator("#example-list").getByText(name, { exact: true }).click();
}

export async function openOwn(page: Page, name: string): Promise<void> {
  await press(page, "My programs");
  await page.locator("#program-list").getByText(name, { exact: true }).click();
}

export function screenshot(page: Page, name: string, fullPage = false): Promise<unknown> {
  return page.screenshot({ path: `${PLAYGROUND}/screenshots/${name}.png`, fullPage });
}
