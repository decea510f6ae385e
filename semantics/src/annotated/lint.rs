//! Warns of tags and links that name nothing.

use std::sync::Arc;

use express_parser::remarks::{Aside, NamePath, PathStep, Tagged, links_in};

use super::walk::{DeadEnd, Place};
use super::{DistantRemark, FileRemarks};
use crate::diagnose::Code;
use crate::resolve::Resolver;

/// A longer list of the names that exist would not help.
const MOST_LISTED: usize = 8;

/// Also hands each remark whose subject is declared elsewhere to that subject's schema.
pub(crate) fn check_remarks(resolver: &mut Resolver<'_>) {
    let (mut distant, included) = (Vec::new(), resolver.loaded.only_included());
    for file in &resolver.remarks {
        // The user cannot mend a file that is only included.
        let is_quiet = included.contains(file.source.path());
        let checker = RemarkChecker {
            resolver,
            file,
            is_quiet,
        };
        if file.has_tags {
            let tagged = file.annotations().tagged().iter().enumerate();
            distant.extend(tagged.filter_map(|(position, tagged)| {
                let Place { schema, topic } = checker.check_tag(tagged)?;
                let subject = resolver.program.outline(schema)[topic].name.span;
                let file = Arc::clone(file);
                Some((
                    schema,
                    DistantRemark {
                        subject,
                        file,
                        position,
                    },
                ))
            }));
        }
        for remark in file.remarks.iter().filter(|_| !is_quiet) {
            links_in(remark.text(&file.source), remark.body.start)
                .for_each(|it| checker.check_link(&it));
        }
    }
    distant.sort_by_key(|(_, remark)| remark.subject);
    for (schema, remark) in distant {
        resolver.program.schemas[schema.index()]
            .distant_remarks
            .push(remark);
    }
}

struct RemarkChecker<'a> {
    resolver: &'a Resolver<'a>,
    file: &'a Arc<FileRemarks>,
    is_quiet: bool,
}

impl RemarkChecker<'_> {
    /// Gives the subject of a tag that its own file could not find.
    fn check_tag(&self, tagged: &Tagged) -> Option<Place> {
        let program = &self.resolver.program;
        if let Some(role) = &tagged.path.role {
            self.check_role(role);
        }
        if tagged.topic.is_some() {
            return None;
        }
        let outline = self.file.annotations().outline();
        let own = program.schema_place(outline[outline.schema_of(tagged.scope)].name.as_str())?;
        let is_in = |file: &Arc<FileRemarks>| Arc::ptr_eq(file, self.file);
        let starts: Vec<_> = match &program[own.schema] {
            it if is_in(&it.remarks) => (outline
                .enclosing(tagged.scope)
                .map(|topic| Place { topic, ..own }))
            .collect(),
            it if it.annex.as_ref().is_some_and(|it| is_in(&it.remarks)) => vec![own],
            // The program has another copy of this schema.
            _ => return None,
        };
        let mut ends = Vec::new();
        for start in [None].into_iter().chain(starts.into_iter().map(Some)) {
            match program.walk(start, &tagged.path.steps) {
                Ok(place) => return Some(place),
                Err(end) => ends.push(end),
            }
        }
        let furthest = ends.iter().map(|it| it.step).max()?;
        ends.retain(|it| it.step == furthest);
        let is_of_unloaded_schema = furthest == 0
            && outline
                .named(None, &tagged.path.steps[0].name)
                .next()
                .is_some();
        if !is_of_unloaded_schema {
            self.warn(Code::UnknownRemarkTag, &tagged.path, &ends);
        }
        None
    }

    /// Anyone may invent a role, so only one that is close to a usual one is taken for a slip.
    fn check_role(&self, role: &PathStep) {
        let is_usual = Aside::ROLES
            .iter()
            .any(|it| it.eq_ignore_ascii_case(&role.name));
        let report = self.resolver.report;
        if !is_usual
            && !self.is_quiet
            && let Some(usual) = report.closest(&role.name, Aside::ROLES)
        {
            let message = format!("`{}` is not a known kind of remark", role.name);
            let warning = Code::UnknownRemarkTag.at(&self.file.source, role.span, message);
            report.add(warning.with_suggestion("a similar kind exists", role.span, usual));
        }
    }

    /// A link into a schema that is not loaded cannot be judged.
    fn check_link(&self, path: &NamePath) {
        let program = &self.resolver.program;
        if let Err(
            end @ DeadEnd {
                reached: Some(place),
                ..
            },
        ) = program.walk(None, &path.steps)
        {
            let annex = program[place.schema].annex.as_ref();
            let is_in_annex = annex.is_some_and(|it| {
                let outline = it.remarks.annotations().outline();
                let follow = |scope, step| outline.follow(scope, step).next().map(Some);
                path.steps.iter().try_fold(None, follow).is_some()
            });
            if !is_in_annex {
                self.warn(Code::UnknownRemarkLink, path, &[end]);
            }
        }
    }

    /// `ends` are the places at which the same step failed.
    fn warn(&self, code: Code, path: &NamePath, ends: &[DeadEnd]) {
        let (program, source) = (&self.resolver.program, &self.file.source);
        let mut places = ends.iter().filter_map(|it| it.reached);
        let follows_an_error = places.any(|it| self.resolver.scopes[it.schema.index()].incomplete);
        let Some(end) = ends.first().filter(|_| !self.is_quiet && !follows_an_error) else {
            return;
        };
        let step = &path.steps[end.step];
        let written = source.slice(step.span);
        let what = if code == Code::UnknownRemarkTag {
            "tag"
        } else {
            "link"
        };
        let message = format!("the {what} `{}` names nothing", source.slice(path.span));
        let owner = end
            .reached
            .map(|it| &program.outline(it.schema)[it.topic].name);
        let warning = code.at(source, step.span, message).with_label(match owner {
            Some(owner) => format!("`{owner}` has no `{written}`"),
            None => format!("no schema or declaration here is named `{written}`"),
        });

        let names = ends.iter().flat_map(|it| program.names_from(it.reached));
        let names = Vec::from_iter(names.filter_map(|(name, prefix)| match step.prefix {
            Some(_) => Some(format!("{}{name}", prefix?)),
            None => Some(name.to_owned()),
        }));
        let candidates = names.iter().map(String::as_str);
        // `part.note` lacks only the underscores.
        let role = Aside::ROLES.into_iter().find(|it| {
            code == Code::UnknownRemarkTag
                && it[2..].eq_ignore_ascii_case(written.trim_start_matches('_'))
        });
        let report = self.resolver.report;
        report.add(match role.or_else(|| report.closest(written, candidates)) {
            Some(similar) => warning.with_suggestion("a similar name exists", step.span, similar),
            None if owner.is_some() && (1..=MOST_LISTED).contains(&names.len()) => {
                warning.with_help(format!("the names there are `{}`", names.join("`, `")))
            }
            None => warning,
        });
    }
}
