//! Functions, procedures and global rules: their variables, and what runs before their statements.

use std::iter::successors;
use std::sync::Arc;

use express_parser::ast;
use rustc_hash::FxHashMap;

use super::captures::{Captured, VariableKey};
use super::convert::Destination;
use super::{Lowerer, Shared, parts};
use crate::diagnose::Code;
use crate::graph::{self, Reason};
use crate::ir::*;
use crate::resolve::{AlgorithmSyntax, Classes, Resolver, VariableRole, literal_bound};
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
    pub variables: FxHashMap<VariableKey, (VariableId, Type)>,
    /// The reverse of `variables`.
    pub origins: FxHashMap<VariableId, VariableKey>,
    /// The variables that hold captured bounds, and the places of shared variables.
    pub carriers: FxHashMap<Captured, VariableId>,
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
        let clauses = lowerer.clauses(&ast.where_rules, |mut clause, this| {
            this.share_in_clause(&mut clause.expr);
            parts::mark(&mut clause.expr);
            clause
        });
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
    let (syntax, function) = (
        &cx.syntax.functions[index],
        &mut cx.program.functions[index],
    );
    let parameters = &cx.scopes[syntax.scope.0].variables[..syntax.arity];
    function.parameters = parameters.iter().map(|it| it.ty.clone()).collect();
    function.result = syntax.result.as_ref().map(|(_, ty)| ty.clone());
    function.body = Body { frame, statements };
}

pub(super) fn assign(variable: VariableId, value: Expr) -> Stmt {
    Stmt::Assign(Place::of(variable), value)
}

/// A bound that reads the variables of the frame in which it is used.
pub(super) fn computed_in(expr: Expr) -> Bound {
    let frame = Frame::default();
    Bound::Computed(Arc::new(Formula { frame, expr }))
}

impl Lowerer<'_, '_> {
    pub(super) fn state(&mut self) -> &mut EnclosingAlgorithm {
        self.algorithm.get_or_insert_default()
    }

    pub(super) fn declare_variable(
        &mut self,
        (scope, position): VariableKey,
        kind: VariableKind,
    ) -> VariableId {
        let syntax = &self.cx.scopes[scope.0].variables[position];
        let id = self.frame.declare(syntax.name.as_str(), kind);
        let layers = successors(Some(&syntax.ty), |ty| {
            self.cx.program.underlying(ty).element()
        });
        let nested = Classes::ENTITY | Classes::AGGREGATE;
        if layers
            .last()
            .is_some_and(|it| self.cx.classes(it).meets(nested))
        {
            self.frame.holding(id, Holding::Instances);
        }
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
        let starts = order.iter().flat_map(|&it| self.initialise(it, ids[it]));
        let mut statements: Vec<_> = starts.collect();
        let mut result_bounds = Vec::new();
        if let Some((written, _)) = syntax.result {
            self.state().result = Some(self.local_type(written, None, &mut result_bounds));
        }
        let mut body = self.block(&syntax.body.statements);
        self.make_room_in_unset(&mut body);
        statements.append(&mut result_bounds);
        statements.append(&mut body);
        self.share(&mut statements);
        for_each_root_mut(&mut statements, &mut parts::mark);
        statements
    }

    /// Declares the parameters, then what is captured, then the rest.
    fn declare_frame(&mut self, arity: usize, function: Option<FunctionId>) -> Vec<VariableId> {
        let (scope, all) = (self.scope, &self.shared.captures);
        let variables = &self.cx.scopes[scope.0].variables;
        let declare = |this: &mut Self, position: usize| {
            let kind = match variables[position].role {
                VariableRole::Parameter => VariableKind::Parameter,
                VariableRole::VarParameter => VariableKind::VarParameter,
                VariableRole::Constant(_) | VariableRole::Local(_) => VariableKind::Local,
            };
            this.declare_variable((scope, position), kind)
        };
        let mut ids: Vec<_> = (0..arity).map(|it| declare(self, it)).collect();
        let captures = function.map_or(Vec::new(), |id| all.of(id));
        for capture in &captures {
            let kind = match capture.assigned {
                true => VariableKind::VarParameter,
                false => VariableKind::Parameter,
            };
            match capture.captured {
                Captured::Variable(key) if !all.is_shared(key) => {
                    self.declare_variable(key, kind);
                }
                carried => self.declare_carrier(carried, kind),
            }
        }
        ids.extend((arity..variables.len()).map(|it| declare(self, it)));
        let shared = (0..variables.len())
            .map(|it| (scope, it))
            .filter(|&it| all.is_shared(it));
        for carried in shared.map(Captured::Variable).chain(all.bounds_in(scope)) {
            self.declare_carrier(carried, VariableKind::Local);
        }
        for capture in captures {
            if let Captured::Variable(key) = capture.captured {
                if all.is_shared(key) {
                    self.declare_variable(key, VariableKind::Local);
                }
                self.type_captured(key);
            }
        }
        ids
    }

    /// As written, except that each comes after those that its bounds and initial value use (9.4, 9.5.4).
    fn order_of_initialisation(&mut self, ids: &[VariableId]) -> Vec<usize> {
        let variables = &self.cx.scopes[self.scope.0].variables;
        let is_constant = |it: usize| matches!(variables[it].role, VariableRole::Constant(_));
        let (mut edges, before) = (
            vec![Vec::new(); variables.len()],
            self.frame.variables.len(),
        );
        for (position, (variable, used)) in variables.iter().zip(&mut edges).enumerate() {
            let mut expressions = Vec::new();
            if let VariableRole::Local(_) = variable.role {
                self.cx
                    .resolve_type(self.scope, variable.written, &mut |bound| {
                        literal_bound(bound).unwrap_or_else(|| {
                            expressions.push(self.expr(bound).expr);
                            Bound::Unbounded
                        })
                    });
            }
            if let VariableRole::Constant(value) | VariableRole::Local(Some(value)) = variable.role
            {
                expressions.push(self.expr_like(value, Some(&variable.ty)).expr);
            }
            let counts = |&it: &usize| is_constant(it) || !is_constant(position);
            for expr in expressions {
                expr.walk(&mut |expr| {
                    if let Expr::Variable(id) = expr {
                        used.extend(ids.binary_search(id).ok().filter(counts));
                    }
                });
            }
        }
        // The trial run leaves QUERY variables behind.
        let state = self.algorithm.as_ref();
        let declared = state.and_then(|it| it.origins.keys().max());
        let needed = declared.map_or(0, |id| id.index() + 1);
        self.frame.variables.truncate(needed.max(before));
        let order = graph::order(&edges, usize::MAX);
        let mut is_cyclic = false;
        for cut in order
            .cuts
            .iter()
            .filter(|it| matches!(it.reason, Reason::Cycle(_)))
        {
            is_cyclic = true;
            if is_constant(cut.to) {
                let name = variables[cut.to].name;
                let message = format!("`{name}` is defined in terms of itself");
                self.complain(Code::CyclicConstant, name.span, message);
            }
        }
        if is_cyclic {
            // Variables in a ring start as they are written, so the first finds the others `?`.
            (0..variables.len())
                .filter(|&it| !is_constant(it))
                .for_each(|it| edges[it].clear());
            return graph::order(&edges, usize::MAX).nodes;
        }
        order.nodes
    }

    /// What must run for a variable before the statements do.
    fn initialise(&mut self, position: usize, id: VariableId) -> Vec<Stmt> {
        let scope = self.scope;
        let syntax = &self.cx.scopes[scope.0].variables[position];
        let mut statements = Vec::new();
        let ty = self.local_type(syntax.written, Some(position), &mut statements);
        match syntax.role {
            VariableRole::Parameter | VariableRole::VarParameter => {
                let mut value = Expr::Variable(id);
                // Callers convert to as much of the type as they can know.
                if ty != syntax.ty {
                    value = self.convert(value, &syntax.ty, &ty, Destination::Parameter);
                }
                let value = self.rounded_in(value, scope, syntax.written, &ty);
                statements.extend((value != Expr::Variable(id)).then(|| assign(id, value)));
            }
            VariableRole::Constant(value) | VariableRole::Local(Some(value)) => {
                let value = self.value_for(value, &ty, Destination::Other);
                let value = self.shaped_by_label(value, scope, syntax.written);
                let value = self.rounded_in(value, scope, syntax.written, &ty);
                if let VariableRole::Constant(_) = syntax.role
                    && let Some(literal) = self.literal(&value)
                {
                    self.state().literals.insert(id, literal);
                }
                statements.push(assign(id, value));
            }
            VariableRole::Local(None) => {}
        }
        self.state().variables.insert((scope, position), (id, ty));
        statements
    }

    /// The type of the variable at a position, or of the result. Its bounds are computed once, by
    /// `statements`, into temporaries.
    fn local_type(
        &mut self,
        written: &ast::Type,
        of: Option<usize>,
        statements: &mut Vec<Stmt>,
    ) -> Type {
        let (scope, mut count) = (self.scope, 0);
        let name = of.map_or("result", |it| {
            self.cx.scopes[scope.0].variables[it].name.as_str()
        });
        self.cx.resolve_type(scope, written, &mut |ast| {
            if let Some(bound) = literal_bound(ast) {
                return bound;
            }
            let captured = of.map(|position| Captured::Bound((scope, position), count));
            let carrier = captured.and_then(|it| self.state().carriers.get(&it).copied());
            count += 1;
            match self.bound(ast) {
                Ok(bound) => {
                    if let (Some(carrier), Bound::Constant(value)) = (carrier, &bound) {
                        statements.push(assign(carrier, Expr::Integer(*value)));
                    }
                    bound
                }
                Err(value) => {
                    let declare = || {
                        self.frame
                            .declare(format!("{name}_bound"), VariableKind::Local)
                    };
                    let temporary = carrier.unwrap_or_else(declare);
                    statements.push(assign(temporary, value));
                    computed_in(Expr::Variable(temporary))
                }
            }
        })
    }
}
