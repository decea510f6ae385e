//! Hash indexes on what the elements of an aggregate lead to, for a loop that is run again and again.
//!
//! To find the `u` in `usages` with `u.part.id = wanted`, each `u.part.id` is hashed once. A later
//! search looks only at the elements with the hash of `wanted`. They may be too many, never too few,
//! and the loop still tests each.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::hash::ValueHasher;
use super::{Context, Kind, Repr, Step, Value};

/// Up to this size a loop over the elements beats an index.
const SMALL: usize = 8;
/// The searches after which an index is made.
const OFTEN: u8 = 3;
/// How many aggregates are kept in mind.
const MOST_TABLES: usize = 16;

/// How the end of a path is held against the value that is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum JoinTest {
    /// `end = wanted`
    Equal,
    /// `end :=: wanted`
    Same,
    /// `wanted IN end`
    Holds,
}

/// What stands for an element that may match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Answer {
    Element,
    Index,
}

#[derive(Default)]
pub(super) struct JoinTables<'m> {
    /// The most recently used comes last.
    tables: Vec<JoinTable<'m>>,
    /// Shared, since the elements of many tables can lead to one large graph.
    hasher: Option<ValueHasher>,
}

/// The answer for each hash.
type JoinIndex<'m> = FxHashMap<u64, Value<'m>>;

struct JoinTable<'m> {
    /// Holding it keeps it from being changed, and its address from being used again.
    source: Value<'m>,
    path: Vec<Step<'m>>,
    test: JoinTest,
    answer: Answer,
    searches: u8,
    /// None until it is searched often, and if it could not be made.
    index: Option<JoinIndex<'m>>,
}

impl<'m> JoinTable<'m> {
    fn hash(&self, cx: &Context<'m>, hasher: &mut ValueHasher, value: &Value<'m>) -> u64 {
        match self.test {
            JoinTest::Equal => hasher.hash(cx, value),
            JoinTest::Same | JoinTest::Holds => value.identity_hash(cx),
        }
    }

    fn make_index(&self, cx: &Context<'m>, hasher: &mut ValueHasher) -> Option<JoinIndex<'m>> {
        let elements = self.source.elements(cx)?;
        let mut positions = FxHashMap::<u64, Vec<usize>>::default();
        for (position, element) in elements.iter(cx).take_while(|_| cx.step()).enumerate() {
            let mut file = |key: &Value<'m>| {
                let alike = positions.entry(self.hash(cx, hasher, key)).or_default();
                alike.extend((alike.last() != Some(&position)).then_some(position));
            };
            let end = element.follow(cx, &self.path);
            match (self.test, end.elements(cx)) {
                (JoinTest::Holds, Some(held)) => {
                    (held.iter(cx).take_while(|_| cx.step())).for_each(|it| file(&it));
                }
                _ if end.exists() => file(&end),
                _ => {}
            }
        }
        let answer = |position: usize| match self.answer {
            Answer::Element => elements.get(cx, position),
            Answer::Index => Value::integer(position as i64 + 1),
        };
        let answers = |(hash, alike): (u64, Vec<usize>)| {
            (
                hash,
                self.answers(cx, alike.into_iter().map(answer).collect()),
            )
        };
        Some(positions.into_iter().map(answers).collect())
    }

    fn answers(&self, cx: &Context<'m>, values: Vec<Value<'m>>) -> Value<'m> {
        match (self.answer, self.source.kind()) {
            (Answer::Element, Some(kind)) => {
                cx.aggregate(kind, values).bounded(cx, self.source.bounds())
            }
            _ => cx.aggregate(Kind::List, values),
        }
    }

    fn search(&mut self, cx: &Context<'m>, wanted: &Value<'m>) -> Option<Value<'m>> {
        let hasher = cx.join_tables.borrow_mut().hasher.take();
        let mut hasher = hasher.unwrap_or_else(ValueHasher::deep);
        let index = match self.searches {
            OFTEN => self.make_index(cx, &mut hasher),
            _ => self.index.take(),
        };
        let found = index
            .as_ref()
            .map(|it| it.get(&self.hash(cx, &mut hasher, wanted)).cloned());
        // Hashes from a run that was cut short are wrong.
        if cx.fault().is_none() {
            (self.index, cx.join_tables.borrow_mut().hasher) = (index, Some(hasher));
        }
        Some(found?.unwrap_or_else(|| self.answers(cx, Vec::new())))
    }
}

impl<'m> Value<'m> {
    /// Some of these elements, among them each whose `path` passes the test against `wanted`.
    pub fn matching(
        &self,
        cx: &Context<'m>,
        path: &[Step<'m>],
        test: JoinTest,
        wanted: &Self,
    ) -> Self {
        let found = self.joined(cx, path, test, wanted, Answer::Element);
        found.unwrap_or_else(|| self.clone())
    }

    /// The LIST of the indices of the [`matching`](Self::matching) elements, or `?` for all.
    pub fn indices_matching(
        &self,
        cx: &Context<'m>,
        path: &[Step<'m>],
        test: JoinTest,
        wanted: &Self,
    ) -> Self {
        let found = self.joined(cx, path, test, wanted, Answer::Index);
        found.unwrap_or_default()
    }

    fn joined(
        &self,
        cx: &Context<'m>,
        path: &[Step<'m>],
        test: JoinTest,
        wanted: &Self,
        answer: Answer,
    ) -> Option<Self> {
        let is_large = self.elements(cx)?.len() > SMALL;
        // A statement can change a constructed instance under the index.
        if !is_large
            || self.kind() == Some(Kind::Array)
            || self.holds_constructed()
            || !cx.remembers()
        {
            return None;
        }
        let is_asked = |it: &JoinTable<'m>| {
            it.source.is_shared_with(self)
                && (&*it.path, it.test, it.answer) == (path, test, answer)
        };
        // It is taken out for the search, which can run code that searches too.
        let known = {
            let tables = &mut cx.join_tables.borrow_mut().tables;
            tables
                .iter()
                .rposition(is_asked)
                .map(|it| tables.remove(it))
        };
        let mut table = known.unwrap_or_else(|| JoinTable {
            source: self.clone(),
            path: path.into(),
            test,
            answer,
            searches: 0,
            index: None,
        });
        table.searches = table.searches.saturating_add(1);
        let found = cx.speculate(|| table.search(cx, wanted)).flatten();
        let tables = &mut cx.join_tables.borrow_mut().tables;
        if tables.len() >= MOST_TABLES {
            tables.remove(0);
        }
        tables.push(table);
        found
    }

    /// Whether the two are one aggregate in memory.
    fn is_shared_with(&self, other: &Self) -> bool {
        let has_same_elements = match (&self.0, &other.0) {
            (Repr::Instances(_, _, left), Repr::Instances(_, _, right)) => {
                std::ptr::eq(*left, *right)
            }
            (Repr::Stored(_, left, ty), Repr::Stored(_, right, other)) => {
                left == right && std::ptr::eq(*ty, *other)
            }
            (Repr::Aggregate(_, left), Repr::Aggregate(_, right)) => Rc::ptr_eq(left, right),
            _ => false,
        };
        has_same_elements && self.kind() == other.kind() && self.bounds() == other.bounds()
    }
}
