//! What a name can stand for, and where that is declared.

use std::sync::Arc;

use express_semantics::{
    AttributeId, ConstraintId, EntityId, EnumerationItem, Item, Location, Named, Program, RuleId,
    RuleKind, SchemaId, Span, TypeId, TypeKind,
};

use super::Analysis;
use crate::workspace::File;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Symbol {
    Schema(SchemaId),
    Item(Item),
    Attribute(AttributeId),
    /// By its position in the enumeration that lists it.
    EnumerationItem(TypeId, usize),
    Rule(RuleId),
    Constraint(ConstraintId),
    Clause(Clause),
    /// What is declared at this span of the same file, and is known in no other: a variable, a type
    /// label, a short name or a placeholder.
    Local(Span),
}

/// A labelled rule, by its position in its owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Clause {
    Where(Named, usize),
    Unique(EntityId, usize),
    OfRule(RuleId, usize),
}

/// A stretch of a file. Unlike a [`Symbol`], it means the same in every analysis.
#[derive(Clone)]
pub(crate) struct Place {
    pub file: Arc<File>,
    pub span: Span,
}

impl Place {
    pub fn text(&self) -> &str {
        self.file.slice(self.span)
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.span == other.span && self.file.is(&other.file)
    }
}

/// The name of a declaration, and where it is.
pub(crate) struct Heading<'p> {
    pub name: &'p str,
    pub location: Location,
    /// Informal rules stand in the annex.
    pub kind: RuleKind,
}

/// The rows of a program have the same fields, and no trait for them.
macro_rules! heading {
    ($row:expr, $name:ident) => {
        heading!($row, &$row.$name, RuleKind::Formal)
    };
    ($row:expr, $name:expr, $kind:expr) => {
        Heading {
            name: $name,
            location: $row.location,
            kind: $kind,
        }
    };
}

pub(crate) fn items_of(program: &Program, id: TypeId) -> &[EnumerationItem] {
    match &program[id].kind {
        TypeKind::Enumeration(enumeration) => &enumeration.items,
        _ => &[],
    }
}

impl Symbol {
    pub fn enumeration_item(program: &Program, id: TypeId, name: &str) -> Option<Self> {
        let mut items = items_of(program, id).iter();
        let position = items.position(|it| it.name.eq_ignore_ascii_case(name))?;
        Some(Self::EnumerationItem(id, position))
    }

    /// What is declared directly inside it, but for variables.
    pub fn members(self, program: &Program) -> Vec<Self> {
        let clauses = |count: usize, clause: &dyn Fn(usize) -> Clause| {
            Vec::from_iter((0..count).map(|it| Self::Clause(clause(it))))
        };
        match self {
            Self::Item(Item::Entity(id)) => {
                let entity = &program[id];
                let attributes = entity.attributes.iter().map(|&it| Self::Attribute(it));
                let unique = clauses(entity.unique_rules.len(), &|it| Clause::Unique(id, it));
                let rule = |it| Clause::Where(Named::Entity(id), it);
                let rules = clauses(entity.where_rules.len(), &rule);
                attributes.chain(unique).chain(rules).collect()
            }
            Self::Item(Item::Type(id)) => {
                let items =
                    (0..items_of(program, id).len()).map(|it| Self::EnumerationItem(id, it));
                let rule = |it| Clause::Where(Named::Type(id), it);
                (items.chain(clauses(program[id].where_rules.len(), &rule))).collect()
            }
            Self::Rule(id) => clauses(program[id].clauses.len(), &|it| Clause::OfRule(id, it)),
            Self::Schema(id) => {
                let own = &program[id].declarations;
                let items = (own.entities.iter().map(|&it| Item::from(it)))
                    .chain(own.types.iter().map(|&it| it.into()))
                    .chain(own.functions.iter().map(|&it| it.into()))
                    .chain(own.constants.iter().map(|&it| it.into()));
                (items.map(Self::Item))
                    .chain(own.rules.iter().map(|&it| Self::Rule(it)))
                    .chain(own.constraints.iter().map(|&it| Self::Constraint(it)))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// None for what is local, and for a SUPERTYPE OF clause, which has no name.
    pub fn heading(self, program: &Program) -> Option<Heading<'_>> {
        Some(match self {
            Self::Schema(id) => heading!(program[id], name),
            Self::Item(Item::Entity(id)) => heading!(program[id], name),
            Self::Item(Item::Type(id)) => heading!(program[id], name),
            Self::Item(Item::Function(id)) => heading!(program[id], name),
            Self::Item(Item::Constant(id)) => heading!(program[id], name),
            Self::Attribute(id) => heading!(program[id], name),
            Self::EnumerationItem(id, at) => heading!(items_of(program, id)[at], name),
            Self::Rule(id) => heading!(program[id], &program[id].name, program[id].kind),
            Self::Constraint(id) => {
                heading!(program[id], program[id].name.as_ref()?, RuleKind::Formal)
            }
            Self::Clause(Clause::Where(owner, at)) => {
                let rule = match owner {
                    Named::Entity(id) => &program[id].where_rules[at],
                    Named::Type(id) => &program[id].where_rules[at],
                };
                heading!(rule, &rule.label, rule.kind)
            }
            Self::Clause(Clause::Unique(id, at)) => heading!(program[id].unique_rules[at], label),
            Self::Clause(Clause::OfRule(id, at)) => {
                let clause = &program[id].clauses[at];
                heading!(clause, &clause.label, program[id].kind)
            }
            Self::Local(_) => return None,
        })
    }

    pub fn name(self, program: &Program) -> &str {
        self.heading(program).map_or("", |it| it.name)
    }
}

impl Analysis {
    /// The name in the declaration of what is not local. A rule without a label has none.
    pub fn declared_name(&self, symbol: Symbol) -> Option<Place> {
        let heading = symbol.heading(self.program())?;
        let Location { schema, span } = heading.location;
        let schema = &self.program()[schema];
        let span = match symbol {
            Symbol::Clause(_) => Span::new(span.start, span.start + heading.name.len() as u32),
            _ => span,
        };
        let is_label = heading
            .name
            .starts_with(|it: char| it.is_ascii_alphabetic());
        // A location does not say whether a function is inside a rule of the annex. The text does.
        let listing = (heading.kind == RuleKind::Formal).then_some(&schema.source);
        let annex = schema.annex.as_ref().map(|it| &it.source);
        let mut sources = listing.into_iter().chain(annex);
        let source = sources.find(|it| is_label && it.slice(span) == heading.name)?;
        let file = self.file(source).clone();
        Some(Place { file, span })
    }

    /// Where to go for a symbol that `file` mentions.
    pub fn declaration(&self, symbol: Symbol, file: &Arc<File>) -> Option<Place> {
        match symbol {
            Symbol::Local(span) => Some(Place {
                file: file.clone(),
                span,
            }),
            _ => self.declared_name(symbol),
        }
    }

    /// What all the references to a symbol share: an attribute and its redeclarations are one.
    pub fn origin(&self, symbol: Symbol, file: &Arc<File>) -> Option<Place> {
        match symbol {
            Symbol::Attribute(id) => {
                self.declared_name(Symbol::Attribute(self.program()[id].original))
            }
            _ => self.declaration(symbol, file),
        }
    }
}
