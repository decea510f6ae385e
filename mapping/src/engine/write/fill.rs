//! Gives the draft the values that the MIM needs and the ARM lacks.

use rustc_hash::FxHashMap;

use super::draft::MimDraft;
use crate::engine::gap::{GapKind, Gaps};
use crate::engine::population::Datum;
use crate::plan::{AttributeRef, Constructor, Literal, Member, PlaceholderRef, Plan, Template};

/// How many defaults may wait on one another through SELF.
const MAX_DEPTH: usize = 64;

/// A default or a companion, by its position in the plan.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FillRule {
    Default(usize),
    Companion(usize),
}

struct Filler<'d, 'a> {
    plan: &'a Plan,
    draft: &'d mut MimDraft<'a>,
    placeholders: FxHashMap<PlaceholderRef, u64>,
    /// The rules that led to an instance. None applies to it again, so filling ends.
    origins: FxHashMap<u64, Vec<FillRule>>,
    /// The attributes whose defaults are being worked out.
    waiting: Vec<(u64, AttributeRef)>,
    numbered: u64,
}

pub(super) fn fill<'a>(plan: &'a Plan, draft: &mut MimDraft<'a>, gaps: &mut Gaps) {
    let mut filler = Filler {
        plan,
        draft,
        placeholders: FxHashMap::default(),
        origins: FxHashMap::default(),
        waiting: Vec::new(),
        numbered: 0,
    };
    let mut number = 0;
    while number < filler.draft.nodes.len() as u64 {
        number += 1;
        let entities = filler.draft.node(number).entities.clone();
        let mut missing = Vec::new();
        for &attribute in entities.iter().flat_map(|&entity| &plan[entity].required) {
            if !filler.ensure(number, attribute) {
                let (entity, name) = (&plan[plan[attribute].entity].name, &plan[attribute].name);
                let message = format!("`{entity}.{name}` has no value and no default");
                missing.push(attribute);
                gaps.add(GapKind::Missing, filler.draft.node(number).owner, message);
            }
        }
        for attribute in missing {
            let values = &mut filler.draft.node_mut(number).values;
            values.push((attribute, Datum::Void));
        }
        for (position, companion) in plan.companions.iter().enumerate() {
            if plan.any_is_a(&entities, companion.entity)
                && let Some(origin) = filler.origin(number, FillRule::Companion(position))
            {
                filler.construct(&companion.instance, number, &origin);
            }
        }
    }
}

impl Filler<'_, '_> {
    /// Applies the attribute's default if it has no value. Tells whether it has one now.
    fn ensure(&mut self, number: u64, attribute: AttributeRef) -> bool {
        if !self.draft.get(number, attribute, Member::Whole).is_empty() {
            return true;
        }
        if self.waiting.len() == MAX_DEPTH || self.waiting.contains(&(number, attribute)) {
            return false;
        }
        self.waiting.push((number, attribute));
        let value = self.default(number, attribute);
        self.waiting.pop();
        let values = &mut self.draft.node_mut(number).values;
        value.map(|it| values.push((attribute, it))).is_some()
    }

    fn default(&mut self, number: u64, attribute: AttributeRef) -> Option<Datum> {
        let (plan, entities) = (self.plan, &self.draft.node(number).entities);
        let (position, default) = (plan.defaults.iter().enumerate())
            .filter(|(_, it)| it.attribute == attribute && plan.any_is_a(entities, it.entity))
            .max_by_key(|(_, it)| plan[it.entity].ancestors.len())?;
        let origin = self.origin(number, FillRule::Default(position))?;
        self.value(&default.value, number, &origin)
    }

    /// The origin of what `rule` makes for an instance, unless the rule made that instance.
    fn origin(&self, number: u64, rule: FillRule) -> Option<Vec<FillRule>> {
        let origin = self.origins.get(&number).map_or(&[][..], |it| it);
        (!origin.contains(&rule)).then(|| [origin, &[rule]].concat())
    }

    fn value(&mut self, template: &Template, own: u64, origin: &[FillRule]) -> Option<Datum> {
        Some(match template {
            Template::Literal(value) => Datum::Simple(value.clone()),
            Template::Numbered(prefix) => {
                self.numbered += 1;
                Datum::Simple(Literal::String(format!("{prefix}{}", self.numbered)))
            }
            Template::List(members) => {
                let members = members.iter().map(|it| self.value(it, own, origin));
                Datum::List(members.collect::<Option<_>>()?)
            }
            Template::New(constructor) => Datum::Instance(self.construct(constructor, own, origin)),
            Template::Placeholder(placeholder) => {
                let number = match self.placeholders.get(placeholder) {
                    Some(&number) => number,
                    None => self.construct(&self.plan[*placeholder], own, &[]),
                };
                self.placeholders.insert(*placeholder, number);
                Datum::Instance(number)
            }
            Template::Own(attributes) => {
                let mut value = Datum::Instance(own);
                for &(attribute, member) in attributes {
                    let at = value.instance()?;
                    self.ensure(at, attribute);
                    value = self.draft.get(at, attribute, member).first()?.clone();
                }
                value
            }
        })
    }

    fn construct(&mut self, constructor: &Constructor, own: u64, origin: &[FillRule]) -> u64 {
        let owner = self.draft.node(own).owner;
        let number = self.draft.add(&[constructor.entity], owner);
        self.origins.insert(number, origin.to_vec());
        for (attribute, template) in &constructor.values {
            if let Some(value) = self.value(template, own, origin) {
                self.draft.node_mut(number).values.push((*attribute, value));
            }
        }
        number
    }
}
