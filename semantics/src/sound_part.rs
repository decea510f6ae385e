//! What is left of a build when the schemas with errors are taken out.

use crate::{Checker, Diagnostic, Error, Outcome, Program};

/// The schemas of a failed check that have no errors.
#[derive(Debug)]
#[non_exhaustive]
pub struct SoundPart {
    /// The sound schemas that were asked for, with their imports, if there are any.
    pub program: Option<Program>,
    /// The names of the schemas that have an error or import one that does, in alphabetical order.
    pub left_out: Vec<String>,
    /// The errors that showed only once others were left out, such as an attribute that only one
    /// of those declares.
    pub further_errors: Vec<Diagnostic>,
}

impl Checker {
    /// Checks again without the schemas that have errors in `outcome`, which this checker gave.
    ///
    /// ```
    /// let text = "SCHEMA good; END_SCHEMA;
    ///     SCHEMA bad; ENTITY part; mass : wieght; END_ENTITY; END_SCHEMA;
    ///     SCHEMA user; USE FROM bad; END_SCHEMA;";
    /// let checker = express_semantics::Checker::new().text("all.exp", text);
    /// let part = checker.sound_part(&checker.check()?)?;
    /// assert_eq!(part.left_out, ["bad", "user"]);
    /// assert!(part.program.is_some_and(|it| it.schema_named("good").is_some()));
    /// # Ok::<(), express_semantics::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check).
    pub fn sound_part(&self, outcome: &Outcome) -> Result<SoundPart, Error> {
        let mut part = SoundPart {
            program: None,
            left_out: outcome.blame.unsound.clone(),
            further_errors: Vec::new(),
        };
        let mut checker = self.clone();
        checker.inputs.is_sound_part = true;
        checker
            .inputs
            .roots
            .clone_from(&outcome.blame.sound_sources);
        while part.program.is_none() && !checker.inputs.roots.is_empty() {
            let next = checker.check()?;
            let errors = next.diagnostics.into_iter().filter(Diagnostic::is_error);
            let is_new = |it: &Diagnostic| !outcome.diagnostics.contains(it);
            part.further_errors.extend(errors.filter(is_new));
            part.program = next.program;
            if next.blame.unsound.is_empty() {
                break;
            }
            part.left_out.extend(next.blame.unsound);
            checker.inputs.roots = next.blame.sound_sources;
        }
        part.left_out.sort_by_key(|it| it.to_ascii_lowercase());
        Ok(part)
    }
}
