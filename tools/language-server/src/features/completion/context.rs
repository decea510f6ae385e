//! Decides what can stand at the cursor, from the tokens before it and from what the checker saw.

use express_mapping::compiler::editing as mapping;
use express_parser::editing::{Lexeme, LexemeKind, reserved_words};
use express_semantics::editing::Seen;
use express_semantics::{AttributeKind, EntityId, Item, Named, SchemaId, Span, Type};

use super::offers::Offers;
use crate::analysis::{Analysis, Symbol, declaration_at};
use crate::workspace::{File, Viewpoint};

pub(super) struct Context<'a> {
    pub analysis: &'a Analysis,
    pub viewpoint: Viewpoint<'a>,
    pub file: &'a File,
    /// The tokens before the cursor's.
    pub before: &'a [Lexeme],
    pub probe: Span,
}

impl Context<'_> {
    /// The text of the token so many before the cursor's, in upper case.
    fn back(&self, count: usize) -> String {
        let at = self.before.len().checked_sub(count);
        let text = at.map_or("", |at| self.file.slice(self.before[at].span));
        text.to_ascii_uppercase()
    }

    /// How far back the latest of these tokens is.
    fn latest(&self, words: &[&str]) -> Option<usize> {
        (1..=self.before.len()).find(|&count| words.contains(&&*self.back(count)))
    }

    fn entity(&self, schema: SchemaId, name: &str) -> Option<EntityId> {
        match self.analysis.program()[schema].named(name)? {
            Named::Entity(id) => Some(id),
            Named::Type(_) => None,
        }
    }

    pub fn in_code(&self, offers: &mut Offers<'_>) -> Option<()> {
        let Some((schema, block)) = self.analysis.block_at(self.file, self.probe.start) else {
            return offers.keywords(["SCHEMA"]);
        };
        if let Some(count) = self
            .latest(&["FROM", ";"])
            .filter(|&it| self.back(it) == "FROM")
        {
            return self.in_import(count, offers);
        }
        let around = declaration_at(block, self.probe.start);
        let this = around.and_then(|it| self.entity(schema, it.name().as_str()));
        let mut seen = self.analysis.seen_at(self.file, self.probe);
        let seen = seen.find(|it| matches!(it, Seen::UnknownMember(_) | Seen::UnknownValue { .. }));
        match (&*self.back(1), seen) {
            (".", Some(Seen::UnknownMember(ty))) if self.back(3) != "\\" => {
                offers.members(schema, ty)
            }
            (".", _) => offers.attributes(self.entity(schema, &self.back(2))?),
            ("\\", Some(Seen::UnknownMember(ty))) => offers.groups(schema, ty),
            ("\\", _) => offers.supertypes(schema, this?),
            ("FOR", _) if this.is_some() => offers.attributes(self.entity(schema, &self.back(2))?),
            (_, Some(Seen::UnknownValue { this, variables })) => {
                offers.variables(variables);
                if let Some(Named::Entity(entity)) = this {
                    offers.attributes(*entity);
                }
                offers.names(schema, |_| true);
                offers.enumeration_items(schema);
                offers.keywords(reserved_words())
            }
            ("(" | ",", _) if self.is_in_entity_list() => {
                offers.names(
                    schema,
                    |it| matches!(it, Item::Entity(id) if Some(id) != this),
                );
                offers.keywords(
                    self.latest(&["SUPERTYPE", "SUBTYPE", ";"])
                        .filter(|&it| self.back(it) == "SUPERTYPE")
                        .map(|_| "ONEOF"),
                )
            }
            _ if self.is_in_unique_clause() => {
                offers.attributes(this?);
                offers.keywords(["SELF", "WHERE", "END_ENTITY"])
            }
            _ => {
                let is_type = matches!(
                    &*self.back(1),
                    ":" | "OF" | "OPTIONAL" | "UNIQUE" | "BASED_ON" | "="
                ) || self
                    .latest(&["SELECT", "WITH", ";"])
                    .is_some_and(|it| self.back(it) != ";");
                let is_call = self.file.text()[self.probe.end as usize..].starts_with('(');
                offers.names(schema, |it| it.named().is_some() || is_call || !is_type);
                offers.keywords(reserved_words())
            }
        }
    }

    fn is_in_entity_list(&self) -> bool {
        let latest = self.latest(&["SUBTYPE", "SUPERTYPE", "ONEOF", "TOTAL_OVER", "RULE", ";"]);
        latest.is_some_and(|count| self.back(count) != ";")
    }

    /// UNIQUE starts a clause only after a semicolon. Elsewhere it is part of a type.
    fn is_in_unique_clause(&self) -> bool {
        let latest = self.latest(&["UNIQUE", "WHERE", "END_ENTITY"]);
        latest.is_some_and(|count| self.back(count) == "UNIQUE" && self.back(count + 1) == ";")
    }

    /// FROM is `count` tokens back.
    fn in_import(&self, count: usize, offers: &mut Offers<'_>) -> Option<()> {
        match &*self.back(1) {
            "FROM" => offers.schemas(self.viewpoint),
            "(" | "," => {
                let is_use = self.back(count + 1) == "USE";
                offers.exports(self.viewpoint, &self.back(count - 1), |it| {
                    !is_use || it.named().is_some()
                })
            }
            _ => None,
        }
    }

    /// `string` is the token that holds the cursor.
    pub fn in_string(&self, string: Span, offers: &mut Offers<'_>) -> Option<()> {
        let typed = self.file.slice(Span::new(string.start, self.probe.start));
        let mut text = typed.strip_prefix('\'')?.to_owned();
        for [earlier, plus] in self.before.as_rchunks().1.iter().rev() {
            if earlier.kind != LexemeKind::String || self.file.slice(plus.span) != "+" {
                break;
            }
            text.insert_str(0, self.file.slice(earlier.span).trim_matches('\''));
        }
        let program = self.analysis.program();
        match text.split('.').collect::<Vec<_>>()[..] {
            [""] => offers.symbols(program.schemas().map(|it| Symbol::Schema(it.0))),
            [schema, ""] => offers.names(program.schema_named(schema)?, |it| it.named().is_some()),
            [schema, entity, ""] => {
                let entity = self.entity(program.schema_named(schema)?, entity)?;
                let visible = program[entity].visible.iter().copied();
                let explicit =
                    visible.filter(|&it| matches!(program[it].kind, AttributeKind::Explicit));
                offers.symbols(explicit.map(Symbol::Attribute))
            }
            _ => None,
        };
        offers.in_upper_case()
    }

    pub fn in_mapping(&self, offers: &mut Offers<'_>) -> Option<()> {
        if self.latest(&[";"]).is_none() {
            return match &*self.back(1) {
                "FROM" | "TO" => offers.schemas(self.viewpoint),
                _ => offers.keywords(["MAPPING", "FROM", "TO"]),
            };
        }
        let program = self.analysis.program();
        let names = mapping::schema_names(&self.file.source)?;
        let [arm, mim] = names.map(|it| program.schema_named(it));
        let mapped = || self.entity(arm?, &self.back(self.latest(&["ENTITY"])? - 1));
        match (&*self.back(1), &*self.back(2)) {
            // The lexer of mapping files skips the backslash.
            ("SELF", "ATTRIBUTE") => offers.supertypes(arm?, mapped()?),
            ("ATTRIBUTE" | "WHEN", _) => offers.attributes(mapped()?),
            (".", entity) if self.back(3) == "SELF" => {
                offers.attributes(self.entity(arm?, entity)?)
            }
            (".", entity) => offers.members(
                mim?,
                &Type::Named(Named::Entity(self.entity(mim?, entity)?)),
            ),
            ("ENTITY" | "TO" | "IS" | "EXTENDS", _)
            | ("(", "SUBTYPE" | "SUPERTYPE" | "MAPPING_OF") => offers.known(arm?),
            _ => {
                offers.known(mim?);
                offers.keywords(mapping::keywords().iter().copied())
            }
        }
    }
}
