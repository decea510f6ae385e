//! Everything that the pages are written from.

use express_diagram::Diagrams;
use express_parser::SourceFile;
use express_semantics::Program;

use crate::address::Addresses;
use crate::mapping::Mappings;
use crate::syntax::SourceSyntax;
use crate::users::UsersIndex;

/// A larger picture is too hard to read.
const MAX_LINES: usize = 150;
const MAX_NEIGHBOURS: usize = 8;

pub(crate) struct Book<'p> {
    pub program: &'p Program,
    pub addresses: Addresses,
    pub syntax: SourceSyntax,
    pub users: UsersIndex,
    pub mappings: Mappings<'p>,
    pub diagrams: Diagrams<'p>,
}

impl<'p> Book<'p> {
    pub(crate) fn new(program: &'p Program, mappings: &'p [SourceFile]) -> Self {
        let mappings = Mappings::new(program, mappings);
        let syntax = SourceSyntax::new(program);
        let diagrams = Diagrams::new(program).max_lines(MAX_LINES);
        Self {
            program,
            addresses: Addresses::new(program, |schema| mappings.of_arm(schema).is_some()),
            users: UsersIndex::new(program, &syntax),
            syntax,
            mappings,
            diagrams: diagrams.max_neighbours(MAX_NEIGHBOURS),
        }
    }
}
