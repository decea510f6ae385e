//! The schema names inside the strings that TYPEOF and USEDIN are given.
//!
//! A string that matched something must match the same thing in the long form, and one that
//! matched nothing must still match nothing.

use express_semantics::*;

use crate::names::FlatNames;
use crate::selection::KeptParts;

pub(crate) struct Strings<'s> {
    pub selection: &'s KeptParts<'s>,
    pub names: &'s FlatNames,
    /// The name of the long form, in upper case.
    pub schema: String,
}

impl Strings<'_> {
    /// The new value of a constant string that the checker resolved, or tried to.
    pub fn resolved(&self, target: &Target) -> Option<String> {
        let program = self.selection.program;
        match target {
            Target::String {
                schema,
                item,
                attribute,
            } => {
                let attribute = attribute
                    .as_ref()
                    .map_or(String::new(), |it| format!(".{it}"));
                let new = self.names.ident(*item);
                let text = match new.filter(|_| self.selection.root.imported.contains(schema)) {
                    Some(name) => format!("{}.{name}{attribute}", self.schema),
                    None => {
                        let (schema, name) = (&program[*schema].name, program.name_of(*item));
                        self.unmatched(&format!("{schema}.{name}{attribute}"))
                    }
                };
                Some(text.to_ascii_uppercase())
            }
            Target::UnmatchedString(text) => Some(self.unmatched(text)),
            _ => None,
        }
    }

    fn unmatched(&self, text: &str) -> String {
        let (schema, rest) = text.split_once('.').unwrap_or_default();
        let name = rest.split('.').next().unwrap_or_default();
        match self.imported(schema) {
            Some(_) if !self.names.taken.contains(name) => format!("{}.{rest}", self.schema),
            _ => text.to_owned(),
        }
    }

    fn imported(&self, name: &str) -> Option<&Schema> {
        let imported = self.selection.root.imported.iter();
        let mut schemas = imported.map(|&id| &self.selection.program[id]);
        schemas.find(|schema| schema.name.eq_ignore_ascii_case(name))
    }

    /// The new value of any other literal that starts with a schema's name in upper case, and so
    /// may become such a string at run time. The bare name counts only if `may_be_joined`.
    pub fn literal(&self, text: &str, may_be_joined: bool) -> Option<String> {
        let mut parts: Vec<_> = text.splitn(3, '.').map(str::to_owned).collect();
        if parts.len() == 1 && !may_be_joined || parts[0] != parts[0].to_ascii_uppercase() {
            return None;
        }
        let old = self.imported(&parts[0])?;
        parts[0].clone_from(&self.schema);
        if let Some(name) = parts.get_mut(1)
            && let Some(known) = old
                .known
                .iter()
                .find(|it| it.name.eq_ignore_ascii_case(name))
            && let Some(new) = self.names.ident(known.item)
        {
            *name = new.text.to_ascii_uppercase();
        }
        Some(parts.join("."))
    }
}
