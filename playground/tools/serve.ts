/** Serves dist/ on localhost, at the port that is given or 8000. */

import { host } from "./host";

const port = process.argv[2] ?? "8000";
try {
  console.log(`The playground is at ${(await host(Number(port))).url} (Ctrl-C ends it).`);
} catch (error) {
  const reason = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "it is in use" : "it is not available";
  console.error(`Cannot serve on port ${port}: ${reason}. Name another, as in: scripts/playground 8001`);
  process.exitCode = 2;
}
