//! The WHERE rules of the types that an attribute's value is of.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::instances::Runner;
use super::plan::ValidationPlan;
use crate::Finding;
use crate::dictionary::{Type, Underlying};
use crate::eval::{Elements, Value};
use crate::store::{Cell, Stored};
use crate::tables::{AttributeId, AttributeKind, Named, TypeId};

/// Larger integers are seldom repeated.
const MOST_SOUND_INTEGERS: usize = 1 << 16;

/// For each type, the integers that have met its rules. The faces of a mesh repeat a few indices many times.
#[derive(Default)]
pub(super) struct SoundIntegers(FxHashMap<TypeId, FixedBitSet>);

struct Walk<'a, 'c, 'm> {
    runner: &'a mut Runner<'c, 'm>,
    plan: &'a ValidationPlan<'m>,
    attribute: AttributeId,
    findings: &'a mut Vec<Finding>,
    /// Where this attribute's findings start. A rule gives it at most one.
    first: usize,
}

/// Checks one slot against the type in each of its declarations.
#[inline]
pub(super) fn check<'m>(
    runner: &mut Runner<'_, 'm>,
    plan: &ValidationPlan<'m>,
    this: &Value<'m>,
    declarations: &[(u32, AttributeId)],
    findings: &mut Vec<Finding>,
) {
    let cx = runner.cx;
    let (Some(&(slot, attribute)), Some(shape)) = (declarations.last(), this.shape(cx)) else {
        return;
    };
    // A computed bound that cannot be worked out has been reported with the attribute.
    let value = cx
        .attempt(cx.limits.steps, || this.slot(cx, shape, slot))
        .unwrap_or_default();
    let declarations = declarations.iter().map(|&(_, declaration)| declaration);
    check_value(runner, plan, &value, attribute, declarations, findings);
}

/// Checks an attribute's value against the type in each of these declarations of it.
#[inline]
pub(super) fn check_value<'m>(
    runner: &mut Runner<'_, 'm>,
    plan: &ValidationPlan<'m>,
    value: &Value<'m>,
    attribute: AttributeId,
    declarations: impl Iterator<Item = AttributeId>,
    findings: &mut Vec<Finding>,
) {
    let dictionary = runner.cx.dictionary;
    let mut walk = Walk {
        runner,
        plan,
        attribute,
        first: findings.len(),
        findings,
    };
    declarations.for_each(|declaration| walk.value(value, &dictionary[declaration].ty));
}

impl<'m> Walk<'_, '_, 'm> {
    fn value(&mut self, value: &Value<'m>, ty: &'m Type) {
        let cx = self.runner.cx;
        match (ty, value.elements(cx)) {
            (Type::Named(ty), _) if value.exists() => self.named(value, *ty),
            (
                Type::Aggregate(aggregate),
                Some(Elements::Stored(cells, stored @ Type::Named(ty))),
            ) if std::ptr::eq(stored, &aggregate.element) && !cx.dictionary.is_plain => {
                self.stored(cells, *ty)
            }
            (Type::Aggregate(aggregate), Some(elements)) => {
                elements
                    .iter(cx)
                    .for_each(|element| self.value(&element, &aggregate.element));
            }
            _ => {}
        }
    }

    /// The elements of a stored list.
    fn stored(&mut self, cells: &[Cell], ty: TypeId) {
        let cx = self.runner.cx;
        let small = |cell| match cx.store.view(cell) {
            Stored::Integer(it) => usize::try_from(it)
                .ok()
                .filter(|&it| it < MOST_SOUND_INTEGERS),
            _ => None,
        };
        let mut rest = cells;
        loop {
            let sound = self.runner.sound_integers.0.entry(ty).or_default();
            let is_new = |&cell: &Cell| !small(cell).is_some_and(|it| sound.contains(it));
            let Some(position) = rest.iter().position(is_new) else {
                return;
            };
            let (cell, value) = (rest[position], cx.decode_named(rest[position], ty));
            rest = &rest[position + 1..];
            if value.exists() {
                self.named(&value, ty);
            }
            // After a finding, its rule is not run on this attribute any more.
            if let Some(integer) = small(cell).filter(|_| self.findings.len() == self.first) {
                self.runner
                    .sound_integers
                    .0
                    .entry(ty)
                    .or_default()
                    .grow_and_insert(integer);
            }
        }
    }

    fn named(&mut self, value: &Value<'m>, ty: TypeId) {
        let cx = self.runner.cx;
        if self.own_rules(value, ty).is_none() {
            return;
        }
        match &cx.dictionary[cx.dictionary.root(ty)].underlying {
            Underlying::Defined(underlying @ Type::Aggregate(_)) => self.value(value, underlying),
            Underlying::Select(..) => self.select(value, ty),
            _ => {}
        }
    }

    /// `None` if neither the type nor anything inside it has rules.
    fn own_rules(&mut self, value: &Value<'m>, ty: TypeId) -> Option<()> {
        let (cx, attribute) = (self.runner.cx, self.attribute);
        for rule in &self.plan.types[ty.0 as usize]
            .as_ref()
            .filter(|planned| planned.has_rules)?
            .rules
        {
            let is_reported = |finding: &Finding| finding.rule() == Some(&rule.text.name);
            if !self.findings[self.first..].iter().any(is_reported) {
                let subject = || {
                    let is_derived =
                        matches!(cx.dictionary[attribute].kind, AttributeKind::Derived(_));
                    format!(
                        "{} in {}{}",
                        cx.describe(value),
                        if is_derived {
                            "the derived value of "
                        } else {
                            ""
                        },
                        cx.dictionary.qualified_name(attribute)
                    )
                };
                self.findings
                    .extend(self.runner.check(rule, value, subject));
            }
        }
        Some(())
    }

    fn select(&mut self, value: &Value<'m>, mut select: TypeId) {
        // The count ends cycles.
        for _ in 0..self.plan.types.len() {
            match self.ways_in(value, select)[..] {
                [] => break,
                [only] => select = only,
                _ => {
                    self.any_way_in(value, select);
                    break;
                }
            }
            self.own_rules(value, select);
        }
        if let Some(own) = value.tag().get() {
            self.named(value, own);
        }
    }

    /// The nested SELECTs that have the value. None if it is a member without them.
    fn ways_in(&self, value: &Value<'m>, select: TypeId) -> Vec<TypeId> {
        let cx = self.runner.cx;
        let routes = self.plan.types[select.0 as usize].iter();
        let nested = routes
            .flat_map(|it| &it.routes)
            .filter_map(|&route| match route {
                Named::Entity(entity) => value.is(cx, entity).then_some(None),
                Named::Type(ty) => {
                    (value.is_of(cx, ty)).then(|| cx.dictionary.is_select(ty).then_some(ty))
                }
            });
        nested.collect::<Option<_>>().unwrap_or_default()
    }

    /// The domain is a union (8.4.2), so the rules that bar some ways count only if none is left.
    fn any_way_in(&mut self, value: &Value<'m>, select: TypeId) {
        let (start, mut seen) = (self.findings.len(), FxHashSet::default());
        let mut pending = self.ways_in(value, select);
        while let Some(nested) = pending.pop() {
            let before = self.findings.len();
            if !seen.insert(nested) {
                continue;
            }
            self.own_rules(value, nested);
            if self.findings.len() == before {
                let further = self.ways_in(value, nested);
                if further.is_empty() {
                    return self.findings.truncate(start);
                }
                pending.extend(further);
            }
        }
    }
}
