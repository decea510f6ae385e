//! One member of a product family.

use std::collections::HashSet;

use express_runtime::{Entity, Instance, Logical};

use super::circuit::{Input, Outputs};
use super::records::{Inheritance, Kind};
use super::{Date, Problem, ProblemKind, ProductStructure};

/// A product class, some of its options, and a day.
#[derive(Clone, Debug)]
#[must_use]
pub struct Choice<'m> {
    class: Instance<'m>,
    options: Vec<Instance<'m>>,
    date: Option<Date>,
}

impl<'m> Choice<'m> {
    /// The member of a `Product_class` that has only its standard options.
    pub fn new(class: impl Entity<Ref = Instance<'m>>) -> Self {
        Self {
            class: class.reference(),
            options: Vec::new(),
            date: None,
        }
    }

    /// Adds a `Specification`, and with it those that it includes.
    pub fn with(mut self, option: impl Entity<Ref = Instance<'m>>) -> Self {
        self.options.push(option.reference());
        self
    }

    /// Sets the day. Without one, whatever depends on an effectivity is unknown.
    pub fn on(mut self, date: Date) -> Self {
        self.date = Some(date);
        self
    }

    fn settles(&self, input: Input<'m>, options: &HashSet<Instance<'m>>) -> Logical {
        match input {
            Input::IsOfClass(class) => (class == self.class).into(),
            Input::HasOption(option) => options.contains(&option).into(),
            Input::IsOnOrAfter(day) => self.date.map_or(Logical::Unknown, |it| (it >= day).into()),
        }
    }
}

/// What applies for one [`Choice`]. Rely on it only if it has no [problems](Self::problems).
#[derive(Debug)]
pub struct Variant<'s, 'm> {
    structure: &'s ProductStructure<'m>,
    options: Vec<Instance<'m>>,
    outputs: Outputs,
    problems: Vec<Problem<'m>>,
}

impl<'m> ProductStructure<'m> {
    /// Works out which elements apply for a choice, in time that is linear in the model.
    pub fn variant(&self, choice: &Choice<'m>) -> Variant<'_, 'm> {
        let evaluate = |options: &_| self.circuit.evaluate(|it| choice.settles(it, options));
        let context = evaluate(&HashSet::new());
        let chosen = choice.options.iter();
        let chosen = chosen.filter_map(|&it| self.circuit.existing(Input::HasOption(it)));
        let options = self
            .family
            .complete(&self.circuit, &context, chosen.collect());
        let mut variant = Variant {
            structure: self,
            outputs: evaluate(&options),
            options: Vec::from_iter(options),
            problems: self.problems.clone(),
        };
        variant.options.sort();
        variant.report_invalid(choice);
        variant.report_departures();
        if choice.date.is_none() {
            variant.report_need_of_date();
        }
        variant
    }
}

impl<'m> Variant<'_, 'm> {
    /// The elements that it is known to use, assemblies before their components.
    pub fn parts(&self) -> impl Iterator<Item = Instance<'m>> {
        let elements = self.structure.elements.iter().copied();
        elements.filter(|&it| self.uses(it).is_true())
    }

    /// Whether it has an element, by the `usage` configurations. That is unknown where a problem leaves
    /// it open, and for an instance that is neither linked nor configured.
    pub fn uses(&self, element: impl Entity<Ref = Instance<'m>>) -> Logical {
        self.applies(element.reference(), Kind::Usage)
    }

    /// Like [`uses`](Self::uses), by the `design` configurations: whether the element must be designed
    /// and verified for this variant.
    pub fn needs_design_of(&self, element: impl Entity<Ref = Instance<'m>>) -> Logical {
        self.applies(element.reference(), Kind::Design)
    }

    /// Its options in file order: those chosen, those that are standard, and those that they include.
    pub fn options(&self) -> &[Instance<'m>] {
        &self.options
    }

    /// What could not be evaluated, what is wrong with the choice, and each configuration that is
    /// inconsistent in this variant. [`ProductStructure::check`] looks at all variants.
    pub fn problems(&self) -> &[Problem<'m>] {
        &self.problems
    }

    fn applies(&self, element: Instance<'m>, kind: Kind) -> Logical {
        let signal = self.structure.applies.get(&(element, kind));
        signal.map_or(Logical::Unknown, |&it| self.outputs.of(it))
    }

    fn report_invalid(&mut self, choice: &Choice<'m>) {
        let records = &self.structure.records;
        let mut report = |instance, message| {
            (self.problems).push(ProblemKind::InvalidChoice.of([instance], message));
        };
        if !records.classes.contains_key(&choice.class) {
            report(choice.class, "this is not a Product_class of the model");
        }
        for option in &choice.options {
            if !records.options.contains_key(option) {
                report(*option, "this is not a Specification of the model");
            }
        }
        for requirement in &self.structure.family.requirements {
            if self.outputs.of(requirement.is_met).is_false() {
                report(requirement.source, requirement.complaint);
            }
        }
    }

    fn report_departures(&mut self) {
        for it in &self.structure.placed {
            if it.inheritance == Inheritance::NoInheritance && self.outputs.of(it.departs).is_true()
            {
                self.problems.push(it.departure("to this variant"));
            }
        }
    }

    /// Only where the date matters: an effectivity on what the options rule out needs none.
    fn report_need_of_date(&mut self) {
        let structure = self.structure;
        let requirements = structure.family.requirements.iter().map(|it| it.is_met);
        let placed = structure.placed.iter();
        let standalone = placed.filter(|it| it.inheritance == Inheritance::NoInheritance);
        let mut results = (structure.applies.values().copied())
            .chain(requirements)
            .chain(standalone.map(|it| it.departs));
        if results.any(|it| self.outputs.of(it) == Logical::Unknown)
            && !structure.circuit.dates().is_empty()
        {
            let message = "the result depends on effectivities, but no date is chosen";
            self.problems
                .push(ProblemKind::NotEvaluated.of([], message));
        }
    }
}
