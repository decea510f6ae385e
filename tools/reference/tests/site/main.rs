//! Sites are judged by reading their files back.

mod annotated;
mod diagrams;
mod links;
mod shipped;
mod text;

use express_parser::SourceFile;
use express_reference::Site;
use express_semantics::Checker;

use links::Files;

fn site(checker: Checker, mappings: Vec<SourceFile>) -> Files {
    let outcome = checker.check().unwrap();
    let program = (outcome.program).unwrap_or_else(|| panic!("{:#?}", outcome.diagnostics));
    let folder = tempfile::tempdir().unwrap();
    let site = mappings
        .into_iter()
        .fold(Site::new(&program), Site::mapping);
    let written = site.write(folder.path().join("a site")).unwrap();
    let files = links::read(written.index.parent().unwrap());
    assert_eq!(
        files.len(),
        links::read(folder.path()).len(),
        "a file is outside the site"
    );
    assert_eq!(
        files.keys().filter(|it| it.ends_with(".html")).count(),
        written.pages
    );
    files
}

fn section<'t>(html: &'t str, id: &str) -> &'t str {
    let (_, rest) = html
        .split_once(&format!("<section id=\"{id}\">"))
        .expect(id);
    rest.split_once("</section>").unwrap().0
}

/// What is between the tags, with single spaces.
fn text(html: &str) -> String {
    let pieces = html
        .split('<')
        .map(|it| it.split_once('>').map_or(it, |it| it.1));
    Vec::from_iter(pieces.flat_map(str::split_whitespace)).join(" ")
}
