import * as path from "node:path";
import * as vscode from "vscode";
import type { Connection } from "./connection";
import { hideHover } from "./hoverLinks";

const SCHEME = "lingua-explain";

/** The pages of diagnostics, clauses and domains. They come from the server, and package.json has them shown as previews. */
export function registerExplanations(server: Connection): vscode.Disposable[] {
  return [
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      async provideTextDocumentContent(uri, token) {
        const code = uri.query || path.posix.basename(uri.path, ".md");
        const page = await server.request<string | null>("lingua/explain", { code }, token);
        return page ?? "The server has no such explanation. See Lingua: Show Log.\n";
      },
    }),
    vscode.commands.registerCommand("lingua.openExplanation", async (name: string) => {
      await hideHover();
      // The path is only the title, in which `/` cannot stand.
      const page = vscode.Uri.from({ scheme: SCHEME, path: `/${name.replace("/", "÷")}.md`, query: name });
      await vscode.commands.executeCommand("vscode.open", page, vscode.ViewColumn.Beside);
    }),
  ];
}
