//! Cuts from a schema's text the code that a given model cannot run. In a large schema that is most
//! of the text. Every entity, attribute and type stays, so the model is read as before.
//!
//! For a model that has only bolts:
//!
//! ```text
//! ENTITY part;  WHERE light : weigh(SELF) < 9;     stays, since a bolt is a part
//! ENTITY bolt SUBTYPE OF (part);
//! ENTITY pipe;  DERIVE area : REAL := ring(SELF);  stays, since `weigh` has the word `area`
//!                      flow : REAL := rate(SELF);  becomes `flow : REAL := ?;`
//!               WHERE open : flow > 0;             goes
//! FUNCTION weigh ... item.area ...                 stays, and so does `ring`
//! FUNCTION rate ...                                goes
//! ```
//!
//! It goes by words and not by what they mean, so it keeps too much rather than too little. Global
//! rules, constants, bounds and the rules of types always stay.

use std::ops::Range;

use express_parser::{Passage, Span, passages, words};
use rustc_hash::{FxHashMap, FxHashSet};

/// The result is nonsense if `text` has errors. `entities` are names in lower case, and may name other things too.
pub(crate) fn abridge<'e>(text: &str, entities: impl Iterator<Item = &'e str>) -> String {
    let mut statements = Vec::with_capacity(text.len() / 32);
    statements.extend(passages(text).map(|it| Statement::new(text, it)));
    let mut cutter = Cutter {
        text,
        present: with_supertypes(text, &statements, entities),
        pieces: Vec::with_capacity(statements.len()),
        on_mention: FxHashMap::default(),
        unread: Vec::new(),
    };
    let mut rest = &statements[..];
    while let Some(first) = rest.first() {
        let (declaration, after) = rest.split_at(length_of_first(rest));
        match first.heading {
            Heading::Entity => cutter.entity(declaration),
            Heading::Algorithm => cutter.algorithm(declaration),
            Heading::Type => cutter.declaration(first.whole.range()),
            _ => cutter.code(extent(declaration)),
        }
        rest = after;
    }
    cutter.follow_mentions();
    cutter.pieces.concat()
}

/// A [`Passage`], with what its first word says.
struct Statement {
    whole: Span,
    code: Span,
    heading: Heading,
}

impl Statement {
    fn new(text: &str, passage: Passage) -> Self {
        let Passage { whole, code, .. } = passage;
        let heading = Heading::of(&text[Span::new(code.start, passage.first_word_end).range()]);
        Self {
            whole,
            code,
            heading,
        }
    }
}

/// What the first word of a statement begins or ends.
#[derive(Clone, Copy, PartialEq)]
enum Heading {
    Entity,
    Type,
    Algorithm,
    GlobalRule,
    End,
    Derivations,
    Inverses,
    LocalRules,
    Other,
}

impl Heading {
    fn of(word: &str) -> Self {
        const ALL: [(&str, Heading); 13] = [
            ("ENTITY", Heading::Entity),
            ("TYPE", Heading::Type),
            ("FUNCTION", Heading::Algorithm),
            ("PROCEDURE", Heading::Algorithm),
            ("RULE", Heading::GlobalRule),
            ("END_ENTITY", Heading::End),
            ("END_FUNCTION", Heading::End),
            ("END_PROCEDURE", Heading::End),
            ("END_RULE", Heading::End),
            ("DERIVE", Heading::Derivations),
            ("INVERSE", Heading::Inverses),
            ("UNIQUE", Heading::LocalRules),
            ("WHERE", Heading::LocalRules),
        ];
        let found = ALL.iter().find(|it| it.0.eq_ignore_ascii_case(word));
        found.map_or(Self::Other, |it| it.1)
    }
}

/// The statements in the first entity, algorithm or global rule. Anything else counts as one.
fn length_of_first(statements: &[Statement]) -> usize {
    let mut depth = 0;
    let last = statements.iter().position(|statement| {
        match statement.heading {
            Heading::Entity | Heading::Algorithm | Heading::GlobalRule => depth += 1,
            Heading::End => depth -= 1,
            _ => {}
        }
        depth <= 0
    });
    last.map_or(statements.len(), |it| it + 1)
}

fn extent(statements: &[Statement]) -> Range<usize> {
    statements[0]
        .whole
        .to(statements[statements.len() - 1].whole)
        .range()
}

fn declared_name(text: &str, head: &Statement) -> String {
    let name = words(&text[head.code.range()]).nth(1);
    name.unwrap_or_default().to_ascii_lowercase()
}

fn with_supertypes<'e>(
    text: &str,
    statements: &[Statement],
    entities: impl Iterator<Item = &'e str>,
) -> FxHashSet<String> {
    let heads = (statements.iter()).filter(|it| it.heading == Heading::Entity);
    let mut heads: FxHashMap<_, _> = heads.map(|it| (declared_name(text, it), it)).collect();
    let (mut present, mut pending) = (
        FxHashSet::default(),
        Vec::from_iter(entities.map(String::from)),
    );
    while let Some(name) = pending.pop() {
        if let Some(head) = heads.remove(&name) {
            let words = words(&text[head.code.range()]);
            let supertypes = words.skip_while(|it| !it.eq_ignore_ascii_case("SUBTYPE"));
            pending.extend(supertypes.map(str::to_ascii_lowercase));
            present.insert(name);
        }
    }
    present
}

struct Cutter<'t> {
    text: &'t str,
    /// The entities that the model has instances of.
    present: FxHashSet<String>,
    /// The result, in which what is cut so far has a stand-in.
    pieces: Vec<&'t str>,
    /// For a name in lower case, the pieces that its mention brings back, and their text.
    on_mention: FxHashMap<String, Vec<(usize, &'t str)>>,
    /// Code that stays, and whose words are still to be looked up.
    unread: Vec<&'t str>,
}

impl<'t> Cutter<'t> {
    fn code(&mut self, range: Range<usize>) {
        self.pieces.push(&self.text[range.clone()]);
        self.unread.push(&self.text[range]);
    }

    /// Text whose only code is in the bounds of aggregates.
    fn declaration(&mut self, range: Range<usize>) {
        let text = &self.text[range];
        self.pieces.push(text);
        let bounds = text.split_once('[').and_then(|it| it.1.rsplit_once(']'));
        self.unread.extend(bounds.map(|it| it.0));
    }

    fn unless_mentioned(&mut self, name: String, range: Range<usize>, stand_in: &'t str) {
        let cut = (self.pieces.len(), &self.text[range]);
        self.on_mention.entry(name).or_default().push(cut);
        self.pieces.push(stand_in);
    }

    fn algorithm(&mut self, statements: &[Statement]) {
        let name = declared_name(self.text, &statements[0]);
        self.unless_mentioned(name, extent(statements), "\n");
    }

    fn entity(&mut self, statements: &[Statement]) {
        if self
            .present
            .contains(&declared_name(self.text, &statements[0]))
        {
            return self.code(extent(statements));
        }
        // Without a break, a tail remark on the last line would take it in.
        self.pieces.push("\n");
        let mut section = Heading::Other;
        for statement in statements {
            section = match statement.heading {
                Heading::Other => section,
                heading => heading,
            };
            match section {
                Heading::LocalRules => {}
                Heading::Derivations => self.derivation(statement.code.range()),
                _ => self.declaration(statement.code.range()),
            }
        }
    }

    fn derivation(&mut self, range: Range<usize>) {
        let text = &self.text[range.clone()];
        let name = text.split(':').next().unwrap_or_default();
        match text.find(":=") {
            // One that redeclares is also read without its name, when instances are compared.
            Some(at) if !name.contains('\\') => {
                let name = words(name).last().unwrap_or_default().to_ascii_lowercase();
                self.declaration(range.start..range.start + at);
                self.unless_mentioned(name, range.start + at..range.end, ":= ?;");
            }
            _ => self.code(range),
        }
    }

    fn follow_mentions(&mut self) {
        let mut name = String::new();
        while let Some(code) = self.unread.pop() {
            for word in words(code) {
                word.clone_into(&mut name);
                name.make_ascii_lowercase();
                for (piece, text) in self.on_mention.remove(&name).into_iter().flatten() {
                    self.pieces[piece] = text;
                    self.unread.push(text);
                }
            }
        }
    }
}
