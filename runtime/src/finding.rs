//! One thing that is wrong with a model.

use std::fmt;
use std::sync::Arc;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The file breaks the standard, but its meaning is clear.
    Warning,
    /// The file is not valid.
    Error,
}

impl Severity {
    /// `warning` or `error`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// The requirement that a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum FindingKind {
    /// The Part 21 text.
    Syntax,
    /// The header section.
    Header,
    /// An entity that is not in the schema.
    UnknownEntity,
    /// The count, type, presence, bounds or width of attribute values.
    Attribute,
    /// ABSTRACT, ONEOF, AND, TOTAL_OVER, an incomplete complex instance, or one that cannot stand alone.
    Subtype,
    /// A WHERE rule of an entity or a defined type.
    Where,
    /// A UNIQUE rule.
    Unique,
    /// The cardinality of an INVERSE attribute, or a SET of users that has one twice.
    Inverse,
    /// A global RULE.
    Global,
    /// A requirement that a standard states only in prose.
    Informal,
    /// A rule that could not finish, so it is not known to hold.
    NotEvaluated,
}

impl FindingKind {
    /// The kind that has this [name](Self::as_str).
    pub fn from_name(name: &str) -> Option<Self> {
        use FindingKind::*;
        let all = [
            Syntax,
            Header,
            UnknownEntity,
            Attribute,
            Subtype,
            Where,
            Unique,
            Inverse,
            Global,
            Informal,
            NotEvaluated,
        ];
        all.into_iter().find(|kind| kind.as_str() == name)
    }

    /// The name in reports, such as `unknown-entity`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Header => "header",
            Self::UnknownEntity => "unknown-entity",
            Self::Attribute => "attribute",
            Self::Subtype => "subtype",
            Self::Where => "where",
            Self::Unique => "unique",
            Self::Inverse => "inverse",
            Self::Global => "global",
            Self::Informal => "informal",
            Self::NotEvaluated => "not-evaluated",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// A rule's `Declaration.Label` and its EXPRESS, shared by its findings.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct RuleText {
    pub name: Box<str>,
    pub source: Box<str>,
}

impl RuleText {
    pub(crate) fn new(declaration: &str, label: &str, source: &str) -> Arc<Self> {
        Arc::new(Self {
            name: [declaration, ".", label].concat().into(),
            source: source.into(),
        })
    }
}

/// One thing that is wrong with a model.
///
/// `Display` gives one line with the position and the message, then the rule's text if it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    severity: Severity,
    kind: FindingKind,
    rule: Option<Arc<RuleText>>,
    instance: Option<u64>,
    line: Option<u32>,
    message: String,
    unlisted: usize,
    offenders: Box<[u64]>,
}

impl Finding {
    pub(crate) fn error(kind: FindingKind, message: impl Into<String>) -> Self {
        let message = printable(message.into());
        Self {
            severity: Severity::Error,
            kind,
            rule: None,
            instance: None,
            line: None,
            message,
            unlisted: 0,
            offenders: Box::default(),
        }
    }

    #[doc(hidden)]
    pub fn warning(kind: FindingKind, message: impl Into<String>) -> Self {
        Self::error(kind, message).with_severity(Severity::Warning)
    }

    /// Stands for this many findings that are not listed.
    pub(crate) fn overflow(kind: FindingKind, severity: Severity, unlisted: usize) -> Self {
        let verb = if unlisted == 1 { "is" } else { "are" };
        let message = format!(
            "{unlisted} more of this kind {verb} not listed; \
             `--max-findings` (`ReadOptions::max_findings`) sets the limit"
        );
        Self {
            severity,
            unlisted,
            ..Self::error(kind, message)
        }
    }

    /// Adds this to the message, in brackets.
    pub(crate) fn with_note(self, note: &str) -> Self {
        let message = printable(format!("{} ({note})", self.message));
        Self { message, ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn on_instance(self, number: impl Into<Option<u64>>) -> Self {
        Self {
            instance: number.into(),
            ..self
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn on_line(self, line: impl Into<Option<u32>>) -> Self {
        Self {
            line: line.into(),
            ..self
        }
    }

    pub(crate) fn of_rule(self, rule: &Arc<RuleText>) -> Self {
        Self {
            rule: Some(Arc::clone(rule)),
            ..self
        }
    }

    /// For a rule that is checked outside this crate, and so has no EXPRESS.
    #[doc(hidden)]
    #[must_use]
    pub fn of_rule_named(self, name: &str) -> Self {
        self.of_rule(&Arc::new(RuleText {
            name: printable(name.into()).into(),
            source: Box::default(),
        }))
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_message(self, message: String) -> Self {
        let message = printable(message);
        Self { message, ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_offenders(self, numbers: impl IntoIterator<Item = u64>) -> Self {
        Self {
            offenders: numbers.into_iter().collect(),
            ..self
        }
    }

    /// Whether it makes the model invalid.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The kind of requirement.
    pub fn kind(&self) -> FindingKind {
        self.kind
    }

    /// The rule as `Declaration.Label`. An unlabelled rule's label is its position, from 1.
    pub fn rule(&self) -> Option<&str> {
        self.rule.as_ref().map(|rule| &*rule.name)
    }

    /// The rule's EXPRESS, on one line.
    pub fn rule_text(&self) -> Option<&str> {
        let source = self.rule.as_ref().map(|rule| &*rule.source);
        source.filter(|text| !text.is_empty())
    }

    /// The number of the instance: 12 for `#12`.
    pub fn instance(&self) -> Option<u64> {
        self.instance
    }

    /// The numbers of the instances that break a global rule, in file order, if
    /// [`ValidateOptions::list_offenders`](crate::ValidateOptions::list_offenders) asked for them.
    /// A rule that fails because something is missing has none.
    pub fn offenders(&self) -> &[u64] {
        &self.offenders
    }

    /// The line in the file that was read, from 1.
    pub fn line(&self) -> Option<u32> {
        self.line
    }

    /// What is wrong, on one line and free of control characters.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How many findings this one stands for, if it is the last of a kind that was over
    /// [`ReadOptions::max_findings`](crate::ReadOptions::max_findings).
    pub fn unlisted(&self) -> Option<usize> {
        Some(self.unlisted).filter(|&count| count > 0)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.severity, self.kind)?;
        match (self.instance, self.line) {
            (Some(instance), Some(line)) => write!(f, " #{instance}, line {line}")?,
            (Some(instance), None) => write!(f, " #{instance}")?,
            (None, Some(line)) => write!(f, " line {line}")?,
            (None, None) => {}
        }
        write!(f, ": {}", self.message)?;
        match self.rule_text() {
            Some(text) => write!(f, "\n    {text}"),
            None => Ok(()),
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Finding {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut fields = serializer.serialize_struct("Finding", 6)?;
        fields.serialize_field("severity", self.severity.as_str())?;
        fields.serialize_field("kind", self.kind.as_str())?;
        fields.serialize_field("rule", &self.rule())?;
        fields.serialize_field("instance", &self.instance)?;
        fields.serialize_field("line", &self.line)?;
        fields.serialize_field("message", &self.message)?;
        fields.end()
    }
}

/// Replaces what could move a terminal's cursor, or reorder its text, by an escape.
pub fn printable(text: String) -> String {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_unsafe) {
        return text;
    }
    let mut safe = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if is_unsafe(c) {
            safe.extend(c.escape_unicode());
        } else {
            safe.push(c);
        }
    }
    safe
}
