//! Tagged remarks as they are written, for a tool that copies them into another file.

use express_parser::ast::RemarkKind;
use express_parser::remarks::{Annotations, PathStep, Tagged, TopicKind};

use crate::*;

/// A tagged remark on a declaration or on a part of it.
#[doc(hidden)]
#[derive(Debug)]
#[non_exhaustive]
pub struct WrittenRemark<'p> {
    /// The rest of its tag after the declaration's name, such as `.wr:WR1.__note`.
    pub path: String,
    pub kind: RemarkKind,
    pub body: &'p str,
}

impl Program {
    /// The tagged remarks on what is declared at this place and on its parts. The declarations of a
    /// schema do not count as its parts.
    #[doc(hidden)]
    pub fn tagged_remarks(&self, subject: Location) -> Vec<WrittenRemark<'_>> {
        let (schema, mut found) = (&self[subject.schema], Vec::new());
        if !schema.remarks.has_tags && schema.distant_remarks.is_empty() {
            return found;
        }
        let annotations = schema.remarks.annotations();
        let outline = annotations.outline();
        let mut pending =
            Vec::from_iter(outline.named_at(subject.span).map(|id| (id, String::new())));
        while let Some((id, path)) = pending.pop() {
            let own = annotations.on(id).map(|it| (annotations, it));
            let distant = schema.distant_remarks_on(outline[id].name.span);
            found.extend(
                own.chain(distant)
                    .map(|(annotations, it)| written(annotations, it, &path)),
            );
            let members = outline[id]
                .members
                .iter()
                .rev()
                .filter(|_| outline[id].kind != TopicKind::Schema);
            pending.extend(members.map(|&member| {
                let prefix = outline[member].kind.prefix().unwrap_or_default();
                (member, format!("{path}.{prefix}{}", outline[member].name))
            }));
        }
        found
    }

    /// Where the thing is declared that a path leads to from the names of the schemas.
    #[doc(hidden)]
    pub fn location_named(&self, steps: &[PathStep]) -> Option<Location> {
        Some(self.location_at(self.walk(None, steps).ok()?))
    }
}

fn written<'p>(annotations: &'p Annotations, tagged: &Tagged, path: &str) -> WrittenRemark<'p> {
    let (kind, body) = annotations.body(tagged);
    let path = match &tagged.path.role {
        Some(role) => format!("{path}.{}", role.name),
        None => path.to_owned(),
    };
    WrittenRemark { path, kind, body }
}
