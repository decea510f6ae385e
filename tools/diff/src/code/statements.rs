//! The outline of the statements of a function or a global rule.

use express_semantics::VariableId;
use express_semantics::ir::{Argument, Expr, Holding, Place, Repeat, Step, Stmt, VariableKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::contents::unconverted;
use super::outliner::Outliner;
use super::{Flow, Outline, Reference, Selector, Unit, Uses};

impl<'a> Outliner<'a> {
    pub fn body(mut self, statements: &'a [Stmt], clause: Option<&'a Expr>) -> Outline {
        self.find_name_sets(statements);
        let initialised = self.take_initialisers(statements);
        self.block(&statements[initialised.len()..]);
        self.optional(clause);
        for id in initialised {
            // A variable that nothing uses counts only if working out its value could fail.
            if self.initialisers.get(&id).is_some_and(|it| !is_literal(it)) {
                self.variable(id);
            }
        }
        self.outline
    }

    /// The variables that the first statements set once each. Their order then has no meaning.
    fn take_initialisers(&mut self, statements: &'a [Stmt]) -> Vec<VariableId> {
        let (mut initialised, mut touched) = (Vec::new(), FxHashSet::default());
        // A nested function can change such a variable in the middle of an expression.
        if (self.frame.variables.iter()).any(|it| it.holds == Holding::Place) {
            return initialised;
        }
        for statement in statements {
            let Stmt::Assign(Place { variable, path }, value) = statement else {
                break;
            };
            value.walk(&mut |it| {
                if let Expr::Variable(id) = it {
                    touched.insert(*id);
                }
            });
            let is_local = self.frame[*variable].kind == VariableKind::Local;
            if !(is_local && path.is_empty() && touched.insert(*variable)) {
                break;
            }
            self.initialisers.insert(*variable, value);
            initialised.push(*variable);
        }
        initialised
    }

    fn find_name_sets(&mut self, statements: &'a [Stmt]) {
        let mut found = FxHashMap::<_, Option<Uses>>::default();
        let mut visit = |statement: &Stmt| {
            let uses = match statement {
                Stmt::Assign(_, value) if is_literal(value) && !is_text(value) => {
                    Some(Uses::empty())
                }
                Stmt::Assign(place, value) if place.path.is_empty() => {
                    self.given_names(value).map(|it| it.0)
                }
                _ => None,
            };
            for place in statement.targets() {
                let all = found.entry(place.variable).or_insert(uses);
                *all = all.zip(uses).map(|(all, uses)| all | uses);
            }
        };
        statements.iter().for_each(|it| it.walk(&mut visit));
        found.retain(|&id, _| self.frame[id].kind == VariableKind::Local);
        let sets = found.into_iter().filter_map(|(id, uses)| Some((id, uses?)));
        self.name_sets = sets.filter(|it| !it.1.is_empty()).collect();
    }

    fn block(&mut self, statements: &'a [Stmt]) {
        self.node("Block", |this| {
            statements.iter().for_each(|it| this.statement(it))
        });
    }

    fn optional(&mut self, expr: Option<&'a Expr>) {
        self.node("Optional", |this| {
            expr.into_iter()
                .for_each(|it| this.expr(it, Flow::ANYWHERE))
        });
    }

    fn statement(&mut self, statement: &'a Stmt) {
        self.node(std::mem::discriminant(statement), |this| match statement {
            Stmt::Assign(place, value) => {
                let flow = this.place(place);
                this.expr(value, flow);
            }
            Stmt::Insert(place, arguments) => {
                let flow = this.place(place);
                this.expr(&arguments[0], flow);
                this.expr(&arguments[1], Flow::ANYWHERE);
            }
            Stmt::Remove(place, position) => {
                this.place(place);
                this.connect(place.variable, Flow::ANYWHERE);
                this.expr(position, Flow::ANYWHERE);
            }
            Stmt::If(condition, then, otherwise) => {
                this.expr(condition, Flow::ANYWHERE);
                this.block(then);
                this.block(otherwise);
            }
            Stmt::Case(selector, actions, otherwise) => {
                this.expr(selector, Flow::ANYWHERE);
                for action in actions {
                    for label in &action.labels {
                        this.compares_by_value([selector, label]);
                        this.expr(label, Flow::ANYWHERE);
                    }
                    this.block(&action.body);
                }
                this.block(otherwise);
            }
            Stmt::Repeat(repeat) => this.repeat(repeat),
            Stmt::Call(procedure, arguments) => {
                this.refer(Reference::Code(Unit::Function(*procedure)));
                for (position, argument) in arguments.iter().enumerate() {
                    let parameter = this.flow_into_parameter(*procedure, position);
                    match argument {
                        Argument::Value(value) => this.expr(value, parameter),
                        Argument::Var(place) => this.exchange(place, parameter),
                    }
                }
            }
            Stmt::Rebind(places) => places.iter().for_each(|it| _ = this.place(it)),
            Stmt::Return(value) => this.optional(value.as_ref()),
            Stmt::Escape | Stmt::Skip => {}
        });
    }

    /// The argument for a VAR parameter, whose value goes both ways.
    fn exchange(&mut self, place: &'a Place, parameter: Flow) {
        let back = self.place(place);
        self.connect(place.variable, parameter);
        self.computed(parameter);
        if let Flow::Into(parameter) = parameter {
            self.flows.connect(parameter, back);
        }
    }

    fn repeat(&mut self, repeat: &'a Repeat) {
        if let Some(counter) = &repeat.counter {
            self.variable(counter.variable);
            self.expr(&counter.from, Flow::ANYWHERE);
            self.expr(&counter.to, Flow::ANYWHERE);
            self.optional(counter.step.as_ref().filter(|it| **it != Expr::Integer(1)));
        }
        self.optional(repeat.while_condition.as_ref());
        self.optional(repeat.until_condition.as_ref());
        self.block(&repeat.body);
    }

    /// Gives where a value goes that is put there.
    fn place(&mut self, place: &'a Place) -> Flow {
        let attribute = |selector| Reference::Attribute { selector, of: None };
        self.node("Place", |this| {
            this.variable(place.variable);
            for step in &place.path {
                let (word, reference) = match step {
                    Step::Attribute(id) => (
                        "Attribute",
                        attribute(Selector::Original(this.program[*id].original)),
                    ),
                    Step::AttributeByName(name) => {
                        ("Attribute", attribute(Selector::Name(name.clone())))
                    }
                    Step::Part(id) => ("Part", Reference::Part(*id)),
                    Step::Index(index) => {
                        this.optional(Some(index));
                        continue;
                    }
                    Step::Slice(range) => {
                        range.iter().for_each(|it| this.expr(it, Flow::ANYWHERE));
                        continue;
                    }
                };
                this.word(word);
                this.refer(reference);
            }
        });
        let variable = self.flow_into(place.variable);
        if place.path.is_empty() {
            return variable;
        }
        // A character that is put into a string makes another name of it.
        self.computed(variable);
        Flow::ANYWHERE
    }
}

fn is_text(expr: &Expr) -> bool {
    matches!(unconverted(expr), Expr::String(_))
}

fn is_literal(expr: &Expr) -> bool {
    match unconverted(expr) {
        Expr::Aggregate(elements) => elements.is_empty(),
        Expr::Indeterminate
        | Expr::Logical(_)
        | Expr::Integer(_)
        | Expr::Real(_)
        | Expr::String(_) => true,
        _ => false,
    }
}
