import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import { ConcreteView, sourceOf } from "./concreteView";
import { Connection } from "./connection";
import { registerDebugger, startDebugging } from "./debugging";
import { Derivations, plainRange } from "./derivations";
import { registerExplanations } from "./explanations";
import { hideHover, withCommandLinks } from "./hoverLinks";
import { installProver } from "./prover";
import { keepIndentation } from "./typing";

interface RunResult {
  error: string | null;
  output: string[];
}

let connection: Connection | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("Lingua Run");
  // The server's code lenses answer with a message, which suits any editor. This one can do better.
  const server: Connection = new Connection(context, {
    executeCommand(command, args, next) {
      const uri = () => vscode.Uri.parse(String(args[0]));
      if (command === "lingua.runProgram") return run(server, output, uri());
      if (command === "lingua.listReferences") return showReferences(uri(), args[1] as vscode.Position);
      if (command === "lingua.showDerivation") return derivations.show(uri(), args[1] as Range | undefined);
      return next(command, args) as unknown;
    },
    async provideHover(document, position, token, next) {
      const hover = await next(document, position, token);
      return hover && withCommandLinks(hover, document);
    },
  });
  connection = server;
  const concreteView = new ConcreteView(context, server);
  const derivations = new Derivations(context, server);
  context.subscriptions.push(
    output,
    keepIndentation(),
    onProgram("lingua.run", (uri) => run(server, output, uri)),
    ...registerDebugger(context, server),
    ...registerExplanations(server),
    vscode.commands.registerCommand("lingua.derive", (uri?: unknown, range?: Range) => derive(derivations, uri, range)),
    onProgram("lingua.debug", startDebugging),
    onProgram("lingua.showConcreteSyntax", (uri) => concreteView.show(uri)),
    vscode.commands.registerCommand("lingua.showValues", () => showValues(true)),
    vscode.commands.registerCommand("lingua.hideValues", () => showValues(false)),
    vscode.commands.registerCommand("lingua.installProver", () => installProver(context, server)),
    vscode.commands.registerCommand("lingua.restartServer", () => server.restart()),
    vscode.commands.registerCommand("lingua.showLog", () => server.log.show()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("lingua.server") && server.restart()),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await connection?.stop();
}

/** A button in an editor's title names its document, and a lens does so in a string; the palette means the active one. */
function onProgram(command: string, action: (uri: vscode.Uri, call?: string) => Promise<void>): vscode.Disposable {
  return vscode.commands.registerCommand(command, async (given?: unknown, call?: unknown) => {
    const active = vscode.window.activeTextEditor?.document;
    const named = typeof given === "string" ? vscode.Uri.parse(given) : given;
    const uri = named instanceof vscode.Uri ? named : active?.languageId === "lingua" ? active.uri : undefined;
    if (uri) await action(sourceOf(uri), typeof call === "string" ? call : undefined);
    else await vscode.window.showInformationMessage("Open a Lingua file first.");
  });
}

/** A hover's link names its document and phrase; the palette and the context menu mean the selection. */
async function derive(derivations: Derivations, uri: unknown, range?: Range): Promise<void> {
  await hideHover();
  const editor = vscode.window.activeTextEditor;
  if (typeof uri === "string") await derivations.show(vscode.Uri.parse(uri), range);
  else if (editor) await derivations.show(editor.document.uri, plainRange(editor.selection));
}

async function showValues(shown: boolean): Promise<void> {
  const settings = vscode.workspace.getConfiguration("lingua.inlayHints", vscode.window.activeTextEditor?.document.uri);
  // The narrowest place that has the setting is the one that counts.
  const { workspaceFolderValue, workspaceValue } = settings.inspect("values") ?? {};
  let target = vscode.ConfigurationTarget.Global;
  if (workspaceValue !== undefined) target = vscode.ConfigurationTarget.Workspace;
  if (workspaceFolderValue !== undefined) target = vscode.ConfigurationTarget.WorkspaceFolder;
  await settings.update("values", shown, target);
}

async function run(server: Connection, output: vscode.OutputChannel, uri: vscode.Uri): Promise<void> {
  output.replace(`${vscode.workspace.asRelativePath(uri)}\n`);
  output.show(true);
  const progress = { location: vscode.ProgressLocation.Notification, title: "Running the program", cancellable: true };
  await vscode.window.withProgress(progress, async (_, token) => {
    try {
      const result = await server.ask<RunResult>("lingua/run", uri, token);
      const lines = result?.output ?? ["The server is not running. See Lingua: Show Log."];
      output.appendLine(lines.join("\n") || "The program ran, and has no variables.");
    } catch (error) {
      output.appendLine(token.isCancellationRequested ? "Cancelled." : String(error));
    }
  });
}

async function showReferences(uri: vscode.Uri, { line, character }: vscode.Position): Promise<void> {
  const position = new vscode.Position(line, character);
  const places = await vscode.commands.executeCommand("vscode.executeReferenceProvider", uri, position);
  await vscode.commands.executeCommand("editor.action.showReferences", uri, position, places);
}
