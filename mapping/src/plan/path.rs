//! Reference paths, as the engine follows them.

use serde::{Deserialize, Serialize};

use super::{AttributeRef, EntityRef, Literal};

pub(crate) type Path = Vec<PathStep>;

/// One step of a reference path. A list of paths is a list of alternatives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum PathStep {
    Is(EntityRef),
    /// `|entity|`: it is of no subtype.
    Exactly(EntityRef),
    /// The value is this member of a SELECT.
    Typed(String),
    Equals(Literal),
    /// To the value of an attribute.
    Get(AttributeRef, Member),
    /// To the instances that have this one as the value of an attribute.
    UsedBy(AttributeRef, Member),
    /// The same, where that value is an aggregate. The second `Member` says where in it this one is.
    HeldBy(AttributeRef, Member, Member),
    /// To the members of the aggregate that the path is at.
    Members(Member),
    Require(Vec<Path>),
    Forbid(Vec<Path>),
    /// Follows the paths once or more.
    Repeat(Vec<Path>),
    /// Every branch must lead somewhere.
    All(Vec<Vec<Path>>),
}

impl PathStep {
    /// Whether it can lead away from where it starts.
    pub(crate) fn moves(&self) -> bool {
        match self {
            Self::Get(..)
            | Self::UsedBy(..)
            | Self::HeldBy(..)
            | Self::Members(_)
            | Self::Repeat(_) => true,
            Self::All(branches) => branches.iter().flatten().flatten().any(Self::moves),
            _ => false,
        }
    }
}

/// The steps of a path, with those inside its groups, in no particular order.
pub(crate) fn all_steps(path: &[PathStep]) -> impl Iterator<Item = &PathStep> {
    let mut pending: Vec<_> = path.iter().collect();
    std::iter::from_fn(move || {
        let step = pending.pop()?;
        match step {
            PathStep::Require(paths) | PathStep::Forbid(paths) | PathStep::Repeat(paths) => {
                pending.extend(paths.iter().flatten());
            }
            PathStep::All(branches) => pending.extend(branches.iter().flatten().flatten()),
            _ => {}
        }
        Some(step)
    })
}

/// Which part of an attribute's value a step means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Member {
    Whole,
    Any,
    /// Counted from 0.
    At(usize),
}

impl Member {
    pub(crate) fn includes(self, position: usize) -> bool {
        !matches!(self, Self::At(wanted) if wanted != position)
    }
}
