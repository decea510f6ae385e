//! The references from and to an instance.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Data, Instance};
use crate::Error;
use crate::dictionary::Access;
use crate::indexes::for_each_reference_in;
use crate::store::Stored;

impl<'m> Instance<'m> {
    /// The instances that refer to this one through any attribute, each once, in file order.
    ///
    /// Unknown and malformed records count too. [`used_in`](Self::used_in) looks at one attribute
    /// only, and [`references`](Self::references) goes the other way. The first call builds an
    /// index of the whole model, so later calls cost only the length of their answer.
    ///
    /// ```
    /// # let text = "SCHEMA shop; ENTITY part; END_ENTITY; ENTITY kit; main : part; spares : LIST OF part; END_ENTITY; END_SCHEMA;";
    /// # let schemas = express_interpreter::load_with(&express_interpreter::Checker::new().text("shop.exp", text))?;
    /// let records = "#1=PART(); #2=PART(); #3=KIT(#1,(#1,#2)); #4=KIT(#2,(#1));";
    /// # let file = format!("ISO-10303-21; HEADER; ENDSEC; DATA; {records} ENDSEC; END-ISO-10303-21;");
    /// # let model = schemas.get("shop").unwrap().read_bytes(file.as_bytes())?;
    /// let part = model.instance(1).unwrap();
    /// let users = Vec::from_iter(part.users().flat_map(|user| user.number()));
    /// assert_eq!(users, [3, 4]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn users(self) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let users = self
            .index()
            .map_or(&[][..], |index| self.model.reverse_index().uses(index).0);
        users
            .chunk_by(|a, b| a == b)
            .map(move |same| Self::stored(self.model, same[0]))
    }

    /// The instances that it refers to, each once, in the order of its record. That may be an
    /// unknown record.
    pub fn references(self) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        self.for_each_target(&mut |target| {
            found.extend(seen.insert(target.place).then_some(target))
        });
        found.into_iter()
    }

    /// Like [`references`](Self::references), for one attribute of any kind, named as for
    /// [`attribute`](Self::attribute). A faulty value in a stored one is passed over.
    ///
    /// # Errors
    ///
    /// If there is no such attribute, or deriving it fails.
    pub fn references_in(self, attribute: &str) -> Result<Vec<Instance<'m>>, Error> {
        let id = self.with_shape(|shape| self.schema().attribute_named(shape, attribute))?;
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut add = |target: Self| found.extend(seen.insert(target.place).then_some(target));
        let store = &self.model.store;
        match self
            .index()
            .map(|index| (index, store.shape(index).access(id)))
        {
            Some((index, Some(Access::Slot(slot)))) => {
                let cell = store.values(index)[slot as usize];
                for_each_reference_in(store, &[cell], &mut |it| add(Self::stored(self.model, it)));
            }
            _ => _ = self.__get::<Data<Self>>(id)?.map(&mut add),
        }
        Ok(found)
    }

    /// It, and all that it refers to at any depth: each once, the nearest first.
    pub fn traverse(self) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let (mut pending, mut seen) = (VecDeque::from([self]), FxHashSet::from_iter([self.place]));
        std::iter::from_fn(move || {
            let next = pending.pop_front()?;
            next.for_each_target(&mut |it| pending.extend(seen.insert(it.place).then_some(it)));
            Some(next)
        })
    }

    /// The numbers in its record that no instance has, in order.
    pub fn dangling_references(self) -> Vec<u64> {
        let (store, mut numbers) = (&self.model.store, Vec::new());
        let values = self.index().map_or(&[][..], |index| store.values(index));
        store.for_each_leaf(values, &mut |leaf| {
            if let Stored::Dangling(number) = leaf {
                numbers.push(number);
            }
        });
        numbers
    }

    fn for_each_target(self, visit: &mut impl FnMut(Self)) {
        let store = &self.model.store;
        match self.index() {
            Some(index) => for_each_reference_in(store, store.values(index), &mut |target| {
                visit(Self::stored(self.model, target));
            }),
            None => {
                for data in self
                    .attribute_names()
                    .iter()
                    .flat_map(|it| self.attribute(it))
                {
                    data.map(visit);
                }
            }
        }
    }
}
