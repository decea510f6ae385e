//! The MIM instances being written, which can be taken back to an earlier state.

use rustc_hash::FxHashMap;

use crate::engine::population::Datum;
use crate::plan::{AttributeRef, EntityRef, Member, Path, Plan};

/// Why a path could not be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Refusal {
    /// An attribute already has another value.
    Taken,
    /// An instance is not what the path asks for.
    Mismatch,
}

pub(super) type WriteResult = Result<(), Refusal>;

/// A MIM instance. Its number is its position, counted from 1.
pub(super) struct DraftInstance {
    pub entities: Vec<EntityRef>,
    pub values: Vec<(AttributeRef, Datum)>,
    /// The ARM object for which it was first needed.
    pub owner: u64,
    /// Whether it stands for its owner, rather than holding some of its data.
    pub is_object: bool,
}

pub(super) struct MimDraft<'a> {
    pub plan: &'a Plan,
    pub nodes: Vec<DraftInstance>,
    users: FxHashMap<(u64, AttributeRef), Vec<u64>>,
    /// Constraints on objects, which wait until every object has its attributes.
    pub postponed: Vec<(u64, Path)>,
    /// Instances that many share, by the attribute that lists those and the constraint.
    pub shared: Vec<(AttributeRef, Path, u64)>,
    changes: Vec<Change>,
}

enum Change {
    Entities(u64, Vec<EntityRef>),
    Value(u64),
    Member(u64, usize),
    User(u64, AttributeRef),
}

/// A state to go back to.
pub(super) struct Mark([usize; 4]);

impl<'a> MimDraft<'a> {
    pub(super) fn new(plan: &'a Plan) -> Self {
        Self {
            plan,
            nodes: Vec::new(),
            users: FxHashMap::default(),
            postponed: Vec::new(),
            shared: Vec::new(),
            changes: Vec::new(),
        }
    }

    pub(super) fn node(&self, number: u64) -> &DraftInstance {
        &self.nodes[number as usize - 1]
    }

    pub(super) fn node_mut(&mut self, number: u64) -> &mut DraftInstance {
        &mut self.nodes[number as usize - 1]
    }

    pub(super) fn add(&mut self, entities: &[EntityRef], owner: u64) -> u64 {
        self.nodes.push(DraftInstance {
            entities: entities.to_vec(),
            values: Vec::new(),
            owner,
            is_object: false,
        });
        self.nodes.len() as u64
    }

    /// Makes an instance an `entity`, if that is a subtype of all that it is so far.
    pub(super) fn narrow(&mut self, number: u64, entity: EntityRef) -> WriteResult {
        let (plan, entities) = (self.plan, &self.node(number).entities);
        if !plan.any_is_a(entities, entity) && !entities.iter().all(|&old| plan.is_a(entity, old)) {
            return Err(Refusal::Mismatch);
        }
        self.widen(number, entity)
    }

    /// Makes an instance an `entity` as well, if that has a supertype in common with it.
    pub(super) fn widen(&mut self, number: u64, entity: EntityRef) -> WriteResult {
        let (plan, mut entities) = (self.plan, self.node(number).entities.clone());
        if plan.any_is_a(&entities, entity) {
            return Ok(());
        }
        if !entities.is_empty() && !entities.iter().any(|&old| plan.are_kin(entity, old)) {
            return Err(Refusal::Mismatch);
        }
        entities.retain(|&old| !plan.is_a(entity, old));
        entities.push(entity);
        let old = std::mem::replace(&mut self.node_mut(number).entities, entities);
        self.changes.push(Change::Entities(number, old));
        Ok(())
    }

    /// The value or members that `member` picks from an attribute.
    pub(super) fn get(&self, number: u64, attribute: AttributeRef, member: Member) -> &[Datum] {
        let mut values = self.node(number).values.iter();
        match (values.find(|it| it.0 == attribute).map(|it| &it.1), member) {
            (Some(Datum::List(all)), Member::At(at)) => all.get(at..=at).unwrap_or_default(),
            (Some(Datum::List(all)), Member::Any) => all,
            (Some(value), _) => std::slice::from_ref(value),
            (None, _) => &[],
        }
    }

    pub(super) fn users(&self, number: u64, attribute: AttributeRef) -> &[u64] {
        self.users.get(&(number, attribute)).map_or(&[], |it| it)
    }

    /// Sets an attribute or adds to it. Setting the value that it has changes nothing.
    pub(super) fn put(
        &mut self,
        number: u64,
        attribute: AttributeRef,
        member: Member,
        value: Datum,
    ) -> WriteResult {
        match (member, self.get(number, attribute, member)) {
            (Member::Any, _) | (Member::Whole, []) => {}
            (Member::At(at), []) if at == self.get(number, attribute, Member::Any).len() => {}
            (_, [old]) if *old == value => return Ok(()),
            _ => return Err(Refusal::Taken),
        }
        if let Some(used) = value.instance() {
            let users = self.users.entry((used, attribute)).or_default();
            users.push(number);
            self.changes.push(Change::User(used, attribute));
        }
        let values = &mut self.node_mut(number).values;
        let change = match values.iter_mut().enumerate().find(|it| it.1.0 == attribute) {
            Some((position, (_, Datum::List(members)))) => {
                members.push(value);
                Change::Member(number, position)
            }
            _ => {
                values.push(match member {
                    Member::Whole => (attribute, value),
                    Member::Any | Member::At(_) => (attribute, Datum::List(vec![value])),
                });
                Change::Value(number)
            }
        };
        self.changes.push(change);
        Ok(())
    }

    pub(super) fn mark(&self) -> Mark {
        Mark([
            self.changes.len(),
            self.nodes.len(),
            self.postponed.len(),
            self.shared.len(),
        ])
    }

    pub(super) fn restore(&mut self, Mark([changes, nodes, postponed, shared]): Mark) {
        for change in self.changes.split_off(changes).into_iter().rev() {
            match change {
                Change::Entities(number, old) => self.node_mut(number).entities = old,
                Change::Value(number) => drop(self.node_mut(number).values.pop()),
                Change::Member(number, position) => {
                    if let Datum::List(members) = &mut self.node_mut(number).values[position].1 {
                        members.pop();
                    }
                }
                Change::User(used, attribute) => {
                    self.users.entry((used, attribute)).or_default().pop();
                }
            }
        }
        self.nodes.truncate(nodes);
        self.postponed.truncate(postponed);
        self.shared.truncate(shared);
    }

    /// Forgets how to go back.
    pub(super) fn commit(&mut self) {
        self.changes.clear();
    }
}
