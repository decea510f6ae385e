//! Functions, procedures and global rules: their variables, and what runs before their statements.

use std::sync::Arc;

use express_parser::ast;
use rustc_hash::FxHashMap;

use super::constants::plain;
use super::convert::DestinationOwner;
use super::{Lowerer, Shared};
use crate::diagnose::Code;
use crate::graph::{self, Reason};
use crate::ir::*;
use crate::resolve::{AlgorithmSyntax, Resolver, ScopeId, VariableRole};
use crate::*;

/// What lowering keeps about the algorithm that it is in.
#[derive(Default)]
pub(super) struct EnclosingAlgorithm {
    /// `None` in the body of a global rule.
    pub function: Option<FunctionId>,
    /// The global rule that it is, or is nested in.
    pub rule: Option<RuleId>,
    pub result: Option<Type>,
    /// Its own variables and those that it captures, by scope and position.
    pub variables: FxHashMap<(ScopeId, usize), (VariableId, Type)>,
    /// The reverse of `variables`.
    pub origins: FxHashMap<VariableId, (ScopeId, usize)>,
    /// The values of the local constants that are literals.
    pub literals: FxHashMap<VariableId, Expr>,
    /// For each variable whose elements are assigned, the most indices that are used to do so.
    pub indexed: FxHashMap<VariableId, usize>,
    /// How many loops are around the current statement.
    pub loops: usize,
}

pub(super) fn lower_all(cx: &mut Resolver, shared: &Shared) {
    for index in 0..cx.program.functions.len() {
        if !cx.program.functions[index].nested {
            let nested = cx.syntax.functions[index].nested.clone();
            lower_nested(cx, shared, nested, None);
            lower_function(cx, shared, index, None);
        }
    }
    for index in 0..cx.program.rules.len() {
        let rule = Some(RuleId::new(index));
        lower_nested(cx, shared, cx.syntax.rules[index].0.nested.clone(), rule);
        let (syntax, ast) = &cx.syntax.rules[index];
        let mut lowerer = Lowerer::new(cx, shared, syntax.scope, None);
        let statements = lowerer.body(syntax, None, rule);
        let clauses = lowerer.clauses(None, &ast.where_rules, |clause, _| clause);
        let frame = lowerer.frame;
        let rule = &mut cx.program.rules[index];
        (rule.body, rule.clauses) = (Body { frame, statements }, clauses);
    }
}

fn lower_nested(
    cx: &mut Resolver,
    shared: &Shared,
    functions: std::ops::Range<usize>,
    rule: Option<RuleId>,
) {
    loop {
        for index in functions.clone() {
            lower_function(cx, shared, index, rule);
        }
        if !shared.captures.changed() {
            return;
        }
    }
}

fn lower_function(cx: &mut Resolver, shared: &Shared, index: usize, rule: Option<RuleId>) {
    let syntax = &cx.syntax.functions[index];
    let mut lowerer = Lowerer::new(cx, shared, syntax.scope, None);
    let statements = lowerer.body(syntax, Some(FunctionId::new(index)), rule);
    let frame = lowerer.frame;
    cx.program.functions[index].body = Body { frame, statements };
}

pub(super) fn assign(variable: VariableId, value: Expr) -> Stmt {
    let path = Vec::new();
    Stmt::Assign(Place { variable, path }, value)
}

impl Lowerer<'_, '_> {
    pub(super) fn state(&mut self) -> &mut EnclosingAlgorithm {
        self.algorithm.get_or_insert_default()
    }

    pub(super) fn declare_variable(
        &mut self,
        scope: ScopeId,
        position: usize,
        kind: VariableKind,
    ) -> VariableId {
        let syntax = &self.cx.scopes[scope.0].variables[position];
        let id = self.frame.declare(syntax.name.as_str(), kind);
        let state = self.state();
        state
            .variables
            .insert((scope, position), (id, syntax.ty.clone()));
        state.origins.insert(id, (scope, position));
        id
    }

    fn body(
        &mut self,
        syntax: &AlgorithmSyntax,
        function: Option<FunctionId>,
        rule: Option<RuleId>,
    ) -> Vec<Stmt> {
        self.algorithm = Some(EnclosingAlgorithm {
            function,
            rule,
            ..EnclosingAlgorithm::default()
        });
        let ids = self.declare_frame(syntax.arity, function);
        let order = self.order_of_initialisation(&ids);
        let mut starts: Vec<_> = order
            .iter()
            .map(|&it| self.initialise(it, ids[it]))
            .collect();
        let mut result_bounds = Vec::new();
        if let Some((written, _)) = syntax.result {
            self.state().result = Some(self.local_type(written, "result", &mut result_bounds));
        }
        let body = self.block(&syntax.body.statements);

        let variables = &self.cx.scopes[self.scope.0].variables;
        for (&position, start) in order.iter().zip(&mut starts) {
            let (id, ty) = self.state_of(position);
            if let VariableRole::Local(None) = variables[position].role
                && let Some(&depth) = self.state().indexed.get(&id)
            {
                start.extend(self.blank(&ty, depth).map(|value| assign(id, value)));
            }
        }
        starts
            .into_iter()
            .chain([result_bounds, body])
            .flatten()
            .collect()
    }

    fn state_of(&mut self, position: usize) -> (VariableId, Type) {
        let key = (self.scope, position);
        self.state().variables[&key].clone()
    }

    /// Declares the parameters, then the captured variables, then the rest.
    fn declare_frame(&mut self, arity: usize, function: Option<FunctionId>) -> Vec<VariableId> {
        let variables = &self.cx.scopes[self.scope.0].variables;
        let declare = |this: &mut Self, position: usize| {
            let kind = match variables[position].role {
                VariableRole::Parameter => VariableKind::Parameter,
                VariableRole::VarParameter => VariableKind::VarParameter,
                VariableRole::Constant(_) | VariableRole::Local(_) => VariableKind::Local,
            };
            this.declare_variable(this.scope, position, kind)
        };
        let mut ids: Vec<_> = (0..arity).map(|it| declare(self, it)).collect();
        for capture in function.map_or(Vec::new(), |id| self.shared.captures.of(id)) {
            let kind = match capture.assigned {
                true => VariableKind::VarParameter,
                false => VariableKind::Parameter,
            };
            self.declare_variable(capture.scope, capture.position, kind);
        }
        ids.extend((arity..variables.len()).map(|it| declare(self, it)));
        ids
    }

    /// As written, except that a local constant comes after the constants that it uses.
    fn order_of_initialisation(&mut self, ids: &[VariableId]) -> Vec<usize> {
        let variables = &self.cx.scopes[self.scope.0].variables;
        let is_constant = |&it: &usize| matches!(variables[it].role, VariableRole::Constant(_));
        let mut edges = vec![Vec::new(); variables.len()];
        for (variable, used) in variables.iter().zip(&mut edges) {
            if let VariableRole::Constant(value) = variable.role {
                self.expr_like(value, Some(&variable.ty))
                    .expr
                    .walk(&mut |expr| {
                        if let Expr::Variable(id) = expr {
                            used.extend(ids.binary_search(id).ok().filter(is_constant));
                        }
                    });
            }
        }
        // The trial run leaves QUERY variables behind.
        let state = self.algorithm.as_ref();
        let declared = state.and_then(|it| it.origins.keys().max());
        self.frame
            .variables
            .truncate(declared.map_or(0, |id| id.index() + 1));

        let order = graph::order(&edges, usize::MAX);
        for cut in order.cuts {
            if let Reason::Cycle(_) = cut.reason {
                let name = variables[cut.to].name;
                let message = format!("`{name}` is defined in terms of itself");
                self.complain(Code::CyclicConstant, name.span, message);
            }
        }
        order.nodes
    }

    /// What must run for a variable before the statements do.
    fn initialise(&mut self, position: usize, id: VariableId) -> Vec<Stmt> {
        let scope = self.scope;
        let syntax = &self.cx.scopes[scope.0].variables[position];
        let mut statements = Vec::new();
        let ty = self.local_type(syntax.written, &syntax.name.text, &mut statements);
        match syntax.role {
            // Callers convert to as much of the type as they can know.
            VariableRole::Parameter | VariableRole::VarParameter if ty != syntax.ty => {
                let value =
                    self.convert(Expr::Variable(id), &syntax.ty, &ty, DestinationOwner::Other);
                statements.extend((value != Expr::Variable(id)).then(|| assign(id, value)));
            }
            VariableRole::Constant(value) | VariableRole::Local(Some(value)) => {
                let value = self.value_for(value, &ty, DestinationOwner::Other);
                if let VariableRole::Constant(_) = syntax.role
                    && let Some(literal) = self.literal(&value)
                {
                    self.state().literals.insert(id, literal);
                }
                statements.push(assign(id, value));
            }
            _ => {}
        }
        self.state().variables.insert((scope, position), (id, ty));
        statements
    }

    /// A type inside an algorithm. Its bounds are computed once, by `statements`, into temporaries.
    fn local_type(&mut self, written: &ast::Type, of: &str, statements: &mut Vec<Stmt>) -> Type {
        self.cx.resolve_type(self.scope, written, &mut |ast| {
            self.bound(ast).unwrap_or_else(|value| {
                let temporary = self
                    .frame
                    .declare(format!("{of}_bound"), VariableKind::Local);
                statements.push(assign(temporary, value));
                Bound::Computed(Arc::new(Formula {
                    frame: Frame::default(),
                    expr: Expr::Variable(temporary),
                }))
            })
        })
    }

    /// An aggregate with room for elements to be assigned, `depth` indices down.
    fn blank(&mut self, ty: &Type, depth: usize) -> Option<Expr> {
        let underlying = self.cx.program.underlying(ty);
        let element = underlying.element()?;
        let bounds = match underlying {
            Type::Aggregate(it) if it.kind == AggregateKind::Array => {
                self.bounds(it, DestinationOwner::Other)
            }
            _ => None,
        };
        let elements = bounds.map(|bounds| {
            let [low, high] = *bounds;
            let span = Expr::Operator(Operator::Subtract, Box::new([high, low]));
            let size = Expr::Operator(Operator::Add, Box::new([span, Expr::Integer(1)]));
            let inner = (depth > 1).then(|| guarded(|| self.blank(element, depth - 1)));
            Element {
                repetition: Some(self.literal(&size).unwrap_or(size)),
                ..plain(inner.flatten().unwrap_or(Expr::Indeterminate))
            }
        });
        let blank = Expr::Aggregate(Vec::from_iter(elements));
        Some(self.convert(blank, &Type::Generic, ty, DestinationOwner::Other))
    }
}
