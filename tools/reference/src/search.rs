//! The index that the search box reads. It is a script, since a page from a file cannot fetch JSON.

use express_semantics::TypeKind;
use serde_json::json;

use crate::address::Page;
use crate::book::Book;
use crate::html::summary;

/// One row for each page: name, kind, schema, address, summary, and the names that it declares.
pub(crate) fn index(book: &Book<'_>) -> String {
    let program = book.program;
    let rows = book.addresses.pages().iter().filter_map(|&page| {
        let heading = page.heading(program);
        let members: Vec<_> = match page {
            Page::Entity(id) => program[id]
                .attributes
                .iter()
                .map(|&it| &program[it].name)
                .collect(),
            Page::Type(id) => match &program[id].kind {
                TypeKind::Enumeration(it) => it.items.iter().map(|it| &it.name).collect(),
                _ => Vec::new(),
            },
            _ => Vec::new(),
        };
        let file = book.addresses.link(heading.schema, page)?;
        let (schema, summary) = (heading.schema?.index(), summary(&page.description(program)));
        Some(json!([
            heading.name,
            heading.kind,
            schema,
            file,
            summary,
            members
        ]))
    });
    let names = program.schemas().map(|(_, schema)| &schema.name);
    let index = json!({
        "schemas": Vec::from_iter(names.zip(book.addresses.folders())),
        "pages": Vec::from_iter(rows),
    });
    format!("window.searchIndex = {index};\n")
}
