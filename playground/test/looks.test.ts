/** It also leaves pictures in screenshots/, which are there to be looked at. */

import axe from "axe-core";
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { after, test } from "node:test";
import { DIST, REPOSITORY } from "../tools/paths";
import { checked, editor, holds, openExample, paste, press, program, screenshot, shows } from "./actions";
import { openSite } from "./browser";

const site = await openSite();
const page = await site.newPage();
await page.goto(site.url);
after(() => site.close());

const SIZES = { desktop: { width: 1440, height: 860 }, phone: { width: 360, height: 740 } };

function overflowing(selector: string): Promise<string[]> {
  return page
    .locator(selector)
    .evaluateAll((all) =>
      all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.outerHTML.slice(0, 80)),
    );
}

test("the menu has every example, and each is checked, and fits a phone with its live values", async () => {
  await page.setViewportSize(SIZES.phone);
  const files = fs.readdirSync(`${REPOSITORY}/examples`).filter((file) => file.endsWith(".lingua"));
  assert.equal(await page.locator("#example-list button").count(), files.length);
  for (const file of files) {
    await openExample(page, file.replace(".lingua", ""));
    await shows(
      page,
      "#editor .cm-line >> nth=0",
      fs.readFileSync(`${REPOSITORY}/examples/${file}`, "utf8").split("\n")[0]!,
    );
    await checked(page);
    await shows(page, "#problem-count", /^(No problems|\d)/);
    await shows(page, "#concrete-state, #concrete", /\S/);
    assert.deepEqual(await overflowing("html, #editor .cm-scroller"), [], file);
  }
});

test("the header and the bars fit at every width, and keep their controls", async () => {
  for (const touring of [true, false]) {
    if ((await page.locator("#tour").isVisible()) !== touring) await press(page, "Tour");
    for (let width = 320; width <= 1200; width += 11) {
      await page.setViewportSize({ width, height: 700 });
      assert.deepEqual(await overflowing("html, header, .bar"), [], `at ${width} px`);
      if (!touring && [320, 683, 815].includes(width)) await screenshot(page, `width-${width}`);
    }
  }
});

test("a notice covers nothing on a phone", async () => {
  await page.setViewportSize(SIZES.phone);
  await paste(page, program("let x be number tel;", "x := 1"));
  await openExample(page, "primes");
  await press(page, "Run");
  await shows(page, "#run-state", "Finished");
  await press(page, "Share");
  await shows(page, "#notice", /link/);
  const notice = (await page.locator("#notice > div").boundingBox())!;
  const result = (await page.locator("#result").boundingBox())!;
  assert.ok(notice.y >= 0 && notice.y + notice.height <= Math.min(result.y, SIZES.phone.height + 1));
  await screenshot(page, "phone-notice");
  await page.setViewportSize(SIZES.desktop);
});

test("no page links to a file that was not built", () => {
  for (const file of ["index.html", ...fs.readdirSync(`${DIST}/docs`).map((name) => `docs/${name}`)].filter((name) =>
    name.endsWith(".html"),
  )) {
    const targets = [...fs.readFileSync(`${DIST}/${file}`, "utf8").matchAll(/ (?:href|src)="(?!https?:)([^"#]+)/g)];
    assert.deepEqual(
      targets.map((match) => match[1]!).filter((target) => !fs.existsSync(new URL(target, `file://${DIST}/${file}`))),
      [],
      file,
    );
  }
});

test("the keyboard leaves the editor, and reaches the controls", async () => {
  await editor(page).focus();
  await page.keyboard.press("Escape");
  const reached = [];
  for (let count = 0; count < 15; count++) {
    await page.keyboard.press("Shift+Tab");
    reached.push(await page.evaluate(() => document.activeElement?.id));
  }
  for (const id of ["explain", "format", "stop", "prove", "run", "theme", "share", "download", "open", "tour-toggle"])
    assert.ok(reached.includes(id), id);
});

test("in light and dark, wide and narrow, everything fits, is labelled, and has contrast", async () => {
  await press(page, "Tour");
  await paste(
    page,
    program(
      "# The sum of the first few squares.",
      "fun square (n as number) n * n endfun;",
      "let i, total be number tel;",
      "let spare be word tel;",
      "i := 1;",
      "total := 0;",
      "while i <= 5 do",
      "  total := total + square(i);",
      "  i := i + 1",
      "od;",
      "total := total / (i - 6)",
    ),
  );
  await press(page, "Prove");
  await shows(page, "#proof-state", "1 failing, 1 proved");
  await press(page, "Run");
  await page.getByRole("slider").fill("9");
  await page.locator(".line-of-step").waitFor();
  await page.locator(".live-value").first().waitFor();
  await shows(page, "#concrete", /square/);
  await page.evaluate(axe.source);
  for (const [size, viewport] of Object.entries(SIZES)) {
    for (const colorScheme of ["light", "dark"] as const) {
      await page.setViewportSize(viewport);
      await page.emulateMedia({ colorScheme });
      await page.locator(`#theme[aria-pressed=${colorScheme === "dark"}]`).waitFor();
      await screenshot(page, `${size}-${colorScheme}`, true);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
      const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
      assert.deepEqual(
        violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
        [],
      );
    }
  }
});

test("the chosen theme outlives a reload, and holds in the manual", async () => {
  await page.emulateMedia({ colorScheme: "dark" });
  await press(page, "Dark theme");
  await page.reload();
  await holds(page, /square/);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(255, 255, 255)");
  await page.goto(`${site.url}docs/language.html`);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(255, 255, 255)");
});
