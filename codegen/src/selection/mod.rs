//! Which types and which code a build asks for.

mod code;

use code::reached_code;
use express_semantics::{
    AttributeId, AttributeKind, ConstantId, EntityId, FunctionId, Named, Program, Type, TypeKind,
};
use rustc_hash::FxHashSet;

use crate::Error;

/// What the builder was told.
#[derive(Clone, Debug, Default)]
pub(crate) struct SelectionRequest {
    pub without_rules: bool,
    pub is_interpreted: bool,
    pub entities: Vec<String>,
    /// Entities that come with their subtypes.
    pub families: Vec<String>,
    /// Functions and constants that must be callable.
    pub routines: Vec<String>,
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
    requested: Vec<CodeItem>,
    /// Whether all code but what is requested is left to the interpreter.
    pub is_interpreted: bool,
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
        let requested = routines_named(program, &request.routines)?;
        let signatures = requested.iter().flat_map(|&it| signature(program, it));
        let types = (roots.iter().copied().map(Named::Entity))
            .chain(signatures.flatten().filter_map(Type::named));
        let mut selection = Self {
            api: (!roots.is_empty()).then(|| reached_types(program, types.collect())),
            routines: None,
            requested,
            is_interpreted: request.is_interpreted,
        };
        if request.without_rules || request.is_interpreted {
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

    /// Without rules, the code that happens to be needed is no promise to make.
    pub(crate) fn is_callable(&self, program: &Program, routine: CodeItem) -> bool {
        let is_typed = |ty: &Type| ty.named().is_none_or(|named| self.has_type(named));
        (self.has_rules() || self.requested.contains(&routine))
            && signature(program, routine).is_some_and(|types| types.into_iter().all(is_typed))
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

/// The types of the parameters and of the result. None for what no program can call.
fn signature(program: &Program, routine: CodeItem) -> Option<Vec<&Type>> {
    match routine {
        CodeItem::Constant(id) => Some(vec![&program[id].ty]),
        CodeItem::Function(id) if !program[id].nested => {
            let result = program[id].result.as_ref()?;
            Some(program[id].parameters.iter().chain([result]).collect())
        }
        _ => None,
    }
}

fn routines_named(program: &Program, names: &[String]) -> Result<Vec<CodeItem>, Error> {
    let mut found = Vec::new();
    for name in names {
        let functions = (program.functions()).map(|(id, it)| (CodeItem::Function(id), &it.name));
        let constants = (program.constants()).map(|(id, it)| (CodeItem::Constant(id), &it.name));
        let fitting = functions.chain(constants).filter(|(routine, own)| {
            own.eq_ignore_ascii_case(name) && signature(program, *routine).is_some()
        });
        let before = found.len();
        found.extend(fitting.map(|(routine, _)| routine));
        if found.len() == before {
            return Err(Error::UnknownFunction(name.clone()));
        }
    }
    Ok(found)
}

/// An INVERSE attribute brings nothing in, or few schemas could be limited at all.
fn reached_types(program: &Program, mut pending: Vec<Named>) -> FxHashSet<Named> {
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
