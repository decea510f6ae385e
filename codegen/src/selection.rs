//! Which types and which code a build asks for.

use express_semantics::ir::{Expr, Stmt};
use express_semantics::{
    AttributeId, AttributeKind, Bound, ConstantId, EntityId, FunctionId, Named, Program, Type,
    TypeKind,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Error;

/// What the builder was told.
#[derive(Clone, Debug, Default)]
pub(crate) struct SelectionRequest {
    pub without_rules: bool,
    pub entities: Vec<String>,
    /// Entities that come with their subtypes.
    pub families: Vec<String>,
}

/// Code other than a rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum CodeItem {
    /// Every derivation of the attribute that is first declared here.
    Derived(AttributeId),
    Function(FunctionId),
    Constant(ConstantId),
}

pub(crate) struct Selection {
    /// `None` is everything.
    api: Option<FxHashSet<Named>>,
    /// `None` is everything, rules included.
    routines: Option<FxHashSet<CodeItem>>,
}

impl Selection {
    pub(crate) fn new(program: &Program, request: &SelectionRequest) -> Result<Self, Error> {
        let mut roots = named(program, &request.entities)?;
        for ancestor in named(program, &request.families)? {
            roots.extend(
                program
                    .entities()
                    .map(|(id, _)| id)
                    .filter(|&id| program.is_a(id, ancestor)),
            );
        }
        let mut selection = Self {
            api: (!roots.is_empty()).then(|| reached_types(program, roots)),
            routines: None,
        };
        if request.without_rules {
            selection.routines = Some(reached_code(program, &selection));
        }
        Ok(selection)
    }

    pub(crate) fn has_rules(&self) -> bool {
        self.routines.is_none()
    }

    pub(crate) fn has_code(&self, routine: CodeItem) -> bool {
        self.routines
            .as_ref()
            .is_none_or(|routines| routines.contains(&routine))
    }

    pub(crate) fn has_type(&self, named: Named) -> bool {
        self.api.as_ref().is_none_or(|api| api.contains(&named))
    }
}

fn named(program: &Program, names: &[String]) -> Result<Vec<EntityId>, Error> {
    let mut found = Vec::new();
    for name in names {
        let before = found.len();
        found.extend(
            program
                .entities()
                .filter(|(_, it)| it.name.eq_ignore_ascii_case(name))
                .map(|(id, _)| id),
        );
        if found.len() == before {
            return Err(Error::UnknownEntity(name.clone()));
        }
    }
    Ok(found)
}

/// An INVERSE attribute brings nothing in, or few schemas could be limited at all.
fn reached_types(program: &Program, roots: Vec<EntityId>) -> FxHashSet<Named> {
    let mut pending: Vec<_> = roots.into_iter().map(Named::Entity).collect();
    let mut reached = FxHashSet::default();
    while let Some(named) = pending.pop() {
        match named {
            _ if !reached.insert(named) => {}
            Named::Entity(id) => {
                pending.extend(program[id].supertypes.iter().copied().map(Named::Entity));
                let attributes = program[id]
                    .attributes
                    .iter()
                    .map(|&attribute| &program[attribute]);
                let forward = attributes.filter(|it| !matches!(it.kind, AttributeKind::Inverse(_)));
                pending.extend(forward.filter_map(|attribute| attribute.ty.named()));
            }
            Named::Type(id) => {
                for relative in program.family(id) {
                    match &program[relative].kind {
                        TypeKind::Defined(underlying) => pending.extend(underlying.named()),
                        TypeKind::Select(select) => pending.extend(&select.members),
                        TypeKind::Enumeration(_) => {}
                    }
                }
            }
        }
    }
    reached
}

/// The code that accessors, computed bounds and UNIQUE rules can run.
fn reached_code(program: &Program, selection: &Selection) -> FxHashSet<CodeItem> {
    let mut derivations = FxHashMap::<_, Vec<_>>::default();
    let mut pending = Vec::new();
    for (_, attribute) in program.attributes() {
        if let AttributeKind::Derived(derivation) = &attribute.kind {
            derivations
                .entry(attribute.original)
                .or_default()
                .push(&derivation.formula.expr);
            if selection.has_type(Named::Entity(program[attribute.original].owner)) {
                pending.push(CodeItem::Derived(attribute.original));
            }
        }
    }
    let unique = program
        .entities()
        .flat_map(|(_, entity)| &entity.unique_rules)
        .flat_map(|rule| &rule.attributes);
    pending.extend(unique.map(|&attribute| CodeItem::Derived(program[attribute].original)));
    let defined = program.types().filter_map(|(_, ty)| match &ty.kind {
        TypeKind::Defined(underlying) => Some(underlying),
        _ => None,
    });
    for bound in program
        .attributes()
        .map(|(_, attribute)| &attribute.ty)
        .chain(defined)
        .flat_map(bounds)
    {
        if let Bound::Computed(formula) = bound {
            formula
                .expr
                .walk(&mut |expr| needs(program, expr, &mut pending));
        }
    }

    let mut reached = FxHashSet::default();
    while let Some(routine) = pending.pop() {
        let mut visit = |expr: &Expr| needs(program, expr, &mut pending);
        match routine {
            _ if !reached.insert(routine) => {}
            CodeItem::Derived(id) => derivations
                .get(&id)
                .into_iter()
                .flatten()
                .for_each(|expr| expr.walk(&mut visit)),
            CodeItem::Constant(id) => program[id].formula.expr.walk(&mut visit),
            CodeItem::Function(id) => {
                let statements = &program[id].body.statements;
                statements
                    .iter()
                    .for_each(|stmt| stmt.walk_exprs(&mut visit));
                for stmt in statements {
                    stmt.walk(&mut |stmt| {
                        if let Stmt::Call(procedure, _) = stmt {
                            pending.push(CodeItem::Function(*procedure));
                        }
                    });
                }
            }
        }
    }
    reached
}

fn bounds(ty: &Type) -> impl Iterator<Item = &Bound> {
    std::iter::successors(Some(ty), |ty| ty.element()).flat_map(|ty| match ty {
        Type::Aggregate(aggregate) => vec![&aggregate.bounds.low, &aggregate.bounds.high],
        Type::String(width) | Type::Binary(width) => vec![&width.limit],
        _ => Vec::new(),
    })
}

fn needs(program: &Program, expr: &Expr, pending: &mut Vec<CodeItem>) {
    match expr {
        Expr::Call(function, _) => pending.push(CodeItem::Function(*function)),
        Expr::Constant(constant) => pending.push(CodeItem::Constant(*constant)),
        Expr::Attribute(_, attribute) => {
            pending.push(CodeItem::Derived(program[*attribute].original))
        }
        Expr::AttributeByName(_, name) => {
            let candidates = program
                .attributes()
                .filter(|(_, it)| it.name.eq_ignore_ascii_case(name));
            pending.extend(candidates.map(|(_, attribute)| CodeItem::Derived(attribute.original)));
        }
        Expr::PartsEqual(entity, _) => {
            let attributes = program[*entity].attributes.iter();
            pending.extend(attributes.map(|&it| CodeItem::Derived(program[it].original)));
        }
        _ => {}
    }
}
