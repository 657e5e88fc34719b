import assert from "node:assert/strict";
import { after, test } from "node:test";
import { checked, editor, holds, paste, press, program, replace, screenshot, shows, typeKeys } from "./actions";
import { openSite } from "./browser";

const site = await openSite();
const page = await site.newPage({ viewport: { width: 1366, height: 650 } });
const requests: string[] = [];
const faults: string[] = [];
page.on("request", (request) => requests.push(request.url()));
page.on("pageerror", (error) => faults.push(error.message));
after(() => site.close());

const VERDICTS = ".verdict .summary";
const PROVER = "**/prover-*.zip";
const SHARING = program(
  "fun share (cake as number, guests as integer with value >= 0)",
  "  let slice be number tel;",
  "  slice := 0;",
  "  slice := cake / guests",
  "return slice as number end fun;",
  "fun twice (n as integer) n + n endfun",
);
const COUNTING = [
  "fun count-up (n as integer with value >= 0)",
  "  post result = 2 * n;",
  "  let i, total be integer tel;",
  "  i := 0;",
  "  total := 0;",
  "  while i < n do",
  "    i := i + 1;",
  "    total := total + 2",
  "  od",
  "return total as integer end fun",
];
// Nobody knows whether this ends.
const hailstones = (name: string) => [
  `proc ${name} (ref n as integer with value >= 1)`,
  "  while n > 1 do",
  "    if mod(n, 2) = 0 then n := div(n, 2) else n := 3 * n + 1 fi",
  "  od",
  "end proc;",
];

async function prove(text: string): Promise<void> {
  await paste(page, text);
  await press(page, "Prove");
}

test("Z3 is fetched at the first Prove; Stop ends that download, and a failed one can be tried again", async () => {
  await page.goto(site.url);
  await press(page, "Tour");
  await checked(page);
  assert.ok(!requests.some((url) => url.includes("prover")));
  await page.route(PROVER, () => undefined, { times: 1 });
  await prove(SHARING);
  await page.getByRole("progressbar", { name: "Loading the prover" }).waitFor();
  await press(page, "Stop");
  await shows(page, VERDICTS, "… share: stopped\n… twice: stopped");

  await page.route(PROVER, (route) => route.fulfill({ status: 503 }), { times: 1 });
  await press(page, "Prove");
  await shows(page, "#proof-state", /The prover did not load.*503/);
  await press(page, "Try again");
  await shows(page, "#proof-state", "1 failing, 1 proved");
});

test("each answer stands at its heading, and a failing call is run and stepped with one click", async () => {
  await shows(page, VERDICTS, /^✗ share: fails: division-by-zero in share\(.*\n✓ twice: proved$/);
  await shows(page, ".verdict + .cm-line", /^ {2}fun share .*\n {2}fun twice .*$/);
  await editor(page).getByRole("button", { name: "Run this call" }).click();
  await shows(page, "#state .code", "division-by-zero");
  await shows(page, "#state h3", "Variables of share, when it failed");
  await screenshot(page, "proofs");
  await page.getByRole("slider").press("Home");
  await page.getByRole("slider").press("ArrowRight");
  await shows(page, "#editor .line-of-step", /slice := /);
});

test("an edit marks the answers as outdated, until it is taken back", async () => {
  await replace(page, ">=", ">");
  assert.ok(await page.getByText("Edited since: prove again").isVisible());
  assert.equal(await page.getByRole("button", { name: "Run this call" }).count(), 0);
  await typeKeys(page, "=");
  assert.ok(await page.getByText("Edited since: prove again").isHidden());
  await page.keyboard.press("Backspace");
  await press(page, "Prove");
  await shows(page, "#proof-state", "2 proved");
});

test("answers come one by one while one types, and Stop keeps those that have come", async () => {
  const hard = ["a", "b", "c", "d", "e", "f"].flatMap((name) => hailstones(`hail-${name}`));
  await prove(program("fun same (n as number) n endfun;", ...hard));
  await shows(page, `${VERDICTS} >> nth=0`, "✓ same: proved");
  await replace(page, "n endfun", "m endfun");
  await shows(page, "#problem-list .error .code", "identifier-not-declared");
  await shows(page, "#proof-state", /^Proving \d of 7/);
  await press(page, "Stop");
  await shows(page, "#proof-list h3", /^✓ same: proved\n[^]*hail-f: stopped$/);
  await prove(SHARING);
  await shows(page, "#proof-state", "1 failing, 1 proved");
});

test("an unknown shows what is open", async () => {
  await prove(program(...hailstones("hail")));
  await shows(page, "#proof-state", "1 unknown");
  await shows(page, "#proof-list .problem", /Line 3proof-unknown.*this loop ends/);
  await screenshot(page, "unknown");
});

test("an open invariant says how it may go wrong, and from which state", async () => {
  const wondering = [
    "proc wander (ref n as integer with value >= 1 val start as integer with value >= 1)",
    "  n := start;",
    "  while n > 1",
    "    invariant n <> start + 1 or start < 100000000000000000000 or mod(start, 1000003) <> 77",
    "  do",
    "    if mod(n, 2) = 0 then n := div(n, 2) else n := 3 * n + 1 fi",
    "  od",
    "end proc",
  ];
  await prove(program(...wondering));
  await shows(page, "#proof-state", "1 unknown");
  await shows(page, "#proof-list .problem", /Line 5proof-unknown.*invariant.*start = \d+/);
  await screenshot(page, "open-condition");
});

test("a proof that covers no call says so", async () => {
  await prove(program("fun never (n as number with value > 1 and value < 0) 1 / 0 endfun"));
  await shows(page, "#proof-state", "1 proved for no call");
  await shows(page, "#proof-list .code", "proof-vacuous");
});

test("a proof is written into the program, and Undo takes it out", async () => {
  await prove(program(...COUNTING));
  await press(page, "Write the proof in");
  await holds(page, /while i < n\n\s+invariant [^]*total[^]*decreases /);
  await shows(page, "#proof-state", "1 proved");
  await screenshot(page, "annotated");
  await editor(page).press("Control+z");
  await holds(page, program(...COUNTING));
});

test("a program with a syntax error, or with nothing to prove, says so", async () => {
  await prove(program("x := := 1"));
  await shows(page, "#proof-state", "Nothing was proved: line 2 has a syntax error.");
  await prove(program("skip"));
  await shows(page, "#proof-state", /no procedure or instruction/);
});

test("all that asked only the page's host, and raised no exception", () => {
  assert.deepEqual(
    requests.filter((url) => !url.startsWith(site.url) && !url.startsWith("blob:")),
    [],
  );
  assert.deepEqual(faults, []);
});
