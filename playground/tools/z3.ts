/** Z3's wheel for Pyodide. pip fetches it once, and z3.txt pins its hash. */

import { unzipSync, type Unzipped } from "fflate";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import * as path from "node:path";
import { PLAYGROUND } from "./paths";

const PINNED = path.join(PLAYGROUND, "z3.txt");
const CACHE = path.join(PLAYGROUND, "node_modules/.cache/z3");
const FOR_PYODIDE = ["--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14", "--only-binary", ":all:"];
// The wheel also has C headers, and a second copy of the library.
const NEEDED = /^z3\/(\w+\.py|lib\/libz3\.so)$/;
// The wheel names its licence, but does not hold the text.
export const Z3_LICENCE = `== z3-solver (MIT)

Copyright (c) Microsoft Corporation. Source and licence: https://github.com/Z3Prover/z3
`;

function cachedWheel(): Buffer | undefined {
  const pinned = fs.readFileSync(PINNED, "utf8");
  return (fs.existsSync(CACHE) ? fs.readdirSync(CACHE) : [])
    .map((file) => fs.readFileSync(path.join(CACHE, file)))
    .find((wheel) => pinned.includes(`sha256:${createHash("sha256").update(wheel).digest("hex")}`));
}

function fetchedWheel(): Buffer {
  const python = process.env.PYTHON ?? (process.platform === "win32" ? "python" : "python3");
  const options = ["--quiet", "--no-deps", "--require-hashes", "--requirement", PINNED, "--dest", CACHE];
  spawnSync(python, ["-m", "pip", "download", ...options, ...FOR_PYODIDE], { stdio: "inherit" });
  const wheel = cachedWheel();
  if (wheel) return wheel;
  throw new Error(`Z3 could not be fetched. The build needs \`${python} -m pip\`; set PYTHON to name another Python.`);
}

export function z3Files(): Unzipped {
  return unzipSync(cachedWheel() ?? fetchedWheel(), { filter: ({ name }) => NEEDED.test(name) });
}
