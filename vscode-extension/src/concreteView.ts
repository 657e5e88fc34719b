import * as vscode from "vscode";
import { ErrorCodes, LSPErrorCodes, ResponseError } from "vscode-languageclient";
import type { Connection } from "./connection";
import { concreteLine, type Item, itemAt } from "./matching";

const SCHEME = "lingua-concrete";
const PAUSE_MS = 200;

interface Answer {
  text: string | null;
  problem: string | null;
  items: Item[];
  tokens: number[];
}

export function sourceOf(uri: vscode.Uri): vscode.Uri {
  return uri.scheme === SCHEME ? vscode.Uri.parse(decodeURIComponent(uri.query)) : uri;
}

function viewOf(source: vscode.Uri): vscode.Uri {
  const path = source.path.replace(/(\.lingua)?$/, " (concrete).lingua");
  return vscode.Uri.from({ scheme: SCHEME, path, query: encodeURIComponent(source.toString()) });
}

function editorsOf(uri: vscode.Uri): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri.toString());
}

/** The mark goes at the end of the first line, so that no line moves while the source is half typed. */
function textOf({ text, problem }: Answer): string {
  if (text === null) return `# A program with a syntax error has no concrete form.\n# ${problem}\n`;
  return problem ? text.replace(/$/m, () => `  # Stale: ${problem}`) : text;
}

/** A read-only document that shows a program in the concrete syntax, and follows its edits, cursor and scrolling. */
export class ConcreteView implements vscode.TextDocumentContentProvider, vscode.DocumentSemanticTokensProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly recoloured = new vscode.EventEmitter<void>();
  readonly onDidChangeSemanticTokens = this.recoloured.event;
  private readonly timers = new Map<string, NodeJS.Timeout>();
  private readonly answers = new Map<string, Answer>(); // by source; a stale one has both a text and a problem
  private colours: vscode.Disposable | undefined;
  private readonly dimmed = vscode.window.createTextEditorDecorationType({ opacity: "0.55" });
  private readonly marked = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("editor.wordHighlightStrongBackground"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.wordHighlightStrongForeground"),
  });

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly connection: Connection,
  ) {
    context.subscriptions.push(
      this.changed,
      this.recoloured,
      this.dimmed,
      this.marked,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.afterChange(document)),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => uri.scheme === SCHEME && this.answers.delete(sourceOf(uri).toString())),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => this.follow(textEditor)),
      vscode.window.onDidChangeVisibleTextEditors((editors) => editors.forEach(({ document }) => this.draw(document.uri))),
    );
  }

  async show(source: vscode.Uri): Promise<void> {
    const document = await vscode.workspace.openTextDocument(viewOf(source));
    await vscode.window.showTextDocument(document, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }

  async provideTextDocumentContent(view: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    const { uri } = await vscode.workspace.openTextDocument(sourceOf(view));
    const fresh = await this.ask(uri, token);
    const last = this.answers.get(uri.toString());
    const answer = fresh?.text === null && last ? { ...last, problem: fresh.problem } : (fresh ?? last);
    if (!answer) return "# The server has no concrete form of this file. See Lingua: Show Log.\n";
    this.answers.set(uri.toString(), answer);
    await this.offerColours();
    this.draw(view); // an edit may move the source's items and leave this text as it is
    return textOf(answer);
  }

  provideDocumentSemanticTokens({ uri }: vscode.TextDocument): vscode.SemanticTokens {
    return new vscode.SemanticTokens(Uint32Array.from(this.answers.get(sourceOf(uri).toString())?.tokens ?? []));
  }

  private async ask(source: vscode.Uri, token: vscode.CancellationToken): Promise<Answer | undefined> {
    try {
      return await this.connection.ask<Answer>("lingua/concreteView", source, token);
    } catch (error) {
      if (!(error instanceof ResponseError)) throw error;
      // An edit overtook the request, and has already asked for the next one.
      if (error.code === LSPErrorCodes.ContentModified) return undefined;
      if (error.code !== ErrorCodes.MethodNotFound) throw error;
      // An older server has only the text.
      const text = await this.connection.ask<string | null>("lingua/concreteSyntax", source, token);
      return text ? { text, problem: null, items: [], tokens: [] } : undefined;
    }
  }

  /** The legend is the server's, so this waits for its first answer. */
  private async offerColours(): Promise<void> {
    const legend = (await this.connection.capabilities())?.semanticTokensProvider?.legend;
    if (this.colours || !legend) return this.recoloured.fire();
    this.colours = vscode.languages.registerDocumentSemanticTokensProvider({ scheme: SCHEME }, this, legend);
    this.context.subscriptions.push(this.colours);
  }

  private afterChange({ uri, languageId }: vscode.TextDocument): void {
    if (uri.scheme === SCHEME) return this.draw(uri);
    if (languageId !== "lingua") return;
    const key = uri.toString();
    clearTimeout(this.timers.get(key));
    const refresh = () => {
      this.timers.delete(key);
      this.changed.fire(viewOf(uri));
    };
    this.timers.set(key, setTimeout(refresh, PAUSE_MS));
  }

  private draw(view: vscode.Uri): void {
    if (view.scheme !== SCHEME) return;
    const { text, problem } = this.answers.get(sourceOf(view).toString()) ?? {};
    for (const editor of editorsOf(view)) {
      const range = new vscode.Range(1, 0, editor.document.lineCount, 0);
      const hoverMessage = "Stale: this is the last text that had no syntax error.";
      editor.setDecorations(this.dimmed, text && problem ? [{ range, hoverMessage }] : []);
      editor.setDecorations(this.marked, []);
    }
    const sources = editorsOf(sourceOf(view));
    const source = sources.find((editor) => editor === vscode.window.activeTextEditor) ?? sources[0];
    if (source) this.follow(source);
  }

  /** Puts the cursor's item at the same height in both editors; or the top line's, if the cursor is out of sight. */
  private follow({ document, selection, visibleRanges }: vscode.TextEditor): void {
    const answer = this.answers.get(document.uri.toString());
    if (!answer?.items.length || answer.problem || this.timers.has(document.uri.toString())) return;
    const top = visibleRanges[0]?.start.line ?? 0;
    const seesCursor = visibleRanges.some((range) => range.contains(selection.active));
    const anchor = seesCursor ? selection.active.line : top;
    const line = concreteLine(answer.items, anchor);
    const wanted = top ? Math.max(0, line - (anchor - top)) + marginOf(document) : 0;
    const found = itemAt(answer.items, selection.active)?.concrete;
    const marks = found ? [new vscode.Range(found.start.line, found.start.character, found.end.line, found.end.character)] : [];
    for (const editor of editorsOf(viewOf(document.uri))) {
      editor.setDecorations(this.marked, marks);
      editor.revealRange(new vscode.Range(wanted, 0, wanted, 0), vscode.TextEditorRevealType.AtTop);
      if (seesCursor) editor.revealRange(new vscode.Range(line, 0, line, 0));
    }
  }
}

/** How many lines VS Code leaves above one that it reveals at the top. */
function marginOf(document: vscode.TextDocument): number {
  const settings = vscode.workspace.getConfiguration("editor", document);
  const sticky = settings.get("stickyScroll.enabled") ? settings.get("stickyScroll.maxLineCount", 0) : 0;
  return Math.max(sticky, settings.get("cursorSurroundingLines", 0));
}
