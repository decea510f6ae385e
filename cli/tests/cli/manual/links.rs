//! Every link between pages leads to a file and a heading that exist.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use walkdir::WalkDir;

use super::checkout;

#[derive(Default)]
struct Page {
    anchors: Vec<String>,
    /// Those that stay in the checkout.
    links: Vec<String>,
}

impl Page {
    fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).unwrap();
        let (mut page, mut heading) = (Self::default(), String::new());
        for event in Parser::new_ext(&text, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Heading { .. }) => heading.clear(),
                Event::Text(words) | Event::Code(words) => heading += &words,
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor_of(&heading)),
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. })
                    if !dest_url.contains("://") =>
                {
                    page.links.push(dest_url.into_string());
                }
                _ => {}
            }
        }
        page
    }
}

/// As GitHub makes it: `Removing, replacing` gives `removing-replacing`.
fn anchor_of(heading: &str) -> String {
    heading
        .to_lowercase()
        .replace(' ', "-")
        .replace(|it: char| !it.is_alphanumeric() && !"-_".contains(it), "")
}

fn pages_in(folder: &str, depth: usize) -> impl Iterator<Item = PathBuf> {
    WalkDir::new(checkout().join(folder))
        .max_depth(depth)
        .into_iter()
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
}

fn broken_links(page: &Path) -> Vec<String> {
    let is_broken = |link: &String| {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = match file {
            "" => page.to_owned(),
            _ => page.with_file_name(file),
        };
        let has_anchor = || Page::read(&target).anchors.iter().any(|it| it == anchor);
        !(target.exists() && (anchor.is_empty() || has_anchor()))
    };
    let links = Page::read(page).links;
    links.into_iter().filter(is_broken).collect()
}

#[test]
fn every_link_leads_somewhere() {
    let folders = [(".", 1), ("docs", usize::MAX), ("schemas", 1), ("tests", 2)];
    let mut broken = Vec::new();
    for page in folders
        .into_iter()
        .flat_map(|(it, depth)| pages_in(it, depth))
    {
        let links = broken_links(&page).into_iter();
        broken.extend(links.map(|link| format!("{}: {link}", page.display())));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_missing_file_or_heading_is_a_broken_link() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("a.md");
    let text = "# The `a`, again\n[1](#the-a-again) [2](a.md#the-a) [3](a.md) ![4](b.svg)";
    fs::write(&page, text).unwrap();
    assert_eq!(broken_links(&page), ["a.md#the-a", "b.svg"]);
}

#[test]
fn the_readme_links_to_every_page() {
    let links = Page::read(&checkout().join("README.md")).links;
    for page in pages_in("docs", usize::MAX) {
        let page = page.strip_prefix(checkout()).unwrap();
        let is_linked = links.iter().any(|link| Path::new(link) == page);
        assert!(is_linked, "add {} to the README's table", page.display());
    }
}
