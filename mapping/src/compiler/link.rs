//! Joins the entries of a module and its imports into one form for each way to store an entity.

use express_parser::Diagnostic;
use express_semantics::ir::AggregateKind;
use express_semantics::{
    AttributeId, AttributeKind, Bound, EntityId, Named, Program, SchemaId, Type,
};

use super::entries::{Alternative, EntityEntries, Entries, Variant, Wanted, leading_entities};
use super::scope::SchemaView;
use super::tables::{PlanBuilder, name_in};
use crate::plan::{
    Collection, Condition, Conversion, Field, FormRef, PathStep, Presence, Route, RouteEnd,
    StorageForm, Template,
};

pub(super) struct Linker<'a, 't> {
    program: &'a Program,
    /// The module's own ARM and file.
    arm: SchemaView<'a>,
    mim: SchemaView<'a>,
    tables: &'t PlanBuilder<'a>,
    entries: &'t Entries<'a>,
    /// In the order of the plan's forms.
    variants: Vec<(EntityId, &'t Variant<'a>)>,
    diagnostics: &'t mut Vec<Diagnostic>,
}

impl<'a, 't> Linker<'a, 't> {
    pub(super) fn new(
        arm: SchemaView<'a>,
        mim: SchemaId,
        tables: &'t PlanBuilder<'a>,
        entries: &'t Entries<'a>,
        diagnostics: &'t mut Vec<Diagnostic>,
    ) -> Self {
        let program = arm.program;
        let is_usable = |&(entity, variant): &(EntityId, &Variant<'_>)| {
            let mut elements = variant.elements.iter().map(|&it| tables.id(it));
            program[arm.schema].knows(Named::Entity(entity))
                && !program[entity].is_abstract
                && elements.all(|element| program[mim].knows(Named::Entity(element)))
        };
        let variants = (entries.iter())
            .flat_map(|(&entity, entry)| entry.variants.iter().map(move |it| (entity, it)));
        Self {
            program,
            arm,
            mim: SchemaView { schema: mim, ..arm },
            tables,
            entries,
            variants: variants.filter(is_usable).collect(),
            diagnostics,
        }
    }

    pub(super) fn forms(mut self) -> Vec<StorageForm> {
        let variants = self.variants.clone();
        let mut forms: Vec<_> = variants.iter().map(|it| self.form(it.0, it.1)).collect();
        for position in 0..forms.len() {
            let form = &forms[position];
            let decisive = |form: &'_ StorageForm| {
                let fields = form.fields.iter().filter(|field| field.is_decisive());
                fields
                    .flat_map(|field| &field.routes)
                    .cloned()
                    .collect::<Vec<_>>()
            };
            forms[position].is_distinct = !forms.iter().any(|other| {
                form.supertypes.contains(&other.entity)
                    && other.path == form.path
                    && decisive(other) == decisive(form)
            });
        }
        forms
    }

    fn form(&mut self, entity: EntityId, variant: &Variant<'a>) -> StorageForm {
        let program = self.program;
        let mut fields = Vec::new();
        let mut condition = None;
        for slot in &program[entity].layout {
            let wanted = variant.condition.as_ref();
            let wanted = wanted.filter(|it| it.0 == slot.original).map(|it| &it.1);
            condition = condition.or(wanted.map(|wanted| match wanted {
                Wanted::Value(value) => Condition::Equals(fields.len(), value.clone()),
                Wanted::Entity(entity) => Condition::Is(fields.len(), self.name(*entity)),
            }));
            let attribute = &program[slot.in_force];
            let presence = self.presence(slot.in_force);
            let routes = match wanted {
                Some(Wanted::Value(value)) => vec![Route {
                    path: Vec::new(),
                    end: RouteEnd::Constant(value.clone()),
                }],
                _ => self.routes(entity, variant, slot.in_force),
            };
            fields.push(Field {
                entity: self.name(attribute.owner),
                name: attribute.name.clone(),
                presence,
                collection: match program.underlying(&attribute.ty) {
                    Type::Aggregate(it)
                        if matches!(it.kind, AggregateKind::Set | AggregateKind::Bag) =>
                    {
                        Collection::Unordered
                    }
                    Type::Aggregate(_) => Collection::Ordered,
                    _ => Collection::Single,
                },
                routes,
            });
        }
        let supertypes = program[entity].ancestors.iter();
        StorageForm {
            entity: self.name(entity),
            supertypes: supertypes.map(|&it| self.name(it)).collect(),
            elements: variant.elements.clone(),
            path: variant.path.clone(),
            condition,
            is_distinct: true,
            fields,
        }
    }

    fn presence(&self, id: AttributeId) -> Presence {
        let attribute = &self.program[id];
        match (&attribute.kind, self.program.underlying(&attribute.ty)) {
            (AttributeKind::Derived(_), _) => Presence::Derived,
            _ if attribute.optional => Presence::Optional,
            (_, Type::Aggregate(it)) if it.bounds.low == Bound::Constant(0) => Presence::MayBeEmpty,
            _ => Presence::Required,
        }
    }

    /// The routes of the nearest entity, itself or a supertype, that has some for this variant.
    fn routes(&mut self, entity: EntityId, variant: &Variant<'a>, id: AttributeId) -> Vec<Route> {
        let (program, entries, plan) = (self.program, self.entries, &self.tables.plan);
        let applies = |it: &&Alternative<'_>| {
            let start = it.path.as_deref().map(leading_entities).unwrap_or_default();
            program[it.in_force].original == program[id].original
                && it.label.zip(variant.label).is_none_or(|(a, b)| a == b)
                && (start.first()).is_none_or(|&start| plan.any_is_a(&variant.elements, start))
        };
        let lineage = program[entity].ancestors.iter().chain([&entity]).rev();
        let nearest = lineage
            .filter_map(|entity| entries.get(entity))
            .map(|entry| entry.attributes.iter().filter(applies).collect::<Vec<_>>())
            .find(|alternatives| !alternatives.is_empty());
        if nearest.is_none() && self.presence(id) != Presence::Derived {
            self.warn_unmapped(&entries[&entity], entity, variant, id);
        }
        let route = |alternative: &Alternative<'a>| {
            Some(Route {
                path: alternative.path.clone()?,
                end: self.end(alternative, id),
            })
        };
        let routes = nearest
            .iter()
            .flatten()
            .copied()
            .filter_map(route)
            .collect();
        for alternative in nearest.into_iter().flatten() {
            self.check_arrival(alternative, id);
        }
        routes
    }

    fn end(&self, alternative: &Alternative<'a>, id: AttributeId) -> RouteEnd {
        let declared = self.member_type(id);
        let ty = alternative.target.map_or(declared.clone(), Type::Named);
        if self.arm.sort(&ty).is_none() {
            return RouteEnd::Object(
                self.targets(alternative, id)
                    .filter(|&it| self.reaches(alternative, it))
                    .collect(),
            );
        }
        let last = alternative.path.iter().flatten().rfind(|step| step.moves());
        let absent = self.tables.plan.defaults.iter().filter(|default| {
            self.program[id].optional
                && matches!(last, Some(PathStep::Get(attribute, _)) if *attribute == default.attribute)
                && matches!(default.value, Template::Literal(_) | Template::Numbered(_))
        });
        let is_in_select = matches!(declared, Type::Named(it) if self.arm.is_select(*it));
        let typed = alternative.target.filter(|_| is_in_select);
        RouteEnd::Value(Conversion {
            pairs: alternative.pairs.clone(),
            absent: absent.map(|default| default.value.clone()).collect(),
            typed: typed.map(|ty| name_in(self.program, self.arm.schema, ty)),
        })
    }

    /// The forms of the objects that an attribute can refer to by this alternative.
    fn targets(&self, it: &Alternative<'a>, id: AttributeId) -> impl Iterator<Item = FormRef> {
        let (declared, target) = (self.member_type(id), it.target);
        (0..self.variants.len()).map(FormRef).filter(move |form| {
            let entity = Named::Entity(self.variants[form.0].0);
            matches!(declared, Type::Named(ty) if self.arm.holds(*ty, entity))
                && target.is_none_or(|target| self.arm.holds(target, entity))
        })
    }

    /// A path to an object must end at an instance that can stand for one.
    fn check_arrival(&mut self, alternative: &Alternative<'a>, id: AttributeId) {
        // An inherited path need not suit a narrower attribute, nor a file's path its importer.
        let is_own = alternative.in_force == id && alternative.scope.schema == self.arm.schema;
        let targets: Vec<_> = self.targets(alternative, id).collect();
        let arrives = targets.iter().any(|&it| self.reaches(alternative, it));
        if let (Some(target), Some(end)) = (targets.first(), alternative.end.last())
            && is_own
            && !arrives
        {
            let element = self.variants[target.0].1.elements[0];
            let (found, wanted) = (self.mim.describe(end), &self.tables.plan[element].name);
            let message = format!("the path ends at {found}, but its target maps to `{wanted}`");
            (self.diagnostics).push(*self.arm.error("mapping-type", message, alternative.span));
        }
    }

    /// Whether the instance at the end of the path can be of this form.
    fn reaches(&self, alternative: &Alternative<'a>, form: FormRef) -> bool {
        let Some(Type::Named(end)) = alternative.end.last() else {
            return false;
        };
        let elements = self.variants[form.0].1.elements.iter();
        let mut elements = elements.map(|&it| Named::Entity(self.tables.id(it)));
        elements.any(|element| self.mim.overlap(*end, element))
    }

    fn warn_unmapped(
        &mut self,
        entry: &EntityEntries<'a>,
        entity: EntityId,
        variant: &Variant<'a>,
        id: AttributeId,
    ) {
        if entry.scope.schema != self.arm.schema {
            return;
        }
        let (entity, attribute) = (&self.program[entity].name, &self.program[id].name);
        let case = variant.label.map(|label| format!(" in the case `{label}`"));
        let message = format!(
            "`{entity}.{attribute}` has no mapping{}",
            case.unwrap_or_default()
        );
        let warning =
            Diagnostic::warning("unmapped-attribute", message, self.arm.source, entry.span);
        let help = format!("map it, or write `ATTRIBUTE {attribute} : NOT MAPPED;`");
        self.diagnostics.push(warning.with_help(help));
    }

    fn member_type(&self, id: AttributeId) -> &'a Type {
        let ty = &self.program[id].ty;
        self.arm.element(ty).unwrap_or(ty)
    }

    fn name(&self, entity: EntityId) -> String {
        name_in(self.program, self.arm.schema, Named::Entity(entity))
    }
}
