//! The names inside tags and links, for an editor that follows or renames them.

use express_parser::remarks::{PathStep, links_in};

use super::walk::Place;
use crate::editing::SchemaText;
use crate::*;

impl Program {
    /// Each name in the tags and links that belong to a schema, with the place where it is declared.
    /// A name that an import gives with AS has the place of the original.
    #[doc(hidden)]
    pub fn names_in_remarks(&self, schema: SchemaId, text: SchemaText) -> Vec<(Span, Location)> {
        let (file, block) = match (text, &self[schema].annex) {
            (SchemaText::Annex, Some(annex)) => (&annex.remarks, &annex.ast),
            _ => (&self[schema].remarks, &self[schema].ast),
        };
        let texts = file
            .remarks
            .iter()
            .map(|it| (it.text(&file.source), it.body.start));
        let links = Vec::from_iter(texts.flat_map(|(text, offset)| links_in(text, offset)));
        if !file.has_tags && links.is_empty() {
            return Vec::new();
        }
        let outline = file.annotations().outline();
        let is_own = |offset| {
            let scope = outline.scope_at(offset).map(|it| outline.schema_of(it));
            scope.is_some_and(|it| outline[it].name.span == block.name.span)
        };
        let mut names = Vec::new();
        for link in links.iter().filter(|it| is_own(it.span.start)) {
            names.extend(self.names_along(None, &link.steps));
        }
        for tagged in (file.annotations().tagged().iter()).filter(|it| is_own(it.path.span.start)) {
            let scopes = match text {
                SchemaText::Listing => (outline
                    .enclosing(tagged.scope)
                    .map(|topic| Place { schema, topic }))
                .collect(),
                SchemaText::Annex => Vec::from_iter(self.schema_place(block.name.as_str())),
            };
            let mut starts = [None].into_iter().chain(scopes.into_iter().map(Some));
            let start = starts.find(|&start| self.walk(start, &tagged.path.steps).is_ok());
            names.extend(self.names_along(start.flatten(), &tagged.path.steps));
        }
        names.sort_by_key(|it| it.0);
        names
    }

    fn names_along<'a>(
        &'a self,
        start: Option<Place>,
        steps: &'a [PathStep],
    ) -> impl Iterator<Item = (Span, Location)> {
        steps.iter().scan(start, |reached, step| {
            let place = self.walk(*reached, std::slice::from_ref(step)).ok()?;
            *reached = Some(place);
            Some((step.name_span(), self.location_at(place)))
        })
    }
}
