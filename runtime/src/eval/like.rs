//! The LIKE operator.

use super::{Context, Logical, Value};

/// What one character of a pattern accepts.
#[derive(Clone, Copy)]
enum Class {
    Letter,
    Upper,
    Digit,
    Any,
    Exactly(char),
}

#[derive(Clone, Copy)]
enum PatternItem {
    One(Class),
    /// `!` before a character.
    Not(Class),
    /// `*`
    Run,
    /// `$`: up to the end, or up to the next space and with it.
    Word,
    /// `$` before a space, which leaves that space to the pattern.
    BareWord,
    /// `&`
    Rest,
}

impl Class {
    /// The class that starts with `first`, which takes the next character if it is an escape.
    fn read(first: char, rest: &mut std::str::Chars<'_>) -> Self {
        match first {
            '@' => Self::Letter,
            '^' => Self::Upper,
            '#' => Self::Digit,
            '?' => Self::Any,
            '\\' => Self::Exactly(rest.next().unwrap_or('\\')),
            other => Self::Exactly(other),
        }
    }

    fn accepts(self, c: char) -> bool {
        match self {
            Self::Letter => c.is_alphabetic(),
            Self::Upper => c.is_uppercase(),
            Self::Digit => c.is_ascii_digit(),
            Self::Any => true,
            Self::Exactly(expected) => c == expected,
        }
    }
}

fn pieces(pattern: &str) -> impl Iterator<Item = PatternItem> {
    let mut rest = pattern.chars();
    std::iter::from_fn(move || {
        Some(match rest.next()? {
            '*' => PatternItem::Run,
            '$' if rest.as_str().starts_with(' ') => PatternItem::BareWord,
            '$' => PatternItem::Word,
            '&' => PatternItem::Rest,
            '!' => match rest.next() {
                Some(negated) => PatternItem::Not(Class::read(negated, &mut rest)),
                None => PatternItem::One(Class::Exactly('!')),
            },
            other => PatternItem::One(Class::read(other, &mut rest)),
        })
    })
}

impl<'m> Value<'m> {
    /// `self LIKE pattern`
    pub fn like(&self, cx: &Context<'m>, pattern: &Self) -> Logical {
        let (Some(text), Some(pattern)) = (self.as_str(), pattern.as_str()) else {
            return Logical::Unknown;
        };
        if !cx.has_room(text.len().saturating_mul(5)) {
            return Logical::Unknown;
        }
        let text: Vec<char> = text.chars().collect();
        // Where the pieces so far can end. Tracking all at once needs no backtracking.
        let mut ends = vec![false; text.len() + 1];
        ends[0] = true;
        for piece in pieces(pattern).take_while(|_| cx.spend(1 + text.len() / 16)) {
            let Some(first) = ends.iter().position(|&end| end) else {
                break;
            };
            match piece {
                PatternItem::One(class) | PatternItem::Not(class) => {
                    let wanted = matches!(piece, PatternItem::One(_));
                    for at in (first..text.len()).rev() {
                        ends[at + 1] = ends[at] && class.accepts(text[at]) == wanted;
                    }
                    ends[first] = false;
                }
                PatternItem::Run => ends[first..].fill(true),
                PatternItem::Rest => {
                    ends.fill(false);
                    ends[text.len()] = true;
                }
                PatternItem::Word | PatternItem::BareWord => {
                    let takes_space = matches!(piece, PatternItem::Word);
                    let (mut started, mut follows_space) = (false, false);
                    for (at, end) in ends.iter_mut().enumerate() {
                        started |= *end;
                        let at_space = started && text.get(at) == Some(&' ');
                        let stops = if takes_space { follows_space } else { at_space };
                        *end = stops || (started && at == text.len());
                        (started, follows_space) = (started && !at_space, at_space);
                    }
                }
            }
        }
        ends[text.len()].into()
    }
}
