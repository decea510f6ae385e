//! Names in strings such as `'SHOP.PART.MASS'`.
//!
//! They are found from the tokens, since such a string often reaches TYPEOF or USEDIN only through
//! a variable or a parameter, where the checker does not follow it.

use express_parser::editing::{Lexeme, LexemeKind};
use express_semantics::{AttributeId, EntityId, Item, Named, Span, Target};

use super::{Analysis, Mention, MentionForm, Symbol, declaration_at};
use crate::positions::{is_word_character, touches};
use crate::workspace::File;

/// The tokens in `: STRING (80) FIXED := 'SHOP.'`.
const LONGEST_DECLARATION: usize = 8;

/// The parts between the dots, at least two. A part that a constant supplies has no span.
struct DottedString(Vec<(String, Option<Span>)>);

/// A stretch of a constant string, and the offset at which the file has it.
type Piece<'a> = (&'a str, Option<u32>);

impl DottedString {
    fn new(pieces: &[Piece<'_>]) -> Option<Self> {
        let mut parts = vec![(String::new(), None::<Span>)];
        for &(text, start) in pieces {
            for (at, character) in text.char_indices() {
                let (name, span) = parts.last_mut()?;
                match character {
                    '.' => parts.push((String::new(), None)),
                    _ if is_word_character(character) => {
                        name.push(character);
                        let here = start.map(|it| Span::new(it + at as u32, it + at as u32 + 1));
                        *span = here.map(|it| span.unwrap_or(it).to(it)).or(*span);
                    }
                    _ => return None,
                }
            }
        }
        (parts.len() > 1).then_some(Self(parts))
    }

    fn span(&self) -> Option<Span> {
        self.0.iter().filter_map(|it| it.1).reduce(Span::to)
    }
}

impl Analysis {
    /// `in_code` are the other mentions, in order.
    pub(super) fn in_strings(
        &self,
        file: &File,
        lexemes: &[Lexeme],
        in_code: &[Mention],
    ) -> Vec<Mention> {
        let strings = self.dotted_strings(file, lexemes, in_code);
        (strings
            .iter()
            .filter_map(|it| self.resolve_string(file, it))
            .flatten())
        .collect()
    }

    /// Joins what `+` joins, so that `prefix + 'PART.' + 'MASS'` is one string.
    fn dotted_strings(
        &self,
        file: &File,
        lexemes: &[Lexeme],
        in_code: &[Mention],
    ) -> Vec<DottedString> {
        let piece = |lexeme: &Lexeme| -> Option<Piece<'_>> {
            if lexeme.kind == LexemeKind::String {
                return Some((
                    unquoted(file.slice(lexeme.span))?,
                    Some(lexeme.span.start + 1),
                ));
            }
            let at = in_code
                .binary_search_by_key(&lexeme.span, |it| it.span)
                .ok()?;
            let text = match in_code[at].symbol {
                Symbol::Item(Item::Constant(id)) => &self.program()[id].text,
                Symbol::Local(declared) => initial_value(file, lexemes, declared)?,
                _ => return None,
            };
            Some((unquoted(text)?, None))
        };
        let (mut strings, mut rest) = (Vec::new(), lexemes);
        while let [first, tail @ ..] = rest {
            rest = tail;
            let is_joined = tail.first().is_some_and(|it| file.slice(it.span) == "+");
            if first.kind != LexemeKind::String && !is_joined {
                continue;
            }
            let mut pieces = Vec::from_iter(piece(first));
            while let [plus, next, tail @ ..] = rest
                && !pieces.is_empty()
                && file.slice(plus.span) == "+"
                && let Some(next) = piece(next)
            {
                pieces.push(next);
                rest = tail;
            }
            let mut string = DottedString::new(&pieces);
            // In `'SHOP.PART' + suffix`, the last name is not complete.
            if rest.first().is_some_and(|it| file.slice(it.span) == "+")
                && let Some(last) = string.as_mut().and_then(|it| it.0.last_mut())
            {
                *last = (String::new(), None);
            }
            strings.extend(string);
        }
        strings
    }

    fn resolve_string(&self, file: &File, string: &DottedString) -> Option<Vec<Mention>> {
        let DottedString(parts) = string;
        let schema = self.program().schema_named(&parts[0].0)?;
        let is_lower = parts
            .iter()
            .any(|it| it.0.bytes().any(|it| it.is_ascii_lowercase()));
        let (span, name) = (string.span()?, &parts[1].0);
        // Short forms often give the wrong schema, which does not matter once they are flattened.
        let mut namespaces = [schema]
            .into_iter()
            .chain(self.block_at(file, span.start).map(|it| it.0));
        let (namespace, named) = namespaces
            .find_map(|it| Some((it, self.program()[it].named(name)?)))
            .unzip();
        let may_be_data = is_lower || named.is_none() && !name.is_empty();
        if may_be_data && !self.is_type_string(file, span) {
            return None;
        }
        let attribute = match (named, parts.get(2)) {
            (Some(Named::Entity(entity)), Some((name, _))) => self.attribute_of(entity, name),
            _ => None,
        };
        let symbols = [Symbol::Schema(schema)]
            .into_iter()
            .chain(named.map(|it| Symbol::Item(it.into())))
            .chain(attribute.map(Symbol::Attribute));
        let mentions = symbols.zip(parts).filter_map(|(symbol, (text, span))| {
            let mention = Mention {
                span: (*span)?,
                symbol,
                form: MentionForm::String,
                namespace,
            };
            // A remark between two pieces of one name must not be lost to a rename.
            (mention.spelling(file) == *text).then_some(mention)
        });
        Some(mentions.collect())
    }

    /// Whether the checker met the string around `span` beside TYPEOF, ROLESOF or USEDIN.
    fn is_type_string(&self, file: &File, span: Span) -> bool {
        let around = self.block_at(file, span.start).and_then(|(id, block)| {
            let declaration = declaration_at(block, span.start)?.span();
            Some(self.references(file, id).within(declaration))
        });
        let mut around = around.unwrap_or_default().iter();
        around.any(|it| {
            matches!(
                it.target,
                Target::String { .. } | Target::UnmatchedString(_)
            ) && it.span.to(span) == it.span
        })
    }

    /// It may go by a name that it had before RENAMED.
    fn attribute_of(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        let program = self.program();
        let chain = |&id: &AttributeId| program.redeclared(id);
        let visible = &program[entity].visible;
        let (own, inherited): (Vec<&AttributeId>, Vec<_>) =
            visible.iter().partition(|&&it| program[it].owner == entity);
        let mut all = own.into_iter().chain(inherited).flat_map(chain);
        all.find(|&it| program[it].name.eq_ignore_ascii_case(name))
    }

    /// The schema that the string or link at an offset starts with. It need not be imported.
    pub fn schema_named_at(&self, file: &File, offset: u32) -> Option<String> {
        let strings = self.dotted_strings(file, &file.lexemes(), &self.mentions(file));
        let is_here = |it: &DottedString| it.span().is_some_and(|it| touches(it, offset));
        if let Some(DottedString(mut parts)) = strings.into_iter().find(is_here) {
            return Some(parts.swap_remove(0).0);
        }
        let line = file.text()[..offset as usize].rsplit('\n').next()?;
        let start = offset as usize - line.rsplit_once("<<express:")?.1.len();
        Some(
            file.text()[start..]
                .split(|it| !is_word_character(it))
                .next()?
                .into(),
        )
    }
}

fn unquoted(text: &str) -> Option<&str> {
    text.strip_prefix('\'')?.strip_suffix('\'')
}

/// The `'SHOP.'` of a local `prefix : STRING := 'SHOP.';` whose name is at `declared`.
fn initial_value<'f>(file: &'f File, lexemes: &[Lexeme], declared: Span) -> Option<&'f str> {
    let at = lexemes.binary_search_by_key(&declared, |it| it.span).ok()?;
    let words = lexemes[at + 1..].iter().map(|it| file.slice(it.span));
    match Vec::from_iter(words.take_while(|&it| it != ";").take(LONGEST_DECLARATION))[..] {
        [":", .., ":=", value] => Some(value),
        _ => None,
    }
}
