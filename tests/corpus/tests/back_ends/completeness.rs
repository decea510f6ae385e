//! What the parser finds declared, against what the compiled text holds.

use std::fs;

use express_parser::ast::Declaration;
use express_parser::{SourceFile, parse};
use express_runtime::{FindingKind, Model};

#[derive(Debug, Default, PartialEq)]
struct Counts {
    where_rules: usize,
    global_clauses: usize,
    derived: usize,
    functions: usize,
    procedures: usize,
}

impl Counts {
    fn add(&mut self, declarations: &[Declaration]) {
        for declaration in declarations {
            match declaration {
                Declaration::Entity(entity) => {
                    self.where_rules += entity.where_rules.len();
                    self.derived += entity.derived.len();
                }
                Declaration::Type(ty) => self.where_rules += ty.where_rules.len(),
                Declaration::Function(function) => {
                    self.functions += 1;
                    self.add(&function.body.declarations);
                }
                Declaration::Procedure(procedure) => {
                    self.procedures += 1;
                    self.add(&procedure.body.declarations);
                }
                Declaration::Rule(rule) => {
                    self.global_clauses += rule.where_rules.len();
                    self.add(&rule.body.declarations);
                }
                _ => {}
            }
        }
    }

    fn emitted(code: &str) -> Self {
        let code: String = code.split_whitespace().collect();
        assert!(!code.contains("Code::Omitted"));
        let count = |text| code.matches(text).count();
        Self {
            where_rules: count("this:&Value<'m>)->bool{") + count("this:&Value<'m>,)->bool{"),
            global_clauses: count("clauses.check("),
            derived: count("AttributeKind::Derived(Code::Compiled("),
            functions: count("cx.recall(") + count("cx.recall_") + count("cx.run("),
            procedures: count("cx.procedure("),
        }
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS and EXPRESS_BINDINGS"]
fn bindings_hold_every_rule_function_and_derived_attribute() {
    let mut names: Vec<_> = corpus_tests::compiled().map(|(name, _)| name).collect();
    names.retain(|name| crate::long_form(name).exists());
    assert!(!names.is_empty(), "EXPRESS_BINDINGS names no long form");
    for name in names {
        let mut declared = Counts::default();
        for schema in parse(&SourceFile::read(crate::long_form(name)).unwrap()).schemas {
            declared.add(&schema.declarations);
        }
        let code = fs::read_to_string(format!("{}/{name}.rs", env!("OUT_DIR"))).unwrap();
        assert_eq!(Counts::emitted(&code), declared, "{name}");
        println!("{name}: {declared:?}");
    }
}

#[test]
#[ignore = "needs EXPRESS_CORPUS and EXPRESS_BINDINGS"]
fn bindings_load_and_every_global_rule_finishes_on_an_empty_model() {
    assert!(
        corpus_tests::compiled().count() > 0,
        "EXPRESS_BINDINGS is not set"
    );
    for (_, schema) in corpus_tests::compiled() {
        let report = Model::new(&schema).validate();
        assert_eq!(
            report
                .findings()
                .iter()
                .find(|it| it.kind() == FindingKind::NotEvaluated),
            None
        );
    }
}
