/** What a user does and sees. Nothing here waits for a fixed time. */

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { Locator, Page } from "playwright-core";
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
export async function textOf(page: Page): Promise<string> {
  return (await editor(page).locator(".cm-line").allTextContents()).join("\n");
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
