//! The members and items of extensible types, as the root schema sees them.

use express_semantics::*;
use rustc_hash::FxHashSet;

use crate::selection::KeptParts;

/// A type's bases, itself, and those of its extensions that the root schema knows.
fn family<'p>(selection: &KeptParts<'p>, id: TypeId) -> impl Iterator<Item = &'p TypeKind> {
    let (program, root) = (selection.program, selection.root);
    let mut is_extension = false;
    let seen = program.family(id).into_iter().filter(move |&member| {
        let counts = !is_extension || root.knows(Named::Type(member));
        is_extension |= member == id;
        counts
    });
    seen.map(|member| &program[member].kind)
}

/// What a SELECT and its family list, before pruning. Other types list nothing.
pub(crate) fn listed_members(selection: &KeptParts, id: TypeId) -> Vec<Named> {
    let members = family(selection, id).flat_map(|kind| match kind {
        TypeKind::Select(select) => &select.members[..],
        _ => &[],
    });
    members.copied().collect()
}

pub(crate) fn items<'p>(selection: &KeptParts<'p>, id: TypeId) -> Vec<&'p str> {
    let items = family(selection, id).flat_map(|kind| match kind {
        TypeKind::Enumeration(enumeration) => &enumeration.items[..],
        _ => &[],
    });
    let mut seen = FxHashSet::default();
    let names = items.map(|item| item.name.as_str());
    names
        .filter(|name| seen.insert(name.to_ascii_lowercase()))
        .collect()
}

/// The members of a SELECT in the long form, each once.
///
/// Extensions can make a SELECT a member of itself, which a closed one may not be. A member that
/// leads back is therefore replaced by its own members.
pub(crate) fn members(selection: &KeptParts, id: TypeId) -> Vec<Named> {
    let mut members = Vec::new();
    let mut seen = FxHashSet::from_iter([Named::Type(id)]);
    let mut pending = listed_members(selection, id);
    pending.reverse();
    while let Some(member) = pending.pop() {
        if !selection.has(member) || !seen.insert(member) {
            continue;
        }
        let within = within(selection, member);
        if within.contains(&Named::Type(id)) {
            pending.extend(directly_within(selection, member).into_iter().rev());
        } else if !is_select(selection, member)
            || within.iter().any(|&it| !is_select(selection, it))
        {
            members.push(member);
        }
    }
    members
}

/// What a SELECT of the long form can hold, through nested ones, in order of id. Other types give none.
pub(crate) fn leaves(selection: &KeptParts, id: TypeId) -> Option<Vec<Named>> {
    is_select(selection, Named::Type(id)).then(|| {
        let mut leaves = Vec::from_iter(within(selection, Named::Type(id)));
        leaves.retain(|&it| !is_select(selection, it));
        leaves.sort();
        leaves
    })
}

fn is_select(selection: &KeptParts, named: Named) -> bool {
    let program = selection.program;
    matches!(
        program.underlying(&Type::Named(named)),
        Type::Named(Named::Type(id)) if matches!(program[*id].kind, TypeKind::Select(_))
    )
}

/// The members of a SELECT, or the type that a defined type renames.
fn directly_within(selection: &KeptParts, named: Named) -> Vec<Named> {
    let Named::Type(id) = named else {
        return Vec::new();
    };
    match selection.program[id].kind {
        TypeKind::Defined(Type::Named(renamed)) => vec![renamed],
        _ => listed_members(selection, id),
    }
}

/// Everything in the long form that is within a type, at any depth.
fn within(selection: &KeptParts, named: Named) -> FxHashSet<Named> {
    let mut found = FxHashSet::default();
    let mut pending = directly_within(selection, named);
    while let Some(next) = pending.pop() {
        if selection.has(next) && found.insert(next) {
            pending.extend(directly_within(selection, next));
        }
    }
    found
}
