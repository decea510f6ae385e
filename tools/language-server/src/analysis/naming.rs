//! Which declaration gave a mention its spelling, since a rename changes only those of one.
//!
//! With `USE FROM shop (part AS item);`, both `part` and `item` stand for one entity. The entity's
//! declaration names the first, and the `AS` names the second. `RENAMED` does the same to an attribute.

use std::sync::Arc;

use express_semantics::{Item, SchemaId};
use rustc_hash::FxHashSet;

use super::{Analysis, Mention, Place, Symbol};
use crate::workspace::File;

impl Analysis {
    pub fn namer(&self, mention: &Mention, file: &Arc<File>) -> Option<Place> {
        let (program, spelling) = (self.program(), mention.spelling(file));
        match (mention.symbol, mention.namespace) {
            (Symbol::Item(item), Some(schema))
                if !program.name_of(item).eq_ignore_ascii_case(&spelling) =>
            {
                self.alias(schema, item, &spelling)
            }
            (Symbol::Attribute(id), _) => {
                let chain = program.redeclared(id);
                let first =
                    (chain.filter(|&it| program[it].name.eq_ignore_ascii_case(&spelling))).last();
                self.declared_name(Symbol::Attribute(first?))
            }
            (symbol, _) => self.declaration(symbol, file),
        }
    }

    /// The name after AS through which a schema knows an item as `spelling`.
    fn alias(&self, schema: SchemaId, item: Item, spelling: &str) -> Option<Place> {
        let program = self.program();
        let (mut pending, mut seen) = (vec![schema], FxHashSet::default());
        while let Some(id) = pending.pop() {
            let schema = &program[id];
            if !seen.insert(id) || schema.lookup(spelling).is_none_or(|it| it.item != item) {
                continue;
            }
            let interfaces = schema.ast.interfaces.iter();
            let mut aliases = interfaces
                .clone()
                .flat_map(|it| &it.items)
                .flat_map(|it| &it.alias);
            if let Some(alias) = aliases.find(|it| it.is(spelling)) {
                let (file, span) = (self.file(&schema.source).clone(), alias.span);
                return Some(Place { file, span });
            }
            let passing = interfaces
                .filter(|it| it.items.is_empty() || it.items.iter().any(|it| it.name.is(spelling)));
            pending.extend(passing.filter_map(|it| program.schema_named(it.schema.as_str())));
        }
        None
    }
}
