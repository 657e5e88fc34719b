import * as assert from "node:assert/strict";
import * as fs from "node:fs";
import { test } from "node:test";
import { inWorkbench } from "./harness";
import { eventually, SQUIGGLE } from "./user";

const PROGRAM = `begin-program
  # Nobody earns 10,000 or more.
  set employee as record-type salary as number, bonus as number ee
    with record.salary + record.bonus < 10000 tes;
  let ada be employee tel;
  let months be array-of number ee tel;
  let total be number tel;

  ada := record salary <= 7000, bonus <= 1500 ee;
  total := ada.(salery) + 2 * 3;
  months := array [1, 2]
end-program
`;

const HOVER = ".monaco-hover:visible";
const SOURCE = '.monaco-editor[data-uri^="vscode-remote"]';
const CONCRETE = '.monaco-editor[data-uri^="lingua-concrete"]';
const program = (...items: string[]) => `begin-program\n${items.map((item) => `  ${item}`).join(";\n")}\nend-program\n`;

void test("the bundled server", (context) =>
  inWorkbench(context, { files: { "start.lingua": "" } }, async (bench, step) => {
    const { page } = bench;
    await bench.serverIsUp();

    await step("gives diagnostics, hover, completion, fixes, the concrete view and Run", async () => {
      await bench.open("pay.lingua", PROGRAM);
      await page.locator(SQUIGGLE).waitFor();
      await bench.hover(11, 14);
      await bench.sees(HOVER, /DatExpDen.*add-to-arr\sarray\s1\see\snew\s2\see/s);
      await bench.screenshot("hover");
      await bench.press("Escape");

      await bench.goTo(10, 19);
      await page.locator(".codicon-lightbulb-autofix, .codicon-gutter-lightbulb-auto-fix").first().waitFor();
      await bench.press("Control+.");
      await bench.sees(".action-widget .monaco-list-row", /Change to .?salary/);
      await bench.press("Enter");
      await page.locator(SQUIGGLE).waitFor({ state: "detached" });

      await bench.command("Lingua: Show Concrete Syntax");
      await bench.sees(".view-line", /rec\sada\sat\ssalary\see/);
      await bench.goTo(10, 32);
      await bench.type(" + ada.(b");
      await bench.suggests("bonus");
      await bench.press("Tab");
      await bench.sees(".view-line", /rec\sada\sat\sbonus\see/);

      await bench.lens("Run").click();
      await bench.sees(".output-view .view-line", /total\s=\s8506/);
      await bench.screenshot("run");
      await bench.command("Lingua: Restart Server");
      await bench.command("Lingua: Show Log");
      await eventually(async () => {
        const log = await page.locator(".output-view .view-line").allInnerTexts();
        assert.ok([/Server\sprocess\sexited/, /Starting\sthe\sserver/].every((said) => log.some((line) => said.test(line))));
      });
      await bench.serverIsUp();
      await bench.command("View: Toggle Panel Visibility");
      await bench.find(".view-line", "end-program").click();
      await bench.goTo(9, 27);
      await bench.press("Delete", "9");
      await page.locator(SQUIGGLE).waitFor();
      await bench.hover(9, 12);
      await bench.sees(HOVER, "salary + bonus is 10500, not < 10000");
      await bench.remove("pay.lingua");
    });

    await step("opens the explanation of a code", async () => {
      await bench.open("zero.lingua", program("let x be number tel", "x := 1 / 0"));
      await page.locator(SQUIGGLE).waitFor();
      await bench.hover(3, 12);
      await bench.find(`${HOVER} a`, "division-by-zero").click();
      const preview = page.frameLocator("iframe.webview").frameLocator("#active-frame");
      await preview.getByRole("heading", { name: "division-by-zero" }).waitFor();
      await bench.screenshot("explanation");
      await bench.remove("zero.lingua");
    });

    await step("forgets the problems of a file that is renamed or deleted", async () => {
      const listed = (...names: string[]) =>
        eventually(async () => assert.deepEqual(await page.locator(".markers-panel .monaco-list-row .label-name").allInnerTexts(), names));
      await bench.open("old.lingua", program("x := 1"));
      await bench.command("View: Focus Problems");
      await listed("old.lingua");
      await bench.find(".explorer-item", "old.lingua").click();
      await bench.press("F2");
      await page.locator(".explorer-item input").fill("new.lingua");
      await bench.press("Enter");
      await listed("new.lingua");
      await bench.remove("new.lingua");
      await listed();

      fs.mkdirSync(`${bench.folder}/drafts`);
      await bench.open("drafts/inner.lingua", program("x := 1"));
      await listed("inner.lingua");
      await bench.closeAll();
      fs.rmSync(`${bench.folder}/drafts`, { recursive: true });
      await listed();
      await bench.command("View: Toggle Panel Visibility");
    });

    await step("says what Ω means after a run", async () => {
      await bench.open("omega.lingua", program("let x be number tel"));
      await page.getByRole("button", { name: "Run", exact: true }).click();
      await bench.sees(".output-view .view-line", /Ω.*never\sgiven\sa\svalue/);
      await bench.command("View: Toggle Panel Visibility");
    });

    await step("has a concrete view that follows the source, and outlives a syntax error", async () => {
      const long = Array.from({ length: 80 }, (_, n) => `xs := array [${n}, ${n}, ${n}, ${n}, ${n}, ${n}]`);
      await bench.open("long.lingua", program("set row as array-of number ee tes", "let xs be row tel", ...long, "xs := array [777]"));
      await bench.command("Lingua: Show Concrete Syntax");
      const colourOf = (editor: string) =>
        bench.find(`${editor} .view-line span span`, /^\s?row\s?$/).evaluate((element) => getComputedStyle(element).color);
      const variable = () => bench.find(`${SOURCE} .view-line span span`, /^\s*xs\s?$/).evaluate((element) => getComputedStyle(element).color);
      await eventually(async () => {
        assert.notEqual(await colourOf(SOURCE), await variable());
        assert.equal(await colourOf(CONCRETE), await colourOf(SOURCE));
      });

      await bench.goTo(84, 5);
      await eventually(async () => {
        const line = await bench.find(`${CONCRETE} .view-line`, /array\s777\see/).boundingBox();
        const mark = await page.locator(`${CONCRETE} .view-overlays [class*="TextEditorDecorationType"]`).boundingBox();
        assert.equal(mark?.y, line?.y);
      });
      await bench.screenshot("concrete");
      await bench.find(`${SOURCE} .view-line`, "777").hover();
      await eventually(async () => {
        await page.mouse.wheel(0, -2000);
        assert.ok(await bench.find(`${CONCRETE} .view-line`, /let\sxs/).isVisible());
      });

      await bench.goTo(3, 3);
      await bench.type("? ");
      await bench.sees(`${CONCRETE} .view-line`, /Stale:\sline\s3/);
      await bench.sees(`${CONCRETE} .view-line`, /let\sxs/);
      await bench.screenshot("stale");
      await bench.press("Backspace", "Backspace");
      await bench.find(`${CONCRETE} .view-line`, "Stale").waitFor({ state: "detached" });
    });
  }));
