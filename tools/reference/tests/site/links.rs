//! Reads a written site back, and follows every link in it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The text of each file, by its path from the top with `/` between folders.
pub type Files = BTreeMap<String, String>;

pub fn read(folder: &Path) -> Files {
    let entries = walkdir::WalkDir::new(folder)
        .into_iter()
        .map(Result::unwrap);
    let file = |entry: walkdir::DirEntry| {
        let path = entry.path().strip_prefix(folder).unwrap().to_str().unwrap();
        (
            path.replace('\\', "/"),
            fs::read_to_string(entry.path()).unwrap(),
        )
    };
    entries
        .filter(|it| it.file_type().is_file())
        .map(file)
        .collect()
}

/// Every `"` in text is escaped, so this finds only attributes.
pub fn values<'t>(html: &'t str, attribute: &str) -> Vec<&'t str> {
    let start = format!(" {attribute}=\"");
    html.split(&start)
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap())
        .collect()
}

fn resolve(from: &str, link: &str) -> String {
    match (from.rsplit_once('/'), link.strip_prefix("../")) {
        _ if link.starts_with('#') => format!("{from}{link}"),
        (Some(_), Some(link)) => link.to_owned(),
        (Some((folder, _)), None) => format!("{folder}/{link}"),
        (None, _) => link.to_owned(),
    }
}

fn search_links(files: &Files) -> Vec<String> {
    let script = files["search-index.js"].trim_end().trim_end_matches(';');
    let index: serde_json::Value = serde_json::from_str(script.split_once('=').unwrap().1).unwrap();
    let mut links = Vec::new();
    for row in index["pages"].as_array().unwrap() {
        let folder = &index["schemas"][row[2].as_u64().unwrap() as usize][1];
        let page = format!("{}/{}", folder.as_str().unwrap(), row[3].as_str().unwrap());
        let members = row[5]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it.as_str().unwrap());
        links.extend(members.map(|it| format!("{page}#m.{}", it.to_lowercase())));
        links.push(page);
    }
    links
}

/// Links that lead nowhere, pages that nothing leads to, and ids that a page has twice.
pub fn faults(files: &Files) -> Vec<String> {
    let pages = || files.iter().filter(|it| it.0.ends_with(".html"));
    let mut targets: BTreeSet<_> = files.keys().cloned().collect();
    let (mut faults, mut links) = (Vec::new(), BTreeMap::new());
    for (path, html) in pages() {
        let ids = values(html, "id")
            .into_iter()
            .map(|id| format!("{path}#{id}"));
        faults.extend(
            ids.filter(|id| !targets.insert(id.clone()))
                .map(|id| format!("{id} twice")),
        );
        let own = values(html, "href").into_iter().chain(values(html, "src"));
        let own = own.filter(|&it| it != "data:,").map(|it| resolve(path, it));
        links.extend(own.filter(|it| it != path).map(|it| (it, &**path)));
    }
    let orphans = pages().filter(|it| !links.contains_key(it.0));
    faults.extend(orphans.map(|it| format!("no link to {}", it.0)));
    links.extend(
        search_links(files)
            .into_iter()
            .map(|it| (it, "the search index")),
    );
    let broken = links.iter().filter(|it| !targets.contains(it.0));
    faults.extend(broken.map(|(link, from)| format!("{from} links to {link}")));
    faults
}
