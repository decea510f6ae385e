//! The `.notes.toml` file beside a schema's file.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::path::{Path, PathBuf};

use express_catalogue::notes::{Mention, RuleKey, RuleSelection};
use express_catalogue::{Error, Notes, fits};
use express_interpreter::Schemas;
use express_parser::{Diagnostic, Severity, SourceFile};
use express_runtime::Schema;
use express_semantics::{Origin, Program};

use super::LoadError;

fn path_beside(schema_file: &Path) -> Option<PathBuf> {
    Some(schema_file.with_extension("notes.toml")).filter(|it| it.is_file())
}

fn read(path: &Path) -> Result<SourceFile, LoadError> {
    SourceFile::read(path)
        .map_err(|it| LoadError::because(format!("cannot read {}: {it}", path.display())))
}

pub(super) fn beside(schema_file: &Path) -> Result<Option<Notes>, LoadError> {
    let parse = |path: PathBuf| {
        Notes::parse(read(&path)?.text()).map_err(|it| LoadError::because(it).in_file(&path))
    };
    path_beside(schema_file).map(parse).transpose()
}

/// The mistakes in the notes beside the program's sources. If there are notes, it takes the program.
pub fn check_notes(program: &mut Option<Program>) -> Result<Vec<Diagnostic>, LoadError> {
    let mut names_by_file = BTreeMap::<_, Vec<_>>::new();
    let schemas = program.iter().flat_map(Program::schemas);
    for (_, schema) in schemas.filter(|(_, it)| it.origin == Origin::Source) {
        if let Some(path) = path_beside(schema.source.path()) {
            names_by_file
                .entry(path)
                .or_default()
                .push(schema.name.clone());
        }
    }
    let Some(program) = program.take_if(|_| !names_by_file.is_empty()) else {
        return Ok(Vec::new());
    };
    let (all, mut diagnostics) = (Schemas::from(program), Vec::new());
    for (path, names) in names_by_file {
        let source = read(&path)?;
        match Notes::parse(source.text()) {
            Ok(notes) => {
                let schemas: Vec<_> = names.iter().filter_map(|it| all.get(it)).collect();
                diagnostics.extend(unmatched(&notes, &schemas, &source));
            }
            Err(Error::Notes { span, message, .. }) => {
                diagnostics.push(Diagnostic::new(
                    Severity::Error,
                    "bad-notes",
                    message,
                    &source,
                    span.into(),
                ));
            }
            Err(other) => return Err(LoadError::because(other)),
        }
    }
    Ok(diagnostics)
}

fn unmatched(notes: &Notes, schemas: &[&Schema], source: &SourceFile) -> Vec<Diagnostic> {
    let texts: Vec<_> = schemas
        .iter()
        .map(|it| (it.name(), it.rule_texts()))
        .collect();
    let rules: Vec<_> = (texts.iter())
        .flat_map(|(schema, rules)| {
            rules
                .iter()
                .map(|(name, text)| RuleKey::new(schema, name, text))
        })
        .collect();
    let warning = |(span, message): Mismatch| {
        Diagnostic::new(
            Severity::Warning,
            "unmatched-note",
            message,
            source,
            span.into(),
        )
    };
    let of_names = unknown_names(notes, schemas, &rules, source.text());
    let all = unknown_rules(notes, &rules).into_iter().chain(of_names);
    all.map(warning).collect()
}

/// Where in the notes, and what to say.
type Mismatch = (Range<usize>, String);

fn unknown_rules(notes: &Notes, rules: &[RuleKey<'_>]) -> Vec<Mismatch> {
    let mut found = Vec::new();
    let of_notes = notes.rule_notes().map(|it| it.selection());
    for selection in of_notes.chain(notes.faults().map(|it| it.selection())) {
        let any_text = RuleSelection {
            texts: None,
            ..selection
        };
        for name in selection.names {
            let takes =
                |it: RuleSelection<'_>| rules.iter().find(|rule| it.takes_as(name.get_ref(), rule));
            if takes(selection).is_some() {
                continue;
            }
            let message = match takes(any_text) {
                None => format!("no rule is named `{name}`"),
                Some(rule) => format!(
                    "this note was written for a different version of the rule `{}`; if the note \
                     is still true, add {} to `texts`",
                    rule.name, rule.fingerprint
                ),
            };
            found.push((name.span(), message));
        }
    }
    found
}

fn unknown_names(
    notes: &Notes,
    schemas: &[&Schema],
    rules: &[RuleKey<'_>],
    text: &str,
) -> Vec<Mismatch> {
    let mut found = Vec::new();
    let is_attribute = |name: &str| schemas.iter().any(|it| has_attribute(it, name));
    for rule in notes.prose_rules().filter(|it| !is_attribute(&it.name())) {
        found.push((
            rule.entity.span(),
            format!("there is no attribute `{}`", rule.name()),
        ));
    }
    let mut declared = BTreeSet::from_iter(schemas.iter().flat_map(|it| it.declared_names()));
    declared.extend(rules.iter().filter_map(|it| it.name.split('.').next()));
    for mention in BTreeSet::from_iter(notes.mentions()) {
        let (name, kind) = match mention {
            Mention::Entity(name) if !schemas.iter().any(|it| it.has_entity(name)) => {
                (name, "entity")
            }
            Mention::Attribute(name) if !is_attribute(name) => (name, "attribute"),
            Mention::Declaration(name) if !declared.iter().any(|it| fits(name, it)) => {
                (name, "declaration")
            }
            _ => continue,
        };
        found.push((
            first_use(text, name),
            format!("there is no {kind} `{name}`"),
        ));
    }
    found
}

fn has_attribute(schema: &Schema, name: &str) -> bool {
    match name.split_once('.') {
        Some((entity, attribute)) => schema.has_attribute(entity, attribute),
        None => schema
            .entity_names()
            .any(|it| schema.has_attribute(it, name)),
    }
}

/// Where the name first stands as a whole word.
fn first_use(text: &str, name: &str) -> Range<usize> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let mut uses = text
        .match_indices(name)
        .map(|(start, _)| start..start + name.len());
    let is_whole = |it: &Range<usize>| {
        !text[..it.start].ends_with(is_letter) && !text[it.end..].starts_with(is_letter)
    };
    uses.find(is_whole).unwrap_or_default()
}
