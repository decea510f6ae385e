// The grammars, run by the engine that VS Code uses.

import assert from "node:assert/strict";
import { globSync, readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const ROOT = new URL("../../../../", import.meta.url);

const read = (path: string, base: URL | string = ROOT): string => readFileSync(new URL(path, base), "utf8");

await oniguruma.loadWASM(readFileSync(new URL(import.meta.resolve("vscode-oniguruma/release/onig.wasm"))));
const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar: async () => null });

const SOURCES = {
  express: read("../syntaxes/express.tmLanguage.json", import.meta.url),
  mapping: read("../syntaxes/mapping.tmLanguage.json", import.meta.url),
};
const express = await registry.addGrammar(JSON.parse(SOURCES.express));
const mapping = await registry.addGrammar(JSON.parse(SOURCES.mapping));

/** The text with each highlighted stretch as `«kind text»`, where the kind is two parts of its innermost scope. */
function highlighted(grammar: textmate.IGrammar, text: string): string {
  let state = textmate.INITIAL;
  const lines = text.split("\n").map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const kinds = tokens.map(({ scopes }) => scopes.slice(1).at(-1)?.split(".", 2).join("."));
    const pieces = tokens.map(({ startIndex, endIndex }, index) => {
      const kind = kinds[index];
      const opening = kind && kind !== kinds[index - 1] ? `«${kind} ` : "";
      return opening + line.slice(startIndex, endIndex) + (kind && kind !== kinds[index + 1] ? "»" : "");
    });
    return pieces.join("");
  });
  return lines.join("\n");
}

function capitalWords(text: string, pattern: RegExp): string[] {
  return [...new Set(text.matchAll(pattern).map((match) => match[1] ?? ""))].toSorted();
}

const quotedWords = (rust: string): string[] => capitalWords(rust, /"([A-Z][A-Z0-9_]+)"/g);
const alternatives = (grammar: string): string[] => capitalWords(grammar, /[:|]([A-Z][A-Z0-9_]+)(?=[|)])/g);

test("the grammar has the reserved words of the lexer, in any letter case", () => {
  const reserved = quotedWords(read("express-parser/src/lexer/token.rs") + read("express-parser/src/ast/operator.rs"));
  assert.deepEqual(alternatives(SOURCES.express), reserved);
  for (const word of reserved.flatMap((it) => [it, it.toLowerCase()])) {
    assert.match(highlighted(express, word), new RegExp(`^«[a-z.]+ ${word}»$`));
    assert.equal(highlighted(express, `${word}_x x_${word} ${word}9`), `${word}_x x_${word} ${word}9`);
  }
});

test("the mapping grammar has the keywords of the mapping parser, in upper case only", () => {
  const files = globSync(["mapping/src/compiler/lexer.rs", "mapping/src/compiler/parser/*.rs"], { cwd: ROOT });
  const keywords = quotedWords(files.map((it) => read(it)).join(""));
  assert.deepEqual(alternatives(SOURCES.mapping), keywords);
  for (const word of keywords) {
    assert.match(highlighted(mapping, `${word} .${word.toLowerCase()}`), new RegExp(`^«[a-z.]+ ${word}» [._a-z]+$`));
  }
});

const EXPRESS_SAMPLES: Record<string, [text: string, expected: string]> = {
  "a declaration": ["entity Part; a : Real;", "«storage.type entity» «entity.name Part»; a : «support.type Real»;"],
  "nested remarks": ["(* a (* b *)\nEND *) x", "«comment.block (* a (* b *)»\n«comment.block END *)» x"],
  "a remark that starts with its own closing": ["(*) x *) y", "«comment.block (*) x *)» y"],
  "no remark in a remark of the other kind": ["-- (* a\n(* -- *) x", "«comment.line -- (* a»\n«comment.block (* -- *)» x"],
  "no remark in a string": ["'(* --' x", "«string.quoted '(* --'» x"],
  "a doubled quote": ["'it''s' '' x", "«string.quoted 'it»«constant.character ''»«string.quoted s'» «string.quoted ''» x"],
  "a string that is not closed": ["'a\nx", "«string.quoted 'a»\nx"],
  "a tag and a link": [
    '(*"s.e.wr:WR1.__note" "a" <<express:s.e,b>> *)',
    '«comment.block (*»«storage.type "s.e.wr:WR1.__note"»«comment.block  "a" <<»«markup.underline express:s.e»«comment.block ,b>> *)»',
  ],
  literals: [
    'x1 1.E-6 %01 "00000041" ?',
    'x1 «constant.numeric 1.E-6» «constant.numeric %01» «string.quoted "00000041"» «constant.language ?»',
  ],
};

for (const [name, [text, expected]] of Object.entries(EXPRESS_SAMPLES)) {
  test(`EXPRESS: ${name}`, () => assert.equal(highlighted(express, text), expected));
}

test("a mapping has paths, items, strings and remarks", () => {
  assert.equal(
    highlighted(mapping, "ENTITY A : a.b.c -> d {d.e = .on. 'x'}; -- y"),
    "«storage.type ENTITY» «entity.name A» : a.b.c «keyword.operator ->» d {d.e «keyword.operator =» " +
      "«constant.other .on.» «string.quoted 'x'»}; «comment.line -- y»",
  );
});

test("no shipped schema leaves a remark open", () => {
  const files = globSync("schemas/*/{arm,mim}.{exp,annex}", { cwd: ROOT });
  assert.ok(files.length >= 10);
  for (const file of files) {
    assert.match(highlighted(express, read(file)), /«storage.type END_SCHEMA»;/, file);
  }
});
