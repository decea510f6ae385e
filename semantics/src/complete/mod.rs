//! What the IR needs beyond each declaration's own lowering to mean what the standard says.

mod instances;
mod parts;

use crate::Program;
use crate::ir::rewrite;

pub(crate) fn run(program: &mut Program) {
    program
        .formulas_mut()
        .for_each(|it| parts::mark(&mut it.expr));
    let clauses = program.rules.iter_mut().flat_map(|it| &mut it.clauses);
    clauses.for_each(|it| parts::mark(&mut it.expr));
    let of_functions = program.functions.iter_mut().map(|it| &mut it.body);
    for body in of_functions.chain(program.rules.iter_mut().map(|it| &mut it.body)) {
        rewrite(&mut body.statements, &mut |mut stmt, block| {
            stmt.for_each_expr_mut(parts::mark);
            block.push(stmt);
        });
    }
    instances::run(program);
}
