//! Random expressions of a wanted sort.

use fastrand::Rng;

/// What an expression gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Logical,
    Integer,
    Text,
    Texts,
    Node,
    /// A SET or a BAG, so that no order shows.
    Nodes,
    Pair,
    Pairs,
}

/// The placeholder of each sort in a template.
const PLACEHOLDERS: [(char, Sort); 8] = [
    ('L', Sort::Logical),
    ('I', Sort::Integer),
    ('T', Sort::Text),
    ('U', Sort::Texts),
    ('N', Sort::Node),
    ('M', Sort::Nodes),
    ('P', Sort::Pair),
    ('Q', Sort::Pairs),
];

impl Sort {
    /// In a template, `$N` stands for any node, and `@` for a QUERY over any nodes.
    fn templates(self) -> &'static [&'static str] {
        match self {
            Self::Logical => &[
                "($L AND $L)",
                "($L AND $L)",
                "($L OR $L)",
                "($L XOR $L)",
                "(NOT $L)",
                "($I < $I)",
                "($I = $I)",
                "({$I <= $I < $I})",
                "ODD($I)",
                "($I ** $I > 9)",
                "($N :=: $N)",
                "($N :=: $N)",
                "($N = $N)",
                "($N\\node = $N\\node)",
                "EXISTS($N)",
                "($N IN $M)",
                "($N IN $M)",
                "($M <= $M)",
                "($M :=: $M)",
                "VALUE_UNIQUE($M)",
                "($P IN $Q)",
                "($P IN $Q)",
                "($I IN $N.numbers)",
                "VALUE_IN($Q, $P)",
                "VALUE_UNIQUE($Q)",
                "($T IN $U)",
                "($U = $U)",
                "($T = $T)",
                "($N.r * $I > 1)",
                "('S.LEAF' IN TYPEOF($N))",
                "('S.CROWD' IN TYPEOF($M))",
                "('S.MEMBER' IN TYPEOF($N.choice))",
                "('S.INNER' IN TYPEOF($N.choice))",
                "('S.INNER' IN TYPEOF($N))",
                "('BAG' IN TYPEOF($M))",
                "(SIZEOF(@) = 0)",
                "(SIZEOF(@) >= 2)",
                "(SIZEOF(@) < 3)",
                "(1 <= SIZEOF(@))",
            ],
            Self::Integer => &[
                "($I + $I)",
                "($I * $I)",
                "($I MOD $I)",
                "NVL($I, $I)",
                "$N.n",
                "$N.n",
                "$N.steps[$I]",
                "SIZEOF($M)",
                "SIZEOF($M)",
                "SIZEOF(@)",
                "SIZEOF($U)",
                "SIZEOF($Q)",
                "$N.grade",
                "SIZEOF(['S.LEAF', 'S.FORK', 'S.MEMBER', 'S.NONE'] * TYPEOF($N))",
            ],
            Self::Text => &["$N.word", "('S.' + $T)"],
            Self::Texts => &[
                "$N.words",
                "TYPEOF($N)",
                "TYPEOF($M)",
                "ROLESOF($N)",
                "($U + $U)",
                "($U - $U)",
                "($U * $U)",
                "(TYPEOF($N) * ['S.FORK', 'oak'])",
                "($U + $T)",
            ],
            Self::Node => &[
                "$N.next",
                "$N.next",
                "NVL($N, $N)",
                "NVL($N\\leaf, $N)",
                "NVL(node($I, 1.5, 1, $T, [], $P, [], [], $N, $M, ?), ?)",
            ],
            Self::Nodes => &[
                "$N.links",
                "$N.holders",
                "USEDIN($N, 'S.NODE.NEXT')",
                "USEDIN($N, 'S.FORK.LINKS')",
                "USEDIN($N, '')",
                "@",
                "@",
                "($M + $M)",
                "($M + $N)",
                "($M - $M)",
                "($M - $N)",
                "($M * $M)",
            ],
            Self::Pair => &["$N.key", "$N.key", "as_pair([$I, $I])"],
            Self::Pairs => &["($Q + [$P])"],
        }
    }

    fn literals(self) -> &'static [&'static str] {
        match self {
            Self::Logical => &["TRUE", "FALSE", "UNKNOWN"],
            Self::Integer => &["0", "1", "2", "3", "40", "(-2)"],
            Self::Text => &["'oak'", "'OAK'", "'LEAF'", "'S.NODE'"],
            Self::Texts => &["timbers"],
            Self::Node => &["origin"],
            Self::Nodes => &["nobody"],
            Self::Pair => &["corner"],
            Self::Pairs => &["diagonal", "holed"],
        }
    }
}

/// Writes one schema.
pub struct Author {
    pub rng: Rng,
    /// The variables in scope.
    pub variables: Vec<(Sort, String)>,
    /// Templates for the functions and derived attributes that have been declared.
    pub declared: Vec<(Sort, String)>,
}

impl Author {
    pub fn new(mut rng: Rng) -> Self {
        // Half the schemas have neither function, since a pass looks for them.
        let bounds = ["HIBOUND($M)", "LOBOUND($M)"].map(|it| (Sort::Integer, it.to_owned()));
        let declared = if rng.bool() {
            bounds.to_vec()
        } else {
            Vec::new()
        };
        Self {
            rng,
            variables: Vec::new(),
            declared,
        }
    }

    pub fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn among(&mut self, choices: &[(Sort, String)], sort: Sort) -> Option<String> {
        let fitting: Vec<_> = choices.iter().filter(|it| it.0 == sort).collect();
        self.rng.choice(fitting).map(|it| it.1.clone())
    }

    pub fn expression(&mut self, sort: Sort, depth: u32) -> String {
        let (variables, declared) = (self.variables.clone(), self.declared.clone());
        if depth == 0 || (sort != Sort::Logical && self.rng.u8(..4) == 0) {
            let variable = self
                .among(&variables, sort)
                .filter(|_| self.rng.u8(..8) > 0);
            let through_node = match sort {
                Sort::Logical => "($N.level > 1)",
                Sort::Nodes => self.pick(&["$N.links", "$N.holders", "nobody"]),
                Sort::Pair => "$N.key",
                _ => "",
            };
            return variable.unwrap_or_else(|| {
                match through_node.is_empty() || self.rng.u8(..6) == 0 {
                    true => self.pick(sort.literals()).to_owned(),
                    false => self.filled(through_node, 0),
                }
            });
        }
        let call = self
            .among(&declared, sort)
            .filter(|_| self.rng.u8(..3) == 0);
        let template = call.unwrap_or_else(|| self.pick(sort.templates()).to_owned());
        self.filled(&template, depth - 1)
    }

    /// The template with an expression for each placeholder.
    pub fn filled(&mut self, template: &str, depth: u32) -> String {
        let (mut text, mut characters) = (String::new(), template.chars());
        while let Some(character) = characters.next() {
            match character {
                '$' => {
                    let letter = characters.next();
                    let found = PLACEHOLDERS.iter().find(|it| Some(it.0) == letter);
                    text += &self.expression(found.expect("a known placeholder").1, depth);
                }
                '@' => {
                    let source = self.expression(Sort::Nodes, depth);
                    text += &self.query(&source, "$L", depth);
                }
                _ => text.push(character),
            }
        }
        text
    }

    /// In the condition's template, `#` stands for the element.
    pub fn query(&mut self, source: &str, condition: &str, depth: u32) -> String {
        let element = format!("e{}", self.variables.len());
        self.variables.push((Sort::Node, element.clone()));
        let condition = self.filled(&condition.replace('#', &element), depth);
        self.variables.pop();
        format!("QUERY({element} <* {source} | {condition})")
    }

    /// Writes with these variables in scope too.
    pub fn with<T>(&mut self, variables: &[(Sort, &str)], write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.variables.len();
        self.variables.extend(
            variables
                .iter()
                .map(|&(sort, name)| (sort, name.to_owned())),
        );
        let written = write(self);
        self.variables.truncate(outer);
        written
    }
}
