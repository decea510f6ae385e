//! Writes the outline of one piece of code.

use std::fmt::{Debug, Write as _};

use express_semantics::ir::{Expr, Frame, VariableKind};
use express_semantics::{AttributeId, FunctionId, Named, Program, VariableId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::contents::Contents;
use super::{Aspects, Flow, Flows, Outline, Reference, Unit, Uses};
use crate::guarded;

pub(super) struct Outliner<'a> {
    pub program: &'a Program,
    /// The first declaration of each attribute that some entity derives.
    pub derived: &'a FxHashSet<AttributeId>,
    pub frame: &'a Frame,
    pub this: Option<Named>,
    pub outline: Outline,
    pub flows: &'a mut Flows,
    first_variable: usize,
    numbers: FxHashMap<VariableId, usize>,
    /// The first values of local variables, each to be written where its variable first occurs.
    pub initialisers: FxHashMap<VariableId, &'a Expr>,
    /// What the variable of each QUERY holds.
    pub sources: FxHashMap<VariableId, Contents>,
    /// The variables that only ever hold what TYPEOF or ROLESOF gave.
    pub name_sets: FxHashMap<VariableId, Uses>,
}

impl<'a> Outliner<'a> {
    pub fn new(
        program: &'a Program,
        derived: &'a FxHashSet<AttributeId>,
        flows: &'a mut Flows,
        unit: Unit,
        frame: &'a Frame,
        this: Option<Named>,
    ) -> Self {
        let mut outliner = Self {
            program,
            derived,
            frame,
            this,
            outline: Outline::default(),
            first_variable: match unit {
                Unit::Function(id) => flows.first_variable(id),
                _ => flows.add_variables(frame.variables.len()),
            },
            flows,
            numbers: FxHashMap::default(),
            initialisers: FxHashMap::default(),
            sources: FxHashMap::default(),
            name_sets: FxHashMap::default(),
        };
        for id in frame.ids() {
            if let VariableKind::Parameter | VariableKind::VarParameter = frame[id].kind {
                outliner.variable(id);
            }
        }
        outliner
    }

    pub fn formula(mut self, expr: &'a Expr) -> Outline {
        self.expr(expr, Flow::ANYWHERE);
        self.outline
    }

    pub fn word(&mut self, word: impl Debug) {
        let _ = write!(self.outline.skeleton, "{word:?} ");
    }

    pub fn node(&mut self, word: impl Debug, inside: impl FnOnce(&mut Self)) {
        let _ = write!(self.outline.skeleton, "{word:?}(");
        guarded(|| inside(self));
        self.outline.skeleton.push(')');
    }

    pub fn refer(&mut self, reference: Reference) {
        self.outline.references.push(reference);
    }

    pub fn flow_into(&self, variable: VariableId) -> Flow {
        Flow::Into(self.first_variable + variable.index())
    }

    pub fn flow_into_parameter(&self, function: FunctionId, position: usize) -> Flow {
        Flow::Into(self.flows.first_variable(function) + position)
    }

    pub fn connect(&mut self, variable: VariableId, flow: Flow) {
        self.flows
            .connect(self.first_variable + variable.index(), flow);
    }

    /// Notes that a value which is no literal goes this way.
    pub fn computed(&mut self, flow: Flow) {
        if flow != Flow::ANYWHERE {
            self.outline.computed.push((flow, Aspects::SCHEMA_NAME));
        }
    }

    pub fn variable(&mut self, id: VariableId) {
        let next = self.numbers.len();
        let number = *self.numbers.entry(id).or_insert(next);
        self.word(format_args!("v{number}"));
        if number == next {
            let initialiser = self.initialisers.remove(&id);
            self.node((self.frame[id].kind, self.frame[id].holds), |this| {
                (initialiser.into_iter()).for_each(|it| this.expr(it, this.flow_into(id)));
            });
        }
    }
}
