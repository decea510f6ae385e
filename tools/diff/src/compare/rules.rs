//! WHERE, UNIQUE and global rules. They are paired by what they say, and only then by label.

use express_semantics::{Location, RuleId, RuleKind};

use super::usage::rules_of;
use super::{Comparer, MOST_NAMED};
use crate::code::{Unit, where_rules};
use crate::meaning::Outcome;
use crate::report::abridged;
use crate::view::{View, bare};
use crate::{Change, Construct, FileImpact, Pair, Place};

#[derive(Clone, Copy)]
struct Rule<'e> {
    unit: Unit,
    label: &'e str,
    text: &'e str,
    location: Location,
    kind: RuleKind,
}

/// Whether an old and a new rule are to be paired.
type RuleTest<'t> = dyn Fn(&Rule<'_>, &Rule<'_>) -> bool + 't;

impl<'e> Rule<'e> {
    fn new(view: &View<'e>, unit: Unit) -> Option<Self> {
        let (label, text, location, kind) = match unit {
            Unit::Where(owner, position) => {
                let it = &where_rules(view.program, owner)[position];
                (&it.label, &it.text, it.location, it.kind)
            }
            Unit::Unique(owner, position) => {
                let it = &view.program[owner].unique_rules[position];
                (&it.label, &it.text, it.location, RuleKind::Formal)
            }
            Unit::Clause(id, position) => {
                let it = &view.program[id].clauses[position];
                (&it.label, &it.text, it.location, view.program[id].kind)
            }
            _ => return None,
        };
        Some(Self {
            unit,
            label,
            text,
            location,
            kind,
        })
    }

    fn noun(&self) -> &'static str {
        match (self.unit, self.kind) {
            (_, RuleKind::Informal) => "informal rule",
            (Unit::Unique(..), _) => "UNIQUE rule",
            (Unit::Clause(..), _) => "global rule",
            _ => "rule",
        }
    }

    fn place(&self, view: &View<'_>) -> Place {
        view.place_of_rule(self.location, self.kind)
    }

    fn has_label(&self) -> bool {
        !self.label.starts_with(|it: char| it.is_ascii_digit())
    }
}

impl Change {
    pub(super) fn disturbed(self, noun: &str, cause: &str) -> Self {
        Self {
            message: format!("{noun} may give another result, because {cause}"),
            cause: Some(cause.to_owned()),
            ..self
        }
    }
}

impl<'e> Comparer<'_, 'e> {
    /// For code that is not as it was. The difference need not lie in the expression's own text.
    pub(super) fn rewritten(&self, change: Change, noun: &str, texts: Pair<&str>) -> Change {
        let joined = texts.map(|it| bare(it).replace("'+'", ""));
        let unnamed = |view: &View<'_>, text: &str| {
            text.replace(&format!("'{}.", view.schema.name.to_ascii_uppercase()), "'")
        };
        let way = if joined.old == joined.new {
            " through a statement, constant or declared type that it uses"
        } else if unnamed(self.old, &joined.old) == unnamed(self.new, &joined.new) {
            " in the schema's name, which it may use as text, or through something that it uses"
        } else {
            return Change {
                message: format!("{noun} changed"),
                old: change.old.map(|it| it.quoting(texts.old)),
                new: change.new.map(|it| it.quoting(texts.new)),
                ..change
            };
        };
        Change {
            message: format!("{noun} changed{way}"),
            ..change
        }
    }

    pub(super) fn rules(&mut self) {
        let (old, new) = (self.old, self.new);
        for named in self.pairing.all_kept() {
            let units = Pair::of(rules_of(old, named.old), rules_of(new, named.new));
            self.rules_in(old.name(named.old), units);
        }
        let (mut before, mut after) = (old.schema.rules.clone(), new.schema.rules.clone());
        let names =
            |from: RuleId, to: RuleId| Pair::of(&old.program[from].name, &new.program[to].name);
        let has_one_name = |from, to| {
            names(from, to)
                .old
                .eq_ignore_ascii_case(names(from, to).new)
        };
        let has_one_home = |from: RuleId, to: RuleId| {
            let home = &old.program[old.program[from].location.schema].name;
            home.eq_ignore_ascii_case(&new.program[new.program[to].location.schema].name)
        };
        let says_the_same = |from, to| {
            let (from, to) = (clauses(old, from), clauses(new, to));
            from.len() == to.len()
                && from
                    .into_iter()
                    .zip(to)
                    .all(|it| self.meanings.are_same(Pair::of(it.0, it.1)))
        };
        let mut pairs = take_pairs(&mut before, &mut after, |&a, &b| {
            has_one_name(a, b) && has_one_home(a, b)
        });
        pairs.extend(take_pairs(&mut before, &mut after, |&a, &b| {
            has_one_name(a, b)
        }));
        let renamed = take_pairs(&mut before, &mut after, |&a, &b| says_the_same(a, b));
        for ids in pairs {
            self.rules_in(
                &old.program[ids.old].name,
                Pair::of(clauses(old, ids.old), clauses(new, ids.new)),
            );
        }
        let place = |view: &View<'_>, id: RuleId| {
            view.place_of_rule(view.program[id].location, view.program[id].kind)
        };
        for ids in renamed {
            let Pair { old: from, new: to } = names(ids.old, ids.new);
            let message = format!("global rule renamed to {to}");
            self.changes.push(Change::new(
                Construct::Rule,
                from,
                message,
                place(old, ids.old),
                place(new, ids.new),
            ));
        }
        for id in before {
            self.changes.push(Change::new(
                Construct::Rule,
                &old.program[id].name,
                "global rule removed",
                place(old, id),
                None,
            ));
        }
        for id in after {
            let change = Change::new(
                Construct::Rule,
                &new.program[id].name,
                "global rule added",
                None,
                place(new, id),
            );
            self.changes
                .push(change.with_files(FileImpact::MayBeInvalid));
        }
    }

    fn rules_in(&mut self, owner: &str, units: Pair<Vec<Unit>>) {
        let (old, new) = (self.old, self.new);
        let mut before = Vec::from_iter(units.old.into_iter().filter_map(|it| Rule::new(old, it)));
        let mut after = Vec::from_iter(units.new.into_iter().filter_map(|it| Rule::new(new, it)));
        let has_one_label = |a: &Rule<'_>, b: &Rule<'_>| a.label.eq_ignore_ascii_case(b.label);
        let are_alike =
            |a: &Rule<'_>, b: &Rule<'_>| self.meanings.are_alike(Pair::of(a.unit, b.unit));
        let tests: [&RuleTest<'_>; 4] = [
            &|a, b| has_one_label(a, b) && are_alike(a, b),
            &are_alike,
            &|a, b| self.meanings.are_same(Pair::of(a.unit, b.unit)),
            &has_one_label,
        ];
        let pairs = tests.map(|test| {
            take_pairs(&mut before, &mut after, |a, b| {
                a.noun() == b.noun() && test(a, b)
            })
        });
        let subject = |rule: &Rule<'_>| format!("{owner}.{}", rule.label);
        let mut relabelled = Vec::new();
        for Pair { old: from, new: to } in pairs.into_iter().flatten() {
            let change = || {
                Change::new(
                    Construct::Rule,
                    subject(&from),
                    "",
                    from.place(old),
                    to.place(new),
                )
            };
            if !has_one_label(&from, &to) && (from.has_label() || to.has_label()) {
                relabelled.push(Pair::of(from, to));
            }
            let change = match self.meanings.compare(Pair::of(from.unit, to.unit)) {
                Outcome::Same => continue,
                Outcome::Rewritten => {
                    self.rewritten(change(), to.noun(), Pair::of(from.text, to.text))
                }
                Outcome::Disturbed(cause) => change().disturbed(to.noun(), &cause),
            };
            self.report(change.with_files(FileImpact::MayBeInvalid), to.location);
        }
        self.relabelling(owner, relabelled);
        for rule in before {
            let (message, place) = (
                format!("{} removed", rule.noun()),
                rule.place(old).quoting(rule.text),
            );
            self.changes.push(Change::new(
                Construct::Rule,
                subject(&rule),
                message,
                place,
                None,
            ));
        }
        for rule in after {
            let (message, place) = (
                format!("{} added", rule.noun()),
                rule.place(new).quoting(rule.text),
            );
            let change = Change::new(Construct::Rule, subject(&rule), message, None, place);
            self.changes
                .push(change.with_files(FileImpact::MayBeInvalid));
        }
    }

    /// One rule that goes can give all those after it other labels, so they make one change.
    fn relabelling(&mut self, owner: &str, mut rules: Vec<Pair<Rule<'_>>>) {
        rules.sort_by_key(|it| it.old.location.span.start);
        let Some(first) = rules.first() else { return };
        let items = Vec::from_iter(
            rules
                .iter()
                .map(|it| format!("{} is now {}", it.old.label, it.new.label)),
        );
        let message = format!("rule labels changed: {}", abridged(&items, MOST_NAMED));
        let change = Change::new(
            Construct::Rule,
            owner,
            message,
            first.old.place(self.old),
            first.new.place(self.new),
        );
        self.changes.push(Change { items, ..change });
    }
}

fn clauses(view: &View<'_>, id: RuleId) -> Vec<Unit> {
    (0..view.program[id].clauses.len())
        .map(|it| Unit::Clause(id, it))
        .collect()
}

/// Takes out each old one with the first new one that fits it.
fn take_pairs<T: Copy>(
    old: &mut Vec<T>,
    new: &mut Vec<T>,
    fits: impl Fn(&T, &T) -> bool,
) -> Vec<Pair<T>> {
    let mut pairs = Vec::new();
    old.retain(|from| {
        let position = new.iter().position(|to| fits(from, to));
        pairs.extend(position.map(|it| Pair::of(*from, new.remove(it))));
        position.is_none()
    });
    pairs
}
