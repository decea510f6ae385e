//! The names of a body's variables, and how each is declared and read.

use express_semantics::VariableId;
use express_semantics::ir::{Expr, Frame, Stmt, VariableKind};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::fragment::{Fragment, RustType};
use crate::idents::{Ident, LetterCase, Namespace};

#[derive(Clone, Default)]
struct Usage {
    name: Ident,
    is_read: bool,
    changes: u32,
    is_plain_counter: bool,
}

pub(super) struct Variables<'a> {
    pub frame: &'a Frame,
    usage: Vec<Usage>,
    taken: Namespace,
}

/// The statements of a block that can be reached.
pub(super) fn reachable(block: &[Stmt]) -> &[Stmt] {
    block
        .iter()
        .position(leaves)
        .map_or(block, |last| &block[..=last])
}

/// Whether control never goes on to the next statement.
pub(super) fn leaves(stmt: &Stmt) -> bool {
    let block_leaves = |block: &[Stmt]| block.iter().any(leaves);
    match stmt {
        Stmt::Return(_) | Stmt::Escape | Stmt::Skip => true,
        Stmt::If(_, then, otherwise) => block_leaves(otherwise) && block_leaves(then),
        Stmt::Case(_, actions, otherwise) => {
            block_leaves(otherwise) && actions.iter().all(|it| block_leaves(&it.body))
        }
        _ => false,
    }
}

impl<'a> Variables<'a> {
    pub(super) fn new(frame: &'a Frame, statements: &[Stmt], exprs: &[&Expr]) -> Self {
        let taken = Namespace::reserving(&["clauses", "cx", "this"]);
        let mut variables = Self {
            frame,
            usage: vec![Usage::default(); frame.variables.len()],
            taken,
        };
        variables.survey(statements);
        exprs.iter().for_each(|expr| variables.survey_expr(expr));
        // Loop and QUERY variables are scoped as in Rust, so those of one name can keep it.
        let mut scoped = FxHashMap::default();
        for (variable, usage) in frame.variables.iter().zip(&mut variables.usage) {
            let mut claim = || variables.taken.claim(&variable.name, LetterCase::Snake);
            usage.name = match variable.kind {
                VariableKind::Counter | VariableKind::Element => scoped
                    .entry(variable.name.to_ascii_lowercase())
                    .or_insert_with(claim)
                    .clone(),
                _ => claim(),
            };
        }
        variables
    }

    fn survey(&mut self, block: &[Stmt]) {
        for stmt in reachable(block) {
            stmt.for_each_expr(|expr| self.survey_expr(expr));
            for place in stmt.targets() {
                self.usage[place.variable.index()].changes += 1;
            }
            if let Stmt::Repeat(repeat) = stmt
                && let Some(counter) = &repeat.counter
            {
                self.usage[counter.variable.index()].is_plain_counter =
                    counter.counts_up_from().is_some();
            }
            stmt.for_each_block(|inner| self.survey(inner));
        }
    }

    fn survey_expr(&mut self, expr: &Expr) {
        expr.walk(&mut |inner| {
            if let Expr::Variable(id) | Expr::Take(id) = inner {
                self.usage[id.index()].is_read = true;
            }
        });
    }

    pub(super) fn name(&self, id: VariableId) -> &Ident {
        &self.usage[id.index()].name
    }

    /// The name, or `_` for a loop or QUERY variable that nothing reads.
    pub(super) fn pattern(&self, id: VariableId) -> TokenStream {
        let Usage { name, is_read, .. } = &self.usage[id.index()];
        if *is_read { quote!(#name) } else { quote!(_) }
    }

    /// How many statements change it.
    pub(super) fn changes(&self, id: VariableId) -> u32 {
        self.usage[id.index()].changes
    }

    pub(super) fn is_used(&self, id: VariableId) -> bool {
        self.usage[id.index()].is_read || self.changes(id) > 0
    }

    /// A name for a temporary.
    pub(super) fn temporary(&mut self, name: &str) -> Ident {
        self.taken.claim(name, LetterCase::Snake)
    }

    pub(super) fn read(&self, id: VariableId) -> Fragment {
        let usage = &self.usage[id.index()];
        let (name, ty) = (
            &usage.name,
            match self.frame[id].kind {
                VariableKind::Counter if usage.is_plain_counter => RustType::I64,
                VariableKind::Parameter if usage.changes == 0 => RustType::Borrowed,
                VariableKind::VarParameter | VariableKind::Element => RustType::Borrowed,
                _ => RustType::Variable,
            },
        );
        ty.of(quote!(#name))
    }
}
