//! What the compiler says to a program that uses the types wrongly, and what it leaves to the program.

use crate::project::Project;

const SCHEMA: &str = "SCHEMA a;
    ENTITY part; id : STRING; note : OPTIONAL STRING; END_ENTITY;
    ENTITY bolt SUBTYPE OF (part); size : REAL; END_ENTITY;
    END_SCHEMA;";

#[test]
fn a_mistake_is_a_compile_error_that_says_what_to_do() {
    let project = Project::new("misuse", r#"source("a.exp")"#);
    project.write("a.exp", SCHEMA);
    project.write_main(
        r#"let bolt = a::new_model().create(a::NewBolt::required("b")).unwrap();
        bolt.id();
        bolt.size();"#,
    );
    let log = project.has_schemas("");
    assert_eq!(
        log.matches("call `model.get(key)?` first").count(),
        2,
        "{log}"
    );
    assert!(
        log.contains("argument #2 of type `f64` is missing"),
        "{log}"
    );

    project.write_main(
        r#"impl a::Bolt { fn id(self, model: &express_runtime::Model) -> String { model.get(self).unwrap().id().unwrap() } }
        let mut model = a::new_model();
        let bolt = model.create(a::NewBolt::required("own", 1.0)).unwrap();
        print!("{}", bolt.id(&model));"#,
    );
    project.has_schemas("a own");
}

#[test]
fn serde_without_its_feature_is_named() {
    let project = Project::new("no_serde", r#"source("a.exp").serde()"#);
    project.write("a.exp", SCHEMA);
    assert!(project.has_schemas("").contains("turn on that feature"));
}
