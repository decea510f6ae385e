// Schemas named `deep` that nest or chain one construct `n` times. Each has an entity `probe` with one INTEGER.

/** @type {(n: number, item: (i: number) => string) => string} */
const each = (n, item) => Array.from({ length: n }, (_, i) => item(i)).join("\n");
/** @type {(n: number, before: string, inner: string, after: string) => string} */
const nest = (n, before, inner, after) => before.repeat(n) + inner + after.repeat(n);
/** @type {(declarations: string, rule?: string) => string} */
const schema = (declarations, rule = "x > 0") =>
  `SCHEMA deep; ${declarations} ENTITY probe; x : INTEGER; WHERE wr1 : ${rule}; END_ENTITY; END_SCHEMA;`;
/** A function that calls itself for ever, so that its body also runs with the stack nearly full. */
const runaway = (/** @type {string} */ body) =>
  schema(`FUNCTION f(x : INTEGER) : GENERIC; ${body} RETURN (f(x + 1)); END_FUNCTION;`, "EXISTS(f(x))");
const test = (/** @type {string} */ condition) => runaway(`IF ${condition} THEN RETURN (0); END_IF;`);

/** @type {Record<string, (n: number) => string>} */
export const DEEP_SCHEMAS = {
  parentheses: (n) => test(`${nest(n, "(x + ", "x", ")")} < 0`),
  calls: (n) => test(`${nest(n, "ABS(", "x", ")")} < 0`),
  aggregates: (n) => test(`NOT EXISTS(${nest(n, "[", "x", "]")})`),
  queries: (n) => test(nest(n, "SIZEOF(QUERY(i <* [x] | ", "x < 0", ")) > 0")),
  sums: (n) => test(`x${" + x".repeat(n)} < 0`),
  disjunctions: (n) => test(`(x < 0)${" OR (x < 0)".repeat(n)}`),
  indices: (n) => test(`EXISTS(FORMAT(x, '')${"[1]".repeat(n)}[2])`),
  conditions: (n) => runaway(nest(n, "IF x > 0 THEN ", "x := x + 1;", " END_IF;")),
  loops: (n) => runaway(nest(n, "REPEAT i := 1 TO 1; ", "x := x + 1;", " END_REPEAT;")),
  functions: (n) => schema(nest(n, "FUNCTION f : INTEGER; ", "", " RETURN (1); END_FUNCTION;")),
  lists: (n) => schema(`TYPE t = ${"LIST OF ".repeat(n)} REAL; END_TYPE;`),
  remarks: (n) => schema(nest(n, "(* ", "", " *)")),
  constraints: (n) =>
    schema(`ENTITY a SUPERTYPE OF (${nest(n, "ONEOF(", "b", ")")}); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;`),
  supertypes: (n) =>
    schema(`${each(n, (i) => `ENTITY e${i} SUBTYPE OF (e${i + 1}); END_ENTITY;`)} ENTITY e${n}; END_ENTITY;`).replace(
      "ENTITY probe;",
      "ENTITY probe SUBTYPE OF (e0);",
    ),
  types: (n) => typed(n, (i) => `t${i + 1}`),
  selects: (n) => typed(n, (i) => `SELECT (t${i + 1})`),
  "types of lists": (n) => typed(n, (i) => `LIST OF t${i + 1}`),
  "selects of lists": (n) => typed(n, (i) => (i % 2 ? `LIST OF t${i + 1}` : `SELECT (t${i + 1})`)),
  extensions: (n) =>
    typed(n, (i) => (i + 1 < n ? `EXTENSIBLE SELECT BASED_ON t${i + 1}` : `EXTENSIBLE SELECT (t${n})`)),
  "sums in conditions": (n) =>
    runaway(nest(n >> 1, "IF x > 0 THEN ", `x := 1${" + x - x".repeat(n >> 1)};`, " END_IF;")),
  constants: (n) =>
    schema(
      `CONSTANT ${each(n, (i) => `c${i} : INTEGER := c${i + 1} + 1;`)} c${n} : INTEGER := 0; END_CONSTANT;`,
      "x < c0",
    ),
  callees: (n) =>
    schema(
      `${each(n, (i) => `FUNCTION f${i}(x : INTEGER) : INTEGER; RETURN (f${i + 1}(x)); END_FUNCTION;`)}
      FUNCTION f${n}(x : INTEGER) : INTEGER; RETURN (x); END_FUNCTION;`,
      "f0(x) > 0",
    ),
  imports: (n) =>
    `${schema("USE FROM s0;")} ${each(n, (i) => `SCHEMA s${i}; USE FROM s${i + 1}; END_SCHEMA;`)}
    SCHEMA s${n}; ENTITY far; END_ENTITY; END_SCHEMA;`,
};

/** @type {(n: number, underlying: (i: number) => string) => string} */
const typed = (n, underlying) =>
  schema(
    `${each(n, (i) => `TYPE t${i} = ${underlying(i)}; END_TYPE;`)}
    TYPE t${n} = INTEGER; WHERE wr1 : SELF > 0; END_TYPE;`,
  ).replace("x : INTEGER;", "x : t0;");
