//! Stores a value in the form that its attribute's first declaration asks for.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::access::{AccessErrorKind, Draft, Key};
use crate::dictionary::{Type, Underlying};
use crate::store::{Cell, Stored};
use crate::tables::{AttributeId, Named, Simple, TypeId};
use crate::{Error, Model, Schema};

pub(super) struct ValueStorer<'a> {
    model: &'a mut Model,
    schema: &'a Schema,
    attribute: AttributeId,
}

impl<'a> ValueStorer<'a> {
    pub(super) fn store(
        model: &mut Model,
        attribute: AttributeId,
        draft: &Draft<Key>,
    ) -> Result<Cell, Error> {
        let schema = &model.schema.clone();
        ValueStorer {
            model,
            schema,
            attribute,
        }
        .value(draft, Some(&schema.dictionary()[attribute].ty))
    }

    /// Stores an element of an attribute's list, which in a SELECT has a `keyword`.
    pub(super) fn store_element(
        model: &mut Model,
        attribute: AttributeId,
        keyword: Option<TypeId>,
        draft: &Draft<Key>,
    ) -> Result<Cell, Error> {
        let schema = &model.schema.clone();
        let dictionary = schema.dictionary();
        let aggregate = match keyword {
            Some(ty) => dictionary.aggregate_named(ty),
            None => dictionary.aggregate(&dictionary[attribute].ty),
        };
        let mut storer = ValueStorer {
            model,
            schema,
            attribute,
        };
        storer.value(draft, aggregate.map(|it| &it.element))
    }

    fn value(&mut self, mut draft: &Draft<Key>, declared: Option<&'a Type>) -> Result<Cell, Error> {
        let dictionary = self.schema.dictionary();
        // The outermost type that is no SELECT is the value's own.
        let mut own = None;
        while let Some((ty, inner)) = self.peel(draft)? {
            own = own.or(Some(ty).filter(|&ty| !dictionary.is_select(ty)));
            draft = inner;
        }
        let keywords = match (declared, own) {
            (Some(&Type::Named(select)), Some(own)) if dictionary.is_select(select) => {
                self.keywords(select, own)
            }
            (None | Some(Type::Simple(Simple::Generic)), Some(own)) => vec![own],
            _ => Vec::new(),
        };
        let underlying = |ty: TypeId| match &dictionary[dictionary.root(ty)].underlying {
            Underlying::Defined(underlying) => Some(underlying),
            _ => None,
        };
        let ty = match (keywords.last(), declared) {
            (Some(&ty), _) | (None, Some(&Type::Named(ty))) => underlying(ty),
            _ => declared,
        };
        let plain = self.plain(draft, ty)?;
        let wrap = |value, &ty| {
            self.model.store.encode(Stored::Typed {
                ty: Some(ty),
                keyword: "",
                value,
            })
        };
        Ok(keywords.iter().rev().fold(plain, wrap))
    }

    fn peel<'d>(&self, draft: &'d Draft<Key>) -> Result<Option<(TypeId, &'d Draft<Key>)>, Error> {
        match draft {
            Draft::Typed(ty, inner) => Ok(Some((*ty, inner))),
            Draft::Keyword(name, inner) => Ok(Some((self.schema.type_id_named(name)?, inner))),
            _ => Ok(None),
        }
    }

    /// The keywords around a value in a SELECT: the types that rename a SELECT on the way, then its own.
    fn keywords(&self, select: TypeId, own: TypeId) -> Vec<TypeId> {
        let (dictionary, view) = (self.schema.dictionary(), self.schema.view());
        let mut pending = VecDeque::from([(dictionary.root(select), Vec::new())]);
        let mut seen = FxHashSet::default();
        while let Some((select, renamers)) = pending.pop_front() {
            for member in view.select_members(dictionary, select) {
                let Named::Type(member) = member else {
                    continue;
                };
                if dictionary.chain(own).any(|ty| ty == member) {
                    return [renamers, vec![own]].concat();
                }
                let root = dictionary.root(member);
                if dictionary.is_select(root) && seen.insert(root) {
                    let renamer = Some(member).filter(|&member| member != root);
                    pending.push_back((root, renamers.iter().copied().chain(renamer).collect()));
                }
            }
        }
        vec![own]
    }

    fn plain(&mut self, draft: &Draft<Key>, ty: Option<&'a Type>) -> Result<Cell, Error> {
        let cells;
        let stored = match (draft, ty) {
            (Draft::Integer(number), Some(Type::Simple(Simple::Real | Simple::Number))) => {
                Stored::Real(*number as f64)
            }
            (Draft::Integer(number), _) => Stored::Integer(*number),
            (Draft::Real(number), _) if number.is_finite() => Stored::Real(*number),
            (Draft::Real(number), _) => return Err(self.unwritable(&number.to_string())),
            (Draft::String(text), _) => Stored::String(text),
            (Draft::Binary(bits), _) => Stored::Binary(&bits.0),
            (Draft::Logical(logical), _) => Stored::Enumeration(logical.letter()),
            (Draft::Item(item), _) if is_item(item) => Stored::Enumeration(item),
            (Draft::Item(item), _) => return Err(self.unwritable(&format!("the item {item:?}"))),
            (&Draft::Instance(key, declaration), _) => {
                let index = self.model.resolve_referable(key)?;
                Stored::Reference(self.model.check_type(index, declaration)?)
            }
            (Draft::List(elements), _) => {
                let element = match ty {
                    Some(Type::Aggregate(aggregate)) => Some(&aggregate.element),
                    _ => None,
                };
                cells = elements
                    .iter()
                    .map(|draft| self.value(draft, element))
                    .collect::<Result<Vec<_>, _>>()?;
                Stored::List(&cells)
            }
            (Draft::Unset | Draft::Typed(..) | Draft::Keyword(..), _) => Stored::Unset,
        };
        Ok(self.model.store.encode(stored))
    }

    fn unwritable(&self, what: &str) -> Error {
        let name = self.schema.dictionary().qualified_name(self.attribute);
        AccessErrorKind::WrongType.because(format!(
            "{name} cannot be set to {what}: Part 21 has no way to write it"
        ))
    }
}

fn is_item(item: &str) -> bool {
    item.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && item
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
