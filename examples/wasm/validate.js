// Validates a file in Node, and exits as `expressc validate` does. See docs/wasm.md.
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";

import { validate } from "./validator.js";

const BUILT = new URL("target/wasm32-unknown-unknown/release/validator.wasm", import.meta.url);

async function run() {
  const { values, positionals } = parseArgs({
    options: { schema: { type: "string" }, wasm: { type: "string" } },
    allowPositionals: true,
  });
  if (positionals.length !== 1) throw new Error("usage: node validate.js [--schema FILE.exp] [--wasm FILE.wasm] FILE");
  const module = await WebAssembly.compile(readFileSync(values.wasm ?? BUILT));
  const schema = values.schema === undefined ? undefined : { name: values.schema, bytes: readFileSync(values.schema) };
  return validate(module, readFileSync(positionals[0]), schema);
}

const { status, output } = await run().catch((error) => ({ status: 2, output: `${error.message}\n` }));
(status === 2 ? process.stderr : process.stdout).write(output);
process.exitCode = status;
