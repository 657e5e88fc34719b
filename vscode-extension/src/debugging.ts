import * as vscode from "vscode";
import { sourceOf } from "./concreteView";
import type { Connection } from "./connection";
import { DebugRelay, nameOf } from "./debugRelay";
import { inlineValues, selectionUpTo } from "./debugValues";
import { locateAdapter } from "./locate";
import { thisMachine } from "./machine";

function launchOf(uri: vscode.Uri): vscode.DebugConfiguration {
  return { type: "lingua", request: "launch", name: vscode.workspace.asRelativePath(uri), program: nameOf(uri) };
}

export async function startDebugging(uri: vscode.Uri, call?: string): Promise<void> {
  await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(uri), { ...launchOf(uri), call: call || undefined });
}

/** By default VS Code shows them only at a breakpoint, not at an error, and the first time with their scope folded. */
async function showVariables(): Promise<void> {
  if (vscode.workspace.getConfiguration("debug").get("openDebug") !== "openOnDebugBreak") return;
  await vscode.commands.executeCommand("workbench.view.debug");
  await vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup");
}

export function registerDebugger(context: vscode.ExtensionContext, server: Connection): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugConfigurationProvider("lingua", {
      resolveDebugConfiguration(folder, given) {
        if (given.program) return { cwd: folder?.uri.fsPath, ...given };
        const active = vscode.window.activeTextEditor?.document;
        if (active?.languageId === "lingua") return { ...launchOf(sourceOf(active.uri)), ...given };
        void vscode.window.showInformationMessage("Open a Lingua file first.");
        return undefined;
      },
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory("lingua", {
      async createDebugAdapterDescriptor({ configuration }) {
        if (!configuration.noDebug) await showVariables();
        const cwd = context.extensionPath;
        const python = (await server.capabilities())?.experimental?.python;
        const adapter = await locateAdapter(python, context.asAbsolutePath("bundled/start.py"), thisMachine(cwd));
        return new vscode.DebugAdapterInlineImplementation(new DebugRelay(adapter, cwd, server.log));
      },
    }),
    vscode.languages.registerInlineValuesProvider("lingua", {
      provideInlineValues: (document, visible, { stoppedLocation }, token) =>
        inlineValues(server, document, visible, stoppedLocation.start, token),
    }),
    vscode.languages.registerEvaluatableExpressionProvider("lingua", { provideEvaluatableExpression: selectionUpTo }),
  ];
}
