//! The names of a body's variables, and how each is declared and read.

use express_semantics::VariableId;
use express_semantics::ir::{Counter, Expr, Frame, Stmt, VariableKind};
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::fragment::{Fragment, RustType, Storage};
use super::native::SMALL;
use super::tags::ObservedTags;
use crate::idents::{Ident, LetterCase, Namespace};
use crate::inference::{Domain, Inferred, Unit};

struct Usage {
    name: Ident,
    ty: RustType,
    is_read: bool,
    changes: u32,
    is_small_counter: bool,
}

pub(super) struct Variables<'a> {
    pub frame: &'a Frame,
    usage: Vec<Usage>,
    taken: Namespace,
    /// The type of SELF, if it is read and need not stay a `Value`.
    this: Option<RustType>,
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
    pub(super) fn new(unit: &Unit<'a>, inferred: &Inferred) -> Self {
        let (frame, tags) = (unit.frame, ObservedTags::new(unit, inferred));
        let narrowest = |domain: Domain, is_observed| match is_observed {
            true => RustType::holding(domain),
            false => RustType::untagged(domain),
        };
        let usage = frame.ids().map(|id| Usage {
            name: Ident::default(),
            ty: narrowest(inferred.variable(id), tags.variables[id.index()]),
            is_read: false,
            changes: 0,
            is_small_counter: false,
        });
        let this = Some(narrowest(inferred.this, tags.this)).filter(|it| it.is_copy());
        let reads_this = unit
            .exprs
            .iter()
            .any(|it| it.contains(&|it| *it == Expr::This));
        let mut variables = Self {
            frame,
            usage: usage.collect(),
            taken: Namespace::reserving(&["clauses", "cx", "this"]),
            this: this.filter(|_| reads_this),
        };
        variables.survey(unit.statements);
        unit.exprs
            .iter()
            .for_each(|expr| variables.survey_expr(expr));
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
                let usage = &mut self.usage[place.variable.index()];
                let is_whole = matches!(stmt, Stmt::Assign(..)) && place.path.is_empty();
                match usage.ty.is_copy() {
                    true if matches!(stmt, Stmt::Rebind(_)) => continue,
                    true if !is_whole => usage.ty = RustType::Value,
                    _ => {}
                }
                usage.changes += 1;
            }
            if let Stmt::Repeat(repeat) = stmt
                && let Some(counter) = &repeat.counter
            {
                self.survey_counter(counter);
            }
            stmt.for_each_block(|inner| self.survey(inner));
        }
    }

    fn survey_counter(&mut self, counter: &Counter) {
        let Counter { variable, step, .. } = counter;
        let usage = &mut self.usage[variable.index()];
        usage.ty = match (usage.ty, step) {
            (RustType::Integer, None | Some(Expr::Integer(1))) => RustType::I64,
            _ => RustType::Value,
        };
        usage.is_small_counter = counter
            .counts_up_from()
            .is_some_and(|it| it.unsigned_abs() < SMALL);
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

    pub(super) fn ty(&self, id: VariableId) -> RustType {
        self.usage[id.index()].ty
    }

    /// Whether it counts up by one from a literal that is [`SMALL`].
    pub(super) fn is_small_counter(&self, id: VariableId) -> bool {
        self.usage[id.index()].is_small_counter
    }

    pub(super) fn read(&self, id: VariableId) -> Fragment {
        let Usage {
            name, ty, changes, ..
        } = &self.usage[id.index()];
        ty.of(quote!(#name)).kept(match self.frame[id].kind {
            VariableKind::Parameter if *changes == 0 && !ty.is_copy() => Storage::Borrowed,
            VariableKind::VarParameter => Storage::Borrowed,
            _ => Storage::Variable,
        })
    }

    pub(super) fn this(&self) -> Fragment {
        self.this.map_or_else(given_this, |ty| ty.of(quote!(this)))
    }

    /// The statement that gives SELF its type.
    pub(super) fn declare_this(&self) -> Option<TokenStream> {
        let this = given_this().into_type(self.this?).tokens();
        Some(quote!(let this = #this;))
    }
}

fn given_this() -> Fragment {
    RustType::Value.of(quote!(this)).kept(Storage::Borrowed)
}
