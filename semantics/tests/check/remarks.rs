//! Tags and links of annotated EXPRESS reach what they name.

use express_semantics::{Checker, Location, Program, RuleKind, SourceFile, Span};

use crate::{check, codes};

const SHOP: &str = r#"-- Beside the schema.
SCHEMA shop;
USE FROM store (shelf AS rack);
CONSTANT limit : REAL := 9.0; END_CONSTANT;
TYPE finish = ENUMERATION OF (matte, glossy); END_TYPE;
ENTITY part; -- Beside the part.
  mass, size : REAL; --"size" By a bare name.
UNIQUE
  UR1 : mass;
WHERE
  WR1 : mass > 0.0;
  size > 0.0;
  -- IP2: In the listing,
  -- on two lines.
  -- IP3:
END_ENTITY;
ENTITY bolt SUBTYPE OF (part);
  SELF\part.size : INTEGER;
END_ENTITY;
SUBTYPE_CONSTRAINT kinds FOR part; ONEOF (bolt); END_SUBTYPE_CONSTRAINT;
FUNCTION heavy (item : part) : BOOLEAN;
  REPEAT turn := 1 TO 2; ; END_REPEAT;
  RETURN (item.mass > limit);
END_FUNCTION;
RULE few FOR (part); WHERE WR1 : SIZEOF(part) < 9; END_RULE;
END_SCHEMA;
(*"shop.__fund_cons" Concepts. *)
(*"shop.__expressg" image::map.svg[] *)
(*"shop.limit" The limit. *)
(*"shop.finish.matte" Dull. *)
(*"shop.glossy" Shiny. *)
(*"SHOP.Part.__note" A note. *)
(*"part.mass" Without the schema. *)
(*"shop.part.ur:UR1" Unique. *)
(*"shop.part.wr:WR1" Positive. *)
(*"shop.part.WR1.__example" One gram. *)
(*"shop.part.ip:IP1.__note" On the first. *)
(*"shop.part.ip:IP1" The first. *)
(*"shop.part.wr:IP4" The fourth. *)
(*"shop.bolt.SELF\part.size" Redeclared. *)
(*"shop.bolt.mass.__note" Inherited. *)
(*"shop.rack" Imported. *)
(*"shop.kinds" The kinds. *)
(*"shop.heavy.item" What is weighed. *)
(*"shop.heavy.turn" A counter. *)
(*"shop.few.wr:WR1" Few parts. *)
(*"shop.few" <<express:shop>> <<express:shop.rack>> <<express:shop.bolt.mass,its mass>>
  <<express:shop:shop.finish.matte>> <<express:shop:heavy>> <<express:shop.part.ip:IP1>>
  <<express:shop.few.wr:WR1>> <<express:shop.kinds>> <<express:absent.thing>> *)
"#;
const STORE: &str = "SCHEMA store; ENTITY shelf; END_ENTITY; END_SCHEMA;";

fn shop() -> Program {
    let checker = Checker::new()
        .text("shop.exp", SHOP)
        .text("store.exp", STORE);
    let outcome = checker.check().unwrap();
    assert_eq!(outcome.diagnostics, []);
    outcome.program.unwrap()
}

/// The place in `shop` where this text starts.
fn at(program: &Program, text: &str) -> Location {
    let start = SHOP.find(text).unwrap();
    let (schema, span) = (
        program.schema_named("shop").unwrap(),
        Span::from(start..start),
    );
    Location { schema, span }
}

#[test]
fn every_form_of_tag_reaches_its_subject() {
    let program = shop();
    let cases = [
        (
            "shop;",
            "Beside the schema.\n\n> **Fundamental concepts and assumptions:** Concepts.",
        ),
        ("limit :", "The limit."),
        ("matte,", "Dull."),
        ("glossy)", "Shiny."),
        (
            "part; --",
            "Beside the part.\n\n> **Note:** A note.\n\n**Informal propositions**\n\n\
            - `IP2`: In the listing,\n  on two lines.\n\
            - `IP1`: The first.\n\n  > **Note:** On the first.\n- `IP4`: The fourth.",
        ),
        (
            "mass, size",
            "Without the schema.\n\n> **Note:** Inherited.",
        ),
        ("size : REAL", "By a bare name."),
        ("UR1 :", "Unique."),
        ("WR1 : mass", "Positive.\n\n> **Example:** One gram."),
        ("size > 0.0", ""),
        ("size : INTEGER", "Redeclared."),
        ("kinds FOR", "The kinds."),
        (
            "heavy (",
            "**Parameters**\n\n- `item`: What is weighed.\n\n**Local names**\n\n- `turn`: A counter.",
        ),
        ("WR1 : SIZEOF", "Few parts."),
    ];
    for (name, expected) in cases {
        let markdown = program
            .description(at(&program, name))
            .to_markdown(|_| None);
        assert_eq!(markdown, expected, "{name}");
    }
    let (_, shelf) = program.entities().find(|it| it.1.name == "shelf").unwrap();
    let description = program.description(shelf.location);
    assert_eq!(description.first_paragraph().unwrap(), "Imported.");
    let (_, part) = program.entities().next().unwrap();
    assert_eq!(part.where_rules[0].doc.as_deref(), Some("Positive."));
}

#[test]
fn links_lead_through_imports_and_supertypes() {
    let program = shop();
    let markdown = program
        .description(at(&program, "few FOR"))
        .to_markdown(|link| {
            let target = program.link_target(link)?;
            let name = program[target.location.schema]
                .source
                .slice(target.location.span);
            Some(format!("{name}/{}", target.member.unwrap_or_default()))
        });
    assert_eq!(
        markdown,
        "[shop](shop/) [rack](shelf/) [its mass](mass/mass)\n[matte](matte/matte) [heavy](heavy/) \
        [IP1](IP1/IP1)\n[WR1](WR1/WR1) [kinds](kinds/) thing"
    );
}

#[test]
fn formatting_changes_no_description() {
    let descriptions = |text: &str| {
        let checker = Checker::new()
            .text("shop.exp", text)
            .text("store.exp", STORE);
        let program = checker.check().unwrap().program.unwrap();
        let entities = program.entities().map(|(_, it)| it.location);
        let places = (entities.chain(program.attributes().map(|(_, it)| it.location)))
            .chain(program.schemas().map(|(_, it)| it.location))
            .chain(program.rules().map(|(_, it)| it.location));
        Vec::from_iter(places.map(|it| program.description(it)))
    };
    let formatted = express_parser::format(&SourceFile::new("shop.exp", SHOP)).unwrap();
    assert_ne!(formatted, SHOP);
    assert_eq!(descriptions(&formatted), descriptions(SHOP));
}

#[test]
fn a_finding_is_explained_without_markup() {
    let text = r#"SCHEMA s; ENTITY e; a : REAL; WHERE WR1 : a > 0.0; END_ENTITY; END_SCHEMA;
        (*"s.e.wr:WR1.__note" Not this. *)
        (*"s.e.wr:WR1" The *size* of an <<express:s.e,element>>
        is positive.

        Nor this. *)"#;
    let (program, arena) = (check(text).program.unwrap(), Default::default());
    let rows = express_semantics::describe::remarks(&program, &arena);
    assert_eq!(rows[0].remark, "The size of an element is positive.");
}

#[test]
fn an_editor_finds_the_names_in_tags_and_links() {
    let program = shop();
    let mass = at(&program, "mass, size");
    let names = program
        .names_in_remarks(mass.schema, express_semantics::editing::SchemaText::Listing)
        .into_iter();
    let of_mass = names.filter(|it| it.1.span.start == mass.span.start);
    let found = of_mass.map(|(span, _)| &SHOP[span.start as usize - 5..span.end as usize]);
    assert_eq!(
        Vec::from_iter(found),
        ["part.mass", "bolt.mass", "bolt.mass"]
    );
}

#[test]
fn a_tag_is_not_faulted_for_another_error() {
    let remarks = r#"(*"s.e.a" <<express:s.e.b>> *) (*"s.e.wr:WR1.__note" *)"#;
    let broken = check(&format!(
        "SCHEMA s; ENTITY e; a REAL; END_ENTITY; END_SCHEMA; {remarks}"
    ));
    assert_eq!(codes(&broken).len(), 1);
    let unloaded = check(&format!("SCHEMA s; USE FROM absent; END_SCHEMA; {remarks}"));
    assert_eq!(codes(&unloaded), ["unknown-schema"]);
}

#[test]
fn an_included_file_is_read_but_not_faulted_and_its_annex_takes_its_propositions() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text| std::fs::write(folder.path().join(name), text).unwrap();
    write(
        "s.exp",
        r#"SCHEMA s; ENTITY e; a : REAL; END_ENTITY; END_SCHEMA;
        (*"s.e.ip:IP1" It is *small*. *) (*"s.f" <<express:s.g>> *)"#,
    );
    write(
        "s.annex",
        "SCHEMA s; ENTITY e; WHERE IP1 : a < 1.0; END_ENTITY; END_SCHEMA;",
    );
    let user = Checker::new().text("user.exp", "SCHEMA user; USE FROM s; END_SCHEMA;");
    let outcome = user.include(folder.path()).check().unwrap();
    assert_eq!(outcome.diagnostics, []);
    let program = outcome.program.unwrap();
    let rule = &program.entities().next().unwrap().1.where_rules[0];
    let description = program.rule_description(rule.location, RuleKind::Informal);
    assert_eq!(description.first_paragraph().unwrap(), "It is small.");
}
