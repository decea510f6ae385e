//! Recursion that cannot overflow the stack, however far the limits are raised.

const RED_ZONE: usize = 160 * 1024;
const SEGMENT: usize = 2 * 1024 * 1024;

/// Runs one level of a recursion, on a new stack segment if this one is nearly full.
#[inline]
pub(crate) fn guarded<R>(level: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}

/// Gives a recursive `{ kind, span }` node the usual traits, each guarded against deep trees.
macro_rules! recursive_node {
    ($node:ident, $kind:ident, leaf: $leaf:expr, has_children: $parents:pat) => {
        impl $node {
            /// A node of this kind at `span`.
            pub fn new(kind: $kind, span: $crate::Span) -> Self {
                Self { kind, span }
            }

            /// Takes the node apart.
            pub fn into_kind(mut self) -> $kind {
                std::mem::replace(&mut self.kind, $leaf)
            }
        }

        /// A node that comes from no text.
        impl From<$kind> for $node {
            fn from(kind: $kind) -> Self {
                Self::new(kind, $crate::Span::default())
            }
        }

        impl Clone for $node {
            fn clone(&self) -> Self {
                Self::new($crate::stack::guarded(|| self.kind.clone()), self.span)
            }
        }

        impl PartialEq for $node {
            fn eq(&self, other: &Self) -> bool {
                self.span == other.span && $crate::stack::guarded(|| self.kind == other.kind)
            }
        }

        impl Eq for $node {}

        impl std::fmt::Debug for $node {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                $crate::stack::guarded(|| self.kind.fmt(f))?;
                write!(f, " @ {:?}", self.span)
            }
        }

        impl Drop for $node {
            fn drop(&mut self) {
                if matches!(self.kind, $parents) {
                    $crate::stack::guarded(|| self.kind = $leaf);
                }
            }
        }
    };
}
pub(crate) use recursive_node;
