//! Adding, changing and removing records. The model keeps its indexes in step.

use super::{Cell, Index, REMOVED, Run, Store, Stored, Verbatim};

impl Store {
    fn unused_number(&mut self) -> u64 {
        let mut number = self.next_number;
        while number == 0 || self.find(number).is_some() || self.reserved.contains(&number) {
            number = number.wrapping_add(1);
        }
        self.next_number = number.wrapping_add(1);
        number
    }

    /// A number that no record has or will get, for a reference that must dangle.
    pub(crate) fn reserve_number(&mut self) -> u64 {
        let number = self.unused_number();
        self.reserved.insert(number);
        number
    }

    /// Adds a record under a number that nothing else has or refers to.
    pub(crate) fn push(&mut self, shape_id: u32, values: &[Cell]) -> Index {
        let (index, number) = (Index(self.capacity() as u32), self.unused_number());
        self.shape_ids.push(shape_id);
        self.runs.push(self.heap.push_run(values));
        self.numbers.push(number);
        self.lines.push(0);
        self.numbering.insert(number, index);
        index
    }

    /// Gives a record another shape and other values.
    pub(crate) fn overwrite(&mut self, index: Index, shape_id: u32, values: &[Cell]) {
        self.drop_text(index);
        self.dead += self.heap.footprint(self.values(index));
        self.shape_ids[index.0 as usize] = shape_id;
        self.runs[index.0 as usize] = self.heap.push_run(values);
    }

    /// Replaces one value, and gives the old one. That can be read until the heap is compacted.
    pub(crate) fn set(&mut self, index: Index, slot: usize, cell: Cell) -> Cell {
        let Run { start, len } = self.runs[index.0 as usize];
        let place = &mut self.heap.cells[start as usize..][..len as usize][slot];
        let old = std::mem::replace(place, cell);
        self.dead += self.heap.footprint(&[old]) - size_of::<Cell>();
        old
    }

    /// Has a faulty record of known shape written from its values, with one for each slot.
    pub(crate) fn regularise(&mut self, index: Index) {
        let slots = &self.shape(index).slots;
        let filled = (slots.iter().zip(self.values(index))).map(|(slot, &cell)| match cell {
            Cell::ABSENT if slot.is_derived => Cell::DERIVED,
            Cell::ABSENT => Cell::UNSET,
            _ => cell,
        });
        self.overwrite(index, self.shape_id(index), &Vec::from_iter(filled));
    }

    /// Has a record written back as this text. It must have text already, or come after all that do.
    pub(crate) fn set_text(&mut self, index: Index, text: &[u8], name: Option<&str>) {
        self.drop_text(index);
        let record = Verbatim {
            index,
            text: self.heap.push_bytes(text),
            name: name.map_or(Cell::UNSET, |name| self.heap.push_string(name)),
        };
        match self.verbatim_position(index) {
            Some(position) => self.verbatim[position] = record,
            None => self.verbatim.push(record),
        }
    }

    fn drop_text(&mut self, index: Index) {
        if let Some(position) = self.verbatim_position(index) {
            let record = &mut self.verbatim[position];
            self.dead += self.heap.footprint(&[record.text, record.name]);
            (record.text, record.name) = (Cell::UNSET, Cell::UNSET);
        }
    }

    /// Leaves a tombstone. The caller sees to it that nothing refers to the record.
    pub(crate) fn remove(&mut self, index: Index) {
        if !self.is_live(index) {
            return;
        }
        let number = self.number(index);
        if !self.shadowed.remove(&(number, index)) && self.owns_number(index) {
            self.numbering.remove(number);
            let mut later = self.shadowed.range((number, index)..).copied();
            if let Some(heir) = later.next().filter(|it| it.0 == number) {
                self.shadowed.remove(&heir);
                self.numbering.insert(number, heir.1);
            }
        }
        self.overwrite(index, REMOVED, &[]);
        self.removed += 1;
    }

    /// The same value, with something else inside its keyword.
    pub(crate) fn rewrap(&mut self, typed: Cell, inner: Cell) -> Cell {
        self.heap.push_like_typed(typed, inner)
    }

    /// Whether two cells hold the same value, and so the same instances.
    pub(crate) fn is_same(&self, a: Cell, b: Cell) -> bool {
        if a == b || a.reference().is_some() {
            return a == b;
        }
        match (self.view(a), self.view(b)) {
            (Stored::List(a), Stored::List(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| self.is_same(a, b))
            }
            (
                Stored::Typed { ty, value, .. },
                Stored::Typed {
                    ty: other_ty,
                    value: other,
                    ..
                },
            ) => ty == other_ty && self.is_same(value, other),
            (Stored::Integer(a), Stored::Real(b)) | (Stored::Real(b), Stored::Integer(a)) => {
                a as f64 == b
            }
            (a, b) => a == b,
        }
    }
}
