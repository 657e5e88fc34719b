/** What a first visit downloads, and what the page says when that goes wrong. */

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { after, afterEach, test } from "node:test";
import { DIST } from "../tools/paths";
import { checked, holds, press, screenshot, shows } from "./actions";
import { openSite } from "./browser";

const site = await openSite();
after(() => site.close());
afterEach(() => Promise.all(site.browser.contexts().map((context) => context.close())));

const FIRST_VISIT_BYTES = 14_760_000; // what it took before the page could prove

test("a first visit stays within its budget", async () => {
  const page = await site.newPage();
  const fetched = new Set<string>();
  page.on("request", (request) => fetched.add(request.url()));
  await page.goto(site.url);
  await checked(page);
  const files = [...fetched].filter((url) => url.startsWith(site.url)).map((url) => url.slice(site.url.length));
  const bytes = files.reduce((sum, file) => sum + fs.statSync(`${DIST}/${file || "index.html"}`).size, 0);
  assert.ok(files.some((file) => file.endsWith(".wasm")));
  assert.ok(bytes <= FIRST_VISIT_BYTES, `${bytes} bytes`);
});

test("after a failed download no button waits, and a second try works", async () => {
  const page = await site.newPage();
  let fail = () => {};
  const failing = new Promise<void>((resolve) => (fail = resolve));
  await page.route("**/*.wasm", (route) => failing.then(() => route.fulfill({ body: "cut short" })), { times: 1 });
  await page.goto(site.url);
  await press(page, "Run");
  await shows(page, "#run-state", "Waiting for Python…");
  fail();
  await shows(page, "#loading-label", /Python did not load.*damaged/);
  await shows(page, "#run-state", "Could not run");
  for (const [control, place] of [
    ["Run", "#state"],
    ["Prove", "#proof-state"],
    ["Format", "#notice"],
    ["Explain", "#explanation"],
  ] as const) {
    await press(page, control);
    await shows(page, place, /Python did not load/);
  }
  assert.equal(await page.locator("#stop").getAttribute("aria-disabled"), "true");
  await screenshot(page, "not-loaded");
  await press(page, "Try again");
  await shows(page, "#problem-count", "No problems");
  await press(page, "Run");
  await shows(page, "#run-state", "Finished");
});

test("a download that hangs is given up, and can be tried again", async () => {
  const page = await site.newPage();
  await page.clock.install();
  await page.route("**/assets/{python,library,core,worker}-*", () => undefined, { times: 4 });
  await page.goto(site.url);
  await holds(page, /begin-program/);
  await page.clock.fastForward(21_000);
  await shows(page, "#loading-label", /Python did not load.*nothing arrived for 20 seconds/);
  await press(page, "Try again");
  await shows(page, "#problem-count", "No problems");
});

test("a main script that fails or hangs gets a message, and trying again keeps the link", async () => {
  for (const hangs of [false, true]) {
    const page = await site.newPage();
    await page.clock.install();
    await page.route("**/main-*.js", (route) => (hangs ? undefined : route.abort()), { times: 1 });
    await page.goto(`${site.url}#tour=arrays`, { waitUntil: "commit" });
    await page.locator("#not-started").waitFor({ state: "attached" });
    if (hangs) await page.clock.fastForward(16_000);
    await shows(page, "#not-started", hangs ? /taking long to load/ : /did not load/);
    await press(page, "Try again");
    await holds(page, /prices/);
    assert.equal(await page.locator("#not-started").count(), 0);
  }
});
