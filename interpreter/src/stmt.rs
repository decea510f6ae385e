//! Executes statements.

use express_runtime::eval::{Step, Value};
use express_semantics::FunctionId;
use express_semantics::describe::ids;
use express_semantics::ir::{self, Argument, Place, Repeat, Stmt};

use crate::machine::Activation;

/// Where control goes after a statement.
pub(crate) enum Flow<'m> {
    Next,
    Skip,
    Escape,
    Return(Value<'m>),
}

impl<'m> Activation<'_, 'm> {
    pub(crate) fn block(&self, block: &'m [Stmt]) -> Flow<'m> {
        self.deeper(|| {
            for stmt in block {
                match self.statement(stmt) {
                    Flow::Next => {}
                    elsewhere => return elsewhere,
                }
            }
            Flow::Next
        })
    }

    #[inline]
    fn statement(&self, stmt: &'m Stmt) -> Flow<'m> {
        let cx = self.cx;
        match stmt {
            Stmt::Assign(place, value) if place.path.is_empty() => {
                self.set(place.variable, self.value(value))
            }
            Stmt::Assign(place, value) => self.store(place, &self.path(place), self.value(value)),
            Stmt::If(condition, then, otherwise) => {
                return self.block(if self.is_true(condition) {
                    then
                } else {
                    otherwise
                });
            }
            Stmt::Case(selector, actions, otherwise) => {
                let selector = self.value(selector);
                let is_chosen = |label| selector.equals(cx, &self.value(label)).is_true();
                let chosen = actions
                    .iter()
                    .find(|action| action.labels.iter().any(is_chosen));
                return self.block(chosen.map_or(otherwise, |action| &action.body));
            }
            Stmt::Repeat(repeat) => return self.repeat(repeat),
            Stmt::Call(procedure, arguments) => self.call_procedure(*procedure, arguments),
            Stmt::Insert(place, arguments) => {
                let (path, element, position) = (
                    self.path(place),
                    self.value(&arguments[0]),
                    self.integer(&arguments[1]),
                );
                self.change(place, |whole| whole.insert(cx, &path, element, position));
            }
            Stmt::Remove(place, position) => {
                let (path, position) = (self.path(place), self.integer(position));
                self.change(place, |whole| whole.remove(cx, &path, position));
            }
            Stmt::Rebind(places) => self.rebind(places),
            Stmt::Return(value) => {
                return Flow::Return(
                    value
                        .as_ref()
                        .map(|value| self.value(value))
                        .unwrap_or_default(),
                );
            }
            Stmt::Escape => return Flow::Escape,
            Stmt::Skip => return Flow::Skip,
        }
        Flow::Next
    }

    fn path(&self, place: &'m Place) -> Vec<Step<'m>> {
        let step = |step: &'m ir::Step| match step {
            ir::Step::Attribute(attribute) => {
                Step::Attribute(self.machine.ids.attribute(*attribute))
            }
            ir::Step::AttributeByName(name) => Step::Named(name),
            ir::Step::Part(entity) => Step::Part(ids::entity(*entity)),
            ir::Step::Index(index) => Step::Index(self.integer(index)),
            ir::Step::Slice(range) => Step::Slice(self.integer(&range[0]), self.integer(&range[1])),
        };
        place.path.iter().map(step).collect()
    }

    fn change(&self, place: &Place, change: impl FnOnce(&mut Value<'m>)) {
        let mut whole = self.take(place.variable);
        change(&mut whole);
        self.set(place.variable, whole);
    }

    fn store(&self, place: &Place, path: &[Step<'_>], value: Value<'m>) {
        self.change(place, |whole| whole.set(self.cx, path, value));
    }

    #[inline(never)]
    fn rebind(&self, places: &[Place]) {
        if self.cx.has_copied() {
            let mut values: Vec<_> = places.iter().map(|it| self.take(it.variable)).collect();
            self.cx.rebind(&mut Vec::from_iter(&mut values));
            (places.iter().zip(values)).for_each(|(place, value)| self.set(place.variable, value));
        }
    }

    #[inline(never)]
    fn repeat(&self, repeat: &'m Repeat) -> Flow<'m> {
        let cx = self.cx;
        let Some(counter) = &repeat.counter else {
            let mut passes = std::iter::from_fn(|| cx.step().then_some(()));
            return passes
                .find_map(|()| self.pass(repeat))
                .unwrap_or(Flow::Next);
        };
        let pass = |value| {
            self.set(counter.variable, value);
            self.pass(repeat)
        };
        let exit = match counter.counts_up_from() {
            Some(from) => cx
                .range(from, self.value(&counter.to).floor())
                .map(Value::integer)
                .find_map(pass),
            None => {
                let (from, to) = (self.value(&counter.from), self.value(&counter.to));
                let by = counter
                    .step
                    .as_ref()
                    .map_or(Value::integer(1), |step| self.value(step));
                let among = counter.among.as_ref().map(|it| self.value(it));
                cx.progression(&from, &to, &by)
                    .among(among.unwrap_or_default())
                    .find_map(pass)
            }
        };
        exit.unwrap_or(Flow::Next)
    }

    /// Runs a loop's body once, and tells where control goes if the loop is over.
    fn pass(&self, repeat: &'m Repeat) -> Option<Flow<'m>> {
        if repeat
            .while_condition
            .as_ref()
            .is_some_and(|condition| !self.is_true(condition))
        {
            return Some(Flow::Next);
        }
        match self.block(&repeat.body) {
            Flow::Next | Flow::Skip => repeat
                .until_condition
                .as_ref()
                .is_some_and(|condition| self.is_true(condition))
                .then_some(Flow::Next),
            Flow::Escape => Some(Flow::Next),
            returned => Some(returned),
        }
    }

    #[inline(never)]
    fn call_procedure(&self, id: FunctionId, arguments: &'m [Argument]) {
        let (cx, body) = (self.cx, &self.machine.program[id].body);
        self.machine
            .activate(cx, &Value::INDETERMINATE, &body.frame, |callee| {
                // Places first, as in generated code, where they need temporaries.
                let mut results = Vec::new();
                for (parameter, argument) in body.frame.ids().zip(arguments) {
                    if let Argument::Var(place) = argument {
                        let path = self.path(place);
                        callee.set(
                            parameter,
                            self.get(place.variable)
                                .unwrap_or_default()
                                .follow(cx, &path),
                        );
                        results.push((parameter, place, path));
                    }
                }
                for (parameter, argument) in body.frame.ids().zip(arguments) {
                    if let Argument::Value(value) = argument {
                        callee.set(parameter, self.value(value));
                    }
                }
                cx.procedure(&mut || drop(callee.block(&body.statements)));
                for (parameter, place, path) in results {
                    self.store(place, &path, callee.take(parameter));
                }
            });
    }
}
