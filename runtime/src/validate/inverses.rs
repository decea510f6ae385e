//! The bounds of INVERSE attributes.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::attributes::missed_bound;
use super::instances::Runner;
use crate::dictionary::{Dictionary, Type, View};
use crate::eval::{Context, Link, Value};
use crate::finding::RuleText;
use crate::store::Index;
use crate::tables::{AttributeId, Bound};
use crate::{Finding, FindingKind};

#[derive(Clone)]
pub(super) struct InverseCheck {
    attribute: AttributeId,
    pub text: Arc<RuleText>,
    forbids_repeats: bool,
    /// Its users, and how many there may be, where no code has to run to tell.
    counted: Option<(Link, RangeInclusive<i64>)>,
}

impl InverseCheck {
    /// None unless the attribute is an inverse that can be violated.
    pub(super) fn new(
        dictionary: &Dictionary,
        view: &View,
        attribute: AttributeId,
    ) -> Option<Self> {
        Some(Self {
            attribute,
            text: dictionary.inverse_rule(view, attribute)?,
            forbids_repeats: dictionary.forbids_repeated_use(view, attribute),
            counted: counted_users(dictionary, attribute),
        })
    }

    #[inline]
    pub(super) fn check(&self, runner: &mut Runner<'_, '_>, index: Index) -> Option<Finding> {
        (!self.is_plainly_met(runner.cx, index)).then(|| self.finding(runner, index))?
    }

    /// Whether fixed bounds allow the number of users, each of which refers once. It builds no value.
    #[inline]
    fn is_plainly_met(&self, cx: &Context<'_>, index: Index) -> bool {
        let Some((role, allowed)) = &self.counted else {
            return false;
        };
        let (mut count, mut last) = (0, None);
        role.users(cx, index).all(|user| {
            count += 1;
            last.replace(user) != Some(user)
        }) && allowed.contains(&count)
    }

    fn finding(&self, runner: &mut Runner<'_, '_>, index: Index) -> Option<Finding> {
        let (cx, attribute, rule) = (runner.cx, self.attribute, &self.text);
        let this = &Value::instance(index);
        let outcome = runner.attempt(rule, || {
            let users = this.inverse_users(cx, attribute);
            let bounds = match &cx.dictionary[attribute].ty {
                Type::Aggregate(ty) => ty.bounds.map(|bound| cx.bound(bound, this)),
                _ => [Some(1), Some(1)],
            };
            let count = users.elements(cx)?.len();
            let Some(expected) = missed_bound(count, bounds) else {
                let is_possible = count > 0 && self.forbids_repeats;
                let user = cx.describe(&is_possible.then(|| this.repeated_user(cx, attribute))??);
                return Some(format!(
                    "{} is a SET, but {user} refers to this instance more than once",
                    rule.name
                ));
            };
            let listed = if count == 0 {
                String::new()
            } else {
                format!(" {}", cx.describe(&users))
            };
            Some(format!(
                "{} needs {expected} referring to this instance, but has {count}{listed}",
                rule.name
            ))
        });
        match outcome {
            Ok(message) => Some(Finding::error(FindingKind::Inverse, message?).of_rule(rule)),
            Err(finding) => Some(*finding),
        }
    }
}

fn counted_users(
    dictionary: &Dictionary,
    inverse: AttributeId,
) -> Option<(Link, RangeInclusive<i64>)> {
    let (_, entity, through) = dictionary
        .inverted(inverse)
        .filter(|_| !dictionary.is_plain)?;
    let allowed = match &dictionary[inverse].ty {
        Type::Aggregate(ty) => match ty.bounds {
            [Bound::Fixed(least), Bound::Fixed(most)] => least..=most,
            [Bound::Fixed(least), Bound::Open] => least..=i64::MAX,
            _ => return None,
        },
        _ => 1..=1,
    };
    Some((Link::Role(entity, through), allowed))
}
