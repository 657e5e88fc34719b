import { execFileSync, spawn } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import type { TestContext } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { PATIENCE_MS, Workbench } from "./user";

const MODULES = path.resolve("e2e/workbench/node_modules");
const NODE = path.resolve("e2e/workbench/node/bin/node");
const ONLY = new RegExp(process.env.ONLY ?? "");
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
};

export interface Scene {
  files: Record<string, string>; // the first is opened; one that starts with #! is executable
  trusted?: boolean;
  python?: boolean;
  env?: Record<string, string>; // $FOLDER is the folder as a URL here, and as a path in a file
}

/** Runs one of the tests that share a workbench, since it takes long to start. */
export type Step = (name: string, body: () => Promise<void>) => Promise<void>;

/** A fresh workbench, under a path with spaces, whose PATH has no `lingua-ls`. */
export async function inWorkbench(
  context: TestContext,
  { files, trusted = true, python = true, env: added = {} }: Scene,
  body: (bench: Workbench, step: Step) => Promise<void>,
): Promise<void> {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "lingua e2e "));
  const write = (name: string, text: string) => {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  };
  const folder = path.join(root, "project");
  for (const [name, text] of Object.entries(files)) write(`project/${name}`, text.replaceAll("$FOLDER", folder));
  write("data/User/settings.json", JSON.stringify(SETTINGS));
  write("config.yaml", "auth: none\n");
  fs.mkdirSync(path.join(root, "bin"));
  if (python) {
    const bare = execFileSync("python3", ["-c", "import os, sys; print(os.path.realpath(sys.executable), end='')"]);
    fs.symlinkSync(bare.toString(), path.join(root, "bin/python3"));
  }
  // With VSCODE_CLI the workbench does not ask a login shell for a fuller PATH.
  const env = { HOME: root, PATH: path.join(root, "bin"), EXTENSIONS_GALLERY: "{}", VSCODE_CLI: "1", SHELL: "/bin/true" };
  for (const [name, value] of Object.entries(added)) Object.assign(env, { [name]: value.replaceAll("$FOLDER", pathToFileURL(folder).href) });
  const common = [path.join(MODULES, "code-server/out/node/entry.js"), "--config", path.join(root, "config.yaml")];
  common.push("--user-data-dir", path.join(root, "data"), "--extensions-dir", path.join(root, "extensions"));
  execFileSync(NODE, [...common, "--install-extension", path.resolve("lingua.vsix")], { env, stdio: "pipe" });
  const flags = ["--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  if (trusted) flags.push("--disable-workspace-trust");
  const server = spawn(NODE, [...common, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args: ["--no-sandbox"] });
  try {
    const host = await new Promise<string>((resolve, reject) => {
      server.once("exit", () => reject(new Error("code-server ended")));
      server.stdout.on("data", (chunk) => {
        const found = /listening on http:\/\/([\d.:]+)/.exec(String(chunk))?.[1];
        if (found) resolve(found);
      });
    });
    const page = await browser.newPage({ viewport: { width: 1400, height: 640 } });
    page.setDefaultTimeout(PATIENCE_MS);
    const file = `vscode-remote://${host}${encodeURI(path.join(folder, Object.keys(files)[0] ?? ""))}`;
    await page.goto(`http://${host}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(JSON.stringify([["openFile", file]]))}`);
    const bench = new Workbench(page, folder);
    const pictured = (name: string, work: Promise<void>) =>
      work.catch(async (error: unknown) => {
        await bench.screenshot(`failed ${name}`);
        throw error;
      });
    const step: Step = (name, work) => context.test(name, { skip: !ONLY.test(name) }, () => pictured(name, work()));
    await pictured(context.name, body(bench, step));
  } finally {
    await browser.close();
    if (server.pid) process.kill(-server.pid, "SIGKILL");
    fs.rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  }
}
