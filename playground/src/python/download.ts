/** Fetches files from the page's own host, with progress. */

import type { Asset } from "../built";

/** A slow download may take as long as it likes, but one that brings nothing for so long has hung. */
const SILENCE_MS = 20_000;

async function fetched(asset: Asset, signal: AbortSignal, received: (bytes: number) => void): Promise<Blob> {
  const response = await fetch(asset.url, { signal });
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

/** `cancel` gives the download up. */
export async function download<Name extends string>(
  assets: Record<Name, Asset>,
  progress: (fraction: number) => void,
  cancel = new AbortController(),
): Promise<Record<Name, Blob>> {
  const entries = Object.entries<Asset>(assets);
  const total = entries.reduce((sum, [, { bytes }]) => sum + bytes, 0);
  const giveUp = () => cancel.abort(new Error(`nothing arrived for ${SILENCE_MS / 1000} seconds`));
  let watchdog = setTimeout(giveUp, SILENCE_MS);
  let done = 0;
  const received = (bytes: number) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, SILENCE_MS);
    done += bytes;
    progress(done / total);
  };
  try {
    const files = entries.map(async ([name, asset]) => [name, await fetched(asset, cancel.signal, received)] as const);
    return Object.fromEntries(await Promise.all(files)) as Record<Name, Blob>;
  } catch (error) {
    cancel.abort(error); // the other files are of no use now
    throw cancel.signal.reason;
  } finally {
    clearTimeout(watchdog);
  }
}
