/** A plain static host on loopback: no cross-origin isolation, and no header that GitHub Pages would not send. */

import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import sirv from "sirv";
import { DIST } from "./paths";

export async function host(port: number, subPath = "/"): Promise<{ server: Server; url: string }> {
  const serve = sirv(DIST, { dev: true, etag: true });
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(subPath)) return void response.writeHead(404).end();
    request.url = request.url.slice(subPath.length - 1);
    serve(request, response);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return { server, url: `http://localhost:${(server.address() as AddressInfo).port}${subPath}` };
}
