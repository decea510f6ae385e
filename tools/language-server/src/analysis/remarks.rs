//! Names in the tags of remarks and in their links.

use express_semantics::SchemaId;
use rustc_hash::FxHashMap;

use super::{Analysis, Mention, MentionForm, Symbol};
use crate::workspace::{File, FileKind};

impl Analysis {
    pub(super) fn in_remarks(&self, file: &File) -> Vec<Mention> {
        let (program, mut mentions) = (self.program(), Vec::new());
        let mut symbols = FxHashMap::default();
        for (own, _) in self
            .blocks(file)
            .into_iter()
            .filter(|_| file.kind == FileKind::Listing)
        {
            for (span, declared) in program.names_in_remarks(own) {
                let known = symbols
                    .entry(declared.schema)
                    .or_insert_with(|| self.by_offset(declared.schema));
                let variable = (declared.schema == own).then_some(Symbol::Local(declared.span));
                let Some(symbol) = known.get(&declared.span.start).copied().or(variable) else {
                    continue;
                };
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

    /// What a schema's listing declares, by where the name starts.
    fn by_offset(&self, schema: SchemaId) -> FxHashMap<u32, Symbol> {
        let names = self.declared_by(schema).into_iter();
        let names = names.filter(|(_, place)| place.file.kind == FileKind::Listing);
        names
            .map(|(symbol, place)| (place.span.start, symbol))
            .collect()
    }
}
