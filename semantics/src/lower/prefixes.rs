//! Strings that name a type under a schema which lacks it, read as a long form would have them.
//!
//! `'SHAPES.COLOUR' IN TYPEOF(x)` is false if `colour` is declared in `styles` and `shapes` does not
//! import it. The tools that make published long forms put one name in place of both schemas, so
//! there it can be true, and the authors of short forms have come to rely on that.

use express_parser::ast::{self, BinaryOperator, ExprKind};

use super::Lowerer;
use super::type_strings::{TypeStringFault, explain};
use crate::diagnose::Code;
use crate::ir::Expr;
use crate::*;

impl Lowerer<'_, '_> {
    /// Gives such a string the name of the schema that declares the type.
    pub(super) fn mend_prefix(&self, value: &mut Expr, ast: &ast::Expr) -> Option<()> {
        let (ExprKind::Literal(_)
        | ExprKind::Binary {
            operator: BinaryOperator::Add,
            ..
        }) = ast.kind
        else {
            return None;
        };
        let text = self.string(value)?;
        let (schema, rest) = text.split_once('.')?;
        let (name, code) = match rest.split_once('.') {
            Some((entity, _)) => (entity, Code::UnknownRoleString),
            None => (rest, Code::UnknownTypeString),
        };
        let fault @ TypeStringFault::NoName(_) = self.qualified(schema, name).err()? else {
            return None;
        };
        let (cx, home) = (self.cx, self.only_home_of(name)?);
        let mended = format!("{}.{rest}", cx.program[home].name.to_ascii_uppercase());
        let warning = cx.diagnostic(code, self.scope, ast.span, explain(&fault, code, &text));
        let label =
            format!("this is read as `'{mended}'`, which names the schema that declares the type");
        cx.report.add(warning.with_label(label));
        self.refer_to_string(&mended, true, ast.span);
        *value = Expr::String(mended);
        Some(())
    }

    /// The schema of the one entity or type of this name: that the text knows, or else in the build.
    fn only_home_of(&self, name: &str) -> Option<SchemaId> {
        let (cx, program) = (self.cx, &self.cx.program);
        let declared = cx.declared_anywhere(self.scope, name);
        let all = Vec::from_iter(declared.filter_map(Item::named));
        let own = &program[cx.schema_of(self.scope)];
        let known = Vec::from_iter(all.iter().copied().filter(|&it| own.knows(it)));
        match (&known[..], &all[..]) {
            ([only], _) | (_, [only]) => Some(program.location_of(*only).schema),
            _ => None,
        }
    }
}
