// Puts the extension and its libraries into one file, and their licences beside it.

import { globSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.cjs",
  bundle: true,
  platform: "node",
  target: "es2024",
  external: ["vscode"],
  metafile: true,
});

const folders = Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
const licences = [...new Set(folders)].toSorted().map((folder) => {
  const [file] = globSync(`${folder}/[Ll][Ii][Cc][Ee][Nn]*`);
  if (file === undefined) {
    throw new Error(`${folder} has no licence file`);
  }
  return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(file, "utf8").trim()}\n`;
});
writeFileSync("dist/third-party-licences.txt", licences.join("\n\n"));
