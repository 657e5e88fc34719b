import assert from "node:assert/strict";
import { after, test } from "node:test";
import { paste, press, program, screenshot, shows } from "./actions";
import { openSite } from "./browser";

const site = await openSite();
const page = await site.newPage({ viewport: { width: 1366, height: 650 } });
after(() => site.close());

// Which programs overflow the stack depends on the browser, so the workers are made to, at a text that asks for it.
await page.addInitScript(() => {
  const prelude = `{
    const post = postMessage;
    let asked = false;
    addEventListener("message", ({ data }) => (asked = data.parameters?.includes("# overflow")));
    postMessage = (sent) => void (asked && sent.kind !== "failure" ? postMessage(sent) : post(sent));
  }`;
  const addressOf = URL.createObjectURL.bind(URL);
  URL.createObjectURL = (script: Blob) => addressOf(new Blob([prelude, script], { type: script.type }));
});

const VARIABLES = ".variables li";
const slider = page.getByRole("slider", { name: "Step of the run" });

async function run(...lines: string[]): Promise<void> {
  await paste(page, program(...lines));
  await page.keyboard.press("Control+Enter");
}

test("a Run that is pressed early waits for Python", async () => {
  await page.goto(site.url);
  await run("let price, later be number tel;", "price := 4.99 * 3");
  await shows(page, VARIABLES, "price = 14.97\nlater = Ω");
  await shows(page, "#state", /Ω: declared/);
});

test("an error is shown at its place", async () => {
  await run("let x be number tel; # 🐍", "x := 0;", "x := 1 / x");
  await shows(page, "#state .problem .head", /Line 4division-by-zero/);
  await shows(page, "#editor .line-of-error", "  x := 1 / x");
  await shows(page, VARIABLES, "x = 0");
});

test("after a failure in a call, that call's variables are labelled and in view", async () => {
  await run(
    "set stock as number with value >= 0 tes;",
    "proc take (val amount as number ref left as stock)",
    "  let before be number tel;",
    "  before := left;",
    "  left := left - amount",
    "end proc;",
    "proc take-twice (val amount as number ref left as stock)",
    "  call take (val amount ref left);",
    "  call take (val amount ref left)",
    "end proc;",
    "let tea, cup be number tel;",
    "tea := 5;",
    "cup := 3;",
    "call take-twice (val cup ref tea);",
    "if-error 'overflow' then skip fi;",
    "cup := 0",
  );
  await shows(page, "#state h3", "Variables of take (2 calls deep), when it failed\nVariables of the main program");
  await shows(page, VARIABLES, "amount = 3\nleft = 2\nbefore = 2\ntea = 5\ncup = 3");
  const variables = (await page.locator(".variables").first().boundingBox())!;
  const pane = (await page.locator("#state").boundingBox())!;
  assert.ok(variables.y + variables.height <= Math.min(650, pane.y + pane.height));
  await screenshot(page, "failure");
});

test("“Edited since” shows only while the text differs", async () => {
  await run("let x be number tel;", "x := 1 / 0");
  await shows(page, "#run-state", "Ended with an error");
  await page.keyboard.type(" ");
  assert.ok(await page.locator("#outdated").isVisible());
  await page.keyboard.press("Backspace");
  assert.ok(await page.locator("#outdated").isHidden());
  assert.ok(await slider.isEnabled());
  await shows(page, "#editor .line-of-error", "  x := 1 / 0");
});

test("a program with a syntax error is not run", async () => {
  await run("let x be number tel;", "x := ");
  await shows(page, "#state .problem .code", "syntax-error");
  assert.ok(await slider.isHidden());
});

test("the slider moves both ways, into a call too, until the text is edited", async () => {
  await run(
    "proc double (ref n as number)",
    "  n := n * 2",
    "end proc;",
    "let x be number tel;",
    "x := 3;",
    "call double (ref x);",
    "x := x + 1",
  );
  await shows(page, VARIABLES, "x = 7");
  for (const [key, line, state] of [
    ["Home", "  x := 3;", "x = Ω"],
    ["ArrowRight", "  call double (ref x);", "x = 3"],
    ["ArrowRight", "    n := n * 2", "n = 3"],
    ["End", "", "x = 7"],
    ["ArrowLeft", "  x := x + 1", "x = 6"],
  ] as const) {
    await slider.press(key);
    await shows(page, "#editor .line-of-step", line);
    await shows(page, VARIABLES, state);
  }
  await paste(page, program("skip"));
  assert.ok(await slider.isDisabled());
  await shows(page, "#editor .line-of-step", "");
});

test("checking goes on during an endless run, and Stop ends it, without the network", async () => {
  const endless = ["let n be number tel;", "n := 0;", "while n >= 0 do", "  n := n + 1", "od"];
  await page.context().setOffline(true);
  await run(...endless);
  await shows(page, "#step-label", /^[1-9][\d,]+ steps$/);
  await paste(page, program("let x be number tel;", "x := 'one'"));
  await shows(page, "#problem-list .code", "no-coherence");
  await shows(page, "#run-state", "Running…");
  await press(page, "Stop");
  await shows(page, "#run-state", "Stopped");

  await run(...endless);
  await shows(page, "#step-label", /^[1-9][\d,]+ steps$/);
  await press(page, "Stop");
  await shows(page, "#editor .line-of-step", /while n >= 0|n := n \+ 1/);
  await shows(page, VARIABLES, /^n = [1-9]/);
  await slider.fill("6");
  await shows(page, VARIABLES, "n = 2");
  await shows(page, "#editor .line-of-step", "    n := n + 1");
});

test("a run that takes ever more memory stops at the limit that the page states, and says where", async () => {
  await page.context().setOffline(false);
  await page.reload();
  const limit = /(\d+ MB)/.exec(await page.locator("#state").innerText())![1]!;
  await run(
    "let line be word tel;",
    "let lines be list-of word ee tel;",
    "line := '-';",
    "lines := list [line];",
    "while length(lines) > 0 do",
    "  line := line glue '-=-';",
    "  lines := push line on lines ee",
    "od",
  );
  await shows(page, "#state .error", new RegExp(`Line [678].*${limit}`));
  await shows(page, VARIABLES, /^line = '--=-/);
  await screenshot(page, "memory");
});

test("deep recursion ends as it does with the installed tools", async () => {
  await run("fun down (n as number) 1 + down(n) endfun;", "let x be number tel;", "x := 1;", "x := down(x)");
  await shows(page, "#state", /Line 2limit-exceeded.*is the recursion endless/);
});

test("the slider moves through the making of a long list", async () => {
  await run(
    "let l be list-of number ee tel;",
    "l := list [0];",
    "while top(l) < 20000 do l := push top(l) + 1 on l ee od",
  );
  await shows(page, VARIABLES, /^l = list \[20000, /);
  for (const top of [10_000, 2_000, 19_900]) {
    await slider.fill(String(2 * top + 1));
    await shows(page, VARIABLES, new RegExp(`^l = list \\[${top}, `));
  }
});

async function worksOn(): Promise<void> {
  await run("let x be number tel;", "x := 1 / 0");
  await shows(page, "#problem-list .code", "division-by-zero");
  await shows(page, "#state .code", "division-by-zero");
  await shows(page, "#concrete", /x := \(1 \/ 0\)/);
}

test("an overflow of the stack in either worker gets a message, and the page works on", async () => {
  await run("skip # overflow");
  await shows(page, "#state", /nested too deeply/);
  await shows(page, "#problem-list", /nested too deeply/);
  await worksOn();
});

test("the page also works on after a text that is nested very deeply", async () => {
  await run("let x be number tel;", `x := ${Array(5_000).fill("1").join(" + ")}`);
  await shows(page, "#state", /x = 5000|nested too deeply/);
  await shows(page, "#restored", /\(\(\(|nested too deeply/);
  await worksOn();
});
