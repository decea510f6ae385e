//! A random schema that has every construct, and a schema `base` that it imports from.

use super::genes::{Genes, Style};
use super::rules::{Family, GLOBAL_RULES};

pub struct Author<'a> {
    pub genes: &'a Genes,
    pub style: &'a Style,
    pub name: &'static str,
    pub entities: Vec<Entity>,
    pub attributes: Vec<Attribute>,
}

pub struct Entity {
    pub name: String,
    pub supertypes: Vec<String>,
}

pub struct Attribute {
    pub gene: String,
    pub name: String,
    pub owner: String,
    pub family: Family,
    pub ty: String,
}

const FAMILIES: [Family; 9] = {
    use Family::*;
    [
        Number, Text, Item, Numbers, Numbers, Instance, Instances, Choice, Choice,
    ]
};

impl<'a> Author<'a> {
    pub fn new(genes: &'a Genes, style: &'a Style) -> Self {
        let mut entities = Vec::<Entity>::new();
        for name in ["e0", "e0_kind", "e1", "e2", "e3", "e4", "e5"] {
            if name > "e2" && genes.one_in(&format!("{name} is absent"), 4) {
                continue;
            }
            // `e0_kind` has no attributes, so as a supertype it shows only in a complex instance.
            let earlier = [
                "", "e0", "e0", "e0", "e0_kind", "e0_kind", "e1", "e1", "e2", "e3",
            ];
            let first = genes.pick(&format!("{name} supertype"), &earlier);
            let second = genes.pick(
                &format!("{name} second supertype"),
                &["", "", "", "", "", "e1", "e2"],
            );
            let mut supertypes = vec![first.to_owned(), second.to_owned()];
            supertypes.dedup();
            supertypes.retain(|it| entities.iter().any(|entity| entity.name == *it));
            entities.push(Entity {
                name: name.into(),
                supertypes,
            });
        }
        let attribute = |(position, &family): (usize, &Family)| {
            let gene = format!("a{position}");
            let is_stray = genes.one_in(&format!("{gene} is of another family"), 40);
            let types = if is_stray {
                FAMILIES[(position + 2) % FAMILIES.len()]
            } else {
                family
            };
            Attribute {
                name: gene.clone() + genes.pick(&format!("{gene} name"), &["", "", "", "_b"]),
                owner: genes
                    .pick(
                        &format!("{gene} owner"),
                        &["e0", "e1", "e1", "e2", "e2", "e3", "e4", "e5"],
                    )
                    .into(),
                ty: types.random_type(genes, &gene),
                family: types,
                gene,
            }
        };
        let mut attributes = Vec::from_iter(FAMILIES.iter().enumerate().map(attribute));
        attributes.sort_by_key(|it| genes.one_in(&format!("{} comes last", it.gene), 4));
        let name = genes.pick("schema name", &["shop", "store"]);
        Self {
            genes,
            style,
            name,
            entities,
            attributes,
        }
    }

    pub fn text(&self) -> String {
        let (genes, style) = (self.genes, self.style);
        let mut imports = vec![
            "USE FROM base (colour, shade, amount, size, label, series, content);".to_owned(),
            format!(
                "{} FROM base (tool);",
                genes.pick("tool import", &["USE", "REFERENCE"])
            ),
            genes
                .pick(
                    "drill import",
                    &[
                        "",
                        "USE FROM base (drill);",
                        "USE FROM base (drill AS borer);",
                    ],
                )
                .into(),
        ];
        imports.push("REFERENCE FROM base (is_low);".into());
        let mut declarations = [self.selects(), self.algorithms()].concat();
        declarations.extend(self.entities.iter().map(|it| self.entity(it)));
        let text = format!(
            "SCHEMA base;\n{}\nEND_SCHEMA;\nSCHEMA {};\n{}\nCONSTANT limit : INTEGER := {}; END_CONSTANT;\n{}\nEND_SCHEMA;\n",
            style.in_any_order(self.base(), "\n"),
            self.name,
            style.in_any_order(imports, "\n"),
            genes.pick("limit", &[2, 3]),
            style.in_any_order(declarations, "\n"),
        );
        // An author may forget the strings when the schema is renamed.
        let prefix = genes.pick(
            "prefix",
            &[self.name, self.name, self.name, self.name, "shop"],
        );
        style.respell(&text.replace('@', &prefix.to_ascii_uppercase()))
    }

    fn where_clause(&self, gene: &str, one_in: usize, options: &[&str]) -> String {
        match self.genes.one_in(&format!("{gene} has a rule"), one_in) {
            true => format!(
                " WHERE wr1: {};",
                self.genes.pick(&format!("{gene} rule"), options)
            ),
            false => String::new(),
        }
    }

    pub fn list(&self, gene: &str, options: &[impl AsRef<str>]) -> String {
        self.style
            .in_any_order(self.genes.some_of(gene, options), ", ")
    }

    fn base(&self) -> Vec<String> {
        let genes = self.genes;
        let items = [
            "red, green, blue",
            "blue, green, red",
            "red, green",
            "red, grey, green, blue",
        ];
        let defined = |name: &str, types: &[&str], rules: &[&str]| {
            format!(
                "TYPE {name} = {};{} END_TYPE;",
                genes.pick(name, types),
                self.where_clause(name, 3, rules)
            )
        };
        let series = Family::aggregate(genes, "series", "INTEGER").replace("limit", "2");
        let members = self.list(
            "content",
            &[
                "amount", "size", "label", "colour", "shade", "series", "tool",
            ],
        );
        vec![
            format!(
                "TYPE colour = {}ENUMERATION OF ({}); END_TYPE;",
                genes.pick("colour is", &["", "", "EXTENSIBLE "]),
                genes.pick("colour", &items)
            ),
            format!(
                "TYPE shade = ENUMERATION OF ({}); END_TYPE;",
                genes.pick("shade", &["green, red", "red, green, blue"])
            ),
            defined(
                "amount",
                &["INTEGER", "NUMBER", "REAL"],
                &[
                    "SELF > 0",
                    "is_low(SELF)",
                    "NOT ('BASE.SIZE' IN TYPEOF(SELF))",
                ],
            ),
            defined(
                "size",
                &["amount", "amount", "INTEGER"],
                &["SELF < 3", "SELF <> 1"],
            ),
            defined(
                "label",
                &["STRING", "STRING(2)", "STRING(3)", "STRING(2) FIXED"],
                &["LENGTH(SELF) > 1"],
            ),
            defined("series", &[&series], &["SELF[1] > 0", "HIBOUND(SELF) = 3"]),
            format!("TYPE content = EXTENSIBLE SELECT ({members}); END_TYPE;"),
            format!(
                "ENTITY tool; code : label;{} END_ENTITY;",
                self.where_clause("tool", 4, &["code <> 'ab'"])
            ),
            "ENTITY drill SUBTYPE OF (tool); END_ENTITY;".into(),
            format!(
                "FUNCTION is_low(sum : {}) : LOGICAL; RETURN (sum < {}); END_FUNCTION;",
                genes.pick("is_low takes", &["NUMBER", "GENERIC"]),
                genes.pick("is_low", &["1.5", "3"])
            ),
        ]
    }

    fn selects(&self) -> Vec<String> {
        let entities = Vec::from_iter(self.entities.iter().map(|it| it.name.as_str()));
        let rules = [
            "NOT ('@.E1' IN TYPEOF(SELF))",
            "NOT ('@.E3' IN TYPEOF(SELF))",
        ];
        let outer = [&entities[1..], &["inner", "content", "special"]].concat();
        let mut selects = vec![
            format!(
                "TYPE inner = SELECT ({});{} END_TYPE;",
                self.list("inner", &entities),
                self.where_clause("inner", 4, &rules)
            ),
            format!(
                "TYPE special = inner;{} END_TYPE;",
                self.where_clause("special", 2, &rules)
            ),
            format!(
                "TYPE thing = SELECT ({}); END_TYPE;",
                self.list("thing", &outer)
            ),
        ];
        if self.genes.one_in("content is extended", 2) {
            selects.push(format!(
                "TYPE more = SELECT BASED_ON content WITH ({}); END_TYPE;",
                self.list("more", &entities[..3])
            ));
        }
        selects
    }

    fn algorithms(&self) -> Vec<String> {
        let locals = vec![
            "sum : INTEGER := 0;".into(),
            format!("step : INTEGER := {};", self.genes.pick("step", &[1, 2])),
        ];
        let mut algorithms = vec![
            format!(
                "FUNCTION weight(many : AGGREGATE OF GENERIC) : INTEGER; LOCAL {} END_LOCAL;
                 REPEAT each := 1 TO SIZEOF(many); sum := sum + step; END_REPEAT; RETURN (sum); END_FUNCTION;",
                self.style.in_any_order(locals, " ")
            ),
            "FUNCTION is_a(each : GENERIC; kind : STRING) : LOGICAL; RETURN (kind IN TYPEOF(each)); END_FUNCTION;".into(),
            "FUNCTION is_own(each : GENERIC; kind : STRING) : LOGICAL; RETURN (('@.' + kind) IN TYPEOF(each)); END_FUNCTION;".into(),
        ];
        if self.genes.one_in("global rule is there", 2) {
            let (entity, rule) = (
                self.genes.pick("global entity", &["e0", "e1", "e2"]),
                self.genes.pick("global rule", GLOBAL_RULES),
            );
            algorithms.push(format!(
                "RULE census FOR ({entity}); WHERE wr1: {}; END_RULE;",
                rule.replace('$', entity)
            ));
        }
        algorithms
    }
}
