//! Gathers the remarks on one topic into its description.

use std::collections::HashMap;
use std::ops::Range;

use super::attach::Attacher;
use super::{Aside, Block, Description, Entry, Outline, Tagged, TopicId, TopicKind, markup};
use crate::ast::{Remark, RemarkKind, Schema};
use crate::documentation::{Documentation, text_of};
use crate::{SourceFile, Span};

/// The remarks of one file, each with the thing that it describes. The file may have errors.
#[derive(Debug)]
pub struct Annotations {
    file: SourceFile,
    remarks: Vec<Remark>,
    outline: Outline,
    tagged: Vec<Tagged>,
    /// Positions in `tagged`.
    by_topic: HashMap<TopicId, Vec<usize>>,
    /// The remarks of each informal proposition that is written without a tag.
    listed: HashMap<TopicId, Range<usize>>,
}

impl Annotations {
    /// Takes the schemas and the remarks that parsing `file` gave.
    pub fn new<'a>(
        file: &SourceFile,
        schemas: impl IntoIterator<Item = &'a Schema>,
        remarks: &[Remark],
    ) -> Self {
        let mut outline = Outline::new(schemas);
        let mut attacher = Attacher::new(file, &mut outline);
        let listed = attacher.listed_propositions(remarks);
        let tagged = attacher.tagged(remarks);
        let mut by_topic = HashMap::<_, Vec<_>>::new();
        for (index, remark) in tagged.iter().enumerate() {
            if let Some(topic) = remark.topic {
                by_topic.entry(topic).or_default().push(index);
            }
        }
        let (file, remarks) = (file.clone(), remarks.to_vec());
        Self {
            file,
            remarks,
            outline,
            tagged,
            by_topic,
            listed,
        }
    }

    /// The description of the schema, declaration, attribute, rule, enumeration item, parameter or
    /// variable whose name is declared at this span. For a rule, the span of the whole rule serves too.
    ///
    /// It is empty if there is no such thing, or no remark on it.
    pub fn description(&self, name: Span) -> Description {
        let topic = self.outline.named_at(name);
        topic.map(|id| self.describe(id)).unwrap_or_default()
    }

    #[doc(hidden)]
    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    #[doc(hidden)]
    pub fn tagged(&self) -> &[Tagged] {
        &self.tagged
    }

    /// The main text of a topic as it is written, without notes or examples.
    #[doc(hidden)]
    pub fn written_text(&self, id: TopicId) -> Option<String> {
        let main = self.on(id).filter(|it| it.path.role.is_none());
        let main = main.map(|it| &self.remarks[it.remark]);
        self.documentation().words(main).or_else(|| self.beside(id))
    }

    #[doc(hidden)]
    pub fn describe(&self, id: TopicId) -> Description {
        let mut description = Description::from(self.blocks(id));
        for &member in &self.outline[id].members {
            let is_tagged = self.by_topic.contains_key(&member);
            let list = match self.outline[member].kind {
                TopicKind::Proposition => &mut description.propositions,
                TopicKind::Parameter if is_tagged => &mut description.parameters,
                TopicKind::Variable | TopicKind::Declaration(_)
                    if is_tagged && self.outline[id].kind != TopicKind::Schema =>
                {
                    &mut description.locals
                }
                _ => continue,
            };
            let (name, blocks) = (self.outline[member].name.to_string(), self.blocks(member));
            if !blocks.is_empty() {
                list.push(Entry { name, blocks });
            }
        }
        description
    }

    /// The text of one tagged remark, which is set apart if its tag has a role.
    #[doc(hidden)]
    pub fn blocks_of(&self, tagged: &Tagged) -> Vec<Block> {
        self.blocks_of_run(&[tagged])
    }

    #[doc(hidden)]
    pub fn body(&self, tagged: &Tagged) -> (RemarkKind, &str) {
        let remark = &self.remarks[tagged.remark];
        (remark.kind, remark.text(&self.file))
    }

    fn blocks(&self, id: TopicId) -> Vec<Block> {
        let (main, others): (Vec<_>, Vec<_>) = self.on(id).partition(|it| it.path.role.is_none());
        let mut blocks = self.blocks_of_run(&main);
        if blocks.is_empty() {
            blocks = markup::plain(&self.beside(id).unwrap_or_default());
        }
        let runs = others.chunk_by(|last, next| self.continues(last, next));
        blocks.extend(runs.flat_map(|run| self.blocks_of_run(run)));
        blocks
    }

    /// Tail remarks in a row with the same tag are the lines of one text.
    fn continues(&self, last: &Tagged, next: &Tagged) -> bool {
        let [first, second] = [last, next].map(|it| &self.remarks[it.remark]);
        last.remark + 1 == next.remark
            && (first.kind, second.kind) == (RemarkKind::Tail, RemarkKind::Tail)
            && first.tag == second.tag
    }

    fn blocks_of_run(&self, run: &[&Tagged]) -> Vec<Block> {
        let remarks = run.iter().map(|it| &self.remarks[it.remark]);
        let blocks = markup::asciidoc(&text_of(&self.file, remarks));
        match run.first().and_then(|it| it.path.role.as_ref()) {
            Some(role) => Vec::from_iter(Aside::for_role(&role.name, blocks).map(Block::Aside)),
            None => blocks,
        }
    }

    /// The tagged remarks on a topic.
    #[doc(hidden)]
    pub fn on(&self, id: TopicId) -> impl Iterator<Item = &Tagged> {
        // A tag of something inside a broken declaration is bound to the declaration.
        let topic = &self.outline[id];
        let is_own = |it: &&Tagged| {
            topic.kind != TopicKind::Broken
                || it
                    .path
                    .steps
                    .last()
                    .is_none_or(|last| topic.name.is(&last.name))
        };
        let positions = self.by_topic.get(&id).into_iter().flatten();
        positions.map(|&index| &self.tagged[index]).filter(is_own)
    }

    /// The text that describes a topic by where it stands.
    fn beside(&self, id: TopicId) -> Option<String> {
        let topic = &self.outline[id];
        if let Some(listed) = self.listed.get(&id) {
            let text = self.documentation().words(&self.remarks[listed.clone()])?;
            return Some(text.split_once(':')?.1.trim().to_owned());
        }
        let is_in_text = !topic.span.is_empty();
        is_in_text.then(|| self.documentation().beside(topic.name.as_str(), topic.span))?
    }

    fn documentation(&self) -> Documentation<'_> {
        Documentation::without_tags(&self.file, &self.remarks)
    }
}
