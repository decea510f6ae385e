//! The types and rules that a random schema chooses from. `$` is an attribute or a population, and `@`
//! is the schema's name. Each rule holds for some values and not for others, and most can notice a change
//! that is made somewhere else.

use super::genes::Genes;

#[derive(Clone, Copy)]
pub enum Family {
    Number,
    Text,
    Item,
    Numbers,
    Instance,
    Instances,
    Choice,
}

pub const RULES_OF_SELF: &[&str] = &[
    "NOT ('@.INNER' IN TYPEOF(SELF))",
    "'@.THING' IN TYPEOF(SELF)",
    "NOT ('@.E2' IN TYPEOF(SELF))",
    "SIZEOF(['@.E1', '@.E3', 'BASE.CONTENT'] * TYPEOF(SELF)) < 2",
    "NOT ODD(SIZEOF(TYPEOF(SELF)))",
    "is_a(SELF, '@.THING')",
    "NOT is_own(SELF, 'INNER')",
    "SIZEOF(USEDIN(SELF, '@.E1.A5')) = 0",
    "SIZEOF(USEDIN(SELF, '@.E2.A6') + USEDIN(SELF, '@.E2.A7')) <> 1",
    "NOT ('@.E1.A6' IN ROLESOF(SELF))",
    "SIZEOF(ROLESOF(SELF)) < 2",
    "SIZEOF(QUERY(each <* TYPEOF(SELF) | each LIKE '*ER')) = 0",
];

pub const GLOBAL_RULES: &[&str] = &[
    "SIZEOF($) < 9",
    "SIZEOF(QUERY(each <* $ | '@.INNER' IN TYPEOF(each))) < 6",
    "SIZEOF(QUERY(each <* $ | SIZEOF(QUERY(other <* $ | TYPEOF(each) = TYPEOF(other))) > 4)) = 0",
    "weight($) < 12",
];

impl Family {
    pub fn aggregate(genes: &Genes, gene: &str, element: &str) -> String {
        let kind = genes.pick(
            &format!("{gene} kind"),
            &["LIST", "LIST", "SET", "BAG", "ARRAY"],
        );
        let bounds: &[&str] = match kind {
            "ARRAY" => &["[1:2]", "[0:1]", "[1:3]"],
            _ => &["[0:?]", "[1:?]", "[1:3]", "[0:2]", "[1:limit]"],
        };
        let elements: &[&str] = match kind {
            "ARRAY" => &["", "OPTIONAL ", "UNIQUE "],
            "LIST" => &["", "", "UNIQUE "],
            _ => &[""],
        };
        let (bounds, elements) = (
            genes.pick(&format!("{gene} bounds"), bounds),
            genes.pick(&format!("{gene} elements"), elements),
        );
        format!("{kind} {bounds} OF {elements}{element}")
    }

    pub fn random_type(self, genes: &Genes, gene: &str) -> String {
        let pick = |options: &[&'static str]| genes.pick(&format!("{gene} type"), options);
        match self {
            Self::Number => pick(&["INTEGER", "REAL", "NUMBER", "amount", "size"]).into(),
            Self::Text => pick(&["STRING", "STRING(2)", "label"]).into(),
            Self::Item => pick(&["colour", "colour", "shade"]).into(),
            Self::Numbers => match pick(&["INTEGER", "amount", "series", ""]) {
                "" => "series".into(),
                element => Self::aggregate(genes, gene, element),
            },
            Self::Instance => pick(&["e0", "e1", "e2", "inner", "tool"]).into(),
            Self::Instances => Self::aggregate(genes, gene, pick(&["e0", "e1", "e2", "inner"])),
            Self::Choice => {
                pick(&["thing", "thing", "content", "content", "inner", "special"]).into()
            }
        }
    }

    pub fn constant(self) -> &'static str {
        match self {
            Self::Number => "2",
            Self::Text => "'ab'",
            Self::Item => "colour.green",
            Self::Numbers => "[1, 2]",
            Self::Instance | Self::Instances | Self::Choice => "?",
        }
    }

    pub fn rules(self) -> &'static [&'static str] {
        match self {
            Self::Number => &[
                "$ <> limit",
                "is_low($)",
                "NOT ('BASE.AMOUNT' IN TYPEOF($))",
                "'INTEGER' IN TYPEOF($)",
            ],
            Self::Text => &["LENGTH($) <> limit", "NOT ('BASE.CONTENT' IN TYPEOF($))"],
            Self::Item => &[
                "$ <> colour.red",
                "$ = colour.red",
                "$ >= colour.green",
                "$ IN [colour.red, colour.green]",
            ],
            Self::Numbers => &[
                "SIZEOF($) <> 2",
                "$[1] <> 2",
                "HIBOUND($) = 3",
                "LOINDEX($) = 1",
                "SIZEOF($ + $) = SIZEOF($)",
                "$ <> [2, 1]",
                "weight($) < 3",
                "NOT ('BAG' IN TYPEOF($))",
            ],
            Self::Instance => &[
                "NOT ('@.THING' IN TYPEOF($))",
                "$ <> SELF",
                "NOT EXISTS($\\e2)",
                "NOT is_a($, '@.E1')",
                "NOT EXISTS($.d_a0)",
                "NVL($.a0, 0) <> 2",
            ],
            Self::Instances => &[
                "VALUE_UNIQUE($)",
                "SIZEOF(QUERY(each <* $ | '@.INNER' IN TYPEOF(each))) < 2",
                "weight($) < 3",
            ],
            Self::Choice => &[
                "NOT ('@.SPECIAL' IN TYPEOF($))",
                "'@.SPECIAL' IN TYPEOF($)",
                "NOT ('BASE.AMOUNT' IN TYPEOF($))",
                "NOT ('@.INNER' IN TYPEOF($))",
                "$ <> colour.red",
                "NOT ('INTEGER' IN TYPEOF($))",
            ],
        }
    }
}
