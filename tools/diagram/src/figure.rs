//! What a diagram shows, before anything has a place.

use crate::Subject;

#[derive(Clone, Debug)]
pub(crate) struct Figure {
    pub title: String,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    trunks: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub shape: BoxShape,
    /// A small line above the name: the schema of something declared elsewhere.
    pub qualifier: Option<String>,
    pub name: String,
    /// A small line below the name: what AS calls it.
    pub alias: Option<String>,
    pub subject: Option<Subject>,
    /// Whether the diagram is about this.
    pub is_focus: bool,
    /// Whether it declares nothing, so that any page may have a copy.
    pub is_repeatable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BoxShape {
    Schema,
    Entity,
    Simple,
    Defined,
    Enumeration,
    Select,
    /// From another schema, through USE.
    Used,
    /// From another schema, through REFERENCE or implicitly.
    Referenced,
    /// Where one operand of a supertype expression branches.
    Junction,
    /// Text that says what is not drawn.
    Note,
    /// A reference onto another page, with the index of that page.
    OntoOtherPage(usize),
    /// A reference onto this page.
    OntoThisPage,
    /// A reference onto this page, which takes over the lines that a box had no room for.
    Continuation,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub stroke: Stroke,
    /// Lines of text above the line, by the box that it comes from.
    pub label: Vec<String>,
    /// Lines of text below the line, by the box that it goes to.
    pub inverses: Vec<String>,
    pub circle: Option<End>,
    pub trunk: Option<Trunk>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum End {
    From,
    To,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stroke {
    Normal,
    Dashed,
    Thick,
}

/// The edges of one trunk leave their box as one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Trunk {
    id: usize,
    /// `1` for ONEOF, `&` for AND.
    pub mark: Option<&'static str>,
}

impl Figure {
    pub(crate) fn new(title: String) -> Self {
        Self {
            title,
            nodes: Vec::new(),
            edges: Vec::new(),
            trunks: 0,
        }
    }

    pub(crate) fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub(crate) fn trunk(&mut self, mark: Option<&'static str>) -> Trunk {
        self.trunks += 1;
        let id = self.trunks;
        Trunk { id, mark }
    }

    /// Its edges, and the nodes that have none.
    pub(crate) fn size(&self) -> usize {
        let mut is_alone = vec![true; self.nodes.len()];
        for edge in &self.edges {
            (is_alone[edge.from], is_alone[edge.to]) = (false, false);
        }
        self.edges.len() + is_alone.into_iter().filter(|&it| it).count()
    }
}

impl Node {
    pub(crate) fn new(shape: BoxShape, name: impl Into<String>) -> Self {
        Self {
            shape,
            qualifier: None,
            name: name.into(),
            alias: None,
            subject: None,
            is_focus: false,
            is_repeatable: matches!(shape, BoxShape::Simple | BoxShape::Note),
        }
    }
}

impl Edge {
    pub(crate) fn new(from: usize, to: usize, stroke: Stroke) -> Self {
        Self {
            from,
            to,
            stroke,
            label: Vec::new(),
            inverses: Vec::new(),
            circle: Some(End::To),
            trunk: None,
        }
    }

    pub(crate) fn on(self, trunk: Trunk) -> Self {
        let trunk = Some(trunk);
        Self { trunk, ..self }
    }

    pub(crate) fn mark(&self) -> Option<&'static str> {
        self.trunk.and_then(|it| it.mark)
    }
}
