/** The tour, done as its steps say. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import {
  editor,
  holds,
  openOwn,
  paste,
  press,
  program,
  replace,
  screenshot,
  selectText,
  shows,
  textOf,
  withoutPython,
} from "./actions";
import { openSite } from "./browser";

const site = await openSite();
after(() => site.close());

const NEXT = "Next step of the tour";
const VARIABLES = ".variables li";

/** For each step: what it tells the reader to do, and what it says will happen. */
const STEPS: Record<string, (page: Page) => Promise<void>> = {
  async "A first program"(page) {
    await press(page, "Run");
    await shows(page, VARIABLES, /total = 14.97/);
    await replace(page, "3", "30");
    await page.locator('.live-value[data-label="total = 149.7"]').waitFor();
  },
  async "Choosing and repeating"(page) {
    await replace(page, "od", "");
    await press(page, "Insert od");
    await shows(page, "#problem-count", "No problems");
  },
  async Arrays(page) {
    await replace(page, "12", "13");
    await shows(page, "#problem-list .code", "assertion-failed");
    await press(page, "Run");
    await shows(page, VARIABLES, /array \[2, 3, 7\]/);
  },
  async "Watching a run"(page) {
    await press(page, "Run");
    await shows(page, "#run-state", "Finished");
    for (let count = 0; count < 5; count++) await press(page, "One step back");
    await shows(page, VARIABLES, /array \[2, 3, 14\]/);
    await replace(page, "i := i + 1", "i := i");
    await press(page, "Run");
    await shows(page, "#step-label", /^[\d,]{5,} steps$/);
    await press(page, "Stop");
    await shows(page, "#state", /is next/);
  },
  async Functions(page) {
    await replace(page, "label(name, price)", "label(name, 7)");
    await page.locator("#problem-list .fix").first().click();
    await holds(page, /:= 7;/);
    await press(page, "Run");
    await shows(page, VARIABLES, /Assam: 8.61/);
    await press(page, "One step back");
    await press(page, "One step back");
    await shows(page, "#state h3", /^Variables of (label|with-tax)/);
  },
  async Records(page) {
    await shows(page, "#problem-list .code", "no-coherence");
    await replace(page, "'ten'", "10");
    await press(page, "Run");
    await shows(page, "#run-state", "Finished");
  },
  async Yokes(page) {
    await press(page, "Line 2");
    await replace(page, "12", "10");
    await press(page, "Run");
    await shows(page, VARIABLES, /stock <= 0/);
  },
  async "A procedure"(page) {
    await press(page, "Run");
    await shows(page, VARIABLES, /sales = 2/);
    await replace(page, "'yoke-not-satisfied'", "'overflow'");
    await press(page, "Run");
    await shows(page, "#state h3", /^Variables of sell, when it failed/);
  },
  async Proving(page) {
    await press(page, "Prove");
    await shows(page, ".verdict .summary", /sell: fails[^]*sell-some: proved/);
    await press(page, "Run this call");
    await shows(page, "#state h3", "Variables of sell, when it failed");
  },
  async "A contract"(page) {
    await press(page, "Prove");
    await shows(page, "#proof-state", "2 proved");
    await replace(page, "i := 2", "i := 3");
    await press(page, "Prove");
    await shows(page, ".verdict .summary", /dearest: fails: postcondition-failed/);
    await replace(page, "i := 3", "i := 2");
    await press(page, "Prove");
    await press(page, "Write the proof in");
    await holds(page, /invariant[^]*decreases/);
    await shows(page, "#proof-state", "2 proved");
  },
  async "What it stands for"(page) {
    await page.locator("#editor .cm-line").nth(2).click();
    await shows(page, "#concrete .place-of-item", /\(1 \+ \(2 \* 3\)\)/);
    assert.ok(await page.locator("#concrete").isVisible());
    await replace(page, "1 + 2 * 3", "(1 + 2) * 3");
    await shows(page, "#concrete", /\(\(1 \+ 2\) \* 3\)/);
  },
  async "A derivation"(page) {
    await selectText(page, "(10 + 2) / (people - 1)");
    await press(page, "Explain");
    await shows(page, "#explained summary >> nth=0", /Sde.*4/);
    await replace(page, "people := 4", "people := 1");
    await selectText(page, ":=");
    await page.keyboard.press("ArrowLeft");
    await press(page, "Explain");
    await shows(page, "#explained summary >> nth=0", /Sin.*division-by-zero/);
  },
};

test("each step names controls of this page, and does what it says", async (tour) => {
  const page = await site.newPage({ viewport: { width: 1366, height: 650 } });
  await page.goto(site.url);
  assert.equal(await page.locator("#tour-steps option").count(), Object.keys(STEPS).length);
  for (const [index, [title, follow]] of Object.entries(STEPS).entries()) {
    await tour.test(title, async () => {
      await shows(page, "#tour-title", title);
      assert.ok(await page.locator("#tour-text li strong").count());
      assert.doesNotMatch(await page.locator("#tour-text").innerText(), /\$ lingua|VS Code/);
      await follow(page);
      await screenshot(page, `tour-${index + 1}`);
    });
    await page.getByRole("button", { name: NEXT }).press("Enter");
  }
  await page.context().close();
});

test("it keeps the reader's place and edits, and leads back to a step's program without losing them", async () => {
  const page = await withoutPython(await site.newPage());
  await page.goto(`${site.url}#tour=arrays`);
  await holds(page, /prices/);
  const original = await textOf(page);
  await replace(page, "12", "13");
  await press(page, NEXT);
  await holds(page, original);
  await press(page, "Previous step of the tour");
  await holds(page, /= 13/);

  const later = await page.context().newPage();
  await later.goto(site.url);
  await shows(later, "#tour-title", "Arrays");
  await holds(later, /= 13/);
  await press(later, "Back to this step’s program");
  await holds(later, original);
  await openOwn(later, "Arrays (edited)");
  await holds(later, /= 13/);
  assert.ok(await later.locator("#tour").isHidden());
  await press(later, "Tour");
  await shows(later, "#tour-title", "Arrays");
  await holds(later, original);
});

test("it does not reopen on a program that the user has made their own", async () => {
  const ways: ((page: Page) => Promise<void>)[] = [
    (page) => paste(page, program("skip # mine")),
    (page) => page.getByLabel("Name of the program").fill("Mine"),
    (page) => press(page, "Tour"),
  ];
  for (const makeOwn of ways) {
    const page = await withoutPython(await site.newPage());
    await page.goto(site.url);
    await editor(page).press("Control+End");
    await page.keyboard.type("# mine");
    await makeOwn(page);
    await page.reload();
    const later = await page.context().newPage();
    await later.goto(site.url);
    for (const visit of [page, later]) {
      await holds(visit, /# mine/);
      assert.ok(await visit.locator("#tour").isHidden());
    }
    await page.context().close();
  }
});
