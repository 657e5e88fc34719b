import * as vscode from "vscode";
import {
  LanguageClient,
  type MessageSignature,
  type Middleware,
  type ServerCapabilities,
  State,
  type StaticFeature,
} from "vscode-languageclient/node";
import { locateServer, NoServer } from "./locate";
import { thisMachine } from "./machine";
import { environmentWith } from "./z3";

/** What this client does beyond the protocol. docs/server.md describes each field. */
const ABILITIES: StaticFeature = {
  fillClientCapabilities(capabilities) {
    const lingua = {
      commands: ["lingua.debug", "lingua.installProver"],
      explanationUri: "lingua-explain:/{code}.md",
      hoverLinks: true,
      trusted: vscode.workspace.isTrusted,
    };
    capabilities.experimental = { lingua };
  },
  initialize() {},
  clear() {},
  getState: () => ({ kind: "static" }),
};

/** An older server on the PATH warns of each setting that it does not know, so the newer ones go only if they are changed. */
function withoutNewDefaults(settings: unknown): unknown {
  const defaults: Record<string, unknown> = { prove: false, proveEffort: 1, proveAsWritten: false, values: false };
  return JSON.parse(JSON.stringify(settings, (key, value: unknown) => (value === defaults[key] ? undefined : value)));
}

/** Those of the workspace and of files that can be edited: not of a diff's old side, nor of our own views. */
function schemesToServe(): string[] {
  const ofFolders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.scheme);
  const ofDocuments = vscode.workspace.textDocuments
    .filter(({ languageId, uri }) => languageId === "lingua" && vscode.workspace.fs.isWritableFileSystem(uri.scheme))
    .map(({ uri }) => uri.scheme);
  return [...new Set(["file", "untitled", ...ofFolders, ...ofDocuments])];
}

/** A request that a restart overtakes is no news: the stock client shows it to the user, with a stack trace. */
class RestartableClient extends LanguageClient {
  override handleFailedRequest<Answer>(
    type: MessageSignature,
    token: vscode.CancellationToken | undefined,
    error: unknown,
    fallback: Answer,
    ...options: [showNotification?: boolean, throwOnCancel?: boolean]
  ): Answer {
    if (this.isRunning()) return super.handleFailedRequest(type, token, error, fallback, ...options);
    throw new vscode.CancellationError();
  }
}

/** The running server, its log, and the status item that says how it is. */
export class Connection {
  readonly log = vscode.window.createOutputChannel("Lingua Server", { log: true });
  private readonly status = vscode.window.createStatusBarItem("lingua.status", vscode.StatusBarAlignment.Right);
  private client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);
  private schemes = schemesToServe();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly middleware: Middleware,
  ) {
    this.status.name = "Lingua";
    this.status.command = "lingua.showLog";
    // Not by the active editor: the log, which a click on the status opens, would become that.
    const showStatus = () => {
      if (vscode.window.visibleTextEditors.some((editor) => editor.document.languageId === "lingua")) this.status.show();
      else this.status.hide();
    };
    showStatus();
    context.subscriptions.push(this.log, this.status, vscode.window.onDidChangeVisibleTextEditors(showStatus));
    // An untitled file turns into Lingua without a change of editors.
    context.subscriptions.push(vscode.workspace.onDidOpenTextDocument(showStatus));
    // A client's schemes are fixed when it starts.
    const serveNewSchemes = ({ languageId }: vscode.TextDocument) => {
      if (languageId === "lingua" && schemesToServe().some((scheme) => !this.schemes.includes(scheme))) void this.restart();
    };
    context.subscriptions.push(vscode.workspace.onDidOpenTextDocument(serveNewSchemes));
  }

  /** Each restart waits for the one before it, so two servers never run at once. */
  restart(): Promise<unknown> {
    this.schemes = schemesToServe();
    this.client = this.stop().then(() => this.start());
    return this.client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose(5_000).catch((error: unknown) => this.log.warn(`The server did not stop: ${String(error)}`));
  }

  /** Undefined if no server runs. */
  async request<Answer>(method: string, params: object, token?: vscode.CancellationToken): Promise<Answer | undefined> {
    const client = await this.client;
    // An undefined token would be sent as a second parameter.
    return token ? client?.sendRequest<Answer>(method, params, token) : client?.sendRequest<Answer>(method, params);
  }

  ask<Answer>(method: string, document: vscode.Uri, token?: vscode.CancellationToken, more = {}): Promise<Answer | undefined> {
    return this.request(method, { textDocument: { uri: document.toString() }, ...more }, token);
  }

  async capabilities(): Promise<ServerCapabilities<{ python?: string }> | undefined> {
    return (await this.client)?.initializeResult?.capabilities;
  }

  /** Where the extension keeps z3-solver. */
  get proverFolder(): string {
    return vscode.Uri.joinPath(this.context.globalStorageUri, "prover").fsPath;
  }

  private async start(): Promise<LanguageClient | undefined> {
    this.report("loading~spin", "The server is starting");
    const cwd = this.context.extensionPath;
    try {
      const settings = vscode.workspace.getConfiguration("lingua");
      const script = this.context.asAbsolutePath("bundled/start.py");
      const { command, args, origin } = await locateServer(settings.get("server.path", ""), script, thisMachine(cwd));
      this.log.info(`Starting the server from ${origin}: ${command} ${args.join(" ")}`);
      const client: LanguageClient = new RestartableClient(
        "lingua",
        "Lingua",
        { command, args, options: { cwd, env: environmentWith(this.proverFolder) } },
        {
          documentSelector: this.schemes.map((scheme) => ({ scheme, language: "lingua" })),
          initializationOptions: () => withoutNewDefaults(vscode.workspace.getConfiguration("lingua")),
          outputChannel: this.log,
          middleware: {
            ...this.middleware,
            workspace: {
              configuration: async (params, token, next) => withoutNewDefaults(await next(params, token)) as unknown[],
              // Without settings in it, the server asks for them.
              didChangeConfiguration: () => client.sendNotification("workspace/didChangeConfiguration", { settings: null }),
            },
          },
        },
      );
      client.registerFeature(ABILITIES);
      client.onDidChangeState(({ newState }) => {
        if (newState === State.Running) this.report("check", `The server from ${origin} is running`);
        else if (newState === State.Stopped) this.report("error", "The server has stopped");
      });
      await client.start();
      return client;
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      this.log.error(message);
      this.report("error", message);
      // The client has shown its own message for any other failure.
      if (error instanceof NoServer) void vscode.window.showErrorMessage(message);
      return undefined;
    }
  }

  private report(icon: string, tooltip: string): void {
    this.status.text = `$(${icon}) Lingua`;
    this.status.tooltip = `${tooltip}. Click for the log.`;
  }
}
