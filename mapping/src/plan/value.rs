//! Simple values, and how they turn into those of the other schema.

use serde::{Deserialize, Serialize};

use super::{Template, is_default};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Literal {
    String(String),
    Integer(i64),
    Real(f64),
    /// `None` is UNKNOWN.
    Logical(Option<bool>),
    /// In upper case.
    Item(String),
    Binary(Vec<bool>),
}

impl Literal {
    /// Like `==`, but 2 is 2.0.
    pub(crate) fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Integer(a), Self::Real(b)) | (Self::Real(b), Self::Integer(a)) => {
                *a as f64 == *b
            }
            _ => self == other,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Conversion {
    /// ARM and MIM values. With none, and nothing in `reads`, values carry over as they are.
    pub pairs: Vec<(Literal, Literal)>,
    /// The defaults that stand in the MIM for an optional attribute that is not set.
    pub absent: Vec<Template>,
    /// The member of the ARM attribute's SELECT that the value is of.
    pub typed: Option<String>,
    /// What a stored value that is in no pair is read as.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reads: Option<ValueSort>,
    /// What an ARM value that is in no pair is written as.
    #[serde(default, skip_serializing_if = "is_default")]
    pub writes: Option<ValueSort>,
}

impl Conversion {
    pub(crate) fn to_arm(&self, value: &Literal) -> Option<Literal> {
        let pair = self.pairs.iter().find(|(_, mim)| mim.equals(value));
        (pair.map(|(arm, _)| arm.clone())).or_else(|| self.unpaired(value, self.reads.as_ref()))
    }

    pub(crate) fn to_mim(&self, value: &Literal) -> Option<Literal> {
        let pair = self.pairs.iter().find(|(arm, _)| arm.equals(value));
        (pair.map(|(_, mim)| mim.clone())).or_else(|| self.unpaired(value, self.writes.as_ref()))
    }

    fn unpaired(&self, value: &Literal, sort: Option<&ValueSort>) -> Option<Literal> {
        match sort {
            Some(sort) => sort.take(value),
            None => (self.pairs.is_empty() && self.reads.is_none()).then(|| value.clone()),
        }
    }
}

/// The values of a simple type or an enumeration.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum ValueSort {
    String,
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    /// In upper case.
    Items(Vec<String>),
    Binary,
}

impl ValueSort {
    /// The value of this sort that says the same, if there is one: `'not yet approved'` is the item
    /// `not_yet_approved`, `.METRE.` is `'metre'`, and `3.0` is `3`.
    pub(crate) fn take(&self, value: &Literal) -> Option<Literal> {
        match (self, value) {
            (Self::String, Literal::String(_))
            | (Self::Integer | Self::Number, Literal::Integer(_))
            | (Self::Real | Self::Number, Literal::Real(_))
            | (Self::Boolean, Literal::Logical(Some(_)))
            | (Self::Logical, Literal::Logical(_))
            | (Self::Binary, Literal::Binary(_)) => Some(value.clone()),
            (Self::String, Literal::Item(item)) => Some(Literal::String(item.to_ascii_lowercase())),
            (Self::Real, Literal::Integer(number)) => Some(Literal::Real(*number as f64)),
            (Self::Integer, Literal::Real(number)) => {
                Some(Literal::Integer(*number as i64)).filter(|whole| whole.equals(value))
            }
            (Self::Boolean | Self::Logical, Literal::String(_) | Literal::Item(_)) => {
                self.take(&Literal::Logical(match &*as_item(value)? {
                    "TRUE" | "T" => Some(true),
                    "FALSE" | "F" => Some(false),
                    "UNKNOWN" | "U" => None,
                    _ => return None,
                }))
            }
            (Self::Items(items), _) => as_item(value)
                .filter(|item| items.contains(item))
                .map(Literal::Item),
            _ => None,
        }
    }
}

/// The enumeration item that is spelled like a value.
fn as_item(value: &Literal) -> Option<String> {
    Some(match value {
        Literal::String(text) => text.trim().to_ascii_uppercase().replace([' ', '-'], "_"),
        Literal::Item(item) => item.to_ascii_uppercase(),
        Literal::Logical(Some(true)) => "TRUE".to_owned(),
        Literal::Logical(Some(false)) => "FALSE".to_owned(),
        Literal::Logical(None) => "UNKNOWN".to_owned(),
        _ => return None,
    })
}
