//! Finds what each tag names, by the scopes around its remark (ISO 10303-11, 7.1.6.3).
//!
//! The tag `part.mass` in a remark inside a function is tried from the top of the file, then from
//! the function, and then from the schema. The first start from which the whole path leads counts.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::{NamePath, Outline, PathStep, TopicId, TopicKind};
use crate::ast::{DeclarationKind, Ident, Remark, RemarkKind};
use crate::{SourceFile, Span, words};

/// More topics than this share a name only in a faulty schema.
const MAX_NAMESAKES: usize = 8;

/// A remark that has a tag.
#[derive(Debug)]
#[doc(hidden)]
pub struct Tagged {
    pub path: NamePath,
    /// The innermost topic around the remark.
    pub scope: TopicId,
    /// None if this file declares no such thing there. It may still be imported or inherited.
    pub topic: Option<TopicId>,
    pub(super) remark: usize,
}

pub(super) struct Attacher<'a> {
    file: &'a SourceFile,
    outline: &'a mut Outline,
    /// The words of a topic's text in lower case, once they have been asked for.
    words: HashMap<TopicId, HashSet<String>>,
}

impl<'a> Attacher<'a> {
    pub fn new(file: &'a SourceFile, outline: &'a mut Outline) -> Self {
        let words = HashMap::new();
        Self {
            file,
            outline,
            words,
        }
    }

    pub fn tagged(&mut self, remarks: &[Remark]) -> Vec<Tagged> {
        let tagged = remarks.iter().enumerate().filter_map(|(index, remark)| {
            let path = NamePath::parse(remark.tag.as_ref()?, remark.span.start + 3)?;
            let scope = self.outline.scope_at(remark.span.start)?;
            let topic = self.bind(scope, &path);
            Some(Tagged {
                path,
                scope,
                topic,
                remark: index,
            })
        });
        tagged.collect()
    }

    /// Finds each `-- IP1: text`, with the tail remarks that continue it.
    pub fn listed_propositions(&mut self, remarks: &[Remark]) -> HashMap<TopicId, Range<usize>> {
        let file = self.file;
        let mut found = HashMap::new();
        for (index, remark) in remarks.iter().enumerate() {
            let Some(label) = proposition_label(file, remark) else {
                continue;
            };
            let scope = self.outline.scope_at(remark.span.start);
            let Some(owner) = scope.filter(|&id| self.takes_propositions(id)) else {
                continue;
            };
            if self
                .outline
                .named(Some(owner), label.as_str())
                .next()
                .is_some()
            {
                continue;
            }
            let continues = |[last, next]: &&[Remark; 2]| {
                let gap = file.slice(Span::new(last.span.end, next.span.start));
                gap.trim().is_empty()
                    && gap.matches('\n').count() <= 1
                    && (next.kind, &next.tag) == (RemarkKind::Tail, &None)
                    && proposition_label(file, next).is_none()
            };
            let further = remarks[index..]
                .array_windows()
                .take_while(continues)
                .count();
            let id = self
                .outline
                .add_from_remark(owner, TopicKind::Proposition, &label);
            found.insert(id, index..index + 1 + further);
        }
        found
    }

    fn bind(&mut self, scope: TopicId, path: &NamePath) -> Option<TopicId> {
        let Some((last, way)) = path.steps.split_last() else {
            return Some(scope);
        };
        let scopes =
            (self.outline.enclosing(scope)).chain(self.outline.schema_after(path.span.start));
        let starts = [None].into_iter().chain(scopes.map(Some));
        let owners = Vec::from_iter(starts.flat_map(|start| self.walk(start, way)));
        let declared = owners
            .iter()
            .find_map(|&owner| self.step(owner, last).next());
        declared.or_else(|| (owners.into_iter().flatten()).find_map(|it| self.introduce(it, last)))
    }

    /// Where the steps lead. There can be several ends, since a rule may share an entity's name.
    fn walk(&self, start: Option<TopicId>, steps: &[PathStep]) -> Vec<Option<TopicId>> {
        steps.iter().fold(vec![start], |scopes, step| {
            let next = scopes.into_iter().flat_map(|scope| self.step(scope, step));
            next.map(Some).take(MAX_NAMESAKES).collect()
        })
    }

    /// Nothing is known of the inside of a broken declaration, so any step stays at it.
    fn step(&self, scope: Option<TopicId>, step: &PathStep) -> impl Iterator<Item = TopicId> {
        let broken = scope.filter(|&id| self.outline[id].kind == TopicKind::Broken);
        self.outline.follow(scope, step).chain(broken)
    }

    /// Makes a topic for an informal proposition, or for a name that a statement or QUERY declares.
    fn introduce(&mut self, owner: TopicId, step: &PathStep) -> Option<TopicId> {
        let is_proposition = step.prefix.as_deref() == Some("ip")
            || is_proposition_label(&step.name)
                && (step.prefix.is_none() || step.has_rule_prefix());
        let kind = if is_proposition && self.takes_propositions(owner) {
            TopicKind::Proposition
        } else if step.prefix.is_none() && self.has_inner_name(owner, &step.name) {
            TopicKind::Variable
        } else {
            return None;
        };
        let name = Ident::new(&*step.name, step.name_span());
        Some(self.outline.add_from_remark(owner, kind, &name))
    }

    fn takes_propositions(&self, id: TopicId) -> bool {
        matches!(self.outline[id].kind, TopicKind::Declaration(_))
    }

    fn has_inner_name(&mut self, owner: TopicId, name: &str) -> bool {
        use DeclarationKind::{Function, Procedure, Rule};
        let topic = &self.outline[owner];
        let text = self.file.slice(topic.span);
        let all_words = || words(text).map(str::to_ascii_lowercase).collect();
        matches!(
            topic.kind,
            TopicKind::WhereRule | TopicKind::Declaration(Function | Procedure | Rule)
        ) && (self.words.entry(owner).or_insert_with(all_words))
            .contains(&name.to_ascii_lowercase())
    }
}

fn is_proposition_label(name: &str) -> bool {
    name.split_at_checked(2).is_some_and(|(letters, number)| {
        letters.eq_ignore_ascii_case("IP")
            && !number.is_empty()
            && number.bytes().all(|byte| byte.is_ascii_digit())
    })
}

fn proposition_label(file: &SourceFile, remark: &Remark) -> Option<Ident> {
    if remark.kind != RemarkKind::Tail || remark.tag.is_some() {
        return None;
    }
    let (before, _) = remark.text(file).split_once(':')?;
    let label = Some(before.trim()).filter(|it| is_proposition_label(it))?;
    let start = remark.body.start as usize + before.len() - before.trim_start().len();
    Some(Ident::new(label, (start..start + label.len()).into()))
}
