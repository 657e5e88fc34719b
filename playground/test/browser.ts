/** Real Chromium, and dist/ under a sub-path of a host on loopback. */

import { existsSync } from "node:fs";
import * as path from "node:path";
import { chromium, type Browser, type BrowserContextOptions, type Page } from "playwright-core";
import { host } from "../tools/host";

export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 120_000);

export interface Site {
  url: string;
  browser: Browser;
  /** A page in a profile of its own, which has opened nothing yet. */
  newPage(options?: BrowserContextOptions): Promise<Page>;
  close(): Promise<void>;
}

/** The first of these commands that is on the PATH. */
export function installed(...commands: string[]): string {
  const folders = process.env.PATH?.split(path.delimiter) ?? [];
  const found = commands.flatMap((command) => folders.map((folder) => path.join(folder, command))).find(existsSync);
  if (!found) throw new Error(`The tests need ${commands.join(" or ")} on the PATH.`);
  return found;
}

export async function openSite(): Promise<Site> {
  const { server, url } = await host(0, "/some/sub-path/");
  const executablePath = process.env.CHROMIUM ?? installed("chromium");
  const browser = await chromium.launch({ executablePath, args: ["--no-sandbox"] });
  return {
    url,
    browser,
    async newPage(options) {
      const context = await browser.newContext({ viewport: { width: 1440, height: 860 }, ...options });
      context.setDefaultTimeout(PATIENCE_MS);
      return context.newPage();
    },
    async close() {
      await browser.close();
      server.closeAllConnections();
      server.close();
    },
  };
}
