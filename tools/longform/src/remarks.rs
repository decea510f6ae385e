//! Carries tagged remarks into the long form, with the new names in their tags and links.

use express_parser::ast::{Ident, RemarkKind, Schema};
use express_parser::remarks::{Annotations, NamePath, links_in};
use express_parser::{Parsed, SourceFile, parse};
use express_semantics::{Item, Location, Program, SchemaId, TypeKind};
use rustc_hash::FxHashMap;

/// Stands before the remarks, so that a later run knows that no person wrote them.
const HEADING: &str = "-- The tagged remarks of the schemas that this long form is made from.";

/// A declaration of the long form, and where it came from.
pub(crate) struct Copied {
    pub origin: Location,
    pub item: Option<Item>,
    pub name: Ident,
}

pub(crate) struct RemarkCarrier<'a> {
    program: &'a Program,
    /// The name of the long form.
    schema: &'a str,
    /// The path in the long form of the root schema and of each copied declaration.
    paths: FxHashMap<Location, String>,
}

impl<'a> RemarkCarrier<'a> {
    /// The text that follows END_SCHEMA in `listing`. It is empty if no remark has a tag.
    pub fn text(
        program: &'a Program,
        root: SchemaId,
        listing: &'a Schema,
        copied: &[Copied],
    ) -> String {
        let schema = listing.name.as_str();
        let paths = copied
            .iter()
            .map(|it| (it.origin, format!("{schema}.{}", it.name)));
        let root = program[root].location;
        let paths = paths.chain([(root, schema.to_owned())]).collect();
        let mut carrier = Self {
            program,
            schema,
            paths,
        };
        // A SUBTYPE_CONSTRAINT becomes a part of its entity.
        let constraints = program[root.schema]
            .constraints
            .iter()
            .map(|&id| &program[id]);
        let constraints =
            Vec::from_iter(constraints.filter(|it| it.name.is_some()).filter_map(|it| {
                Some((
                    it.location,
                    carrier.paths.get(&program[it.entity].location)?.clone(),
                ))
            }));
        carrier.paths.extend(constraints.iter().cloned());

        let mut remarks = carrier.remarks_on(root, schema, "");
        for it in copied {
            let path = &carrier.paths[&it.origin];
            remarks.extend(carrier.remarks_on(it.origin, path, ""));
            // A closed enumeration also has the items of its base and its extensions.
            if let Some(Item::Type(id)) = it.item {
                for relative in program.family(id).into_iter().filter(|&it| it != id) {
                    let TypeKind::Enumeration(enumeration) = &program[relative].kind else {
                        continue;
                    };
                    for item in &enumeration.items {
                        remarks.extend(carrier.remarks_on(
                            item.location,
                            &format!("{path}.{}", item.name),
                            "",
                        ));
                    }
                }
            }
        }
        for (location, entity) in &constraints {
            remarks.extend(carrier.remarks_on(*location, entity, ".__subtype_constraint"));
        }
        match remarks.is_empty() {
            true => String::new(),
            false => with_subjects(&listing.to_string(), &remarks),
        }
    }

    /// `main_role` ends the tag of the subject's main text.
    fn remarks_on(&self, subject: Location, path: &str, main_role: &str) -> Vec<String> {
        let remarks = self.program.tagged_remarks(subject).into_iter();
        let written = remarks.map(|it| {
            let rest = if it.path.is_empty() {
                main_role
            } else {
                &it.path
            };
            let (tag, body) = (format!("{path}{rest}"), self.relinked(it.body));
            match it.kind {
                RemarkKind::Embedded => format!("(*\"{tag}\"{body}*)"),
                RemarkKind::Tail => format!("--\"{tag}\"{}", body.trim_end()),
            }
        });
        written.collect()
    }

    /// A link to something of another schema that is left out stays as it is.
    fn relinked(&self, body: &str) -> String {
        let (mut text, mut copied) = (String::new(), 0);
        for link in links_in(body, 0) {
            let written = link.span.range();
            if let Some(path) = self.new_path(body, &link) {
                text.extend([&body[copied..written.start], &path]);
                copied = written.end;
            } else if link.steps[0].name.eq_ignore_ascii_case(self.schema) {
                // Without `express:` it is shown as text, and gets no warning.
                text += &body[copied..written.start - "express:".len()];
                copied = written.start;
            }
        }
        (text + &body[copied..]).replace("\r\n", "\n")
    }

    fn new_path(&self, body: &str, link: &NamePath) -> Option<String> {
        let (declaration, members) = link.steps.split_at(link.steps.len().min(2));
        let mut path = self
            .paths
            .get(&self.program.location_named(declaration)?)?
            .clone();
        for step in members {
            path.extend([".", &body[step.span.range()]]);
        }
        Some(path)
    }
}

/// Drops the remarks whose subjects the long form lacks, such as an item of an extension that it does not see.
fn with_subjects(listing: &str, remarks: &[String]) -> String {
    let file = SourceFile::new("", format!("{listing}\n{}\n", remarks.join("\n")));
    let parsed = parse(&file);
    let annotations = Annotations::new(&file, &parsed.schemas, &parsed.remarks);
    let kept = annotations
        .tagged()
        .iter()
        .zip(remarks)
        .filter(|it| it.0.topic.is_some());
    let mut text = format!("\n{HEADING}\n\n");
    kept.for_each(|(_, remark)| text.extend([remark, "\n"]));
    text
}

/// Whether a file has no remarks, or only such as [`RemarkCarrier`] writes.
pub(crate) fn are_all_carried(file: &SourceFile, parsed: &Parsed) -> bool {
    parsed.remarks.split_first().is_none_or(|(first, rest)| {
        file.slice(first.span).trim_end() == HEADING && rest.iter().all(|it| it.tag.is_some())
    })
}
