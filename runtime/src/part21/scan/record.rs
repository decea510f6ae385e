//! Entity instances, laid out as the schema says.

use std::ops::Range;

use super::Scanner;
use super::cursor::{Cursor, SyntaxFault};
use super::number::leading_digits;
use super::parameter::upper;
use super::quirk::Quirk;
use crate::dictionary::RecordForm;
use crate::part21::carried::Carried;
use crate::store::{BatchShape, Cell};
use crate::tables::{EntityId, Named};
use crate::{Finding, FindingKind, Schema};

/// `KEYWORD(values)` in a record.
pub(super) struct Part {
    keyword: Range<usize>,
    /// Positions on the stack.
    values: Range<usize>,
    /// The entity, and how many values it should have here.
    entity: Option<(EntityId, u32)>,
}

/// How a complex record that lists these parts in this order is stored.
pub(super) struct PartOrder {
    form: u32,
    /// Positions in the record, in canonical order, without repeats.
    order: Box<[usize]>,
}

/// The number and the line of a record.
#[derive(Clone, Copy)]
pub(super) struct RecordLabel {
    pub number: u64,
    pub line: u32,
}

impl Scanner<'_> {
    /// What follows `#n=`, with the `;`.
    #[inline]
    pub(super) fn record(
        &mut self,
        cursor: &mut Cursor<'_>,
        label: RecordLabel,
        schema: &Schema,
    ) -> Result<(), SyntaxFault> {
        let start = cursor.at;
        self.parts.clear();
        let is_complex = cursor.eat(b'(');
        loop {
            let (word, named) = self.keywords.take(cursor)?;
            let keyword = cursor.at - word.len()..cursor.at;
            let entity = named.and_then(|keyword| match keyword.named {
                Named::Entity(entity) if is_complex => Some((entity, keyword.own_values)),
                Named::Entity(entity) => Some((entity, keyword.all_values)),
                Named::Type(_) => None,
            });
            let first = self.stack.len();
            self.parameters(cursor, self.max_nesting)?;
            self.parts.push(Part {
                keyword,
                values: first..self.stack.len(),
                entity,
            });
            if !is_complex || cursor.eat(b')') {
                break;
            }
        }
        cursor.expect(b';')?;
        match self.parts[..] {
            ref parts if parts.iter().any(|part| part.entity.is_none()) => {
                self.unknown(cursor, start, label, schema)
            }
            [
                Part {
                    entity: Some((entity, _)),
                    ..
                },
            ] if !is_complex => {
                self.lay_out(cursor, start, label, BatchShape::Simple(entity), &[0]);
            }
            _ => self.complex(cursor, start, label, schema),
        }
        Ok(())
    }

    fn complex(
        &mut self,
        cursor: &mut Cursor<'_>,
        start: usize,
        label: RecordLabel,
        schema: &Schema,
    ) {
        let entities: Vec<_> = self
            .parts
            .iter()
            .filter_map(|part| Some(part.entity?.0))
            .collect();
        let mut layouts = std::mem::take(&mut self.layouts);
        let layout = layouts.entry(entities).or_insert_with_key(|entities| {
            let form = RecordForm::complex(schema.view(), entities.clone());
            let position = |part| entities.iter().position(|entity| entity == part);
            let order = form.parts().iter().filter_map(position).collect();
            PartOrder {
                form: self.piece.batch.add_form(form),
                order,
            }
        });
        let keyword = |part: &Part| {
            cursor.text[part.keyword.clone()]
                .iter()
                .map(u8::to_ascii_uppercase)
        };
        // Short names may be sorted as they are written.
        if !layout.order.is_sorted() && !self.parts.is_sorted_by(|a, b| keyword(a).le(keyword(b))) {
            cursor.quirks.add(Quirk::PartOrder);
        }
        self.lay_out(
            cursor,
            start,
            label,
            BatchShape::Complex(layout.form),
            &layout.order,
        );
        self.layouts = layouts;
    }

    /// Stores these parts, each with exactly the values that it should have.
    fn lay_out(
        &mut self,
        cursor: &Cursor<'_>,
        start: usize,
        label: RecordLabel,
        shape: BatchShape,
        order: &[usize],
    ) {
        let name = |part: &Part| upper(&cursor.text[part.keyword.clone()]);
        let mut faults = Vec::new();
        let given = self.stack.len();
        for part in order.iter().map(|&position| &self.parts[position]) {
            let expected = part.entity.map_or(0, |(_, count)| count as usize);
            let (found, end) = (part.values.len(), self.stack.len() + expected);
            self.stack.extend_from_within(part.values.clone());
            self.stack.resize(end, Cell::ABSENT);
            if found != expected {
                let plural = if expected == 1 { "" } else { "s" };
                let message = format!(
                    "{} takes {expected} value{plural}, but has {found}",
                    name(part)
                );
                faults.push(Finding::error(FindingKind::Attribute, message));
            }
        }
        if order.len() < self.parts.len()
            && let Some(repeat) = (0..self.parts.len()).find(|position| !order.contains(position))
        {
            let message = format!(
                "the part {} is given more than once",
                name(&self.parts[repeat])
            );
            faults.push(Finding::error(FindingKind::Subtype, message));
        }
        if !faults.is_empty() {
            self.append_surplus(order);
        }
        self.piece
            .batch
            .push(label.number, label.line, shape, &self.stack[given..]);
        if !faults.is_empty() {
            self.piece
                .batch
                .keep_verbatim(&Carried::new(&cursor.text[start..cursor.at]), None);
            faults
                .into_iter()
                .for_each(|finding| self.report(label, finding));
        }
    }

    /// Values that have no slot are still in the record's text, so what they refer to is still used.
    #[cold]
    fn append_surplus(&mut self, order: &[usize]) {
        let mut slots = vec![0; self.parts.len()];
        for &position in order {
            slots[position] = (self.parts[position].entity).map_or(0, |(_, count)| count as usize);
        }
        for (part, slots) in self.parts.iter().zip(slots) {
            let Range { start, end } = part.values;
            self.stack.extend_from_within(end.min(start + slots)..end);
        }
    }

    #[cold]
    fn unknown(&mut self, cursor: &Cursor<'_>, start: usize, label: RecordLabel, schema: &Schema) {
        let name = |part: &Part| upper(&cursor.text[part.keyword.clone()]);
        let all: Vec<_> = self.parts.iter().map(name).collect();
        let mut lacking: Vec<_> = self
            .parts
            .iter()
            .filter(|part| part.entity.is_none())
            .take(9)
            .map(name)
            .collect();
        if let Some(last) = lacking.get_mut(8) {
            *last = "others".into();
        }
        let message = format!(
            "schema {} has no entity {}",
            schema.name(),
            lacking.join(" or ")
        );
        self.piece
            .batch
            .push(label.number, label.line, BatchShape::Unknown, &self.stack);
        self.piece.batch.keep_verbatim(
            &Carried::new(&cursor.text[start..cursor.at]),
            Some(&all.join("+")),
        );
        self.report(label, Finding::error(FindingKind::UnknownEntity, message));
    }

    /// Keeps what follows the `#n=` of a record that does not parse, with whatever it may refer to.
    pub(super) fn malformed(&mut self, body: &[u8], label: RecordLabel, message: String) {
        for hash in memchr::memchr_iter(b'#', body) {
            if let (number, 1..=19) = leading_digits(&body[hash + 1..]) {
                self.stack.push(self.piece.batch.heap.push_number(number));
            }
        }
        let name = Cursor::new(body).keyword().ok().map(upper);
        self.piece
            .batch
            .push(label.number, label.line, BatchShape::Unknown, &self.stack);
        self.piece
            .batch
            .keep_verbatim(&Carried::new(body), name.as_deref());
        self.report(label, Finding::error(FindingKind::Syntax, message));
    }

    fn report(&mut self, label: RecordLabel, finding: Finding) {
        self.piece.findings.push((
            self.piece.batch.len() - 1,
            finding.on_instance(label.number),
        ));
    }
}
