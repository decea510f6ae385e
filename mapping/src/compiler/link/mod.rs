//! Joins the entries of a module and its imports into one form for each way to store an entity.

mod routes;

use std::collections::BTreeMap;

use express_parser::Diagnostic;
use express_semantics::ir::AggregateKind;
use express_semantics::{AttributeId, AttributeKind, Bound, EntityId, Named, Program, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::entries::{
    Alternative, EntityEntries, Entries, Meaning, Variant, Wanted, leading_entities,
};
use super::scope::SchemaView;
use super::tables::{PlanBuilder, name_in};
use super::value::Sides;
use crate::plan::{
    Collection, Condition, Field, OneOf, PathStep, Presence, Route, RouteEnd, StorageForm,
    all_steps,
};

/// Adds the forms to the plan in `tables`. `sides` are the module's own schemas and file.
pub(super) fn link<'a>(
    sides: Sides<'a>,
    tables: &mut PlanBuilder<'a>,
    entries: &Entries<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut linker = Linker::new(sides, tables, entries, diagnostics);
    let forms = linker.forms();
    let (exclusions, underlying_types) = (linker.exclusions(), linker.underlying_types(&forms));
    tables.plan.forms = forms;
    tables.plan.exclusions = Some(exclusions);
    tables.plan.underlying_types = underlying_types;
}

struct Linker<'a, 't> {
    program: &'a Program,
    /// The module's own ARM and file.
    arm: SchemaView<'a>,
    mim: SchemaView<'a>,
    tables: &'t PlanBuilder<'a>,
    entries: &'t Entries<'a>,
    /// In the order of the plan's forms.
    variants: Vec<(EntityId, &'t Variant<'a>)>,
    /// The routes of each alternative, by its address and the declaration that it is used for.
    routes: FxHashMap<(*const Alternative<'a>, AttributeId), Vec<routes::RankedRoute>>,
    diagnostics: &'t mut Vec<Diagnostic>,
}

impl<'a, 't> Linker<'a, 't> {
    fn new(
        Sides { arm, mim }: Sides<'a>,
        tables: &'t PlanBuilder<'a>,
        entries: &'t Entries<'a>,
        diagnostics: &'t mut Vec<Diagnostic>,
    ) -> Self {
        let program = arm.program;
        let is_usable = |&(entity, variant): &(EntityId, &Variant<'_>)| {
            let mut elements = variant.elements.iter().map(|&it| tables.id(it));
            program[arm.schema].knows(Named::Entity(entity))
                && !program[entity].is_abstract
                && elements.all(|element| program[mim.schema].knows(Named::Entity(element)))
        };
        let variants = (entries.iter())
            .flat_map(|(&entity, entry)| entry.variants().iter().map(move |it| (entity, it)));
        Self {
            program,
            arm,
            mim,
            tables,
            entries,
            variants: variants.filter(is_usable).collect(),
            routes: FxHashMap::default(),
            diagnostics,
        }
    }

    fn forms(&mut self) -> Vec<StorageForm> {
        let variants = self.variants.clone();
        let mut forms: Vec<_> = variants.iter().map(|it| self.form(it.0, it.1)).collect();
        for position in 0..forms.len() {
            let form = &forms[position];
            forms[position].is_distinct = !(forms.iter())
                .any(|other| form.supertypes.contains(&other.entity) && form.is_told_like(other));
        }
        forms
    }

    fn form(&mut self, entity: EntityId, variant: &Variant<'a>) -> StorageForm {
        let program = self.program;
        let mut fields = Vec::new();
        let (mut condition, mut path) = (None, variant.path.clone());
        for slot in &program[entity].layout {
            let wanted = variant.condition.as_ref();
            let wanted = wanted.filter(|it| it.0 == slot.original).map(|it| &it.1);
            condition = condition.or(wanted.map(|wanted| match wanted {
                Wanted::Value(value) => Condition::Equals(fields.len(), value.clone()),
                Wanted::Entity(entity) => Condition::Is(fields.len(), self.name(*entity)),
            }));
            let attribute = &program[slot.in_force];
            let presence = self.presence(slot.in_force);
            let (mut alternatives, depth) = self.alternatives(entity, variant, slot.in_force);
            let mut routes = Vec::new();
            if let Some(Wanted::Value(value)) = wanted {
                alternatives.clear();
                routes.push(Route {
                    path: Vec::new(),
                    end: RouteEnd::Constant(value.clone()),
                    generality: 0,
                });
            } else if alternatives.is_empty() && presence != Presence::Derived {
                self.warn_unmapped(&self.entries[&entity], entity, variant, slot.in_force);
            }
            routes.extend(self.routes(&alternatives, slot.in_force));
            // A table may leave it to an attribute to tell its entity from the siblings.
            let is_constraint = |it: &&Alternative<'_>| matches!(&it.meaning, Meaning::Stored(it) if it.is_constraint);
            if presence == Presence::Required
                && !alternatives.is_empty()
                && alternatives.iter().all(is_constraint)
            {
                path.push(PathStep::Require(
                    alternatives.iter().map(|it| it.path.clone()).collect(),
                ));
            }
            let original = &program[slot.original];
            let lacks_targets = !routes.is_empty() && self.lacks_targets(slot.original);
            fields.push(Field {
                entity: self.name(attribute.owner),
                name: attribute.name.clone(),
                presence,
                collection: match program.underlying(&attribute.ty) {
                    Type::Aggregate(it) if it.kind == AggregateKind::Set => Collection::Unordered,
                    Type::Aggregate(it) if it.kind == AggregateKind::Bag => Collection::Bag,
                    Type::Aggregate(_) => Collection::Ordered,
                    _ => Collection::Single,
                },
                routes,
                redeclares: (slot.in_force != slot.original)
                    .then(|| (self.name(original.owner), original.name.clone())),
                depth,
                lacks_targets,
            });
        }
        let supertypes = program[entity].ancestors.iter();
        StorageForm {
            entity: self.name(entity),
            supertypes: supertypes.map(|&it| self.name(it)).collect(),
            elements: variant.elements.clone(),
            path,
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

    /// The alternatives of the nearest entity, itself or a supertype, that has some for this variant,
    /// and that entity's depth. Those that need a subtype or a complex instance count last.
    fn alternatives(
        &self,
        entity: EntityId,
        variant: &Variant<'a>,
        id: AttributeId,
    ) -> (Vec<&'t Alternative<'a>>, usize) {
        let (program, entries, tables) = (self.program, self.entries, self.tables);
        let start = |it: &Alternative<'_>| leading_entities(&it.path).first().copied();
        let starts_here = |it: &Alternative<'_>| {
            start(it).is_none_or(|start| tables.plan.any_is_a(&variant.elements, start))
        };
        let may_start_here = |it: &Alternative<'_>| {
            let mut elements = variant.elements.iter().map(|&it| tables.id(it));
            start(it)
                .is_none_or(|start| elements.any(|it| self.mim.can_combine(it, tables.id(start))))
        };
        let applies = |it: &&Alternative<'_>| {
            program[it.in_force].original == program[id].original
                && it.label.zip(variant.label).is_none_or(|(a, b)| a == b)
                && may_start_here(it)
        };
        let lineage = program[entity].ancestors.iter().chain([&entity]).rev();
        let levels: Vec<(EntityId, Vec<_>)> = lineage
            .filter_map(|it| {
                Some((
                    *it,
                    entries.get(it)?.attributes.iter().filter(applies).collect(),
                ))
            })
            .collect();
        let nearest = |test: &dyn Fn(&Alternative<'_>) -> bool| {
            (levels.iter()).position(|(_, all)| all.iter().any(|it| !it.is_extension && test(it)))
        };
        let Some(nearest) = nearest(&starts_here).or_else(|| nearest(&|_| true)) else {
            return (Vec::new(), 0);
        };
        let (owner, mut found) = levels[nearest].clone();
        let nearer = levels[..nearest].iter().flat_map(|(_, all)| all);
        found.extend(nearer.filter(|it| it.is_extension));
        found.sort_by_key(|it| !starts_here(it));
        (found, program[owner].ancestors.len())
    }

    /// The ONEOFs that bear on two of the entities that have forms.
    fn exclusions(&self) -> Vec<OneOf> {
        let lineages = self.variants.iter().flat_map(|it| self.arm.lineage(it.0));
        let mapped: FxHashSet<_> = lineages.collect();
        let names = |operand: &Vec<EntityId>| {
            let mapped = operand.iter().filter(|it| mapped.contains(it));
            Some(Vec::from_iter(mapped.map(|&it| self.name(it)))).filter(|it| !it.is_empty())
        };
        let one_ofs = self.arm.one_ofs();
        let one_ofs = one_ofs
            .iter()
            .map(|it| Vec::from_iter(it.iter().filter_map(names)));
        one_ofs.filter(|operands| operands.len() > 1).collect()
    }

    /// The MIM's types that are declared, at any remove, as one that a path asks for.
    fn underlying_types(&self, forms: &[StorageForm]) -> BTreeMap<String, String> {
        let routes = forms
            .iter()
            .flat_map(|it| &it.fields)
            .flat_map(|it| &it.routes);
        let paths = routes
            .map(|it| &it.path)
            .chain(forms.iter().map(|it| &it.path));
        let asked: FxHashSet<_> = (paths.flat_map(|it| all_steps(it)))
            .filter_map(|step| match step {
                PathStep::Typed(name) => Some(&**name),
                _ => None,
            })
            .collect();
        let upper = |named| self.mim.name(named).to_ascii_uppercase();
        let mut found = BTreeMap::new();
        for known in &self.program[self.mim.schema].known {
            let mut above = self.mim.declared_as(known.item).peekable();
            if let Some(&next) = above.peek()
                && above.any(|it| asked.contains(self.mim.name(it)))
            {
                found.insert(upper(known.item), upper(next));
            }
        }
        found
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

    /// The type of an attribute, or of its members.
    fn member_type(&self, id: AttributeId) -> &'a Type {
        let ty = &self.program[id].ty;
        self.arm.element(ty).unwrap_or(ty)
    }

    fn name(&self, entity: EntityId) -> String {
        name_in(self.program, self.arm.schema, Named::Entity(entity))
    }
}
