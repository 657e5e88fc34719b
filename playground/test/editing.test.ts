import assert from "node:assert/strict";
import { after, test } from "node:test";
import { checked, editor, eventually, holds, paste, press, program, shows, textOf } from "./actions";
import { openSite } from "./browser";

const site = await openSite();
const page = await site.newPage();
const requests: string[] = [];
const faults: string[] = [];
page.context().on("request", (request) => requests.push(request.url()));
page.on("pageerror", (error) => faults.push(error.message));
after(() => site.close());

const COUNTING = `begin-program
  let first, odd, ending be number tel;
  first := 0;
  while first < 3 do
    first := first + 1;
    if first = 2 then
      odd := 0
    else
      ending := 1;
      odd := 1
    fi
  od
end-program`;

async function typeOut(text: string, afterKey?: () => Promise<void>): Promise<void> {
  await editor(page).press("Control+a");
  await page.keyboard.press("Delete");
  for (const key of text.replace(/^ +/gm, "")) {
    await page.keyboard.type(key);
    await afterKey?.();
  }
}

test("the editor takes keys and colours them while Python loads, and indents them when it has", async () => {
  let release = () => {};
  const held = new Promise<void>((resolve) => (release = resolve));
  await page.route("**/*.wasm", (route) => held.then(() => route.continue()));
  await page.goto(site.url);
  await typeOut(COUNTING);
  assert.equal(await textOf(page), COUNTING.replace(/^ +/gm, ""));
  assert.equal(await page.locator("#editor .token-keyword").first().textContent(), "begin-program");
  assert.ok(await page.getByRole("progressbar", { name: "Loading Python" }).isVisible());
  release();
  await holds(page, COUNTING);
  assert.ok(await page.getByRole("progressbar").isHidden());
});

test("a program typed key by key comes out as typed, and indented", async () => {
  await typeOut(COUNTING, () => checked(page));
  await holds(page, COUNTING);
  await shows(page, "#problem-count", "No problems");
});

test("so does one typed faster than it is checked", async () => {
  await typeOut(COUNTING);
  await holds(page, COUNTING);
});

test("Enter breaks the line while suggestions are open, and Tab takes one", async () => {
  const start = "begin-program\n  let total be number tel;\n  ";
  for (const [key, result] of [
    ["Enter", /\n {2}tot\n *$/],
    ["Tab", /\n {2}total( := )?$/],
  ] as const) {
    await paste(page, start);
    await page.keyboard.type("tot");
    await shows(page, ".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) [aria-selected]", /^total/);
    await page.keyboard.press(key);
    await holds(page, result);
  }
});

test("a suggested construct has fields to fill", async () => {
  await paste(page, "begin-program\n  le");
  await page.keyboard.press("Control+Space");
  await page
    .getByRole("option", { name: /^let .+/ })
    .first()
    .click();
  await page.keyboard.type("width");
  await page.keyboard.press("Tab");
  await page.keyboard.type("word");
  await page.keyboard.press("Tab");
  await page.keyboard.type(";");
  await holds(page, /\n {2}let width be word tel;/);
});

test("the cursor ends up after an attribute that was suggested", async () => {
  await paste(page, "begin-program\n  let p be record-type x as number ee tel;\n  let n be number tel;\n  n := p");
  await page.keyboard.type(".");
  await shows(page, ".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) [aria-selected]", /^x/);
  await page.keyboard.press("Tab");
  await page.keyboard.type(";");
  await holds(page, /n := p\.\(x\);$/);
});

test("a problem is underlined at its place after an emoji, and its fix is within the keyboard's reach", async () => {
  const lines = ["let word-of-day be word tel; # 🐍🐍", "word-of-day := '🐍';"];
  await paste(page, program(...lines, "word-of-day := '🙂' glue word-of-dya"));
  await shows(page, "#editor .cm-lintRange-error", "word-of-dya");
  await shows(page, "#problem-list .fix >> nth=0", /word-of-day/);
  await page.keyboard.press("Control+.");
  await page.keyboard.press("Enter");
  await holds(page, program(...lines, "word-of-day := '🙂' glue word-of-day"));
  await shows(page, "#problem-count", "No problems");
});

test("a problem's code opens its explanation", async () => {
  await paste(page, program("let x be number tel;", "x := 'one'"));
  const [explanation] = await Promise.all([
    page.waitForEvent("popup"),
    page.getByRole("link", { name: "no-coherence" }).click(),
  ]);
  await shows(explanation, "h2:target", "no-coherence");
  await explanation.close();
});

test("hover gives the domain and the expansion, by pointer and by key", async () => {
  await paste(page, program("let xs be array-of number ee tel;", "xs := array [1, 2]"));
  await checked(page);
  await page.locator("#editor .token-keyword", { hasText: /^array$/ }).hover();
  await shows(page, ".hover", /add-to-arr array 1 ee new 2 ee/);
  await shows(page, ".hover", /State →/);
  await page.mouse.move(0, 0);
  await page.keyboard.press("Control+Home");
  await page.keyboard.press("Control+i");
  await shows(page, "#explained .hover", /ProDen/);
  await page.getByRole("tab", { name: "Concrete syntax" }).click();
});

test("live values follow an edit, and can be turned off", async () => {
  const labels = () => page.locator(".live-value").evaluateAll((all) => all.map((each) => each.dataset.label));
  await paste(page, program("let x be number tel;", "x := 6 * 7"));
  await eventually(labels, ["x = 42"]);
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("End");
  await page.keyboard.type("0");
  await eventually(labels, ["x = 420"]);
  await page.getByLabel("Live values").uncheck();
  await eventually(labels, []);
  await page.getByLabel("Live values").check();
});

test("Format lays a program out, and says why it leaves a broken one", async () => {
  await paste(page, "begin-program\nlet x   be number tel;\nx:=1+2\nend-program");
  await press(page, "Format");
  await holds(page, program("let x be number tel;", "x := 1 + 2") + "\n");
  await paste(page, program("x := := 1"));
  await press(page, "Format");
  await shows(page, "#notice", /Not formatted: line 2 has a syntax error/);
});

test("the concrete syntax follows the cursor, and stays, marked as stale, through a syntax error", async () => {
  await paste(page, program("let a, b be number tel; # 🐍", "a := 1 + 2 * 3;", "b := -a"));
  await shows(page, "#concrete", /b := \(0 - a\)/);
  await page.keyboard.press("ArrowUp");
  await shows(page, "#concrete .place-of-item", "b := (0 - a)");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("End");
  await shows(page, "#concrete .place-of-item", "a := (1 + (2 * 3))");
  await page.keyboard.type(" +");
  await shows(page, "#concrete-state", /^Stale: line \d has a syntax error/);
  await shows(page, "#concrete", /b := \(0 - a\)/);
});

test("a program's text stays text in every pane", async () => {
  const markup = "<img src=x><b id=made>[link](x)";
  await paste(
    page,
    program(
      `# ${markup}`,
      `let w be word with value = '${markup}' tel;`,
      `w := '${markup}';`,
      `w := w glue '${markup}'`,
    ),
  );
  await page.getByLabel("Name of the program").fill(markup);
  await press(page, "Run");
  await page
    .locator("#editor .cm-line")
    .nth(3)
    .hover({ position: { x: 30, y: 10 } });
  for (const pane of ["#state", "#problem-list", "#concrete", ".cm-tooltip .hover"])
    await shows(page, pane, /<img src=x><b id=made>/);
  await editor(page).press("Control+a");
  await press(page, "Explain");
  await shows(page, "#explained", /<img src=x><b id=made>/);
  await press(page, "Prove");
  await shows(page, "#proof-list", /<img src=x><b id=made>/);
  await press(page, "My programs");
  await shows(page, "#program-list", /<img src=x>/);
  assert.equal(await page.locator("#made, [src=x], [href=x]").count(), 0);
});

test("all that asked for nothing outside the sub-path, and raised no exception", () => {
  assert.ok(requests.some((url) => url.endsWith(".wasm")));
  assert.deepEqual(
    requests.filter((url) => !url.startsWith(site.url) && !url.startsWith("blob:")),
    [],
  );
  assert.deepEqual(faults, []);
});
