//! Strings that the model or the schema holds.

use crate::eval::{Alphabet, Context, Logical, Repr, Value};

/// A borrowed STRING, or `?`. It is compared only with short literals, which costs no step.
#[derive(Clone, Copy, Debug)]
pub struct Text<'m>(Option<&'m str>);

impl Text<'_> {
    /// `?`
    pub const UNSET: Self = Self(None);

    /// EXISTS.
    #[inline]
    pub fn exists(self) -> bool {
        self.0.is_some()
    }

    /// `=`
    pub fn equals(self, literal: &str) -> Logical {
        self.0.map(|text| text == literal).into()
    }

    /// `<>`
    pub fn differs(self, literal: &str) -> Logical {
        !self.equals(literal)
    }

    /// `self IN ['a', 'b']`
    pub fn is_among(self, literals: &[&str]) -> Logical {
        self.0.map(|text| literals.contains(&text)).into()
    }
}

/// Whether `=` is TRUE.
impl PartialEq<&str> for Text<'_> {
    #[inline]
    fn eq(&self, literal: &&str) -> bool {
        self.0 == Some(*literal)
    }
}

impl<'m> From<&'m str> for Text<'m> {
    #[inline]
    fn from(text: &'m str) -> Self {
        Self(Some(text))
    }
}

impl<'m> From<Text<'m>> for Value<'m> {
    #[inline]
    fn from(text: Text<'m>) -> Self {
        text.0.map_or(Self::INDETERMINATE, Self::string)
    }
}

impl<'m> Value<'m> {
    /// A STRING that no rule has computed.
    #[inline]
    pub fn as_text(&self) -> Text<'m> {
        match self.0 {
            Repr::Str(_, Alphabet::String, text) => Text(Some(text)),
            _ => Text::UNSET,
        }
    }

    /// Any STRING, for as long as the value lives.
    #[inline]
    pub fn to_text(&self) -> Text<'_> {
        Text(self.as_str())
    }
}

impl<'m> Context<'m> {
    /// `['a', 'b']`
    pub fn strings(&self, literals: &[&'m str]) -> Value<'m> {
        self.initializer(Vec::from_iter(literals.iter().map(|it| Value::string(it))))
    }
}
