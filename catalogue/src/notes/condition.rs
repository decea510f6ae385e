//! The conditions under which a fault or a note applies to a violation. `express-report` tests them.

use serde::Deserialize;

/// A claim about the values that a path leads to, from the instance that breaks a rule.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "WrittenCondition")]
pub struct Condition {
    pub quantifier: Quantifier,
    pub route: Route,
    /// All must hold for a value to pass.
    pub tests: Vec<ValueTest>,
}

#[derive(Clone, Copy, Debug)]
pub enum Quantifier {
    Each,
    Some,
    None,
    One,
    /// No two values are the same.
    Distinct,
    /// All the values are equal, and instances are so attribute by attribute.
    Alike,
}

#[derive(Clone, Debug)]
pub enum ValueTest {
    /// It is of one of these entities.
    Is(Vec<String>),
    /// It is one of these strings, items or numbers, in any letter case.
    Equals(Vec<String>),
    /// It is an instance that this path leads to from the offender.
    SameAs(Route),
    Meets(Condition),
}

/// Steps that are separated by blanks, as in `items [styled_item] styles`.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Route(pub Vec<Hop>);

#[derive(Clone, Debug)]
pub enum Hop {
    /// `name`: the value of an attribute, or each of its elements.
    Attribute(String),
    /// `[entity]`: only those that are of it.
    Only(String),
    /// `all:entity`: its whole population, from anywhere.
    All(String),
    /// `<`: the instances that refer to it.
    Users,
    /// `<a|b`: those, and the users of any that are of these entities, and so on.
    UsersThrough(Vec<String>),
}

/// A name in a file of notes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mention<'n> {
    Entity(&'n str),
    /// `name` or `entity.name`
    Attribute(&'n str),
    /// A pattern for entities, types and global rules.
    Declaration(&'n str),
}

impl Condition {
    pub(super) fn add_mentions<'n>(&'n self, all: &mut Vec<Mention<'n>>) {
        self.route.add_mentions(all);
        for test in &self.tests {
            match test {
                ValueTest::Is(names) => all.extend(names.iter().map(|it| Mention::Entity(it))),
                ValueTest::Equals(_) => {}
                ValueTest::SameAs(route) => route.add_mentions(all),
                ValueTest::Meets(inner) => inner.add_mentions(all),
            }
        }
    }
}

impl Route {
    fn add_mentions<'n>(&'n self, all: &mut Vec<Mention<'n>>) {
        for hop in &self.0 {
            match hop {
                Hop::Attribute(name) => all.push(Mention::Attribute(name)),
                Hop::Only(name) | Hop::All(name) => all.push(Mention::Entity(name)),
                Hop::Users => {}
                Hop::UsersThrough(names) => all.extend(names.iter().map(|it| Mention::Entity(it))),
            }
        }
    }
}

impl TryFrom<String> for Route {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let name = |word: &str| {
            let is_name = word
                .bytes()
                .all(|it| it.is_ascii_alphanumeric() || b"_.".contains(&it));
            match is_name && !word.is_empty() {
                true => Ok(word.to_owned()),
                false => Err(format!(
                    "`{word}` is not a valid name for an entity or attribute"
                )),
            }
        };
        let hop = |word: &str| {
            let bracketed = word.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
            Ok(
                match (bracketed, word.strip_prefix("all:"), word.strip_prefix('<')) {
                    (Some(entity), ..) => Hop::Only(name(entity)?),
                    (_, Some(entity), _) => Hop::All(name(entity)?),
                    (.., Some("")) => Hop::Users,
                    (.., Some(list)) => {
                        Hop::UsersThrough(list.split('|').map(name).collect::<Result<_, _>>()?)
                    }
                    _ => Hop::Attribute(name(word)?),
                },
            )
        };
        let hops: Result<_, String> = text.split_whitespace().map(hop).collect();
        hops.map(Self)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenCondition {
    each: Option<Route>,
    some: Option<Route>,
    no: Option<Route>,
    one: Option<Route>,
    distinct: Option<Route>,
    alike: Option<Route>,
    is: Option<Vec<String>>,
    equals: Option<Vec<String>>,
    same_as: Option<Route>,
    #[serde(default)]
    meets: Vec<Condition>,
}

impl TryFrom<WrittenCondition> for Condition {
    type Error = &'static str;

    fn try_from(written: WrittenCondition) -> Result<Self, &'static str> {
        let quantified = [
            (Quantifier::Each, written.each),
            (Quantifier::Some, written.some),
            (Quantifier::None, written.no),
            (Quantifier::One, written.one),
            (Quantifier::Distinct, written.distinct),
            (Quantifier::Alike, written.alike),
        ];
        let mut given = (quantified.into_iter()).filter_map(|(it, route)| Some((it, route?)));
        let (Some((quantifier, route)), None) = (given.next(), given.next()) else {
            return Err(
                "a condition needs exactly one of `each`, `some`, `no`, `one`, `distinct` and `alike`",
            );
        };
        let tests = (written.is.map(ValueTest::Is).into_iter())
            .chain(written.equals.map(ValueTest::Equals))
            .chain(written.same_as.map(ValueTest::SameAs))
            .chain(written.meets.into_iter().map(ValueTest::Meets));
        Ok(Self {
            quantifier,
            route,
            tests: tests.collect(),
        })
    }
}
