//! The names that the checker does not record as uses: declarations, imports and type labels.

use express_parser::ast;
use express_parser::editing::{Lexeme, LexemeKind};
use express_semantics::SchemaId;
use rustc_hash::FxHashMap;

use super::{Analysis, Mention, Place, Symbol, declaration_at};
use crate::workspace::{File, FileKind};

impl Analysis {
    pub(super) fn declared(&self, file: &File, lexemes: &[Lexeme]) -> Vec<Mention> {
        let mut mentions = Vec::new();
        for (id, block) in self.blocks(file) {
            mentions.push(Mention::in_code(block.name.span, Symbol::Schema(id), id));
            let own = self
                .declared_by(id)
                .into_iter()
                .filter(|it| it.1.file.is(file));
            mentions.extend(own.map(|(symbol, name)| Mention::in_code(name.span, symbol, id)));
            for interface in &block.interfaces {
                self.imported(file, id, interface, &mut mentions);
            }
            type_labels(file, (id, block), lexemes, &mut mentions);
        }
        mentions
    }

    /// A schema and all that it declares but variables, with their names.
    pub(super) fn declared_by(&self, schema: SchemaId) -> Vec<(Symbol, Place)> {
        let (program, schema) = (self.program(), Symbol::Schema(schema));
        let declarations = schema.members(program);
        let members = Vec::from_iter(declarations.iter().flat_map(|it| it.members(program)));
        let all = [schema].into_iter().chain(declarations).chain(members);
        all.filter_map(|it| Some((it, self.declared_name(it)?)))
            .collect()
    }

    fn imported(
        &self,
        file: &File,
        into: SchemaId,
        interface: &ast::Interface,
        mentions: &mut Vec<Mention>,
    ) {
        let program = self.program();
        let Some(from) = program.schema_named(interface.schema.as_str()) else {
            return;
        };
        let schema = Symbol::Schema(from);
        mentions.push(Mention::in_code(interface.schema.span, schema, into));
        for ast::InterfaceItem { name, alias } in &interface.items {
            let item = program[from].lookup(name.as_str());
            let item = item.map(|it| Symbol::Item(it.item));
            mentions.extend(item.map(|it| Mention::in_code(name.span, it, from)));
            if let Some(alias) = alias {
                let short_name =
                    (file.kind == FileKind::Annex).then_some(Symbol::Local(alias.span));
                let symbol = short_name.or(item);
                mentions.extend(symbol.map(|it| Mention::in_code(alias.span, it, into)));
            }
        }
    }
}

/// The `t` of `GENERIC : t`. Its first use in a declaration stands for all.
fn type_labels(
    file: &File,
    (id, block): (SchemaId, &ast::Schema),
    lexemes: &[Lexeme],
    mentions: &mut Vec<Mention>,
) {
    let from = |offset| lexemes.partition_point(|it| it.span.start < offset);
    let mut first_uses = FxHashMap::default();
    for [keyword, colon, label] in
        lexemes[from(block.span.start)..from(block.span.end)].array_windows()
    {
        let is = |word: &str| file.slice(keyword.span).eq_ignore_ascii_case(word);
        if keyword.kind == LexemeKind::Reserved
            && file.slice(colon.span) == ":"
            && ["GENERIC", "GENERIC_ENTITY", "AGGREGATE"]
                .into_iter()
                .any(is)
            && let Some(declaration) = declaration_at(block, label.span.start)
        {
            let key = (
                declaration.span(),
                file.slice(label.span).to_ascii_lowercase(),
            );
            let first = *first_uses.entry(key).or_insert(label.span);
            mentions.push(Mention::in_code(label.span, Symbol::Local(first), id));
        }
    }
}
