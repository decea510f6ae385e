//! Copying instances from one model to another.

use std::collections::hash_map::{Entry, HashMap};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::access::{AccessErrorKind, Entity, Instance, Key};
use crate::dictionary::{RecordForm, Shape};
use crate::indexes::for_each_reference_in;
use crate::part21::scan::renumbered;
use crate::part21::write::keyword;
use crate::store::{Cell, Extent, Index, Stored, UNKNOWN_SHAPE};
use crate::tables::{Named, TypeId};
use crate::{Error, Model, Schema};

/// The instances that have been copied into one model, with their copies.
///
/// Give the same one to each [`Model::copy`], so that what two instances share is copied once.
#[derive(Clone, Debug, Default)]
pub struct Copies {
    keys: FxHashMap<Key, Key>,
    /// That of the target, once something is copied.
    schema: Option<Schema>,
}

impl Copies {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The copy of an instance, or what was [inserted](Self::insert) for it. If the target's schema
    /// was not generated together with `T`, only a plain [`Key`] finds it.
    pub fn get<T: Entity<Ref = Key>>(&self, original: T) -> Option<T> {
        let is_typed = (self.schema.as_ref()).is_none_or(|it| T::DECLARATION.suits(it));
        let copy = self.keys.get(&original.reference()).filter(|_| is_typed);
        copy.copied().map(T::wrap)
    }

    /// Has an instance that the target already has stand for an original, which is then not copied.
    pub fn insert<T: Entity<Ref = Key>>(&mut self, original: T, substitute: T) {
        self.keys
            .insert(original.reference(), substitute.reference());
    }
}

impl Model {
    /// Copies an instance of another model, with all that it refers to at any depth, and gives the
    /// copy. What `copies` already has is not copied again, unless that copy has been removed.
    ///
    /// The header stays as it is. Copies get new numbers, in the order of their originals. Unknown and faulty records are copied
    /// as text, and a dangling reference dangles in the copy too.
    ///
    /// # Errors
    ///
    /// If this model's schema lacks an entity or gives it other attributes, an instance refers into
    /// its file's REFERENCE section, `copies` has been used with another target, or `T` was not
    /// generated together with this model's schema.
    pub fn copy<'s, T: Entity<Ref = Instance<'s>>>(
        &mut self,
        instance: T,
        copies: &mut Copies,
    ) -> Result<T::With<Key>, Error> {
        let (source, key) = (instance.reference().model(), instance.reference().to_key());
        let root = source.resolve(key)?;
        if !T::DECLARATION.suits(&self.schema) {
            let (entity, schema) = (T::DECLARATION.name(), self.schema.name());
            return Err(AccessErrorKind::NotCopyable.because(format!(
                "the Rust type for {entity} was not generated together with the target's schema, \
                 {schema}; call `untyped()` on the instance, and copy that"
            )));
        }
        let mut copier = Copier::new(self, source);
        let originals = copier.needed_by(root, copies)?;
        copier.copy(&originals, copies)?;
        Ok(Entity::wrap(copies.keys[&key]))
    }

    /// Copies every instance of another model, as [`copy`](Self::copy) does. Its header and its anchors
    /// are left behind. Nothing is taken for a repeat, so two projects stay two until you
    /// [`replace`](Self::replace) one.
    ///
    /// # Errors
    ///
    /// As for [`copy`](Self::copy).
    pub fn merge(&mut self, other: &Self) -> Result<Copies, Error> {
        let mut copies = Copies::new();
        Copier::new(self, other).copy(&Vec::from_iter(other.store.indices()), &mut copies)?;
        Ok(copies)
    }
}

struct Copier<'a> {
    target: &'a mut Model,
    source: &'a Model,
    /// Where each original is in the target.
    places: FxHashMap<Index, Index>,
    /// The number that each dangling one has become.
    dangling: HashMap<u64, u64>,
}

impl<'a> Copier<'a> {
    fn new(target: &'a mut Model, source: &'a Model) -> Self {
        Self {
            target,
            source,
            places: FxHashMap::default(),
            dangling: HashMap::new(),
        }
    }

    /// What has to be copied, in order. The rest of what it refers to gets its place.
    fn needed_by(&mut self, root: Index, copies: &Copies) -> Result<Vec<Index>, Error> {
        let store = &self.source.store;
        let (mut needed, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![root]);
        while let Some(index) = pending.pop() {
            if !seen.insert(index) {
                continue;
            }
            match copies.get(self.source.key_of(index)) {
                Some(copy) if !self.target.has_removed(copy) => {
                    self.places
                        .insert(index, self.target.resolve_referable(copy)?);
                }
                _ => {
                    needed.push(index);
                    for_each_reference_in(store, store.values(index), &mut |it| pending.push(it));
                }
            }
        }
        needed.sort_unstable();
        Ok(needed)
    }

    fn copy(&mut self, originals: &[Index], copies: &mut Copies) -> Result<(), Error> {
        let shapes = self.check(originals)?;
        copies.schema = Some(self.target.schema.clone());
        // Records refer to later ones, so all get their numbers before any gets its values.
        for &index in originals {
            let shape_id = shapes[&self.source.store.shape_id(index)];
            self.places
                .insert(index, self.target.add_record(shape_id, &[]));
        }
        for &index in originals {
            let (copy, values) = (self.places[&index], self.source.store.values(index));
            let cells: Vec<_> = values.iter().map(|&cell| self.value(cell)).collect();
            self.target
                .overwrite_record(copy, self.target.store.shape_id(copy), &cells);
            if let Some(text) = self.source.store.verbatim(index) {
                self.copy_text(index, text);
                self.copy_findings(index);
            }
            copies.insert(self.source.key_of(index), self.target.key_of(copy));
        }
        self.target.finish_edit();
        Ok(())
    }

    /// Does all that can fail, and gives the target's id of each shape.
    fn check(&mut self, originals: &[Index]) -> Result<FxHashMap<u32, u32>, Error> {
        let store = &self.source.store;
        let (mut shapes, mut bytes) = (FxHashMap::default(), 0);
        for &index in originals {
            let refusal = |reason: String| {
                let message = format!("#{} cannot be copied: {reason}", store.number(index));
                AccessErrorKind::NotCopyable.because(message)
            };
            let mut outside = None;
            store.for_each_leaf(store.values(index), &mut |leaf| match leaf {
                Stored::External(name) if name[1..].parse::<u64>().is_ok() => outside = Some(name),
                _ => {}
            });
            if let Some(name) = outside {
                return Err(refusal(format!(
                    "it refers to {name}, which is in another file"
                )));
            }
            if let Entry::Vacant(entry) = shapes.entry(store.shape_id(index)) {
                entry.insert(self.shape(index, store.shape(index)).map_err(refusal)?);
            }
            bytes += store.footprint(index);
        }
        let more = Extent {
            cells: bytes / size_of::<Cell>(),
            text: bytes,
        };
        let fits = self.target.store.heap().has_room_for(more);
        fits.then_some(shapes).ok_or(Error::TooLarge)
    }

    /// The target's shape with the same entities and attributes, by name.
    fn shape(&mut self, index: Index, shape: &Shape) -> Result<u32, String> {
        if shape.is_unknown() {
            return Ok(UNKNOWN_SHAPE);
        }
        let (from, to) = (self.source.schema_of(index), self.target.schema.clone());
        let is_same_build = std::ptr::eq(from.dictionary(), to.dictionary());
        let counterpart = |&entity| {
            let name = keyword(from, entity);
            match to.view().lookup(&name) {
                _ if is_same_build && to.declaration().knows(Named::Entity(entity)) => Ok(entity),
                Some(Named::Entity(namesake)) => Ok(namesake),
                _ => Err(format!("schema {} has no entity {name}", to.name())),
            }
        };
        let shape_id = self.target.intern(match &shape.form {
            RecordForm::Simple(entity) => RecordForm::Simple(counterpart(entity)?),
            RecordForm::Complex(parts) => {
                let parts = parts.iter().map(counterpart).collect::<Result<_, _>>()?;
                RecordForm::complex(to.view(), parts)
            }
        });
        let new = &self.target.store.shapes()[shape_id as usize].slots;
        let is_alike = new.len() == shape.slots.len()
            && new.iter().zip(&shape.slots).all(|(new, old)| {
                let name = &to.dictionary()[new.attribute].name;
                name.eq_ignore_ascii_case(&from.dictionary()[old.attribute].name)
            });
        is_alike.then_some(shape_id).ok_or_else(|| {
            let entity = shape.name(from.dictionary());
            format!("{entity} has different attributes in schema {}", to.name())
        })
    }

    fn value(&mut self, cell: Cell) -> Cell {
        let source = &self.source.store;
        let items;
        let value = match source.view(cell) {
            Stored::Reference(index) => Stored::Reference(self.places[&index]),
            Stored::Dangling(number) => Stored::Dangling(self.dangling_number(number)),
            Stored::String(_) => {
                return (self.target.store.heap_mut()).push_string_of(source.heap(), cell);
            }
            Stored::List(cells) => {
                items = Vec::from_iter(cells.iter().map(|&item| self.value(item)));
                Stored::List(&items)
            }
            Stored::Typed { ty, keyword, value } => Stored::Typed {
                ty: self.type_in_target(ty, keyword),
                keyword,
                value: self.value(value),
            },
            plain => plain,
        };
        self.target.store.encode(value)
    }

    fn type_in_target(&self, ty: Option<TypeId>, keyword: &str) -> Option<TypeId> {
        let (from, to) = (&self.source.schema, &self.target.schema);
        let is_same_build = std::ptr::eq(from.dictionary(), to.dictionary());
        let shared = ty.filter(|&ty| is_same_build && to.declaration().knows(Named::Type(ty)));
        shared.or_else(|| match to.view().lookup(keyword)? {
            Named::Type(namesake) => Some(namesake),
            Named::Entity(_) => None,
        })
    }

    /// The old number may be that of an instance of the target.
    fn dangling_number(&mut self, number: u64) -> u64 {
        *(self.dangling.entry(number)).or_insert_with(|| self.target.store.reserve_number())
    }

    fn copy_text(&mut self, index: Index, text: &[u8]) {
        let store = &self.source.store;
        let text = renumbered(text, Some(store.count_numbers(index)), |number| match store
            .find(number)
            .and_then(|it| self.places.get(&it))
        {
            Some(&copy) => self.target.store.number(copy),
            None => self.dangling_number(number),
        });
        (self.target.store).set_text(self.places[&index], &text, store.unknown_name(index));
    }

    /// Only the reader finds what is wrong with a record's text, so validation must be told.
    fn copy_findings(&mut self, index: Index) {
        let number = self.target.store.number(self.places[&index]);
        for fault in self.source.faults_in_text(index) {
            (self.target.read_findings).push(fault.on_instance(number).on_line(None));
        }
    }
}
