import * as assert from "node:assert/strict";
import { test } from "node:test";
import { locateAdapter, locateServer, type Machine } from "../src/locate";

const SCRIPT = "/my extension/start.py";

function machineWith(programs: string[], overrides: Partial<Machine> = {}): Machine {
  return {
    windows: false,
    searchPath: "bin:/project/bin:/old:/usr/my bin",
    home: "/home/me",
    folders: ["/project"],
    trusted: true,
    isProgram: (file) => programs.includes(file),
    succeeds: (command) => Promise.resolve(!command.startsWith("/old")),
    ...overrides,
  };
}

function locate(setting: string, programs: string[], overrides: Partial<Machine> = {}) {
  return locateServer(setting, SCRIPT, machineWith(programs, overrides));
}

void test("the setting comes first, then the PATH, then the bundled server on a new enough Python", async () => {
  const programs = ["/home/me/my ls", "/usr/my bin/lingua-ls", "/old/python3", "/usr/my bin/python3"];
  assert.equal((await locate("~/my ls", programs)).command, "/home/me/my ls");
  assert.equal((await locate("", programs)).command, "/usr/my bin/lingua-ls");
  assert.deepEqual(await locate("", programs.slice(2)), {
    command: "/usr/my bin/python3",
    args: ["-I", "/my extension/start.py", "--stdio"],
    origin: "the extension",
  });
});

void test("Windows uses its launcher", async () => {
  const windows = { windows: true, searchPath: '.;"C:\\Program Files\\Py"' };
  const { command, args } = await locate("", ["py.exe", "C:\\Program Files\\Py\\py.exe"], windows);
  assert.deepEqual([command, args[0]], ["C:\\Program Files\\Py\\py.exe", "-3"]);
});

void test("a failure says what to do", async () => {
  await assert.rejects(locate("", ["/old/python3"]), /needs Python 3.11 or later/);
  await assert.rejects(locate("/typo", ["/usr/my bin/lingua-ls"]), /lingua.server.path names no program/);
});

void test("nothing inside an untrusted workspace is started", async () => {
  const programs = ["bin/lingua-ls", "/project/bin/lingua-ls", "/project/bin/python3", "/usr/my bin/python3"];
  assert.equal((await locate("", programs, { trusted: false })).command, "/usr/my bin/python3");
  for (const setting of ["bin/lingua-ls", "${workspaceFolder}/bin/lingua-ls"]) {
    assert.equal((await locate(setting, programs)).command, "/project/bin/lingua-ls");
    await assert.rejects(locate(setting, programs, { trusted: false }), /names no program/);
  }
});

void test("the debug adapter is the installed server's, or else the bundled one", async () => {
  const machine = machineWith(["/usr/my bin/python3"]);
  assert.deepEqual(await locateAdapter("/tools/python", SCRIPT, machine), { command: "/tools/python", args: ["-m", "lingua_core", "dap"] });
  for (const python of ["/old/python", undefined]) {
    assert.deepEqual(await locateAdapter(python, SCRIPT, machine), { command: "/usr/my bin/python3", args: ["-I", SCRIPT, "dap"] });
  }
});
