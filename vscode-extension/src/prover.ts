import * as vscode from "vscode";
import type { Connection } from "./connection";
import { pythons } from "./locate";
import { thisMachine } from "./machine";
import { installZ3 } from "./z3";

const OFFER = "Proving needs the package z3-solver, about 60 MB. Download it with pip, into this extension's own storage?";

let isInstalling = false;

export async function installProver(context: vscode.ExtensionContext, server: Connection): Promise<void> {
  if (isInstalling || !(await vscode.window.showInformationMessage(OFFER, "Install"))) return;
  const serversPython = (await server.capabilities())?.experimental?.python;
  const own = serversPython ? [{ command: serversPython, args: [] }] : [];
  const cancelled = new AbortController();
  const progress = { location: vscode.ProgressLocation.Notification, title: "Installing z3-solver", cancellable: true };
  isInstalling = true;
  try {
    await vscode.window.withProgress(progress, async (_, token) => {
      token.onCancellationRequested(() => cancelled.abort());
      await installZ3({
        pythons: [...own, ...pythons(thisMachine(context.extensionPath))],
        folder: server.proverFolder,
        signal: cancelled.signal,
        log: (text) => server.log.info(text),
      });
      await server.restart();
    });
    void vscode.window.showInformationMessage("The prover is installed.");
  } catch (error) {
    if (cancelled.signal.aborted) return;
    const message = `The prover was not installed. ${error instanceof Error ? error.message : String(error)}`;
    void vscode.window.showErrorMessage(message, "Show Log").then((chosen) => chosen && server.log.show());
  } finally {
    isInstalling = false;
  }
}
