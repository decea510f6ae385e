//! Declarations and types in short, as EXPRESS.

use express_parser::ast;
use express_semantics::editing::Seen;
use express_semantics::text::on_one_line;
use express_semantics::{AttributeId, AttributeKind, Item, Program, Span};

use crate::analysis::{Analysis, Clause, Symbol, declaration_at};
use crate::workspace::File;

/// A SELECT can have hundreds of members.
const MOST_LINES: usize = 24;

pub(super) fn signature(analysis: &Analysis, file: &File, symbol: Symbol) -> String {
    let program = analysis.program();
    let name = symbol.name(program);
    let text = match symbol {
        Symbol::Schema(_) => format!("SCHEMA {name}"),
        Symbol::Item(Item::Entity(id)) => {
            let mut text = format!("ENTITY {name}");
            if program[id].is_abstract {
                text += " ABSTRACT";
            }
            let supertypes =
                Vec::from_iter(program[id].supertypes.iter().map(|&it| &*program[it].name));
            if !supertypes.is_empty() {
                text += &format!(" SUBTYPE OF ({})", supertypes.join(", "));
            }
            text
        }
        Symbol::Item(Item::Constant(id)) => {
            format!("CONSTANT {name} := {}", on_one_line(&program[id].text))
        }
        Symbol::Item(_) | Symbol::Rule(_) | Symbol::Constraint(_) => {
            written(analysis, symbol).unwrap_or_else(|| name.into())
        }
        Symbol::Attribute(id) => {
            format!(
                "{}.{name} : {}",
                program[program[id].owner].name,
                attribute_type(program, id)
            )
        }
        Symbol::EnumerationItem(id, _) => format!("{}.{name}", program[id].name),
        Symbol::Clause(clause) => {
            let keyword = if let Clause::Unique(..) = clause {
                "UNIQUE"
            } else {
                "WHERE"
            };
            format!(
                "{keyword} {}",
                written(analysis, symbol).unwrap_or_default()
            )
        }
        Symbol::Local(span) => match variable_type(analysis, file, span) {
            Some(ty) => format!("{} : {ty}", file.slice(span)),
            None => file.slice(span).into(),
        },
    };
    let mut lines = Vec::from_iter(text.lines());
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES);
        lines.push("  ...");
    }
    lines.join("\n")
}

pub(super) fn variable_type(analysis: &Analysis, file: &File, declared: Span) -> Option<String> {
    analysis.seen_at(file, declared).find_map(|it| match it {
        Seen::Declaration(ty) => Some(on_one_line(ty)),
        _ => None,
    })
}

/// A declaration or a labelled rule as its author wrote it, without the body of an algorithm.
fn written(analysis: &Analysis, symbol: Symbol) -> Option<String> {
    let name = analysis.declared_name(symbol)?;
    if let Symbol::Clause(_) = symbol {
        return Some(
            name.file
                .slice(symbol.heading(analysis.program())?.location.span)
                .into(),
        );
    }
    let (_, block) = analysis.block_at(&name.file, name.span.start)?;
    let mut declaration = declaration_at(block, name.span.start)?;
    loop {
        let (body, end) = match declaration {
            ast::Declaration::Function(it) => (&it.body, it.result.span),
            ast::Declaration::Procedure(it) => (
                &it.body,
                it.parameters.last().map_or(it.name.span, |it| it.span),
            ),
            ast::Declaration::Rule(it) => (&it.body, it.entities.last()?.span),
            other => return Some(name.file.slice(other.span()).into()),
        };
        if declaration.name().span == name.span {
            let head = name
                .file
                .slice(Span::new(declaration.span().start, end.end));
            let is_open = head.matches('(').count() > head.matches(')').count();
            return Some(format!("{head}{}", if is_open { ")" } else { "" }));
        }
        declaration = body
            .declarations
            .iter()
            .find(|it| it.span().to(name.span) == it.span())?;
    }
}

pub(super) fn attribute_type(program: &Program, id: AttributeId) -> String {
    let attribute = &program[id];
    let ty = program
        .written_type(attribute.location)
        .map(ToString::to_string);
    let ty = ty.unwrap_or_else(|| {
        attribute
            .ty
            .named()
            .map_or("", |it| program.name_of(it))
            .into()
    });
    match &attribute.kind {
        AttributeKind::Explicit if attribute.optional => format!("OPTIONAL {ty}"),
        AttributeKind::Inverse(it) if it.attribute != id => {
            format!("{ty} FOR {}", program[it.attribute].name)
        }
        _ => ty,
    }
}
