// The contents of the .vsix that `npm run package` makes.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";

const FOLDER = new URL("../", import.meta.url);

execFileSync("npm", ["run", "--silent", "package"], { cwd: FOLDER });
const archive = unzipSync(readFileSync(new URL("express.vsix", FOLDER)));
const packed = (path: string): string => strFromU8(archive[`extension/${path}`] ?? assert.fail(`${path} is missing`));
const manifest = JSON.parse(packed("package.json"));

test("it holds what its manifest names, its licences and nothing else", () => {
  const { languages, grammars }: Record<string, Record<string, string>[]> = manifest.contributes;
  const named = [manifest.main, ...(languages ?? []).map((it) => it.configuration), ...(grammars ?? []).map((it) => it.path)];
  const expected = [...named, "package.json", "readme.md", "LICENSE-APACHE", "LICENSE-MIT", "dist/third-party-licences.txt"];
  const files = Object.keys(archive).filter((it) => it.startsWith("extension/"));
  assert.deepEqual(files.toSorted(), expected.map((it) => `extension/${it}`).toSorted());
});

test("its code needs only VS Code and Node.js", () => {
  const required = packed(manifest.main).matchAll(/\brequire\("([^"]+)"\)/g).map((match) => match[1] ?? "");
  assert.deepEqual([...new Set(required.filter((it) => !isBuiltin(it)))], ["vscode"]);
  assert.match(packed("dist/third-party-licences.txt"), /^vscode-languageclient\n\nCopyright/m);
});

test("a workspace cannot choose the command", () => {
  assert.equal(manifest.contributes.configuration.properties["express.path"].scope, "machine");
});

test("it has the version of the crates", () => {
  const cargo = readFileSync(new URL("../../../Cargo.toml", FOLDER), "utf8");
  assert.equal(manifest.version, /^version = "(.+)"$/m.exec(cargo)?.[1]);
});

test("the lock file names no registry", () => {
  assert.doesNotMatch(readFileSync(new URL("package-lock.json", FOLDER), "utf8"), /"resolved"/);
});
