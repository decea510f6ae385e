//! Names in the tags of remarks and in their links.

use express_semantics::editing::SchemaText;
use express_semantics::{RuleKind, SchemaId};
use rustc_hash::FxHashMap;

use super::{Analysis, Mention, MentionForm, Symbol};
use crate::workspace::{File, FileKind};

impl Analysis {
    pub(super) fn in_remarks(&self, file: &File) -> Vec<Mention> {
        let (program, mut mentions) = (self.program(), Vec::new());
        let mut symbols = FxHashMap::default();
        let text = match file.kind {
            FileKind::Annex => SchemaText::Annex,
            _ => SchemaText::Listing,
        };
        for (own, _) in self.blocks(file) {
            for (span, declared) in program.names_in_remarks(own, text) {
                let known = symbols
                    .entry(declared.schema)
                    .or_insert_with(|| self.by_offset(declared.schema));
                let is_here = declared.schema == own && text == SchemaText::Listing;
                let symbol = (known.get(&declared.span.start).copied())
                    .or_else(|| self.informal_rule(mentions.last()?, file.slice(span)))
                    .or(is_here.then_some(Symbol::Local(declared.span)));
                let Some(symbol) = symbol else { continue };
                // In `shop.item`, it is `shop` that says what `item` is.
                let namespace = match mentions.last() {
                    Some(&Mention {
                        span: before,
                        symbol: Symbol::Schema(id),
                        ..
                    }) if before.end + 1 == span.start => id,
                    _ => own,
                };
                mentions.push(Mention {
                    span,
                    symbol,
                    form: MentionForm::Remark,
                    namespace: Some(namespace),
                });
            }
        }
        mentions
    }

    /// The tag `"shop.part.ip:IP1"` describes the rule `IP1` that the annex gives to `part`.
    fn informal_rule(&self, owner: &Mention, label: &str) -> Option<Symbol> {
        let program = self.program();
        owner.symbol.members(program).into_iter().find(|it| {
            let heading = it.heading(program);
            heading.is_some_and(|it| {
                it.kind == RuleKind::Informal && it.name.eq_ignore_ascii_case(label)
            })
        })
    }

    /// What a schema's listing declares, by where the name starts.
    fn by_offset(&self, schema: SchemaId) -> FxHashMap<u32, Symbol> {
        let names = self.declared_by(schema).into_iter();
        let names = names.filter(|(_, place)| place.file.kind == FileKind::Listing);
        names
            .map(|(symbol, place)| (place.span.start, symbol))
            .collect()
    }
}
