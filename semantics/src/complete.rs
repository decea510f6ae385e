//! The statements that let variables hold instances by reference. The runtime's `ownership.rs` says
//! what each does. Most algorithms neither change nor make an instance, and get none.
//!
//! ```text
//! h := holder(a);     then  h := Known(h);     since the body makes instances and asks for users
//! a.x := 5;           then  Rebind(a, h);      every variable whose type can hold one
//! RETURN (ROLESOF(a));
//! ```

use crate::ir::*;
use crate::{AttributeKind, Program, VariableId, graph};

/// What an algorithm does, itself or through those that it calls.
#[derive(Clone, Copy)]
enum Conduct {
    Makes,
    AsksForUsers,
    Changes,
}

pub(crate) fn run(program: &mut Program) {
    let clauses = program
        .rules
        .iter()
        .map(|it| it.clauses.iter().map(|it| &it.expr).collect());
    let bodies = (program.functions.iter().map(|it| (&it.body, Vec::new())))
        .chain(program.rules.iter().map(|it| &it.body).zip(clauses));
    let mut survey = CallSurvey {
        program,
        callers: vec![Vec::new(); program.functions.len() + program.rules.len()],
        direct: Default::default(),
    };
    for (node, (body, clauses)) in bodies.enumerate() {
        survey.body(node, body, &clauses);
    }
    let [makes, asks, changes] = (survey.direct).map(|it| graph::reachable(&survey.callers, it));

    let of_functions = program.functions.iter_mut().map(|it| &mut it.body);
    let bodies = of_functions.chain(program.rules.iter_mut().map(|it| &mut it.body));
    for (node, body) in bodies.enumerate() {
        let does = |nodes: &[usize]| nodes.binary_search(&node).is_ok();
        if does(&changes) {
            rebind(body);
        }
        if does(&makes) && does(&asks) {
            make_known(body, &makes);
        }
    }
}

/// Functions are numbered first, and then global rules.
struct CallSurvey<'p> {
    program: &'p Program,
    callers: Vec<Vec<usize>>,
    /// By [`Conduct`], those that do it themselves.
    direct: [Vec<usize>; 3],
}

impl CallSurvey<'_> {
    fn body(&mut self, node: usize, body: &Body, clauses: &[&Expr]) {
        for stmt in &body.statements {
            stmt.walk_exprs(&mut |expr| self.expr(node, expr));
            stmt.walk(&mut |stmt| {
                if let Stmt::Call(procedure, _) = stmt {
                    self.callers[procedure.index()].push(node);
                }
                if stmt.targets().iter().any(|it| it.is_in_instance()) {
                    self.direct[Conduct::Changes as usize].push(node);
                }
            });
        }
        for clause in clauses {
            clause.walk(&mut |expr| self.expr(node, expr));
        }
    }

    fn expr(&mut self, node: usize, expr: &Expr) {
        let is_inverse = |it: &crate::Attribute| matches!(it.kind, AttributeKind::Inverse(_));
        let conduct = match expr {
            Expr::Call(function, _) => return self.callers[function.index()].push(node),
            _ if expr.is_maker() => Conduct::Makes,
            Expr::UsedIn(..) | Expr::Builtin(Builtin::Usedin | Builtin::Rolesof, _) => {
                Conduct::AsksForUsers
            }
            Expr::Attribute(_, id) if is_inverse(&self.program[*id]) => Conduct::AsksForUsers,
            _ => return,
        };
        self.direct[conduct as usize].push(node);
    }
}

fn apply(intrinsic: Intrinsic, variable: VariableId) -> Stmt {
    Stmt::Assign(
        Place::of(variable),
        intrinsic.of([Expr::Variable(variable)]),
    )
}

fn rebind(Body { frame, statements }: &mut Body) {
    let holders = || {
        frame
            .ids()
            .filter(|&id| frame[id].holds == Holding::Instances)
    };
    rewrite(statements, &mut |stmt, block| {
        let changes = stmt.targets().iter().any(|it| it.is_in_instance());
        block.push(stmt);
        block.extend(changes.then(|| Stmt::Rebind(holders().map(Place::of).collect())));
    });
    let lent = holders().filter(|&id| frame[id].kind == VariableKind::VarParameter);
    statements.splice(..0, lent.map(|id| apply(Intrinsic::Lent, id)));
}

/// `makers` are the functions that make instances, in order.
fn make_known(Body { frame, statements }: &mut Body, makers: &[usize]) {
    let makes = |expr: &Expr| match expr {
        Expr::Call(function, _) => makers.binary_search(&function.index()).is_ok(),
        _ => expr.is_maker(),
    };
    rewrite(statements, &mut |stmt, block| {
        let mut is_new = matches!(stmt, Stmt::Call(..));
        stmt.for_each_expr(|expr| is_new |= expr.contains(&makes));
        let targets = stmt
            .targets()
            .into_iter()
            .filter(|_| is_new)
            .map(|it| it.variable);
        let holders: Vec<_> = targets
            .filter(|&id| frame[id].holds == Holding::Instances)
            .collect();
        block.push(stmt);
        block.extend(holders.into_iter().map(|id| apply(Intrinsic::Known, id)));
    });
}
