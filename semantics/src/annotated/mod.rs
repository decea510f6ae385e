//! The descriptions of a program's declarations, and where their tags and links lead.

mod lint;
mod mentions;
mod walk;
mod written;

use std::sync::{Arc, OnceLock};

use express_parser::remarks::{Annotations, Description, Link, NamePath, Tagged, TopicKind};
use express_parser::{SourceFile, Span, ast};

pub(crate) use lint::check_remarks;
use walk::Place;
pub use written::WrittenRemark;

use crate::*;

/// One file's remarks. Most checks never ask what they describe, so that is worked out on demand.
#[derive(Debug)]
pub(crate) struct FileRemarks {
    pub source: SourceFile,
    schemas: Vec<Arc<ast::Schema>>,
    pub remarks: Vec<ast::Remark>,
    pub has_tags: bool,
    annotations: OnceLock<Annotations>,
}

impl FileRemarks {
    pub fn new(source: &SourceFile, schemas: &[Arc<ast::Schema>], remarks: &[ast::Remark]) -> Self {
        Self {
            source: source.clone(),
            schemas: schemas.to_vec(),
            remarks: remarks.to_vec(),
            has_tags: remarks.iter().any(|it| it.tag.is_some()),
            annotations: OnceLock::new(),
        }
    }

    pub fn annotations(&self) -> &Annotations {
        let schemas = self.schemas.iter().map(|it| &**it);
        (self.annotations).get_or_init(|| Annotations::new(&self.source, schemas, &self.remarks))
    }
}

/// A remark whose tag reaches its subject through an import, a supertype or another file.
#[derive(Debug)]
pub(crate) struct DistantRemark {
    /// Where the name of its subject is.
    pub subject: Span,
    file: Arc<FileRemarks>,
    /// Its position among the tagged remarks of that file.
    position: usize,
}

impl Schema {
    fn distant_remarks_on(&self, name: Span) -> impl Iterator<Item = (&Annotations, &Tagged)> {
        let first = (self.distant_remarks).partition_point(|it| it.subject.start < name.start);
        let later = self.distant_remarks[first..].iter();
        later
            .take_while(move |it| it.subject.start == name.start)
            .map(|it| {
                let annotations = it.file.annotations();
                (annotations, &annotations.tagged()[it.position])
            })
    }
}

/// What a link in a remark leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LinkTarget {
    /// Where its name is declared.
    pub location: Location,
    /// The schema or declaration that it is, or is a part of.
    pub subject: LinkSubject,
    /// Its name, if it is an attribute, enumeration item, rule or informal proposition of the subject.
    pub member: Option<String>,
}

/// A schema, or something that is declared directly in one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LinkSubject {
    /// A schema.
    Schema(SchemaId),
    /// An entity, type, function, procedure or constant.
    Item(Item),
    /// A global rule.
    Rule(RuleId),
    /// A subtype constraint.
    Constraint(ConstraintId),
}

impl Program {
    /// All that remarks say about the schema, declaration, attribute, rule or enumeration item
    /// that has this `location`.
    ///
    /// ```
    /// let text = r#"SCHEMA shop; ENTITY part; mass : REAL; END_ENTITY; END_SCHEMA;
    ///     (*"shop.part" It has a <<express:shop.part.mass>>. *)"#;
    /// let outcome = express_semantics::Checker::new().text("shop.exp", text).check()?;
    /// let program = outcome.program.ok_or("errors")?;
    /// let (_, part) = program.entities().next().ok_or("no entity")?;
    /// let markdown = program.description(part.location).to_markdown(|link| {
    ///     Some(format!("#{}", program.link_target(link)?.member?))
    /// });
    /// assert_eq!(markdown, "It has a [mass](#mass).");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn description(&self, location: Location) -> Description {
        let schema = &self[location.schema];
        let mut description = match schema.remarks.remarks.is_empty() {
            true => Description::default(),
            false => schema.remarks.annotations().description(location.span),
        };
        for (annotations, tagged) in schema.distant_remarks_on(location.span) {
            description.blocks.extend(annotations.blocks_of(tagged));
        }
        description
    }

    /// The same for an entity, type, function or constant, which may be inside a rule of the annex.
    pub fn item_description(&self, item: impl Into<Item>) -> Description {
        let item = item.into();
        let location = self.location_of(item);
        let has_name =
            |file: &SourceFile| file.text().get(location.span.range()) == Some(self.name_of(item));
        match &self[location.schema].annex {
            Some(annex) if !has_name(&self[location.schema].source) => {
                annex.remarks.annotations().description(location.span)
            }
            _ => self.description(location),
        }
    }

    /// The same for a rule or clause, which is in the annex if it is informal. One that has no remark
    /// there has the text of the informal proposition with its label.
    pub fn rule_description(&self, location: Location, kind: RuleKind) -> Description {
        let schema = &self[location.schema];
        let (RuleKind::Informal, Some(annex)) = (kind, &schema.annex) else {
            return self.description(location);
        };
        let annotations = annex.remarks.annotations();
        let of_proposition = || {
            let outline = annotations.outline();
            let rule = &outline[outline.named_at(location.span)?];
            let owner = schema.lookup(outline[rule.parent?].name.as_str())?.item;
            let mut propositions = self
                .description(self.location_of(owner))
                .propositions
                .into_iter();
            Some(
                propositions
                    .find(|it| rule.name.is(&it.name))?
                    .blocks
                    .into(),
            )
        };
        let own = Some(annotations.description(location.span)).filter(|it| !it.is_empty());
        own.or_else(of_proposition).unwrap_or_default()
    }

    /// What a link leads to, unless its schema is not in the program or has no such name.
    pub fn link_target(&self, link: &Link) -> Option<LinkTarget> {
        let path = NamePath::of_link(&link.path, 0)?;
        let Place { schema, topic } = self.walk(None, &path.steps).ok()?;
        let outline = self[schema].remarks.annotations().outline();
        let span = outline[topic].name.span;
        let mut way = Vec::from_iter(outline.enclosing(topic).map(|id| &outline[id]));
        way.reverse();
        let subject = match way.get(1) {
            Some(declaration) => self.subject_named(schema, &declaration.name)?,
            None => LinkSubject::Schema(schema),
        };
        let member = way.get(2).filter(|it| match it.kind {
            TopicKind::Attribute | TopicKind::EnumerationItem => true,
            TopicKind::WhereRule | TopicKind::UniqueRule => true,
            // A listing can have the label of one without any text.
            TopicKind::Proposition => !self.description(Location { schema, span }).is_empty(),
            _ => false,
        });
        Some(LinkTarget {
            location: Location { schema, span },
            subject,
            member: member.map(|it| it.name.to_string()),
        })
    }

    fn subject_named(&self, schema: SchemaId, name: &ast::Ident) -> Option<LinkSubject> {
        let (declared, span) = (&self[schema].declarations, name.span);
        let location = Location { schema, span };
        let item = self[schema].lookup(name.as_str()).map(|it| it.item);
        let rule = || {
            declared
                .rules
                .iter()
                .find(|&&id| self[id].location == location)
        };
        let constraint =
            || (declared.constraints.iter()).find(|&&id| self[id].location == location);
        (item
            .filter(|&it| self.location_of(it) == location)
            .map(LinkSubject::Item))
        .or_else(|| rule().map(|&id| LinkSubject::Rule(id)))
        .or_else(|| constraint().map(|&id| LinkSubject::Constraint(id)))
    }
}
