/** The main path in Firefox. Puppeteer drives it, since Playwright cannot drive the release that Debian has. */

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { launch, type Page } from "puppeteer-core";
import { host } from "../tools/host";
import { PLAYGROUND } from "../tools/paths";
import { eventually, program } from "./actions";
import { installed, PATIENCE_MS } from "./browser";

fs.mkdirSync(`${PLAYGROUND}/screenshots`, { recursive: true });
const { server, url } = await host(0, "/some/sub-path/");
const profile = fs.mkdtempSync(path.join(os.tmpdir(), "lingua-firefox-"));
const LINES = "#editor .cm-line";
const HALVING = program(
  "fun half (n as number)",
  "  post result + result = n;",
  "  skip",
  "return div(n, 2) as number end fun;",
  "let x be number tel;",
  "x := 8;",
  "x := half(x)",
);

async function startFirefox(): Promise<Page> {
  const browser = await launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? installed("firefox-esr", "firefox"),
    userDataDir: profile,
    defaultViewport: { width: 1366, height: 650 },
    timeout: PATIENCE_MS,
  });
  const opened = await browser.newPage();
  opened.setDefaultTimeout(PATIENCE_MS);
  await opened.goto(url);
  await opened.bringToFront();
  return opened;
}

let page = await startFirefox();
after(async () => {
  await page.browser().close();
  server.closeAllConnections();
  server.close();
  fs.rmSync(profile, { recursive: true, maxRetries: 10 }); // its last processes may still be writing
});

function shows(selector: string, expected: string | RegExp): Promise<void> {
  const read = (wanted: string) => Array.from(document.querySelectorAll(wanted), (each) => each.textContent).join("\n");
  return eventually(() => page.evaluate(read, selector), expected);
}

function click(selector: string): Promise<void> {
  return page.click(selector);
}

async function typeOver(selector: string, keys: string): Promise<void> {
  await page.focus(selector);
  await page.keyboard.down("Control");
  await page.keyboard.press("a");
  await page.keyboard.up("Control");
  await page.keyboard.press("Delete");
  await page.keyboard.type(keys);
}

test("a program is typed with its spaces, checked, run, stepped and explained", async () => {
  await shows("#problem-count", "No problems");
  await typeOver("#editor .cm-content", HALVING);
  await shows(LINES, HALVING);
  await click("#run");
  await shows(".variables li", "x = 4");
  await page.focus("#step");
  await page.keyboard.press("Home");
  await shows("#editor .line-of-step", "  x := 8;");
  await click("#editor .line-of-step");
  await click("#explain");
  await shows("#explained summary", /^Sin.*x := 8/);
});

test("it is proved, and the failing call is run", async () => {
  await click("#prove");
  await shows("#proof-state", "1 failing, 1 proved");
  await click(".verdict .action");
  await shows("#state .code", "postcondition-failed");
  await page.screenshot({ path: `${PLAYGROUND}/screenshots/firefox.png` });
});

test("an endless run is stopped", async () => {
  await typeOver("#name", "Halving");
  await click("[popovertarget=programs-menu]");
  await click("#program-list .entry");
  await typeOver("#editor .cm-content", program("while true do skip od"));
  await click("#run");
  await shows("#step-label", /^[\d,]{5,} steps$/);
  await click("#stop");
  await shows("#state", /Line 2 is next/);
});

test("the saved programs and the bin outlive a full restart of the browser", async () => {
  await click("[popovertarget=programs-menu]");
  await click("[aria-label='Delete Untitled']");
  await page.browser().close();
  page = await startFirefox();
  await shows(LINES, HALVING);
  await click("[popovertarget=programs-menu]");
  await shows("#programs-menu strong", "New program\nHalving\nUntitled");
  await shows("#bin-list .preview", "while true do skip od");
});
