//! The page of a defined type, a select or an enumeration.

use express_semantics::{Extension, Named, TypeId, TypeKind};
use maud::{Html, html};

use super::PageWriter;
use super::parts::{PageSection, headed, table};
use crate::address::Page;

impl PageWriter<'_> {
    pub(super) fn type_declaration(&self, id: TypeId) -> Vec<PageSection> {
        let declaration = &self.program[id];
        let source = PageSection::new("Source", self.declaration().unwrap_or_default());
        let mut sections = vec![
            self.neighbourhood(Named::Type(id)),
            PageSection::new(
                "Rules",
                self.where_rules(self.page, &declaration.where_rules),
            ),
            self.users(),
            self.mapping(Named::Type(id)),
        ];
        let (title, extension) = match &declaration.kind {
            TypeKind::Defined(_) => return [source].into_iter().chain(sections).collect(),
            TypeKind::Select(it) => ("Members", &it.extension),
            TypeKind::Enumeration(it) => ("Items", &it.extension),
        };
        sections.insert(0, PageSection::new(title, self.domain(id, extension)));
        sections.push(source);
        sections
    }

    /// Its own members or items, then those of its bases and extensions.
    fn domain(&self, id: TypeId, extension: &Extension) -> Html {
        let others = self.program.family(id).into_iter().filter(|&it| it != id);
        html! {
            @if let Some(base) = extension.based_on { p { "This type extends " (self.far_link(Page::Type(base))) "." } }
            @if extension.extensible { p { "Other schemas can extend this type." } }
            (self.own_domain(id))
            @for other in others {
                (headed(html! { "From " (self.far_link(Page::Type(other))) }, self.own_domain(other)))
            }
        }
    }

    fn own_domain(&self, id: TypeId) -> Html {
        match &self.program[id].kind {
            TypeKind::Defined(_) => html! {},
            TypeKind::Select(it) => self.summaries(it.members.iter().copied().map(Page::from)),
            TypeKind::Enumeration(it) => {
                let rows = it.items.iter().map(|item| {
                    let anchor = (self.page == Page::Type(id)).then(|| self.claim_anchor(&item.name)).flatten();
                    html! { tr id=[anchor] { td { code { (item.name) } } td { (self.remark(item.location)) } } }
                });
                table(&[], rows)
            }
        }
    }
}
