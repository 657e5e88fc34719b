import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { inWorkbench } from "./harness";

const files = { "proved.lingua": fs.readFileSync("../tests/editors/proved.lingua", "utf8") };
const COUNTING = `begin-program
  fun double (n as integer with value >= 0)
    post result = 2 * n;
    let i, total be integer tel;
    i := 0; total := 0;
    while i < n do
      total := total + 2;
      i := i + 1
    od
  return total as integer end fun
end-program
`;
const WHEELS = path.resolve("e2e/workbench/wheels");
const env = { PIP_NO_INDEX: "1", PIP_FIND_LINKS: "$FOLDER/wheels" };

void test("proving", (context) =>
  inWorkbench(context, { files, env }, async (bench, step) => {
    const { page } = bench;
    const install = async () => {
      await bench.lens("Install the prover").click();
      await page.locator(".notification-toast").getByRole("button", { name: "Install", exact: true }).click();
    };

    await step("without a wheel, the offer to install the prover ends in a plain message", async () => {
      await install();
      await bench.sees(".notification-toast", "pip found no wheel");
      await bench.screenshot("no-wheel");
      await bench.command("Notifications: Clear All Notifications");
    });

    await step("with one, each function gets its answer", async () => {
      fs.symlinkSync(WHEELS, path.join(bench.folder, "wheels"));
      await install();
      await bench.lens("✓ proved").waitFor();
      await bench.lens("✗ fails").click();
      await bench.sees(".statusbar-item", "Ln 7,");
      await bench.sees(".notification-toast", "index-out-of-range");
      await bench.screenshot("proofs");
    });

    await step("the lens of a failure starts the debugger on its call", async () => {
      await bench.lens("Debug this call").click();
      await bench.sees(".exception-widget", "index-out-of-range");
      await bench.sees(".debug-variables .monaco-list-row", /xs\s*=\s*array/);
      await bench.screenshot("debugging-a-failure");
      await bench.press("Shift+F5");
      await page.locator(".debug-toolbar").waitFor({ state: "hidden" });
    });

    await step("with `lingua.prove` a failure is a warning too, until it is mended", async () => {
      fs.mkdirSync(path.join(bench.folder, ".vscode"));
      fs.writeFileSync(path.join(bench.folder, ".vscode/settings.json"), '{"lingua.prove": true, "lingua.proveEffort": 2}');
      await bench.command("View: Focus Problems");
      await bench.sees(".markers-panel .monaco-list-row", "can-fail");
      await bench.find(".view-line", "end-program").click();
      await bench.goTo(7, 22);
      await bench.press("Delete", "0");
      await page.locator(".codelens-decoration a", { hasText: "✓ proved" }).nth(1).waitFor();
      await bench.find(".markers-panel .monaco-list-row", "can-fail").waitFor({ state: "detached" });
    });

    await step("a proof that a code action has written holds as written, and is open without those lines", async () => {
      await bench.command("View: Focus Problems");
      await bench.open("count.lingua", COUNTING);
      await bench.lens("✓ proved").waitFor();
      await bench.goTo(6, 5);
      await bench.act("Write the proof");
      await bench.sees(".view-line", /^\s*decreases/);
      fs.mkdirSync(path.join(bench.folder, ".vscode"), { recursive: true });
      fs.writeFileSync(path.join(bench.folder, ".vscode/settings.json"), '{"lingua.prove": true, "lingua.proveAsWritten": true}');
      await bench.press("Control+z");
      await bench.sees(".markers-panel .monaco-list-row", "proof-unknown");
      await bench.lens("? ").click();
      await bench.sees(".notification-toast", "unknown");
      await bench.screenshot("open-condition");
      await bench.press("Control+y");
      await bench.lens("✓ proved").waitFor();
      await bench.screenshot("written-proof");
    });
  }));
