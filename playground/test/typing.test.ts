/** Tab, templates and margins, key by key. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { checked, editor, holds, paste, program, shows, textOf, typeKeys, typeOver } from "./actions";
import { openSite } from "./browser";

const site = await openSite();
const page = await site.newPage();
await page.goto(site.url);
await checked(page);
after(() => site.close());

const SELECTED = ".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) [aria-selected]";
const DECLARED = "begin-program\n  let i, k, n, next be number tel;\n  let xs be array-of number ee tel;\n  ";
const NESTED = program(
  "let i be number tel;",
  "i := 0;",
  "while i < 3 do",
  "  if i = 1 then",
  "    i := i + 2",
  "  else",
  "    i := i + 1",
  "  fi",
  "od",
);
const SPEEDS = { "as fast as can be": undefined, "waiting at each key": () => checked(page) };

const hasFocus = () => editor(page).evaluate((content) => content === document.activeElement);

/** The templates are listed after the bare keyword, if there is one. */
async function startTemplate(name: "while" | "for"): Promise<void> {
  await paste(page, DECLARED);
  await typeKeys(page, name);
  await shows(page, SELECTED, new RegExp(`^${name}`));
  if (name === "while") await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Tab");
}

for (const [speed, afterKey] of Object.entries(SPEEDS)) {
  test(`a program copied with its spaces, or with Tabs, gets them once, ${speed}`, async () => {
    const wide = NESTED.replaceAll("  ", "    ");
    for (const [keys, expected] of [
      [NESTED, NESTED],
      [wide, wide],
      [NESTED.replaceAll("  ", "\t"), NESTED],
    ] as const) {
      await typeOver(page, "");
      await typeKeys(page, keys, afterKey);
      await holds(page, expected);
    }
  });
}

test("pasted lines bring their own margin", async () => {
  await typeOver(page, "begin-program\n");
  await holds(page, "begin-program\n  ");
  await editor(page).evaluate((content) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "  skip;\n  skip");
    content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  });
  await holds(page, "begin-program\n  skip;\n  skip");
});

test("Tab indents, Shift-Tab takes that back, and neither leaves the editor", async () => {
  await paste(page, "# one\n# two");
  await page.keyboard.press("Home");
  await typeKeys(page, "\t\t");
  assert.equal(await textOf(page), "# one\n    # two");
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Tab");
  assert.equal(await textOf(page), "  # one\n      # two");
  for (let count = 0; count < 4; count++) await page.keyboard.press("Shift+Tab");
  assert.equal(await textOf(page), "# one\n# two");
  assert.ok(await hasFocus());
});

test("Escape and then Tab leaves, once", async () => {
  await paste(page, "# one");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  assert.ok(!(await hasFocus()));
  await editor(page).click();
  await page.keyboard.press("Tab");
  assert.ok(await hasFocus());
});

test("in a template, Tab after a complete name moves on", async () => {
  await startTemplate("while");
  await typeKeys(page, "i < n");
  await shows(page, SELECTED, /^n(?!ext)/);
  await typeKeys(page, "\ti := i + 1");
  await holds(page, `${DECLARED}while i < n do\n    i := i + 1\n  od`);
});

test("in a template, Tab completes a name that is begun, unless Escape has closed the list", async () => {
  await startTemplate("while");
  await typeKeys(page, "i < nex");
  await shows(page, SELECTED, /^next/);
  await typeKeys(page, "\t + nex");
  await shows(page, SELECTED, /^next/);
  await page.keyboard.press("Escape");
  await typeKeys(page, "\tk := 1");
  await holds(page, `${DECLARED}while i < next + nex do\n    k := 1\n  od`);
});

test("a template inside a field leads back to the one around it", async () => {
  await startTemplate("while");
  await typeKeys(page, "i < leng");
  await shows(page, SELECTED, /^length/);
  await typeKeys(page, "\txs\t - 1\ti := 2");
  await holds(page, `${DECLARED}while i < length(xs) - 1 do\n    i := 2\n  od`);
});

test("a template's repeated name changes everywhere, typed or suggested, and Undo takes all back", async () => {
  const loop = (name: string) =>
    `${DECLARED}${name} := 0;\n  while ${name} <= n do\n    skip;\n    ${name} := ${name} + 1\n  od`;
  await startTemplate("for");
  await typeKeys(page, "k\t0\tn\t", () => checked(page));
  await holds(page, loop("k"));

  await startTemplate("for");
  const fresh = await textOf(page);
  await typeKeys(page, "nex");
  await shows(page, SELECTED, /^next/);
  await typeKeys(page, "\t\t0\tn\t");
  await holds(page, loop("next"));

  await startTemplate("for");
  await typeKeys(page, "k");
  await page.keyboard.press("Control+z");
  await holds(page, fresh);
});

test("Ctrl-. says when there is no fix", async () => {
  await paste(page, program("skip"));
  await page.keyboard.press("Control+.");
  await shows(page, "#notice span", "There is no problem to fix.");
  await paste(page, program("let x be number tel;", "x := 1 / 0"));
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("Control+.");
  await shows(page, "#notice span", /^No fix is known for line 3/);
  assert.ok(await hasFocus());
});

test("“Wrap it” indents the body", async () => {
  await paste(page, "let x be number tel;\nx := 1");
  await page.keyboard.press("Control+.");
  await shows(page, ".fix:focus", /^Wrap it/);
  await page.keyboard.press("Enter");
  await holds(page, /^begin-program\n {2}let x be number tel;\n {2}x := 1\nend-program/);
});
