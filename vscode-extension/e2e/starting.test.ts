import * as assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import { inWorkbench } from "./harness";
import { SQUIGGLE } from "./user";

const PROGRAM = "begin-program x := 1 end-program";

void test("an untrusted workspace cannot name the server", (context) => {
  const files = {
    "pay.lingua": PROGRAM,
    ".vscode/settings.json": '{"lingua.server.path": "$FOLDER/own-server"}',
    "own-server": '#!/bin/sh\n: > "$FOLDER/was-run"\n',
  };
  return inWorkbench(context, { files, trusted: false }, async ({ page, folder }) => {
    await page.locator(SQUIGGLE).waitFor();
    assert.equal(existsSync(`${folder}/was-run`), false);
  });
});

void test("without Python one message says what to do", (context) =>
  inWorkbench(context, { files: { "pay.lingua": PROGRAM }, python: false }, async (bench) => {
    const messages = bench.page.locator(".notification-toast", { hasText: "Lingua" });
    await messages.first().waitFor();
    await bench.screenshot("no-python");
    assert.deepEqual((await messages.allTextContents()).map((text) => text.includes("needs Python 3.11")), [true]);
  }));
