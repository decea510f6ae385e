//! The first statements of a function are remembered apart, if they need less than its whole [key](super::keys).
//!
//! A bolt that 2,000 assemblies use has 2,000 keys (`u.part`, `u.assembly`). The opening that goes through
//! all usages of `u.part` is the same for each:
//!
//! ```text
//! others := USEDIN(u.part, ..);        opening := Recalled([u.part]);
//! REPEAT .. shapes := .. ;             IF EXISTS(opening) THEN shapes := opening[1];
//! IF .. u.assembly ..                  ELSE others := ..; REPEAT ..; opening := Kept([u.part], [shapes]);
//!                                      IF .. u.assembly ..
//! ```

use super::effects::{changed, has, shares_instance};
use crate::ir::*;
use crate::{FunctionId, VariableId};

pub(super) fn apply(id: FunctionId, body: &mut Body, key: &[KeyPart]) {
    let needed = |block: &[Stmt]| {
        let parts = key.iter().map(|part| match part.attribute {
            Some(attribute) => Expr::Attribute(Box::new(Expr::Variable(part.parameter)), attribute),
            None => Expr::Variable(part.parameter),
        });
        Vec::from_iter(parts.filter(|part| has(block, &|it| it == part)))
    };
    let can_open = |block: &[Stmt]| {
        let mut returns = false;
        block
            .iter()
            .for_each(|it| it.walk(&mut |it| returns |= matches!(it, Stmt::Return(_))));
        let is_singled_out =
            |it: &Expr| matches!(it, Expr::Shortcut(it, _) if **it == Shortcut::SingledOut);
        !returns && !has(block, &is_singled_out) && needed(block).len() < key.len()
    };
    let Body { frame, statements } = body;
    let lengths = Vec::from_iter(1..=statements.len());
    let (opening, rest) =
        statements.split_at(lengths.partition_point(|&it| can_open(&statements[..it])));
    // Instances that it made would be new on each run, and count as users until the function ends.
    let makes = |it: &Expr| it.is_maker() || shares_instance(it);
    let (mut has_loop, mut results) = (false, changed(opening));
    opening
        .iter()
        .for_each(|it| it.walk(&mut |it| has_loop |= matches!(it, Stmt::Repeat(_))));
    let changes_parameter = results
        .iter()
        .any(|&it| frame[it].kind != VariableKind::Local);
    if !has_loop || changes_parameter || has(opening, &makes) || needed(opening).is_empty() {
        return;
    }
    results.sort_unstable();
    results.dedup();
    results.retain(|&it| {
        has(
            rest,
            &|expr| matches!(*expr, Expr::Variable(id) | Expr::Take(id) if id == it),
        ) || changed(rest).contains(&it)
    });

    let (parts, known) = (
        needed(opening),
        frame.declare("opening", VariableKind::Local),
    );
    let restore = |(&result, position): (&VariableId, i64)| {
        let pair = [Expr::Variable(known), Expr::Integer(position)];
        Stmt::Assign(Place::of(result), Expr::Index(Box::new(pair)))
    };
    let values = results.iter().copied().map(Expr::Variable);
    let kept =
        Shortcut::Kept(id, parts.len()).of(Vec::from_iter(parts.iter().cloned().chain(values)));
    let length = opening.len();
    let mut opening = Vec::from_iter(statements.drain(..length));
    opening.push(Stmt::Assign(Place::of(known), kept));
    let is_known = Expr::Builtin(Builtin::Exists, vec![Expr::Variable(known)]);
    statements.splice(
        ..0,
        [
            Stmt::Assign(Place::of(known), Shortcut::Recalled(id).of(parts)),
            Stmt::If(
                is_known,
                results.iter().zip(1..).map(restore).collect(),
                opening,
            ),
        ],
    );
}
