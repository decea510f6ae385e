use express_codegen::{Builder, Checker, Error};

fn rules() -> Builder {
    Builder::new().source("cases/rules.exp")
}

#[test]
fn output_does_not_depend_on_the_order_of_sources() {
    let code = |paths: [&str; 2]| {
        Builder::new()
            .source(paths[0])
            .source(paths[1])
            .generate()
            .unwrap()
            .code
    };
    let [a, b] = ["cases/rules.exp", "cases/extensions.exp"];
    assert!(code([a, b]) == code([b, a]));
}

#[test]
fn the_typed_api_can_be_limited() {
    let has_kit = |builder: Builder| builder.generate().unwrap().code.contains("pub struct Kit");
    assert!(!has_kit(rules().only(["PART"])));
    assert!(has_kit(rules().only_with_subtypes(["part"])));
    assert!(matches!(
        rules().only(["prat"]).generate(),
        Err(Error::UnknownEntity(_))
    ));
}

#[test]
fn functions_come_with_the_rules_or_on_request() {
    let is_callable =
        |builder: Builder| builder.generate().unwrap().code.contains("\"total_mass\"");
    assert!(is_callable(rules()));
    assert!(!is_callable(rules().rules(false)));
    assert!(is_callable(rules().rules(false).functions(["Total_Mass"])));
    for wrong in ["total", "add"] {
        assert!(matches!(
            rules().functions([wrong]).generate(),
            Err(Error::UnknownFunction(_))
        ));
    }
}

#[test]
fn the_widest_selects_get_their_conversions_on_request() {
    let subtypes = (0..100).map(|it| format!("ENTITY e{it} SUBTYPE OF (top); END_ENTITY;"));
    let selects = (0..61).map(|it| format!("TYPE s{it} = SELECT (top); END_TYPE;"));
    let declarations = String::from_iter(subtypes.chain(selects));
    let text = format!("SCHEMA s; ENTITY top; END_ENTITY; {declarations} END_SCHEMA;");
    let builder = Builder::from(Checker::new().text("s.exp", text));
    let counts = |builder: Builder| {
        let code = builder.generate().unwrap().code;
        ["From<E7<R>> for S", "all_conversions"].map(|it| code.matches(it).count())
    };
    assert_eq!(counts(builder.clone()), [60, 1]);
    assert_eq!(counts(builder.all_conversions()), [61, 0]);
}

#[test]
fn a_lean_build_has_no_conveniences() {
    let code = |name| std::fs::read_to_string(format!("{}/{name}.rs", env!("OUT_DIR"))).unwrap();
    let (full, lean) = (code("api"), code("lean"));
    for extra in [
        "fn required",
        "mod subtypes",
        "for Place<R> {\n        #[inline]\n        fn from(value: Corner",
        "# Attributes",
        "ComesFromModelGet",
    ] {
        assert!(full.contains(extra) && !lean.contains(extra), "{extra}");
    }
    assert!(lean.contains("fn points_mut") && lean.contains("pub mod constants"));
}

#[test]
fn an_alias_needs_one_schema() {
    let code = rules().alias("parts").generate().unwrap().code;
    assert!(code.contains("pub use self::rules as parts;"));
    assert!(!rules()
        .alias("rules")
        .generate()
        .unwrap()
        .code
        .contains("pub use self::"));
    let several = Builder::new().source("cases/extensions.exp").alias("parts");
    assert!(matches!(several.generate(), Err(Error::AmbiguousAlias(_))));
}

#[test]
fn a_warning_can_be_allowed_or_denied() {
    let text = "SCHEMA s; ENTITY a; WHERE 'S.B' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;";
    let builder = || Builder::from(Checker::new().text("s.exp", text));
    let code = builder().generate().unwrap().warnings[0].code;
    assert!(builder()
        .allow(code)
        .generate()
        .unwrap()
        .warnings
        .is_empty());
    assert!(matches!(
        builder().deny(code).generate(),
        Err(Error::Invalid(_))
    ));
}

#[test]
fn the_version_check_is_exact() {
    use express_runtime::generated::has_version;
    let version = env!("CARGO_PKG_VERSION");
    assert!(has_version(version));
    assert!(!has_version(&format!("{version}1")) && !has_version(&version[1..]));
}

#[test]
fn a_faulty_mapping_entry_fails_the_build_unless_it_is_skipped() {
    let published = "../../mapping/tests/published";
    let builder = Builder::new()
        .source(format!("{published}/faulty_entries.mapping"))
        .include(format!("{published}/garden"))
        .embed_mappings();
    assert!(matches!(builder.generate(), Err(Error::Invalid(_))));

    let builder = builder.skip_faulty_mapping_entries();
    let generated = builder.generate().unwrap();
    assert!(generated.code.contains("pub fn mapping()"));
    assert_eq!(generated.warnings.len(), 5);
    assert!((generated.warnings.iter()).all(|it| it.message.ends_with("the entry is left out")));

    let second = builder.source(format!("{published}/derived.mapping"));
    assert!(matches!(second.generate(), Err(Error::Invalid(_))));
}
