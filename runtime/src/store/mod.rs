//! The instances of a model, in flat arrays.

mod batch;
mod cell;
mod editing;
mod heap;
mod lists;
mod numbering;
mod reclaim;

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

pub(crate) use batch::{Batch, BatchShape, Unlinked};
pub(crate) use cell::Cell;
pub(crate) use heap::{Extent, Heap, Run, Stored};
pub(crate) use lists::ListPlace;
use numbering::Numbering;

use crate::Schema;
use crate::dictionary::{RecordForm, Shape};
use crate::tables::{Named, TypeId};

/// The position of a record in file order. Edits never change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Index(pub u32);

/// The shape id of a record that the schema cannot read.
pub(crate) const UNKNOWN_SHAPE: u32 = 0;
/// The shape id of a removed record. Its shape is unknown too, so it is an instance of nothing.
const REMOVED: u32 = 1;

/// A record that is written back as it came.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Verbatim {
    pub index: Index,
    /// What follows the `=`, or unset once the record is edited.
    pub text: Cell,
    /// The keywords of a record of unknown shape, joined by `+`.
    pub name: Cell,
}

#[derive(Clone, Debug)]
pub(crate) struct Store {
    heap: Heap,
    shape_ids: Vec<u32>,
    runs: Vec<Run>,
    numbers: Vec<u64>,
    /// Zero where there is none.
    lines: Vec<u32>,
    /// In order of index.
    verbatim: Vec<Verbatim>,
    numbering: Numbering,
    /// The records whose number an earlier one has.
    shadowed: BTreeSet<(u64, Index)>,
    /// Numbers from `next_number` on that dangling or external references name.
    reserved: BTreeSet<u64>,
    next_number: u64,
    removed: usize,
    /// About how many bytes of the heap no record uses any more.
    dead: usize,
    shapes: Vec<Arc<Shape>>,
    shape_by_form: HashMap<RecordForm, u32>,
    type_keywords: Arc<[Box<str>]>,
}

impl Store {
    pub(crate) fn new(schema: &Schema) -> Self {
        let (dictionary, view) = (schema.dictionary(), schema.view());
        let unknown = Arc::new(Shape::unknown(dictionary, view));
        let keyword = |id| {
            let ty = Named::Type(TypeId(id as u32));
            view.keyword(ty).map_or_else(
                || dictionary.name(ty).to_ascii_uppercase().into(),
                Box::from,
            )
        };
        Self {
            heap: Heap::default(),
            shape_ids: Vec::new(),
            runs: Vec::new(),
            numbers: Vec::new(),
            lines: Vec::new(),
            verbatim: Vec::new(),
            numbering: Numbering::default(),
            shadowed: BTreeSet::new(),
            reserved: BTreeSet::new(),
            next_number: 1,
            removed: 0,
            dead: 0,
            shape_by_form: HashMap::from([(unknown.form.clone(), UNKNOWN_SHAPE)]),
            shapes: vec![Arc::clone(&unknown), unknown],
            type_keywords: (0..dictionary.types.len()).map(keyword).collect(),
        }
    }

    /// How many records are live.
    pub(crate) fn len(&self) -> usize {
        self.capacity() - self.removed
    }

    /// How many indices were ever used.
    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.shape_ids.len()
    }

    /// The live records, in order.
    pub(crate) fn indices(&self) -> impl DoubleEndedIterator<Item = Index> + Clone {
        (0..self.capacity() as u32)
            .map(Index)
            .filter(|&index| self.is_live(index))
    }

    #[inline]
    pub(crate) fn is_live(&self, index: Index) -> bool {
        self.shape_ids
            .get(index.0 as usize)
            .is_some_and(|&id| id != REMOVED)
    }

    #[inline]
    pub(crate) fn number(&self, index: Index) -> u64 {
        self.numbers[index.0 as usize]
    }

    pub(crate) fn line(&self, index: Index) -> Option<u32> {
        Some(self.lines[index.0 as usize]).filter(|&line| line != 0)
    }

    /// The first record with this number.
    pub(crate) fn find(&self, number: u64) -> Option<Index> {
        self.numbering.get(number)
    }

    /// Whether references to a live record's number reach it, and not an earlier one.
    #[inline]
    pub(crate) fn owns_number(&self, index: Index) -> bool {
        self.find(self.number(index)) == Some(index)
    }

    /// By shape id.
    #[inline]
    pub(crate) fn shapes(&self) -> &[Arc<Shape>] {
        &self.shapes
    }

    /// A removed record has an unknown shape, and no values.
    #[inline]
    pub(crate) fn shape_id(&self, index: Index) -> u32 {
        self.shape_ids[index.0 as usize]
    }

    #[inline]
    pub(crate) fn shape(&self, index: Index) -> &Shape {
        &self.shapes[self.shape_id(index) as usize]
    }

    /// One cell for each slot of a known shape, then any that a faulty record has too many. For an
    /// unknown entity, its parameters; for a malformed record, the references in its text.
    #[inline]
    pub(crate) fn values(&self, index: Index) -> &[Cell] {
        self.heap.run(self.runs[index.0 as usize])
    }

    #[inline]
    pub(crate) fn view(&self, cell: Cell) -> Stored<'_> {
        self.heap.view(cell, &self.type_keywords)
    }

    #[inline]
    pub(crate) fn list(&self, cell: Cell) -> Option<&[Cell]> {
        self.heap.list(cell)
    }

    /// Visits each string in these values, at any depth, in order.
    pub(crate) fn for_each_string(&self, cells: &[Cell], visit: &mut impl FnMut(Cell)) {
        for &cell in cells {
            match self.view(cell) {
                Stored::String(_) => visit(cell),
                Stored::List(items) => self.for_each_string(items, visit),
                Stored::Typed { value, .. } => self.for_each_string(&[value], visit),
                _ => {}
            }
        }
    }

    /// Visits each value in these that has none inside it, in order.
    pub(crate) fn for_each_leaf<'a>(&'a self, cells: &[Cell], visit: &mut impl FnMut(Stored<'a>)) {
        for &cell in cells {
            match self.view(cell) {
                Stored::List(items) => self.for_each_leaf(items, visit),
                Stored::Typed { value, .. } => self.for_each_leaf(&[value], visit),
                leaf => visit(leaf),
            }
        }
    }

    /// How often the reader met a `#12` in a record.
    pub(crate) fn count_numbers(&self, index: Index) -> usize {
        let mut count = 0;
        self.for_each_leaf(self.values(index), &mut |leaf| {
            count += usize::from(match leaf {
                Stored::External(name) => name.starts_with('#') && name[1..].parse::<u64>().is_ok(),
                _ => matches!(leaf, Stored::Reference(_) | Stored::Dangling(_)),
            });
        });
        count
    }

    #[inline]
    pub(crate) fn heap(&self) -> &Heap {
        &self.heap
    }

    pub(crate) fn heap_mut(&mut self) -> &mut Heap {
        &mut self.heap
    }

    fn verbatim_position(&self, index: Index) -> Option<usize> {
        self.verbatim
            .binary_search_by_key(&index, |record| record.index)
            .ok()
    }

    fn verbatim_part(&self, index: Index, part: fn(&Verbatim) -> Cell) -> Option<Cell> {
        Some(part(&self.verbatim[self.verbatim_position(index)?])).filter(|&it| it != Cell::UNSET)
    }

    /// The keywords of a record of unknown shape, joined by `+`, if it got as far as one.
    pub(crate) fn unknown_name(&self, index: Index) -> Option<&str> {
        let name = self.verbatim_part(index, |record| record.name)?;
        Some(self.heap.text(name))
    }

    /// What followed the `=` of a faulty record that has not been edited.
    pub(crate) fn verbatim(&self, index: Index) -> Option<&[u8]> {
        let text = self.verbatim_part(index, |record| record.text)?;
        Some(match self.heap.spelling(text) {
            Some(spelling) => &spelling.0,
            None => self.heap.text(text).as_bytes(),
        })
    }

    /// The keyword of a typed value is ignored when its type is given.
    pub(crate) fn encode(&mut self, value: Stored<'_>) -> Cell {
        match value {
            Stored::Typed {
                ty: Some(ty),
                value,
                ..
            } => self.heap.push_typed(Some(ty), value, || {
                self.type_keywords[ty.0 as usize].to_string()
            }),
            Stored::Dangling(number) => {
                self.reserved.insert(number);
                self.heap.push_number(number)
            }
            _ => self.heap.encode(value),
        }
    }

    /// The SELECTs of the `others` count too, because another section may refer to any instance.
    pub(crate) fn intern_shape(
        &mut self,
        schema: &Schema,
        others: &[Schema],
        form: RecordForm,
    ) -> u32 {
        *self.shape_by_form.entry(form).or_insert_with_key(|form| {
            self.shapes.push(shape(schema, others, form));
            self.shapes.len() as u32 - 1
        })
    }

    /// Makes each instance a member of the SELECTs that list it in these schemas too.
    pub(crate) fn share_with(&mut self, schema: &Schema, others: &[Schema]) {
        for old in &mut self.shapes {
            *old = shape(schema, others, &old.form);
        }
    }
}

fn shape(schema: &Schema, others: &[Schema], form: &RecordForm) -> Arc<Shape> {
    let mut shape = Shape::new(schema.dictionary(), schema.view(), form.clone());
    for other in others {
        shape.join_selects(other.dictionary(), other.view());
    }
    Arc::new(shape)
}
