//! The stable codes. `docs/diagnostics.md` explains each.

use express_parser::{Diagnostic, Severity, SourceFile, Span};

macro_rules! codes {
    ($($variant:ident = $code:literal, $severity:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code {
            $($variant,)*
        }

        const CODES: &[(&str, Severity)] = &[$(($code, Severity::$severity),)*];
    };
}

codes! {
    UnknownSchema = "unknown-schema", Error;
    UnknownImport = "unknown-import", Error;
    BadImport = "bad-import", Error;
    UnknownName = "unknown-name", Error;
    UnknownAttribute = "unknown-attribute", Error;
    DuplicateName = "duplicate-name", Error;
    WrongKind = "wrong-kind", Error;
    CyclicSubtype = "cyclic-subtype", Error;
    CyclicType = "cyclic-type", Error;
    CyclicConstant = "cyclic-constant", Error;
    DepthLimit = "depth-limit", Error;
    BadRedeclaration = "bad-redeclaration", Error;
    BadExtension = "bad-extension", Error;
    BadInverse = "bad-inverse", Error;
    BadBounds = "bad-bounds", Error;
    NotASubtype = "not-a-subtype", Error;
    ArgumentCount = "argument-count", Error;
    ImpossibleOperands = "impossible-operands", Error;
    NotAssignable = "not-assignable", Error;
    Misplaced = "misplaced", Error;
    BadAnnex = "bad-annex", Error;

    DuplicateSchema = "duplicate-schema", Warning;
    ImportClash = "import-clash", Warning;
    MissingImport = "missing-import", Warning;
    Repeated = "repeated", Warning;
    ShadowedAttribute = "shadowed-attribute", Warning;
    AmbiguousAttribute = "ambiguous-attribute", Warning;
    DoubtfulAttribute = "doubtful-attribute", Warning;
    DoubtfulRedeclaration = "doubtful-redeclaration", Warning;
    DoubtfulInverse = "doubtful-inverse", Warning;
    TypeMismatch = "type-mismatch", Warning;
    InheritedArguments = "inherited-arguments", Warning;
    TypeCast = "type-cast", Warning;
    UnlistedPopulation = "unlisted-population", Warning;
    UnknownTypeString = "unknown-type-string", Warning;
    UnknownRoleString = "unknown-role-string", Warning;
    StringCase = "string-case", Warning;
    UnknownRemarkTag = "unknown-remark-tag", Warning;
    UnknownRemarkLink = "unknown-remark-link", Warning;

    IllegalString = "illegal-string", Warning;
    IllegalBound = "illegal-bound", Warning;
    IllegalType = "illegal-type", Warning;
    IllegalTypeLabel = "illegal-type-label", Warning;
    IllegalRule = "illegal-rule", Warning;
    IllegalInverse = "illegal-inverse", Warning;
    IllegalRedeclaration = "illegal-redeclaration", Warning;
    IllegalSubtypes = "illegal-subtypes", Warning;
    IllegalName = "illegal-name", Warning;
    IllegalItem = "illegal-item", Warning;
    IllegalFlow = "illegal-flow", Warning;
    IllegalOperand = "illegal-operand", Warning;
    IllegalQualifier = "illegal-qualifier", Warning;
    IllegalInstance = "illegal-instance", Warning;
    IllegalValue = "illegal-value", Warning;
    IllegalAssignment = "illegal-assignment", Warning;
    IllegalArgument = "illegal-argument", Warning;
}

/// The code of the warning that says which of two files is used.
pub const DUPLICATE_SCHEMA: &str = CODES[Code::DuplicateSchema as usize].0;

/// The codes of the warnings about tags and links in remarks.
pub const REMARK_LINTS: [&str; 2] = [
    CODES[Code::UnknownRemarkTag as usize].0,
    CODES[Code::UnknownRemarkLink as usize].0,
];

/// Those of `express-mapping` and `express-report`, which are allowed and denied with the rest.
const OF_LATER_STAGES: [(&str, Severity); 11] = [
    ("duplicate-mapping", Severity::Error),
    ("mapping-entry", Severity::Error),
    ("mapping-step", Severity::Error),
    ("mapping-type", Severity::Error),
    ("mapping-derived", Severity::Error),
    ("mapping-default", Severity::Error),
    ("unmapped-entity", Severity::Warning),
    ("unmapped-attribute", Severity::Warning),
    ("unpaired-value", Severity::Warning),
    ("bad-notes", Severity::Error),
    ("unmatched-note", Severity::Warning),
];

impl Code {
    pub fn as_str(self) -> &'static str {
        CODES[self as usize].0
    }

    pub fn at(self, file: &SourceFile, span: Span, message: impl Into<String>) -> Diagnostic {
        let (code, severity) = CODES[self as usize];
        Diagnostic::new(severity, code, message, file, span)
    }
}

/// Every code that a check can report, the parser's too, with its usual severity.
///
/// The warnings are the lints, which can be allowed or denied.
///
/// ```
/// use express_semantics::{Severity, codes};
///
/// assert!(codes().any(|it| it == ("unknown-type-string", Severity::Warning)));
/// ```
pub fn codes() -> impl Iterator<Item = (&'static str, Severity)> {
    use express_parser::codes::{
        ALL, DOUBLED_QUOTE, GUESSED_ENCODING, NONSTANDARD_SYNTAX, REAL_UNDERFLOW, RESERVED_WORD,
    };
    let of_parser = ALL.iter().map(|&(code, _)| match code {
        DOUBLED_QUOTE | GUESSED_ENCODING | NONSTANDARD_SYNTAX | REAL_UNDERFLOW | RESERVED_WORD => {
            (code, Severity::Warning)
        }
        _ => (code, Severity::Error),
    });
    of_parser
        .chain(CODES.iter().copied())
        .chain(OF_LATER_STAGES)
}
