/** version-1.json holds what the first released playground stored, and the links that it made. It is never made anew. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { eventually, holds, openOwn, shows, withoutPython } from "./actions";
import { openSite } from "./browser";
import written from "./version-1.json";

const site = await openSite();
after(() => site.close());

const programs = Object.entries(written.storage)
  .filter(([key]) => key.includes(":program:"))
  .map(([, value]) => JSON.parse(value) as { name: string; text: string });

test("saved programs open whole and unchanged, with the theme, and without the tour", async () => {
  const page = await withoutPython(await site.newPage());
  await page.goto(`${site.url}licences.txt`);
  await page.evaluate((storage) => Object.assign(localStorage, storage), written.storage);
  await page.goto(site.url);
  await holds(page, /unfinished/);
  assert.equal(programs.length, 3);
  for (const { name, text } of programs) {
    await openOwn(page, name);
    await holds(page, text);
    assert.ok(await page.locator("#tour").isHidden());
  }
  assert.equal(await page.locator("#theme").getAttribute("aria-pressed"), "true");
  await page.goto(`${site.url}#tour=arrays`);
  await holds(page, /# my notes on arrays$/);
  const storage = await page.evaluate(() => ({ ...localStorage }));
  assert.deepEqual(storage, { ...storage, ...written.storage });
});

test("links open what they did", async () => {
  const page = await withoutPython(await site.newPage());
  for (const [fragment, text] of Object.entries(written.links)) {
    await page.goto(site.url + fragment);
    await holds(page, text);
  }
  for (const fragment of written.steps) {
    await page.goto(site.url + fragment);
    await shows(page, "#tour-title", new RegExp(`^${fragment.replace("#tour=", "").replaceAll("-", " ")}$`, "i"));
  }
  for (const fragment of written.examples) {
    await page.goto(site.url + fragment);
    await eventually(() => page.getByLabel("Name of the program").inputValue(), fragment.replace("#example=", ""));
  }
});
