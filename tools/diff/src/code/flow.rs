//! What a string is used for in the end.
//!
//! In `is_kind(SELF, 'SHOP.BOLT')` the string is text, unless all that the function does with its
//! parameter is `name IN TYPEOF(x)`. Then it stands for the entity, and means the same as
//! `'STORE.BOLT'` does in an edition that is named `store`. So each variable collects the uses of
//! all the places to which its value goes.

use express_semantics::{FunctionId, Named, Program};

use super::Aspects;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Uses: u8 {
        /// Anything may be done with it.
        const ANY = 1;
        /// It is looked for among the names that TYPEOF gives.
        const TYPE_NAME = 1 << 1;
        /// It is the role of USEDIN.
        const ROLE = 1 << 2;
        /// It is looked for among the names that ROLESOF gives.
        const ROLE_NAME = 1 << 3;
        /// It is what TYPEOF or ROLESOF gave, and names are looked for in it.
        const SEARCHED = 1 << 4;
        /// Its size is taken.
        const COUNTED = 1 << 5;

        const NAME = Self::TYPE_NAME.bits() | Self::ROLE.bits() | Self::ROLE_NAME.bits();
    }
}

impl Uses {
    /// Whether the characters of a string matter, and not only what it names.
    pub fn needs_spelling(self) -> bool {
        self.intersects(Self::ANY | Self::SEARCHED) || !self.intersects(Self::NAME)
    }

    /// A name that is computed could be any.
    pub(super) fn noticed_in_computed_name(self, spelling: Aspects) -> Aspects {
        let mut noticed = Aspects::empty();
        if self.contains(Self::TYPE_NAME) {
            noticed |= Aspects::TYPE_NAMES | Aspects::TAG | Aspects::RENAMINGS | spelling;
        }
        if self.intersects(Self::ROLE | Self::ROLE_NAME) {
            noticed |= Aspects::ROLES | spelling;
        }
        noticed
    }
}

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flow {
    /// For a type name, with what the argument of TYPEOF is declared as.
    To(Uses, Option<Named>),
    /// Into a variable, by its number in the whole edition.
    Into(usize),
}

impl Flow {
    pub const ANYWHERE: Self = Self::to(Uses::ANY);

    pub const fn to(uses: Uses) -> Self {
        Self::To(uses, None)
    }

    pub fn subject(self) -> Option<Named> {
        match self {
            Self::To(_, subject) => subject,
            Self::Into(_) => None,
        }
    }
}

pub(super) struct Flows {
    /// The number of each function's first variable.
    functions: Vec<usize>,
    uses: Vec<Uses>,
    /// For each variable, those whose values go into it.
    sources: Vec<Vec<usize>>,
}

impl Flows {
    pub fn new(program: &Program) -> Self {
        let mut this = Self {
            functions: Vec::new(),
            uses: Vec::new(),
            sources: Vec::new(),
        };
        for (_, function) in program.functions() {
            let first = this.add_variables(function.body.frame.variables.len());
            this.functions.push(first);
        }
        this
    }

    /// Gives the number of the first.
    pub fn add_variables(&mut self, count: usize) -> usize {
        let first = self.uses.len();
        self.uses.resize(first + count, Uses::empty());
        self.sources.resize(first + count, Vec::new());
        first
    }

    pub fn first_variable(&self, function: FunctionId) -> usize {
        self.functions[function.index()]
    }

    pub fn connect(&mut self, variable: usize, flow: Flow) {
        match flow {
            Flow::To(uses, _) => self.uses[variable] |= uses,
            Flow::Into(other) => self.sources[other].push(variable),
        }
    }

    pub fn settle(&mut self) {
        let mut pending = Vec::from_iter(0..self.uses.len());
        while let Some(variable) = pending.pop() {
            let uses = self.uses[variable];
            for &source in &self.sources[variable] {
                if !self.uses[source].contains(uses) {
                    self.uses[source] |= uses;
                    pending.push(source);
                }
            }
        }
    }

    pub fn uses(&self, flow: Flow) -> Uses {
        match flow {
            Flow::To(uses, _) => uses,
            Flow::Into(variable) => self.uses[variable],
        }
    }
}
