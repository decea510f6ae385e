//! The operations that the optimiser adds.

use express_runtime::eval::{JoinTest, Link, Step, Users, Value};
use express_runtime::tables::{AttributeId, EntityId};
use express_semantics::describe::ids;
use express_semantics::ir::{self, Expr, Join, JoinStep, Role, Shortcut, TextTest, Walk};

use crate::machine::Activation;

impl<'m> Activation<'_, 'm> {
    #[inline(never)]
    pub(crate) fn shortcut(&self, shortcut: &'m Shortcut, operands: &'m [Expr]) -> Value<'m> {
        let (cx, second) = (self.cx, || self.value(&operands[1]));
        self.with(&operands[0], |first| match shortcut {
            Shortcut::Reached(along) => first.reached(cx, self.link(along)),
            Shortcut::Gathered(walk) => self.gathered(first, walk),
            Shortcut::HeldByGathered(walk, attribute, entity) => first.held_by_gathered(
                cx,
                self.link(&walk.along),
                self.link(&walk.taking),
                self.machine.ids.attribute(*attribute),
                ids::entity(*entity),
            ),
            Shortcut::Samples => first.samples(cx),
            Shortcut::Alike => first.alike_in(cx, &second()),
            Shortcut::UsedInAny(roles) => self.used_in_any(first, roles),
            Shortcut::WithText(test) => {
                first.with_text(cx, self.machine.ids.attribute(test.attribute), &texts(test))
            }
            Shortcut::Matching(join) => {
                first.matching(cx, &self.join_path(join), test(join), &second())
            }
            Shortcut::IndicesMatching(join) => {
                first.indices_matching(cx, &self.join_path(join), test(join), &second())
            }
            Shortcut::SingledOut => first.singled_out(cx),
            Shortcut::Recalled(function) => {
                self.with_all(operands, |key| cx.recalled(function.index() as u32, key))
            }
            Shortcut::Kept(function, parts) => self.with_all(operands, |all| {
                cx.kept(function.index() as u32, &all[..*parts], &all[*parts..])
            }),
        })
    }

    #[inline]
    pub(crate) fn gathered(&self, start: &Value<'m>, walk: &Walk) -> Value<'m> {
        start.gathered(self.cx, self.link(&walk.along), self.link(&walk.taking))
    }

    fn used_in_any(&self, population: &Value<'m>, roles: &[ir::Users]) -> Value<'m> {
        let all_texts = Vec::from_iter(roles.iter().map(|it| it.test.as_ref().map(texts)));
        let roles = roles.iter().zip(&all_texts).map(|(users, texts)| {
            let (entity, attribute) = self.role(&users.role);
            let all = Users::in_role(entity, attribute);
            (users.test.as_ref().zip(texts.as_ref())).map_or(all, |(test, texts)| {
                all.with_text(self.machine.ids.attribute(test.attribute), texts)
            })
        });
        population.used_in_any(self.cx, &Vec::from_iter(roles))
    }

    #[inline]
    pub(crate) fn role(&self, role: &Role) -> (EntityId, AttributeId) {
        (
            ids::entity(role.entity),
            self.machine.ids.attribute(role.attribute),
        )
    }

    #[inline]
    fn link(&self, link: &ir::Link) -> Link {
        match link {
            ir::Link::Role(role) => {
                let (entity, attribute) = self.role(role);
                Link::Role(entity, attribute)
            }
            ir::Link::UserAmong(entities) => {
                Link::user_among(entities.iter().copied().map(ids::entity))
            }
        }
    }

    fn join_path(&self, join: &'m Join) -> Vec<Step<'m>> {
        let step = |step: &'m JoinStep| match step {
            JoinStep::Attribute(id) => Step::Attribute(self.machine.ids.attribute(*id)),
            JoinStep::Named(name) => Step::Named(name),
        };
        join.path.iter().map(step).collect()
    }
}

fn test(join: &Join) -> JoinTest {
    match join.test {
        ir::JoinTest::Equal => JoinTest::Equal,
        ir::JoinTest::Same => JoinTest::Same,
        ir::JoinTest::Holds => JoinTest::Holds,
    }
}

fn texts(test: &TextTest) -> Vec<&str> {
    test.texts.iter().map(String::as_str).collect()
}
