//! The notes in `notes/`, which are compiled in.

use std::sync::LazyLock;

use serde::Deserialize;

use super::Notes;

/// Schemas that share their rules, and so a folder of notes.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Family {
    Ifc,
    Step,
}

macro_rules! files {
    ($folder:literal: $($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../notes/", $folder, "/", $name, ".toml")))),*]
    };
}

#[rustfmt::skip]
const IFC: &[(&str, &str)] = files!("ifc":
    "analysis", "areas", "curves", "elements", "faults", "materials", "people", "placements",
    "planning", "profiles", "properties", "prose", "records", "relationships", "representations",
    "solids", "styles", "units"
);

#[rustfmt::skip]
const STEP: &[(&str, &str)] = files!("step":
    "analysis", "annotation", "areas", "assemblies", "curves-and-surfaces", "faults", "management",
    "products", "properties", "records", "representations", "shape-representations", "solids",
    "styles", "tessellation", "tolerances", "topology", "units", "views"
);

impl Family {
    pub(super) fn notes(self) -> &'static Notes {
        static OF_IFC: LazyLock<Notes> = LazyLock::new(|| parsed(IFC));
        static OF_STEP: LazyLock<Notes> = LazyLock::new(|| parsed(STEP));
        match self {
            Self::Ifc => &OF_IFC,
            Self::Step => &OF_STEP,
        }
    }
}

fn parsed(texts: &[(&str, &str)]) -> Notes {
    let files = texts
        .iter()
        .flat_map(|(name, text)| match Notes::parse(text) {
            Ok(notes) => notes.files,
            Err(error) => unreachable!("the tests read {name}.toml: {error}"),
        });
    Notes {
        files: files.collect(),
    }
}

#[test]
fn every_file_is_compiled_in_and_can_be_read() {
    for (folder, listed) in [("notes/ifc", IFC), ("notes/step", STEP)] {
        let entries = std::fs::read_dir(folder).unwrap().flatten();
        let mut found: Vec<_> = entries
            .map(|it| it.file_name().into_string().unwrap())
            .collect();
        found.sort();
        assert_eq!(
            found,
            Vec::from_iter(listed.iter().map(|it| format!("{}.toml", it.0)))
        );
        assert!(parsed(listed).rule_notes().all(|it| it.says.is_some()));
    }
}
