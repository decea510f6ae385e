//! The support schemas against the published library.

use express_semantics::{AttributeKind, Checker, EntityId, Named, Program, Type, TypeKind};

/// A type by all that decides which values a file may hold, but for a SELECT's members.
fn spelled(program: &Program, ty: &Type) -> String {
    match ty {
        Type::Aggregate(it) => {
            let element = spelled(program, &it.element);
            format!(
                "{:?} {:?} {} {} {element}",
                it.kind, it.bounds, it.optional, it.unique
            )
        }
        Type::Named(named) => {
            let name = program.name_of(*named).to_lowercase();
            match named {
                Named::Entity(_) => name,
                Named::Type(id) => match &program[*id].kind {
                    TypeKind::Defined(underlying) => {
                        format!("{name} = {}", spelled(program, underlying))
                    }
                    TypeKind::Select(_) => name,
                    TypeKind::Enumeration(it) => {
                        format!(
                            "{name} {:?}",
                            Vec::from_iter(it.items.iter().map(|item| item.name.to_lowercase()))
                        )
                    }
                },
            }
        }
        simple => format!("{simple:?}"),
    }
}

fn layout(program: &Program, entity: EntityId) -> Vec<String> {
    let slots = program[entity].layout.iter().map(|slot| {
        let (original, in_force) = (&program[slot.original], &program[slot.in_force]);
        let is_derived = matches!(in_force.kind, AttributeKind::Derived(_));
        let name = format!("{}.{}", program[original.owner].name, original.name).to_lowercase();
        format!(
            "{name}: {} optional={} derived={is_derived}",
            spelled(program, &in_force.ty),
            in_force.optional
        )
    });
    slots.collect()
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn every_support_entity_has_the_published_layout() {
    let check = |checker: Checker| checker.check().unwrap().program.unwrap();
    let ours = check(Checker::new().source("../../schemas"));
    let library = Checker::new()
        .source("../../schemas")
        .exclude("../../schemas/support");
    let published = check(library.include(crate::corpus("schemas/library")));
    let mut compared = 0;
    for (id, entity) in ours.entities() {
        let schema = &ours[entity.location.schema];
        if !schema.source.path().starts_with("../../schemas/support") {
            continue;
        }
        let twin = published[published.schema_named(&schema.name).expect(&schema.name)]
            .declarations
            .entities
            .iter()
            .find(|&&other| published[other].name.eq_ignore_ascii_case(&entity.name));
        assert_eq!(
            layout(&ours, id),
            layout(&published, *twin.expect(&entity.name)),
            "{}",
            entity.name
        );
        compared += 1;
    }
    assert!(compared > 0);
    println!("{compared} entities");
}
