/** A program as a `.lingua` file on the user's machine. */

import { element } from "../dom";
import { MAX_PROGRAM_BYTES, type NamedText } from "./links";

export async function readProgram(file: File): Promise<NamedText> {
  if (file.size > MAX_PROGRAM_BYTES)
    throw new Error(`${file.name} is too large: the playground opens files of up to 1 MB.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const mark = bytes.slice(0, 2).join();
  const encoding = mark === "255,254" ? "utf-16le" : mark === "254,255" ? "utf-16be" : "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.includes("\0")) return { name: file.name.replace(/\.lingua$/i, ""), text };
  } catch {
    // Refused below, like a binary file.
  }
  throw new Error(`${file.name} is not text in UTF-8. Save it in that encoding, and open it again.`);
}

export function downloadProgram(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  const stem = name
    .replace(/\.lingua$/i, "")
    .replace(/[^\p{L}\p{M}\p{N}_.]+/gu, "-")
    .replace(/^[-.]+|-+$/g, "");
  element("a", { href, download: `${stem || "program"}.lingua` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
