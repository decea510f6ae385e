//! Whether a derived attribute's value meets the constraints of its type (13.3.2 b).

use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxHashSet;

use super::attributes::{missed_size, missed_width};
use super::instances::Runner;
use super::plan::ValidationPlan;
use super::type_rules;
use crate::dictionary::{AggregateType, Dictionary, Rule, Type, Underlying, View};
use crate::eval::{Context, Value};
use crate::finding::RuleText;
use crate::tables::AttributeId;
use crate::{Finding, FindingKind};

pub(super) struct DerivedCheck {
    /// The declaration in force.
    pub attribute: AttributeId,
    /// What names it where it cannot be worked out.
    pub text: Arc<RuleText>,
    /// Its declarations whose type has WHERE rules.
    pub with_rules: Vec<AttributeId>,
    /// Those whose type has bounds, a width or UNIQUE.
    pub with_limits: Vec<AttributeId>,
    /// Whether it passes as long as the premise of the proofs holds.
    pub is_proved: bool,
}

/// Whether the checks that are proved to pass are left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trust {
    /// On the premise that no value misses its bounds, or a rule of a type that a proof is about.
    Proofs,
    Nothing,
}

/// A derived attribute as the rule that its value must fit its type.
pub(crate) fn derivation_rule(dictionary: &Dictionary, id: AttributeId) -> Arc<RuleText> {
    let attribute = &dictionary[id];
    let (name, ty) = (&attribute.name, dictionary.type_name(&attribute.ty));
    RuleText::new(
        &dictionary[id.0].name,
        name,
        &format!("DERIVE {name} : {ty}"),
    )
}

/// The rules that the attribute's proof rests on. None if it has no proof, or one of those fails.
pub(super) fn premises<'m>(cx: &Context<'m>, attribute: AttributeId) -> Option<Vec<&'m Rule>> {
    let dictionary = cx.dictionary;
    let proof = dictionary
        .proofs
        .iter()
        .find(|it| it.attribute == attribute)?;
    let Type::Named(ty) = dictionary[attribute].ty else {
        return Some(Vec::new());
    };
    let rules: Vec<_> = dictionary
        .chain(ty)
        .flat_map(|it| &dictionary[it].rules)
        .collect();
    let holds = |integer| {
        let value = Value::integer(integer).declared_as(cx, ty);
        rules.iter().all(|rule| cx.run_rule(rule.code, &value))
    };
    let outcome = cx.attempt(cx.limits.steps, || {
        proof.integers.clone().into_iter().flatten().all(holds)
    });
    (outcome == Ok(true)).then_some(rules)
}

/// Whether a value of the type can miss a bound, a width or uniqueness.
pub(super) fn has_limits(dictionary: &Dictionary, view: &View, ty: &Type) -> bool {
    let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
    while let Some(ty) = pending.pop() {
        match ty {
            Type::Sized(..) => return true,
            Type::Aggregate(it) if it.is_limited() => return true,
            Type::Aggregate(it) => pending.push(&it.element),
            Type::Named(it) if seen.insert(*it) => {
                pending.extend(dictionary.alternatives(view, *it))
            }
            _ => {}
        }
    }
    false
}

pub(super) fn check<'m>(
    runner: &mut Runner<'_, 'm>,
    plan: &ValidationPlan<'m>,
    this: &Value<'m>,
    derived: &DerivedCheck,
    findings: &mut Vec<Finding>,
) {
    let cx = runner.cx;
    let outcome = runner.attempt(&derived.text, || {
        let value = this.get(cx, derived.attribute);
        let mut types = derived.with_limits.iter().map(|&it| &cx.dictionary[it].ty);
        let missed = types.find_map(|ty| missed_limit(cx, this, &value, ty));
        (value, missed)
    });
    let (value, missed) = match outcome {
        Ok(outcome) => outcome,
        Err(finding) => return findings.push(*finding),
    };
    // A warning, since published schemas derive such values from any file that is right.
    findings.extend(missed.map(|what| {
        let message = format!("the derived value of {}{what}", derived.text.name);
        Finding::warning(FindingKind::Attribute, message).of_rule(&derived.text)
    }));
    let declarations = derived.with_rules.iter().copied();
    type_rules::check_value(
        runner,
        plan,
        &value,
        derived.attribute,
        declarations,
        findings,
    );
}

/// The first that it misses, in words, after the indices that lead there. `?` misses none.
fn missed_limit<'m>(
    cx: &Context<'m>,
    this: &Value<'m>,
    value: &Value<'m>,
    ty: &Type,
) -> Option<String> {
    match ty {
        Type::Named(named) => {
            let own = value
                .tag()
                .get()
                .filter(|_| cx.dictionary.is_select(*named));
            match &cx.dictionary[cx.dictionary.root(own.unwrap_or(*named))].underlying {
                Underlying::Defined(underlying) => missed_limit(cx, this, value, underlying),
                _ => None,
            }
        }
        Type::Sized(_, width) => Some(format!(
            " {}",
            missed_width(cx, this, value.characters()?.1, *width)?
        )),
        Type::Aggregate(aggregate) => missed_in_aggregate(cx, this, value, aggregate),
        Type::Simple(_) | Type::Entity(_) => None,
    }
}

fn missed_in_aggregate<'m>(
    cx: &Context<'m>,
    this: &Value<'m>,
    value: &Value<'m>,
    ty: &AggregateType,
) -> Option<String> {
    let elements = value.elements(cx)?;
    if let Some(what) = missed_size(cx, this, elements.len(), ty) {
        return Some(format!(" {what}"));
    }
    if !ty.forbids_duplicates() && matches!(ty.element, Type::Simple(_) | Type::Entity(_)) {
        return None;
    }
    let mut seen = HashTable::<(u64, Value<'m>)>::new();
    for (element, position) in elements.iter(cx).take_while(|_| cx.step()).zip(1..) {
        if let Some(what) = missed_limit(cx, this, &element, &ty.element) {
            return Some(format!("[{position}]{what}"));
        }
        if ty.forbids_duplicates() && element.exists() {
            let hash = element.identity_hash(cx);
            if seen
                .find(hash, |(_, other)| other.repeats(cx, &element))
                .is_some()
            {
                return Some(format!(" has {} twice", cx.describe(&element)));
            }
            seen.insert_unique(hash, (hash, element), |(hash, _)| *hash);
        }
    }
    None
}
