//! The state of an evaluation: the model, the budget, and what has been worked out already.

use std::cell::{Cell, RefCell};
use std::fmt;

use rustc_hash::FxHashMap;

use super::construct::Shapes;
use super::engine_stack::RULE_STACK;
use super::gathering::Gatherings;
use super::identity::{Descendants, Moment};
use super::joins::JoinTables;
use super::keys::{CallKey, NumberedValues};
use super::ownership::Ownership;
use super::probes::Probes;
use super::recall::KeptKinds;
use super::searches::Searches;
use super::{FaultyValues, Matches, Narrowing, Value, memory};
use crate::dictionary::{Dictionary, View};
use crate::indexes::{Extents, PopulationMembers};
use crate::store::{Index, Store};
use crate::tables::{AttributeId, Code, EntityId, FormulaFn, Interpreter, RuleFn};
use crate::{Model, RuleLimits, Schema};

/// How deep computed aggregates may lie inside each other.
pub(super) const MAX_NESTING: u32 = 256;

/// Why an evaluation could not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Steps(u64),
    Recursion(u32),
    Memory(usize),
    EngineStack,
    Nesting,
    Overflow,
    RealOverflow,
    /// INSERT, REMOVE or an assignment named a position that does not exist.
    NoSuchPosition,
    Omitted,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(limit) => write!(f, "it exceeded the limit of {limit} steps (--max-steps)"),
            Self::Recursion(limit) => {
                write!(
                    f,
                    "it exceeded the recursion limit of {limit} calls (--max-recursion)"
                )
            }
            Self::Memory(limit) => {
                write!(
                    f,
                    "it exceeded the memory limit of {limit} bytes (--max-memory)"
                )
            }
            Self::EngineStack => write!(
                f,
                "it exceeded the limit of {RULE_STACK} bytes of stack that a rule has on WebAssembly"
            ),
            Self::Nesting => write!(
                f,
                "it exceeded the fixed limit of {MAX_NESTING} levels of nested values"
            ),
            Self::Overflow => f.write_str("an integer overflowed 64 bits"),
            Self::RealOverflow => f.write_str("a real number overflowed 64 bits"),
            Self::NoSuchPosition => f.write_str("it changes an element that does not exist"),
            Self::Omitted => f.write_str("its code was left out of this build"),
        }
    }
}

/// What a rule looked at, for the report.
#[derive(Default)]
pub(crate) struct Trace<'m> {
    /// With the depth of the call that read it.
    pub reads: Vec<(u32, Index, AttributeId, Value<'m>)>,
}

/// Everything that an expression needs besides its variables. One thread owns it.
pub struct Context<'m> {
    pub(crate) model: &'m Model,
    pub(crate) store: &'m Store,
    pub(crate) dictionary: &'m Dictionary,
    pub(crate) view: &'m View,
    pub(crate) limits: RuleLimits,
    /// Whether it takes no shortcut, for tests to hold the usual evaluator to.
    pub(super) is_plain: bool,
    /// None when the population is the whole model.
    pub(super) members: Option<&'m PopulationMembers>,
    pub(super) faulty: Option<&'m FaultyValues<'m>>,
    pub(super) trace: Option<RefCell<Trace<'m>>>,
    granted: Cell<u64>,
    pub(super) steps_left: Cell<u64>,
    /// The steps that shortcuts may still take for themselves. None while one is using them.
    pub(super) spare_steps: Cell<Option<u64>>,
    pub(super) depth: Cell<u32>,
    /// The bytes of stack that have been added to the thread's own.
    pub(super) stack: Cell<usize>,
    /// On WebAssembly, where the stack stood at the outermost call.
    pub(super) stack_start: Cell<Option<usize>>,
    pub(super) fault: Cell<Option<Fault>>,
    pub(super) clock: Cell<Moment>,
    pub(super) descendants: RefCell<Descendants>,
    pub(super) ownership: Ownership<'m>,
    pub(super) results: RefCell<FxHashMap<CallKey, Value<'m>>>,
    pub(super) kept_kinds: KeptKinds,
    pub(super) numbered_values: RefCell<NumberedValues<'m>>,
    /// Whether the running function has read more of an argument than its key.
    pub(super) has_singled_out: Cell<bool>,
    /// The steps that were left when the opening of a function last began.
    pub(super) opening_start: Cell<u64>,
    pub(super) gatherings: RefCell<Gatherings<'m>>,
    pub(super) join_tables: RefCell<JoinTables<'m>>,
    pub(super) searches: RefCell<Searches<'m>>,
    /// Those of the search that is running.
    pub(super) probes: RefCell<Probes>,
    pub(super) constants: RefCell<FxHashMap<u32, Value<'m>>>,
    pub(super) shapes: RefCell<Shapes>,
    /// TYPEOF, by the address of the shape.
    pub(super) type_names: RefCell<FxHashMap<usize, Value<'m>>>,
    /// Those that USEDIN was given as computed strings.
    pub(super) roles: RefCell<FxHashMap<Box<str>, (EntityId, AttributeId)>>,
    /// The instance that settled the last test for an empty QUERY.
    pub(super) witness: Cell<Option<Index>>,
    pub(super) matches: Cell<Matches>,
    pub(super) set_aside: RefCell<Vec<Index>>,
    /// Whether there has ever been a narrowing.
    pub(super) has_trials: Cell<bool>,
    pub(super) narrowing: RefCell<Option<Narrowing>>,
}

impl<'m> Context<'m> {
    pub(crate) fn new(model: &'m Model, limits: RuleLimits) -> Self {
        Self {
            model,
            store: &model.store,
            dictionary: model.schema().dictionary(),
            view: model.schema().view(),
            limits,
            is_plain: model.schema().dictionary().is_plain,
            members: None,
            faulty: None,
            trace: None,
            granted: Cell::new(limits.steps),
            steps_left: Cell::new(limits.steps),
            spare_steps: Cell::new(Some(limits.steps)),
            depth: Cell::new(0),
            stack: Cell::new(0),
            stack_start: Cell::new(None),
            fault: Cell::new(None),
            clock: Cell::default(),
            descendants: RefCell::default(),
            ownership: Ownership::default(),
            results: RefCell::default(),
            kept_kinds: KeptKinds::new(),
            numbered_values: RefCell::default(),
            has_singled_out: Cell::new(false),
            opening_start: Cell::new(0),
            gatherings: RefCell::default(),
            join_tables: RefCell::default(),
            searches: RefCell::default(),
            probes: RefCell::default(),
            constants: RefCell::default(),
            shapes: RefCell::default(),
            type_names: RefCell::default(),
            roles: RefCell::default(),
            witness: Cell::new(None),
            matches: Cell::new(Matches::Counted),
            set_aside: RefCell::default(),
            has_trials: Cell::new(false),
            narrowing: RefCell::default(),
        }
    }

    /// Evaluates under another of the model's schemas.
    pub(crate) fn under(self, schema: &'m Schema) -> Self {
        Self {
            view: schema.view(),
            ..self
        }
    }

    /// Leaves all but these out of extents, USEDIN and INVERSE attributes.
    pub(crate) fn among(self, members: Option<&'m PopulationMembers>) -> Self {
        Self { members, ..self }
    }

    #[inline]
    pub(crate) fn is_member(&self, index: Index) -> bool {
        self.members.is_none_or(|members| members.has(index))
    }

    pub(crate) fn extents(&self) -> &'m Extents {
        (self.members).map_or_else(|| self.model.extents(), |members| &members.extents)
    }

    /// The members that are instances of an entity, in order.
    pub(crate) fn extent(&self, entity: EntityId) -> &'m [Index] {
        self.extents().of_entity(self.store, entity)
    }

    /// Makes these values read as `?`.
    pub(crate) fn hiding(self, faulty: Option<&'m FaultyValues<'m>>) -> Self {
        Self { faulty, ..self }
    }

    /// Records the attributes that are read.
    pub(crate) fn tracing(self) -> Self {
        Self {
            trace: Some(RefCell::default()),
            ..self
        }
    }

    pub(crate) fn take_trace(&self) -> Trace<'m> {
        self.trace.as_ref().map(RefCell::take).unwrap_or_default()
    }

    /// Runs one rule with a budget of its own.
    #[inline]
    pub(crate) fn attempt<T>(&self, steps: u64, run: impl FnOnce() -> T) -> Result<T, Fault> {
        self.granted.set(steps);
        self.steps_left.set(steps);
        self.spare_steps.set(Some(steps));
        let result = run();
        self.fault.take().map_or(Ok(result), Err)
    }

    /// Whether a WHERE rule is met.
    #[inline]
    pub(crate) fn run_rule(&self, code: Code<RuleFn>, this: &Value<'m>) -> bool {
        match code {
            Code::Compiled(rule) => rule(self, this),
            _ => self
                .interpreted(code)
                .is_some_and(|(run, code)| run.rule(code, self, this)),
        }
    }

    #[inline]
    pub(crate) fn run_formula(&self, code: Code<FormulaFn>, this: &Value<'m>) -> Value<'m> {
        match code {
            Code::Compiled(formula) => formula(self, this),
            _ => match self.interpreted(code) {
                Some((run, code)) => run.formula(code, self, this),
                None => Value::INDETERMINATE,
            },
        }
    }

    /// Who runs code that is not compiled. If nobody does, that is a fault.
    #[inline]
    pub(super) fn interpreted<F>(&self, code: Code<F>) -> Option<(&'m dyn Interpreter, u32)> {
        match (code, &self.dictionary.interpreter) {
            (Code::Interpreted(code), Some(interpreter)) => Some((&**interpreter, code)),
            _ => {
                self.fail(Fault::Omitted);
                None
            }
        }
    }

    #[inline]
    pub(crate) fn steps_left(&self) -> u64 {
        self.steps_left.get()
    }

    /// Pays for one pass of a loop. False means that the rule has stopped.
    #[inline]
    pub fn step(&self) -> bool {
        self.spend(1)
    }

    #[inline]
    pub(crate) fn spend(&self, steps: usize) -> bool {
        match self.steps_left.get().checked_sub(steps as u64) {
            Some(left) => {
                self.steps_left.set(left);
                true
            }
            None => {
                self.fail(Fault::Steps(self.granted.get()));
                false
            }
        }
    }

    /// Whether this many more bytes fit in the limit.
    #[inline]
    pub(super) fn has_room(&self, bytes: usize) -> bool {
        self.fits(bytes) || self.make_room(bytes)
    }

    #[inline]
    fn fits(&self, bytes: usize) -> bool {
        memory::live().saturating_add(bytes) <= self.limits.memory
    }

    /// Remembered results must not make a rule exceed the limit.
    #[cold]
    fn make_room(&self, bytes: usize) -> bool {
        self.forget_results();
        let fits = self.fits(bytes);
        if !fits {
            self.fail(Fault::Memory(self.limits.memory));
        }
        fits
    }

    pub(super) fn forget_results(&self) {
        self.results.take();
        self.searches.take();
        self.gatherings.take();
        self.join_tables.take();
    }

    /// Frees what earlier rules left behind, if that is much. No value may be in use.
    #[inline]
    pub(crate) fn tidy(&self) {
        if memory::live() > self.limits.memory / 4 && self.clock.get() != Moment::ALWAYS {
            self.forget_results();
            self.constants.take();
            self.descendants.take();
            self.ownership.break_rings();
        }
    }

    /// Stops the rule. The first fault is the cause; later ones follow from it.
    #[cold]
    pub(super) fn fail(&self, fault: Fault) -> Value<'m> {
        self.fault.set(self.fault.get().or(Some(fault)));
        self.steps_left.set(0);
        Value::INDETERMINATE
    }

    #[inline]
    pub(crate) fn fault(&self) -> Option<Fault> {
        self.fault.get()
    }
}
