use crate::{Diagnostic, SourceFile, Span, codes};

/// How much structure the parser accepts before it reports a `limit` error.
///
/// Published schemas, AP242 and IFC among them, need 33 levels and chains of 59.
/// The limits protect whatever walks the tree afterwards. This crate itself grows its stack as
/// needed, so they can be raised freely, other than on WebAssembly.
///
/// ```
/// use express_parser::{Limits, SourceFile, parse_with_limits};
///
/// let file = SourceFile::new("a.exp", "SCHEMA a; CONSTANT c : REAL := 1+2+3+4; END_CONSTANT; END_SCHEMA;");
/// let parsed = parse_with_limits(&file, Limits::default().with_max_chain(2));
/// assert_eq!(parsed.diagnostics[0].code, "limit");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Limits {
    /// The deepest nesting of declarations, statements, types and expressions taken together, and
    /// of remarks. The default is 256.
    pub max_nesting: usize,
    /// The most operators and qualifiers applied one on top of another. The default is 2,000, and
    /// 500 on WebAssembly.
    pub max_chain: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_nesting: 256,
            // A WebAssembly engine's call stack cannot grow.
            max_chain: if cfg!(target_family = "wasm") {
                500
            } else {
                2000
            },
        }
    }
}

impl Limits {
    /// Sets [`max_nesting`](Self::max_nesting).
    #[must_use]
    pub fn with_max_nesting(self, max_nesting: usize) -> Self {
        Self {
            max_nesting,
            ..self
        }
    }

    /// Sets [`max_chain`](Self::max_chain).
    #[must_use]
    pub fn with_max_chain(self, max_chain: usize) -> Self {
        Self { max_chain, ..self }
    }

    pub(crate) fn nesting_error(self, file: &SourceFile, span: Span) -> Diagnostic {
        let message = format!(
            "nesting exceeds the limit of {} levels (`--max-nesting`)",
            self.max_nesting
        );
        Diagnostic::error(codes::LIMIT, message, file, span).with_help(
            "raise the limit with `--max-nesting`, or `Limits::max_nesting` in a program",
        )
    }

    pub(crate) fn chain_error(self, file: &SourceFile, span: Span) -> Diagnostic {
        let message = format!(
            "a chain of operators or qualifiers exceeds the limit of {} (`--max-chain`)",
            self.max_chain
        );
        Diagnostic::error(codes::LIMIT, message, file, span)
            .with_help("raise the limit with `--max-chain`, or `Limits::max_chain` in a program")
    }
}
