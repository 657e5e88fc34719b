import * as path from "node:path";
import { fileURLToPath } from "node:url";

// The tools and the tests run from .out/tools and .out/test.
export const PLAYGROUND = path.resolve(fileURLToPath(import.meta.url), "../../..");
export const REPOSITORY = path.dirname(PLAYGROUND);
export const DIST = path.join(PLAYGROUND, "dist");
