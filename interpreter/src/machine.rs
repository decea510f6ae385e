//! Starts the routines that the runtime asks for, each in an activation of its own.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use express_runtime::eval::{Clauses, Context, Value};
use express_runtime::tables::{Interpreter, RemarkRow};
use express_semantics::describe::ids::Ids;
use express_semantics::describe::{Routine, remarks};
use express_semantics::ir::{Formula, Frame};
use express_semantics::{AttributeKind, Named, Program, VariableId};

pub(crate) struct Machine {
    pub program: Arc<Program>,
    pub ids: Ids,
    pub routines: Vec<Routine>,
}

/// `None` until it is assigned to.
type VariableCell<'m> = RefCell<Option<Value<'m>>>;

/// One running rule, formula or function.
pub(crate) struct Activation<'a, 'm> {
    pub machine: &'m Machine,
    pub cx: &'a Context<'m>,
    pub this: &'a Value<'m>,
    /// How deep in its own expressions and statements it is.
    pub depth: Cell<u32>,
    variables: &'a [VariableCell<'m>],
}

impl Machine {
    /// Runs with fresh variables, which stay on the stack when they are few.
    #[inline]
    pub(crate) fn activate<'m, T>(
        &'m self,
        cx: &Context<'m>,
        this: &Value<'m>,
        frame: &Frame,
        run: impl FnOnce(&Activation<'_, 'm>) -> T,
    ) -> T {
        let (few, more, many);
        let variables: &[VariableCell<'m>] = match frame.variables.len() {
            0 => &[],
            1..=3 => {
                few = <[VariableCell<'m>; 3]>::default();
                &few
            }
            4..=10 => {
                more = <[VariableCell<'m>; 10]>::default();
                &more
            }
            count => {
                many = vec![VariableCell::default(); count];
                &many
            }
        };
        run(&Activation {
            machine: self,
            cx,
            this,
            depth: Cell::new(0),
            variables,
        })
    }

    fn formula_of(&self, code: u32) -> Option<&Formula> {
        let program = &*self.program;
        match &self.routines[code as usize] {
            Routine::Where(Named::Entity(id), position) => {
                Some(&program[*id].where_rules[*position].formula)
            }
            Routine::Where(Named::Type(id), position) => {
                Some(&program[*id].where_rules[*position].formula)
            }
            Routine::Derived(id) => match &program[*id].kind {
                AttributeKind::Derived(derivation) => Some(&derivation.formula),
                _ => None,
            },
            Routine::Bound(formula) => Some(formula),
            Routine::Global(_) => None,
        }
    }
}

impl Interpreter for Machine {
    fn rule<'m>(&'m self, code: u32, cx: &Context<'m>, this: &Value<'m>) -> bool {
        self.formula_of(code)
            .is_some_and(|rule| self.activate(cx, this, &rule.frame, |run| run.holds(&rule.expr)))
    }

    fn formula<'m>(&'m self, code: u32, cx: &Context<'m>, this: &Value<'m>) -> Value<'m> {
        let value = |formula: &'m Formula| {
            self.activate(cx, this, &formula.frame, |run| run.value(&formula.expr))
        };
        self.formula_of(code).map(value).unwrap_or_default()
    }

    fn global<'m>(&'m self, code: u32, cx: &Context<'m>, clauses: &mut Clauses) {
        let Routine::Global(id) = self.routines[code as usize] else {
            return;
        };
        let rule = &self.program[id];
        self.activate(cx, &Value::INDETERMINATE, &rule.body.frame, |run| {
            run.block(&rule.body.statements);
            for clause in &rule.clauses {
                clauses.check(cx, &|| run.holds(&clause.expr));
            }
        });
    }

    fn remarks(&self, take: &mut dyn FnMut(&RemarkRow<'_>)) {
        let arena = bumpalo::Bump::new();
        remarks(&self.program, &arena).iter().for_each(take);
    }
}

impl<'m> Activation<'_, 'm> {
    #[inline]
    pub(crate) fn get(&self, variable: VariableId) -> Option<Value<'m>> {
        self.variables[variable.index()].borrow().clone()
    }

    #[inline]
    pub(crate) fn borrow(&self, variable: VariableId) -> std::cell::Ref<'_, Option<Value<'m>>> {
        self.variables[variable.index()].borrow()
    }

    #[inline]
    pub(crate) fn take(&self, variable: VariableId) -> Value<'m> {
        self.variables[variable.index()].take().unwrap_or_default()
    }

    #[inline]
    pub(crate) fn set(&self, variable: VariableId, value: Value<'m>) {
        self.variables[variable.index()].replace(Some(value));
    }

    /// Goes one level into the syntax. Every few levels it makes sure that there is stack for more.
    #[inline]
    pub(crate) fn deeper<T>(&self, run: impl FnOnce() -> T) -> T {
        let depth = self.depth.get() + 1;
        self.depth.set(depth);
        let result = if depth.is_multiple_of(16) {
            with_stack(self.cx, run)
        } else {
            run()
        };
        self.depth.set(depth - 1);
        result
    }
}

#[cold]
#[inline(never)]
fn with_stack<T>(cx: &Context<'_>, run: impl FnOnce() -> T) -> T {
    cx.with_stack(run)
}
