//! A function that looks only at what its argument refers to is remembered under that.
//!
//! ```text
//! FUNCTION is_placed(u : usage) ...
//!   others := USEDIN(u.part, 'S.USAGE.PART');    -- as long as the part has usages
//!   REPEAT ...
//!     IF others[i].assembly :=: u.assembly THEN
//!       IF others[i] :<>: u THEN ...             -- the only use of u itself
//! ```
//!
//! The 20,000 usages of one bolt in one assembly have the same key, (`u.part`, `u.assembly`), and so
//! run the loop once. A run that comes to the last line is marked, and is not remembered.

use super::effects::changed;
use super::{Costs, take};
use crate::ir::*;
use crate::{AttributeId, Function, FunctionId, VariableId, guarded};

/// As many as the runtime has room for, beside a probed parameter.
const MOST_PARTS: usize = 3;

pub(super) fn apply(id: FunctionId, function: &mut Function, costs: &Costs) {
    let (body, mut subject, mut is_recursive) = (&mut function.body, None, false);
    let mut note = |target: &Expr| {
        let owner = reference(target, costs).map(|(owner, _)| owner);
        subject = subject.or(owner.filter(|&it| body.frame[it].kind == VariableKind::Parameter));
    };
    for stmt in &body.statements {
        stmt.walk_exprs(&mut |expr| match expr {
            Expr::Call(called, _) => is_recursive |= *called == id,
            Expr::UsedIn(target, _) => note(target),
            Expr::Builtin(Builtin::Usedin, operands) => note(&operands[0]),
            _ => {}
        });
    }
    let is_fixed =
        |it: &VariableId| function.probed != Some(*it) && !changed(&body.statements).contains(it);
    let Some(subject) = subject
        .filter(is_fixed)
        .filter(|_| function.result.is_some())
    else {
        return;
    };
    let mut marker = UseMarker {
        subject,
        costs,
        attributes: Vec::new(),
        whole_uses: 0,
    };
    let mut marked = body.statements.clone();
    marked
        .iter_mut()
        .for_each(|stmt| stmt.for_each_expr_mut(|it| marker.mark(it)));
    let is_always_whole = marker.whole_uses > 0;
    for stmt in &mut marked {
        stmt.for_each_block_mut(|inner| for_each_root_mut(inner, &mut |it| marker.mark(it)));
    }
    let parts = |parameter| match parameter == subject {
        true => Vec::from_iter(marker.attributes.iter().map(|&it| KeyPart {
            parameter,
            attribute: Some(it),
        })),
        false => vec![KeyPart {
            parameter,
            attribute: None,
        }],
    };
    let key: Vec<_> = body
        .frame
        .of_kind(VariableKind::Parameter)
        .flat_map(parts)
        .collect();
    // A recursive function may depend on being remembered for each instance.
    let loses_results = is_always_whole || (is_recursive && marker.whole_uses > 0);
    if !loses_results && key.len() <= MOST_PARTS + usize::from(function.probed.is_some()) {
        body.statements = marked;
        if !is_recursive {
            super::openings::apply(id, body, &key);
        }
        function.key = Some(key);
    }
}

/// The variable and the attribute of `variable.attribute`, where that is a stored reference.
fn reference(expr: &Expr, costs: &Costs) -> Option<(VariableId, AttributeId)> {
    match expr {
        Expr::Attribute(owner, attribute) if costs.is_stored_reference(*attribute) => match **owner
        {
            Expr::Variable(id) => Some((id, *attribute)),
            _ => None,
        },
        _ => None,
    }
}

struct UseMarker<'c> {
    subject: VariableId,
    costs: &'c Costs,
    attributes: Vec<AttributeId>,
    whole_uses: usize,
}

impl UseMarker<'_> {
    fn mark(&mut self, expr: &mut Expr) {
        match reference(expr, self.costs) {
            Some((owner, attribute)) if owner == self.subject => {
                self.attributes
                    .extend((!self.attributes.contains(&attribute)).then_some(attribute));
            }
            _ if *expr == Expr::Variable(self.subject) => {
                self.whole_uses += 1;
                *expr = Shortcut::SingledOut.of([take(expr)]);
            }
            _ => guarded(|| expr.for_each_operand_mut(|operand| self.mark(operand))),
        }
    }
}
