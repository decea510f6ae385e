//! Remarks as Markdown, in which a link leads to the generated item if there is one.

use express_semantics::remarks::{Description, Link};
use express_semantics::{EntityId, Item, LinkSubject, LinkTarget, Named, SchemaId, TypeId};

use super::routines::RoutineKind;
use super::scope::ModuleScope;
use crate::Generator;
use crate::docs::DocComment;

impl Generator<'_> {
    /// The doc comment of a schema's module. Its links are resolved from outside the module.
    pub(crate) fn schema_page(&self, id: SchemaId) -> DocComment {
        let schema = &self.program[id];
        let summary = format!("The EXPRESS schema `{}`.", schema.name);
        let scope = ModuleScope::new(self, id);
        let description = self.program.description(schema.location);
        DocComment::described(&description, summary, |link| {
            scope.destination("self", link)
        })
    }
}

impl ModuleScope<'_> {
    /// The description of an item, with our own summary of it.
    pub(super) fn described(self, description: &Description, summary: String) -> DocComment {
        DocComment::described(description, summary, |link| {
            self.destination(self.root(), link)
        })
    }

    pub(super) fn with_description(self, doc: DocComment, description: &Description) -> DocComment {
        doc.description(description, |link| self.destination(self.root(), link))
    }

    /// `root` is the path to the module that holds those of all schemas.
    fn destination(self, root: &str, link: &Link) -> Option<String> {
        let target = self.program.link_target(link)?;
        let module = self.names.of(target.location.schema);
        let path = format!("{root}::{}", module.module.as_str());
        let LinkSubject::Item(item) = target.subject else {
            let is_schema = matches!(target.subject, LinkSubject::Schema(_));
            return is_schema.then(|| format!("mod@{path}").replace("r#", ""));
        };
        let destination = match item.named() {
            Some(named) if self.selection.has_type(named) => {
                let path = format!("{path}::{}", module.types[&named].as_str());
                let member = match named {
                    Named::Entity(id) => self.accessor_destination(root, id, &target),
                    Named::Type(id) => self.variant_destination(&path, id, &target),
                };
                member.unwrap_or_else(|| format!("type@{path}"))
            }
            Some(_) => return None,
            None => {
                let (kind, inner) = match item {
                    Item::Function(_) => (RoutineKind::Function, "functions"),
                    _ => (RoutineKind::Constant, "constants"),
                };
                let mut names = self.routine_names(target.location.schema, kind);
                let (.., name) = names.find(|it| it.0 == item && self.is_callable(item))?;
                format!("fn@{path}::{inner}::{}", name.as_str())
            }
        };
        Some(destination.replace("r#", ""))
    }

    fn accessor_destination(self, root: &str, id: EntityId, target: &LinkTarget) -> Option<String> {
        let mut accessors = self.accessors.of(id).iter();
        let accessor = accessors.find(|it| self.program[it.0].location == target.location)?;
        let lender = Named::Entity(self.accessors.lender(id, accessor));
        let home = self.home(lender);
        let [module, handle, method] =
            [&home.module, &home.types[&lender], &accessor.1].map(|it| it.as_str());
        (self.is_typed(accessor.0)).then(|| format!("method@{root}::{module}::{handle}::{method}"))
    }

    fn variant_destination(self, path: &str, id: TypeId, target: &LinkTarget) -> Option<String> {
        let name = target.member.as_ref()?;
        let mut variants = self.variants(id).into_iter();
        let (_, variant) = variants.find(|it| it.0.name.eq_ignore_ascii_case(name))?;
        Some(format!("variant@{path}::{}", variant.as_str()))
    }
}
