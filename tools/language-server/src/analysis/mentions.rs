//! Gathers the names of one file from all that knows of some.

use express_mapping::compiler::editing::{self as mapping, MappedName};
use express_parser::editing::LexemeKind;
use express_semantics::editing::{SchemaText, Seen, Sighting};
use express_semantics::{SchemaId, Span, Target};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Analysis, Symbol};
use crate::positions::is_word_character;
use crate::workspace::{File, FileKind};

/// A name in a file, and what it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mention {
    /// In `'SHOP.SPARE_' + 'PART'`, the second name runs from `SPARE_` to `PART`.
    pub span: Span,
    pub symbol: Symbol,
    pub form: MentionForm,
    /// The schema in which the name is looked up, which may know an item under another name.
    pub namespace: Option<SchemaId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MentionForm {
    Code,
    /// In code, after a value whose type does not say which entity it is.
    Guess,
    /// It is written in upper case.
    String,
    Remark,
}

impl Mention {
    pub fn in_code(span: Span, symbol: Symbol, namespace: SchemaId) -> Self {
        Self {
            span,
            symbol,
            form: MentionForm::Code,
            namespace: Some(namespace),
        }
    }

    pub fn spelling(&self, file: &File) -> String {
        let characters = file.slice(self.span).chars();
        characters.filter(|&it| is_word_character(it)).collect()
    }
}

impl Analysis {
    pub(super) fn is_in(&self, sighting: &Sighting, file: &File) -> bool {
        let schema = &self.program()[sighting.schema];
        let source = match (sighting.text, &schema.annex) {
            (SchemaText::Annex, Some(annex)) => &annex.source,
            _ => &schema.source,
        };
        // The bytes are compared, which is far quicker than comparing the parts of the paths.
        source.path().as_os_str() == file.path().as_os_str()
    }

    pub(super) fn find_mentions(&self, file: &File) -> Vec<Mention> {
        if file.kind == FileKind::Mapping {
            return in_order(self.of_mapping(file));
        }
        let lexemes = file.lexemes();
        // The earlier kinds overrule the later: in `SELF\part.mass : REAL`, `mass` is also declared.
        let mut mentions = in_order(self.referred(file));
        let add = |mentions: &mut Vec<Mention>, more: Vec<Mention>| {
            let is_new = |it: &Mention| {
                mentions
                    .binary_search_by_key(&it.span, |it| it.span)
                    .is_err()
            };
            let more = Vec::from_iter(more.into_iter().filter(is_new));
            *mentions = in_order([std::mem::take(mentions), more].concat());
        };
        add(&mut mentions, self.sighted(file));
        add(&mut mentions, self.declared(file, &lexemes));
        let in_strings = self.in_strings(file, &lexemes, &mentions);
        add(&mut mentions, [in_strings, self.in_remarks(file)].concat());
        // Mending may leave a name that has no text, and a reference may cover a whole string.
        let is_word = |span: Span| {
            let found = lexemes.binary_search_by_key(&span, |it| it.span);
            found.is_ok_and(|at| lexemes[at].kind != LexemeKind::String)
        };
        mentions.retain(|it| it.form != MentionForm::Code || is_word(it.span));
        mentions
    }

    fn referred(&self, file: &File) -> Vec<Mention> {
        let (program, mut mentions) = (self.program(), Vec::new());
        for (id, block) in self.blocks(file) {
            for reference in self.references(file, id).within(block.span) {
                let symbol = match reference.target {
                    Target::Item(item) => Some(Symbol::Item(item)),
                    Target::EnumerationItem(id) => {
                        Symbol::enumeration_item(program, id, file.slice(reference.span))
                    }
                    _ => None,
                };
                mentions.extend(symbol.map(|it| Mention::in_code(reference.span, it, id)));
            }
        }
        mentions
    }

    pub(super) fn references(&self, file: &File, id: SchemaId) -> &express_semantics::References {
        let schema = &self.program()[id];
        match (file.kind, &schema.annex) {
            (FileKind::Annex, Some(annex)) => &annex.references,
            _ => &schema.references,
        }
    }

    fn sighted(&self, file: &File) -> Vec<Mention> {
        let (program, mut companions) = (self.program(), FxHashMap::default());
        let sightings = self.survey.sightings.iter();
        let mentions = sightings
            .filter(|it| self.is_in(it, file))
            .filter_map(|it| {
                let (symbol, form) = match it.seen {
                    Seen::Attribute(id) => (Symbol::Attribute(id), MentionForm::Code),
                    Seen::PossibleAttribute(id) => {
                        let near = companions
                            .entry(it.schema)
                            .or_insert_with(|| self.companions(it.schema));
                        let can_meet = near.contains(&program[id].location.schema);
                        can_meet.then_some((Symbol::Attribute(id), MentionForm::Guess))?
                    }
                    Seen::Variable(declared) => (Symbol::Local(declared), MentionForm::Code),
                    Seen::Declaration(_) => (Symbol::Local(it.span), MentionForm::Code),
                    Seen::UnknownMember(_) | Seen::UnknownValue { .. } => return None,
                };
                let mention = Mention::in_code(it.span, symbol, it.schema);
                Some(Mention { form, ..mention })
            });
        mentions.collect()
    }

    /// The schemas whose instances can reach this one's functions, because some schema imports both.
    fn companions(&self, schema: SchemaId) -> FxHashSet<SchemaId> {
        let imports = self.program().schemas().map(|(_, it)| &it.imported);
        let with_it = imports.filter(|it| it.binary_search(&schema).is_ok());
        with_it.flatten().copied().collect()
    }

    fn of_mapping(&self, file: &File) -> Vec<Mention> {
        let program = self.program();
        let names = mapping::names(program, &file.source).into_iter();
        let mentions = names.filter_map(|(span, name)| {
            let (symbol, namespace) = match name {
                MappedName::Schema(id) => (Symbol::Schema(id), None),
                MappedName::Named(schema, named) => (Symbol::Item(named.into()), Some(schema)),
                MappedName::Attribute(id) => (Symbol::Attribute(id), None),
                MappedName::EnumerationItem(id) => (
                    Symbol::enumeration_item(program, id, file.slice(span))?,
                    None,
                ),
                MappedName::Placeholder(declared) => (Symbol::Local(declared), None),
            };
            Some(Mention {
                span,
                symbol,
                form: MentionForm::Code,
                namespace,
            })
        });
        mentions.collect()
    }
}

fn in_order(mut mentions: Vec<Mention>) -> Vec<Mention> {
    mentions.sort();
    mentions.dedup_by_key(|it| (it.span, it.symbol));
    mentions
}
