//! The sites of large published schemas.

#[path = "site/links.rs"]
mod links;

use express_reference::Site;
use express_semantics::Checker;

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn no_link_is_broken_and_every_declaration_has_its_diagram() {
    let corpus = std::env::var("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set");
    for name in ["ap242e4", "ifc4x3"] {
        let checker = Checker::new().source(format!("{corpus}/schemas/long/{name}.exp"));
        let program = checker.check().unwrap().program.unwrap();
        let folder = tempfile::tempdir().unwrap();
        Site::new(&program).write(&folder).unwrap();
        let files = links::read(folder.path());
        assert_eq!(links::faults(&files), [""; 0], "{name}");
        let drawn = files.values().filter(|it| it.contains("<svg")).count();
        assert_eq!(
            drawn,
            program.entities().len() + program.types().len(),
            "{name}"
        );
    }
}
