//! Copies the selected declarations into one schema.

use express_parser::ast::{self, Declaration, DeclarationKind, Ident, UnderlyingType};
use express_semantics::{Item, Location, Program, SchemaId, Span, TypeId};

use crate::names::{FlatNames, Taken};
use crate::no_value::{self, NoValue};
use crate::remarks::{Copied, RemarkCarrier};
use crate::rewrite::Rewriter;
use crate::selection::{KeptParts, SchemaPart};
use crate::strings::Strings;
use crate::subtypes::SubtypeConstraints;
use crate::{LongForm, annex, domains};

struct Assembly<'a> {
    strings: &'a Strings<'a>,
    subtypes: SubtypeConstraints<'a>,
    /// Grows by the names of constraints, and by [`no_value::NAME`].
    taken: Taken,
    /// Findings name a rule, so it keeps its name unless another rule has that.
    rule_names: Taken,
    no_value: NoValue,
    /// Once a type has needed it.
    no_value_name: Option<Ident>,
    constants: Vec<ast::Constant>,
    declarations: Vec<Declaration>,
    copied: Vec<Copied>,
}

pub(crate) fn assemble(program: &Program, root: SchemaId, name: &str) -> LongForm {
    let selection = KeptParts::of(program, root);
    let names = FlatNames::new(&selection);
    let mut assembly = Assembly {
        strings: &Strings {
            selection: &selection,
            names: &names,
            schema: name.to_ascii_uppercase(),
        },
        subtypes: SubtypeConstraints::new(&selection),
        taken: names.taken.clone(),
        rule_names: Taken::default(),
        no_value: NoValue::new(&selection),
        no_value_name: None,
        constants: Vec::new(),
        declarations: Vec::new(),
        copied: Vec::new(),
    };
    for &part in &selection.parts {
        assembly.copy(part);
    }
    let annex = annex::annex(assembly.strings, name, assembly.taken, assembly.rule_names);
    let (mut constants, mut declarations) = (assembly.constants, assembly.declarations);
    declarations
        .extend((assembly.no_value_name).map(|it| assembly.no_value.declaration(it, &names)));
    constants.sort_by_cached_key(|it| it.name.text.to_ascii_lowercase());
    declarations.sort_by_cached_key(|it| (rank(it.kind()), it.name().text.to_ascii_lowercase()));
    let listing = ast::Schema {
        version: program[root].ast.version.clone(),
        constants,
        ..schema(name, declarations)
    };
    assembly
        .copied
        .sort_by_cached_key(|it| it.name.text.to_ascii_lowercase());
    let remarks = RemarkCarrier::text(program, root, &listing, &assembly.copied);
    LongForm {
        listing,
        remarks,
        annex,
    }
}

pub(crate) fn schema(name: &str, declarations: Vec<Declaration>) -> ast::Schema {
    ast::Schema {
        name: name.into(),
        version: None,
        interfaces: Vec::new(),
        has_broken_interface: false,
        constants: Vec::new(),
        declarations,
        span: Span::default(),
    }
}

/// The order that published long forms keep.
fn rank(kind: DeclarationKind) -> u8 {
    match kind {
        DeclarationKind::Constant | DeclarationKind::Type => 0,
        DeclarationKind::Entity => 1,
        DeclarationKind::SubtypeConstraint => 2,
        DeclarationKind::Rule => 3,
        DeclarationKind::Function | DeclarationKind::Procedure => 4,
    }
}

impl Assembly<'_> {
    fn copy(&mut self, part: SchemaPart) {
        let Strings {
            selection, names, ..
        } = self.strings;
        let (SchemaPart::Constant(home, index) | SchemaPart::Declaration(home, index)) = part;
        let origin = Location {
            schema: home,
            span: selection.name_of(part).span,
        };
        let home = &selection.program[home];
        let rewriter = Rewriter {
            references: &home.references,
            strings: self.strings,
        };
        let item = selection.item_of(part);
        let name = item.and_then(|item| names.ident(item));
        let name = name.unwrap_or_else(|| self.rule_names.claim(selection.name_of(part).as_str()));
        self.copied.push(Copied {
            origin,
            item,
            name: name.clone(),
        });
        if let SchemaPart::Constant(..) = part {
            let mut constant = home.ast.constants[index].clone();
            rewriter.constant(&mut constant);
            return self.constants.push(ast::Constant { name, ..constant });
        }

        let mut declaration = home.ast.declarations[index].clone();
        rewriter.declaration(&mut declaration);
        match (&mut declaration, item) {
            (Declaration::Entity(entity), Some(Item::Entity(id))) => {
                entity.name = name;
                for mut constraint in self.subtypes.constrain(id, entity, names) {
                    constraint.name = self.taken.claim(constraint.name.as_str());
                    self.declarations
                        .push(Declaration::SubtypeConstraint(constraint));
                }
            }
            (Declaration::Type(ty), Some(Item::Type(id))) => {
                ty.name = name;
                self.close(id, &mut ty.underlying);
            }
            (Declaration::Function(function), _) => function.name = name,
            (Declaration::Procedure(procedure), _) => procedure.name = name,
            (Declaration::Rule(rule), _) => rule.name = name,
            _ => {}
        }
        self.declarations.push(declaration);
    }

    /// Replaces a SELECT or ENUMERATION by a closed one with its whole domain.
    fn close(&mut self, id: TypeId, underlying: &mut UnderlyingType) {
        let Strings {
            selection, names, ..
        } = self.strings;
        let mut members = match underlying {
            UnderlyingType::Concrete(_) => return,
            UnderlyingType::Select(_) => {
                let members = domains::members(selection, id).into_iter();
                members.flat_map(|member| names.ident(member)).collect()
            }
            UnderlyingType::Enumeration(it) => {
                (it.extensible, it.based_on) = (false, None);
                it.items = domains::items(selection, id)
                    .into_iter()
                    .map(Ident::from)
                    .collect();
                if !it.items.is_empty() {
                    return;
                }
                Vec::new()
            }
        };
        if members.is_empty() || self.no_value.listed_in.contains(&id) {
            let no_value = self
                .no_value_name
                .get_or_insert_with(|| self.taken.claim(no_value::NAME));
            members.push(no_value.clone());
        }
        *underlying = UnderlyingType::Select(ast::SelectType {
            extensible: false,
            generic_entity: false,
            based_on: None,
            members,
            span: Span::default(),
        });
    }
}
