//! Filling a store from a file: records arrive in batches, and are linked at the end.

use std::collections::HashMap;

use super::cell::tag;
use super::numbering::Numbering;
use super::{Cell, Extent, Heap, Index, Run, Store, Stored, UNKNOWN_SHAPE, Verbatim, heap};
use crate::dictionary::RecordForm;
use crate::part21::carried::Carried;
use crate::tables::EntityId;
use crate::{Error, ReadLimit, Schema, parallel};

/// The shape of a record that is not in a store yet.
#[derive(Clone, Copy, Debug)]
pub(crate) enum BatchShape {
    Simple(EntityId),
    /// From [`Batch::add_form`].
    Complex(u32),
    Unknown,
}

/// Records with a heap of their own, which any thread can fill.
#[derive(Debug, Default)]
pub(crate) struct Batch {
    pub heap: Heap,
    forms: Vec<RecordForm>,
    shapes: Vec<BatchShape>,
    runs: Vec<Run>,
    numbers: Vec<u64>,
    lines: Vec<u32>,
    verbatim: Vec<Verbatim>,
}

impl Batch {
    pub(crate) fn len(&self) -> usize {
        self.shapes.len()
    }

    pub(crate) fn is_last_verbatim(&self) -> bool {
        (self.verbatim.last()).is_some_and(|record| record.index.0 as usize + 1 == self.len())
    }

    pub(crate) fn line(&self, position: usize) -> u32 {
        self.lines[position]
    }

    /// Empties it, and keeps its memory.
    pub(crate) fn clear(&mut self) {
        self.heap.truncate(Extent::default());
        self.forms.clear();
        self.shapes.clear();
        self.runs.clear();
        self.numbers.clear();
        self.lines.clear();
        self.verbatim.clear();
    }

    pub(crate) fn add_form(&mut self, form: RecordForm) -> u32 {
        self.forms.push(form);
        self.forms.len() as u32 - 1
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, number: u64, line: u32, shape: BatchShape, values: &[Cell]) {
        self.shapes.push(shape);
        self.runs.push(self.heap.push_run(values));
        self.numbers.push(number);
        self.lines.push(line);
    }

    /// Has the last record written back as this text.
    pub(crate) fn keep_verbatim(&mut self, text: &Carried, name: Option<&str>) {
        let text = self.heap.push_bytes(text.bytes());
        self.verbatim.push(Verbatim {
            index: Index(self.len() as u32 - 1),
            text,
            name: name.map_or(Cell::UNSET, |name| self.heap.push_string(name)),
        });
    }
}

/// A store whose references are still numbers.
pub(crate) struct Unlinked<'s> {
    schema: &'s Schema,
    store: Store,
    /// The shape id of each entity's simple form, or the unknown one until it is met.
    simple_shapes: Vec<u32>,
    /// How many different complex forms the records have.
    combinations: usize,
    max_combinations: usize,
}

impl<'s> Unlinked<'s> {
    pub(crate) fn new(schema: &'s Schema, max_combinations: usize) -> Self {
        let simple_shapes = vec![UNKNOWN_SHAPE; schema.dictionary().entities.len()];
        Self {
            schema,
            store: Store::new(schema),
            simple_shapes,
            combinations: 0,
            max_combinations,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.store.capacity()
    }

    /// Adds records whose lines count from zero at `first_line`.
    pub(crate) fn append(&mut self, batch: &Batch, first_line: u32) -> Result<(), Error> {
        let schema = self.schema;
        let store = &mut self.store;
        let first = store.capacity();
        if first + batch.len() >= u32::MAX as usize || !store.heap.has_room_for(batch.heap.extent())
        {
            return Err(Error::TooLarge);
        }
        // Shapes are numbered as records first use them, wherever the batches were cut.
        let mut complex_shapes = vec![UNKNOWN_SHAPE; batch.forms.len()];
        for (&shape, line) in batch.shapes.iter().zip(&batch.lines) {
            let id = match shape {
                BatchShape::Unknown => UNKNOWN_SHAPE,
                BatchShape::Simple(entity) => {
                    let id = &mut self.simple_shapes[entity.0 as usize];
                    if *id == UNKNOWN_SHAPE {
                        *id = store.intern_shape(schema, &[], RecordForm::Simple(entity));
                    }
                    *id
                }
                BatchShape::Complex(form) => {
                    let id = &mut complex_shapes[form as usize];
                    if *id == UNKNOWN_SHAPE {
                        let known = store.shapes.len();
                        *id = store.intern_shape(schema, &[], batch.forms[form as usize].clone());
                        self.combinations += store.shapes.len() - known;
                        if self.combinations > self.max_combinations {
                            let line = Some(line.saturating_add(first_line));
                            return Err(Error::OverLimit {
                                limit: ReadLimit::Combinations,
                                value: self.max_combinations as u64,
                                line,
                            });
                        }
                    }
                    *id
                }
            };
            store.shape_ids.push(id);
        }
        let by = store.heap.append(&batch.heap);
        store.runs.extend(batch.runs.iter().map(|run| Run {
            start: run.start + by.cells as u32,
            len: run.len,
        }));
        store.numbers.extend_from_slice(&batch.numbers);
        store.lines.extend(
            batch
                .lines
                .iter()
                .map(|line| line.saturating_add(first_line)),
        );
        store
            .verbatim
            .extend(batch.verbatim.iter().map(|record| Verbatim {
                index: Index(record.index.0 + first as u32),
                text: record.text.moved(by),
                name: record.name.moved(by),
            }));
        Ok(())
    }

    /// Gives a record the number and the line that stood at the start of its scope.
    pub(crate) fn label(&mut self, index: Index, number: u64, line: u32) {
        self.store.numbers[index.0 as usize] = number;
        self.store.lines[index.0 as usize] = line;
    }

    /// Takes back what turned out not to be an instance.
    pub(crate) fn discard(&mut self, index: Index) {
        self.store.remove(index);
    }

    /// Resolves references. `external` numbers are defined outside the file, and `anchored` ones are
    /// named outside the records. `on_duplicate` gets each record whose number an earlier one has.
    pub(crate) fn link(
        self,
        external: impl Iterator<Item = u64>,
        anchored: &[u64],
        mut on_duplicate: impl FnMut(&Store, Index),
    ) -> Store {
        let mut store = self.store;
        store.numbering = Numbering::sized_for(&store.numbers);
        for index in (0..store.capacity() as u32).map(Index) {
            let number = store.number(index);
            if !store.is_live(index) {
                continue;
            } else if store.find(number).is_some() {
                on_duplicate(&store, index);
                store.shadowed.insert((number, index));
            } else {
                store.numbering.insert(number, index);
            }
        }
        store.next_number = store
            .numbers
            .iter()
            .max()
            .map_or(1, |last| last.wrapping_add(1));

        let outside: HashMap<u64, Cell> = external
            .map(|number| {
                (
                    number,
                    store.heap.encode(Stored::External(&format!("#{number}"))),
                )
            })
            .collect();
        let Heap { cells, text, .. } = &mut store.heap;
        let numbering = &store.numbering;
        let dangling = parallel::map_chunks(cells, |cells| {
            let mut dangling = Vec::new();
            for cell in cells {
                let number = match cell.tag() {
                    tag::NUMBER => cell.payload(),
                    tag::WIDE_NUMBER => heap::text_of(text, *cell).parse().unwrap_or_default(),
                    _ => continue,
                };
                match numbering
                    .get(number)
                    .map(Cell::to)
                    .or_else(|| outside.get(&number).copied())
                {
                    Some(target) => *cell = target,
                    None => dangling.push(number),
                }
            }
            dangling
        });
        store.reserved = dangling
            .iter()
            .flatten()
            .chain(outside.keys())
            .chain(anchored)
            .copied()
            .collect();
        store
    }
}
