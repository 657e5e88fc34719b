// Installs z3-solver into a folder of its own. It knows nothing of VS Code, so that it can be tested with any pip.
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import type { Program } from "./locate";

export const REQUIREMENT = "z3-solver>=5.5,<6";

/** Its message tells the user what to do. */
export class NotInstalled extends Error {}

export interface Installation {
  pythons: Program[]; // the first that has pip is used: one wheel serves every version of Python
  folder: string;
  signal: AbortSignal;
  log(text: string): void;
}

export async function installZ3(installation: Installation): Promise<void> {
  const { pythons, folder } = installation;
  await fs.promises.mkdir(path.dirname(folder), { recursive: true });
  // The server never sees half of it.
  const draft = await fs.promises.mkdtemp(`${folder}-`);
  try {
    for (const python of pythons) {
      if (!(await pip(python, ["--version"], installation)).succeeded) continue;
      const flags = ["--only-binary=:all:", "--no-user", "--no-input", "--disable-pip-version-check", "--retries=1"];
      const { succeeded, output } = await pip(python, ["install", ...flags, "--target", draft, REQUIREMENT], installation);
      if (!succeeded) throw new NotInstalled(reasonIn(output));
      await fs.promises.rm(folder, { recursive: true, force: true });
      return await fs.promises.rename(draft, folder);
    }
    throw new NotInstalled("Python has no pip here. Install pip (on Debian and Ubuntu, python3-pip), then try again.");
  } finally {
    await fs.promises.rm(draft, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** The bundled server ignores PYTHONPATH, and an installed one knows nothing else. */
export function environmentWith(folder: string): NodeJS.ProcessEnv {
  if (!fs.existsSync(folder)) return process.env;
  const PYTHONPATH = [process.env.PYTHONPATH, folder].filter(Boolean).join(path.delimiter);
  return { ...process.env, PYTHONPATH, LINGUA_PROVER_PATH: folder };
}

async function pip({ command, args }: Program, asked: string[], installation: Installation) {
  const { folder, signal } = installation;
  const all = [...args, "-m", "pip", ...asked];
  installation.log(`${command} ${all.join(" ")}`);
  const result = await new Promise<{ succeeded: boolean; output: string }>((resolve) =>
    execFile(command, all, { cwd: path.dirname(folder), signal }, (error, out, problems) =>
      resolve({ succeeded: !error, output: out + problems }),
    ),
  );
  signal.throwIfAborted();
  installation.log(result.output);
  return result;
}

function reasonIn(output: string): string {
  // Where it cannot reach the index, pip goes on to say that there is no such package.
  if (/Retrying|Could not fetch URL|ConnectionError|timed out/.test(output)) {
    return "pip could not reach the package index. Check the network or the proxy, then try again.";
  }
  if (output.includes("No matching distribution")) {
    return `pip found no wheel of ${REQUIREMENT} for this system. Everything but proving works without it.`;
  }
  const last = output.trim().split("\n").at(-1) || "it gave no reason";
  return `pip failed: ${last.replace(/^ERROR: /, "")}`;
}
