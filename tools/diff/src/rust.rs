//! What the generator makes of a schema, as far as it takes to tell whether public items change.
//!
//! The seeded test holds these answers to the generator's real output.

use express_semantics::{
    Attribute, AttributeId, EntityId, Function, Item, Named, Type, TypeId, TypeKind,
};
use heck::{ToSnakeCase, ToUpperCamelCase};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::pairing::Pairing;
use crate::view::{View, as_type};
use crate::{Pair, RustImpact};

/// An attribute of such a name takes a method or a trait from its handle.
const HANDLE_METHODS: [&str; 11] = [
    "clamp",
    "cmp",
    "ge",
    "gt",
    "le",
    "lt",
    "max",
    "min",
    "partial_cmp",
    "subtype",
    "to_string",
];

pub(crate) fn is_same_method(old: &str, new: &str) -> bool {
    old.to_snake_case() == new.to_snake_case()
}

pub(crate) fn is_same_type(pairing: &Pairing<'_>, old: &Type, new: &Type) -> bool {
    let has_holes = |ty: &Type| matches!(ty, Type::Aggregate(it) if it.optional);
    match (old, new, old.element().zip(new.element())) {
        (.., Some((from, to))) => {
            has_holes(old) == has_holes(new) && is_same_type(pairing, from, to)
        }
        (Type::Named(from), Type::Named(to), _) => pairing.are_paired(*from, *to),
        (Type::Real | Type::Number, Type::Real | Type::Number, _) => true,
        _ => std::mem::discriminant(old) == std::mem::discriminant(new),
    }
}

pub(crate) fn is_same_accessor(pairing: &Pairing<'_>, Pair { old, new }: Pair<&Attribute>) -> bool {
    old.optional == new.optional && is_same_type(pairing, &old.ty, &new.ty)
}

/// Whether the enum of a SELECT or ENUMERATION is `#[non_exhaustive]`.
pub(crate) fn is_open(view: &View<'_>, id: TypeId) -> bool {
    let extension = view.program[id].kind.extension();
    extension.is_some_and(|it| it.extensible || it.based_on.is_some())
}

/// A defined type wraps what its chain ends in, and converts into each defined type on the way.
pub(crate) fn of_definition(pairing: &Pairing<'_>, ids: Pair<TypeId>) -> RustImpact {
    let Pairing { old, new, .. } = pairing;
    let (TypeKind::Defined(from), TypeKind::Defined(to)) =
        (&old.program[ids.old].kind, &new.program[ids.new].kind)
    else {
        return RustImpact::Changed;
    };
    let (before, after) = (
        Vec::from_iter(old.chain(ids.old)),
        Vec::from_iter(new.chain(ids.new)),
    );
    let keeps_bases = before
        .iter()
        .all(|&from| after.iter().any(|&to| pairing.are_paired(from, to)));
    match keeps_bases
        && is_same_type(
            pairing,
            old.program.underlying(from),
            new.program.underlying(to),
        ) {
        true => RustImpact::Extended.when(after.len() > before.len()),
        false => RustImpact::Changed,
    }
}

/// A procedure is private.
pub(crate) fn of_function(pairing: &Pairing<'_>, Pair { old, new }: Pair<&Function>) -> RustImpact {
    match (&old.result, &new.result) {
        (Some(from), Some(to)) => {
            let mut types = old
                .parameters
                .iter()
                .zip(&new.parameters)
                .chain([(from, to)]);
            let is_same = old.parameters.len() == new.parameters.len()
                && types.all(|it| is_same_type(pairing, it.0, it.1));
            RustImpact::Changed.when(!is_same)
        }
        (Some(_), None) => RustImpact::Changed,
        (None, result) => RustImpact::Extended.when(result.is_some()),
    }
}

/// Whether a new entity adds a variant to an enum of subtypes that a program may `match` on.
pub(crate) fn extends_subtype_enum(pairing: &Pairing<'_>, new: EntityId) -> bool {
    let supertypes = pairing.new.program[new].supertypes.iter();
    let mut former = supertypes.filter_map(|&it| pairing.predecessor(it));
    former.any(|it| matches!(it, Item::Entity(id) if !pairing.old.program[id].subtypes.is_empty()))
}

/// Whether an entity or type competes with another, or with a constructor, for its Rust name.
pub(crate) fn displaces_type(view: &View<'_>, named: Named) -> bool {
    let name = view.program.name_of(named);
    let letters = |it: &str| it.replace('_', "").to_ascii_lowercase();
    let (own, has_length) = (letters(name), |it: &str, length| {
        it.bytes().filter(|&it| it != b'_').count() == length
    });
    let others = view
        .home(named)
        .names
        .iter()
        .filter(|it| it.item != named.into() && it.item.named().is_some());
    others.into_iter().any(|it| {
        (has_length(&it.name, own.len())
            && it.name.to_upper_camel_case() == name.to_upper_camel_case())
            || own
                .strip_prefix("new")
                .is_some_and(|rest| rest == letters(&it.name))
    })
}

/// Whether an attribute competes with another method of an entity's handle, or of a subtype's.
pub(crate) fn displaces_method(view: &View<'_>, entity: EntityId, id: AttributeId) -> bool {
    let (program, name) = (view.program, view.program[id].name.to_snake_case());
    let stem = (name
        .strip_suffix("_ref")
        .or(name.strip_suffix("_mut"))
        .or(name.strip_prefix("set_")))
    .unwrap_or(&name);
    let visible = view
        .heirs(entity)
        .into_iter()
        .flat_map(|it| &program[it].visible);
    let mut others = visible.filter(|&&it| program[it].original != program[id].original);
    HANDLE_METHODS.contains(&&*name)
        || others.any(|&it| [&*name, stem].contains(&&*program[it].name.to_snake_case()))
}

/// What has no meaning in EXPRESS and yet shows in Rust: capitals inside a name, and the order of items.
pub(crate) fn respellings(pairing: &Pairing<'_>) -> Vec<String> {
    let Pairing {
        old, new, links, ..
    } = pairing;
    let mut notes = Vec::new();
    let mut compare = |owner: &str, from: &str, to: &str, convert: fn(&str) -> String| {
        if from != to && from.eq_ignore_ascii_case(to) && convert(from) != convert(to) {
            notes.push(format!("{owner}{from} is now spelled {to}"));
        }
    };
    compare("", &old.schema.name, &new.schema.name, str::to_snake_case);
    for named in pairing.all_kept() {
        compare(
            "",
            old.name(named.old),
            new.name(named.new),
            str::to_upper_camel_case,
        );
    }
    for binding in old
        .schema
        .names
        .iter()
        .filter(|it| it.item.named().is_none())
    {
        if let Some(partner) = new.schema.lookup(&binding.name) {
            compare("", &binding.name, &partner.name, str::to_snake_case);
        }
    }
    for (from, to) in links
        .all
        .iter()
        .filter_map(|it| it.old.as_ref().zip(it.new.as_ref()))
    {
        let (from, to) = (&old.program[from.in_force], &new.program[to.in_force]);
        compare(
            &format!("{}.", old.name(from.owner)),
            &from.name,
            &to.name,
            str::to_snake_case,
        );
    }
    let mut reordered = Vec::new();
    for (from, to) in pairing
        .all_kept()
        .filter_map(|it| as_type(it.old).zip(as_type(it.new)))
    {
        let after = new.items(to).into_iter().map(|it| &it.0.name).enumerate();
        let after = FxHashMap::from_iter(after.rev().map(|it| (it.1.to_ascii_uppercase(), it)));
        // An item that is listed twice has its variant where it comes first.
        let (mut positions, mut seen) = (Vec::new(), FxHashSet::default());
        for (item, _) in old.items(from) {
            if let Some(&(position, name)) = after.get(&item.name.to_ascii_uppercase()) {
                compare(
                    &format!("{}.", old.name(from)),
                    &item.name,
                    name,
                    str::to_upper_camel_case,
                );
                positions.extend(seen.insert(position).then_some(position));
            }
        }
        if !positions.is_sorted() {
            reordered.push(format!(
                "the items of {} are in another order, which `Ord` follows",
                old.name(from)
            ));
        }
    }
    [notes, reordered, exchanged_names(pairing)].concat()
}

/// Of two declarations that want one Rust name, the first gets it, so their order shows.
fn exchanged_names(pairing: &Pairing<'_>) -> Vec<String> {
    let Pairing { old, new, .. } = pairing;
    let (mut rivals, mut notes) = (FxHashMap::<_, Vec<Pair<Named>>>::default(), Vec::new());
    let comes_first = |view: &View<'_>, one: Named, other: Named| {
        view.program.location_of(one).span < view.program.location_of(other).span
    };
    for named in pairing.all_kept() {
        let name = old.name(named.old);
        let home = old.program.location_of(named.old).schema;
        let earlier = rivals
            .entry((home, name.to_upper_camel_case()))
            .or_default();
        for rival in earlier.iter() {
            if comes_first(old, rival.old, named.old) != comes_first(new, rival.new, named.new) {
                let rival = old.name(rival.old);
                notes.push(format!(
                    "{rival} and {name} are in another order, and may exchange their Rust names"
                ));
            }
        }
        earlier.push(named);
    }
    notes
}
