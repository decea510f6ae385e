//! The pages of a site, and the path of each.

use express_semantics::remarks::Description;
use express_semantics::{
    ConstantId, ConstraintId, EntityId, FunctionId, FunctionKind, Item, Named, Program, RuleId,
    SchemaId, TypeId, TypeKind,
};
use rustc_hash::FxHashMap;

pub(crate) const INDEX: &str = "index.html";
/// File systems allow 255 bytes for a name, and Windows little more for a whole path.
const MAX_NAME: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Page {
    Index,
    Schema(SchemaId),
    /// The whole mapping of this ARM.
    Mapping(SchemaId),
    Entity(EntityId),
    Type(TypeId),
    Function(FunctionId),
    Constant(ConstantId),
    Rule(RuleId),
    Constraint(ConstraintId),
}

/// What a page is about.
pub(crate) struct Heading<'p> {
    pub kind: &'static str,
    pub name: &'p str,

    pub schema: Option<SchemaId>,
}

impl Page {
    pub(crate) fn heading(self, program: &Program) -> Heading<'_> {
        macro_rules! heading {
            ($kind:expr, $row:expr) => {
                heading!($kind, $row, &$row.name)
            };
            ($kind:expr, $row:expr, $name:expr) => {
                Heading {
                    kind: $kind,
                    name: $name,

                    schema: Some($row.location.schema),
                }
            };
        }
        match self {
            Page::Index => Heading {
                kind: "",
                name: "Schemas",

                schema: None,
            },
            Page::Schema(id) => heading!("schema", program[id]),
            Page::Mapping(id) => heading!("mapping", program[id]),
            Page::Entity(id) => heading!("entity", program[id]),
            Page::Type(id) => match program[id].kind {
                TypeKind::Defined(_) => heading!("type", program[id]),
                TypeKind::Select(_) => heading!("select", program[id]),
                TypeKind::Enumeration(_) => heading!("enumeration", program[id]),
            },
            Page::Function(id) => match program[id].kind {
                FunctionKind::Function => heading!("function", program[id]),
                FunctionKind::Procedure => heading!("procedure", program[id]),
            },
            Page::Constant(id) => heading!("constant", program[id]),
            Page::Rule(id) => heading!("rule", program[id]),
            Page::Constraint(id) => {
                let name = program[id].name.as_deref().unwrap_or_default();
                heading!("constraint", program[id], name)
            }
        }
    }

    pub(crate) fn description(self, program: &Program) -> Description {
        match self {
            Page::Index | Page::Mapping(_) => Description::default(),
            Page::Schema(id) => program.description(program[id].location),
            Page::Entity(id) => program.item_description(id),
            Page::Type(id) => program.item_description(id),
            Page::Function(id) => program.item_description(id),
            Page::Constant(id) => program.item_description(id),
            Page::Rule(id) => program.rule_description(program[id].location, program[id].kind),
            Page::Constraint(id) => program.description(program[id].location),
        }
    }

    /// The pages of a schema's declarations. A nested function is on that of the one around it.
    pub(crate) fn declared_in(program: &Program, schema: SchemaId) -> impl Iterator<Item = Page> {
        let declared = &program[schema].declarations;
        let functions = declared.functions.iter().filter(|&&id| !program[id].nested);
        let constraints = (declared.constraints.iter()).filter(|&&id| program[id].name.is_some());
        (declared.entities.iter().copied().map(Page::Entity))
            .chain(declared.types.iter().copied().map(Page::Type))
            .chain(declared.rules.iter().copied().map(Page::Rule))
            .chain(constraints.copied().map(Page::Constraint))
            .chain(functions.copied().map(Page::Function))
            .chain(declared.constants.iter().copied().map(Page::Constant))
    }
}

impl From<Item> for Page {
    fn from(item: Item) -> Self {
        match item {
            Item::Entity(id) => Page::Entity(id),
            Item::Type(id) => Page::Type(id),
            Item::Function(id) => Page::Function(id),
            Item::Constant(id) => Page::Constant(id),
        }
    }
}

impl From<Named> for Page {
    fn from(named: Named) -> Self {
        Item::from(named).into()
    }
}

pub(crate) struct Addresses {
    pages: Vec<Page>,
    /// One for each schema.
    folders: Vec<String>,
    files: FxHashMap<Page, (SchemaId, String)>,
}

impl Addresses {
    pub(crate) fn new(program: &Program, has_mapping: impl Fn(SchemaId) -> bool) -> Self {
        let mut addresses = Self {
            pages: vec![Page::Index],
            folders: Vec::new(),
            files: FxHashMap::default(),
        };
        let mut folders = Stems::default();
        for (id, schema) in program.schemas() {
            addresses.folders.push(folders.take("schema", &schema.name));
            let mut add = |page, file| {
                addresses.pages.push(page);
                addresses.files.insert(page, (id, file));
            };
            add(Page::Schema(id), INDEX.to_owned());
            if has_mapping(id) {
                add(Page::Mapping(id), "mapping.html".to_owned());
            }
            let mut files = Stems::default();
            for page in Page::declared_in(program, id) {
                let Heading { kind, name, .. } = page.heading(program);
                add(page, files.take(kind, name) + ".html");
            }
        }
        addresses
    }

    pub(crate) fn pages(&self) -> &[Page] {
        &self.pages
    }

    pub(crate) fn folders(&self) -> &[String] {
        &self.folders
    }

    /// The way to a page, if there is one, from the folder of a schema or else from the top.
    pub(crate) fn link(&self, from: Option<SchemaId>, to: Page) -> Option<String> {
        let up = if from.is_some() { "../" } else { "" };
        if to == Page::Index {
            return Some(format!("{up}{INDEX}"));
        }
        let (schema, file) = self.files.get(&to)?;
        Some(match from == Some(*schema) {
            true => file.clone(),
            false => format!("{up}{}/{file}", self.folders[schema.index()]),
        })
    }
}

/// Gives out the names in one folder: short, distinct in any letter case, and of letters, digits,
/// `_` and `-` only. The prefix keeps them apart from the site's own files and from Windows devices.
#[derive(Default)]
struct Stems(FxHashMap<String, usize>);

impl Stems {
    fn take(&mut self, kind: &str, name: &str) -> String {
        let safe = name
            .chars()
            .take(MAX_NAME)
            .map(|c| match c.is_ascii_alphanumeric() {
                true => c.to_ascii_lowercase(),
                false => '_',
            });
        let stem = format!("{kind}-{}", String::from_iter(safe));
        let count = self.0.entry(stem.clone()).or_default();
        *count += 1;
        match *count {
            1 => stem,
            count => format!("{stem}-{count}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Stems;

    #[test]
    fn a_name_cannot_choose_a_path() {
        let mut stems = Stems::default();
        assert_eq!(stems.take("entity", "../A\\b:é"), "entity-___a_b__");
        assert_eq!(stems.take("entity", "___a_b__"), "entity-___a_b__-2");
        assert_eq!(stems.take("entity", "___a_b__-2"), "entity-___a_b___2");
    }
}
