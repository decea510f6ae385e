//! Everything in a file that a remark can describe, and what is inside what.

use std::collections::HashMap;

use super::PathStep;
use crate::Span;
use crate::ast::{self, Declaration, Ident};
use crate::stack::guarded;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct TopicId(usize);

/// Something with a name.
#[derive(Debug)]
#[doc(hidden)]
pub struct Topic {
    pub kind: TopicKind,
    /// A rule without a label is named by its position, and that name has an empty span.
    pub name: Ident,
    /// All of its text.
    pub span: Span,
    pub parent: Option<TopicId>,
    pub members: Vec<TopicId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum TopicKind {
    Schema,
    Declaration(ast::DeclarationKind),
    /// A declaration with a syntax error, whose members are not known.
    Broken,
    Attribute,
    EnumerationItem,
    Parameter,
    Variable,
    WhereRule,
    UniqueRule,
    /// A rule that is stated only in a remark.
    Proposition,
}

impl TopicKind {
    /// What a tag has before the label of such a rule.
    pub fn prefix(self) -> Option<&'static str> {
        match self {
            Self::WhereRule => Some("wr:"),
            Self::UniqueRule => Some("ur:"),
            Self::Proposition => Some("ip:"),
            _ => None,
        }
    }
}

#[derive(Debug, Default)]
#[doc(hidden)]
pub struct Outline {
    topics: Vec<Topic>,
    schemas: Vec<TopicId>,
    /// By the scope in which they can be named, and their name in lower case.
    by_name: HashMap<(Option<TopicId>, String), Vec<TopicId>>,
    by_name_start: HashMap<u32, TopicId>,
}

impl std::ops::Index<TopicId> for Outline {
    type Output = Topic;

    fn index(&self, id: TopicId) -> &Topic {
        &self.topics[id.0]
    }
}

#[doc(hidden)]
impl Outline {
    pub(super) fn new<'a>(schemas: impl IntoIterator<Item = &'a ast::Schema>) -> Self {
        let mut outline = Self::default();
        for schema in schemas {
            let id = outline.add(None, TopicKind::Schema, &schema.name, schema.span);
            outline.add_declarations(id, &schema.constants, &schema.declarations);
        }
        // An enumeration item or an inner declaration can be named without what is around it.
        for id in (0..outline.topics.len()).map(TopicId) {
            let schema = outline.schema_of(id);
            let kind = outline[id].kind;
            if matches!(kind, TopicKind::EnumerationItem | TopicKind::Declaration(_))
                && outline[id].parent != Some(schema)
            {
                outline.make_visible(Some(schema), id);
            }
        }
        outline
    }

    /// The topic whose name starts where this span does.
    pub fn named_at(&self, name: Span) -> Option<TopicId> {
        self.by_name_start.get(&name.start).copied()
    }

    /// The topic and those around it, from the inside out.
    pub fn enclosing(&self, id: TopicId) -> impl Iterator<Item = TopicId> {
        std::iter::successors(Some(id), |&id| self[id].parent)
    }

    pub fn schema_of(&self, id: TopicId) -> TopicId {
        self.enclosing(id).last().unwrap_or(id)
    }

    /// The topics of this name in a scope, or the schemas of this name.
    pub fn named(
        &self,
        scope: Option<TopicId>,
        name: &str,
    ) -> impl Iterator<Item = TopicId> + use<'_> {
        let found = self.by_name.get(&(scope, name.to_ascii_lowercase()));
        found.into_iter().flatten().copied()
    }

    /// What one step of a path can lead to. Published files mix up the prefixes, so any of them
    /// stands for any sort of rule.
    pub fn follow(&self, scope: Option<TopicId>, step: &PathStep) -> impl Iterator<Item = TopicId> {
        self.named(scope, &step.name).filter(|&id| {
            let is_rule = self[id].kind.prefix().is_some();
            step.prefix.is_none() || is_rule && step.has_rule_prefix()
        })
    }

    /// The innermost topic around an offset. Between schemas it is the one before, or else the first.
    pub fn scope_at(&self, offset: u32) -> Option<TopicId> {
        let last_started = |ids: &[TopicId]| {
            let count = ids.partition_point(|&id| self[id].span.start <= offset);
            ids[..count].last().copied()
        };
        let mut scope = last_started(&self.schemas).or(self.schemas.first().copied())?;
        while let Some(inner) = last_started(&self[scope].members)
            && offset < self[inner].span.end
        {
            scope = inner;
        }
        Some(scope)
    }

    /// The schema after an offset that is between two.
    pub(super) fn schema_after(&self, offset: u32) -> Option<TopicId> {
        let count = self
            .schemas
            .partition_point(|&id| self[id].span.end <= offset);
        (self.schemas.get(count).copied()).filter(|&id| offset < self[id].span.start)
    }

    /// Adds a topic that only a remark names. It stands at the end of its parent.
    pub(super) fn add_from_remark(
        &mut self,
        parent: TopicId,
        kind: TopicKind,
        name: &Ident,
    ) -> TopicId {
        let end = self[parent].span.end;
        self.add(Some(parent), kind, name, Span::new(end, end))
    }

    fn add(
        &mut self,
        parent: Option<TopicId>,
        kind: TopicKind,
        name: &Ident,
        span: Span,
    ) -> TopicId {
        let id = TopicId(self.topics.len());
        self.topics.push(Topic {
            kind,
            name: name.clone(),
            span,
            parent,
            members: Vec::new(),
        });
        match parent {
            Some(parent) => self.topics[parent.0].members.push(id),
            None => self.schemas.push(id),
        }
        self.by_name_start.insert(name.span.start, id);
        self.make_visible(parent, id);
        id
    }

    fn make_visible(&mut self, scope: Option<TopicId>, id: TopicId) {
        let name = self[id].name.text.to_ascii_lowercase();
        self.by_name.entry((scope, name)).or_default().push(id);
    }

    fn add_declarations(
        &mut self,
        scope: TopicId,
        constants: &[ast::Constant],
        declarations: &[Declaration],
    ) {
        for it in constants {
            let kind = TopicKind::Declaration(ast::DeclarationKind::Constant);
            self.add(Some(scope), kind, &it.name, it.span);
        }
        for declaration in declarations {
            let kind = match declaration {
                Declaration::Broken(_) => TopicKind::Broken,
                _ => TopicKind::Declaration(declaration.kind()),
            };
            let id = self.add(Some(scope), kind, declaration.name(), declaration.span());
            guarded(|| self.add_members(id, declaration));
        }
        let mut members = std::mem::take(&mut self.topics[scope.0].members);
        members.sort_by_key(|&id| self[id].span.start);
        self.topics[scope.0].members = members;
    }

    fn add_members(&mut self, id: TopicId, declaration: &Declaration) {
        let mut add = |kind, name: &Ident, span| self.add(Some(id), kind, name, span);
        let where_rules: &[_] = match declaration {
            Declaration::Entity(it) => {
                let explicit = it.explicit.iter();
                let attributes = explicit
                    .flat_map(|group| group.names.iter().map(|name| (name, group.span)))
                    .chain(it.derived.iter().map(|it| (&it.name, it.span)))
                    .chain(it.inverse.iter().map(|it| (&it.name, it.span)));
                for (name, span) in attributes {
                    add(TopicKind::Attribute, name.local_name(), span);
                }
                self.add_rules(
                    id,
                    TopicKind::UniqueRule,
                    it.unique_rules.iter().map(|it| (&it.label, it.span)),
                );
                &it.where_rules
            }
            Declaration::Type(it) => {
                if let ast::UnderlyingType::Enumeration(enumeration) = &it.underlying {
                    for item in &enumeration.items {
                        add(TopicKind::EnumerationItem, item, item.span);
                    }
                }
                &it.where_rules
            }
            Declaration::Function(it) => return self.add_algorithm(id, &it.parameters, &it.body),
            Declaration::Procedure(it) => return self.add_algorithm(id, &it.parameters, &it.body),
            Declaration::Rule(it) => {
                self.add_algorithm(id, &[], &it.body);
                &it.where_rules
            }
            Declaration::SubtypeConstraint(_) | Declaration::Broken(_) => &[],
        };
        self.add_rules(
            id,
            TopicKind::WhereRule,
            where_rules.iter().map(|it| (&it.label, it.span)),
        );
    }

    fn add_algorithm(
        &mut self,
        id: TopicId,
        parameters: &[ast::Parameters],
        body: &ast::Algorithm,
    ) {
        let parameters = (parameters.iter()).map(|it| (TopicKind::Parameter, &it.names, it.span));
        let locals = (body.locals.iter()).map(|it| (TopicKind::Variable, &it.names, it.span));
        for (kind, names, span) in parameters.chain(locals) {
            for name in names {
                self.add(Some(id), kind, name, span);
            }
        }
        self.add_declarations(id, &body.constants, &body.declarations);
    }

    fn add_rules<'a>(
        &mut self,
        id: TopicId,
        kind: TopicKind,
        rules: impl Iterator<Item = (&'a Option<Ident>, Span)>,
    ) {
        for (index, (label, span)) in rules.enumerate() {
            let position =
                || Ident::new((index + 1).to_string(), Span::new(span.start, span.start));
            self.add(
                Some(id),
                kind,
                &label.clone().unwrap_or_else(position),
                span,
            );
        }
    }
}
