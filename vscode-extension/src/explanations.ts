import * as path from "node:path";
import * as vscode from "vscode";
import type { Connection } from "./connection";

/** The page behind a diagnostic's code. It comes from the server, and package.json has it shown as a preview. */
export function registerExplanations(server: Connection): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider("lingua-explain", {
    async provideTextDocumentContent(uri, token) {
      const page = await server.request<string | null>("lingua/explain", { code: path.posix.basename(uri.path, ".md") }, token);
      return page ?? "The server has no explanation of this code. See Lingua: Show Log.\n";
    },
  });
}
