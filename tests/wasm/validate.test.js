// VALIDATOR is the module that `examples/wasm` builds, and EXPRESSC the native program.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { validate } from "../../examples/wasm/validator.js";
import { DEEP_SCHEMAS } from "./deep-schemas.js";

/** @typedef {{ kind: string, instance: number | null, line: number | null, message: string }} Finding */

const { VALIDATOR = "", EXPRESSC = "", EXPRESS_CORPUS } = process.env;
const SLOTS = "examples/slots.stp";
const DEMANDING = "tests/wasm/demanding.exp";
const module = await WebAssembly.compile(readFileSync(VALIDATOR));

/** @type {(schema: string, records: string) => Buffer} */
const model = (schema, records) =>
  Buffer.from(`ISO-10303-21; HEADER; FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','2026-01-01T00:00:00',(''),(''),'','',''); FILE_SCHEMA(('${schema}')); ENDSEC;
DATA; ${records} ENDSEC; END-ISO-10303-21;`);

const run = (/** @type {string} */ program, /** @type {string[]} */ words) =>
  spawnSync(program, words, { encoding: "utf8", env: { ...process.env, EXPRESS_CACHE: "/nonexistent" } });

const script = (/** @type {string[]} */ ...words) =>
  run(process.execPath, ["examples/wasm/validate.js", "--wasm", VALIDATOR, ...words]);

/**
 * Gives the exit status and the number of findings, once both are those of `expressc`.
 * Severities are left out, since `expressc` applies the catalogue's notes.
 *
 * @param {string[]} words
 */
function asNative(...words) {
  const native = run(EXPRESSC, ["validate", "--format", "json", ...words]);
  const expected = JSON.parse(native.stdout).findings.map((/** @type {Finding} */ it) => {
    const place = [it.instance && ` #${it.instance}`, it.line && ` line ${it.line}`].filter(Boolean);
    return `[${it.kind}]${place.join(",")}: ${it.message}`;
  });
  const { status, stdout, stderr } = script(...words);
  assert.deepEqual(stdout.match(/(?<=^(error|warning))\[.*/gm) ?? [], expected, stderr);
  assert.equal(status, native.status);
  return { status, findings: expected.length };
}

test("generated code finds what the native program does", () => {
  const rule = "tests/populations/attachment_slot_mim/attachment_slot_design_to_planned.WR1";
  assert.deepEqual(asNative(`${rule}.pass.stp`), { status: 0, findings: 0 });
  assert.equal(asNative(`${rule}.fail.stp`).status, 1);
  assert.deepEqual(asNative(SLOTS), { status: 1, findings: 1 });
});

test("the interpreter finds what the native program does", () => {
  assert.deepEqual(asNative("--schema", DEMANDING, "tests/wasm/valid.stp"), { status: 0, findings: 0 });
  assert.deepEqual(asNative("--schema", DEMANDING, "tests/wasm/invalid.stp"), { status: 1, findings: 5 });
});

for (const [schema, file] of [
  ["ifc4", "ifc/facade.ifc"],
  ["ap214e3", "step/cube_hole.step"],
]) {
  test(`${file} has the native findings`, { skip: !EXPRESS_CORPUS }, () => {
    const express = `${EXPRESS_CORPUS}/schemas/long/${schema}.exp`;
    assert.ok(asNative("--schema", express, `${EXPRESS_CORPUS}/${file}`).findings > 0);
  });
}

test("what cannot be validated exits with 2, and says why", () => {
  for (const [words, reason] of /** @type {[string[], RegExp][]} */ ([
    [[], /usage/],
    [["missing.stp"], /missing\.stp/],
    [["tests/wasm/valid.stp"], /no schema .*DEMANDING/],
    [["--schema", SLOTS, SLOTS], /error\[syntax\]/],
  ])) {
    const { status, stdout, stderr } = script(...words);
    assert.deepEqual({ status, stdout }, { status: 2, stdout: "" });
    assert.match(stderr, reason);
  }
});

test("a gzipped file has the findings of its content", async () => {
  const { status, output } = await validate(module, gzipSync(readFileSync(SLOTS)));
  assert.deepEqual({ status, output }, { status: 1, output: script(SLOTS).stdout });
});

test("a runaway recursion is not evaluated, and the other rules still run", async () => {
  const schema = { name: DEMANDING, bytes: readFileSync(DEMANDING) };
  const { status, output } = await validate(module, model("DEMANDING", "#1=DESCENT(-1); #2=REPETITION(1);"), schema);
  assert.equal(status, 1);
  assert.match(output, /^error\[not-evaluated\] #1.*stack that a rule has on WebAssembly\n.*\nerror\[where\] #2/);
});

test("a deeply nested file is refused", async () => {
  const lists = "[".repeat(100_000) + "]".repeat(100_000);
  const json = run(EXPRESSC, ["convert", SLOTS, "--to", "json", "-o", "-"]).stdout.replace('"ENG-L"', lists);
  const record = `#1=ATTACHMENT_SLOT(${"(".repeat(100_000)}${")".repeat(100_000)},$,$);`;
  for (const file of [model("ATTACHMENT_SLOT_ARM", record), Buffer.from(json)]) {
    const { status, output } = await validate(module, file);
    assert.equal(status, 2);
    assert.match(output, /exceeds the limit of 64 levels/);
  }
});

// Each size but the last is just within one of the default limits.
for (const [construct, write] of Object.entries(DEEP_SCHEMAS)) {
  test(`deep ${construct} end in a report or at a limit`, async () => {
    for (const size of [120, 250, 490, 990, 5000]) {
      const schema = { name: "deep.exp", bytes: Buffer.from(write(size)) };
      const { status, output } = await validate(module, model("DEEP", "#1=PROBE(1);"), schema);
      if (status !== 2) continue;
      assert.ok(size > 120, output);
      assert.match(output, /^error\[(depth-)?limit\]/);
      break;
    }
  });
}
