import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import * as vscode from "vscode";
import { type Message, StreamMessageReader, StreamMessageWriter } from "vscode-languageclient/node";
import type { Program } from "./locate";

interface Request {
  command?: string;
  arguments?: { program?: string };
}

interface Response {
  command?: string;
  message?: string;
  body?: { error?: object };
}

/** As VS Code names a document in its breakpoints. */
export function nameOf(uri: vscode.Uri): string {
  return uri.scheme === "file" ? uri.fsPath : uri.toString();
}

/** What runs is what the editor shows, saved or not. A restart repeats the configuration, so the text is no part of it. */
function withText(request: Request): object {
  if (request.command !== "launch") return request;
  const document = vscode.workspace.textDocuments.find(({ uri }) => nameOf(uri) === request.arguments?.program);
  return document ? { ...request, arguments: { ...request.arguments, text: document.getText() } } : request;
}

/** VS Code would answer a syntax error with a dialog that leads to launch.json, so a notification replaces that. */
function withoutDialog(response: Response): object {
  if (response.command !== "launch" || !response.body?.error) return response;
  void vscode.window.showErrorMessage(`The program cannot start. ${response.message}`);
  return { ...response, body: { error: { ...response.body.error, showUser: false } } };
}

/** The debug adapter as VS Code sees it: it passes each message to or from the process of `lingua dap`. */
export class DebugRelay implements vscode.DebugAdapter {
  private readonly sent = new vscode.EventEmitter<vscode.DebugProtocolMessage>();
  readonly onDidSendMessage = this.sent.event;
  private readonly process: ChildProcessWithoutNullStreams;
  private readonly reader: StreamMessageReader;
  private readonly writer: StreamMessageWriter;
  private isDisposed = false;

  constructor({ command, args }: Program, cwd: string, log: vscode.LogOutputChannel) {
    this.process = spawn(command, args, { cwd, windowsHide: true });
    // Both protocols frame their messages alike.
    this.reader = new StreamMessageReader(this.process.stdout);
    this.writer = new StreamMessageWriter(this.process.stdin);
    this.reader.listen((message) => this.sent.fire(withoutDialog(message as Response)));
    this.process.stderr.on("data", (text) => log.warn(String(text)));
    this.process.on("error", (error) => log.error(error));
    this.process.on("close", (status) => {
      if (status === 0 || this.isDisposed) return;
      void vscode.window.showErrorMessage("The debugger ended unexpectedly. See Lingua: Show Log.");
      this.sent.fire({ seq: 0, type: "event", event: "terminated" });
    });
  }

  handleMessage(message: vscode.DebugProtocolMessage): void {
    // A write fails only if the process has ended, which is reported above.
    this.writer.write(withText(message) as Message).catch(() => undefined);
  }

  dispose(): void {
    this.isDisposed = true;
    this.reader.dispose();
    this.sent.dispose();
    this.process.kill();
  }
}
