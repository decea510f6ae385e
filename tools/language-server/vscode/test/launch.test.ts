// Finding the command and the include folders.

import assert from "node:assert/strict";
import { mkdtempDisposableSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

import { includeFolders, problemWith } from "../src/launch.ts";

test("include folders start at their workspace folder, and each is given once", () => {
  const settings = [
    { folder: "/a", paths: ["library", "../shared", "", "~/smrl"] },
    { folder: "/b", paths: ["library", "/shared"] },
  ];
  assert.deepEqual(includeFolders(settings), ["/a/library", "/shared", join(homedir(), "smrl"), "/b/library"]);
  assert.deepEqual(includeFolders([{ paths: ["library", "/shared"] }]), ["/shared"]);
});

test("a command that cannot be the server gets a message that says why", async () => {
  using folder = mkdtempDisposableSync(join(tmpdir(), "expressc-"));
  const script = (name: string, body: string, mode: number): string => {
    writeFileSync(join(folder.path, name), `#!/bin/sh\n${body}\n`, { mode });
    return join(folder.path, name);
  };
  assert.equal(await problemWith(script("a good one", '[ "$1" = lsp ]', 0o755)), undefined);
  assert.match((await problemWith(join(folder.path, "absent"))) ?? "", /absent" was not found.*express\.path/);
  assert.match((await problemWith(script("old", "exit 2", 0o755))) ?? "", /has no language server/);
  assert.match((await problemWith(script("text", "", 0o644))) ?? "", /could not be run.*EACCES/);
});
