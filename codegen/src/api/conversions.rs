//! What each SELECT has as members, and what converts into it through them.

use express_semantics::{EntityId, Named, Program, Type, TypeId, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ApiOptions;
use crate::selection::Selection;

/// Every subtype of every member of AP242 makes 47,000 conversions, at about a millisecond of build each.
/// So the narrowest SELECTs get theirs until there are this many, which is all of those of IFC or AP214.
const MOST_SUBTYPE_CONVERSIONS: usize = 6000;

pub(crate) struct Selects {
    by_id: FxHashMap<TypeId, SelectPlan>,
    /// The SELECT that each type is or renames.
    roots: FxHashMap<TypeId, TypeId>,
}

pub(super) struct SelectPlan {
    pub members: Vec<Named>,
    /// Its members, and theirs at any depth, each once, with the position of the member that has it.
    pub reached: Vec<(Named, usize)>,
    /// The other types that are defined as one of those, or are its subtypes.
    pub specialisations: Vec<Named>,
    /// Whether subtypes have been left out of those.
    pub is_too_wide: bool,
}

impl Selects {
    pub(crate) fn new(program: &Program, selection: &Selection, options: ApiOptions) -> Self {
        let types = program
            .types()
            .map(|(id, _)| id)
            .filter(|&id| selection.has_type(Named::Type(id)));
        let roots: FxHashMap<_, _> = types
            .filter_map(|id| Some((id, nested(program, Named::Type(id))?)))
            .collect();
        let selects = roots
            .iter()
            .filter(|(id, root)| id == root)
            .map(|(&id, _)| id);
        let members: FxHashMap<_, _> = selects.map(|id| (id, members(program, id))).collect();
        let specialised = match options.is_lean {
            true => FxHashMap::default(),
            false => direct_specialisations(program, selection),
        };
        let plan = |&id: &TypeId| {
            let reached = reached(&members, &roots, id);
            let plan = SelectPlan {
                members: members[&id].clone(),
                specialisations: specialisations(&specialised, &reached),
                reached,
                is_too_wide: false,
            };
            (id, plan)
        };
        let mut plans: Vec<_> = members.keys().map(plan).collect();
        plans.sort_by_key(|(id, plan)| (plan.specialisations.len(), *id));
        let mut total = 0;
        for (_, plan) in &mut plans {
            let count = plan.specialisations.len();
            total += count;
            if total > MOST_SUBTYPE_CONVERSIONS && !options.has_all_conversions {
                (plan.specialisations).retain(|it| matches!(it, Named::Type(_)));
                plan.is_too_wide = plan.specialisations.len() < count;
            }
        }
        let by_id = plans.into_iter().collect();
        Self { by_id, roots }
    }

    /// The plan of the SELECT that a type is or renames.
    pub(super) fn of(&self, named: Named) -> Option<&SelectPlan> {
        match named {
            Named::Type(id) => self.by_id.get(self.roots.get(&id)?),
            Named::Entity(_) => None,
        }
    }

    /// Whether it is a SELECT whose every value is an instance.
    pub(super) fn has_only_entities(&self, named: Named) -> bool {
        let is_instance = |it: Named| matches!(it, Named::Entity(_)) || self.of(it).is_some();
        self.of(named).is_some_and(|plan| {
            plan.reached.iter().all(|it| is_instance(it.0))
                && plan
                    .reached
                    .iter()
                    .any(|it| matches!(it.0, Named::Entity(_)))
        })
    }
}

impl SelectPlan {
    /// The member that a value converts through, and the type that it becomes first. For an instance
    /// that is the member which reading gives: its nearest supertype here, or else the first SELECT.
    pub(super) fn route(&self, program: &Program, from: Named) -> Option<(usize, Named)> {
        let exactly = |named: Named| {
            let found = self.reached.iter().find(|it| it.0 == named);
            found.map(|&(named, position)| (position, named))
        };
        match from {
            Named::Entity(id) => {
                let upwards = || lineage(program, id).map(Named::Entity).filter_map(exactly);
                let is_direct =
                    |&(position, named): &(usize, Named)| self.members[position] == named;
                upwards()
                    .find(is_direct)
                    .or_else(|| upwards().min_by_key(|it| it.0))
            }
            Named::Type(id) => std::iter::successors(Some(id), |&it| base(program, it))
                .find_map(|it| exactly(Named::Type(it))),
        }
    }
}

/// The entity, then its supertypes, the nearest first.
fn lineage(program: &Program, id: EntityId) -> impl Iterator<Item = EntityId> {
    program[id].ancestors.iter().copied().chain([id]).rev()
}

/// The defined type that this one is defined as.
pub(super) fn base(program: &Program, id: TypeId) -> Option<TypeId> {
    match program[id].kind {
        TypeKind::Defined(Type::Named(Named::Type(base))) => {
            matches!(program[base].kind, TypeKind::Defined(_)).then_some(base)
        }
        _ => None,
    }
}

fn reached(
    members: &FxHashMap<TypeId, Vec<Named>>,
    roots: &FxHashMap<TypeId, TypeId>,
    id: TypeId,
) -> Vec<(Named, usize)> {
    let mut reached: Vec<_> = members[&id].iter().copied().zip(0..).collect();
    let mut seen = FxHashSet::from_iter(members[&id].iter().copied());
    let mut opened = FxHashSet::default();
    for (position, &member) in members[&id].iter().enumerate() {
        let mut pending = vec![member];
        while let Some(next) = pending.pop() {
            let Named::Type(next) = next else { continue };
            let root = roots.get(&next).filter(|&&root| opened.insert(root));
            for &inner in root.map_or(&[][..], |root| &members[root]) {
                reached.extend(seen.insert(inner).then_some((inner, position)));
                pending.push(inner);
            }
        }
    }
    reached
}

fn direct_specialisations(
    program: &Program,
    selection: &Selection,
) -> FxHashMap<Named, Vec<Named>> {
    let entities = program.entities().flat_map(|(id, entity)| {
        (entity.supertypes.iter()).map(move |&it| (Named::Entity(it), Named::Entity(id)))
    });
    let types = (program.types())
        .filter_map(|(id, _)| Some((Named::Type(base(program, id)?), Named::Type(id))));
    let mut all = FxHashMap::<_, Vec<_>>::default();
    for (general, special) in entities.chain(types).filter(|it| selection.has_type(it.1)) {
        all.entry(general).or_default().push(special);
    }
    all
}

fn specialisations(
    direct: &FxHashMap<Named, Vec<Named>>,
    reached: &[(Named, usize)],
) -> Vec<Named> {
    let mut pending: Vec<_> = reached.iter().map(|it| it.0).collect();
    let (mut seen, mut found) = (FxHashSet::from_iter(pending.iter().copied()), Vec::new());
    while let Some(general) = pending.pop() {
        for &special in direct.get(&general).into_iter().flatten() {
            if seen.insert(special) {
                found.push(special);
                pending.push(special);
            }
        }
    }
    found.sort_unstable();
    found
}

/// What a SELECT's family lists; nothing for any other type.
pub(super) fn listed(program: &Program, id: TypeId) -> impl Iterator<Item = Named> {
    program
        .family(id)
        .into_iter()
        .flat_map(|relative| match &program[relative].kind {
            TypeKind::Select(select) => select.members.clone(),
            _ => Vec::new(),
        })
}

/// The SELECT that a member is or renames.
fn nested(program: &Program, member: Named) -> Option<TypeId> {
    match *program.underlying(&Type::Named(member)) {
        Type::Named(Named::Type(id)) if matches!(program[id].kind, TypeKind::Select(_)) => Some(id),
        _ => None,
    }
}

fn leads_to(program: &Program, from: TypeId, to: TypeId) -> bool {
    let (mut pending, mut seen) = (vec![from], FxHashSet::default());
    while let Some(select) = pending.pop() {
        if select == to {
            return true;
        }
        if seen.insert(select) {
            pending.extend(listed(program, select).filter_map(|member| nested(program, member)));
        }
    }
    false
}

/// Each member once. A nested SELECT that leads back here gives its members instead, since an enum
/// cannot hold itself.
fn members(program: &Program, id: TypeId) -> Vec<Named> {
    let mut candidates: Vec<_> = listed(program, id).collect();
    let (mut members, mut seen, mut next) = (Vec::new(), FxHashSet::default(), 0);
    while let Some(&member) = candidates.get(next) {
        next += 1;
        if seen.insert(member) {
            match nested(program, member).filter(|&inner| leads_to(program, inner, id)) {
                Some(inner) => candidates.extend(listed(program, inner)),
                None => members.push(member),
            }
        }
    }
    members
}
