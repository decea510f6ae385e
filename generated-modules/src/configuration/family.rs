//! What ISO/TS 10303-1103 says of the options of a product class: which sets of them are valid, and
//! which come without being chosen.

use std::collections::{BTreeMap, HashMap, HashSet};

use express_runtime::Instance;

use super::circuit::{Circuit, Gate, Input, Outputs, Signal};
use super::conditions::Conditions;
use super::records::{Association, Inclusion};

/// Something that every valid variant satisfies.
#[derive(Debug)]
pub(super) struct Requirement<'m> {
    pub source: Instance<'m>,
    pub is_met: Signal,
    /// Says what is wrong with a choice that does not.
    pub complaint: &'static str,
}

/// A variant has whatever options `brings` needs, while `when` holds.
#[derive(Clone, Copy, Debug)]
struct Addition {
    when: Signal,
    brings: Signal,
}

#[derive(Debug, Default)]
pub(super) struct Family<'m> {
    pub requirements: Vec<Requirement<'m>>,
    /// The condition of each association that a configuration could be a solution for.
    pub associations: HashMap<Instance<'m>, Signal>,
    category_of: HashMap<Instance<'m>, Instance<'m>>,
    /// Whether a variant has any option of each category.
    has_category: HashMap<Instance<'m>, Signal>,
    fixed: Vec<Addition>,
    /// Each with its category.
    replaceable: Vec<(Instance<'m>, Addition)>,
    /// By the option that brings them.
    included: HashMap<Instance<'m>, Vec<Addition>>,
}

impl<'m> Family<'m> {
    pub fn new(conditions: &mut Conditions<'_, 'm>) -> Self {
        let (mut family, records) = (Self::default(), conditions.records);
        family.add_categories(conditions);
        let associations = records.option_associations.iter();
        for (&instance, association) in associations.chain(&records.condition_associations) {
            match association {
                Ok(association) => family.add_association(conditions, instance, association),
                Err(reason) => {
                    let unknown = conditions.unreadable(instance, reason);
                    family.associations.insert(instance, unknown);
                }
            }
        }
        for (&instance, inclusion) in &records.inclusions {
            match inclusion {
                Ok(inclusion) => family.add_inclusion(conditions, instance, inclusion),
                Err(reason) => _ = conditions.unreadable(instance, reason),
            }
        }
        family
    }

    fn require(&mut self, source: Instance<'m>, is_met: Signal, complaint: &'static str) {
        self.requirements.push(Requirement {
            source,
            is_met,
            complaint,
        });
    }

    fn add_categories(&mut self, conditions: &mut Conditions<'_, 'm>) {
        let mut categories = BTreeMap::<_, Vec<_>>::new();
        for (&instance, option) in &conditions.records.options {
            match option {
                Ok(option) => {
                    self.category_of.insert(instance, option.category);
                    let members = categories.entry((option.category, option.is_exclusive));
                    members.or_default().push(conditions.operand(instance));
                }
                Err(reason) => _ = conditions.unreadable(instance, reason),
            }
        }
        for ((category, is_exclusive), options) in categories {
            if is_exclusive {
                let is_met = conditions.circuit.at_most_one(&options);
                self.require(category, is_met, "this category allows only one option");
            }
            (self.has_category).insert(category, conditions.circuit.any(options));
        }
    }

    fn add_association(
        &mut self,
        conditions: &mut Conditions<'_, 'm>,
        instance: Instance<'m>,
        association: &Association<'m>,
    ) {
        let when = conditions.in_force(instance, association.class);
        let brings = conditions.operand(association.operand);
        let circuit = &mut conditions.circuit;
        (self.associations).insert(instance, circuit.and(when, brings));

        let (addition, category) = (
            Addition { when, brings },
            self.category_of.get(&association.operand).copied(),
        );
        let needed = match (&*association.purpose, category) {
            ("validity", _) => brings,
            ("identification" | "non replaceable standard", _) => {
                self.fixed.push(addition);
                brings
            }
            ("replaceable standard", Some(category)) => {
                self.replaceable.push((category, addition));
                self.has_category[&category]
            }
            _ => return,
        };
        let complaint = "the options do not meet this condition of the product class";
        self.require(instance, circuit.or(!when, needed), complaint);
    }

    fn add_inclusion(
        &mut self,
        conditions: &mut Conditions<'_, 'm>,
        instance: Instance<'m>,
        inclusion: &Inclusion<'m>,
    ) {
        let classes = inclusion.classes.iter();
        let classes = Vec::from_iter(classes.map(|&class| conditions.in_force(instance, class)));
        let when = match classes.is_empty() {
            true => conditions.effective(instance),
            false => conditions.circuit.any(classes),
        };
        let condition = conditions.operand(inclusion.condition);
        let brings = conditions.operand(inclusion.included);
        let additions = self.included.entry(inclusion.condition).or_default();
        additions.push(Addition { when, brings });
        let is_met = conditions.circuit.any([!when, !condition, brings]);
        let complaint = "the options meet the condition of this inclusion, but lack the options that it includes";
        self.require(instance, is_met, complaint);
    }

    /// The chosen options, with the standard ones and all that they include. `context` gives the class
    /// and the date.
    pub fn complete(
        &self,
        circuit: &Circuit<'m>,
        context: &Outputs,
        chosen: Vec<Signal>,
    ) -> HashSet<Instance<'m>> {
        let in_force = |it: &Addition| context.of(it.when).is_true().then_some(it.brings);
        let (mut options, mut seen) = (HashSet::new(), HashSet::new());
        // An option is needed if only ANDs lead to it: `a AND (b OR c)` brings `a` alone.
        let mut add = |options: &mut HashSet<_>, mut pending: Vec<Signal>| {
            while let Some(signal) = pending.pop() {
                match circuit.gate(signal) {
                    _ if signal.is_negated || !seen.insert(signal) => {}
                    Gate::And(a, b) => pending.extend([a, b]),
                    Gate::Input(Input::HasOption(option)) => {
                        options.insert(option);
                        let included = self.included.get(&option).into_iter().flatten();
                        pending.extend(included.filter_map(in_force));
                    }
                    _ => {}
                }
            }
        };
        add(&mut options, chosen);
        add(
            &mut options,
            self.fixed.iter().filter_map(in_force).collect(),
        );

        let settled: HashSet<_> = options
            .iter()
            .flat_map(|it| self.category_of.get(it))
            .collect();
        let open = self
            .replaceable
            .iter()
            .filter(|it| !settled.contains(&it.0));
        add(
            &mut options,
            open.filter_map(|it| in_force(&it.1)).collect(),
        );
        options
    }
}
