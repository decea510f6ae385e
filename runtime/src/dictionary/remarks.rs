//! What a schema's text says about its rules.

use std::collections::HashMap;

use super::Dictionary;
use crate::Schema;
use crate::tables::RemarkRow;

/// What a schema's text says about one rule.
#[doc(hidden)]
#[derive(Debug)]
pub struct RuleRemark {
    schema: u32,
    pub remark: Option<String>,
    /// The strings for TYPEOF and USEDIN that the rule depends on, and that name nothing.
    pub unmatched: Vec<String>,
}

/// By the name of the rule, which several schemas may have.
#[derive(Default)]
pub(super) struct RuleRemarks(HashMap<String, Vec<RuleRemark>>);

impl RuleRemarks {
    fn add(&mut self, row: &RemarkRow<'_>) {
        self.0.entry(row.rule.into()).or_default().push(RuleRemark {
            schema: row.schema,
            remark: (!row.remark.is_empty()).then(|| row.remark.into()),
            unmatched: row.unmatched.iter().map(|&it| it.into()).collect(),
        });
    }
}

impl Dictionary {
    /// Adds the remarks on compiled rules. An interpreter supplies its own.
    #[must_use]
    pub fn with_remarks(mut self, rows: &[RemarkRow<'_>]) -> Self {
        let mut remarks = RuleRemarks::default();
        rows.iter().for_each(|row| remarks.add(row));
        self.remarks = remarks.into();
        self
    }
}

impl Schema {
    #[doc(hidden)]
    pub fn remark_on(&self, rule: &str) -> Option<&RuleRemark> {
        let dictionary = self.dictionary();
        let remarks = dictionary.remarks.get_or_init(|| {
            let mut remarks = RuleRemarks::default();
            if let Some(interpreter) = &dictionary.interpreter {
                interpreter.remarks(&mut |row| remarks.add(row));
            }
            remarks
        });
        let imported = &self.declaration().imported;
        (remarks.0.get(rule)?.iter()).find(|it| imported.contains(it.schema))
    }
}
