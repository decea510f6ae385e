//! The dotted names in tags and links.

use crate::Span;

pub(super) const LINK_OPENING: &str = "<<express:";

/// `schema.entity.wr:WR1.__note`
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct NamePath {
    pub steps: Vec<PathStep>,
    /// A last part that starts with `__`. It says what sort of text the remark holds.
    pub role: Option<PathStep>,
    pub span: Span,
}

/// One part of a path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct PathStep {
    /// `wr`, `ur` or `ip` in lower case, or whatever else stands before a colon.
    pub prefix: Option<String>,
    pub name: String,
    /// The prefix and the name.
    pub span: Span,
}

impl PathStep {
    /// The name without its prefix.
    pub fn name_span(&self) -> Span {
        Span::new(self.span.end - self.name.len() as u32, self.span.end)
    }

    pub(super) fn has_rule_prefix(&self) -> bool {
        matches!(self.prefix.as_deref(), Some("wr" | "ur" | "ip"))
    }
}

impl NamePath {
    /// Reads a path that is written at `offset`.
    pub fn parse(text: &str, offset: u32) -> Option<Self> {
        let mut steps = Vec::new();
        let mut end = offset as usize;
        let mut parts = text.split('.').peekable();
        while let Some(part) = parts.next() {
            let span = Span::from(end..end + part.len());
            end += part.len() + 1;
            // `SELF\supertype.name` is how a redeclared attribute is written, and means `name`.
            if is_group(part) && parts.peek().is_some() {
                continue;
            }
            let (prefix, name) = match part.split_once(':') {
                Some((prefix, name)) if is_name(prefix) && is_word(name) => (Some(prefix), name),
                _ if is_name(part) || is_role(part) && parts.peek().is_none() => (None, part),
                _ => return None,
            };
            steps.push(PathStep {
                prefix: prefix.map(str::to_ascii_lowercase),
                name: name.to_owned(),
                span,
            });
        }
        let role = steps.pop_if(|step| step.prefix.is_none() && is_role(&step.name));
        let span = Span::from(offset as usize..end - 1);
        Some(Self { steps, role, span })
    }

    /// Reads the target of a link. Older files write `schema:item` or `schema:schema.item`.
    pub fn of_link(text: &str, offset: u32) -> Option<Self> {
        let mut path = Self::parse(text, offset)?;
        let first = path.steps.first_mut()?;
        if let Some(schema) = first.prefix.take() {
            let span = Span::new(first.span.start, first.span.start + schema.len() as u32);
            first.span = first.name_span();
            if !first.name.eq_ignore_ascii_case(&schema) {
                let (prefix, name) = (None, schema);
                path.steps.insert(0, PathStep { prefix, name, span });
            }
        }
        Some(path)
    }
}

/// Whether the text between a remark's first quotation marks is a tag.
pub(crate) fn is_tag(text: &str) -> bool {
    NamePath::parse(text, 0).is_some_and(|path| {
        // Prose can start with `"scale:1"`.
        path.steps
            .first()
            .is_none_or(|first| first.prefix.is_none() || first.has_rule_prefix())
    })
}

/// The targets of the links in a text that is written at `offset`.
pub fn links_in(text: &str, offset: u32) -> impl Iterator<Item = NamePath> {
    let openings = text.match_indices(LINK_OPENING);
    let openings = openings.filter(|(at, _)| !text[..*at].ends_with('\\'));
    openings.filter_map(move |(at, _)| {
        let start = at + LINK_OPENING.len();
        NamePath::of_link(link_target(&text[start..])?, offset + start as u32)
    })
}

/// What a link points to, given the text after its opening.
pub(super) fn link_target(text: &str) -> Option<&str> {
    let is_inside = |c: char| c.is_alphanumeric() || "_.:-\\".contains(c);
    let (target, rest) = text.split_at(text.find(|c| !is_inside(c))?);
    let rest = rest.trim_start_matches(' ');
    (!target.is_empty() && (rest.starts_with(',') || rest.starts_with(">>"))).then_some(target)
}

fn is_word(text: &str) -> bool {
    !text.is_empty()
        && text
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic()) && is_word(text)
}

fn is_role(text: &str) -> bool {
    text.strip_prefix("__").is_some_and(is_name)
}

fn is_group(text: &str) -> bool {
    (text.split_once('\\'))
        .is_some_and(|(own, entity)| own.eq_ignore_ascii_case("SELF") && is_name(entity))
}
