//! One page that holds everything, to send to somebody else.
//!
//! The findings are data, of which `assets/report.js` draws a screenful at a time.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::path::Path;

use base64::Engine;
use express_runtime::printable;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::groups::{FindingGroup, groups_of};
use super::verdicts::schema_in_words;
use super::{Detail, shortened};
use crate::{Assessment, SchemaOrigin};

const STYLE: &str = include_str!("../../assets/report.css");
const SCRIPT: &str = include_str!("../../assets/report.js");

/// Finding a rule's values runs it again.
const ROWS_WITH_VALUES: usize = 50;
const RECORD_LENGTH: usize = 1000;

/// The reports on any number of files, as one page that needs no other file and no network. It
/// displays as HTML.
#[derive(Clone, Debug, Default)]
pub struct HtmlPage {
    files: Vec<PageFile>,
    /// For a reader whose mail program runs no scripts.
    text: String,
}

#[derive(Clone, Debug, Default, Serialize)]
struct PageFile {
    name: String,
    failure: Option<String>,
    facts: Vec<String>,
    notices: Vec<String>,
    verdicts: Vec<PageVerdict>,
    groups: Vec<PageGroup>,
    records: BTreeMap<u64, String>,
}

#[derive(Clone, Debug, Serialize)]
struct PageVerdict {
    area: &'static str,
    words: String,
    errors: usize,
    is_in_doubt: bool,
}

#[derive(Clone, Debug, Serialize)]
struct PageGroup {
    area: &'static str,
    grade: &'static str,
    is_schema_fault: bool,
    sentence: String,
    title: String,
    rule: Option<String>,
    /// Most rows of a group have the same message.
    messages: Vec<String>,
    rows: Vec<PageRow>,
    /// Those of the first rows.
    values: Vec<Vec<String>>,
}

/// The instance's number, as text since it may be too large for a script; its line; its names; and
/// the position of the message.
type PageRow = (Option<String>, Option<u32>, String, usize);

impl HtmlPage {
    /// A page with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file that was checked. `file` is what to call it.
    pub fn add(&mut self, file: impl AsRef<Path>, assessment: &Assessment<'_>) {
        let (file, model) = (file.as_ref(), assessment.model);
        self.text += &assessment.text_with_origins(file, Detail::Brief, &without_folders);
        self.text.push('\n');

        let schema = schema_in_words(model.schema(), &without_folders(&assessment.origin));
        let mut facts = vec![format!("Checked against {schema}"), assessment.totals()];
        let exporter = model.header().originating_system().trim();
        facts.extend((!exporter.is_empty()).then(|| format!("Exported from {exporter}")));
        let notices = assessment.notices(|it| without_folders(it).to_string());
        let verdicts = assessment.judged_areas().map(|area| PageVerdict {
            area: area.as_str(),
            words: assessment.verdict_in_words(area),
            errors: assessment.verdict(area).errors,
            is_in_doubt: assessment.is_in_doubt(area),
        });
        let mut records = BTreeMap::new();
        let findings = assessment.findings.iter().map(|it| &it.finding);
        for number in findings.flat_map(|it| it.offenders().iter().copied().chain(it.instance())) {
            records.entry(number).or_insert_with(|| {
                shortened(
                    &model.record_text(number).unwrap_or_default(),
                    RECORD_LENGTH,
                )
            });
        }
        self.files.push(PageFile {
            name: printable(file.display().to_string()),
            failure: None,
            facts: facts.into_iter().map(printable).collect(),
            notices: notices.into_iter().map(printable).collect(),
            verdicts: verdicts.collect(),
            groups: groups_of(assessment).iter().map(PageGroup::new).collect(),
            records,
        });
    }

    /// Adds a file that could not be checked, with the reason.
    pub fn add_failure(&mut self, file: impl AsRef<Path>, reason: impl fmt::Display) {
        let name = printable(file.as_ref().display().to_string());
        let reason = printable(reason.to_string());
        self.text += &format!("{name} was not checked: {reason}\n\n");
        self.files.push(PageFile {
            name,
            failure: Some(reason),
            ..PageFile::default()
        });
    }
}

/// The page goes to others, who have no use for the sender's folders.
fn without_folders(origin: &SchemaOrigin) -> SchemaOrigin {
    SchemaOrigin {
        file: origin
            .file
            .as_ref()
            .and_then(|it| Some(it.file_name()?.into())),
        edition: origin.edition,
    }
}

impl PageGroup {
    fn new(group: &FindingGroup<'_>) -> Self {
        let (first, occurrences) = (group.first(), group.occurrences());
        let (mut messages, mut positions) = (Vec::new(), HashMap::new());
        let rows = occurrences.iter().map(|it| {
            let position = *positions.entry(it.message()).or_insert_with_key(|message| {
                messages.push(printable(message.clone()));
                messages.len() - 1
            });
            let number = it.number().map(|number| number.to_string());
            (number, it.line(), printable(it.names()), position)
        });
        Self {
            rows: rows.collect(),
            messages,
            area: first.area.as_str(),
            grade: first.finding.severity().as_str(),
            is_schema_fault: first.is_schema_fault,
            sentence: printable(group.sentence().into()),
            title: printable(group.title()),
            rule: first.finding.rule_text().map(String::from),
            values: (occurrences.iter().take(ROWS_WITH_VALUES))
                .map(|it| it.values())
                .collect(),
        }
    }
}

impl fmt::Display for HtmlPage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = match &self.files[..] {
            [only] => escaped(&only.name),
            all => format!("{} files", all.len()),
        };
        // Without a `<`, no text can end the element that holds it.
        let data = serde_json::to_string(&self.files).map_err(|_| fmt::Error)?;
        let data = data.replace('<', "\\u003c");
        let (text, version) = (escaped(&self.text), env!("CARGO_PKG_VERSION"));
        // A browser hashes what it has parsed, in which a checkout's carriage returns are gone.
        let [style, script] = [STYLE, SCRIPT].map(|it| it.replace('\r', ""));
        let [style_hash, script_hash] = [&style, &script]
            .map(|it| base64::engine::general_purpose::STANDARD.encode(Sha256::digest(it)));
        write!(
            f,
            include_str!("../../assets/report.html"),
            title = title,
            version = version,
            style = style,
            style_hash = style_hash,
            script = script,
            script_hash = script_hash,
            text = text,
            data = data,
        )
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
