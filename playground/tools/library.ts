/**
 * Two archives: Python's standard library, and the core with the bridge. Compiling sources is most of Python's start, so
 * Pyodide, here in Node, imports the bridge, and what that loads is stored compiled. The build thus needs no Python,
 * and fails if the bridge cannot be imported.
 */

import { unzipSync, zipSync, type Zippable } from "fflate";
import * as fs from "node:fs";
import * as path from "node:path";
import { loadPyodide } from "pyodide";
import { PLAYGROUND, REPOSITORY } from "./paths";

export const PYODIDE = path.join(PLAYGROUND, "node_modules/pyodide");
const PACKAGES = { lingua_core: REPOSITORY, lingua_playground: PLAYGROUND };
const NOT_FOR_BROWSERS = /^lingua_core\/(cli|files|prover)\/|__pycache__/;
// Large parts of the standard library that nothing here can come to need.
const NEVER_NEEDED =
  /^(email|http|xml|xmlrpc|wsgiref|multiprocessing|unittest|_pyrepl|sqlite3|dbm|ctypes)\/|^(pdb|doctest|pydoc|pickletools|mailbox|imaplib|smtplib|ftplib|optparse|turtle)\.py$/;
const FIXED_TIME = new Date(2000, 0); // so that the same sources give the same bytes

const COMPILE = `
import importlib.util, marshal, sys
import lingua_playground.bridge, difflib, tomllib

def loaded():
    files = [getattr(module, "__file__", None) or "" for module in sys.modules.values()]
    return [file.partition(".zip/")[2] for file in files]

def compiled(name, source):
    unchecked = (1).to_bytes(4, "little") + bytes(8)
    return importlib.util.MAGIC_NUMBER + unchecked + marshal.dumps(compile(source.to_bytes(), name, "exec"))
`;

type Files = Record<string, Uint8Array>;

function ownFiles(): Files {
  const found = Object.entries(PACKAGES).flatMap(([name, parent]) =>
    fs
      .readdirSync(path.join(parent, name), { recursive: true, encoding: "utf8" })
      .map((file) => `${name}/${file.replaceAll(path.sep, "/")}`)
      .filter((file) => /\.(py|lark|json|toml)$/.test(file) && !NOT_FOR_BROWSERS.test(file))
      .map((file) => [file, new Uint8Array(fs.readFileSync(path.join(parent, file)))] as const),
  );
  return Object.fromEntries(found);
}

function zipped(files: Files): Uint8Array {
  const sorted: Zippable = Object.fromEntries(Object.entries(files).sort(([one], [other]) => (one < other ? -1 : 1)));
  return zipSync(sorted, { mtime: FIXED_TIME });
}

export async function buildLibraries(): Promise<{ library: Uint8Array; core: Uint8Array }> {
  const [library, core] = [unzipSync(fs.readFileSync(path.join(PYODIDE, "python_stdlib.zip"))), ownFiles()];
  const python = await loadPyodide();
  python.unpackArchive(zipped(core), "zip");
  python.runPython(COMPILE);
  const loaded = new Set(python.runPython("loaded()") as Iterable<string>);
  for (const name of Object.keys(library)) if (NEVER_NEEDED.test(name) && !loaded.has(name)) delete library[name];
  const compile = python.runPython("compiled") as (name: string, source: Uint8Array) => { toJs(): Uint8Array };
  const withCompiled = (files: Files, chosen: (name: string) => boolean): Files =>
    Object.fromEntries(
      Object.entries(files).map(([name, bytes]) =>
        name.endsWith(".py") && chosen(name) ? [`${name}c`, compile(name, bytes).toJs()] : [name, bytes],
      ),
    );
  return {
    library: zipped(withCompiled(library, (name) => loaded.has(name))),
    core: zipped(withCompiled(core, () => true)),
  };
}
