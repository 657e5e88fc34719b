/**
 * A link's fragment, which names a step of the tour or an example, or holds a program: `code=`, then UTF-8 compressed
 * as zlib, in base64url. zlib's checksum shows damage.
 */

import type { TourStep } from "../built";

export const MAX_PROGRAM_BYTES = 1_000_000;
const MAX_CODE_LENGTH = 100_000;
const MAX_NAME_LENGTH = 80;
// A link in a sentence is often copied with the punctuation that follows it. So a value ends at the first character
// that it cannot contain, and a name has its own punctuation escaped.
const FRAGMENT = /^#(code|tour|example)=([\w-]*)(?:&name=([^&]*?)[.,;:!?'*)\]}]*$)?/;

export interface NamedText {
  name: string;
  text: string;
}

async function encode(text: string): Promise<string> {
  const plain = new Blob([text]);
  const packed = await new Response(plain.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join("");
  const code = btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (code.length > MAX_CODE_LENGTH || plain.size > MAX_PROGRAM_BYTES) {
    throw new Error("This program is too large for a link. Download it, and send the file.");
  }
  return code;
}

/** It gives up at the limit, since a short code can unpack to gigabytes. */
async function unpack(code: string): Promise<string | undefined> {
  const packed = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (character) =>
    character.charCodeAt(0),
  );
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: BlobPart[] = [];
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.length;
    if (size > MAX_PROGRAM_BYTES) {
      await reader.cancel();
      return undefined;
    }
    parts.push(read.value);
  }
  return new TextDecoder("utf-8", { fatal: true }).decode(await new Blob(parts).arrayBuffer());
}

async function decode(code: string): Promise<string> {
  const damaged = () =>
    Promise.reject(new Error("This link is damaged, perhaps cut short, so its program cannot be opened."));
  const text = code.length > MAX_CODE_LENGTH ? undefined : await unpack(code).catch(damaged);
  if (text === undefined) throw new Error("The program in this link is too large to open.");
  return text;
}

export async function fragmentHolding({ name, text }: NamedText): Promise<string> {
  const escaped = encodeURIComponent(name.toWellFormed()).replace(
    /[.!'()*~]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `#code=${await encode(text)}&name=${escaped}`;
}

export function stepIn(fragment: string): TourStep | undefined {
  const [, kind, value] = FRAGMENT.exec(fragment) ?? [];
  return BUILT.tour.find(({ slug }) => kind === "tour" && slug === value);
}

/** The program of a link to an example, or of one that Share made. */
export async function programIn(fragment: string): Promise<NamedText> {
  const [, kind, value = "", escaped = ""] = FRAGMENT.exec(fragment) ?? [];
  if (kind === "code") {
    // Unlike `decodeURIComponent`, this takes a name that was cut short.
    const name = new URLSearchParams(`name=${escaped}`).get("name")!.trim().slice(0, MAX_NAME_LENGTH);
    return { name: name || "Shared program", text: await decode(value) };
  }
  const example = BUILT.examples.find(({ name }) => kind === "example" && name === value);
  if (!example) throw new Error("This link is damaged or out of date: it names no program that is here.");
  return { name: example.name, text: example.text };
}
