use super::{Lexer, TokenKind, line_end};
use crate::ast::{Remark, RemarkKind};
use crate::codes;

/// The end of the remark that opens at `start`, if it has one. `opened` is told the depth and the
/// offset of each remark inside.
pub(crate) fn embedded_remark_end(
    bytes: &[u8],
    start: usize,
    mut opened: impl FnMut(usize, usize),
) -> Option<usize> {
    let mut depth = 1;
    let mut at = start + 2;
    loop {
        let star = at + memchr::memchr(b'*', &bytes[at..])?;
        if star > at && bytes[star - 1] == b'(' {
            depth += 1;
            opened(depth, star - 1);
            at = star + 1;
        } else if bytes.get(star + 1) == Some(&b')') {
            depth -= 1;
            at = star + 2;
            if depth == 0 {
                return Some(at);
            }
        } else {
            at = star + 1;
        }
    }
}

impl Lexer<'_> {
    pub(super) fn embedded_remark(&mut self, start: usize) -> usize {
        let (mut too_deep, mut first_inner) = (None, None);
        let end = embedded_remark_end(self.bytes, start, |depth, at| {
            first_inner.get_or_insert(at);
            if depth > self.limits.max_nesting {
                too_deep.get_or_insert(at);
            }
        });
        if let Some(at) = too_deep {
            self.report(self.limits.nesting_error(self.file, (at..at + 2).into()));
        }
        if let Some(end) = end {
            self.remark(RemarkKind::Embedded, start, start + 2, end - 2, end);
            return end;
        }
        if too_deep.is_none() {
            let mut error = self
                .error(
                    codes::UNBALANCED_REMARK,
                    "this remark is never closed",
                    start,
                    start + 2,
                )
                .with_help("end it with `*)`");
            if let Some(at) = first_inner {
                error = error.with_related(
                    "this opens a remark inside the remark, which needs its own `*)`",
                    self.file,
                    (at..at + 2).into(),
                );
            }
            self.report(error);
        }
        self.push(TokenKind::Invalid, start, self.bytes.len())
    }

    pub(super) fn tail_remark(&mut self, start: usize, body: usize) -> usize {
        let end = line_end(self.bytes, body);
        self.remark(RemarkKind::Tail, start, body, end, end);
        end
    }

    pub(super) fn stray_remark_end(&mut self, start: usize) -> usize {
        let error = self.error(
            codes::UNBALANCED_REMARK,
            "this `*)` has no `(*` before it",
            start,
            start + 2,
        );
        self.report_repair(error, "remove it", "");
        start + 2
    }

    fn remark(
        &mut self,
        kind: RemarkKind,
        start: usize,
        body_start: usize,
        body_end: usize,
        end: usize,
    ) {
        let tag = remark_tag(&self.text[body_start..body_end]);
        let body_start = body_start + tag.map_or(0, |tag| tag.len() + 2);
        self.out.remarks.push(Remark {
            kind,
            tag: tag.map(Into::into),
            body: (body_start..body_end).into(),
            span: (start..end).into(),
        });
    }
}

fn remark_tag(body: &str) -> Option<&str> {
    let (tag, _) = body.strip_prefix('"')?.split_once('"')?;
    crate::remarks::is_tag(tag).then_some(tag)
}
