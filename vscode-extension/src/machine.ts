import { execFile } from "node:child_process";
import * as fs from "node:fs";
import * as os from "node:os";
import * as vscode from "vscode";
import type { Machine } from "./locate";

/** Programs are tried in `cwd`, which must not be the workspace: version managers obey files that they find there. */
export function thisMachine(cwd: string): Machine {
  const windows = process.platform === "win32";
  return {
    windows,
    searchPath: process.env.PATH ?? "",
    home: os.homedir(),
    folders: (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
    trusted: vscode.workspace.isTrusted,
    isProgram(file) {
      try {
        fs.accessSync(file, fs.constants.X_OK);
        // The Microsoft Store's Python is a link that only `lstat` can see.
        return !(windows ? fs.lstatSync(file) : fs.statSync(file)).isDirectory();
      } catch {
        return false;
      }
    },
    succeeds: (command, args) =>
      new Promise((resolve) => execFile(command, args, { cwd, timeout: 15_000 }, (error) => resolve(!error))),
  };
}
