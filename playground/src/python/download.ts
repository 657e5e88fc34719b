/** Fetches Python once, for all the workers that the page will ever start. */

import type { Asset } from "../built";
import type { PythonFiles } from "./protocol";

export interface Runtime {
  workerUrl: string;
  files: PythonFiles;
}

async function fetched(asset: Asset, received: (bytes: number) => void): Promise<Blob> {
  const response = await fetch(asset.url);
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status} for ${asset.url}`);
  const parts: BlobPart[] = [];
  const reader = response.body.getReader();
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    parts.push(read.value);
    received(read.value.length);
  }
  // Pyodide would wait for ever on a broken file.
  const file = new Blob(parts);
  if (file.size !== asset.bytes) throw new Error(`${asset.url} arrived damaged`);
  return file;
}

export async function download(progress: (fraction: number) => void): Promise<Runtime> {
  const assets = BUILT.runtime;
  const total = Object.values(assets).reduce((sum, { bytes }) => sum + bytes, 0);
  let done = 0;
  const get = (asset: Asset) => fetched(asset, (bytes) => progress((done += bytes) / total));
  const [worker, wasm, library, core] = await Promise.all([
    get(assets.worker),
    get(assets.wasm),
    get(assets.library),
    get(assets.core),
  ]);
  return {
    workerUrl: URL.createObjectURL(new Blob([worker], { type: "text/javascript" })),
    files: { wasm, library, core },
  };
}
