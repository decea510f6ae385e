//! One module for each thing that an editor can ask for.

pub(crate) mod completion;
pub(crate) mod diagnostics;
pub(crate) mod fixes;
pub(crate) mod formatting;
pub(crate) mod hover;
pub(crate) mod navigation;
pub(crate) mod outline;
pub(crate) mod rename;
mod signature;

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use express_semantics::Span;
use lsp_types::{TextEdit, WorkspaceEdit};

use crate::analysis::{Analysis, Mention};
use crate::workspace::{File, FileKind, Reading, Viewpoint, Workspace};

/// Why a request was not carried out, in words for the user.
pub(crate) struct Refusal(pub String);

/// The name under the cursor.
pub(crate) struct Pointed {
    pub file: Arc<File>,
    pub analysis: Rc<Analysis>,
    /// At least one, and all at the same span.
    pub mentions: Vec<Mention>,
}

impl Pointed {
    /// `analysis` is that of `file`.
    pub fn at(
        workspace: &Workspace,
        file: Arc<File>,
        mut analysis: Rc<Analysis>,
        offset: u32,
    ) -> Option<Self> {
        let mut mentions = analysis.mentions_at(&file, offset);
        if mentions.is_empty() && file.kind != FileKind::Mapping {
            let schema = analysis.schema_named_at(&file, offset)?;
            let other = Viewpoint::new(workspace, &file).file_of(&schema)?;
            let subjects = [file.clone(), other.clone()];
            analysis = Rc::new(Analysis::new(workspace, &subjects, Reading::Mended));
            mentions = analysis.mentions_at(&file, offset);
        }
        (!mentions.is_empty()).then_some(Self {
            file,
            analysis,
            mentions,
        })
    }

    pub fn span(&self) -> Span {
        self.mentions[0].span
    }
}

/// New text for a stretch of a file.
pub(crate) type Replacement = (Span, String);

fn workspace_edit<'a>(
    files: impl IntoIterator<Item = (&'a File, &'a [Replacement])>,
) -> WorkspaceEdit {
    let changes = files.into_iter().map(|(file, replacements)| {
        let edit =
            |(span, text): &Replacement| TextEdit::new(file.positions().range(*span), text.clone());
        (file.uri.clone(), replacements.iter().map(edit).collect())
    });
    WorkspaceEdit {
        changes: Some(HashMap::from_iter(changes)),
        ..WorkspaceEdit::default()
    }
}
