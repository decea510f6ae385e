//! Functions that walk from an instance to its users, and on to theirs, are left to the runtime.
//!
//! They are known by their [outline](super::outline), in which `up(x)` and `taken(x)` are each a
//! USEDIN, perhaps narrowed to some entities:
//!
//! ```text
//! above(x, seen)   each n in up(x): if n is not in seen + x, add n and above(n, seen + x)
//! gather(x)        add taken(x); each n in above(x, []): add taken(n)
//! finds(x, s)      if taken(x) * s.inverse is not empty, TRUE; each n in up(x): if finds(n, s), TRUE
//! ```
//!
//! As written, `above` follows every path, and `gather` lists all that is above each instance. The
//! runtime visits an instance once. Where it cannot answer it gives `?`, and the function runs as it is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::{Action, is_empty, outline, tested_for_elements, unconverted};
use super::probing::Inverses;
use super::take;
use crate::ir::*;
use crate::{AttributeId, EntityId, Function, FunctionId, Named, Program, VariableId};

/// As many as the runtime has room for in a link.
const MOST_ENTITIES: usize = 4;

/// The functions of each form.
#[derive(Default)]
pub(super) struct Walks {
    /// Those that make a SET of an aggregate.
    to_set: FxHashSet<FunctionId>,
    above: FxHashMap<FunctionId, Link>,
    /// With the attribute in which what is taken holds what is sought.
    finds: FxHashMap<FunctionId, (Walk, AttributeId)>,
}

impl Walks {
    pub(super) fn new(program: &mut Program, inverses: &Inverses) -> Self {
        let outlined = program.functions().filter_map(|(id, function)| {
            let parameters = Vec::from_iter(function.body.frame.of_kind(VariableKind::Parameter));
            let is_short = matches!(parameters.len(), 1 | 2) && super::is_pure(&function.body);
            Some((id, parameters, is_short.then(|| outline(&function.body))??))
        });
        let outlined: Vec<_> = outlined.collect();
        let mut walks = Self::default();
        for (id, parameters, actions) in &outlined {
            if let ([only], [Action::AddEach(source)]) = (&parameters[..], &actions[..])
                && is(unconverted(source), *only)
            {
                walks.to_set.insert(*id);
            }
        }
        for (id, parameters, actions) in &outlined {
            if let Some(link) = walks.as_above(*id, parameters, actions) {
                walks.above.insert(*id, link);
            }
        }
        for (id, parameters, actions) in &outlined {
            let function = &mut program.functions[id.index()];
            if let Some(walk) = walks.as_gather(parameters, actions) {
                function.gathers = Some(walk);
            } else if let Some((walk, inverse)) = walks.as_finds(*id, parameters, actions) {
                let holders = Expr::Attribute(Box::new(Expr::Variable(parameters[1])), inverse);
                answer_first(function, walk.clone(), holders);
                walks
                    .finds
                    .extend(inverses.inverted(inverse).map(|it| (*id, (walk, it))));
            }
        }
        walks
    }

    /// Replaces the call of a function that needs no code of its own for these arguments.
    pub(super) fn apply(&self, expr: &mut Expr) {
        let Expr::Call(function, arguments) = expr else {
            return;
        };
        match (&mut arguments[..], self.above.get(function)) {
            ([users], _)
                if self.to_set.contains(function)
                    && matches!(unconverted(users), Expr::UsedIn(..)) =>
            {
                *expr = Expr::AsAggregate(
                    Box::new(unconverted(users).clone()),
                    AggregateKind::Set,
                    None,
                );
            }
            ([start @ (Expr::This | Expr::Variable(_)), seen], Some(link)) if is_empty(seen) => {
                let reached = Shortcut::Reached(link.clone()).of([start.clone()]);
                *expr = Expr::Builtin(Builtin::Nvl, vec![reached, take(expr)]);
            }
            _ => {}
        }
    }

    /// The instances of an entity that this search can find, or else `otherwise`.
    pub(super) fn findable(
        &self,
        function: FunctionId,
        start: &Expr,
        entity: EntityId,
        otherwise: Expr,
    ) -> Expr {
        match (self.finds.get(&function), start) {
            (Some((walk, attribute)), Expr::This | Expr::Variable(_)) => {
                let held = Shortcut::HeldByGathered(walk.clone(), *attribute, entity);
                Expr::Builtin(Builtin::Nvl, vec![held.of([start.clone()]), otherwise])
            }
            _ => otherwise,
        }
    }

    /// The users of `from` that the expression gives.
    fn link(&self, expr: &Expr, from: VariableId) -> Option<Link> {
        match unconverted(expr) {
            Expr::UsedIn(target, role) if is(target, from) => {
                Some(role.map_or(Link::UserAmong(Vec::new()), Link::Role))
            }
            Expr::Call(function, arguments) if self.to_set.contains(function) => {
                self.link(&arguments[0], from)
            }
            Expr::Query(query)
                if self.link(&query.source, from)? == Link::UserAmong(Vec::new()) =>
            {
                let entities = alternatives(&query.condition, query.variable)?;
                (entities.len() <= MOST_ENTITIES).then_some(Link::UserAmong(entities))
            }
            _ => None,
        }
    }

    fn added_link(&self, action: &Action, from: VariableId) -> Option<Link> {
        match action {
            Action::Add(users) | Action::AddEach(users) => self.link(users, from),
            _ => None,
        }
    }

    fn as_above(
        &self,
        id: FunctionId,
        parameters: &[VariableId],
        actions: &[Action],
    ) -> Option<Link> {
        let (&[start, seen], [Action::Each(next, users, inner)]) = (parameters, actions) else {
            return None;
        };
        let [Action::If(Expr::Not(test), added)] = &inner[..] else {
            return None;
        };
        let (Expr::Relation(Relation::In, test), [Action::Add(first), Action::Add(further)]) =
            (&**test, &added[..])
        else {
            return None;
        };
        let is_path = |it: &Expr| {
            matches!(unconverted(it), Expr::Operator(Operator::Add, pair)
                if is(unconverted(&pair[0]), seen) && is(&pair[1], start))
        };
        let [from, path] = arguments_of(further, id)?;
        let is_walk = [&test[0], first, from].iter().all(|it| is(it, *next))
            && is_path(&test[1])
            && is_path(path);
        self.link(users, start).filter(|_| is_walk)
    }

    fn as_gather(&self, parameters: &[VariableId], actions: &[Action]) -> Option<Walk> {
        let (&[start], [own, Action::Each(next, above, inner)]) = (parameters, actions) else {
            return None;
        };
        let (Expr::Call(function, arguments), [of_next]) = (unconverted(above), &inner[..]) else {
            return None;
        };
        let (along, taking) = (
            self.above.get(function)?.clone(),
            self.added_link(own, start)?,
        );
        let is_walk = is(&arguments[0], start)
            && is_empty(&arguments[1])
            && self.added_link(of_next, *next)? == taking;
        is_walk.then_some(Walk { along, taking })
    }

    /// With the attribute of the second parameter that is met.
    fn as_finds(
        &self,
        id: FunctionId,
        parameters: &[VariableId],
        actions: &[Action],
    ) -> Option<(Walk, AttributeId)> {
        let (
            &[start, sought],
            [
                Action::If(test, found),
                Action::Each(next, users, inner),
                last,
            ],
        ) = (parameters, actions)
        else {
            return None;
        };
        let (Expr::Operator(Operator::Multiply, sides), [Action::If(further, found_further)]) =
            (tested_for_elements(test)?, &inner[..])
        else {
            return None;
        };
        let (taking, inverse) = [0, 1].into_iter().find_map(|side| match &sides[1 - side] {
            Expr::Attribute(owner, it) if is(owner, sought) => {
                Some((self.link(&sides[side], start)?, *it))
            }
            _ => None,
        })?;
        let returns = |actions: &[Action], truth| matches!(actions, [Action::Return(it)] if *it == Expr::Logical(truth));
        let [from, passed] = arguments_of(further, id)?;
        let is_walk = is(from, *next)
            && is(passed, sought)
            && returns(found, Truth::True)
            && returns(found_further, Truth::True)
            && returns(std::slice::from_ref(last), Truth::False);
        let along = self.link(users, start)?;
        is_walk.then_some((Walk { along, taking }, inverse))
    }
}

fn is(expr: &Expr, variable: VariableId) -> bool {
    *expr == Expr::Variable(variable)
}

fn arguments_of(call: &Expr, function: FunctionId) -> Option<&[Expr; 2]> {
    match unconverted(call) {
        Expr::Call(called, arguments) if *called == function => arguments[..].try_into().ok(),
        _ => None,
    }
}

/// The entities of `('S.A' IN TYPEOF(element)) OR ('S.B' IN TYPEOF(element))`.
fn alternatives(condition: &Expr, element: VariableId) -> Option<Vec<EntityId>> {
    match condition {
        Expr::IsA(operand, Named::Entity(entity)) if is(operand, element) => Some(vec![*entity]),
        Expr::Connective(Connective::Or, pair) => Some(
            [
                alternatives(&pair[0], element)?,
                alternatives(&pair[1], element)?,
            ]
            .concat(),
        ),
        _ => None,
    }
}

/// Starts a search with the test whether what it gathers meets `holders`, if the walk gives a SET.
fn answer_first(function: &mut Function, walk: Walk, holders: Expr) {
    let Body { frame, statements } = &mut function.body;
    let start = Expr::Variable(VariableId::new(0));
    let gathered = frame.declare("gathered", VariableKind::Local);
    let exists = Expr::Builtin(Builtin::Exists, vec![Expr::Variable(gathered)]);
    statements.splice(
        ..0,
        [
            Stmt::Assign(Place::of(gathered), Shortcut::Gathered(walk).of([start])),
            Stmt::If(
                exists,
                whether_they_meet(Expr::Variable(gathered), holders),
                Vec::new(),
            ),
        ],
    );
}

/// In the form that [probing](super::probing) marks.
fn whether_they_meet(left: Expr, right: Expr) -> Vec<Stmt> {
    let common = Expr::Operator(Operator::Multiply, Box::new([left, right]));
    let size = Expr::Builtin(Builtin::Sizeof, vec![common]);
    let test = Expr::Relation(Relation::Greater, Box::new([size, Expr::Integer(0)]));
    let [found, missed] =
        [Truth::True, Truth::False].map(|it| vec![Stmt::Return(Some(Expr::Logical(it)))]);
    vec![Stmt::If(test, found, missed)]
}
