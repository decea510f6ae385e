// Starts `expressc lsp`, and starts it again when its settings change.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { type IncludeSetting, WORKING_FOLDER, includeFolders, problemWith, withHome } from "./launch.ts";

const LANGUAGES = ["express", "express-mapping"];
const OPEN_SETTINGS = "Open settings";

let client: LanguageClient | undefined;
/** Each start or stop waits for the one before, so that only one server ever runs. */
let lastChange: Promise<void> = Promise.resolve();

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("EXPRESS", { log: true });
  const restart = (): Promise<void> => inTurn(() => stop().then(() => start(log)));
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("express.restart", restart),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("express") && restart()),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return inTurn(stop);
}

function inTurn(change: () => Promise<void>): Promise<void> {
  lastChange = lastChange.then(change).catch((error: unknown) => showProblem(`The language server failed: ${String(error)}`));
  return lastChange;
}

async function start(outputChannel: vscode.LogOutputChannel): Promise<void> {
  const command = withHome(vscode.workspace.getConfiguration("express").get<string>("path") || "expressc");
  const problem = await problemWith(command);
  if (problem !== undefined) {
    return showProblem(problem);
  }
  client = new LanguageClient(
    "express",
    "EXPRESS",
    { command, args: ["lsp"], options: { cwd: WORKING_FOLDER } },
    {
      documentSelector: LANGUAGES.map((language) => ({ scheme: "file", language })),
      initializationOptions: { include: includeFolders(includeSettings()) },
      outputChannel,
    },
  );
  await client.start();
}

async function stop(): Promise<void> {
  const stopping = client;
  client = undefined;
  // A server that has crashed or hangs cannot shut down, and must not keep the next from starting.
  await stopping?.dispose().catch(() => undefined);
}

function includeSettings(): IncludeSetting[] {
  const seenFrom = (uri?: vscode.Uri): IncludeSetting => ({
    folder: uri?.fsPath,
    paths: vscode.workspace.getConfiguration("express", uri).get<string[]>("include", []),
  });
  const folders = vscode.workspace.workspaceFolders ?? [];
  return folders.length > 0 ? folders.map(({ uri }) => seenFrom(uri)) : [seenFrom()];
}

/** Does not wait for the user's answer. */
function showProblem(message: string): void {
  void vscode.window.showErrorMessage(message, OPEN_SETTINGS).then((answer) => {
    if (answer === OPEN_SETTINGS) {
      void vscode.commands.executeCommand("workbench.action.openSettings", "express.path");
    }
  });
}
