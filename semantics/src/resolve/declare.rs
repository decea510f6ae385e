//! Makes a row for every declaration and enters its name. Later steps fill the rows in.

use std::collections::hash_map;
use std::ops::Range;

use express_parser::{Span, ast, ast::Ident};

use super::scope::{NameScope, ScopeEntry};
use super::*;
use crate::diagnose::Code;
use crate::ir::{Body, Expr, Formula, Frame};

fn unlowered() -> Formula {
    Formula {
        frame: Frame::default(),
        expr: Expr::Indeterminate,
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn declare_schemas(&mut self) {
        for (index, unit) in self.loaded.units.values().enumerate() {
            let (id, name) = (SchemaId::new(index), &unit.ast.name);
            self.scopes.push(NameScope::new(id, None));
            self.schemas_by_name.insert(self.symbol(name), id);
        }
        for (index, unit) in self.loaded.units.values().enumerate() {
            let (scope, ast) = (ScopeId(index), &*unit.ast);
            self.scopes[index].incomplete = ast.has_broken_interface;
            self.program.schemas.push(Schema {
                name: ast.name.to_string(),
                doc: self.doc(scope, &ast.name, ast.span),
                location: self.location(scope, ast.name.span),
                version: ast.version.as_ref().map(ToString::to_string),
                origin: unit.origin,
                source: self.file(scope).clone(),
                ast: unit.ast.clone(),
                annex: unit.annex.as_ref().map(|annex| Annex {
                    source: self.loaded.files[annex.file].source.clone(),
                    ast: annex.ast.clone(),
                    references: References::new(Vec::new()),
                    remarks: self.remarks[annex.file].clone(),
                }),
                declarations: Declarations::default(),
                imported: Vec::new(),
                names: Vec::new(),
                known: Vec::new(),
                references: References::new(Vec::new()),
                rules: Vec::new(),
                constraints: Vec::new(),
                short_names: Vec::new(),
                object_identifier: None,
                remarks: self.remarks[unit.file].clone(),
                distant_remarks: Vec::new(),
            });
            self.make_room(scope, &ast.declarations);
            for constant in &ast.constants {
                self.declare_constant(scope, constant);
            }
            self.declare_all(scope, &ast.declarations);
            if let Some(annex) = &unit.annex {
                self.declare_annex(scope, annex);
            }
        }
    }

    /// Growing step by step would copy the large rows, and hash each name again.
    fn make_room(&mut self, scope: ScopeId, declarations: &[ast::Declaration]) {
        let count = declarations.len();
        self.symbols.reserve(2 * count);
        self.scopes[scope.0].entries.reserve(count);
        self.named_by_name.reserve(count);
        self.program.entities.reserve(count);
        self.program.attributes.reserve(2 * count);
    }

    pub(super) fn declarations(&mut self, scope: ScopeId) -> &mut Declarations {
        let schema = self.schema_of(scope);
        &mut self.program.schemas[schema.index()].declarations
    }

    fn enter(&mut self, scope: ScopeId, name: &Ident, meaning: Meaning) {
        let symbol = self.symbol(name);
        if let Meaning::Item(item) = meaning {
            let same_name = self.named_by_name.entry(symbol).or_default();
            same_name.extend(item.named());
        }
        match self.scopes[scope.0].entries.entry(symbol) {
            hash_map::Entry::Vacant(vacant) => {
                vacant.insert(ScopeEntry {
                    meaning,
                    interface: Interface::Declared,
                    name: name.as_str().into(),
                    span: name.span,
                });
            }
            hash_map::Entry::Occupied(mut first) => {
                // A use could mean either, so none is checked.
                first.get_mut().meaning = Meaning::Broken;
                let first = first.get().span;
                self.repeated(Code::DuplicateName, scope, name, first);
            }
        }
    }

    fn declare_all(&mut self, scope: ScopeId, declarations: &'a [ast::Declaration]) {
        // Nothing refers to rules and constraints, so they may share a name with what can be.
        for kind in [
            ast::DeclarationKind::Rule,
            ast::DeclarationKind::SubtypeConstraint,
        ] {
            let of_kind = declarations.iter().filter(|it| it.kind() == kind);
            self.distinct(Code::DuplicateName, scope, of_kind.map(|it| it.name()));
        }
        for declaration in declarations {
            match declaration {
                ast::Declaration::Entity(entity) => self.declare_entity(scope, entity),
                ast::Declaration::Type(ty) => self.declare_type(scope, ty),
                ast::Declaration::SubtypeConstraint(constraint) => {
                    let syntax = ConstraintSyntax::Declaration(constraint);
                    self.syntax.constraints.push((scope, syntax));
                }
                ast::Declaration::Function(it) => {
                    let result = Some(&it.result);
                    self.declare_function(scope, declaration, &it.parameters, result, &it.body);
                }
                ast::Declaration::Procedure(it) => {
                    self.declare_function(scope, declaration, &it.parameters, None, &it.body);
                }
                ast::Declaration::Rule(rule) => self.declare_rule(scope, rule),
                ast::Declaration::Broken(broken) => self.declare_broken(scope, broken),
            }
        }
    }

    fn declare_broken(&mut self, scope: ScopeId, broken: &ast::BrokenDeclaration) {
        use ast::DeclarationKind as Kind;
        if !matches!(broken.kind, Kind::Rule | Kind::SubtypeConstraint) {
            self.enter(scope, &broken.name, Meaning::Broken);
        }
        if matches!(broken.kind, Kind::Entity | Kind::Type) {
            let text = self.text(scope, broken.span);
            let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
            self.broken_words
                .extend(words.map(|word| self.symbols.of(word)));
        }
    }

    fn declare_constant(&mut self, scope: ScopeId, ast: &'a ast::Constant) {
        let id = ConstantId::new(self.program.constants.len());
        self.enter(scope, &ast.name, Meaning::Item(Item::Constant(id)));
        self.declarations(scope).constants.push(id);
        self.syntax.constants.push((scope, ast));
        self.program.constants.push(Constant {
            name: ast.name.to_string(),
            doc: self.doc_for_authors(scope, &ast.name, ast.span),
            location: self.location(scope, ast.name.span),
            ty: Type::Generic,
            text: self.text(scope, ast.value.span),
            formula: unlowered(),
        });
    }

    fn declare_type(&mut self, scope: ScopeId, ast: &'a ast::TypeDeclaration) {
        let id = TypeId::new(self.program.types.len());
        self.enter(scope, &ast.name, Meaning::Item(Item::Type(id)));
        self.declarations(scope).types.push(id);
        self.syntax.types.push((scope, ast));
        self.domains.push(OnceCell::new());
        self.program.types.push(TypeDeclaration {
            name: ast.name.to_string(),
            doc: self.doc_for_authors(scope, &ast.name, ast.span),
            location: self.location(scope, ast.name.span),
            kind: TypeKind::Defined(Type::Generic),
            where_rules: Vec::new(),
        });
    }

    fn declare_entity(&mut self, scope: ScopeId, ast: &'a ast::Entity) {
        let id = EntityId::new(self.program.entities.len());
        self.enter(scope, &ast.name, Meaning::Item(Item::Entity(id)));
        self.declarations(scope).entities.push(id);
        self.syntax.entities.push((scope, ast));
        if let Some(expression) = &ast.supertype_of {
            let syntax = ConstraintSyntax::Clause(id, expression);
            self.syntax.constraints.push((scope, syntax));
        }

        let first = self.program.attributes.len();
        for group in &ast.explicit {
            let optional = group.optional;
            for name in &group.names {
                let clause = EntityClause::Explicit { optional };
                self.declare_attribute(id, name, &group.ty, clause, group.span);
            }
        }
        for it in &ast.derived {
            self.declare_attribute(
                id,
                &it.name,
                &it.ty,
                EntityClause::Derive(&it.value),
                it.span,
            );
        }
        for it in &ast.inverse {
            self.declare_attribute(id, &it.name, &it.ty, EntityClause::Inverse(it), it.span);
        }
        let attributes = first..self.program.attributes.len();

        self.program.entities.push(Entity {
            name: ast.name.to_string(),
            doc: self.doc_for_authors(scope, &ast.name, ast.span),
            location: self.location(scope, ast.name.span),
            is_abstract: ast.abstractness != ast::Abstractness::Concrete,
            supertypes: Vec::new(),
            subtypes: Vec::new(),
            ancestors: Vec::new(),
            attributes: attributes.map(AttributeId::new).collect(),
            layout: Vec::new(),
            visible: Vec::new(),
            where_rules: Vec::new(),
            unique_rules: Vec::new(),
        });
    }

    fn declare_attribute(
        &mut self,
        owner: EntityId,
        name: &'a ast::AttributeName,
        ty: &'a ast::Type,
        clause: EntityClause<'a>,
        span: Span,
    ) {
        let id = AttributeId::new(self.program.attributes.len());
        let (scope, _) = self.syntax.entities[owner.index()];
        let local = name.local_name();
        let symbol = self.symbol(local);
        self.attributes_by_name.entry(symbol).or_default().push(id);
        self.syntax.attributes.push(AttributeSyntax {
            scope,
            symbol,
            name,
            ty,
            clause,
        });
        self.program.attributes.push(Attribute {
            name: local.to_string(),
            doc: match clause {
                EntityClause::Inverse(_) => self.doc(scope, local, span),
                _ => self.doc_for_authors(scope, local, span),
            },
            location: self.location(scope, local.span),
            owner,
            ty: Type::Generic,
            optional: matches!(clause, EntityClause::Explicit { optional: true }),
            redeclares: None,
            original: id,
            kind: match clause {
                EntityClause::Explicit { .. } => AttributeKind::Explicit,
                EntityClause::Derive(value) => AttributeKind::Derived(Derivation {
                    text: self.text(scope, value.span),
                    formula: unlowered(),
                }),
                EntityClause::Inverse(_) => AttributeKind::Inverse(Inverse {
                    entity: owner,
                    attribute: id,
                    aggregate: None,
                }),
            },
        });
    }

    fn declare_function(
        &mut self,
        outer: ScopeId,
        declaration: &'a ast::Declaration,
        parameters: &'a [ast::Parameters],
        result: Option<&'a ast::Type>,
        body: &'a ast::Algorithm,
    ) {
        let id = FunctionId::new(self.program.functions.len());
        let (name, span) = (declaration.name(), declaration.span());
        self.enter(outer, name, Meaning::Item(Item::Function(id)));
        self.declarations(outer).functions.push(id);
        self.program.functions.push(Function {
            name: name.to_string(),
            doc: self.doc_for_authors(outer, name, span),
            location: self.location(outer, name.span),
            text: self.text(outer, span),
            kind: match result {
                Some(_) => FunctionKind::Function,
                None => FunctionKind::Procedure,
            },
            nested: self.scopes[outer.0].parent.is_some(),
            parameters: Vec::new(),
            result: None,
            probed: None,
            key: None,
            gathers: None,
            body: Body::default(),
        });
        let mut syntax = self.declare_variables(outer, parameters, body);
        syntax.result = result.map(|written| (written, Type::Generic));
        let scope = syntax.scope;
        self.syntax.functions.push(syntax);
        self.syntax.functions[id.index()].nested = self.declare_nested(scope, body);
    }

    pub(super) fn declare_rule(&mut self, outer: ScopeId, ast: &'a ast::Rule) {
        let id = RuleId::new(self.program.rules.len());
        self.declarations(outer).rules.push(id);
        self.program.rules.push(GlobalRule {
            name: ast.name.to_string(),
            doc: self.doc(outer, &ast.name, ast.span),
            location: self.location(outer, ast.name.span),
            entities: Vec::new(),
            text: self.text(outer, ast.span),
            body: Body::default(),
            clauses: Vec::new(),
            kind: RuleKind::Formal,
        });
        let mut syntax = self.declare_variables(outer, &[], &ast.body);
        syntax.nested = self.declare_nested(syntax.scope, &ast.body);
        self.syntax.rules.push((syntax, ast));
    }

    fn declare_nested(&mut self, scope: ScopeId, body: &'a ast::Algorithm) -> Range<usize> {
        let first = self.program.functions.len();
        guarded(|| self.declare_all(scope, &body.declarations));
        first..self.program.functions.len()
    }

    /// Opens the scope of an algorithm.
    fn declare_variables(
        &mut self,
        outer: ScopeId,
        parameters: &'a [ast::Parameters],
        body: &'a ast::Algorithm,
    ) -> AlgorithmSyntax<'a> {
        let (scope, schema) = (ScopeId(self.scopes.len()), self.schema_of(outer));
        self.scopes.push(NameScope::new(schema, Some(outer)));
        let mut declare = |names: &'a [Ident], written, role| {
            for name in names {
                let position = self.scopes[scope.0].variables.len();
                self.enter(scope, name, Meaning::Variable(scope, position));
                self.scopes[scope.0].variables.push(VariableSyntax {
                    name,
                    written,
                    ty: Type::Generic,
                    role,
                });
            }
        };
        for group in parameters {
            let role = match group.var {
                true => VariableRole::VarParameter,
                false => VariableRole::Parameter,
            };
            declare(&group.names, &group.ty, role);
        }
        for constant in &body.constants {
            let role = VariableRole::Constant(&constant.value);
            declare(std::slice::from_ref(&constant.name), &constant.ty, role);
        }
        for group in &body.locals {
            let role = VariableRole::Local(group.initial.as_ref());
            declare(&group.names, &group.ty, role);
        }
        AlgorithmSyntax {
            scope,
            body,
            arity: parameters.iter().map(|group| group.names.len()).sum(),
            result: None,
            nested: 0..0,
        }
    }
}
