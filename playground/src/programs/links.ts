/** A program in a link's fragment: `code=`, then UTF-8 compressed as zlib, in base64url. zlib's checksum shows damage. */

export const MAX_PROGRAM_BYTES = 1_000_000;
const MAX_CODE_LENGTH = 100_000;

export async function encode(text: string): Promise<string> {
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
    if (size > MAX_PROGRAM_BYTES) return void (await reader.cancel());
    parts.push(read.value);
  }
  return new TextDecoder("utf-8", { fatal: true }).decode(await new Blob(parts).arrayBuffer());
}

export async function decode(code: string): Promise<string> {
  const damaged = () =>
    Promise.reject(new Error("This link is damaged, perhaps cut short, so its program cannot be opened."));
  const text = code.length > MAX_CODE_LENGTH ? undefined : await unpack(code).catch(damaged);
  if (text === undefined) throw new Error("The program in this link is too large to open.");
  return text;
}
