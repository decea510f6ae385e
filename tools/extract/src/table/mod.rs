//! Turns the mapping table in a module's XML source into a mapping file.

mod entries;
mod notation;
mod xml;

use std::fmt;

use express_parser::{Diagnostic, SourceFile};

use crate::report::shown;
use entries::{TableWriter, is_name};

/// A mapping file, and what its table says that the file does not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExtractedMapping {
    module: String,
    text: String,
    prose: Vec<Prose>,
}

impl ExtractedMapping {
    /// The module's name in lower case, and `.mapping`. It is safe to join to a folder.
    pub fn file_name(&self) -> String {
        format!("{}.mapping", self.module.to_ascii_lowercase())
    }

    /// The text of the file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// What is left to the author, by line. The file has each as a remark, in its place.
    pub fn prose(&self) -> &[Prose] {
        &self.prose
    }
}

/// Something that a table says only in words, or leaves open. `Display` gives one line that is safe
/// for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prose {
    /// The line of the document, from 1.
    pub line: usize,
    /// The entity, or `entity.attribute`, that it is about.
    pub subject: String,
    /// What it says.
    pub text: String,
}

impl fmt::Display for Prose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (subject, text) = (shown(&self.subject), shown(&self.text));
        write!(f, "line {}: {subject}: {text}", self.line)
    }
}

/// Converts the `mapping_table` of a `module.xml`. Gives nothing for any other kind of document.
///
/// No DTD and no outside entity is loaded. The schemas are not needed, so the result is not checked.
///
/// ```
/// use express_extract::{SourceFile, extract_mapping};
///
/// let xml = r#"<module name="pipe"><mapping_table>
///   <ae entity="Pipe"><aimelt>product</aimelt>
///     <aa attribute="id"><aimelt>product.id</aimelt></aa>
///   </ae>
/// </mapping_table></module>"#;
/// let mapping = extract_mapping(&SourceFile::new("module.xml", xml))?.ok_or("not a module")?;
///
/// assert_eq!(mapping.file_name(), "pipe.mapping");
/// assert!(mapping.text().contains("ENTITY Pipe : product;\n  ATTRIBUTE id : product.id;"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the XML is not well formed, or the module has no name that a schema can have.
pub fn extract_mapping(document: &SourceFile) -> Result<Option<ExtractedMapping>, Box<Diagnostic>> {
    let Some(module) = xml::parse(document, "module")? else {
        return Ok(None);
    };
    let Some(name) = module.attribute("name").filter(|it| is_name(it)) else {
        let start = document.text().find("<module").unwrap_or_default();
        let message = "the module needs a `name` attribute that is made of letters, digits and `_`";
        let span = (start..start + "<module".len()).into();
        return Err(Diagnostic::error("syntax", message, document, span).into());
    };
    let schema = name[..1].to_ascii_uppercase() + &name[1..];
    let file = document.path().file_name().unwrap_or_default();
    let mut writer = TableWriter::default();
    writer.remark(
        "",
        &format!("The mapping table in {}.", file.to_string_lossy()),
    );
    writer.text += &format!("MAPPING 1 FROM {schema}_arm TO {schema}_mim;\n");
    writer.tables(&module);
    writer.prose.sort_by_key(|prose| prose.line);
    Ok(Some(ExtractedMapping {
        module: name.to_owned(),
        text: writer.text,
        prose: writer.prose,
    }))
}
