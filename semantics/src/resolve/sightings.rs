//! Records the uses of attributes and variables, which only an editor asks for.

use express_parser::Span;

use super::{Resolver, ScopeId};
use crate::editing::{SchemaText, Seen, Sighting};

impl Resolver<'_> {
    pub fn sight(&self, scope: ScopeId, span: Span, seen: impl FnOnce() -> Seen) {
        if self.loaded.is_surveyed {
            let sighting = Sighting {
                schema: self.schema_of(scope),
                text: match self.enclosing(scope).any(|it| it.annex.is_some()) {
                    true => SchemaText::Annex,
                    false => SchemaText::Listing,
                },
                span,
                seen: seen(),
            };
            self.sightings.borrow_mut().push(sighting);
        }
    }

    pub fn take_sightings(&self) -> Vec<Sighting> {
        for (index, scope) in self.scopes.iter().enumerate() {
            for variable in &scope.variables {
                let scope = ScopeId(index);
                let declaration = || Seen::Declaration(self.text(scope, variable.written.span));
                self.sight(scope, variable.name.span, declaration);
            }
        }
        self.sightings.take()
    }
}
