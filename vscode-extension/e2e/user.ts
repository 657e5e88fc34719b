// What a user does in the workbench, and what they see.
import * as assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { Locator, Page } from "playwright-core";

export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 90_000);
export const SQUIGGLE = ".monaco-editor .squiggly-error";

/** Tries a check until it passes, and fails with its last complaint. */
export async function eventually(check: () => unknown): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return void (await check());
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(200);
    }
  }
}

export class Workbench {
  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {}

  find(selector: string, hasText: string | RegExp): Locator {
    return this.page.locator(selector, { hasText }).first();
  }

  sees(selector: string, text: string | RegExp): Promise<void> {
    return this.find(selector, text).waitFor();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** With a `delay`, it also stops at each line's end for long enough that the suggestions come up. */
  async type(text: string, delay = 60): Promise<void> {
    for (const piece of text.split(/(\n)/)) {
      if (piece === "\n") await pause(4 * delay);
      await this.page.keyboard.type(piece, { delay });
    }
  }

  async command(title: string): Promise<void> {
    await this.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.find(".quick-input-list .monaco-list-row", title).click();
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.press("Control+g");
    await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`);
    await this.sees(".quick-input-list .monaco-list-row", `line ${line}`);
    await this.press("Enter");
  }

  async hover(line: number, column: number): Promise<void> {
    await this.goTo(line, column);
    await this.command("Show or Focus Hover");
  }

  /** Waits until this is the chosen suggestion. VS Code does not ask again if the list for an earlier word came late. */
  suggests(label: string | RegExp): Promise<void> {
    const row = this.find(".suggest-widget.visible .monaco-list-row.focused", label);
    return eventually(() =>
      row.waitFor({ timeout: 5_000 }).catch(async (error: unknown) => {
        await this.press("Escape", "Control+Space");
        throw error;
      }),
    );
  }

  /** Chooses a code action at the cursor. The menu closes if the editor's own request for actions overtakes it. */
  async act(title: string): Promise<void> {
    const rows = ".action-widget .monaco-list-row";
    await eventually(async () => {
      await this.press("Escape", "Control+.");
      await this.find(rows, title).waitFor({ timeout: 5_000 });
    });
    await eventually(async () => {
      if (await this.find(`${rows}.focused`, title).isVisible()) return;
      await this.press("ArrowDown");
      throw new Error(`${title} is not chosen yet`);
    });
    await this.press("Enter");
  }

  lens(title: string | RegExp): Locator {
    return this.find(".codelens-decoration a", title);
  }

  /** It drops what is not saved. */
  async closeAll(): Promise<void> {
    await this.press("Escape");
    await this.command("View: Close All Editors");
    const discard = this.page.getByRole("button", { name: "Don't Save" });
    await eventually(async () => {
      if (await discard.isVisible()) await discard.click();
      assert.equal(await this.page.locator(".editor-group-container .tab").count(), 0);
    });
  }

  /** Closes every editor, and deletes a file as another program would. */
  async remove(name: string): Promise<void> {
    await this.closeAll();
    fs.rmSync(path.join(this.folder, name));
  }

  /** Makes a file, and opens it alone. */
  async open(name: string, text: string): Promise<void> {
    await this.closeAll();
    fs.writeFileSync(path.join(this.folder, name), text);
    await this.press("Control+p");
    await this.page.locator(".quick-input-box input").fill(path.join(this.folder, name));
    await this.find(".quick-input-list .monaco-list-row", path.basename(name)).click();
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  /** Saves the active editor until its file holds this text. */
  holds(name: string, expected: string): Promise<void> {
    return eventually(async () => {
      await this.press("Control+s");
      assert.equal(fs.readFileSync(path.join(this.folder, name), "utf8"), expected);
    });
  }

  serverIsUp(): Promise<void> {
    return this.page.locator('[id$="lingua.status"] .codicon-check').waitFor();
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: `e2e/screenshots/${name}.png`, animations: "disabled" });
  }
}
