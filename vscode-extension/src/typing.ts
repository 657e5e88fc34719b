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
      if (doubt?.editor === editor && range.isSingleLine && doubt.first <= line && line <= doubt.last) {
        doubt.last += breaks;
      } else {
        const isDoubtful = range.isSingleLine && mayBeMisplaced(document.lineAt(line).text, character, text);
        doubt = isDoubtful ? { editor, first: line + breaks, last: line + breaks } : undefined;
      }
    }
    // An edit is refused if another key came first, and that key brings us here again.
    const version = document.version;
    if (doubt && (await reindent(doubt)) && document.version === version) doubt = undefined;
  });
}

async function reindent({ editor, first, last }: Doubt): Promise<boolean> {
  const { document, options } = editor;
  const step = options.insertSpaces ? " ".repeat(Number(options.indentSize)) : "\t";
  let number = first - 1;
  while (number > 0 && document.lineAt(number).isEmptyOrWhitespace) number--;
  let above = number < 0 ? "" : document.lineAt(number).text;
  const edits: [vscode.Range, string][] = [];
  for (number = first; number <= last; number++) {
    const { text, firstNonWhitespaceCharacterIndex: width, isEmptyOrWhitespace } = document.lineAt(number);
    const wanted = indentationOf(text, above, step);
    if (text && wanted !== text.slice(0, width)) edits.push([new vscode.Range(number, 0, number, width), wanted]);
    if (!isEmptyOrWhitespace) above = wanted + text.slice(width);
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
