//! Inheritance: how the configurations of an element combine with those above it.
//!
//! Take an engine that is configured for `diesel`, and a pump in it that is configured for `turbo`.
//!
//! | The pump's configuration | The pump, and what is in it, applies for | Checked |
//! |---|---|---|
//! | `full_inheritance` | `diesel AND turbo` | That this can hold |
//! | `no_inheritance` | `turbo` | That `turbo` implies `diesel` |
//! | `exception_case` | `turbo` | Nothing |

use std::collections::{BTreeMap, HashMap};

use express_runtime::{Entity, Instance};

use super::circuit::{Circuit, Input, Signal};
use super::conditions::{Conditions, NOT_STORED};
use super::family::Family;
use super::order::Dependencies;
use super::records::{Inheritance, Kind, Reading, Records, Terms};
use super::{Configurations, Problem, ProblemKind};

/// The elements of a product family, each with the condition under which it applies.
#[derive(Debug)]
pub struct ProductStructure<'m> {
    pub(super) records: Records<'m>,
    pub(super) circuit: Circuit<'m>,
    pub(super) family: Family<'m>,
    /// Assemblies before their components.
    pub(super) elements: Vec<Instance<'m>>,
    pub(super) applies: HashMap<(Instance<'m>, Kind), Signal>,
    /// From the top down.
    pub(super) placed: Vec<PlacedConfiguration<'m>>,
    /// Whether the inputs describe a valid variant on some day.
    pub(super) is_valid: Signal,
    pub(super) problems: Vec<Problem<'m>>,
}

/// A configuration, with what the levels above its element say.
#[derive(Debug)]
pub(super) struct PlacedConfiguration<'m> {
    pub instance: Instance<'m>,
    pub element: Instance<'m>,
    pub inheritance: Inheritance,
    /// Its own class, condition and effectivity.
    pub local: Signal,
    pub inherited: Signal,
    /// `local AND inherited`.
    pub agrees: Signal,
    /// `local AND NOT inherited`.
    pub departs: Signal,
}

type OwnConfigurations<'r, 'm> = Vec<(Instance<'m>, Result<&'r Terms<'m>, Signal>)>;

impl<'m> ProductStructure<'m> {
    /// Places configurations in the structure that `links` give, each as an assembly and one of its
    /// components. A component may be in many assemblies, and a configured element in none.
    ///
    /// To configure one use of a part and not the part, make the usage an element: link the assembly to
    /// it, and it to the part. For elements of different entities, give their `untyped()` instances.
    pub fn new<E: Entity<Ref = Instance<'m>>>(
        configurations: Configurations<'m>,
        links: impl IntoIterator<Item = (E, E)>,
    ) -> Self {
        let mut conditions = Conditions::new(&configurations);
        let family = Family::new(&mut conditions);
        let own = by_element(&mut conditions);
        let mut assemblies = Dependencies::from_iter(own.keys().map(|&it| (it, Vec::new())));
        for (assembly, component) in links {
            let (assembly, component) = (assembly.reference(), component.reference());
            assemblies.entry(assembly).or_default();
            assemblies.entry(component).or_default().push(assembly);
        }
        let elements = conditions.sorted(&assemblies, "element");

        let mut descent = Descent {
            conditions,
            family: &family,
            applies: HashMap::new(),
            placed: Vec::new(),
        };
        for &element in &elements {
            let own = own.get(&element).map_or(&[][..], Vec::as_slice);
            descent.add(element, &assemblies[&element], own);
        }
        let is_valid = validity(&mut descent.conditions, &family);
        Self {
            circuit: descent.conditions.circuit,
            problems: descent.conditions.problems,
            applies: descent.applies,
            placed: descent.placed,
            records: configurations.records,
            family,
            elements,
            is_valid,
        }
    }
}

fn by_element<'r, 'm>(
    conditions: &mut Conditions<'r, 'm>,
) -> BTreeMap<Instance<'m>, OwnConfigurations<'r, 'm>> {
    let mut own = BTreeMap::<_, Vec<_>>::new();
    for (&instance, configuration) in &conditions.records.configurations {
        match configuration {
            Ok(it) => {
                let terms = Reading::as_ref(&it.terms);
                let terms = terms.map_err(|reason| conditions.unreadable(instance, reason));
                own.entry(it.element).or_default().push((instance, terms));
            }
            Err(reason) => _ = conditions.unreadable(instance, reason),
        }
    }
    own
}

/// A variant is of one class, meets its requirements, and is past all days before one that it is past.
fn validity(conditions: &mut Conditions<'_, '_>, family: &Family<'_>) -> Signal {
    let (classes, circuit) = (conditions.records.classes.keys(), &mut conditions.circuit);
    let classes = Vec::from_iter(classes.map(|&it| circuit.input(Input::IsOfClass(it))));
    let mut parts = vec![circuit.at_most_one(&classes)];
    parts.extend(family.requirements.iter().map(|it| it.is_met));
    let dates = circuit.dates();
    parts.extend(
        dates
            .array_windows()
            .map(|[earlier, later]| circuit.or(earlier.1, !later.1)),
    );
    circuit.all(parts)
}

/// Goes through the elements from the top down.
struct Descent<'a, 'm> {
    conditions: Conditions<'a, 'm>,
    family: &'a Family<'m>,
    applies: HashMap<(Instance<'m>, Kind), Signal>,
    placed: Vec<PlacedConfiguration<'m>>,
}

impl<'m> Descent<'_, 'm> {
    fn add(
        &mut self,
        element: Instance<'m>,
        assemblies: &[Instance<'m>],
        own: &[(Instance<'m>, Result<&Terms<'m>, Signal>)],
    ) {
        let is_effective = match std::ptr::eq(element.model(), self.conditions.records.model) {
            true => self.conditions.effective(element),
            false => (self.conditions).unreadable(element, "this element belongs to another model"),
        };
        for kind in [Kind::Usage, Kind::Design] {
            let inherited = self.inherited(assemblies, kind);
            let mut alternatives = Vec::new();
            for &(instance, terms) in own {
                match terms {
                    Ok(terms) if terms.kind != kind => {}
                    Ok(terms) => alternatives.push(self.place(instance, element, terms, inherited)),
                    Err(unknown) => alternatives.push(unknown),
                }
            }
            if alternatives.is_empty() {
                alternatives.push(inherited);
            }
            let circuit = &mut self.conditions.circuit;
            let applies = circuit.any(alternatives);
            (self.applies).insert((element, kind), circuit.and(applies, is_effective));
        }
    }

    /// The assemblies are alternatives. Only a cycle, which is reported, leaves one to be added later.
    fn inherited(&mut self, assemblies: &[Instance<'m>], kind: Kind) -> Signal {
        if assemblies.is_empty() {
            return Signal::TRUE;
        }
        let circuit = &mut self.conditions.circuit;
        let known = assemblies.iter().map(|&it| self.applies.get(&(it, kind)));
        let above =
            Vec::from_iter(known.map(|it| it.copied().unwrap_or_else(|| circuit.unknown())));
        circuit.any(above)
    }

    /// Gives the condition under which this configuration makes its element apply.
    fn place(
        &mut self,
        instance: Instance<'m>,
        element: Instance<'m>,
        terms: &Terms<'m>,
        inherited: Signal,
    ) -> Signal {
        let condition = self.family.associations.get(&terms.association).copied();
        let parts = [
            condition.unwrap_or_else(|| self.conditions.unreadable(terms.association, NOT_STORED)),
            self.conditions.effective(instance),
            self.conditions.effective(element),
        ];
        let circuit = &mut self.conditions.circuit;
        let local = circuit.all(parts);
        let agrees = circuit.and(local, inherited);
        self.placed.push(PlacedConfiguration {
            instance,
            element,
            inheritance: terms.inheritance,
            local,
            inherited,
            agrees,
            departs: circuit.and(local, !inherited),
        });
        match terms.inheritance {
            Inheritance::FullInheritance => agrees,
            Inheritance::NoInheritance | Inheritance::ExceptionCase => local,
        }
    }
}

impl<'m> PlacedConfiguration<'m> {
    /// A problem with it. `message` goes on from "this configuration of #7".
    pub fn problem(&self, kind: ProblemKind, message: &str) -> Problem<'m> {
        let message = format!("this configuration of {} {message}", self.element);
        kind.of([self.instance, self.element], message)
    }

    /// `variant` says where `departs` holds.
    pub fn departure(&self, variant: &str) -> Problem<'m> {
        let message = format!(
            "has no_inheritance, but leaves out a condition of a higher level: it applies \
             {variant}, but no assembly that contains the element does"
        );
        self.problem(ProblemKind::Inconsistent, &message)
    }
}
