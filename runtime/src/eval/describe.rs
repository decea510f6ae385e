//! Values as short text, for messages.

use super::{Alphabet, Context, Repr, Value};
use crate::dictionary::Type;
use crate::finding::printable;
use crate::store::{Cell, Index, Stored};

const MAX_CHARACTERS: usize = 60;
const MAX_ELEMENTS: usize = 6;
const MAX_LEVELS: usize = 2;

impl<'m> Context<'m> {
    /// `#12 (Product)`
    pub(crate) fn describe_instance(&self, index: Index) -> String {
        let name = match self.store.unknown_name(index) {
            Some(name) => name.to_owned(),
            None => self.store.shape(index).name(self.dictionary),
        };
        format!("#{} ({name})", self.store.number(index))
    }

    pub(crate) fn describe(&self, value: &Value<'m>) -> String {
        printable(self.describe_to(value, MAX_LEVELS))
    }

    /// With its type, as the file has it, where the attribute is a SELECT: `LENGTH_MEASURE(2.)`.
    pub(crate) fn describe_as(&self, value: &Value<'m>, declared: &Type) -> String {
        let is_select = matches!(declared, Type::Named(ty) if self.dictionary.is_select(*ty));
        let text = self.describe(value);
        let Some(ty) = value.tag().get().filter(|_| is_select) else {
            return text;
        };
        let keyword = self.dictionary[ty].name.to_ascii_uppercase();
        match value.0 {
            Repr::Real(..) if text.ends_with(".0") => {
                format!("{keyword}({})", text.trim_end_matches('0'))
            }
            _ => format!("{keyword}({text})"),
        }
    }

    fn describe_to(&self, value: &Value<'m>, levels: usize) -> String {
        if let Some((alphabet, text)) = value.characters() {
            return characters(alphabet, text);
        }
        if let Some(elements) = value.elements(self) {
            return list(elements.iter(self), levels, |element| {
                self.describe_to(&element, levels - 1)
            });
        }
        match &value.0 {
            Repr::Logical(_, logical) => logical.to_string(),
            Repr::Integer(_, number) => number.to_string(),
            Repr::Real(_, number) => format!("{number:?}"),
            Repr::Instance(index) if levels == MAX_LEVELS => self.describe_instance(*index),
            Repr::Instance(index) => format!("#{}", self.store.number(*index)),
            Repr::Constructed(constructed) => {
                let values = constructed.values.borrow();
                let values = list(values.iter(), levels, |value| {
                    self.describe_to(value, levels - 1)
                });
                format!("{}{values}", constructed.shape.name(self.dictionary))
            }
            _ => "?".to_owned(),
        }
    }

    /// A value as the file has it, whatever its type should be.
    pub(crate) fn describe_cell(&self, cell: Cell) -> String {
        self.describe_cell_to(cell, MAX_LEVELS)
    }

    fn describe_cell_to(&self, cell: Cell, levels: usize) -> String {
        match self.store.view(cell) {
            Stored::Unset | Stored::Absent => "$".to_owned(),
            Stored::Derived => "*".to_owned(),
            Stored::Integer(number) => number.to_string(),
            Stored::Real(number) => format!("{number:?}"),
            Stored::String(text) => characters(Alphabet::String, text),
            Stored::Binary(bits) => characters(Alphabet::Binary, bits),
            Stored::Enumeration(item) => characters(Alphabet::Item, item),
            Stored::Reference(index) => self.describe_to(&Value::instance(index), levels),
            Stored::Dangling(number) => format!("#{number}"),
            Stored::External(name) => name.to_owned(),
            Stored::List(cells) => list(cells.iter(), levels, |&cell| {
                self.describe_cell_to(cell, levels - 1)
            }),
            Stored::Typed { keyword, value, .. } => {
                let inner = list([value].into_iter(), levels, |cell| {
                    self.describe_cell_to(cell, levels - 1)
                });
                format!("{keyword}{inner}")
            }
        }
    }
}

fn characters(alphabet: Alphabet, text: &str) -> String {
    let (shown, cut) = match text.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => (&text[..end], "…"),
        None => (text, ""),
    };
    match alphabet {
        Alphabet::String => format!("'{shown}{cut}'"),
        Alphabet::Binary => format!("%{shown}{cut}"),
        Alphabet::Item => format!(".{shown}{cut}."),
    }
}

fn list<T>(
    elements: impl ExactSizeIterator<Item = T>,
    levels: usize,
    describe: impl Fn(T) -> String,
) -> String {
    let count = elements.len();
    let mut shown: Vec<_> = elements
        .take(if levels == 0 { 0 } else { MAX_ELEMENTS })
        .map(describe)
        .collect();
    match shown.len() {
        all if all == count => {}
        0 => shown.push("…".to_owned()),
        _ => shown.push(format!("… {count} in all")),
    }
    format!("({})", shown.join(", "))
}
