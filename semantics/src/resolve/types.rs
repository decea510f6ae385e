//! Types as written, and TYPE declarations.

use std::sync::Arc;

use express_parser::ast;

use super::{Resolver, ScopeId};
use crate::diagnose::Code;
use crate::graph;
use crate::ir::AggregateKind;
use crate::*;

/// A bound that can be read off without resolving anything.
pub(crate) fn literal_bound(expr: &ast::Expr) -> Option<Bound> {
    match &expr.kind {
        ast::ExprKind::Indeterminate => Some(Bound::Unbounded),
        ast::ExprKind::Literal(ast::Literal::Integer(value)) => Some(Bound::Constant(*value)),
        _ => None,
    }
}

fn default_bounds(kind: AggregateKind) -> Bounds {
    Bounds {
        low: match kind {
            AggregateKind::Array => Bound::Unbounded,
            _ => Bound::Constant(0),
        },
        high: Bound::Unbounded,
    }
}

/// An aggregate type without bounds, and without a kind if there is none.
pub(crate) fn aggregate_of(kind: Option<AggregateKind>, element: Type) -> Type {
    match kind {
        None => Type::GenericAggregate(Arc::new(element)),
        Some(kind) => Type::Aggregate(Arc::new(Aggregate {
            kind,
            bounds: default_bounds(kind),
            optional: false,
            unique: false,
            element,
        })),
    }
}

impl Resolver<'_> {
    /// The type without those bounds that need expressions to be lowered first.
    pub(super) fn outline(&self, scope: ScopeId, ty: &ast::Type) -> Type {
        self.resolve_type(scope, ty, &mut |it| {
            literal_bound(it).unwrap_or(Bound::Unbounded)
        })
    }

    pub fn resolve_type(
        &self,
        scope: ScopeId,
        ty: &ast::Type,
        bound: &mut dyn FnMut(&ast::Expr) -> Bound,
    ) -> Type {
        let mut limit = |written: &ast::Expr| {
            let limit = bound(written);
            self.restrict_width(scope, ty, written, &limit);
            limit
        };
        let mut width = |width: &Option<ast::Width>| {
            width.as_ref().map_or(Width::ANY, |width| Width {
                limit: limit(&width.value),
                fixed: width.fixed,
            })
        };
        match &ty.kind {
            ast::TypeKind::Named(name) => {
                let named = self.expect_named(scope, name);
                named.map_or(Type::Generic, Type::Named)
            }
            ast::TypeKind::Binary(it) => Type::Binary(width(it)),
            ast::TypeKind::String(it) => Type::String(width(it)),
            ast::TypeKind::Boolean => Type::Boolean,
            ast::TypeKind::Integer => Type::Integer,
            ast::TypeKind::Logical => Type::Logical,
            ast::TypeKind::Number => Type::Number,
            ast::TypeKind::Real(precision) => {
                precision.iter().for_each(|checked| drop(limit(checked)));
                Type::Real
            }
            ast::TypeKind::Generic(_) => Type::Generic,
            ast::TypeKind::GenericEntity(_) => Type::GenericEntity,
            ast::TypeKind::Aggregate { element, .. } => {
                aggregate_of(None, guarded(|| self.resolve_type(scope, element, bound)))
            }
            ast::TypeKind::Aggregation(it) => {
                let kind = match it.kind {
                    ast::AggregationKind::Array => AggregateKind::Array,
                    ast::AggregationKind::Bag => AggregateKind::Bag,
                    ast::AggregationKind::List => AggregateKind::List,
                    ast::AggregationKind::Set => AggregateKind::Set,
                };
                let bounds = it.bounds.as_ref().map_or(default_bounds(kind), |written| {
                    let (low, high) = (bound(&written.low), bound(&written.high));
                    let bounds = Bounds { low, high };
                    self.check_bounds(scope, written, kind, &bounds);
                    bounds
                });
                Type::Aggregate(Arc::new(Aggregate {
                    kind,
                    bounds,
                    optional: it.optional,
                    unique: it.unique,
                    element: guarded(|| self.resolve_type(scope, &it.element, bound)),
                }))
            }
        }
    }

    fn check_bounds(&self, scope: ScopeId, at: &ast::Bounds, kind: AggregateKind, bounds: &Bounds) {
        let message = match (&bounds.low, &bounds.high) {
            (Bound::Constant(low), _) if *low < 0 && kind != AggregateKind::Array => {
                format!("a size cannot be {low}")
            }
            (Bound::Constant(low), Bound::Constant(high)) if low > high => {
                format!("the lower bound {low} is greater than the upper bound {high}")
            }
            _ => return self.restrict_bounds(scope, at, kind, bounds),
        };
        let span = at.low.span.to(at.high.span);
        self.complain(Code::BadBounds, scope, span, message);
    }

    pub(super) fn resolve_types(&mut self) {
        for index in 0..self.program.types.len() {
            self.program.types[index].kind = self.type_kind(TypeId::new(index));
        }
        self.cut_type_cycles();
        for index in 0..self.program.types.len() {
            self.link_extension(TypeId::new(index));
        }
        for (index, &(scope, ast)) in self.syntax.constants.iter().enumerate() {
            self.program.constants[index].ty = self.outline(scope, &ast.ty);
        }
        for scope in 0..self.scopes.len() {
            for index in 0..self.scopes[scope].variables.len() {
                let written = self.scopes[scope].variables[index].written;
                self.scopes[scope].variables[index].ty = self.outline(ScopeId(scope), written);
            }
        }
        for index in 0..self.syntax.functions.len() {
            let function = &self.syntax.functions[index];
            let result = function.result.as_ref();
            let result = result.map(|&(it, _)| (it, self.outline(function.scope, it)));
            self.syntax.functions[index].result = result;
        }
    }

    fn type_kind(&mut self, id: TypeId) -> TypeKind {
        let (scope, ast) = self.syntax.types[id.index()];
        match &ast.underlying {
            ast::UnderlyingType::Concrete(ty) => TypeKind::Defined(self.outline(scope, ty)),
            ast::UnderlyingType::Select(select) => {
                let names = match self.loaded.is_known_sound {
                    true => select.members.iter().collect(),
                    false => self.distinct(Code::Repeated, scope, &select.members),
                };
                let mut seen = rustc_hash::FxHashSet::default();
                seen.reserve(names.len());
                let found = names.iter().map(|name| self.expect_named(scope, name));
                let found: Vec<_> = found.collect();
                let extension = self.extension(scope, select.extensible, &select.based_on);
                if found.contains(&None)
                    || select.based_on.is_some() != extension.based_on.is_some()
                {
                    self.incomplete_types.insert(id);
                }
                TypeKind::Select(Select {
                    members: (found.into_iter().flatten().filter(|it| seen.insert(*it))).collect(),
                    generic_entity: select.generic_entity,
                    extension,
                })
            }
            ast::UnderlyingType::Enumeration(enumeration) => {
                let mut items = Vec::new();
                for name in self.distinct(Code::DuplicateName, scope, &enumeration.items) {
                    let symbol = self.symbol(name);
                    self.enumerations_by_item
                        .entry(symbol)
                        .or_default()
                        .push(id);
                    items.push(EnumerationItem {
                        name: name.to_string(),
                        doc: self.doc_for_authors(scope, name, name.span),
                        location: self.location(scope, name.span),
                    });
                }
                let extension =
                    self.extension(scope, enumeration.extensible, &enumeration.based_on);
                TypeKind::Enumeration(Enumeration { items, extension })
            }
        }
    }

    fn extension(&self, scope: ScopeId, extensible: bool, base: &Option<ast::Ident>) -> Extension {
        let based_on = base.as_ref().and_then(|name| {
            self.expect(scope, name, "a type", |item| match item {
                Item::Type(id) => Some(id),
                _ => None,
            })
        });
        Extension {
            extensible,
            based_on,
            extensions: Vec::new(),
        }
    }

    /// A type may contain itself only by way of both a SELECT and an aggregate, as a tree does.
    fn cut_type_cycles(&mut self) {
        fn as_type(named: &Named) -> Option<usize> {
            match named {
                Named::Type(id) => Some(id.index()),
                Named::Entity(_) => None,
            }
        }
        let without_selects = |kind: &TypeKind| match kind {
            TypeKind::Defined(ty) => ty.named().iter().flat_map(as_type).collect(),
            _ => Vec::from_iter(kind.extension().and_then(|it| Some(it.based_on?.index()))),
        };
        let without_aggregates = |kind: &TypeKind| match kind {
            TypeKind::Defined(Type::Named(named)) => Vec::from_iter(as_type(named)),
            TypeKind::Select(select) => select.members.iter().flat_map(as_type).collect(),
            _ => Vec::new(),
        };
        for edges in [without_selects, without_aggregates] {
            self.cut_types(self.type_cuts(edges));
        }
        // Validation follows a chain through both, and on WebAssembly its stack cannot grow.
        if cfg!(target_family = "wasm") {
            let mut cuts = self.type_cuts(|kind| match kind {
                TypeKind::Select(_) => without_aggregates(kind),
                _ => without_selects(kind),
            });
            cuts.retain(|cut| matches!(cut.reason, graph::Reason::TooDeep));
            self.cut_types(cuts);
        }
    }

    fn type_cuts(&self, edges: impl Fn(&TypeKind) -> Vec<usize>) -> Vec<graph::Cut> {
        let edges: Vec<_> = (self.program.types.iter().map(|it| edges(&it.kind))).collect();
        graph::order(&edges, self.max_depth).cuts
    }

    fn cut_types(&mut self, cuts: Vec<graph::Cut>) {
        self.report_cuts(Code::CyclicType, &cuts, |it| Item::Type(TypeId::new(it)));
        for cut in cuts {
            self.program.types[cut.from].kind = TypeKind::Defined(Type::Generic);
            self.incomplete_types.insert(TypeId::new(cut.from));
        }
    }

    fn link_extension(&mut self, id: TypeId) {
        let kind = &self.program[id].kind;
        let Some(base) = kind.extension().and_then(|it| it.based_on) else {
            return;
        };
        let (name, base_name) = (&self.program[id].name, &self.program[base].name);
        let base_kind = &self.program[base].kind;
        let fault = match (kind, base_kind) {
            (TypeKind::Select(_), TypeKind::Select(_))
            | (TypeKind::Enumeration(_), TypeKind::Enumeration(_)) => base_kind
                .extension()
                .is_some_and(|it| !it.extensible)
                .then_some("is not EXTENSIBLE"),
            _ if self.incomplete_types.contains(&base) => None,
            (TypeKind::Select(_), _) => Some("is not a SELECT"),
            _ => Some("is not an ENUMERATION"),
        };
        let (scope, ast) = self.syntax.types[id.index()];
        let complain = |span, message| {
            let diagnostic = self.diagnostic(Code::BadExtension, scope, span, message);
            self.report
                .add(self.with_declaration(diagnostic, Item::Type(base)));
        };
        if let Some(fault) = fault {
            let written = match &ast.underlying {
                ast::UnderlyingType::Select(it) => it.based_on.as_ref(),
                ast::UnderlyingType::Enumeration(it) => it.based_on.as_ref(),
                ast::UnderlyingType::Concrete(_) => None,
            };
            let message = format!("`{name}` cannot extend `{base_name}`, which {fault}");
            complain(written.unwrap_or(&ast.name).span, message);
        }
        if let (TypeKind::Select(select), TypeKind::Select(limited)) = (kind, base_kind)
            && limited.generic_entity
            && let Some(&member) = select.members.iter().find(|&&it| self.is_plain_value(it))
        {
            let member = self.program.name_of(member);
            let message =
                format!("`{base_name}` takes only entities, and `{member}` is not an entity");
            complain(ast.name.span, message);
        }
        match &mut self.program.types[base.index()].kind {
            TypeKind::Select(Select { extension, .. })
            | TypeKind::Enumeration(Enumeration { extension, .. }) => extension.extensions.push(id),
            TypeKind::Defined(_) => {}
        }
    }

    pub(super) fn is_plain_value(&self, named: Named) -> bool {
        match self.program.underlying(&Type::Named(named)) {
            Type::Named(Named::Type(id)) => !matches!(self.program[*id].kind, TypeKind::Select(_)),
            Type::Named(Named::Entity(_)) | Type::Generic => false,
            _ => true,
        }
    }
}
