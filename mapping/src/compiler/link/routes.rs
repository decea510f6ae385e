//! Turns the alternatives of an attribute into routes, for the types that the module has.

use std::cmp::Reverse;

use express_semantics::{AttributeId, Named, Type};

use super::Linker;
use crate::compiler::entries::{Alternative, Meaning, Stored};
use crate::compiler::tables::name_in;
use crate::compiler::value::{Carrier, Closeness, Content, Sides, holds_instances};
use crate::plan::{
    Conversion, FormRef, Literal, Path, PathStep, Route, RouteEnd, Template, ValueSort,
};

#[derive(Clone)]
pub(super) struct RankedRoute {
    path: Path,
    end: RouteEnd,
    closeness: Closeness,
    /// How many types the MIM's type is declared as.
    type_depth: usize,
}

impl<'a> Linker<'a, '_> {
    /// Where two routes read one stored value, the more specific has the lower `generality`. That is
    /// the one with the better reason to take it, then with fewer alternatives in its case, then with
    /// the narrower type, and then with the stricter path.
    pub(super) fn routes(
        &mut self,
        alternatives: &[&Alternative<'a>],
        id: AttributeId,
    ) -> Vec<Route> {
        let mut all = Vec::new();
        for &alternative in alternatives {
            let key = (std::ptr::from_ref(alternative), id);
            if !self.routes.contains_key(&key) {
                let routes = self.routes_of(alternative, id);
                self.routes.insert(key, routes);
            }
            let siblings = alternatives
                .iter()
                .filter(|it| is_same_case(it, alternative));
            let breadth = siblings.count();
            all.extend(self.routes[&key].iter().map(|it| (it.clone(), breadth)));
        }
        self.check_arrivals(alternatives, id);
        let rank = |(route, breadth): &(RankedRoute, usize)| {
            let is_stricter =
                |(it, _): &&(RankedRoute, _)| self.tables.plan.is_stricter(&it.path, &route.path);
            let (breadth, stricter) = match route.end {
                RouteEnd::Object(_) => (0, 0),
                RouteEnd::Constant(_) => (0, all.iter().filter(is_stricter).count()),
                _ => (*breadth, all.iter().filter(is_stricter).count()),
            };
            (
                route.closeness,
                breadth,
                Reverse(route.type_depth),
                stricter,
            )
        };
        let ranks: Vec<_> = all.iter().map(rank).collect();
        let mut order = ranks.clone();
        order.sort_unstable();
        order.dedup();
        let route = |((route, _), rank): ((RankedRoute, _), _)| Route {
            path: route.path,
            end: route.end,
            generality: order.partition_point(|it| *it < rank),
        };
        all.into_iter().zip(ranks).map(route).collect()
    }

    fn routes_of(&self, alternative: &Alternative<'a>, id: AttributeId) -> Vec<RankedRoute> {
        let plain = |end| {
            vec![RankedRoute {
                path: alternative.path.clone(),
                end,
                closeness: Closeness::Stated,
                type_depth: 0,
            }]
        };
        let stored = match &alternative.meaning {
            Meaning::Nothing => return Vec::new(),
            Meaning::Implied(value) => return plain(RouteEnd::Constant(value.clone())),
            Meaning::Joined(parts) => return plain(RouteEnd::Joined(parts.clone())),
            Meaning::Stored(stored) => stored,
        };
        let (arm, mim, declared) = (self.arm, self.mim, self.member_type(id));
        let wanted = alternative.target.map_or(declared.clone(), Type::Named);
        let found = stored.end.last().unwrap_or(&Type::Generic);
        let mut carriers = Sides { arm, mim }.carriers(&wanted, found);
        if !stored.pairs.is_empty() || carriers.is_empty() {
            carriers = vec![Carrier {
                stored_as: None,
                content: match arm.sort(&wanted) {
                    Some(_) => Content::Value(Conversion::default()),
                    None => Content::Object,
                },
                wanted,
                closeness: Closeness::Stated,
            }];
        }
        let is_in_select = arm.select_leaves(declared).is_some();
        let route = |carrier: Carrier| {
            let mut path = alternative.path.clone();
            path.extend(
                carrier
                    .stored_as
                    .map(|it| PathStep::Typed(mim.name(it).to_owned())),
            );
            let typed = carrier.wanted.named().filter(|_| is_in_select);
            let typed = typed.map(|ty| name_in(self.program, arm.schema, ty));
            let stored_as = carrier.stored_as.or(found.named());
            RankedRoute {
                path,
                closeness: carrier.closeness,
                type_depth: stored_as.map_or(0, |it| mim.declared_as(it).count()),
                end: match carrier.content {
                    Content::Object => {
                        let targets = self.targets(declared, alternative.target);
                        RouteEnd::Object(targets.filter(|&it| self.reaches(stored, it)).collect())
                    }
                    Content::Value(conversion) => RouteEnd::Value(Conversion {
                        pairs: pairs(stored, &conversion),
                        absent: self.absent(alternative, id, &conversion),
                        typed,
                        ..conversion
                    }),
                    Content::List(member) => RouteEnd::List {
                        member: self.member_end(*member).into(),
                        typed,
                    },
                },
            }
        };
        carriers.into_iter().map(route).collect()
    }

    fn member_end(&self, carrier: Carrier) -> RouteEnd {
        match carrier.content {
            Content::Object => RouteEnd::Object(self.targets(&carrier.wanted, None).collect()),
            Content::Value(conversion) => RouteEnd::Value(conversion),
            Content::List(member) => RouteEnd::List {
                member: self.member_end(*member).into(),
                typed: None,
            },
        }
    }

    /// What stands in the MIM for an optional attribute that is not set.
    fn absent(
        &self,
        it: &Alternative<'a>,
        id: AttributeId,
        conversion: &Conversion,
    ) -> Vec<Template> {
        if !self.program[id].optional {
            return Vec::new();
        }
        let last = it.path.iter().rfind(|step| step.moves());
        let defaults = self.tables.plan.defaults.iter().filter(|default| {
            matches!(last, Some(PathStep::Get(attribute, _)) if *attribute == default.attribute)
                && matches!(default.value, Template::Literal(_) | Template::Numbered(_))
        });
        let unknown = (conversion.reads == Some(ValueSort::Boolean))
            .then_some(Template::Literal(Literal::Logical(None)));
        defaults.map(|it| it.value.clone()).chain(unknown).collect()
    }

    /// The forms of the objects that are of both types.
    fn targets(&self, declared: &Type, target: Option<Named>) -> impl Iterator<Item = FormRef> {
        (0..self.variants.len()).map(FormRef).filter(move |form| {
            let entity = Named::Entity(self.variants[form.0].0);
            target.is_none_or(|target| self.arm.holds(target, entity))
                && matches!(declared, Type::Named(ty) if self.arm.holds(*ty, entity))
        })
    }

    pub(super) fn lacks_targets(&self, id: AttributeId) -> bool {
        let declared = self.member_type(id);
        let members = declared
            .named()
            .map(|it| self.arm.leaves(it))
            .unwrap_or_default();
        !members.is_empty()
            && members.iter().all(|it| matches!(it, Named::Entity(_)))
            && self.targets(declared, None).next().is_none()
    }

    /// Some alternative of a case that leads to an object must end where one can stand.
    fn check_arrivals(&mut self, alternatives: &[&Alternative<'a>], id: AttributeId) {
        for case in alternatives.chunk_by(|a, b| is_same_case(a, b)) {
            let alternative = case[0];
            // An inherited path need not suit a narrower attribute, nor a file's path its importer.
            let is_own = alternative.in_force == id && alternative.scope.schema == self.arm.schema;
            let routes = case
                .iter()
                .flat_map(|&it| &self.routes[&(std::ptr::from_ref(it), id)]);
            let mut ends = routes.map(|route| &route.end);
            if is_own
                && ends.all(|end| matches!(end, RouteEnd::Object(forms) if forms.is_empty()))
                && let Meaning::Stored(stored) = &alternative.meaning
                && let Some(end) = stored.end.last()
                && let Some(target) = {
                    self.targets(self.member_type(id), alternative.target)
                        .next()
                }
            {
                let element = self.variants[target.0].1.elements[0];
                let (found, wanted) = (self.mim.describe(end), &self.tables.plan[element].name);
                let message = format!(
                    "the path ends at {found}, but the ARM entity that it should reach \
                        is mapped to `{wanted}`"
                );
                (self.diagnostics).push(*self.arm.error("mapping-type", message, alternative.span));
            }
        }
    }

    /// Whether the instance at the end of the path can be of this form, if only as a complex one.
    fn reaches(&self, stored: &Stored, form: FormRef) -> bool {
        let (mim, elements) = (self.mim, &self.variants[form.0].1.elements);
        // What the path said of the instance before it named a SELECT still holds.
        let mut ends = stored
            .end
            .iter()
            .filter(|it| holds_instances(mim, it))
            .filter_map(Type::named);
        let is_entity = |it: &Named| matches!(it, Named::Entity(_));
        let knows_entity = ends.clone().any(|it| is_entity(&it));
        let last = ends.clone().next_back();
        ends.any(|end| {
            let mut elements = elements.iter().map(|&it| self.tables.id(it));
            match end {
                Named::Entity(end) => elements.any(|it| {
                    mim.can_combine(end, it)
                        && !matches!(last, Some(Named::Entity(last)) if mim.exclude_each_other(last, it))
                }),
                _ if knows_entity || Some(end) != last => false,
                _ => elements.any(|it| mim.overlap(end, Named::Entity(it))),
            }
        })
    }
}

fn is_same_case(a: &Alternative<'_>, b: &Alternative<'_>) -> bool {
    a.span == b.span && a.scope.schema == b.scope.schema
}

/// What VALUES says, or else the spellings that the path lists, without which nothing can be written.
fn pairs(stored: &Stored, conversion: &Conversion) -> Vec<(Literal, Literal)> {
    match (&conversion.reads, &conversion.writes) {
        (Some(sort), None) => (stored.listed.iter())
            .filter_map(|value| Some((sort.take(value)?, value.clone())))
            .collect(),
        _ => stored.pairs.clone(),
    }
}
