import * as vscode from "vscode";
import { plainRange } from "./derivations";

const EXPLAIN = "lingua.openExplanation";
const DERIVE = "lingua.derive";
const LINK = /\]\(lingua:(?:explain\/([^)]+)|derive)\)/g;

/** A hover can link only to the web, a file or a command, so the server's `lingua:` links become commands. */
export function withCommandLinks(hover: vscode.Hover, document: vscode.TextDocument): vscode.Hover {
  function commandFor(_: string, name: string | undefined): string {
    const phrase = hover.range && plainRange(hover.range);
    const args = name ? [decodeURIComponent(name)] : [document.uri.toString(), phrase];
    // VS Code decodes the arguments twice, and a parenthesis would end the link.
    const query = encodeURIComponent(encodeURIComponent(JSON.stringify(args))).replace(/\(/g, "%28").replace(/\)/g, "%29");
    return `](command:${name ? EXPLAIN : DERIVE}?${query})`;
  }

  const contents = hover.contents.map((part) => {
    if (!(part instanceof vscode.MarkdownString)) return part;
    // Only the last line has links. Any other is about the user's text, and stays as it is.
    const footer = part.value.lastIndexOf("\n");
    const linked = new vscode.MarkdownString(part.value.slice(0, footer) + part.value.slice(footer).replace(LINK, commandFor));
    linked.isTrusted = { enabledCommands: [EXPLAIN, DERIVE] };
    return linked;
  });
  return new vscode.Hover(contents, hover.range);
}

/** A hover would stay open, over what its link has opened. Older versions of VS Code lack the command. */
export async function hideHover(): Promise<void> {
  await Promise.resolve(vscode.commands.executeCommand("editor.action.hideHover")).catch(() => undefined);
}
