import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { after, afterEach, test } from "node:test";
import { deflateSync } from "node:zlib";
import type { Page } from "playwright-core";
import {
  editor,
  eventually,
  holds,
  openExample,
  openOwn,
  paste,
  press,
  program,
  screenshot,
  shows,
  textOf,
  typeKeys,
  withoutPython,
} from "./actions";
import { openSite } from "./browser";

const site = await openSite();
after(() => site.close());
afterEach(() => Promise.all(site.browser.contexts().map((context) => context.close())));

const MINE = program("# żółć 🐍", "skip");
const NAME = "Name of the program";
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

test("an idle tab follows another's edits and name, and can go on from there", async () => {
  const first = await withMyText();
  const second = await secondTab(first);
  await editor(second).press("Control+End");
  await typeKeys(second, " # second");
  await second.getByLabel(NAME).fill("Homework");
  await holds(first, `${MINE} # second`);
  await eventually(() => first.getByLabel(NAME).inputValue(), "Homework");
  await editor(first).press("Control+End");
  await typeKeys(first, " and first");
  await holds(second, `${MINE} # second and first`);
  assert.deepEqual(await myPrograms(first), [`${MINE} # second and first`]);
});

test("a tab that edits without having seen another's edit keeps both versions, and says so", async () => {
  const first = await withMyText(() => {
    for (const event of ["storage", "focus"]) addEventListener(event, (missed) => missed.stopImmediatePropagation());
  });
  const second = await secondTab(first);
  await holds(second, MINE);
  await paste(second, "# second");
  await eventually(() => first.evaluate(() => JSON.stringify({ ...localStorage })), /# second/);
  await paste(first, "# first");
  await shows(first, "#notice", /Both versions are kept: this one is “A first program \(edited\) 2”/);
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

test("a new program takes keys at once, and keeps a name as it is typed", async () => {
  const page = await withMyText();
  await press(page, "My programs");
  await press(page, /^New program/);
  await page.keyboard.type("# ");
  await holds(page, /^# begin-program/);
  await page.getByLabel(NAME).selectText();
  await typeKeys(page, "Home work");
  await page.reload();
  await press(page, "My programs");
  await shows(page, "#program-list strong", /^New program\nHome work\n.* \(edited\)$/);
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

test("a deleted program stays in the bin until that is emptied", async () => {
  const page = await withMyText();
  const deleteMine = async () => {
    await press(page, "My programs");
    await press(page, /^Delete/);
    await openExample(page, "primes");
    await page.reload();
    await press(page, "My programs");
    await shows(page, "#program-list strong", "New program");
  };
  await deleteMine();
  await screenshot(page, "bin");
  await press(page, /^Restore/);
  await holds(page, MINE);
  await deleteMine();
  page.once("dialog", (question) => void question.dismiss());
  await press(page, "Empty the bin");
  await shows(page, "#bin-list .preview", "# żółć 🐍");
  page.once("dialog", (question) => void question.accept());
  await press(page, "Empty the bin");
  await shows(page, "#bin-list li", "");
  assert.doesNotMatch(await page.evaluate(() => JSON.stringify({ ...localStorage })), /żółć/);
});

test("each program has its own undo history, also beside one with the same text", async () => {
  const page = await withMyText();
  await page.getByLabel(NAME).fill("Mine");
  await paste(page, "# changed");
  await page.goto(linkTo("# changed"));
  await eventually(() => page.getByLabel(NAME).inputValue(), "Shared program");
  await editor(page).press("Control+z");
  assert.equal(await textOf(page), "# changed");
  await openExample(page, "primes");
  await openOwn(page, "Mine");
  await editor(page).press("Control+z");
  await holds(page, MINE);
});

test("the list tells programs apart by a line that only each has", async () => {
  const page = await withMyText();
  for (const last of ["x := 1", "x := 2"]) {
    await press(page, "My programs");
    await press(page, /^New program/);
    await paste(page, program("let x be number tel;", last));
  }
  await press(page, "My programs");
  await shows(page, "#program-list :is(strong, .preview)", /^New program\nUntitled 2\nx := 2\nUntitled\nx := 1\n/);
});

test("a dropped file opens as a program of its own", async () => {
  const page = await withMyText();
  const dataTransfer = await page.evaluateHandle(() => {
    const dragged = new DataTransfer();
    dragged.items.add(new File(["# dropped"], "notes.lingua"));
    return dragged;
  });
  await editor(page).dispatchEvent("drop", { dataTransfer });
  await holds(page, "# dropped");
  assert.equal(await page.getByLabel(NAME).inputValue(), "notes");
  assert.deepEqual(await myPrograms(page), ["# dropped", MINE]);
});

test("a link keeps the name, and may be followed by punctuation", async () => {
  const page = await withMyText();
  const name = "Żółw & co. (2).";
  await page.getByLabel(NAME).fill(name);
  await press(page, "Share");
  const link = await page.getByLabel("Link to this program").inputValue();
  const other = await withoutPython(await site.newPage());
  for (const punctuation of ["", ".", ")", ").", ",", "?!"]) {
    for (const [address, expected] of [
      [link, name],
      [`${site.url}#example=primes`, "primes"],
      [linkTo(MINE), "Shared program"],
      [`${site.url}#tour=arrays`, "Arrays"],
    ]) {
      await other.goto(address + punctuation);
      await eventually(() => other.getByLabel(NAME).inputValue(), expected);
    }
  }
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
