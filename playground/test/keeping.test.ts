import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { after, afterEach, test } from "node:test";
import { deflateSync } from "node:zlib";
import type { Page } from "playwright-core";
import { editor, eventually, holds, paste, press, program, shows, textOf, withoutPython } from "./actions";
import { openSite } from "./browser";

const site = await openSite();
after(() => site.close());
afterEach(() => Promise.all(site.browser.contexts().map((context) => context.close())));

const MINE = program("# żółć 🐍", "skip");
const linkTo = (content: string | Buffer) => `${site.url}#code=${deflateSync(content).toString("base64url")}`;

async function withMyText(prepare?: () => void): Promise<Page> {
  const page = await withoutPython(await site.newPage());
  if (prepare) await page.addInitScript(prepare);
  await page.goto(site.url);
  await holds(page, /begin-program/);
  await paste(page, MINE);
  return page;
}

async function secondTab(page: Page, url = site.url): Promise<Page> {
  const tab = await page.context().newPage();
  await tab.goto(url);
  return tab;
}

async function myPrograms(page: Page): Promise<string[]> {
  await press(page, "My programs");
  const names = await page.locator("#program-list li:not(:first-child) strong").allTextContents();
  const texts = [];
  for (const name of names) {
    await page.locator("#program-list").getByText(name, { exact: true }).click();
    texts.push(await textOf(page));
    await press(page, "My programs");
  }
  await page.keyboard.press("Escape");
  return texts.sort();
}

test("the text outlives a reload, and a new tab finds it", async () => {
  const page = await withMyText();
  await page.reload();
  await holds(page, MINE);
  await holds(await secondTab(page), MINE);
});

test("an example, a step of the tour and a link, each edited in turn, leave every text whole", async () => {
  const page = await withMyText();
  const ways = {
    tour: () => page.getByLabel("Step of the tour", { exact: true }).selectOption({ index: 1 }),
    example: () => press(page, "Examples").then(() => page.locator("#example-list button").first().click()),
    link: () => page.goto(linkTo("# shared")),
  };
  for (const [name, open] of Object.entries(ways)) {
    await open();
    await holds(page, /^(?!# after)/);
    await paste(page, `# after ${name}`);
  }
  await page.reload();
  await holds(page, "# after link");
  assert.deepEqual(await myPrograms(page), ["# after example", "# after link", "# after tour", MINE]);
});

test("the notice and the browser's Back both lead from an example to one's own text", async () => {
  const page = await withMyText();
  for (const back of [() => press(page, "Back to it"), () => page.goBack()]) {
    await press(page, "Examples");
    await page.locator("#example-list button").first().click();
    await holds(page, /^#/);
    await back();
    await holds(page, MINE);
  }
});

test("two tabs that edit one program each keep their version", async () => {
  const first = await withMyText();
  const second = await secondTab(first);
  await holds(second, MINE);
  await paste(second, "# second");
  await paste(first, "# first");
  await Promise.all([first.reload(), second.reload()]);
  await holds(first, "# first");
  await holds(second, "# second");
  assert.deepEqual(await myPrograms(first), ["# first", "# second"]);
});

test("with a full localStorage the page warns, and the text still outlives a reload", async () => {
  const page = await withMyText(() => {
    for (let size = 2 ** 23, key = 0; size >= 1; size /= 2) {
      try {
        for (;;) localStorage.setItem(String(key++), "x".repeat(size));
      } catch {
        // Full for pieces of this size.
      }
    }
  });
  await shows(page, "#storage-warning", /only as long as this tab/);
  await page.reload();
  await holds(page, MINE);
});

test("with no storage the page warns, keeps the text in memory, and asks before it is left", async () => {
  const page = await withMyText(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    for (const store of ["localStorage", "sessionStorage"]) Object.defineProperty(window, store, { get });
  });
  await shows(page, "#storage-warning", /not saved/);
  await press(page, "Examples");
  await page.locator("#example-list button").first().click();
  assert.deepEqual(await myPrograms(page), [MINE]);
  const [question] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
  assert.equal(question.type(), "beforeunload");
  await question.accept();
});

test("a new program takes keys at once, and can be renamed", async () => {
  const page = await withMyText();
  await press(page, "My programs");
  await press(page, /^New program/);
  await page.keyboard.type("# ");
  await holds(page, /^# begin-program/);
  await page.getByLabel("Name of the program").fill("Homework");
  await page.keyboard.press("Enter");
  await page.reload();
  await press(page, "My programs");
  await shows(page, "#program-list strong", /^New program\nHomework\n.* \(edited\)$/);
});

test("a deleted program comes back with Undo", async () => {
  const page = await withMyText();
  await press(page, "My programs");
  await press(page, /^Delete/);
  await holds(page, /^(?![^]*żółć)/);
  await press(page, "Undo");
  await page.reload();
  await holds(page, MINE);
});

test("Share copies a link that opens the text in another browser; a later edit outlives a reload", async () => {
  const page = await withMyText();
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await press(page, "Share");
  await shows(page, "#notice", /copied/);
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(link, page.url());
  const other = await withoutPython(await site.newPage());
  await other.goto(link);
  await holds(other, MINE);
  await editor(other).press("Control+End");
  await other.keyboard.type(" # more");
  await other.reload();
  await holds(other, `${MINE} # more`);
});

test("a damaged or oversized link gets a message, and leaves the text alone", async () => {
  const page = await withMyText();
  const good = linkTo(program("let x be number tel"));
  for (const [link, message] of [
    [good.slice(0, -6), /damaged/],
    [good.slice(0, -12) + "AAAA" + good.slice(-8), /damaged/],
    [`${site.url}#code=%%%`, /damaged/],
    [`${site.url}#code=`, /damaged/],
    [`${site.url}#example=gone`, /out of date/],
    [linkTo(Buffer.from([0xff, 0xfe, 0xfd])), /damaged/],
    [linkTo(" ".repeat(20_000_000)), /too large/],
    [linkTo(randomBytes(200_000).toString("hex")), /too large/],
  ] as const) {
    await page.goto(link);
    await shows(page, "#notice", message);
    assert.equal(await textOf(page), MINE);
    await press(page, "Dismiss the message");
  }
  const fresh = await secondTab(page, good.slice(0, -6));
  await shows(fresh, "#notice", /damaged/);
  await holds(fresh, MINE);
});

test("a program too large for a link is not shared", async () => {
  const page = await withMyText();
  await paste(page, randomBytes(100_000).toString("hex").replace(/.{80}/g, "# $&\n"));
  await press(page, "Share");
  await shows(page, "#notice", /too large for a link/);
  assert.equal(page.url(), site.url);
});

test("a file is opened beside one's own text, and downloaded under its name", async () => {
  const page = await withMyText();
  const open = async (name: string, buffer: Buffer) => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open")]);
    await chooser.setFiles({ name, mimeType: "text/plain", buffer });
  };
  await open("old.lingua", Buffer.from("# \xbf\xf3\xb3\xe6", "latin1"));
  await shows(page, "#notice", /old.lingua is not text in UTF-8/);
  await open("huge.lingua", Buffer.alloc(1_000_001, " "));
  await shows(page, "#notice", /huge.lingua is too large/);
  await open("żółw.lingua", Buffer.from("\ufeff# żółw\r\n# 🐢", "utf16le"));
  await holds(page, "# żółw\n# 🐢");
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  assert.equal(download.suggestedFilename(), "żółw.lingua");
  assert.equal(fs.readFileSync(await download.path(), "utf8"), "# żółw\n# 🐢");
  await eventually(() => myPrograms(page), ["# żółw\n# 🐢", MINE]);
});
