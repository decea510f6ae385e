//! What the constant strings given to TYPEOF and USEDIN name, and what was meant when they name
//! nothing.

use express_parser::ast::{self, ExprKind};

use super::Lowerer;
use crate::diagnose::Code;
use crate::ir::Role;
use crate::resolve::Meaning;
use crate::*;

const SIMPLE_NAMES: [&str; 11] = [
    "ARRAY", "BAG", "BINARY", "BOOLEAN", "INTEGER", "LIST", "LOGICAL", "NUMBER", "REAL", "SET",
    "STRING",
];

#[derive(Clone, Copy)]
pub(super) enum Match<T> {
    /// It means this whatever the schema of the file is.
    Exact(T),
    /// Only the runtime can tell.
    Dynamic,
    Never,
}

/// Why a string names nothing.
pub(super) enum TypeStringFault {
    Malformed,
    NoSchema,
    NoName(SchemaId),
    NotAnEntity,
    NoAttribute(EntityId),
    NotExplicit,
    /// It is not in this build, or is lost to an error; the string is not to blame.
    Absent,
}

impl<'r> Lowerer<'r, '_> {
    /// What `schema.name` is, and whether it is so under the schema of every file.
    pub(super) fn qualified(
        &self,
        schema: &str,
        name: &str,
    ) -> Result<(Named, bool), TypeStringFault> {
        let (cx, program) = (self.cx, &self.cx.program);
        let Some(&id) = cx.schemas_by_name.get(&cx.symbols.of(schema)) else {
            let exists = cx.loaded.available.contains(&schema.to_ascii_lowercase());
            let may_exist = exists || cx.loaded.missing.contains(&schema.to_ascii_lowercase());
            return Err(if may_exist {
                TypeStringFault::Absent
            } else {
                TypeStringFault::NoSchema
            });
        };
        let symbol = cx.symbols.of(name);
        let meaning = cx.lookup(id.into(), symbol);
        let by_name = match meaning {
            Some(Meaning::Item(item)) => item.named(),
            _ => None,
        };
        let declared = cx.named_by_name.get(&symbol).into_iter().flatten();
        let mut implicit = declared.copied().filter(|&named| {
            let known = &program[id].known;
            let position = known.binary_search_by_key(&named, |it| it.item);
            Some(named) != by_name
                && position.is_ok_and(|it| known[it].name.eq_ignore_ascii_case(name))
        });
        let Some(named) = by_name.or_else(|| implicit.next()) else {
            let is_lost = meaning == Some(Meaning::Broken) || cx.scopes[id.index()].incomplete;
            return Err(if is_lost {
                TypeStringFault::Absent
            } else {
                TypeStringFault::NoName(id)
            });
        };
        let is_always_there = program.location_of(named).schema == id
            || program[cx.schema_of(self.scope)]
                .imported
                .binary_search(&id)
                .is_ok();
        Ok((named, is_always_there && implicit.next().is_none()))
    }

    pub(super) fn type_string(&self, text: &str) -> Result<Match<Named>, TypeStringFault> {
        match text.split_once('.') {
            Some((schema, name)) => Ok(match self.qualified(schema, name)? {
                (named, true) => Match::Exact(named),
                (_, false) => Match::Dynamic,
            }),
            None if SIMPLE_NAMES.iter().any(|it| it.eq_ignore_ascii_case(text)) => {
                Ok(Match::Dynamic)
            }
            None => Err(TypeStringFault::Malformed),
        }
    }

    fn role_string(&self, text: &str) -> Result<Match<Role>, TypeStringFault> {
        let (cx, program) = (self.cx, &self.cx.program);
        let [schema, entity, attribute] = text.split('.').collect::<Vec<_>>()[..] else {
            return Err(TypeStringFault::Malformed);
        };
        let (Named::Entity(entity), is_exact) = self.qualified(schema, entity)? else {
            return Err(TypeStringFault::NotAnEntity);
        };
        let found = cx.attributes_named(entity, cx.symbols.of(attribute));
        let originals = found.iter().map(|&id| program[id].original);
        let mut explicit =
            originals.filter(|&id| matches!(program[id].kind, AttributeKind::Explicit));
        match explicit.next() {
            Some(attribute) if is_exact => Ok(Match::Exact(Role { entity, attribute })),
            Some(_) => Ok(Match::Dynamic),
            None if !found.is_empty() => Err(TypeStringFault::NotExplicit),
            None if cx.lineages[entity.index()].incomplete => Err(TypeStringFault::Absent),
            None => Err(TypeStringFault::NoAttribute(entity)),
        }
    }

    pub(super) fn checked_type_string(&self, text: &str, ast: &ast::Expr) -> Match<Named> {
        self.checked(Code::UnknownTypeString, Self::type_string, text, ast)
    }

    pub(super) fn checked_role_string(&self, text: &str, ast: &ast::Expr) -> Match<Role> {
        self.checked(Code::UnknownRoleString, Self::role_string, text, ast)
    }

    fn checked<T>(
        &self,
        code: Code,
        resolve: fn(&Self, &str) -> Result<Match<T>, TypeStringFault>,
        text: &str,
        ast: &ast::Expr,
    ) -> Match<T> {
        let cx = self.cx;
        let result = resolve(self, text);
        self.refer_to_string(text, result.is_ok(), ast.span);
        let (found, code, message, mended) = match result {
            Ok(found) if !text.bytes().any(|byte| byte.is_ascii_lowercase()) => return found,
            Err(TypeStringFault::Absent) => return Match::Never,
            Ok(found) => {
                let message =
                    format!("`'{text}'` is not in upper case, so it may not match in other tools");
                (found, Code::StringCase, message, Some(text.to_owned()))
            }
            Err(fault) => {
                let message = explain(&fault, code, text);
                (
                    Match::Never,
                    code,
                    message,
                    self.mended(resolve, text, fault),
                )
            }
        };
        let diagnostic = cx.diagnostic(code, self.scope, ast.span, message);
        let mended = mended.map(|text| format!("'{}'", text.to_ascii_uppercase()));
        cx.report.add(match (mended, &ast.kind) {
            (Some(mended), ExprKind::Literal(_)) => {
                diagnostic.with_suggestion("this would match", ast.span, mended)
            }
            (Some(mended), _) => diagnostic.with_help(format!("{mended} would match")),
            (None, _) => diagnostic,
        });
        found
    }

    pub(super) fn refer_to_string(&self, text: &str, matches: bool, span: Span) {
        let cx = self.cx;
        let mut parts = text.split('.');
        if !matches {
            cx.refer(self.scope, span, Target::UnmatchedString(text.to_owned()));
        } else if !cx.loaded.is_known_sound
            && let (Some(schema), Some(name)) = (parts.next(), parts.next())
            && let Ok((item, _)) = self.qualified(schema, name)
        {
            let target = Target::String {
                schema: cx.schemas_by_name[&cx.symbols.of(schema)],
                item,
                attribute: parts.next().map(str::to_owned),
            };
            cx.refer(self.scope, span, target);
        }
    }

    /// A string like `text` that does name something, found by mending one part after another.
    fn mended<T>(
        &self,
        resolve: fn(&Self, &str) -> Result<Match<T>, TypeStringFault>,
        text: &str,
        mut fault: TypeStringFault,
    ) -> Option<String> {
        let mut parts: Vec<&str> = text.split('.').map(str::trim).collect();
        for _ in 0..4 {
            self.mend(&mut parts, &fault)?;
            let attempt = parts.join(".");
            match resolve(self, &attempt) {
                Ok(_) => return Some(attempt),
                Err(next) => fault = next,
            }
        }
        None
    }

    fn mend<'t>(&self, parts: &mut Vec<&'t str>, fault: &TypeStringFault) -> Option<()>
    where
        'r: 't,
    {
        let (cx, program) = (self.cx, &self.cx.program);
        let own = &program[cx.schema_of(self.scope)];
        let home = |name: &str| {
            if self.qualified(&own.name, name).is_ok() {
                return Some(own.name.as_str());
            }
            let named = cx
                .declared_anywhere(self.scope, name)
                .find_map(Item::named)?;
            Some(program[program.location_of(named).schema].name.as_str())
        };
        match *fault {
            TypeStringFault::Malformed => match cx.report.closest(parts[0], SIMPLE_NAMES) {
                Some(simple) if parts.len() == 1 && home(parts[0]).is_none() => parts[0] = simple,
                _ => {
                    // A prefix that is missing, or that has lost its dot.
                    let (head, tail) = parts[0]
                        .split_at_checked(own.name.len())
                        .unwrap_or_default();
                    if head.eq_ignore_ascii_case(&own.name) && !tail.is_empty() {
                        parts[0] = tail;
                    }
                    parts.insert(0, home(parts[0]).unwrap_or(&own.name));
                }
            },
            TypeStringFault::NoSchema => {
                let names = program.schemas.iter().map(|it| it.name.as_str());
                let similar = cx.report.closest(parts[0], names);
                parts[0] = similar.or_else(|| home(parts[1])).unwrap_or(&own.name);
            }
            TypeStringFault::NoName(schema) => match home(parts[1]) {
                Some(home) => parts[0] = home,
                None => {
                    let names = program[schema].known.iter().map(|it| &*it.name);
                    parts[1] = cx.report.closest(parts[1], names)?;
                }
            },
            TypeStringFault::NoAttribute(entity) => {
                parts[2] = cx.report.closest(parts[2], cx.attribute_names(entity))?;
            }
            TypeStringFault::NotAnEntity
            | TypeStringFault::NotExplicit
            | TypeStringFault::Absent => return None,
        }
        Some(())
    }
}

pub(super) fn explain(fault: &TypeStringFault, code: Code, text: &str) -> String {
    let (schema, rest) = text.split_once('.').unwrap_or_default();
    let (name, attribute) = match code {
        Code::UnknownRoleString => rest.split_once('.').unwrap_or_default(),
        _ => (rest, ""),
    };
    match fault {
        TypeStringFault::Malformed if code == Code::UnknownRoleString => {
            format!("`'{text}'` is not of the form `'SCHEMA.ENTITY.ATTRIBUTE'`")
        }
        TypeStringFault::Malformed => format!("`'{text}'` is not of the form `'SCHEMA.TYPE'`"),
        TypeStringFault::NoSchema | TypeStringFault::Absent => {
            format!("no schema is named `{schema}`")
        }
        TypeStringFault::NoName(_) => format!("`{schema}` has no entity or type named `{name}`"),
        TypeStringFault::NotAnEntity => format!("`{name}` is not an entity"),
        TypeStringFault::NoAttribute(_) => format!("`{name}` has no attribute `{attribute}`"),
        TypeStringFault::NotExplicit => {
            format!("`{name}.{attribute}` is not an explicit attribute")
        }
    }
}
