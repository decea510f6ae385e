//! What the checked program says of schemas, entities and types.

use express_semantics::*;

fn program(text: &str) -> Program {
    let outcome = crate::check(text);
    assert_eq!(outcome.diagnostics.first().map(|it| it.to_string()), None);
    outcome.program.unwrap()
}

fn schema<'p>(program: &'p Program, name: &str) -> &'p Schema {
    &program[program.schema_named(name).unwrap()]
}

fn entity<'p>(program: &'p Program, name: &str) -> &'p Entity {
    program
        .entities()
        .find(|(_, it)| it.name == name)
        .unwrap()
        .1
}

fn qualified(program: &Program, id: AttributeId) -> String {
    format!("{}.{}", program[program[id].owner].name, program[id].name)
}

#[test]
fn a_program_can_be_shared_between_threads() {
    let program = program("SCHEMA s 'v1'; END_SCHEMA;");
    let version = std::thread::scope(|it| it.spawn(|| &schema(&program, "S").version).join());
    assert_eq!(version.unwrap().as_deref(), Some("v1"));
}

#[test]
fn a_diamond_lays_out_each_attribute_once_with_its_most_specific_declaration() {
    let program = program(
        r"SCHEMA s;
        ENTITY bottom SUBTYPE OF (left, right); own : REAL; END_ENTITY;
        ENTITY top; a, b, c : NUMBER; END_ENTITY;
        ENTITY left SUBTYPE OF (top); id : STRING; SELF\top.a RENAMED first : REAL;
          DERIVE SELF\top.c : REAL := 1.0; END_ENTITY;
        ENTITY right SUBTYPE OF (top); id : STRING; SELF\top.b : REAL; SELF\top.c : REAL;
          DERIVE area : REAL := 2.0; END_ENTITY;
        END_SCHEMA;",
    );
    let bottom = entity(&program, "bottom");
    let name = |id| qualified(&program, id);
    let originals: Vec<_> = bottom.layout.iter().map(|it| name(it.original)).collect();
    assert_eq!(
        originals,
        [
            "top.a",
            "top.b",
            "top.c",
            "left.id",
            "right.id",
            "bottom.own"
        ]
    );
    let in_force: Vec<_> = bottom.layout.iter().map(|it| name(it.in_force)).collect();
    assert_eq!(in_force[..3], ["left.first", "right.b", "left.c"]);
    assert!(bottom.visible.iter().any(|&id| name(id) == "right.area"));
    let ancestors: Vec<_> = bottom
        .ancestors
        .iter()
        .map(|&id| &program[id].name)
        .collect();
    assert_eq!(ancestors, ["top", "left", "right"]);
}

const LAYERS: &str = "
    SCHEMA base;
    TYPE label = STRING; END_TYPE;
    TYPE owner = SELECT (person); END_TYPE;
    ENTITY person; END_ENTITY;
    ENTITY item SUPERTYPE OF (ONEOF (bolt, nut)); name : label; held_by : owner; END_ENTITY;
    ENTITY bolt SUBTYPE OF (item); END_ENTITY;
    ENTITY nut SUBTYPE OF (item); END_ENTITY;
    FUNCTION one : INTEGER; RETURN (1); END_FUNCTION;
    RULE of_items FOR (item); WHERE TRUE; END_RULE;
    RULE of_pairs FOR (bolt, nut); WHERE TRUE; END_RULE;
    END_SCHEMA;
    SCHEMA middle; USE FROM base (bolt AS screw); REFERENCE FROM base (one); USE FROM top; END_SCHEMA;
    SCHEMA top; USE FROM middle; ENTITY box; END_ENTITY; END_SCHEMA;";

#[test]
fn use_chains_through_cycles_and_reference_does_not() {
    let program = program(LAYERS);
    let names = |name| {
        let names = schema(&program, name).names.iter();
        names
            .map(|it| (&*it.name, it.interface))
            .collect::<Vec<_>>()
    };
    let (used, referenced) = (Interface::Used, Interface::Referenced);
    assert_eq!(
        names("middle"),
        [("box", used), ("one", referenced), ("screw", used)]
    );
    assert_eq!(
        names("top"),
        [("box", Interface::Declared), ("screw", used)]
    );
    let screw = schema(&program, "top").lookup("SCREW").unwrap();
    assert_eq!(program.name_of(screw.item), "bolt");
    assert_eq!(schema(&program, "top").imported.len(), 3);
}

#[test]
fn an_import_brings_supertypes_attribute_types_and_the_rules_on_them() {
    let program = program(LAYERS);
    let top = schema(&program, "top");
    let known: Vec<_> = top.known.iter().map(|it| &*it.name).collect();
    assert_eq!(known, ["item", "screw", "box", "label", "owner"]);
    let rules: Vec<_> = top.rules.iter().map(|&id| &program[id].name).collect();
    assert_eq!(rules, ["of_items"]);
    assert_eq!(
        program[top.constraints[0]].text,
        "SUPERTYPE OF (ONEOF (bolt, nut))"
    );
}

#[test]
fn a_family_has_bases_and_extensions_but_not_siblings() {
    let program = program(
        "SCHEMA s;
        TYPE base = EXTENSIBLE ENUMERATION; END_TYPE;
        TYPE middle = EXTENSIBLE ENUMERATION BASED_ON base WITH (a); END_TYPE;
        TYPE sibling = ENUMERATION BASED_ON base WITH (b); END_TYPE;
        TYPE leaf = ENUMERATION BASED_ON middle WITH (c); END_TYPE;
        END_SCHEMA;",
    );
    let (middle, _) = program.types().nth(1).unwrap();
    let family: Vec<_> = program
        .family(middle)
        .iter()
        .map(|&id| &program[id].name)
        .collect();
    assert_eq!(family, ["base", "middle", "leaf"]);
}

#[test]
fn bounds_are_folded_or_computed_and_remarks_and_labels_are_kept() {
    let program = program(
        "SCHEMA s;
        CONSTANT n : INTEGER := 2 * 3; END_CONSTANT;
        -- A table of numbers.
        ENTITY table;
          size : INTEGER;  -- The last index.
          cells : ARRAY [-n : size] OF STRING (n + 1) FIXED;
        WHERE
          positive : size > 0;
          size < 9;
        END_ENTITY;
        END_SCHEMA;",
    );
    let table = entity(&program, "table");
    let Type::Aggregate(cells) = &program[table.attributes[1]].ty else {
        panic!("not an aggregate");
    };
    assert_eq!(cells.bounds.low, Bound::Constant(-6));
    assert!(matches!(cells.bounds.high, Bound::Computed(_)));
    let limit = Bound::Constant(7);
    assert_eq!(cells.element, Type::String(Width { limit, fixed: true }));
    assert_eq!(table.doc.as_deref(), Some("A table of numbers."));
    assert_eq!(
        program[table.attributes[0]].doc.as_deref(),
        Some("The last index.")
    );
    let rules: Vec<_> = table
        .where_rules
        .iter()
        .map(|it| (&*it.label, &*it.text))
        .collect();
    assert_eq!(rules, [("positive", "size > 0"), ("2", "size < 9")]);
}
