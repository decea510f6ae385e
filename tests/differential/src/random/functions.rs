//! Random constants, functions and derived attributes. Each uses only those before it.

use super::expressions::{Author, Sort};

const STATEMENTS: &[&str] = &[
    "REPEAT i := 1 TO 15; ; END_REPEAT;",
    "k := $I;",
    "m := $M;",
    "m := m + $N;",
    "m := m - $M;",
    "m := m + $N + $M;",
    "v := $N;",
    "v.n := $I;",
    "v.next := $N;",
    "v.links := v.links + $N;",
    "adopt(v, $N);",
    "IF $L THEN m := m + v; ELSE k := k + 1; END_IF;",
    "REPEAT i := 1 TO SIZEOF(m); k := k + NVL(m[i].level, 1); END_REPEAT;",
    "REPEAT i := 1 TO 30; l := l + [as_pair([i MOD 4, NVL($I, i)])]; END_REPEAT;",
];

impl Author {
    fn type_of(&mut self, sort: Sort) -> &'static str {
        match sort {
            Sort::Logical => "LOGICAL",
            Sort::Integer => "INTEGER",
            Sort::Text => "STRING",
            Sort::Texts => "SET OF STRING",
            Sort::Node => "node",
            Sort::Nodes => {
                self.pick(&["SET OF node", "BAG OF node", "crowd", "SET [0:50] OF node"])
            }
            Sort::Pair => "pair",
            Sort::Pairs => "LIST OF pair",
        }
    }

    pub fn constants(&mut self) -> String {
        let pairs: Vec<_> = (0..self.rng.u8(20..40))
            .map(|it| format!("[{it}, {}]", it % 3))
            .collect();
        let pairs = pairs.join(", ");
        format!(
            "CONSTANT
  origin : node := node(0, 0.0, 0, 'oak', [], [0, 0], [], [], ?, [], ?);
  nobody : SET OF node := [];
  timbers : SET OF STRING := ['oak', 'S.LEAF'];
  corner : pair := [1, ?];
  diagonal : LIST OF pair := [{pairs}];
  holed : LIST OF pair := [[?, 2], {pairs}];
END_CONSTANT;
FUNCTION as_pair(p : pair) : pair; RETURN (p); END_FUNCTION;
PROCEDURE adopt(VAR parent : node; child : node); parent.next := child; child.n := 3; END_PROCEDURE;
"
        )
    }

    pub fn function(&mut self, sort: Sort) -> String {
        let name = format!("f{}", self.declared.len());
        let (result, nodes) = (self.type_of(sort), self.type_of(Sort::Nodes));
        let parameters = [(Sort::Node, "p"), (Sort::Node, "q")];
        let locals = [
            (Sort::Integer, "k"),
            (Sort::Nodes, "m"),
            (Sort::Node, "v"),
            (Sort::Pairs, "l"),
        ];
        let (nested, body) = self.with(&parameters, |it| {
            let nested = it.rng.u8(..5) == 0;
            let start = it.filled("m := $M; v := $N;", 1);
            let body = it.with(&locals, |it| {
                let mut body = vec![start, STATEMENTS[0].repeat(it.rng.usize(..2))];
                for _ in 0..it.rng.u8(..4) {
                    let statement = it.pick(STATEMENTS);
                    body.push(it.filled(statement, 1));
                }
                if nested {
                    body.push(it.filled(
                        "IF SIZEOF(QUERY(z <* m | counted)) > 1 THEN k := k + $I; END_IF;",
                        0,
                    ));
                }
                body.push(format!("RETURN ({});", it.expression(sort, 1)));
                body.join("\n  ")
            });
            (nested, body)
        });
        self.declared.push((sort, format!("{name}($N, $N)")));
        let nested = match nested {
            true => "FUNCTION counted : BOOLEAN; k := k + 1; RETURN (TRUE); END_FUNCTION;",
            false => "",
        };
        format!(
            "FUNCTION {name}(p, q : node) : {result}; {nested}
  LOCAL k : INTEGER := 0; m : {nodes}; v : node; l : LIST OF pair := []; END_LOCAL;
  {body}
END_FUNCTION;
"
        )
    }

    pub fn derived(&mut self, sort: Sort) -> String {
        let (name, ty) = (format!("d{}", self.declared.len()), self.type_of(sort));
        let value = self.with(&[(Sort::Node, "SELF")], |it| it.expression(sort, 2));
        self.declared.push((sort, format!("$N.{name}")));
        format!("  {name} : {ty} := {value};\n")
    }

    /// One with a set of visited nodes, and two that follow `next` and do not notice a ring.
    pub fn searches(&mut self) -> String {
        let around = self.pick(&["p.holders", "p.links", "USEDIN(p, 'S.NODE.NEXT')"]);
        let (kind, seen) = (self.pick(&["SET", "BAG"]), self.type_of(Sort::Nodes));
        let stop = self.pick(&[
            "FALSE",
            "FALSE",
            "p IN visited",
            "p.level = 3",
            "SIZEOF(visited) > 2",
        ]);
        let test = self.pick(&[
            "[p] * sought.holders",
            "sought.holders * p.holders",
            "p.links * sought.holders",
        ]);
        self.declared.extend([
            (Sort::Nodes, "spread($N, [])".to_owned()),
            (Sort::Nodes, "spread($N, $M)".to_owned()),
            (Sort::Logical, "reaches($N, $N)".to_owned()),
        ]);
        format!(
            "FUNCTION spread(p : node; visited : {kind} OF node) : SET OF node;
  LOCAL seen : {seen} := visited + p; found : SET OF node := []; near : SET OF node := {around}; END_LOCAL;
  IF {stop} THEN RETURN (found); END_IF;
  REPEAT i := 1 TO SIZEOF(near);
    IF (near[i].level <= p.level) AND (SIZEOF(near) < 4) AND NOT (near[i] IN seen) THEN
      found := found + near[i] + spread(near[i], seen);
    END_IF;
  END_REPEAT;
  RETURN (found);
END_FUNCTION;
FUNCTION reaches(p : node; sought : node) : BOOLEAN;
  IF SIZEOF({test}) > 0 THEN RETURN (TRUE); END_IF;
  IF EXISTS(p.next) THEN RETURN (reaches(p.next, sought)); END_IF;
  RETURN (FALSE);
END_FUNCTION;
FUNCTION last(p : node) : node;
  IF EXISTS(p.next) THEN RETURN (last(p.next)); END_IF;
  RETURN (p);
END_FUNCTION;
"
        )
    }
}
