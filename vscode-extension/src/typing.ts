import * as vscode from "vscode";
import { indentationOf, mayBeMisplaced } from "./indentation";

/** A line that may be misplaced, and those typed after it since, which have taken its indentation. */
interface Doubt {
  editor: vscode.TextEditor;
  first: number;
  last: number;
}

/** Puts right the lines that VS Code's own rules leave in the wrong place. */
export function keepIndentation(): vscode.Disposable {
  let doubt: Doubt | undefined;
  return vscode.workspace.onDidChangeTextDocument(async ({ document, contentChanges, reason }) => {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document || document.languageId !== "lingua" || !contentChanges.length) return;
    const isOn = vscode.workspace.getConfiguration("editor", document).get("autoIndent") === "full";
    if (reason || !isOn) return void (doubt = undefined);
    for (const { range, text } of contentChanges) {
      const { line, character } = range.start;
      const breaks = text.split("\n").length - 1;
      const current = line < document.lineCount ? document.lineAt(line).text : "";
      if (!breaks && !(current.slice(0, character) + text).trim()) {
        // Alone, it is a margin set on purpose; with another change, VS Code trimming a blank line.
        if (contentChanges.length === 1) doubt = undefined;
      } else if (doubt?.editor === editor && range.isSingleLine && breaks <= 1 && doubt.first <= line && line <= doubt.last) {
        doubt.last += breaks;
      } else if (range.isSingleLine && editor.selections.length === 1 && mayBeMisplaced(current, character, text)) {
        doubt = { editor, first: line + breaks, last: line + breaks };
      } else if (breaks || !range.isSingleLine) {
        doubt = undefined;
      }
    }
    if (doubt?.editor !== editor) return;
    // An edit is refused if another key came first, and that key brings us here again.
    const version = document.version;
    if ((await reindent(doubt)) && document.version === version) doubt = undefined;
  });
}

async function reindent({ editor, first, last }: Doubt): Promise<boolean> {
  const { document, options } = editor;
  const step = options.insertSpaces ? " ".repeat(Number(options.indentSize)) : "\t";
  const mended = new Map<number, string>();
  const lineAt = (number: number) => mended.get(number) ?? document.lineAt(number).text;
  const edits: [vscode.Range, string][] = [];
  for (let number = first; number <= last; number++) {
    const { text, firstNonWhitespaceCharacterIndex: width } = document.lineAt(number);
    const wanted = indentationOf(number, lineAt, step);
    if (wanted === text.slice(0, width) || (!text && number < last)) continue;
    edits.push([new vscode.Range(number, 0, number, width), wanted]);
    mended.set(number, wanted + text.slice(width));
  }
  if (!edits.length) return true;
  const replaceAll = (builder: vscode.TextEditorEdit) => {
    for (const [range, wanted] of edits) {
      // A replacement would leave the new white space selected.
      builder.delete(range);
      builder.insert(range.end, wanted);
    }
  };
  return editor.edit(replaceAll, { undoStopBefore: false, undoStopAfter: false });
}
