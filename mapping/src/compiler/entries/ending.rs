//! Finds the value of an attribute where its path ends, or near it.
//!
//! The tables often stop at the instance that has the value, and leave the last step to the reader:
//!
//! | The path ends | The value is |
//! |---|---|
//! | `{(hole.name = 'round') (hole.name = 'ball')}` | `hole.name`, since a choice of its values is listed |
//! | `{item.name = 'colour'} item => text_item` | The one attribute of `text_item` that can hold it |
//! | `gauge => standard_gauge`, for a BOOLEAN | Whether the path leads anywhere |

use express_parser::Diagnostic;
use express_semantics::{AttributeId, AttributeKind, Named, Type};

use super::attribute::CheckedCase;
use super::{EntryChecker, Meaning, Stored, variants_of};
use crate::compiler::Checked;
use crate::compiler::path::Trail;
use crate::compiler::scope::SchemaView;
use crate::compiler::syntax::CaseBody;
use crate::compiler::value::{holds_instances, is_same_kind};
use crate::plan::{AttributeRef, Literal, Member, Path, PathStep, ValueSort, all_steps};

/// An attribute of the instance that a path is at, and a value that a constraint allows it.
type Listing = ((AttributeRef, Member), Literal);

impl EntryChecker<'_, '_> {
    /// What each alternative of `case` gives. `all` are the cases of its entry.
    pub(super) fn endings(
        &mut self,
        case: &CheckedCase<'_, '_>,
        all: &[CheckedCase<'_, '_>],
        wanted: &Type,
    ) -> Checked<Vec<(Path, Meaning)>> {
        let trails: Vec<_> = all.iter().flat_map(|case| &case.trails).collect();
        let (mut endings, mut unpaired) = (Vec::new(), None);
        for trail in &case.trails {
            let (path, meaning) = self.ending(case, trail, &trails, wanted)?;
            let doubt = self.doubt(&meaning, wanted);
            if doubt.is_some() && trails.len() == 1 && self.is_test(case, trail, &meaning, wanted) {
                let absent = vec![PathStep::Forbid(vec![trail.steps.clone()])];
                let truth = |it| Meaning::Implied(Literal::Logical(Some(it)));
                return Ok(vec![
                    (trail.steps.clone(), truth(true)),
                    (absent, truth(false)),
                ]);
            }
            unpaired = unpaired.or(doubt);
            endings.push((path, meaning));
        }
        if let Some(message) = unpaired {
            let (source, span) = (self.sides.arm.source, case.syntax.span);
            let warning = Diagnostic::warning("unpaired-value", message, source, span);
            let help = "add VALUES to pair each ARM value with a MIM value, or end each \
                alternative with its ARM value";
            self.diagnostics.push(warning.with_help(help));
        }
        Ok(endings)
    }

    fn ending(
        &mut self,
        case: &CheckedCase<'_, '_>,
        trail: &Trail<'_>,
        all: &[&Trail<'_>],
        wanted: &Type,
    ) -> Checked<(Path, Meaning)> {
        let (sides, syntax) = (self.sides, case.syntax);
        let (arm, mim) = (sides.arm, sides.mim);
        let mut path = trail.steps.clone();
        if let Some(constant) = trail.implied {
            return Ok((path, Meaning::Implied(arm.constant(constant, wanted)?)));
        }
        let mut end = trail.known.clone();
        if end.is_empty() {
            end.extend(trail.named().map(Type::Named));
        }
        let here = trail.here();
        let mut is_constraint = false;
        // The types are those of this module, and an importer may extend its SELECTs.
        let is_select_or_entity = |scope: SchemaView<'_>, ty: &Type| {
            matches!(ty, Type::Named(_)) && scope.sort(ty).is_none()
        };
        let is_carried = !sides.carriers(wanted, &here).is_empty()
            || is_select_or_entity(arm, wanted) && is_select_or_entity(mim, &here)
            || !syntax.values.is_empty() && mim.sort(&here).is_some();
        match arm.sort(wanted) {
            // A path to an object may go one step too far, to the value that it has.
            None if !holds_instances(mim, &here) && self.goes_past_object(trail, wanted) => {
                let last = path.iter().rposition(PathStep::moves).unwrap_or_default();
                let to_value = path.split_off(last);
                path.push(PathStep::Require(vec![to_value]));
                end.clone_from(&trail.owner);
            }
            _ if is_carried => {}
            Some(sort) if holds_instances(mim, &here) => {
                let Some((attribute, member)) = self.holder(case, trail, all, &sort, wanted) else {
                    return match sort {
                        ValueSort::Items(_) | ValueSort::Boolean | ValueSort::Logical => {
                            Ok((path, Meaning::Nothing))
                        }
                        _ => Err(self.misfit(case, wanted, &here)),
                    };
                };
                let listed = listings(&path).into_iter().any(|it| it.0.0 == attribute);
                is_constraint = listed && !path.iter().any(PathStep::moves);
                let ty = &mim.program[self.tables.attribute_id(attribute)].ty;
                end = vec![mim.element(ty).unwrap_or(ty).clone()];
                path.push(PathStep::Get(attribute, member));
            }
            _ => return Err(self.misfit(case, wanted, &here)),
        }
        let stored = end.last().unwrap_or(&Type::Generic);
        let pair = |(ours, theirs): &(_, _)| {
            Ok((arm.constant(ours, wanted)?, mim.constant(theirs, stored)?))
        };
        let stored = Stored {
            pairs: syntax.values.iter().map(pair).collect::<Checked<_>>()?,
            listed: listed_at_end(&path),
            end,
            is_constraint,
        };
        Ok((path, Meaning::Stored(stored)))
    }

    /// The attribute that has the value, of the instance at which the path ends.
    fn holder(
        &mut self,
        case: &CheckedCase<'_, '_>,
        trail: &Trail<'_>,
        all: &[&Trail<'_>],
        sort: &ValueSort,
        wanted: &Type,
    ) -> Option<(AttributeRef, Member)> {
        let (sides, program) = (self.sides, self.sides.mim.program);
        let values = &case.syntax.values;
        let can_hold = |ty: &Type| {
            let ty = sides.mim.element(ty).unwrap_or(ty);
            !values.is_empty() || !sides.carriers(wanted, ty).is_empty()
        };
        let mut own = listings(&trail.steps);
        let fixed: Vec<_> = own
            .iter()
            .map(|it| self.tables.attribute_id(it.0.0))
            .collect();
        own.retain(|it| can_hold(&program[self.tables.attribute_id(it.0.0)].ty));
        let everywhere: Vec<_> = all.iter().flat_map(|it| listings(&it.steps)).collect();
        let is_named = |value: &Literal| {
            values.iter().any(|(_, stored)| stored.value == *value)
                || is_choice(sort) && sort.take(value).is_some()
        };
        let evidence = |(attribute, value): &Listing| {
            let has_others = (everywhere.iter()).any(|it| it.0 == *attribute && it.1 != *value);
            (is_named(value), has_others)
        };
        let likeliest = own.iter().max_by_key(|it| evidence(it));
        if let Some(listing) = likeliest.filter(|it| evidence(it) != (false, false)) {
            return Some(listing.0);
        }
        let Some(Named::Entity(entity)) = trail.known.last().and_then(Type::named) else {
            return likeliest.map(|it| it.0);
        };
        let is_free = |id: &AttributeId| {
            let attribute = &program[*id];
            matches!(attribute.kind, AttributeKind::Explicit)
                && !fixed.contains(&attribute.original)
                && can_hold(&attribute.ty)
        };
        let mut free: Vec<_> = program[entity]
            .attributes
            .iter()
            .copied()
            .filter(is_free)
            .collect();
        if free.is_empty() && !is_choice(sort) {
            free.extend(program[entity].visible.iter().copied().filter(is_free));
        }
        match free[..] {
            [only] if trail.steps.iter().any(PathStep::moves) => {
                let member = sides
                    .mim
                    .element(&program[only].ty)
                    .map_or(Member::Whole, |_| Member::Any);
                Some((self.tables.attribute(only), member))
            }
            _ => likeliest.map(|it| it.0),
        }
    }

    fn goes_past_object(&self, trail: &Trail<'_>, wanted: &Type) -> bool {
        let mut moves = trail.steps.iter().filter(|step| step.moves());
        let (Some(PathStep::Get(..)), Some(_), Type::Named(Named::Entity(wanted))) =
            (moves.next_back(), moves.next(), wanted)
        else {
            return false;
        };
        let is_like = |element, owner: &Type| matches!(owner, &Type::Named(owner) if self.sides.mim.overlap(owner, Named::Entity(element)));
        let variants = variants_of(self.entries, *wanted, self.precedence.file).into_iter();
        let mut elements = variants.flat_map(|it| &it.elements);
        elements.any(|&it| {
            trail
                .owner
                .iter()
                .any(|owner| is_like(self.tables.id(it), owner))
        })
    }

    /// Why some of what an alternative finds cannot be read, if that is so.
    fn doubt(&self, meaning: &Meaning, wanted: &Type) -> Option<String> {
        let arm = self.sides.arm;
        let stands_for = |what: &str| {
            format!(
                "the mapping does not say which value of {} corresponds to {what}",
                arm.describe(wanted)
            )
        };
        match meaning {
            Meaning::Nothing => Some(stands_for("this")),
            Meaning::Stored(stored) if stored.pairs.is_empty() => {
                let sort = arm.sort(wanted).filter(is_choice)?;
                let unpaired = stored.listed.iter().find(|it| sort.take(it).is_none())?;
                Some(stands_for(&match unpaired {
                    Literal::String(text) => format!("`'{}'`", text.escape_debug()),
                    Literal::Item(item) => format!("`.{}.`", item.to_ascii_lowercase()),
                    _ => "this".to_owned(),
                }))
            }
            _ => None,
        }
    }

    /// Whether the only alternative of a BOOLEAN can either hold or not, and lists no choice.
    fn is_test(
        &self,
        case: &CheckedCase<'_, '_>,
        trail: &Trail<'_>,
        meaning: &Meaning,
        wanted: &Type,
    ) -> bool {
        let (program, starts) = (self.sides.mim.program, self.starts(case.label));
        let always_holds = |step: &PathStep| matches!(step, PathStep::Is(it) if starts.iter().all(|&start| program.is_a(start, self.tables.id(*it))));
        let has_choice = all_steps(&trail.steps)
            .any(|step| matches!(step, PathStep::Require(paths) if paths.len() > 1));
        let lists_several = match meaning {
            Meaning::Stored(stored) => stored.listed.len() > 1,
            _ => has_choice,
        };
        (self.sides.arm.sort(wanted)).is_some_and(|it| is_same_kind(&it, &ValueSort::Boolean))
            && !matches!(case.syntax.body, CaseBody::Identical)
            && !trail.steps.iter().all(always_holds)
            && !lists_several
    }

    fn misfit(&self, case: &CheckedCase<'_, '_>, wanted: &Type, found: &Type) -> Box<Diagnostic> {
        let (wanted, found) = (
            self.sides.arm.describe(wanted),
            self.sides.mim.describe(found),
        );
        let message = format!("the attribute's type is {wanted}, but its path ends at {found}");
        (self.sides.arm).error("mapping-type", message, case.syntax.span)
    }
}

/// Whether a sort has few values, each with a name.
fn is_choice(sort: &ValueSort) -> bool {
    matches!(
        sort,
        ValueSort::Items(_) | ValueSort::Boolean | ValueSort::Logical
    )
}

/// What the constraints since the path last moved allow the attributes of the instance there.
fn listings(path: &[PathStep]) -> Vec<Listing> {
    let start = path
        .iter()
        .rposition(PathStep::moves)
        .map_or(0, |it| it + 1);
    let mut found = Vec::new();
    collect(&path[start..], None, &mut found);
    found
}

/// The values that constraints allow the attribute at which the path ends.
fn listed_at_end(path: &[PathStep]) -> Vec<Literal> {
    let last = path.iter().rposition(PathStep::moves).unwrap_or_default();
    let Some(&PathStep::Get(attribute, member)) = path.get(last) else {
        return Vec::new();
    };
    let mut found = listings(&path[..last]);
    collect(&path[last + 1..], Some((attribute, member)), &mut found);
    let mut values = Vec::new();
    for (listed, value) in found {
        if listed.0 == attribute && !values.contains(&value) {
            values.push(value);
        }
    }
    values
}

/// `followed` is the attribute at whose value the steps start, if they do.
fn collect(
    path: &[PathStep],
    mut followed: Option<(AttributeRef, Member)>,
    found: &mut Vec<Listing>,
) {
    for step in path {
        match step {
            PathStep::Get(attribute, member) if followed.is_none() => {
                followed = Some((*attribute, *member));
            }
            PathStep::Equals(value) => found.extend(followed.map(|it| (it, value.clone()))),
            PathStep::Require(paths) => paths.iter().for_each(|it| collect(it, followed, found)),
            _ if step.moves() => return,
            _ => {}
        }
    }
}
