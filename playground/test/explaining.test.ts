import axe from "axe-core";
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { checked, paste, press, program, screenshot, selectText, shows } from "./actions";
import { openSite } from "./browser";

const site = await openSite();
const page = await site.newPage({ viewport: { width: 1366, height: 650 } });
await page.goto(site.url);
await press(page, "Tour");
await checked(page);
after(() => site.close());

const ROOT = "#explained summary >> nth=0";
const NODES = "#explained summary:visible";
const RATIO = program(
  "let x be number with value < 10 tel;",
  "let y be number tel;",
  "y := 4;",
  "x := (y + 2) / (y - 1);",
  "y := 2;",
  "while y > 0 do",
  "  while y > 0 do y := y - 1 od",
  "od;",
  "if y > 0 and 1 / y > 0 then x := 7 else skip fi",
);

async function explain(selection: string): Promise<void> {
  await selectText(page, selection);
  await page.keyboard.press("Control+i");
}

test("a selection gets its clause, and a derivation that folds by pointer and by key", async () => {
  await paste(page, RATIO);
  await explain("(y + 2) / (y - 1)");
  await shows(page, ROOT, "Sde.[((y + 2) / (y - 1))].sta = (2, ('number'))");
  await shows(page, "#explanation-state", /first visit/);
  await shows(page, "#editor .explained >> nth=0", /^\(/);
  await shows(page, ".clause mark", /dat-1 \/ dat-2/);
  assert.equal(await page.locator(NODES).count(), 3);
  await page.locator(NODES).nth(1).click();
  await shows(page, NODES, /\nSde\.\[y\]\.sta = \(4, /);
  await screenshot(page, "explanation");
  await page.locator(ROOT).press("Enter");
  assert.equal(await page.locator(NODES).count(), 1);
});

test("at either end of a line it explains a phrase, not the `;`", async () => {
  for (const [keys, root] of [
    [["Home"], /^Sin\.\[x := \(/],
    [["End"], /^Sin\.\[x := \(/],
    [["End", "ArrowLeft"], /^Sin\.\[x := \(/],
  ] as const) {
    await selectText(page, "(y + 2)");
    for (const key of keys) await page.keyboard.press(key);
    await press(page, "Explain");
    await shows(page, ROOT, root);
  }
});

test("with a run, it starts from the state at the slider, and follows that", async () => {
  await press(page, "Run");
  await shows(page, "#run-state", "Finished");
  await explain("x := (y + 2) / (y - 1)");
  await shows(page, ROOT, /x\/\(\(-2, /);
  await page.getByRole("slider").fill("3");
  await shows(page, ROOT, /x\/\(\(4, /);
  await page.getByRole("slider").fill("0");
  await shows(page, ROOT, /uninitialized-variable/);
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`#theme[aria-pressed=${colorScheme === "dark"}]`).waitFor();
    const { violations } = await page.evaluate<axe.AxeResults>("axe.run('#meaning')");
    assert.deepEqual(violations, []);
    await screenshot(page, `explanation-${colorScheme}`);
  }
});

test("an edit marks it as outdated", async () => {
  await selectText(page, "y := 2");
  await page.keyboard.type("y := 3");
  assert.ok(await page.getByText("Edited since: explain again").isVisible());
  await shows(page, "#editor .explained", "");
});

test("it shows what was skipped, opens more loops on request, and says when no run gets there", async () => {
  await explain("y > 0 and 1 / y > 0");
  await shows(page, "#explained .leaf", /1 \/ y.*is skipped/);
  await explain("od;");
  await press(page, "Derive inside more loops and calls");
  await shows(page, "#explained .action", "");
  await explain("x := 7");
  await shows(page, "#explanation-state", /No run gets here/);
  await shows(page, ".clause", /^Sin\.\[ide := dae\]/);
});

test("it fits a phone, and comes into view there", async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  await explain("x := (y + 2) / (y - 1)");
  await shows(page, ROOT, /^Sin/);
  const root = (await page.locator(ROOT).boundingBox())!;
  assert.ok(root.y >= 0 && root.y + root.height <= 740 && root.x + root.width <= 360);
  await screenshot(page, "explanation-phone");
});
