//! Writes a product family briefly, and asks about it by name.

use std::collections::HashMap;

use express_runtime::{Instance, Model};
use generated_modules::configuration::{Choice, Problem, ProductStructure, Variant};

pub use crate::generated::catalogue_arm as arm;

pub const FULL: &str = "FULL_INHERITANCE";
pub const LOCAL: &str = "NO_INHERITANCE";
pub const EXCEPTION: &str = "EXCEPTION_CASE";
pub const NOTHING: [&str; 0] = [];

/// Items and options are made when they are first named. `#1` is the class, and `#2` another.
#[derive(Default)]
pub struct Sample {
    records: Vec<String>,
    numbers: HashMap<String, usize>,
    links: Vec<(usize, usize)>,
}

impl Sample {
    /// `links` is as in `car/engine engine/pump`.
    pub fn new(links: &str) -> Self {
        let mut sample = Self::default();
        sample.named("car class", "PRODUCT_CLASS('CAR','',$,$,$,$)");
        sample.named("van class", "PRODUCT_CLASS('VAN','',$,$,$,$)");
        for link in links.split_whitespace() {
            let (assembly, component) = link.split_once('/').unwrap();
            let link = (sample.item(assembly), sample.item(component));
            sample.links.push(link);
        }
        sample
    }

    pub fn add(&mut self, record: impl Into<String>) -> usize {
        self.records.push(record.into());
        self.records.len()
    }

    fn named(&mut self, name: &str, record: impl Into<String>) -> usize {
        if !self.numbers.contains_key(name) {
            let number = self.add(record);
            self.numbers.insert(name.into(), number);
        }
        self.numbers[name]
    }

    pub fn item(&mut self, id: &str) -> usize {
        self.named(id, format!("ITEM('{id}')"))
    }

    /// An option, or an expression in prefix form such as `AND(A NOT(B))`. An option `fuel.DIESEL` is in
    /// the exclusive category `fuel`.
    pub fn condition(&mut self, text: &str) -> usize {
        let spaced = text.replace('(', "( ").replace(')', " ) ");
        let mut open = vec![("", Vec::new())];
        for word in spaced.split_whitespace() {
            let number = match word.strip_suffix('(') {
                Some(operator) => {
                    open.push((operator, Vec::new()));
                    continue;
                }
                None if word == ")" => {
                    let (operator, operands) = open.pop().unwrap();
                    self.expression(operator, &operands)
                }
                None => self.option(word),
            };
            open.last_mut().unwrap().1.push(number);
        }
        open[0].1[0]
    }

    pub fn expression(&mut self, operator: &str, operands: &[usize]) -> usize {
        let operands = Vec::from_iter(operands.iter().map(|it| format!("#{it}"))).join(",");
        self.add(format!(
            "SPECIFICATION_EXPRESSION($,$,.{operator}_OPERATOR.,({operands}))"
        ))
    }

    fn option(&mut self, id: &str) -> usize {
        let (category, exclusive) = id.split_once('.').map_or(("any", 'F'), |it| (it.0, 'T'));
        let record = format!("SPECIFICATION_CATEGORY('{category}','',.{exclusive}.)");
        let category = self.named(&format!("{category} category"), record);
        self.named(id, format!("SPECIFICATION('{id}',$,$,$,#{category},.F.)"))
    }

    pub fn associate(&mut self, class: usize, purpose: &str, condition: usize) -> usize {
        self.add(
            match self.records[condition - 1].starts_with("SPECIFICATION(") {
                true => {
                    format!("CLASS_SPECIFICATION_ASSOCIATION(#{class},'{purpose}',#{condition})")
                }
                false => {
                    format!("CLASS_CONDITION_ASSOCIATION('{purpose}',#{class},$,#{condition})")
                }
            },
        )
    }

    pub fn rule(&mut self, purpose: &str, condition: &str) -> usize {
        let condition = self.condition(condition);
        self.associate(1, purpose, condition)
    }

    pub fn configure(&mut self, item: &str, association: usize, kind: &str, how: &str) -> usize {
        let item = self.item(item);
        self.add(format!(
            "CONFIGURATION(#{item},#{association},.{kind}.,.{how}.)"
        ))
    }

    pub fn usage(&mut self, item: &str, how: &str, condition: &str) -> usize {
        let association = self.rule("part usage", condition);
        self.configure(item, association, "USAGE", how)
    }

    pub fn design(&mut self, item: &str, how: &str, condition: &str) -> usize {
        let association = self.rule("design case", condition);
        self.configure(item, association, "DESIGN", how)
    }

    pub fn date(&mut self, text: &str) -> usize {
        self.add(format!("CALENDAR_DATE({})", text.replace('-', ",")))
    }

    /// `period` is as in `2024-01-01..2024-12-31`, and may lack its end.
    pub fn during(&mut self, item: usize, role: &str, period: &str) -> usize {
        let (start, end) = period.split_once("..").unwrap();
        let end = match end {
            "" => "$".into(),
            end => format!("#{}", self.date(end)),
        };
        let start = self.date(start);
        self.assign(
            item,
            role,
            &format!("DATED_EFFECTIVITY('','',$,#{start},{end})"),
        )
    }

    pub fn assign(&mut self, item: usize, role: &str, effectivity: &str) -> usize {
        let effectivity = self.add(effectivity);
        self.add(format!(
            "EFFECTIVITY_ASSIGNMENT(#{effectivity},'{role}',(#{item}))"
        ))
    }

    pub fn read(self) -> Family {
        let records = self.records.iter().zip(1..);
        let records = Vec::from_iter(records.map(|(it, number)| format!("#{number}={it};\n")));
        let text = format!(
            "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');\
             FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('CATALOGUE_ARM'));ENDSEC;DATA;\
             {}ENDSEC;END-ISO-10303-21;",
            records.concat()
        );
        Family {
            model: arm::schema().read_bytes(text).unwrap(),
            sample: self,
        }
    }
}

/// Each record is on the line of its number.
pub struct Family {
    pub model: Model,
    sample: Sample,
}

impl Family {
    pub fn get(&self, name: &str) -> Instance<'_> {
        self.instance(self.sample.numbers[name])
    }

    fn instance(&self, number: usize) -> Instance<'_> {
        self.model.instance(number as u64).unwrap()
    }

    pub fn links(&self) -> impl Iterator<Item = (Instance<'_>, Instance<'_>)> {
        let links = self.sample.links.iter();
        links.map(|it| (self.instance(it.0), self.instance(it.1)))
    }

    pub fn structure(&self) -> ProductStructure<'_> {
        let configurations = generated_modules::configurations!(arm, &self.model).unwrap();
        ProductStructure::new(configurations, self.links())
    }

    /// `words` are options, and perhaps a date.
    pub fn choice(&self, words: &str) -> Choice<'_> {
        let choice = Choice::new(self.get("car class"));
        (words.split_whitespace()).fold(choice, |choice, word| match word.parse() {
            Ok(date) => choice.on(date),
            Err(_) => choice.with(self.get(word)),
        })
    }

    /// The parts of a variant that must have no problem.
    #[track_caller]
    pub fn parts(&self, words: &str) -> String {
        let structure = self.structure();
        let variant = structure.variant(&self.choice(words));
        assert_eq!(labels(variant.problems()), NOTHING);
        parts(&variant)
    }

    pub fn problems(&self, words: &str) -> Vec<String> {
        labels(self.structure().variant(&self.choice(words)).problems())
    }

    pub fn check(&self) -> Vec<String> {
        labels(&self.structure().check())
    }
}

/// Their ids, in alphabetical order.
pub fn parts(variant: &Variant<'_, '_>) -> String {
    let items = variant
        .parts()
        .map(|it| it.downcast::<arm::Item>().unwrap());
    let mut ids = Vec::from_iter(items.map(|it| it.id().unwrap()));
    ids.sort();
    ids.join(" ")
}

/// As in `Inconsistent #7`.
pub fn labels(problems: &[Problem<'_>]) -> Vec<String> {
    let label = |it: &Problem<'_>| match it.instances().first() {
        Some(first) => format!("{:?} {first}", it.kind()),
        None => format!("{:?}", it.kind()),
    };
    problems.iter().map(label).collect()
}
