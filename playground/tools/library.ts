/**
 * Three archives: Python's standard library; the core with the bridge; and the prover with Z3, which only Prove fetches.
 * Compiling sources is most of Python's start, so Pyodide, here in Node, imports the bridge and then the prover, and
 * what those load is stored compiled. The build thus fails if either cannot be imported.
 */

import { unzipSync, zipSync, type Zippable } from "fflate";
import * as fs from "node:fs";
import * as path from "node:path";
import { loadPyodide } from "pyodide";
import { PLAYGROUND, REPOSITORY } from "./paths";
import { z3Files } from "./z3";

export const PYODIDE = path.join(PLAYGROUND, "node_modules/pyodide");
const PACKAGES = { lingua_core: REPOSITORY, lingua_playground: PLAYGROUND };
const NOT_FOR_BROWSERS = /^lingua_core\/(cli|files|workers)\/|__pycache__/;
const OF_THE_PROVER = /^(lingua_core\/prover|z3)\//;
// Large parts of the standard library that nothing here can come to need.
const NEVER_NEEDED = [
  /^(email|http|html|xml|xmlrpc|wsgiref|multiprocessing|unittest|_pyrepl|sqlite3|dbm|urllib|zoneinfo)\//,
  /^encodings\/(cp(?!437)|mac_|iso|euc_|koi8|shift_jis|big5|gb|hp_|tis_|kz|ptcp|palmos)/,
  /^(pdb|bdb|doctest|pydoc|pickletools|mailbox|imaplib|smtplib|ftplib|poplib|optparse|argparse|turtle|tarfile)\.py$/,
  /^(_pyio|_pydatetime|ipaddress|configparser|uuid|plistlib|trace|pstats|profile|socketserver|mimetypes|wave)\.py$/,
  /^(modulefinder|compileall|cmd|timeit|fileinput|runpy|symtable|tabnanny|pyclbr|filecmp|zipapp|gettext)\.py$/,
  /^(logging\/(handlers|config)|concurrent\/futures\/process|asyncio\/(windows_\w+|proactor_events|tools))\.py$/,
];
const FIXED_TIME = new Date(2000, 0); // so that the same sources give the same bytes

const HELPERS = `
import importlib.util, marshal, os, sys

def loaded():
    files = [getattr(module, "__file__", None) or "" for module in sys.modules.values()]
    return [file.split(".zip/")[-1].removeprefix(os.getcwd() + "/") for file in files]

def compiled(name, source):
    unchecked = (1).to_bytes(4, "little") + bytes(8)
    return importlib.util.MAGIC_NUMBER + unchecked + marshal.dumps(compile(source.to_bytes(), name, "exec"))
`;

type Archive = "library" | "core" | "prover";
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
  return zipSync(sorted, { mtime: FIXED_TIME, level: 9 });
}

export async function buildLibraries(): Promise<Record<Archive, Uint8Array> & { runMegabytes: number }> {
  const standard = unzipSync(fs.readFileSync(path.join(PYODIDE, "python_stdlib.zip")));
  const packages = { ...ownFiles(), ...z3Files() };
  const python = await loadPyodide();
  python.unpackArchive(zipSync(packages, { level: 0 }), "zip");
  python.runPython(HELPERS);
  const loadedAfter = (imports: string) => new Set(python.runPython(`import ${imports}\nloaded()`) as Iterable<string>);
  const loadedAtStart = loadedAfter("lingua_playground.bridge, difflib, tomllib");
  const loadedToProve = loadedAfter("z3, lingua_core.prover.proving");
  const compile = python.runPython("compiled") as (name: string, source: Uint8Array) => { toJs(): Uint8Array };

  const archives: Record<Archive, Files> = { library: {}, core: {}, prover: {} };
  const store = (archive: Files, name: string, bytes: Uint8Array, compiled: boolean) => {
    if (compiled && name.endsWith(".py")) archive[`${name}c`] = compile(name, bytes).toJs();
    else archive[name] = bytes;
  };
  for (const [name, bytes] of Object.entries(standard)) {
    const needed = loadedToProve.has(name) || !NEVER_NEEDED.some((pattern) => pattern.test(name));
    if (needed) store(archives.library, name, bytes, loadedAtStart.has(name));
  }
  for (const [name, bytes] of Object.entries(packages)) {
    const canWait = OF_THE_PROVER.test(name) && !loadedAtStart.has(name);
    store(canWait ? archives.prover : archives.core, name, bytes, true);
  }
  return {
    library: zipped(archives.library),
    core: zipped(archives.core),
    prover: zipped(archives.prover),
    runMegabytes: python.runPython("lingua_core.limits.EDITOR_RUN_BYTES // 1_000_000") as number,
  };
}
