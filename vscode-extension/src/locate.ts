// Which programs are the server and the debug adapter. It knows nothing of VS Code, so that each platform's rules can be tested anywhere.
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

export interface Program {
  command: string;
  args: string[];
}

export interface Server extends Program {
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
  const { command, args } = await locatePython(machine);
  return { command, args: [...args, ...bundled(bundledScript), "--stdio"], origin: "the extension" };
}

/** The debugger is the server's own, if that is installed and has one, so that both speak of the same language. */
export async function locateAdapter(serversPython: string | undefined, bundledScript: string, machine: Machine): Promise<Program> {
  if (serversPython && (await machine.succeeds(serversPython, ["-c", "import lingua_dap"]))) {
    return { command: serversPython, args: ["-m", "lingua_core", "dap"] };
  }
  const { command, args } = await locatePython(machine);
  return { command, args: [...args, ...bundled(bundledScript), "dap"] };
}

/** Each Python on the PATH, the likeliest first. */
export function pythons(machine: Machine): Program[] {
  const names = machine.windows ? ["py", "python", "python3"] : ["python3", "python", ...VERSIONED];
  return names.flatMap((name) => onPath(name, machine).map((command) => ({ command, args: name === "py" ? ["-3"] : [] })));
}

async function locatePython(machine: Machine): Promise<Program> {
  for (const python of pythons(machine)) {
    if (await machine.succeeds(python.command, [...python.args, "-I", "-c", IS_NEW_ENOUGH])) return python;
  }
  throw new NoServer("Lingua needs Python 3.11 or later. Install it from python.org, then run “Lingua: Restart Server”.");
}

/** With -I, Python imports nothing from the current folder or the environment. */
function bundled(script: string): string[] {
  return ["-I", script];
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
