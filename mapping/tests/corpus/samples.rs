//! The sample tables, converted here, give what real files hold.
//!
//! Each figure is worked out twice: from the ARM, and straight from the MIM without any mapping.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use express_mapping::Mapping;
use express_mapping::compiler::check_sound_entries;
use express_runtime::{Data, Instance, Model, ReadOptions};
use express_semantics::{Checker, SourceFile};

use crate::{corpus, mappings};

fn mapping() -> Mapping {
    let folder = tempfile::tempdir().unwrap();
    for sample in fs::read_dir(corpus().join("mappings/module-xml")).unwrap() {
        let document = SourceFile::read(sample.unwrap().path()).unwrap();
        let table = express_extract::extract_mapping(&document)
            .unwrap()
            .unwrap();
        fs::write(folder.path().join(table.file_name()), table.text()).unwrap();
    }
    let checker = Checker::new()
        .source(Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/ap242.mapping"))
        .include(folder.path())
        .include(corpus().join("smrl12/library"));
    let outcome = check_sound_entries(&checker).unwrap();
    // The samples are older than the library, which no longer has these.
    let errors = outcome
        .schemas
        .diagnostics
        .iter()
        .filter(|it| it.is_error());
    let stale: Vec<_> = errors
        .map(|it| it.primary.file.slice(it.primary.span))
        .collect();
    assert_eq!(
        stale,
        [
            "element_with_dimension_select",
            "dimension_target",
            "application_domain"
        ]
    );
    mappings(outcome).remove(0)
}

/// Every AP214 and AP242 file, by the long form that reads it.
fn files() -> BTreeMap<&'static str, Vec<PathBuf>> {
    let mut files = BTreeMap::<_, Vec<_>>::new();
    for folder in ["step", "exports"] {
        for path in fs::read_dir(corpus().join(folder))
            .unwrap()
            .map(|it| it.unwrap().path())
        {
            if !path
                .extension()
                .is_some_and(|it| it == "stp" || it == "step")
            {
                continue;
            }
            let input = ReadOptions::new().open(&path).unwrap();
            let schema = match input.header().schema_names().next().unwrap() {
                name if name.starts_with("AUTOMOTIVE_DESIGN") => "ap214e3",
                name if name.starts_with("AP242") => "ap242e4",
                _ => continue,
            };
            files.entry(schema).or_default().push(path);
        }
    }
    files
}

fn all<'m>(model: &'m Model, entity: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    model
        .all_named(entity)
        .unwrap_or_else(|error| panic!("{error}"))
}

/// Follows attributes, which dots separate.
fn at<'m>(start: Instance<'m>, path: &str) -> Instance<'m> {
    let step = |it: Instance<'m>, name| it.attribute_as(name).unwrap();
    path.split('.').fold(start, step)
}

/// Empty if it is not set.
fn list<'m>(instance: Instance<'m>, name: &str) -> Vec<Instance<'m>> {
    instance.attribute_as(name).unwrap_or_default()
}

/// A simple value as text, without its type. What is not set is empty.
fn text(instance: Instance<'_>, name: &str) -> String {
    fn plain(value: Data<Instance<'_>>) -> String {
        match value {
            Data::Typed(_, inner) => plain(*inner),
            Data::String(text) => text,
            Data::Enumeration(item) => item.to_lowercase(),
            Data::Real(number) => number.to_string(),
            Data::Integer(number) => number.to_string(),
            Data::Unset => String::new(),
            other => panic!("{other:?}"),
        }
    }
    plain(instance.attribute(name).unwrap())
}

/// The names that one side has for a measure's unit and a factor's unit.
struct Side {
    unit: &'static str,
    base_unit: &'static str,
}

const ARM: Side = Side {
    unit: "unit",
    base_unit: "base_unit",
};
const MIM: Side = Side {
    unit: "unit_component",
    base_unit: "unit",
};

impl Side {
    fn unit(&self, unit: Instance<'_>) -> String {
        if unit.is_a("derived_unit") {
            let power = |it| {
                format!(
                    "{}^{}",
                    self.unit(at(it, self.base_unit)),
                    text(it, "exponent")
                )
            };
            Vec::from_iter(list(unit, "elements").into_iter().map(power)).join(" ")
        } else if unit.is_a("si_unit") {
            text(unit, "prefix") + &text(unit, "name")
        } else {
            text(unit, "name")
        }
    }

    fn measure(&self, measure: Instance<'_>) -> String {
        format!(
            "{} {}",
            text(measure, "value_component"),
            self.unit(at(measure, self.unit))
        )
    }
}

/// Each kind of thing, with a line for each one of it.
type Figures = BTreeMap<&'static str, Vec<String>>;

fn sorted(figures: [(&'static str, Vec<String>); 6]) -> Figures {
    let mut figures = Figures::from(figures);
    figures.values_mut().for_each(|lines| lines.sort());
    figures
}

const TOLERANCES: [&str; 7] = [
    "angularity_tolerance",
    "flatness_tolerance",
    "line_profile_tolerance",
    "parallelism_tolerance",
    "perpendicularity_tolerance",
    "position_tolerance",
    "surface_profile_tolerance",
];

fn kind(tolerance: Instance<'_>) -> &'static str {
    TOLERANCES.iter().find(|it| tolerance.is_a(it)).unwrap()
}

fn from_arm(arm: &Model) -> Figures {
    let part = |usage, side| text(at(at(usage, side), "defined_version.of_product"), "id");
    let properties = all(arm, "Property_representation").flat_map(|link| {
        let name = text(at(link, "property"), "description");
        let items = list(at(link, "used_representation"), "items").into_iter();
        items.map(move |item| format!("{name}: {} = {}", text(item, "name"), ARM.measure(item)))
    });
    let dimension = |it| match at(it, "dimension_value") {
        value if value.is_a("Tolerance_range") => ARM.measure(at(value, "upper_range")),
        value if value.is_a("Value_with_unit") => ARM.measure(value),
        value => ARM.measure(at(value, "limited_value")),
    };
    let bounds = |it| {
        ["lower_bound", "upper_bound"]
            .map(|end| ARM.measure(at(it, end)))
            .join(" to ")
    };
    let tolerance = |it| format!("{} {}", kind(it), ARM.measure(at(it, "tolerance_value")));
    let usage = |it| {
        format!(
            "{} in {}",
            part(it, "related_view"),
            part(it, "relating_view")
        )
    };
    let limited = all(arm, "Dimension_value_with_limitation");
    sorted([
        ("parts", all(arm, "Part").map(|it| text(it, "id")).collect()),
        (
            "usages",
            all(arm, "Next_assembly_usage").map(usage).collect(),
        ),
        ("property values", properties.collect()),
        (
            "dimensions",
            all(arm, "Geometric_dimension").map(dimension).collect(),
        ),
        (
            "plus-minus tolerances",
            limited.map(|it| bounds(at(it, "defined_by"))).collect(),
        ),
        (
            "geometric tolerances",
            all(arm, "Geometric_tolerance").map(tolerance).collect(),
        ),
    ])
}

fn from_mim(mim: &Model) -> Figures {
    let is_part = |product: &Instance<'_>| {
        let categories = product.used_in("product_related_product_category", "products");
        !categories
            .unwrap()
            .iter()
            .any(|it| text(*it, "name") == "document")
    };
    let part = |usage, side| text(at(at(usage, side), "formation.of_product"), "id");
    let measures = |representation| {
        let items = list(representation, "items").into_iter();
        items.filter(|it| it.is_a("measure_representation_item"))
    };
    let properties = all(mim, "property_definition_representation")
        .filter(|link| is_of_mapped_thing(at(*link, "definition")))
        .flat_map(|link| {
            let name = text(at(link, "definition"), "description");
            let items = measures(at(link, "used_representation"));
            items.map(move |item| {
                format!(
                    "{name}: {} = {}",
                    text(item, "representation_item.name"),
                    MIM.measure(item)
                )
            })
        });
    let dimension = |link| {
        let values: Vec<_> = measures(at(link, "representation")).collect();
        let limit = values.iter().find(|it| text(**it, "name") == "upper limit");
        MIM.measure(*limit.unwrap_or(&values[0]))
    };
    let bounds = |it| {
        ["lower_bound", "upper_bound"]
            .map(|end| MIM.measure(at(it, end)))
            .join(" to ")
    };
    let tolerance = |it| format!("{} {}", kind(it), MIM.measure(at(it, "magnitude")));
    let usage = |it| {
        format!(
            "{} in {}",
            part(it, "related_product_definition"),
            part(it, "relating_product_definition")
        )
    };
    let dimensions = all(mim, "dimensional_characteristic_representation");
    sorted([
        (
            "parts",
            all(mim, "product")
                .filter(is_part)
                .map(|it| text(it, "id"))
                .collect(),
        ),
        (
            "usages",
            all(mim, "next_assembly_usage_occurrence")
                .map(usage)
                .collect(),
        ),
        ("property values", properties.collect()),
        ("dimensions", dimensions.map(dimension).collect()),
        (
            "plus-minus tolerances",
            all(mim, "plus_minus_tolerance")
                .map(|it| bounds(at(it, "range")))
                .collect(),
        ),
        (
            "geometric tolerances",
            all(mim, "geometric_tolerance").map(tolerance).collect(),
        ),
    ])
}

/// Properties of annotations are left out, since no table here has those.
fn is_of_mapped_thing(property: Instance<'_>) -> bool {
    property.is_a("property_definition") && !at(property, "definition").is_a("characterized_object")
}

#[test]
#[ignore = "needs EXPRESS_CORPUS"]
fn real_files_give_their_parts_usages_properties_and_tolerances() {
    let mapping = mapping();
    let (mut totals, mut faults) = (BTreeMap::<_, usize>::new(), Vec::new());
    for (schema, files) in files() {
        let schemas =
            express_interpreter::load(corpus().join(format!("schemas/long/{schema}.exp")));
        let schemas = schemas.unwrap();
        for file in files {
            let input = ReadOptions::new().open(&file).unwrap();
            let mim = input.read(schemas.sources().next().unwrap()).unwrap();
            let found = from_arm(mapping.to_arm(&mim).unwrap().model());
            for (kind, wanted) in from_mim(&mim) {
                *totals.entry(kind).or_default() += wanted.len();
                if found[kind] != wanted {
                    let lost: Vec<_> = wanted
                        .iter()
                        .filter(|it| !found[kind].contains(it))
                        .collect();
                    faults.push(format!(
                        "{file:?}: {} {kind} of {}; lost: {lost:?}",
                        found[kind].len(),
                        wanted.len()
                    ));
                }
            }
            *totals.entry("files").or_default() += 1;
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    println!("{totals:?}");
    assert!(totals.len() == 7 && totals.values().all(|&count| count > 0));
}
