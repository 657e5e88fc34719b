import * as path from "node:path";
import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import type { Connection } from "./connection";

const SCHEME = "lingua-derivation";

interface Derivation {
  text: string;
}

/** The derivation in the state of the debugger's stop, if it has stopped in this very text. */
async function atTheStop(document: vscode.TextDocument, { start, end }: Range): Promise<Derivation | undefined> {
  const frame = vscode.debug.activeStackItem;
  if (!(frame instanceof vscode.DebugStackFrame) || frame.session.type !== "lingua") return undefined;
  const place = { line: start.line + 1, column: start.character + 1, endLine: end.line + 1, endColumn: end.character + 1 };
  try {
    const answer = (await frame.session.customRequest("derive", { frameId: frame.frameId, text: document.getText(), ...place })) as Partial<Derivation>;
    return answer.text ? { text: answer.text } : undefined;
  } catch {
    return undefined; // the run has gone on meanwhile
  }
}

/** One read-only document beside each source, which holds the latest derivation that was asked for. */
export class Derivations implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly texts = new Map<string, string>(); // by view

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Connection,
  ) {
    context.subscriptions.push(
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.texts.delete(uri.toString())),
    );
  }

  provideTextDocumentContent(view: vscode.Uri): string {
    return this.texts.get(view.toString()) ?? "Choose Derive on a phrase again.\n";
  }

  /** Without a range, it shows the derivation that ends in the error of the trial run. */
  async show(source: vscode.Uri, range?: Range): Promise<void> {
    const document = await vscode.workspace.openTextDocument(source);
    const ofTheStop = range && (await atTheStop(document, range));
    const derivation = ofTheStop ?? (await this.server.ask<Derivation | null>("lingua/derive", source, undefined, { range }));
    if (!derivation) {
      void vscode.window.showInformationMessage("There is no phrase here to derive.");
      return;
    }
    const name = `${path.posix.basename(source.path, ".lingua")} (derivation)`;
    const view = vscode.Uri.from({ scheme: SCHEME, path: name, query: encodeURIComponent(source.toString()) });
    this.texts.set(view.toString(), derivation.text);
    this.changed.fire(view);
    const shown = await vscode.workspace.openTextDocument(view);
    await vscode.languages.setTextDocumentLanguage(shown, "lingua-derivation");
    this.texts.set(view.toString(), derivation.text); // a change of language counts as closing
    const editor = await vscode.window.showTextDocument(shown, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
    editor.revealRange(new vscode.Range(0, 0, 0, 0));
  }
}

export function plainRange({ start, end }: vscode.Range): Range {
  return { start: { line: start.line, character: start.character }, end: { line: end.line, character: end.character } };
}
