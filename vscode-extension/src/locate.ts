// Which program is the server. It knows nothing of VS Code, so that each platform's rules can be tested anywhere.
import * as path from "node:path";

export interface Machine {
  windows: boolean;
  searchPath: string;
  home: string;
  folders: string[];
  trusted: boolean;
  isProgram(file: string): boolean;
  succeeds(command: string, args: string[]): Promise<boolean>;
}

export interface Server {
  command: string;
  args: string[];
  origin: string;
}

/** Its message tells the user what to do. */
export class NoServer extends Error {}

const IS_NEW_ENOUGH = "import sys; sys.exit(sys.version_info < (3, 11))";
const VERSIONED = ["3.14", "3.13", "3.12", "3.11"].map((version) => `python${version}`);

export async function locateServer(setting: string, bundledScript: string, machine: Machine): Promise<Server> {
  if (setting.trim()) {
    return { command: configured(setting.trim(), machine), args: ["--stdio"], origin: "the lingua.server.path setting" };
  }
  const [installed] = onPath("lingua-ls", machine);
  if (installed) return { command: installed, args: ["--stdio"], origin: "the PATH" };
  for (const name of machine.windows ? ["py", "python", "python3"] : ["python3", "python", ...VERSIONED]) {
    for (const command of onPath(name, machine)) {
      // With -I, Python imports nothing from the current folder or the environment.
      const args = name === "py" ? ["-3", "-I"] : ["-I"];
      if (await machine.succeeds(command, [...args, "-c", IS_NEW_ENOUGH])) {
        return { command, args: [...args, bundledScript, "--stdio"], origin: "the extension" };
      }
    }
  }
  throw new NoServer("Lingua needs Python 3.11 or later. Install it from python.org, then run “Lingua: Restart Server”.");
}

function configured(setting: string, machine: Machine): string {
  const paths = machine.windows ? path.win32 : path.posix;
  const folder = machine.trusted ? machine.folders[0] : undefined;
  let written = setting.replace(/^~(?=[\\/])/, () => machine.home);
  if (folder) written = written.replace("${workspaceFolder}", () => folder);
  let found: string | undefined;
  if (!/[\\/]/.test(written)) found = onPath(written, machine)[0];
  else if (paths.isAbsolute(written) || folder) found = programAt(paths.resolve(folder ?? "", written), machine);
  if (!found) throw new NoServer("The setting lingua.server.path names no program. Correct it, or clear it.");
  return found;
}

/** Absolute paths, because Windows would look for a bare name in the current folder first. */
function onPath(name: string, machine: Machine): string[] {
  const paths = machine.windows ? path.win32 : path.posix;
  const isInWorkspace = (place: string) =>
    machine.folders.some((folder) => {
      const relative = paths.relative(folder, place);
      return relative.split(paths.sep)[0] !== ".." && !paths.isAbsolute(relative);
    });
  return machine.searchPath
    .split(paths.delimiter)
    .map((place) => place.replace(/^"(.*)"$/, "$1"))
    .filter((place) => paths.isAbsolute(place) && (machine.trusted || !isInWorkspace(place)))
    .flatMap((place) => programAt(paths.join(place, name), machine) ?? []);
}

function programAt(file: string, machine: Machine): string | undefined {
  const named = machine.windows && !/\.exe$/i.test(file) ? `${file}.exe` : file;
  return machine.isProgram(named) ? named : undefined;
}
