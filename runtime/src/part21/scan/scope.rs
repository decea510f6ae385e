//! The scopes of edition 1: `#1=&SCOPE #2=A(); ENDSCOPE /#2/ B(#2);`
//!
//! Its two ends are scanned as statements of their own. The record at the end gets its number from
//! the reader, which sees them in order.

use super::cursor::{Cursor, SyntaxFault};
use super::record::RecordLabel;
use super::{Placed, Scanner, Statement};
use crate::Schema;
use crate::part21::carried::Carried;

pub(crate) const SCOPE_START: &str = "&SCOPE";
pub(crate) const SCOPE_END: &str = "ENDSCOPE";

impl Scanner<'_> {
    /// What follows `ENDSCOPE`, which starts at `start`.
    #[cold]
    pub(super) fn scope_end(
        &mut self,
        cursor: &mut Cursor<'_>,
        start: usize,
        line: u32,
        schema: &Schema,
    ) -> Result<(), SyntaxFault> {
        let mut exports = Vec::new();
        if cursor.eat(b'/') {
            while exports.is_empty() || cursor.eat(b',') {
                cursor.expect(b'#')?;
                exports.push(cursor.digits()?);
            }
            cursor.expect(b'/')?;
        }
        let after = self.piece.batch.len();
        self.whole_record(cursor, RecordLabel { number: 0, line }, schema)?;
        let text = Carried::new(&cursor.text[start..cursor.at]);
        self.piece.statements.push(Placed {
            statement: Statement::ScopeEnd { exports, text },
            line,
            after,
        });
        Ok(())
    }
}
