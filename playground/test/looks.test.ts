/** It also leaves pictures in screenshots/, which are there to be looked at. */

import axe from "axe-core";
import assert from "node:assert/strict";
import * as fs from "node:fs";
import { after, test } from "node:test";
import { DIST, PLAYGROUND, REPOSITORY } from "../tools/paths";
import { checked, editor, holds, paste, press, program, shows } from "./actions";
import { openSite } from "./browser";

const site = await openSite();
const page = await site.newPage();
await page.goto(site.url);
after(() => site.close());

const SIZES = { desktop: { width: 1440, height: 860 }, phone: { width: 360, height: 740 } };

test("the tour has the tutorial's steps, and each one's program is checked", async () => {
  const tutorial = fs.readFileSync(`${REPOSITORY}/docs/tutorial.md`, "utf8");
  const titles = [...tutorial.matchAll(/^## (.*)/gm)].map((match) => match[1]!.replaceAll("`", ""));
  let warnsOfProving = false;
  for (const title of titles) {
    await shows(page, "#tour-title", title);
    await checked(page);
    await shows(page, "#problem-count", /^(No problems|\d)/);
    warnsOfProving ||= await page.getByText("Proving needs the installed tools").isVisible();
    await page.getByRole("button", { name: "Next step of the tour" }).press("Enter");
  }
  assert.equal(warnsOfProving, tutorial.includes("lingua prove"));
});

test("the menu has every example, and each is checked", async () => {
  const files = fs.readdirSync(`${REPOSITORY}/examples`).filter((file) => file.endsWith(".lingua"));
  assert.equal(await page.locator("#example-list button").count(), files.length);
  for (const file of files) {
    await press(page, "Examples");
    await page.locator("#example-list").getByText(file.replace(".lingua", ""), { exact: true }).click();
    await shows(
      page,
      "#editor .cm-line >> nth=0",
      fs.readFileSync(`${REPOSITORY}/examples/${file}`, "utf8").split("\n")[0]!,
    );
    await checked(page);
    await shows(page, "#problem-count", /^(No problems|\d)/);
  }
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

test("Tab leaves the editor, and reaches the controls", async () => {
  await editor(page).focus();
  const reached = [];
  for (let count = 0; count < 14; count++) {
    await page.keyboard.press("Shift+Tab");
    reached.push(await page.evaluate(() => document.activeElement?.id));
  }
  for (const id of ["explain", "format", "stop", "run", "theme", "share", "download", "open", "tour-toggle"])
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
      await page.screenshot({ path: `${PLAYGROUND}/screenshots/${size}-${colorScheme}.png`, fullPage: true });
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
      const { violations } = await page.evaluate<axe.AxeResults>("axe.run()");
      assert.deepEqual(
        violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
        [],
      );
    }
  }
});

test("the chosen theme outlives a reload", async () => {
  await page.emulateMedia({ colorScheme: "dark" });
  await press(page, "Dark theme");
  await page.reload();
  await holds(page, /square/);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(255, 255, 255)");
});
