//! The variables and statements of one unit.

use express_semantics::ir::{Argument, Counter, Expr, Place, Repeat, Step, Stmt, VariableKind};
use express_semantics::{AttributeId, ConstantId, EntityId, FunctionId, TypeId, VariableId};
use rustc_hash::FxHashMap;

use super::{Domain, Inference, Kinds, Subject, Unit};

/// What one unit passes on to others.
#[derive(Clone, Copy)]
pub(super) enum Flow {
    Argument(FunctionId, usize, Domain),
    Result(FunctionId, Domain),
    Constant(ConstantId, Domain),
    Derived(AttributeId, Domain),
    Assigned(AttributeId, Domain),
    Typed(TypeId, Domain),
    Made(EntityId),
    /// An assignment to an attribute copies an instance of this entity, with all its other parts.
    Copied(EntityId),
    /// The operands of `||`, of which a stored one may be of any entity.
    Joined(Domain),
    MadeUsers,
}

/// The domains in one unit.
#[derive(Default)]
pub(crate) struct Inferred {
    pub this: Domain,
    pub result: Domain,
    pub(super) variables: Vec<Domain>,
    /// By the address of the node.
    pub(super) exprs: FxHashMap<usize, Domain>,
}

impl Inferred {
    pub(crate) fn variable(&self, id: VariableId) -> Domain {
        self.variables[id.index()]
    }

    pub(crate) fn expr(&self, expr: &Expr) -> Domain {
        let known = self.exprs.get(&std::ptr::from_ref(expr).addr());
        known.copied().unwrap_or(Domain::ANY)
    }
}

pub(super) struct Analysis<'a> {
    pub whole: &'a Inference<'a>,
    pub unit: &'a Unit<'a>,
    pub found: Inferred,
    pub flows: Vec<Flow>,
    /// Whether it is run for the arguments of one call.
    pub is_for_one_call: bool,
    /// By variable, whether some way to the current statement has not assigned to it.
    may_be_unassigned: Vec<bool>,
    has_grown: bool,
}

impl<'a> Analysis<'a> {
    pub(super) fn new(whole: &'a Inference<'a>, unit: &'a Unit<'a>) -> Self {
        let start = |id: VariableId| match (unit.frame[id].kind, unit.subject) {
            (VariableKind::Parameter, Subject::Function(it)) => whole.parameter(it, id.index()),
            (VariableKind::VarParameter, _) => Domain::ANY,
            _ => Domain::default(),
        };
        Self {
            whole,
            unit,
            found: Inferred {
                this: whole.this(unit.subject),
                variables: unit.frame.ids().map(start).collect(),
                ..Inferred::default()
            },
            flows: Vec::new(),
            is_for_one_call: false,
            may_be_unassigned: Vec::new(),
            has_grown: false,
        }
    }

    pub(super) fn run(mut self) -> (Inferred, Vec<Flow>) {
        let unit = self.unit;
        loop {
            let variables = unit.frame.variables.iter();
            self.may_be_unassigned = variables.map(|it| it.kind == VariableKind::Local).collect();
            self.has_grown = false;
            self.flows.clear();
            if self.block(unit.statements) && unit.exprs.is_empty() {
                self.found.result |= Kinds::UNSET;
            }
            for expr in &unit.exprs {
                let domain = self.expr(expr);
                self.found.result |= domain;
            }
            // A QUERY's variable is bound before it is read, so a formula needs one pass.
            if !self.has_grown || unit.statements.is_empty() {
                break;
            }
        }
        let result = self.found.result;
        self.flows.extend(match unit.subject {
            Subject::Function(id) => Some(Flow::Result(id, result)),
            Subject::Constant(id) => Some(Flow::Constant(id, result)),
            Subject::Derived(id) => Some(Flow::Derived(id, result)),
            _ => None,
        });
        (self.found, self.flows)
    }

    pub(super) fn bind(&mut self, id: VariableId, domain: Domain) {
        self.has_grown |= self.found.variables[id.index()].grows_by(domain);
    }

    pub(super) fn read(&mut self, id: VariableId) -> Domain {
        if self.may_be_unassigned[id.index()] {
            self.bind(id, Kinds::UNSET.into());
        }
        self.found.variable(id)
    }

    /// Whether control can reach its end.
    fn block(&mut self, block: &[Stmt]) -> bool {
        crate::guarded(|| block.iter().all(|stmt| self.statement(stmt)))
    }

    fn statement(&mut self, stmt: &Stmt) -> bool {
        if let Stmt::Repeat(repeat) = stmt {
            self.repeat(repeat);
            return true;
        }
        stmt.for_each_expr(|expr| _ = self.expr(expr));
        match stmt {
            Stmt::Assign(place, value) => self.assign(place, self.found.expr(value)),
            Stmt::If(..) | Stmt::Case(..) => return self.branches(stmt),
            Stmt::Call(_, arguments) => {
                for argument in arguments {
                    if let Argument::Var(place) = argument {
                        self.read(place.variable);
                        self.assign(place, Domain::ANY);
                    }
                }
            }
            Stmt::Insert(place, arguments) => {
                self.read(place.variable);
                self.assign(place, self.found.expr(&arguments[0]).aggregate());
            }
            Stmt::Remove(place, _) => {
                self.read(place.variable);
                self.assign(place, Domain::default().aggregate());
            }
            Stmt::Rebind(places) => places.iter().for_each(|it| self.may_copy(it.variable)),
            Stmt::Return(value) => {
                let domain = value.as_ref().map(|it| self.found.expr(it));
                self.found.result |= domain.unwrap_or_default();
                return false;
            }
            Stmt::Escape | Stmt::Skip => return false,
            Stmt::Repeat(_) => {}
        }
        true
    }

    fn branches(&mut self, stmt: &Stmt) -> bool {
        let before = self.may_be_unassigned.clone();
        let (mut after, mut goes_on) = (vec![false; before.len()], false);
        stmt.for_each_block(|block| {
            self.may_be_unassigned.clone_from(&before);
            if self.block(block) {
                goes_on = true;
                (after.iter_mut().zip(&self.may_be_unassigned)).for_each(|(all, it)| *all |= it);
            }
        });
        self.may_be_unassigned = after;
        goes_on
    }

    fn repeat(&mut self, repeat: &Repeat) {
        if let Some(Counter {
            variable,
            from,
            to,
            step,
            among,
        }) = &repeat.counter
        {
            let from = self.expr(from).only(Kinds::NUMBER | Kinds::TAGGED);
            self.expr(to);
            among.iter().for_each(|it| _ = self.expr(it));
            let step = step.as_ref().map(|it| self.expr(it));
            let has_real_step = step.is_some_and(|it| it.may_be(Kinds::REAL));
            self.bind(*variable, from.or_if(has_real_step, Kinds::REAL));
        }
        // SKIP can reach the UNTIL from anywhere in the body, and the body may not run at all.
        let before = self.may_be_unassigned.clone();
        for condition in repeat.while_condition.iter().chain(&repeat.until_condition) {
            self.expr(condition);
        }
        self.block(&repeat.body);
        self.may_be_unassigned = before;
    }

    fn may_copy(&mut self, id: VariableId) {
        let domain = self.read(id);
        self.bind(id, domain.widened(Kinds::STORED, Kinds::MADE));
    }

    fn assign(&mut self, Place { variable, path }: &Place, mut value: Domain) {
        if path.is_empty() {
            self.may_be_unassigned[variable.index()] = false;
            return self.bind(*variable, value);
        }
        let (whole, mut inside) = (self.whole, path.iter().rev());
        // An index may be one of a string, and may leave `?` in the places before it.
        let attributes = loop {
            let is_text = value.may_be(Kinds::ANY_STRING | Kinds::OTHER);
            let text = Kinds::COMPUTED_STRING | Kinds::UNSET;
            match inside.next() {
                Some(Step::Index(_) | Step::Slice(_)) => {
                    value = (value | Kinds::UNSET).aggregate().or_if(is_text, text) | Kinds::UNSET;
                }
                Some(step) => break whole.attributes_at(step),
                None => {
                    self.read(*variable);
                    return self.bind(*variable, value);
                }
            }
        };
        self.may_copy(*variable);
        self.flows
            .extend(attributes.iter().map(|&it| Flow::Assigned(it, value)));
        for step in path {
            let owners = whole
                .attributes_at(step)
                .iter()
                .map(|&it| whole.program[it].owner);
            self.flows.extend(owners.map(Flow::Copied));
            if let Step::Part(entity) = step {
                self.flows.push(Flow::Copied(*entity));
            }
        }
    }
}

impl Inference<'_> {
    /// The attributes that a qualifier can name.
    fn attributes_at<'a>(&'a self, step: &'a Step) -> &'a [AttributeId] {
        match step {
            Step::Attribute(id) => std::slice::from_ref(id),
            Step::AttributeByName(name) => self.attributes_named(name),
            _ => &[],
        }
    }

    pub(super) fn attributes_named(&self, name: &str) -> &[AttributeId] {
        self.declared.by_name.get(name).map_or(&[], Vec::as_slice)
    }
}
