//! Writes an ENTITY entry for each `ae` of a table, and an ATTRIBUTE entry for each `aa`.

use std::collections::BTreeMap;

use super::Prose;
use super::notation::Notation;
use super::xml::Element;

/// The elements that are converted, or that only cite other parts of the standard.
const KNOWN: [&str; 8] = [
    "aa",
    "aimelt",
    "alt_map",
    "refpath",
    "refpath_extend",
    "rules",
    "source",
    "express_ref",
];
const SIMPLE_TYPES: [&str; 7] = [
    "BINARY", "BOOLEAN", "INTEGER", "LOGICAL", "NUMBER", "REAL", "STRING",
];
const WIDTH: usize = 96;

#[derive(Default)]
pub(super) struct TableWriter {
    pub text: String,
    pub prose: Vec<Prose>,
}

/// What is being written, for notes to the author.
#[derive(Clone, Copy)]
struct Subject<'s> {
    name: &'s str,
    /// That of the entry's first line.
    indent: &'s str,
}

/// One alternative: its `alt_map`, if it has one, and what follows the `:`.
struct Case<'e> {
    alternative: Option<&'e Element>,
    body: String,
}

impl TableWriter {
    pub(super) fn tables(&mut self, module: &Element) {
        // A table may come back to an entity, and a mapping file may not.
        let (mut entities, mut positions) = (Vec::<Vec<_>>::new(), BTreeMap::new());
        let mut others = Vec::new();
        for row in module
            .all("mapping_table")
            .flat_map(|table| &table.children)
        {
            match row
                .attribute("entity")
                .filter(|it| row.name == "ae" && is_name(it))
            {
                Some(name) => {
                    let position = positions.entry(name.to_ascii_lowercase());
                    let position = *position.or_insert(entities.len());
                    entities.resize_with(entities.len().max(position + 1), Vec::new);
                    entities[position].push((name, row));
                }
                None => others.push(row),
            }
        }
        for rows in &entities {
            self.text.push('\n');
            self.entity(rows[0].0, &Vec::from_iter(rows.iter().map(|it| it.1)));
        }
        for row in others {
            let name = row.attribute("constraint").or(row.attribute("entity"));
            let subject = Subject {
                name: name.unwrap_or(&row.name),
                indent: "",
            };
            self.text.push('\n');
            self.note(
                subject,
                row,
                &format!(
                    "left out, because it does not belong to an entity's entry: {}",
                    row.content()
                ),
            );
        }
    }

    fn entity(&mut self, name: &str, rows: &[&Element]) {
        let subject = Subject { name, indent: "" };
        let mut cases = Vec::new();
        for row in rows {
            let found = self.cases(subject, row);
            let mut paths = row.all("refpath").chain(row.all("alt_map"));
            let has_path = paths.any(|it| !it.content().trim().is_empty());
            match row.attribute("original_module") {
                // To say the element again would replace that module's entry, and lose its path.
                Some(module) if !has_path => {
                    self.remark("", &format!("Adds to the module {module}."))
                }
                _ => cases.extend(found),
            }
        }
        let label =
            |id: &str| Some(format!("{}_{id}", name.to_ascii_lowercase())).filter(|it| is_name(it));
        let own_label = |case: &Case<'_>| label(case.alternative?.attribute("id")?);
        let labels: Vec<_> = cases
            .iter()
            .filter_map(own_label)
            .filter(|_| cases.len() > 1)
            .collect();
        self.entry(subject, &format!("ENTITY {name}"), &cases, own_label);
        for row in rows.iter().flat_map(|row| row.all("aa")) {
            // `alt_map.inc` says that the alternative is one that was described before.
            self.attribute(name, row, |case| {
                label(case.alternative?.attribute("alt_map.inc")?).filter(|it| labels.contains(it))
            });
        }
        self.text += "END_ENTITY;\n";
    }

    fn attribute(
        &mut self,
        entity: &str,
        row: &Element,
        label: impl Fn(&Case<'_>) -> Option<String>,
    ) {
        let written = row.attribute("attribute").unwrap_or_default();
        let qualified = written.split(" RENAMED ").next().unwrap_or_default().trim();
        let qualified = qualified.rsplit('\\').next().unwrap_or_default();
        let (owner, name) = match qualified.split_once('.') {
            Some((owner, name)) => (Some(owner), name),
            None => (row.attribute("inherited_from_entity"), qualified),
        };
        let subject = Subject {
            name: &format!("{entity}.{name}"),
            indent: "  ",
        };
        if !is_name(name) || !owner.is_none_or(is_name) {
            return self.note(
                subject,
                row,
                &format!("left out, because `{written}` is not a valid attribute name"),
            );
        }
        let mut heading = match owner {
            Some(owner) => format!("ATTRIBUTE SELF\\{owner}.{name}"),
            None => format!("ATTRIBUTE {name}"),
        };
        match row.attribute("assertion_to") {
            None | Some("*") => {}
            Some(target)
                if SIMPLE_TYPES
                    .iter()
                    .any(|it| it.eq_ignore_ascii_case(target)) => {}
            Some(target) if is_name(target) => heading += &format!(" TO {target}"),
            Some(target) => self.note(
                subject,
                row,
                &format!("the table says that it refers to `{target}`, which is not a valid name"),
            ),
        }
        let cases = self.cases(subject, row);
        if !cases.is_empty() {
            self.entry(subject, &heading, &cases, label);
        }
    }

    fn entry(
        &mut self,
        Subject { indent, .. }: Subject<'_>,
        heading: &str,
        cases: &[Case<'_>],
        label: impl Fn(&Case<'_>) -> Option<String>,
    ) {
        self.text += &format!("{indent}{heading}");
        for case in cases {
            let label = label(case).filter(|_| cases.len() > 1 || !indent.is_empty());
            let mut body = case.body.replace('\n', &format!("\n{indent}  "));
            if cases.len() > 1 || label.is_some() {
                let label = label.map(|it| format!(" {it}")).unwrap_or_default();
                self.text += &format!("\n{indent}  CASE{label}");
                body = body.replace('\n', "\n  ");
            }
            self.text += &format!(" : {body};");
        }
        self.text += if cases.is_empty() { ";\n" } else { "\n" };
    }

    /// The cases of an `ae` or an `aa` that can be converted. The rest becomes remarks.
    fn cases<'e>(&mut self, subject: Subject<'_>, row: &'e Element) -> Vec<Case<'e>> {
        let alternatives: Vec<_> = row.all("alt_map").collect();
        self.notes_in(subject, row, "");
        let is_explained = |it: &&Element| {
            it.attribute("alt_map.inc").is_some() || it.all("description").next().is_some()
        };
        if alternatives.len() > 1 && !alternatives.iter().any(is_explained) {
            let count = alternatives.len();
            self.note(
                subject,
                row,
                &format!("the table does not say when each of its {count} alternatives applies"),
            );
        }
        for path in row
            .all("refpath")
            .filter(|it| !alternatives.is_empty() && !it.content().trim().is_empty())
        {
            self.note(
                subject,
                path,
                &format!(
                    "left out, because it is outside the alternatives: {}",
                    path.content()
                ),
            );
        }
        let mut cases = Vec::new();
        for &alternative in &alternatives {
            let id = alternative
                .attribute("id")
                .or(alternative.attribute("alt_map.inc"));
            self.notes_in(
                subject,
                alternative,
                &format!("alternative {}: ", id.unwrap_or("?")),
            );
            cases.extend(self.body(subject, alternative, row).map(|body| Case {
                alternative: Some(alternative),
                body,
            }));
        }
        if alternatives.is_empty() {
            cases.extend(self.body(subject, row, row).map(|body| Case {
                alternative: None,
                body,
            }));
        }
        cases
    }

    /// Notes what an element has beside its notation.
    fn notes_in(&mut self, subject: Subject<'_>, element: &Element, prefix: &str) {
        let unknown = element
            .children
            .iter()
            .filter(|it| !KNOWN.contains(&&*it.name));
        let texts = unknown
            .map(|it| (it, it.content()))
            .chain([(element, element.text.clone())]);
        for (place, text) in texts.filter(|(_, text)| !text.trim().is_empty()) {
            self.note(subject, place, &format!("{prefix}{text}"));
        }
        for rules in element
            .all("rules")
            .filter(|it| !it.content().trim().is_empty())
        {
            self.remark(subject.indent, &format!("Rules: {}", rules.content()));
        }
    }

    /// Nothing if the text is prose.
    fn notation(
        &mut self,
        subject: Subject<'_>,
        element: &Element,
        text: &str,
    ) -> Option<Notation> {
        let notation = Notation::read(text);
        if notation.is_prose() {
            self.note(
                subject,
                element,
                &format!("left out, because it is prose and not mapping notation: {text}"),
            );
            return None;
        }
        for remark in notation.remarks.iter().filter(|it| !it.trim().is_empty()) {
            self.note(subject, element, remark);
        }
        Some(notation)
    }

    /// What follows the `:` of one alternative. `row` is its `ae` or `aa`.
    fn body(&mut self, subject: Subject<'_>, element: &Element, row: &Element) -> Option<String> {
        let content =
            |of: &Element, name| Vec::from_iter(of.all(name).map(Element::content)).join("\n");
        let aimelt = Some(content(element, "aimelt")).filter(|it| !it.trim().is_empty());
        let aimelt = aimelt.unwrap_or_else(|| content(row, "aimelt"));
        let keywords = Vec::from_iter(Notation::read(&aimelt).names().map(str::to_owned)).join(" ");
        if keywords.eq_ignore_ascii_case("NO MAPPING EXTENSION PROVIDED") {
            self.remark(
                subject.indent,
                &format!("{}: the table provides no extension.", subject.name),
            );
            return None;
        }
        let is_identical = keywords.eq_ignore_ascii_case("IDENTICAL MAPPING");
        let mim_element = match is_identical || keywords.split(' ').all(|it| it == "PATH") {
            true => Notation::default(),
            false => self.notation(subject, element, &aimelt).unwrap_or_default(),
        };
        let (own, added) = (
            content(element, "refpath"),
            content(element, "refpath_extend"),
        );
        let path = self.notation(subject, element, &format!("{own}\n{added}"))?;
        if let Some(extension) = element
            .all("refpath_extend")
            .next()
            .filter(|_| own.trim().is_empty())
        {
            let select = extension
                .attribute("extended_select")
                .or(path.names().next());
            if let Some(select) = select.filter(|it| is_name(it) && !path.is_empty()) {
                return Some(format!("EXTENDS {select} PATH\n{}", path.laid_out()));
            }
        }
        let start = match is_identical {
            true => "IDENTICAL MAPPING".to_owned(),
            false => mim_element.laid_out(),
        };
        match (start.is_empty(), path.is_empty()) {
            (false, true) => Some(start),
            (_, false) => Some(
                format!("{start} PATH\n{}", path.laid_out())
                    .trim_start()
                    .to_owned(),
            ),
            _ if row.attribute("original_module").is_some() => None,
            _ => {
                self.note(subject, element, "has no MIM element and no reference path");
                None
            }
        }
    }

    /// Lists something for the author, and puts it in the file as a remark.
    fn note(&mut self, subject: Subject<'_>, place: &Element, text: &str) {
        let text = Vec::from_iter(text.split_whitespace()).join(" ");
        self.remark(subject.indent, &format!("{}: {text}", subject.name));
        self.prose.push(Prose {
            line: place.line,
            subject: subject.name.to_owned(),
            text,
        });
    }

    pub(super) fn remark(&mut self, indent: &str, text: &str) {
        let mut width = WIDTH;
        let words = text.split(|it: char| it.is_whitespace() || it.is_control());
        for (position, word) in words.filter(|it| !it.is_empty()).enumerate() {
            if width + word.len() >= WIDTH {
                let end = if position == 0 { "" } else { "\n" };
                self.text += &format!("{end}{indent}--");
                width = indent.len();
            }
            self.text += &format!(" {word}");
            width += word.len() + 1;
        }
        self.text.push('\n');
    }
}

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(|it: char| it.is_ascii_alphabetic())
        && text
            .chars()
            .all(|it| it.is_ascii_alphanumeric() || it == '_')
}
