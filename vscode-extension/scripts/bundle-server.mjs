// Puts the server and its libraries, which are all pure Python, into bundled/.
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, rmSync } from "node:fs";
import process from "node:process";

const python = process.env.PYTHON ?? (process.platform === "win32" ? "py" : "python3");
rmSync("bundled", { recursive: true, force: true });
rmSync("../build", { recursive: true, force: true });
execFileSync(python, ["-m", "pip", "install", "--quiet", "--no-compile", "--target", "bundled/lib", ".."], {
  stdio: "inherit",
});
// These name paths of the machine that builds.
rmSync("bundled/lib/bin", { recursive: true, force: true });
for (const entry of readdirSync("bundled/lib")) {
  if (entry.endsWith(".dist-info")) rmSync(`bundled/lib/${entry}/direct_url.json`, { force: true });
}
copyFileSync("scripts/start.py", "bundled/start.py");
