// What starting the server needs, apart from VS Code itself.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import { promisify } from "node:util";

/** The setting `express.include`, as one workspace folder sees it. */
export interface IncludeSetting {
  /** Absent when no folder is open. */
  folder?: string;
  paths: readonly string[];
}

const PROBE_MILLISECONDS = 10_000;

/** Windows seeks a command in the working folder first, so that must not be the workspace. */
export const WORKING_FOLDER: string = homedir();

export function withHome(path: string): string {
  return /^~([/\\]|$)/.test(path) ? join(homedir(), path.slice(1)) : path;
}

/** Absolute paths, each once and in the order given. */
export function includeFolders(settings: readonly IncludeSetting[]): string[] {
  const folders = settings.flatMap(({ folder, paths }) =>
    paths
      .map(withHome)
      .filter((path) => path !== "" && (folder !== undefined || isAbsolute(path)))
      .map((path) => resolve(folder ?? "", path)),
  );
  return [...new Set(folders)];
}

/** Tells the user why this command cannot be the server, or gives nothing if it can. */
export async function problemWith(command: string): Promise<string | undefined> {
  try {
    await promisify(execFile)(command, ["lsp", "--help"], { cwd: WORKING_FOLDER, timeout: PROBE_MILLISECONDS });
    return undefined;
  } catch (error) {
    const { code, message } = error as { code?: string | number; message: string };
    if (code === "ENOENT") {
      return `The command "${command}" was not found. Install expressc, or give its full path in the setting "express.path".`;
    }
    return typeof code === "number"
      ? `"${command}" has no language server. Install a newer expressc, or correct the setting "express.path".`
      : `"${command}" could not be run (${message.trim()}). Check the setting "express.path".`;
  }
}
