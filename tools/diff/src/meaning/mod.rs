//! Whether two pieces of code give the same result on every old file that still reads.
//!
//! Code can be written as before and yet give another result. Take `HIBOUND(parts) = size()`. It is
//! disturbed if the function `size` changed, or if the bounds of `parts` did. `SIZEOF(parts) = 2` is not
//! disturbed by new bounds. So each pair of pieces lists the drifts in what it reads, and the aspects
//! that it notices. A rule is disturbed if, among all that it reaches, a drift meets a notice.

mod attributes;
mod names;
mod type_of;
mod values;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use express_semantics::{Named, TypeId};
use rustc_hash::FxHashMap;

use crate::code::{Aspects, Reference, Selector, Unit, where_rules};
use crate::pairing::Pairing;
use crate::view::View;
use crate::{Pair, reachable};

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Outcome {
    Same,
    Rewritten,
    /// It is written as before, and this changed beneath it.
    Disturbed(Rc<str>),
}

/// A way in which a value differs, and why.
#[derive(Clone)]
pub(crate) struct Drift {
    pub aspects: Aspects,
    pub cause: Rc<str>,
}

/// What two pieces of code, or two references, show without a look into other code.
#[derive(Clone, Default)]
struct Surface {
    is_rewritten: bool,
    /// It calls a function or uses a constant of another name, which may do the same.
    has_other_callee: bool,
    notices: Aspects,
    drifts: Vec<Drift>,
    calls: Vec<Pair<Unit>>,
    /// The rules that decide whether TYPEOF gives a type that renames a SELECT.
    renaming_rules: Vec<Pair<Unit>>,
}

impl Surface {
    fn drift(&mut self, aspects: Aspects, cause: String) {
        let cause = cause.into();
        self.drifts.push(Drift { aspects, cause });
    }

    fn include(&mut self, other: &Self) {
        self.is_rewritten |= other.is_rewritten;
        self.notices |= other.notices;
        self.drifts.extend_from_slice(&other.drifts);
        self.calls.extend(&other.calls);
        self.renaming_rules.extend(&other.renaming_rules);
    }
}

/// Remembers what a function gives for each key. The function may use the same memory.
struct Memo<K, V>(RefCell<FxHashMap<K, Rc<V>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Eq + std::hash::Hash, V> Memo<K, V> {
    fn get(&self, key: K, make: impl FnOnce() -> V) -> Rc<V> {
        let known = self.0.borrow().get(&key).cloned();
        known.unwrap_or_else(|| {
            let value = Rc::new(make());
            self.0.borrow_mut().insert(key, Rc::clone(&value));
            value
        })
    }
}

pub(crate) struct Meanings<'p, 'e> {
    pairing: &'p Pairing<'e>,
    surfaces: Memo<Pair<Unit>, Surface>,
    reads: Memo<(Pair<Selector>, Option<Named>), Surface>,
    type_drifts: Memo<Pair<TypeId>, Vec<Drift>>,
    renamings: Memo<Pair<Option<TypeId>>, Surface>,
    strays: Memo<Pair<Option<Named>>, Vec<Named>>,
    rivals: OnceCell<Pair<values::Rivals>>,
    type_name_changes: OnceCell<Vec<type_of::NameChange>>,
    role_change: OnceCell<Option<Rc<str>>>,
    equality_change: OnceCell<Option<Rc<str>>>,
}

impl<'p, 'e> Meanings<'p, 'e> {
    pub fn new(pairing: &'p Pairing<'e>) -> Self {
        Self {
            pairing,
            surfaces: Memo::default(),
            reads: Memo::default(),
            type_drifts: Memo::default(),
            renamings: Memo::default(),
            strays: Memo::default(),
            rivals: OnceCell::new(),
            type_name_changes: OnceCell::new(),
            role_change: OnceCell::new(),
            equality_change: OnceCell::new(),
        }
    }

    pub fn compare(&self, units: Pair<Unit>) -> Outcome {
        let surface = self.surface(units);
        if surface.is_rewritten {
            return Outcome::Rewritten;
        }
        let Some(cause) = self.disturbance(units) else {
            return Outcome::Same;
        };
        match surface.has_other_callee {
            true => Outcome::Rewritten,
            false => Outcome::Disturbed(cause),
        }
    }

    /// Whether they are written alike, whatever may have changed beneath them.
    pub fn are_alike(&self, units: Pair<Unit>) -> bool {
        self.have_one_skeleton(units) && {
            let surface = self.surface(units);
            !(surface.is_rewritten || surface.has_other_callee)
        }
    }

    pub fn are_same(&self, units: Pair<Unit>) -> bool {
        self.have_one_skeleton(units) && self.compare(units) == Outcome::Same
    }

    /// Whether the text of a function or constant changed, or that of a function inside it.
    pub fn is_rewritten(&self, units: Pair<Unit>) -> bool {
        let program = self.pairing.old.program;
        let is_nested =
            |it: &Pair<Unit>| matches!(it.old, Unit::Function(id) if program[id].nested);
        let nested = |it| Vec::from_iter(self.surface(it).calls.iter().copied().filter(is_nested));
        (reachable([units], nested).into_iter())
            .any(|it| !self.are_alike(it) && self.compare(it) == Outcome::Rewritten)
    }

    fn have_one_skeleton(&self, units: Pair<Unit>) -> bool {
        let Pairing { old, new, .. } = self.pairing;
        old.outlines[units.old].skeleton == new.outlines[units.new].skeleton
    }

    fn disturbance(&self, units: Pair<Unit>) -> Option<Rc<str>> {
        let mut reached = reachable([units], |it| self.surface(it).calls.clone());
        if self.notices(&reached).contains(Aspects::RENAMINGS) {
            reached = reachable(reached, |it| {
                let surface = self.surface(it);
                [&surface.calls[..], &surface.renaming_rules[..]].concat()
            });
        }
        let notices = self.notices(&reached);
        let cause_in = |&units: &Pair<Unit>| {
            let surface = self.surface(units);
            if surface.is_rewritten {
                return Some(format!("{} changed", describe(&self.pairing.new, units.new)).into());
            }
            let mut drifts = surface.drifts.iter();
            drifts.find_map(|it| it.aspects.intersects(notices).then(|| it.cause.clone()))
        };
        (reached.iter().find_map(cause_in)).or_else(|| self.general_drift(notices))
    }

    fn notices(&self, reached: &[Pair<Unit>]) -> Aspects {
        (reached.iter()).fold(Aspects::VALUE, |all, &it| all | self.surface(it).notices)
    }

    /// A drift that code can notice without reading anything in particular.
    fn general_drift(&self, notices: Aspects) -> Option<Rc<str>> {
        let cause = |aspect: Aspects| match aspect {
            Aspects::TYPE_NAMES => self.type_name_change(None),
            Aspects::ROLES => self.role_change(),
            Aspects::SCHEMA_NAME => self.schema_name_change(),
            Aspects::EQUALITY => self.equality_change(),
            _ => None,
        };
        notices.iter().find_map(cause)
    }

    fn surface(&self, units: Pair<Unit>) -> Rc<Surface> {
        self.surfaces.get(units, || {
            let Pairing { old, new, .. } = self.pairing;
            let (old, new) = (&old.outlines[units.old], &new.outlines[units.new]);
            let mut surface = Surface {
                is_rewritten: old.skeleton != new.skeleton,
                notices: old.notices | new.notices,
                ..Surface::default()
            };
            for (old, new) in old.references.iter().zip(&new.references) {
                if surface.is_rewritten {
                    break;
                }
                self.references(Pair::of(old, new), &mut surface);
            }
            surface
        })
    }

    fn references(&self, references: Pair<&Reference>, surface: &mut Surface) {
        let pairing = self.pairing;
        let uses = |old, new| pairing.old.outlines.uses(old) | pairing.new.outlines.uses(new);
        match (references.old, references.new) {
            (&Reference::Code(old), &Reference::Code(new)) => {
                let (from, to) = (describe(&pairing.old, old), describe(&pairing.new, new));
                surface.has_other_callee |= !from.eq_ignore_ascii_case(&to);
                surface.calls.push(Pair::of(old, new));
            }
            (
                Reference::Attribute { selector: old, of },
                Reference::Attribute { selector: new, .. },
            ) => {
                surface.include(&self.read(Pair::of(old, new), *of));
            }
            (&Reference::Instances(old), &Reference::Instances(new)) => {
                surface.is_rewritten |= !pairing.are_paired(old, new);
                self.membership(
                    Pair::of(old, new).map(|it| Some(Named::Entity(it))),
                    None,
                    surface,
                );
            }
            (&Reference::Part(old), &Reference::Part(new)) => {
                self.part(Pair::of(old, new), surface)
            }
            (&Reference::Tag(old), &Reference::Tag(new)) => {
                surface
                    .drifts
                    .extend_from_slice(&self.type_drifts(Pair::of(old, new)));
            }
            (Reference::Text(old, from), Reference::Text(new, to)) => {
                self.text(
                    Pair::of(old, new),
                    uses(*from, *to),
                    from.subject(),
                    surface,
                );
            }
            (Reference::Ending(old, of), Reference::Ending(new, _)) if old == new => {
                self.ending(old, *of, surface);
            }
            (Reference::Prefix(old, from), Reference::Prefix(new, to)) => {
                self.prefix(Pair::of(old, new), uses(*from, *to), surface);
            }
            (
                &Reference::TypeOf {
                    result: from,
                    of,
                    declared: old,
                },
                &Reference::TypeOf {
                    result: to,
                    declared: new,
                    ..
                },
            ) => self.type_of(uses(from, to), of, Pair::of(old, new), surface),
            _ => surface.is_rewritten = true,
        }
    }
}

/// `function size`, `rule part.wr1`
fn describe(view: &View<'_>, unit: Unit) -> String {
    let program = view.program;
    match unit {
        Unit::Function(id) if program[id].result.is_none() => {
            format!("procedure {}", program[id].name)
        }
        Unit::Function(id) => format!("function {}", program[id].name),
        Unit::Constant(id) => format!("constant {}", program[id].name),
        Unit::Derived(id) => format!("derived attribute {}", view.attribute_name(id)),
        Unit::Where(owner, position) => {
            let label = &where_rules(program, owner)[position].label;
            format!("rule {}.{label}", view.name(owner))
        }
        Unit::Unique(..) | Unit::Clause(..) => "a rule".into(),
        Unit::Bound(_) => "a bound".into(),
    }
}
