//! Seeded schemas and populations.
//!
//! Each schema is a graph of nodes, with random derived attributes, functions and rules. They lean
//! towards what a shortcut looks for: searches, joins, guards, repeated calls and long aggregates.
//! No value depends on the order of the records.

mod expressions;
pub mod forms;
mod functions;
mod population;
mod rules;

use std::fmt::Write as _;

use expressions::{Author, Sort};
use fastrand::Rng;
pub use population::population;

/// How the names of the rules start that can be neither violated nor left unfinished.
pub const LAW: &str = "laws.";

const TYPES: &str = "
TYPE rank = INTEGER; WHERE wr1: {0 <= SELF <= 3}; END_TYPE;
TYPE crowd = SET OF node; END_TYPE;
TYPE pair = ARRAY [1:2] OF OPTIONAL INTEGER; END_TYPE;
TYPE member = SELECT (leaf, fork, rank); END_TYPE;
TYPE inner = member; WHERE wr1: NOT ('S.LEAF' IN TYPEOF(SELF)); END_TYPE;
ENTITY leaf SUBTYPE OF (node); END_ENTITY;
ENTITY fork SUBTYPE OF (node); END_ENTITY;
ENTITY amount; value : NUMBER; END_ENTITY;
ENTITY filler; END_ENTITY;
";

/// The text of the schema `s`.
pub fn schema(seed: u64) -> String {
    let mut author = Author::new(Rng::with_seed(seed));
    let mut text = String::from("SCHEMA s;\n");
    text += &author.constants();
    text += TYPES;
    let (links, holders) = (author.pick(&["SET", "BAG"]), author.pick(&["SET", "BAG"]));
    let (most_steps, most_links) = (author.rng.u8(3..=4), author.pick(&["?", "40"]));
    let mut derived = String::new();
    for sort in [Sort::Node, Sort::Nodes, Sort::Integer] {
        text += &author.function(sort);
        derived += &author.derived(sort);
    }
    for sort in [Sort::Logical, Sort::Nodes, Sort::Node, Sort::Pairs] {
        text += &author.function(sort);
    }
    text += &author.searches();
    let rank = author.pick(&[
        "SIZEOF(steps)",
        "level",
        "next.level",
        "NVL(next.level, 2)",
        "next.grade",
    ]);
    let (own_rules, global_rules) = (author.node_rules(), author.global_rules());
    let _ = write!(
        text,
        "ENTITY node;
  n : OPTIONAL INTEGER; r : REAL; level : rank; word : STRING; words : SET OF STRING; key : pair;
  steps : LIST [0:{most_steps}] OF INTEGER; numbers : LIST OF INTEGER; next : OPTIONAL node;
  links : {links} [0:{most_links}] OF node; choice : OPTIONAL inner;
DERIVE
  grade : rank := {rank};
{derived}INVERSE
  holders : {holders} OF node FOR links;
UNIQUE
  ur1 : key, word, next;
WHERE
{own_rules}END_ENTITY;
{global_rules}{}END_SCHEMA;
",
        author.laws()
    );
    text
}
