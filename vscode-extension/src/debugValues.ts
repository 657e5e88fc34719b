// Which phrases of the text get a value while a run is stopped.
import * as vscode from "vscode";
import { wordPattern } from "../language-configuration.json";
import type { Connection } from "./connection";

const SELECTED_FROM = new RegExp(`(?:${wordPattern.pattern})(?:\\.\\([^()]*\\)|\\.\\[[^\\[\\]]*\\])*\\.\\($`, "u");

/** The name under the pointer; for an attribute, all of `people.[i].(age)`. */
export function selectionUpTo(document: vscode.TextDocument, position: vscode.Position): vscode.EvaluatableExpression | undefined {
  const name = document.getWordRangeAtPosition(position);
  if (!name) return undefined;
  const record = SELECTED_FROM.exec(document.lineAt(position).text.slice(0, name.start.character));
  const whole = record && new vscode.Range(position.line, record.index, position.line, name.end.character + 1);
  return new vscode.EvaluatableExpression(whole ?? name);
}

/** Each variable of the stopped procedure, at its last mention up to the stop. Another procedure's `n` is another variable. */
export async function inlineValues(
  server: Connection,
  document: vscode.TextDocument,
  visible: vscode.Range,
  stop: vscode.Position,
  token: vscode.CancellationToken,
): Promise<vscode.InlineValue[]> {
  if (stop.line < visible.start.line) return [];
  const symbols = await vscode.commands.executeCommand<vscode.DocumentSymbol[] | undefined>(
    "vscode.executeDocumentSymbolProvider",
    document.uri,
  );
  const routines = routinesIn(symbols ?? []);
  const routineAt = (position: vscode.Position) => routines.filter((range) => range.contains(position)).at(-1);
  const lines = new vscode.Range(visible.start.line, 0, Math.min(stop.line, visible.end.line) + 1, 0);
  const lookups = new Map<string, vscode.InlineValue>();
  for (const range of await variablesIn(server, document, lines, token)) {
    if (range.start.line > stop.line || routineAt(range.start) !== routineAt(stop)) continue;
    const name = document.getText(range).normalize();
    lookups.set(name, new vscode.InlineValueVariableLookup(range, name, true));
  }
  return [...lookups.values()];
}

/** Outer before inner. */
function routinesIn(symbols: vscode.DocumentSymbol[]): vscode.Range[] {
  const kinds = [vscode.SymbolKind.Function, vscode.SymbolKind.Method];
  return symbols.flatMap(({ kind, range, children }) => [...(kinds.includes(kind) ? [range] : []), ...routinesIn(children)]);
}

async function variablesIn(
  server: Connection,
  document: vscode.TextDocument,
  { start, end }: vscode.Range,
  token: vscode.CancellationToken,
): Promise<vscode.Range[]> {
  const types = (await server.capabilities())?.semanticTokensProvider?.legend.tokenTypes ?? [];
  const range = { start: { line: start.line, character: 0 }, end: { line: end.line, character: 0 } };
  const answer = await server.ask<{ data: number[] } | null>("textDocument/semanticTokens/range", document.uri, token, { range });
  const data = answer?.data ?? [];
  const found: vscode.Range[] = [];
  for (let index = 0, line = 0, column = 0; index < data.length; index += 5) {
    const [down = 0, right = 0, length = 0, type = 0] = data.slice(index, index + 4);
    line += down;
    column = down ? right : column + right;
    if (types[type] === "variable" || types[type] === "parameter") found.push(new vscode.Range(line, column, line, column + length));
  }
  return found;
}
