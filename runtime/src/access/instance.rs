//! A handle to one instance.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::Key;
use super::key::ModelId;
use crate::Model;
use crate::dictionary::Shape;
use crate::store::Index;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum InstancePlace {
    Stored(Index),
    /// A number in the model's `ComputedInstances`.
    Computed(u32),
}

/// One instance of a model, of any entity. Equality is identity, as with `:=:`.
///
/// Every generated handle dereferences to this, so its methods work on those too. It displays as
/// `#12`, and `Debug` adds its record. Instances of one model order as in its file.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(super) model: &'m Model,
    pub(super) place: InstancePlace,
}

impl<'m> Instance<'m> {
    #[inline]
    pub(crate) fn stored(model: &'m Model, index: Index) -> Self {
        Self {
            model,
            place: InstancePlace::Stored(index),
        }
    }

    #[inline]
    pub(crate) fn index(self) -> Option<Index> {
        match self.place {
            InstancePlace::Stored(index) => Some(index),
            InstancePlace::Computed(_) => None,
        }
    }

    #[inline]
    pub(crate) fn with_shape<T>(self, read: impl FnOnce(&Shape) -> T) -> T {
        match self.place {
            InstancePlace::Stored(index) => read(self.model.store.shape(index)),
            InstancePlace::Computed(number) => read(&self.model.indexes.computed.shape(number)),
        }
    }

    /// The instance behind a generated handle.
    pub fn untyped(self) -> Self {
        self
    }

    /// The model that it is in.
    pub fn model(self) -> &'m Model {
        self.model
    }

    /// Its number: 12 for `#12`. An entity value that a derived attribute or a function constructs has none.
    pub fn number(self) -> Option<u64> {
        self.index().map(|index| self.model.store.number(index))
    }

    /// The line on which its record starts, if it was read from a file.
    pub fn line(self) -> Option<u32> {
        self.model.store.line(self.index()?)
    }

    /// A reference to it that can be kept while the model is edited.
    pub fn to_key(self) -> Key {
        match self.place {
            InstancePlace::Stored(index) => self.model.key_of(index),
            place @ InstancePlace::Computed(_) => Key {
                model: self.model.descent.own,
                place,
                number: 0,
            },
        }
    }

    fn identity(self) -> (ModelId, InstancePlace) {
        (self.model.descent.own, self.place)
    }
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Instance<'_> {}

impl PartialOrd for Instance<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Instance<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self.number() {
            Some(number) => format!("#{number}"),
            None => format!("a computed {}", self.entity_names().join("+")),
        })
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// A mesh's record can have a million numbers. `{:#?}` shows them all.
        const MOST_CHARACTERS: usize = 400;
        let record = match self.index() {
            Some(index) => format!("{self}={}", self.model.record_of(index).unwrap_or_default()),
            None => format!("a computed {}", self.describe_computed()),
        };
        match record.char_indices().nth(MOST_CHARACTERS) {
            Some((end, _)) if !f.alternate() => write!(f, "{}…", &record[..end]),
            _ => f.write_str(record.trim_end_matches(';')),
        }
    }
}

impl Model {
    /// Every instance in file order, unknown and malformed ones included.
    pub fn instances(&self) -> impl DoubleEndedIterator<Item = Instance<'_>> + Clone {
        self.store
            .indices()
            .map(|index| Instance::stored(self, index))
    }

    /// The instance with this number, such as 12 for `#12`, or `None` if the model has none.
    ///
    /// It may be an unknown or malformed record. If two records have the number, it is the first.
    /// [`Instance::downcast`] gives it a generated type.
    ///
    /// ```
    /// # let text = "SCHEMA shop; ENTITY part; END_ENTITY; ENTITY kit; main : part; spares : LIST OF part; END_ENTITY; END_SCHEMA;";
    /// # let schemas = express_interpreter::load_with(&express_interpreter::Checker::new().text("shop.exp", text))?;
    /// let records = "#1=PART(); #2=PART(); #3=KIT(#1,(#1,#2)); #4=KIT(#2,(#1));";
    /// # let file = format!("ISO-10303-21; HEADER; ENDSEC; DATA; {records} ENDSEC; END-ISO-10303-21;");
    /// # let model = schemas.get("shop").unwrap().read_bytes(file.as_bytes())?;
    /// let kit = model.instance(3).unwrap();
    /// assert!(kit.is_a("kit"));
    /// assert!(model.instance(5).is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn instance(&self, number: u64) -> Option<Instance<'_>> {
        self.store
            .find(number)
            .map(|index| Instance::stored(self, index))
    }
}
