import * as assert from "node:assert/strict";
import { test } from "node:test";
import { inWorkbench } from "./harness";
import { eventually, SQUIGGLE } from "./user";

const PROGRAM = `begin-program
  # Never negative.
  let ratio be number with value >= 0 tel;
  let n be number tel;
  n := 3;
  while n > 0 do
    ratio := (n + 2) / (n - 1);
    n := n - 1
  od;
  if n > 5 then n := n * n else skip fi
end-program
`;
const HOVER = ".monaco-hover:visible";
const DERIVATION = '.monaco-editor[data-uri^="lingua-derivation"]';

void test("deriving", (context) =>
  inWorkbench(context, { files: { "ratio (1).lingua": PROGRAM } }, async (bench, step) => {
    const { page } = bench;
    const shows = (text: RegExp) =>
      eventually(async () => {
        const lines = await page.locator(`${DERIVATION} .view-line`).allInnerTexts();
        assert.match(lines.join(" ").replace(/\s+/g, " "), text);
      });
    await bench.serverIsUp();
    await page.locator(SQUIGGLE).waitFor();

    await step("a hover needs no scrolling, and its link derives the phrase", async () => {
      await bench.hover(7, 22);
      await bench.sees(HOVER, /DatExpDen.*Divides/s);
      await bench.screenshot("hover-links");
      const content = page.locator(`${HOVER} .monaco-hover-content`).first();
      assert.ok(await content.evaluate((element) => element.scrollHeight <= element.clientHeight + 1));
      await bench.find(`${HOVER} a`, "Derive").click();
      await shows(/first visit.*2\.5/);
      await bench.screenshot("derivation");
    });

    await step("the error of the trial run offers the derivation that ends in it", async () => {
      await bench.find(".view-line", "end-program").click();
      await bench.goTo(7, 26);
      await bench.act("Derive this error");
      await shows(/division-by-zero/);
      await bench.screenshot("derivation-of-an-error");
    });

    await step("where no run gets, the clause is shown", async () => {
      await bench.goTo(10, 24);
      await bench.act("Derive `n * n`");
      await shows(/no run gets/i);
      await bench.screenshot("derivation-unreached");
    });

    await step("at a stop of the debugger, the state is that of the stop", async () => {
      await bench.goTo(7, 5);
      await bench.press("F9", "F5");
      await bench.sees(".debug-variables .monaco-list-row", /^n\s*=\s*3$/);
      await bench.press("F5");
      await bench.sees(".debug-variables .monaco-list-row", /^n\s*=\s*2$/);
      await bench.goTo(7, 22);
      await bench.command("Lingua: Derive");
      await shows(/now rests.*\(4, /);
      await bench.screenshot("derivation-at-a-stop");
      await bench.press("Shift+F5");
      await page.locator(".debug-toolbar").waitFor({ state: "hidden" });
    });

    await step("a hover's link opens the clause", async () => {
      await bench.hover(7, 22);
      await bench.find(`${HOVER} a`, "Clause").click();
      const preview = page.frameLocator("iframe.webview").frameLocator("#active-frame");
      await preview.getByText("division-by-zero").first().waitFor();
      await bench.screenshot("clause");
    });
  }));
