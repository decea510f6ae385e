//! The schema of these tests. Reading does not look at the types of attributes.
//!
//! ```text
//! TYPE length = REAL;                                     -- short name LNGTH
//! ENTITY holder; content;                                 -- short name HLDR
//! ENTITY item; name;
//! ENTITY point SUBTYPE OF (item); coordinates;
//! ENTITY b_spline SUBTYPE OF (item); degree; points;
//! ENTITY bounded SUBTYPE OF (item); DERIVE SELF\item.name;
//! ENTITY owned; name;
//! ENTITY tag_0; ... ENTITY tag_19;
//! ```

use std::sync::{Arc, LazyLock};

use express_runtime::tables::*;
use express_runtime::{Dictionary, Schema};

pub const TAGS: u32 = 20;

pub fn schema() -> Schema {
    static SCHEMA: LazyLock<Schema> = LazyLock::new(build);
    SCHEMA.clone()
}

fn build() -> Schema {
    let attribute = |name| AttributeRow {
        name,
        ty: Type::Simple(Simple::Generic),
        kind: AttributeKind::Required,
        original: None,
    };
    let entity = |name, supertypes, attributes| EntityRow {
        name,
        supertypes,
        attributes,
        unique: &[],
        rules: &[],
    };
    let item = [EntityId(1)];
    let derived = AttributeRow {
        kind: AttributeKind::Derived(Code::Omitted),
        original: Some(AttributeId(item[0], 0)),
        ..attribute("name")
    };
    let attributes = [
        attribute("content"),
        attribute("name"),
        attribute("coordinates"),
        attribute("degree"),
        attribute("points"),
        derived,
    ];
    let tags: Vec<_> = (0..TAGS).map(|tag| format!("tag_{tag}")).collect();
    let mut entities = vec![
        entity("holder", &[][..], &attributes[0..1]),
        entity("item", &[], &attributes[1..2]),
        entity("point", &item, &attributes[2..3]),
        entity("b_spline", &item, &attributes[3..5]),
        entity("bounded", &item, &attributes[5..]),
        entity("owned", &[], &attributes[1..2]),
    ];
    entities.extend(tags.iter().map(|tag| entity(tag, &[], &[])));
    #[expect(
        clippy::single_range_in_vec_init,
        reason = "the rows hold lists of ranges"
    )]
    let tables = Tables {
        schemas: &[SchemaRow {
            name: "shop",
            object_identifier: Some("{ 1 0 10303 999 1 1 2 }"),
            imported: &[0..=0],
            entities: &[0..=entities.len() as u32 - 1],
            types: &[0..=0],
            renames: &[],
            short_names: &[
                (Named::Entity(EntityId(0)), "HLDR"),
                (Named::Type(TypeId(0)), "LNGTH"),
            ],
            constraints: &[],
            global_rules: &[],
        }],
        entities: &entities,
        types: &[TypeRow {
            name: "length",
            underlying: Underlying::Defined(Type::Simple(Simple::Real)),
            rules: &[],
        }],
        constraints: &[],
        global_rules: &[],
    };
    Schema::new(&Arc::new(Dictionary::new(&tables, None)), 0)
}
