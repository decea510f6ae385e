//! What each variable and expression can hold, which decides its Rust type.
//!
//! A declared type is no proof of that: a REAL parameter takes an integer as it is, and published
//! schemas pass values of other types altogether. So only stored attributes are taken at their word,
//! and all else follows from what flows where, until nothing more is added:
//!
//! ```text
//! FUNCTION half(x : REAL) : REAL; RETURN (x / 2); END_FUNCTION;
//! half(SELF.width)   -- x is a real
//! half(3)            -- and now a real or an integer, so it stays a `Value`; the result is a `Real`
//! ```

mod body;
mod declared;
mod domain;
mod expr;
mod unit;

pub(crate) use body::Inferred;
use body::{Analysis, Flow};
use declared::{Declared, relatives};
pub(crate) use domain::{Domain, Kinds};
use express_semantics::describe::Routine;
use express_semantics::{
    EntityId, FunctionId, FunctionKind, Named, Program, Type, TypeId, TypeKind,
};
use rustc_hash::FxHashSet;
pub(crate) use unit::{Subject, Unit, where_rules};

/// What holds for the whole program. Attributes go by their first declaration.
pub(crate) struct Inference<'p> {
    program: &'p Program,
    declared: Declared<'p>,
    /// By function, what a program can pass to it through the typed API.
    public: Vec<Vec<Domain>>,
    arguments: Vec<Vec<Domain>>,
    results: Vec<Domain>,
    constants: Vec<Domain>,
    derived: Vec<Domain>,
    /// What constructors and assignments put in each attribute.
    assigned: Vec<Domain>,
    /// By the end of a chain of defined types, what its rules can be asked about.
    typed: Vec<Domain>,
    /// By entity, whether an instance that a rule makes can be of it.
    can_be_made: Vec<bool>,
    copied: FxHashSet<EntityId>,
    /// Whether instances that a rule makes can be found by USEDIN.
    has_made_users: bool,
}

impl<'p> Inference<'p> {
    pub(crate) fn new(program: &'p Program, routines: &[Routine]) -> Self {
        let mut declared = Declared::new(program);
        let nothing = |count: usize| vec![Domain::default(); count];
        let functions = || program.functions().map(|it| it.1);
        let public = functions().map(|function| {
            let types = function.parameters.iter().filter(|_| !function.nested);
            Vec::from_iter(types.map(|ty| declared.of(ty)))
        });
        let public = public.collect();
        let types = program.types().map(|it| Type::Named(Named::Type(it.0)));
        let mut inference = Self {
            program,
            public,
            typed: types.map(|ty| declared.of(&ty)).collect(),
            declared,
            arguments: functions()
                .map(|it| nothing(it.body.frame.variables.len()))
                .collect(),
            results: nothing(program.functions().len()),
            constants: nothing(program.constants().len()),
            derived: nothing(program.attributes().len()),
            assigned: nothing(program.attributes().len()),
            can_be_made: vec![false; program.entities().len()],
            copied: FxHashSet::default(),
            has_made_users: false,
        };
        let constants = program.constants().map(|it| Unit::constant(program, it.0));
        let functions = program.functions().map(|it| Unit::function(program, it.0));
        let others = routines.iter().filter_map(|it| Unit::routine(program, it));
        let mut units: Vec<_> = constants.chain(functions).chain(others).collect();
        while inference.sweep(&mut units) {
            units.reverse();
        }
        inference
    }

    /// Whether it learnt anything. A unit that passes nothing on never will, and is dropped.
    fn sweep(&mut self, units: &mut Vec<Unit<'_>>) -> bool {
        let mut has_grown = false;
        units.retain(|unit| {
            let flows = Analysis::new(self, unit).run().1;
            flows.iter().for_each(|&flow| has_grown |= self.add(flow));
            !flows.is_empty()
        });
        has_grown
    }

    fn add(&mut self, flow: Flow) -> bool {
        let program = self.program;
        match flow {
            Flow::Argument(id, position, it) => self.arguments[id.index()][position].grows_by(it),
            Flow::Result(id, it) => self.results[id.index()].grows_by(it),
            Flow::Constant(id, it) => self.constants[id.index()].grows_by(it),
            Flow::Derived(id, it) => {
                self.add_typed(&program[id].ty, it)
                    | self.derived[program[id].original.index()].grows_by(it)
            }
            Flow::Assigned(id, it) => self.assigned[program[id].original.index()].grows_by(it),
            Flow::Typed(id, it) => self.add_typed(&Type::Named(Named::Type(id)), it),
            Flow::Made(id) => self.add_made(program[id].ancestors.iter().copied().chain([id])),
            Flow::Copied(id) => self.copied.insert(id) && self.add_made(relatives(program, id)),
            Flow::Joined(it) => {
                it.may_be(Kinds::STORED) && self.add_made(program.entities().map(|it| it.0))
            }
            Flow::MadeUsers => !std::mem::replace(&mut self.has_made_users, true),
        }
    }

    fn add_made(&mut self, entities: impl IntoIterator<Item = EntityId>) -> bool {
        let add = |id: EntityId| !std::mem::replace(&mut self.can_be_made[id.index()], true);
        entities
            .into_iter()
            .map(add)
            .filter(|&is_new| is_new)
            .count()
            > 0
    }

    /// Validation runs the rules of a type, and of its elements' type, on what is declared as it.
    fn add_typed(&mut self, ty: &Type, mut domain: Domain) -> bool {
        let (program, mut has_grown) = (self.program, false);
        let layers = std::iter::successors(Some(ty), |ty| program.underlying(ty).element());
        for layer in layers.take(program.types().len() + Domain::LEVELS) {
            if let Type::Named(Named::Type(id)) = *layer {
                let root = self.root(id);
                has_grown |= self.typed[root.index()].grows_by(domain);
            }
            domain = domain.element();
        }
        has_grown
    }

    fn root(&self, mut id: TypeId) -> TypeId {
        while let TypeKind::Defined(Type::Named(Named::Type(base))) = self.program[id].kind {
            id = base;
        }
        id
    }

    pub(crate) fn of(&self, unit: &Unit<'_>) -> Inferred {
        Analysis::new(self, unit).run().0
    }

    pub(crate) fn result(&self, id: FunctionId) -> Domain {
        self.results[id.index()]
    }

    /// What the variable at this position of a function starts as, if it is a parameter.
    fn parameter(&self, id: FunctionId, position: usize) -> Domain {
        let function = &self.program[id];
        if function.kind == FunctionKind::Procedure {
            return Domain::ANY;
        }
        let Some(&public) = self.public[id.index()].get(position) else {
            return self.arguments[id.index()][position];
        };
        let can_be_made = match function.parameters[position].named() {
            Some(Named::Entity(entity)) => self.can_be_made[entity.index()],
            _ => true,
        };
        let made = if can_be_made {
            Kinds::MADE
        } else {
            Kinds::NONE
        };
        let public = public.widened(Kinds::STRING, Kinds::COMPUTED_STRING);
        public.widened(Kinds::STORED, made) | self.arguments[id.index()][position]
    }

    fn instances_of(&self, entity: EntityId) -> Domain {
        Domain::from(Kinds::STORED).or_if(self.can_be_made[entity.index()], Kinds::MADE)
    }

    fn this(&self, subject: Subject) -> Domain {
        match subject {
            Subject::Rule(Named::Entity(_)) => Kinds::STORED.into(),
            Subject::Rule(Named::Type(id)) => {
                let domain = self.typed[self.root(id).index()] | Kinds::TAGGED;
                let is_simple = !domain.may_be(Kinds::INSTANCE | Kinds::OTHER);
                let is_select = self.program[self.root(id)].kind.extension().is_some();
                if is_simple && !is_select {
                    domain
                } else {
                    Domain::ANY
                }
            }
            Subject::Derived(id) => self.instances_of(self.program[id].owner),
            _ => Domain::ANY,
        }
    }
}
