// The real pip, with a folder of wheels in place of the package index.
import * as assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import * as os from "node:os";
import * as path from "node:path";
import { test, type TestContext } from "node:test";
import { environmentWith, installZ3 } from "../src/z3";

const PYTHON = { command: "python3", args: [] };
const WITHOUT_PIP = { command: "python3", args: ["-I", "-S"] };

function scene(context: TestContext, platform: string) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "lingua-z3-"));
  context.after(() => fs.rmSync(root, { recursive: true }));
  const files = {
    "z3/__init__.py": "",
    "z3_solver-5.5.0.dist-info/METADATA": "Metadata-Version: 2.1\nName: z3-solver\nVersion: 5.5.0\n",
    "z3_solver-5.5.0.dist-info/WHEEL": `Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-${platform}\n`,
    "z3_solver-5.5.0.dist-info/RECORD": "",
  };
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
  const wheel = `z3_solver-5.5.0-py3-none-${platform}.whl`;
  execFileSync("python3", ["-m", "zipfile", "-c", wheel, "z3", "z3_solver-5.5.0.dist-info"], { cwd: root });
  for (const name of Object.keys(process.env)) if (/^PIP_|_proxy$/i.test(name)) delete process.env[name];
  Object.assign(process.env, { PIP_CONFIG_FILE: os.devNull, PIP_NO_INDEX: "1", PIP_FIND_LINKS: root });
  const storage = path.join(root, "my storage");
  const installation = { pythons: [PYTHON], folder: path.join(storage, "prover"), signal: new AbortController().signal, log() {} };
  return { storage, installation };
}

void test("the first Python with pip installs it where the server will look", async (context) => {
  const { storage, installation } = scene(context, "any");
  assert.equal(environmentWith(installation.folder).LINGUA_PROVER_PATH, undefined);
  await installZ3({ ...installation, pythons: [WITHOUT_PIP, PYTHON] });
  assert.deepEqual(fs.readdirSync(storage), ["prover"]);
  const found = execFileSync("python3", ["-c", "import z3; print(z3.__file__)"], { env: environmentWith(installation.folder) });
  assert.ok(found.toString().startsWith(installation.folder));
});

void test("a missing pip or wheel is named, and nothing is left behind", async (context) => {
  const { storage, installation } = scene(context, "another_platform");
  await assert.rejects(installZ3({ ...installation, pythons: [WITHOUT_PIP] }), /Python has no pip/);
  await assert.rejects(installZ3(installation), /no wheel of z3-solver.* for this system/);
  await assert.rejects(installZ3({ ...installation, signal: AbortSignal.abort() }), { name: "AbortError" });
  assert.deepEqual(fs.readdirSync(storage), []);
});

void test("an index that cannot be reached is not taken for a missing wheel", async (context) => {
  const { installation } = scene(context, "another_platform");
  const index = createServer((request) => request.socket.destroy());
  await new Promise<void>((resolve) => index.listen(0, "127.0.0.1", resolve));
  context.after(() => index.close());
  Object.assign(process.env, { PIP_NO_INDEX: "0", PIP_INDEX_URL: `http://127.0.0.1:${(index.address() as AddressInfo).port}/` });
  await assert.rejects(installZ3(installation), /could not reach the package index/);
});
