//! Random rules, and laws that hold whichever evaluator runs them.

use super::expressions::{Author, Sort};

/// What a shortcut looks for. `~` stands for an expression that is written twice.
const NODE_RULES: &[(&str, Sort)] = &[
    ("$L", Sort::Logical),
    ("$L", Sort::Logical),
    ("~ :=: ~", Sort::Node),
    ("SIZEOF(~ * ~) > 0", Sort::Nodes),
    (
        "(SIZEOF(spread(SELF, [])) > 1) AND (NVL(n, 2) ** 40 > 9)",
        Sort::Logical,
    ),
    (
        "NOT reaches(SELF, $N) OR (NVL(n, 3) ** 50 < 0)",
        Sort::Logical,
    ),
    ("key IN ~", Sort::Pairs),
];

/// The conditions of a QUERY over a population, inside one over `a`.
const JOINS: &[&str] = &[
    "#.next :=: a",
    "$L AND (a IN #.links)",
    "(#.level > 2) AND (#.next :=: $N)",
    "reaches(a, #)",
    "reaches(a, #) AND $L",
    // These guards keep the search off the rings that it would not leave.
    "(#.level > 3) AND reaches(a, #)",
    "(# IN a.links) AND reaches(a, #)",
    "(#.level > 3) AND (#.next :=: last(a))",
    "$L",
];

/// Only FALSE violates a rule, so it takes two to tell the three values apart.
fn both_ways(label: usize, condition: &str) -> String {
    format!("  yes{label} : {condition};\n  no{label} : NOT ({condition});\n")
}

impl Author {
    pub fn node_rules(&mut self) -> String {
        let rule = |it: &mut Self, label| {
            let (template, sort) = NODE_RULES[it.rng.usize(..NODE_RULES.len())];
            let repeated = it.expression(sort, 2);
            both_ways(label, &it.filled(template, 3).replace('~', &repeated))
        };
        self.with(&[(Sort::Node, "SELF")], |it| {
            (0..14).map(|label| rule(it, label)).collect()
        })
    }

    pub fn global_rules(&mut self) -> String {
        let (ty, source) = (
            self.pick(&["crowd", "BAG OF node"]),
            self.pick(&["node", "leaf"]),
        );
        let start = self.query(source, "$L", 1);
        let mut clauses = both_ways(0, "'S.CROWD' IN TYPEOF(some)");
        self.with(&[(Sort::Nodes, "some"), (Sort::Nodes, "fork")], |it| {
            clauses += &both_ways(1, &it.filled("$L", 3));
            for label in 2..6 {
                let (join, source) = (it.pick(JOINS), it.pick(&["node", "node", "leaf"]));
                let inner = it.with(&[(Sort::Node, "a")], |it| it.query(source, join, 1));
                let outer = it.pick(&["node", "fork"]);
                clauses += &both_ways(
                    label,
                    &format!("ODD(SIZEOF(QUERY(a <* {outer} | ODD(SIZEOF({inner})))))"),
                );
            }
        });
        format!(
            "RULE whole FOR (node, leaf, fork);
  LOCAL some : {ty} := {start}; END_LOCAL;
WHERE
{clauses}END_RULE;
"
        )
    }

    /// Each says one thing in two ways, which lowering or the store could treat differently.
    pub fn laws(&mut self) -> String {
        let (first, factor) = (self.rng.i8(-3..4), self.rng.u8(7..20));
        let word = self.pick(&["oak", "s.laws", "Elm"]);
        format!(
            "ENTITY laws SUBTYPE OF (amount);
  SELF\\amount.value : INTEGER; copy : NUMBER; size : INTEGER; words : SET OF STRING;
WHERE
  nested : filled(size, TRUE) = filled(size, FALSE);
  spelled : ('{word}' IN words) = ('{word}' IN TYPEOF(SELF) + words);
  widened : scaled(size, TRUE) = scaled(size, FALSE);
  narrowed : value = copy;
END_ENTITY;
FUNCTION filled(size : INTEGER; is_nested : BOOLEAN) : INTEGER;
  PROCEDURE fill; a := [7 : size]; END_PROCEDURE;
  LOCAL a : ARRAY [{first} : {first} + size - 1] OF INTEGER; END_LOCAL;
  IF is_nested THEN fill; ELSE a := [7 : size]; END_IF;
  RETURN (LOINDEX(a));
END_FUNCTION;
FUNCTION scaled(times : INTEGER; is_whole : BOOLEAN) : REAL;
  LOCAL r : REAL := 1.0; END_LOCAL;
  IF is_whole THEN r := 1; END_IF;
  REPEAT i := 1 TO times; r := r * {factor}; END_REPEAT;
  RETURN (r);
END_FUNCTION;
"
        )
    }
}
