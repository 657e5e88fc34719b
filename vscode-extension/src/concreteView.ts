import * as vscode from "vscode";
import type { Connection } from "./connection";

export const CONCRETE_SCHEME = "lingua-concrete";
const PAUSE_MS = 200;

export function sourceOf(uri: vscode.Uri): vscode.Uri {
  return uri.scheme === CONCRETE_SCHEME ? vscode.Uri.parse(decodeURIComponent(uri.query)) : uri;
}

function viewOf(source: vscode.Uri): vscode.Uri {
  const path = source.path.replace(/(\.lingua)?$/, " (concrete).lingua");
  return vscode.Uri.from({ scheme: CONCRETE_SCHEME, path, query: encodeURIComponent(source.toString()) });
}

/** A read-only document that shows a program in the concrete syntax, and follows its edits. */
export class ConcreteView implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly timers = new Map<string, NodeJS.Timeout>();

  constructor(
    context: vscode.ExtensionContext,
    private readonly connection: Connection,
  ) {
    context.subscriptions.push(
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(CONCRETE_SCHEME, this),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.follow(document)),
    );
  }

  async show(source: vscode.Uri): Promise<void> {
    const document = await vscode.workspace.openTextDocument(viewOf(source));
    await vscode.window.showTextDocument(document, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }

  async provideTextDocumentContent(view: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    const source = await vscode.workspace.openTextDocument(sourceOf(view));
    const version = source.version;
    try {
      const text = await this.connection.ask<string | null>("lingua/concreteSyntax", source.uri, token);
      return text ?? "# The server has no concrete form of this file. See Lingua: Show Log.\n";
    } catch (error) {
      if (source.version === version) throw error;
      // An edit overtook the request, and has already asked for the next one.
      return vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === view.toString())?.getText() ?? "";
    }
  }

  private follow(document: vscode.TextDocument): void {
    if (document.languageId !== "lingua" || document.uri.scheme === CONCRETE_SCHEME) return;
    const key = document.uri.toString();
    clearTimeout(this.timers.get(key));
    const refresh = () => {
      this.timers.delete(key);
      this.changed.fire(viewOf(document.uri));
    };
    this.timers.set(key, setTimeout(refresh, PAUSE_MS));
  }
}
