//! Seeded valid schemas, whose names clash with Rust's and with each other.

use fastrand::Rng;

const NAMES: &[&str] = &[
    "a1",
    "a_1",
    "a__1",
    "a1_mut",
    "a1_ref",
    "async",
    "box",
    "clone",
    "copy",
    "crate",
    "cx",
    "debug",
    "default",
    "definitions",
    "deref",
    "err",
    "f",
    "fn",
    "gen",
    "impl",
    "instance",
    "into",
    "key",
    "let",
    "loop",
    "m",
    "match",
    "max",
    "mod_",
    "model",
    "new",
    "new_a1",
    "none",
    "ok",
    "option",
    "r",
    "r_other",
    "read",
    "ref",
    "result",
    "rt",
    "self_",
    "set_a1",
    "several",
    "some",
    "source",
    "std",
    "str",
    "string_",
    "struct",
    "subtype_",
    "super",
    "this",
    "to_key",
    "to_string",
    "try",
    "ty",
    "type_",
    "vec",
    "x_",
    "x__",
];
const SIMPLE: &[&str] = &[
    "INTEGER",
    "REAL",
    "NUMBER",
    "BOOLEAN",
    "LOGICAL",
    "STRING",
    "STRING(3)",
    "BINARY",
];

struct Author {
    rng: Rng,
    /// The types and entities that an attribute can have.
    named: Vec<&'static str>,
    /// The INTEGER variables or attributes in scope.
    integers: Vec<String>,
    function: &'static str,
}

/// A schema named after its seed.
pub fn text(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut names = NAMES.to_vec();
    rng.shuffle(&mut names);
    let (entities, rest) = names.split_at(6);
    let (types, rest) = rest.split_at(6);
    let mut author = Author {
        rng,
        named: entities.to_vec(),
        integers: Vec::new(),
        function: rest[0],
    };
    let (locals, attributes) = rest[1..].split_at(3);
    let mut text = format!("SCHEMA random_{seed};\n");
    for name in types {
        text += &format!("TYPE {name} = {}; END_TYPE;\n", author.underlying(entities));
        author.named.push(name);
    }
    for (position, attributes) in attributes.chunks(5).take(entities.len()).enumerate() {
        text += &author.entity(entities[position], &entities[..position], attributes);
    }
    text + &author.function(locals) + "END_SCHEMA;\n"
}

impl Author {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    fn some(&mut self, names: &[&str], most: usize) -> String {
        let count = self.rng.usize(1..=most);
        self.rng
            .choose_multiple(names.iter().copied(), count)
            .join(", ")
    }

    fn underlying(&mut self, entities: &[&str]) -> String {
        match self.rng.u8(..4) {
            0 => format!("ENUMERATION OF ({})", self.some(NAMES, 5)),
            1 => format!("SELECT ({})", self.some(&self.named.clone(), 4)),
            _ => match self.ty() {
                entity if entities.contains(&entity.as_str()) => format!("SET OF {entity}"),
                other => other,
            },
        }
    }

    fn ty(&mut self) -> String {
        let kinds = [
            "LIST [1:?] OF",
            "SET OF",
            "BAG [0:3] OF",
            "ARRAY [-1:1] OF OPTIONAL",
            "LIST OF UNIQUE",
        ];
        match self.rng.u8(..5) {
            0 => format!("{} {}", self.pick(&kinds), self.ty()),
            1 | 2 => self.pick(SIMPLE).to_owned(),
            _ => self.pick(&self.named.clone()).to_owned(),
        }
    }

    fn entity(&mut self, name: &str, earlier: &[&str], attributes: &[&str]) -> String {
        let mut text = format!("ENTITY {name}");
        if self.rng.u8(..5) == 0 {
            text += " ABSTRACT";
        }
        if !earlier.is_empty() && self.rng.bool() {
            text += &format!(" SUBTYPE OF ({})", self.some(earlier, 2));
        }
        text += &format!(";\n  {} : INTEGER;\n", attributes[0]);
        for attribute in &attributes[2..self.rng.usize(2..=attributes.len())] {
            text += &format!(
                "  {attribute} : {}{};\n",
                self.pick(&["", "OPTIONAL "]),
                self.ty()
            );
        }
        self.integers = vec![attributes[0].to_owned()];
        let (derived, rule) = (self.integer(3), self.logical(4));
        text + &format!(
            "DERIVE\n  {} : INTEGER := {derived};\nWHERE\n  {rule};\nEND_ENTITY;\n",
            attributes[1]
        )
    }

    fn function(&mut self, locals: &[&str]) -> String {
        self.integers = locals.iter().map(|&name| name.to_owned()).collect();
        let body: String = (0..5).map(|_| self.statement(3, false)).collect();
        format!(
            "FUNCTION {}({} : INTEGER) : INTEGER;\n  LOCAL {} : INTEGER; END_LOCAL;\n{body}END_FUNCTION;\n",
            self.function,
            locals[0],
            locals[1..].join(", ")
        )
    }

    fn statement(&mut self, depth: u8, is_in_loop: bool) -> String {
        let inner = |author: &mut Self, is_in_loop| {
            let count = author.rng.usize(1..3);
            String::from_iter((0..count).map(|_| author.statement(depth - 1, is_in_loop)))
        };
        match self.rng.u8(..if depth == 0 { 5 } else { 10 }) {
            0 if is_in_loop => self.pick(&["ESCAPE;\n", "SKIP;\n"]).to_owned(),
            1 if depth < 3 => format!("RETURN ({});\n", self.integer(2)),
            0..=4 => format!(
                "{} := {};\n",
                self.pick(&self.integers.clone()),
                self.integer(2)
            ),
            5 => format!(
                "IF {} THEN\n{}END_IF;\n",
                self.logical(2),
                inner(self, is_in_loop)
            ),
            6 => format!(
                "IF {} THEN\n{}ELSE\n{}END_IF;\n",
                self.logical(2),
                inner(self, is_in_loop),
                inner(self, is_in_loop)
            ),
            7 => format!(
                "CASE {} OF 1, 2: BEGIN\n{}END; OTHERWISE: BEGIN\n{}END; END_CASE;\n",
                self.integer(1),
                inner(self, is_in_loop),
                inner(self, is_in_loop)
            ),
            8 => format!(
                "REPEAT i := {} TO {};\n{}END_REPEAT;\n",
                self.integer(0),
                self.integer(1),
                inner(self, true)
            ),
            _ => format!(
                "REPEAT WHILE {} UNTIL {};\n{}END_REPEAT;\n",
                self.logical(1),
                self.logical(1),
                inner(self, true)
            ),
        }
    }

    fn integer(&mut self, depth: u8) -> String {
        let below = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 3 } else { 9 }) {
            0 => self
                .pick(&["0", "1", "7", "-3", "9223372036854775807"])
                .to_owned(),
            1 | 2 => self.pick(&self.integers.clone()),
            3 | 4 => format!(
                "({} {} {})",
                self.integer(below),
                self.pick(&["+", "-", "*", "DIV", "MOD"]),
                self.integer(below)
            ),
            5 => format!("{1}({0})", self.integer(below), self.function),
            6 => format!("NVL({}, {})", self.integer(below), self.integer(below)),
            7 => format!("(-({}))", self.integer(below)),
            _ => {
                let (source, element) = (
                    format!("[{}, 2 : 3]", self.integer(below)),
                    format!("e{depth}"),
                );
                self.integers.push(element.clone());
                let condition = self.logical(below);
                self.integers.pop();
                format!("SIZEOF(QUERY({element} <* {source} | {condition}))")
            }
        }
    }

    fn logical(&mut self, depth: u8) -> String {
        let below = depth.saturating_sub(1);
        match self.rng.u8(..if depth == 0 { 3 } else { 9 }) {
            0 => self.pick(&["TRUE", "FALSE", "UNKNOWN"]).to_owned(),
            1..=3 => format!(
                "({} {} {})",
                self.integer(below),
                self.pick(&["=", "<>", "<", ">=", ":=:"]),
                self.integer(below)
            ),
            4 | 5 => format!(
                "({} {} {})",
                self.logical(below),
                self.pick(&["AND", "OR", "XOR", "="]),
                self.logical(below)
            ),
            6 => format!("(NOT {})", self.logical(below)),
            7 => format!("{}({})", self.pick(&["EXISTS", "ODD"]), self.integer(below)),
            _ => format!(
                "({{{} <= {} < {}}})",
                self.integer(0),
                self.integer(below),
                self.integer(0)
            ),
        }
    }
}
