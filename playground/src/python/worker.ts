/** Python, off the page's thread. It answers one message at a time. */

import { loadPyodide, type Lockfile } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import type { FromWorker, PythonFiles, ToWorker } from "./protocol";

declare const LOCK_FILE: Lockfile;

let answer: (question: string, parameters: string) => string;

function send(message: FromWorker): void {
  postMessage(message);
}

function progress(json: string): void {
  send({ kind: "progress", json });
}

async function start({ wasm, library, core, prover }: PythonFiles): Promise<void> {
  // Pyodide takes its files only by `fetch`. The page has them already, so a new worker needs no network.
  globalThis.fetch = (url) => {
    const isWasm = url instanceof URL && url.pathname.endsWith(".wasm");
    const headers = { "Content-Type": isWasm ? "application/wasm" : "application/zip" };
    return Promise.resolve(new Response(isWasm ? wasm : library, { headers }));
  };
  const python = await loadPyodide({
    indexURL: `${location.origin}/`,
    lockFileContents: LOCK_FILE,
    createPyodideModule,
  });
  python.unpackArchive(await core.arrayBuffer(), "zip");
  if (prover) {
    python.unpackArchive(await prover.arrayBuffer(), "zip");
    python.pyimport("z3"); // now, so that its start is not counted against the first proof
  }
  const bridge = python.pyimport("lingua_playground.bridge") as { connect(report: typeof progress): typeof answer };
  answer = bridge.connect(progress);
}

function describe(error: unknown): string {
  const last = String(error).trim().split("\n").at(-1) ?? "";
  if (/call stack|recursion|stack overflow/i.test(last)) return "This is nested too deeply for the browser’s stack.";
  if (/memory/i.test(last)) return "This needs more memory than the browser gives.";
  return `Lingua’s tools failed: ${last}`;
}

async function serve(message: ToWorker): Promise<void> {
  try {
    if (message.kind === "start") await start(message.files);
    send({ kind: "answer", json: message.kind === "ask" ? answer(message.question, message.parameters) : "null" });
  } catch (error) {
    console.warn(error);
    send({ kind: "failure", reason: describe(error) });
  }
}

addEventListener("message", (event: MessageEvent<ToWorker>) => void serve(event.data));
