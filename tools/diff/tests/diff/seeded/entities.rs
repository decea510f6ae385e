//! The text of a random schema's entities.

use super::rules::RULES_OF_SELF;
use super::schema::{Attribute, Author, Entity};

impl Author<'_> {
    fn is_below(&self, name: &str, ancestor: &str) -> bool {
        let mut supertypes = self
            .entities
            .iter()
            .filter(|it| it.name == name)
            .flat_map(|it| &it.supertypes);
        supertypes.any(|it| it == ancestor || self.is_below(it, ancestor))
    }

    pub fn entity(&self, Entity { name, supertypes }: &Entity) -> String {
        let genes = self.genes;
        let has = |gene: &str, what: &str, one_in| genes.one_in(&format!("{gene} {what}"), one_in);
        let [
            mut explicit,
            mut derived,
            mut inverse,
            mut unique,
            mut rules,
        ] = [const { Vec::<String>::new() }; 5];
        for Attribute {
            gene,
            name: attribute,
            owner,
            family,
            ty,
        } in &self.attributes
        {
            if owner == name {
                explicit.push(format!(
                    "{attribute} : {}{ty};",
                    if has(gene, "is optional", 2) {
                        "OPTIONAL "
                    } else {
                        ""
                    }
                ));
                if has(gene, "is unique", 8) {
                    unique.push(format!("u_{gene} : {attribute};"));
                }
                let mut subject = attribute.clone();
                if has(gene, "is derived from", 4) {
                    subject = format!("d_{gene}");
                    derived.push(format!(
                        "{subject} : {} := {attribute};",
                        family.random_type(genes, &subject)
                    ));
                }
                if has(gene, "has a rule", 2) {
                    let rule = genes
                        .pick(&format!("{gene} rule"), family.rules())
                        .replace('$', &subject);
                    rules.push(format!("w_{gene} : {};", self.style.parenthesised(&rule)));
                }
            } else if self.is_below(name, owner)
                && has(gene, &format!("is redeclared in {name}"), 8)
            {
                let ty = if has(gene, "is narrowed", 2) {
                    &family.random_type(genes, &format!("{gene} in {name}"))
                } else {
                    ty
                };
                match has(gene, "becomes derived", 3) {
                    true => derived.push(format!(
                        "SELF\\{owner}.{attribute} : {ty} := {};",
                        genes.pick(&format!("{gene} value"), &["?", family.constant()])
                    )),
                    false => explicit.push(format!("SELF\\{owner}.{attribute} : {ty};")),
                }
            }
            let is_there = self.entities.iter().any(|it| it.name == *owner);
            if is_there && ty.ends_with(name) && has(gene, "has an inverse", 2) {
                let kinds = [
                    "SET OF",
                    "BAG OF",
                    "SET [0:1] OF",
                    "BAG [0:2] OF",
                    "SET [0:2] OF",
                ];
                inverse.push(format!(
                    "i_{gene} : {} {owner} FOR {attribute};",
                    genes.pick(&format!("{gene} inverse"), &kinds)
                ));
                if has(gene, "counts its inverse", 2) {
                    rules.push(format!("v_{gene} : SIZEOF(i_{gene}) <> 2;"));
                }
            }
        }
        if has(name, "has a rule", 2) {
            rules.push(format!(
                "own : {};",
                genes.pick(&format!("{name} rule"), RULES_OF_SELF)
            ));
        }
        let section = |heading: &str, parts: Vec<String>| match parts.is_empty() {
            true => String::new(),
            false => format!("{heading}\n  {}\n", self.style.in_any_order(parts, "\n  ")),
        };
        let (head, constraint) = self.subtypes(name);
        let subtype_of = if supertypes.is_empty() {
            String::new()
        } else {
            format!(" SUBTYPE OF ({})", supertypes.join(", "))
        };
        let sections = [
            ("DERIVE", derived),
            ("INVERSE", inverse),
            ("UNIQUE", unique),
            ("WHERE", rules),
        ];
        let sections = sections
            .map(|(heading, parts)| section(heading, parts))
            .concat();
        format!(
            "ENTITY {name}{head}{subtype_of};\n  {}\n{sections}END_ENTITY;{constraint}",
            explicit.join("\n  ")
        )
    }

    /// What stands after the entity's name, and a SUBTYPE_CONSTRAINT.
    fn subtypes(&self, name: &str) -> (String, String) {
        let genes = self.genes;
        let subtypes = self
            .entities
            .iter()
            .filter(|it| it.supertypes.iter().any(|it| it == name));
        let subtypes = Vec::from_iter(subtypes.map(|it| it.name.clone()));
        let is_abstract = !subtypes.is_empty() && genes.one_in(&format!("{name} is abstract"), 4);
        let head = if is_abstract { " ABSTRACT" } else { "" };
        let [a, b, rest @ ..] = &subtypes[..] else {
            return (head.into(), String::new());
        };
        let one_of =
            |parts: Vec<String>| format!("ONEOF ({})", self.style.in_any_order(parts, ", "));
        let expression = match genes.pick(&format!("{name} expression"), &[0, 0, 0, 1, 2, 3, 4, 5])
        {
            0 => one_of(subtypes.clone()),
            1 => one_of(genes.some_of(&format!("{name} one of"), &subtypes)),
            2 => one_of([&[format!("{a} AND {b}")], rest].concat()),
            3 => one_of([&[format!("{a} AND {b}"), a.clone()], rest].concat()),
            4 => one_of([&[format!("{a} ANDOR {b}")], rest].concat()),
            _ => self.style.in_any_order(subtypes.clone(), " ANDOR "),
        };
        match genes.pick(
            &format!("{name} constraint"),
            &["clause", "clause", "declaration", "total"],
        ) {
            "clause" => (format!("{head} SUPERTYPE OF ({expression})"), String::new()),
            kind => {
                let total = if kind == "total" {
                    format!(
                        "TOTAL_OVER ({}); ",
                        self.list(&format!("{name} total"), &subtypes)
                    )
                } else {
                    String::new()
                };
                (
                    head.into(),
                    format!(
                        "\nSUBTYPE_CONSTRAINT c_{name} FOR {name}; {total}{expression}; END_SUBTYPE_CONSTRAINT;"
                    ),
                )
            }
        }
    }
}
