//! Runs one case through every back end.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use express_interpreter::{Checker, load_with};
use express_runtime::{Finding, FindingKind, Model, RuleLimits, Schema};
use express_runtime::{ValidateOptions, WriteOptions};

use crate::expectations;

/// A tenth of the default, so that an endless loop ends soon in a debug build.
const STEPS: u64 = 5_000_000;

pub struct Case {
    pub source: &'static str,
    /// The schema with each claim turned into rules.
    pub expanded: &'static str,
    /// The line and the value of each claim, and the remark that cites its clause.
    pub claims: &'static [(usize, &'static str, &'static str)],
    pub generated: fn() -> Vec<Schema>,
}

impl Case {
    pub fn run(&self) {
        let (mut faults, mut seen, mut expects) = (Vec::new(), BTreeSet::new(), false);
        for (path, bytes) in self.models() {
            let variant = path.rsplit('.').nth(1).unwrap_or_default();
            let (findings, written) = self.validate(variant, &bytes);
            let (claimed, others): (Vec<_>, Vec<_>) =
                findings.iter().partition(|it| outcome(it).is_some());
            seen.extend(claimed.into_iter().filter_map(outcome));
            let text = String::from_utf8_lossy(&bytes);
            expects |= expectations::any_in(&text);
            let missed = expectations::missed(&text, others, &written);
            faults.extend(missed.iter().map(|fault| format!("{path}: {fault}")));
        }
        for &(line, claimed, clause) in self.claims {
            assert!(!clause.is_empty(), "{}:{line} cites no clause", self.source);
            let values = seen.iter().filter(|(at, _)| *at == line);
            let values: Vec<_> = values.map(|(_, value)| value).collect();
            if values != [claimed] {
                faults.push(format!(
                    "{}:{line}: {values:?}, not {claimed} ({clause})",
                    self.source
                ));
            }
        }
        assert!(faults.is_empty(), "\n{}", faults.join("\n"));
        assert!(expects || !self.claims.is_empty(), "it expects nothing");
    }

    /// The findings and the rewritten text, on which all back ends must agree.
    pub fn validate(&self, variant: &str, bytes: &[u8]) -> (Vec<Finding>, String) {
        let compiled = (self.generated)();
        let named = |name| compiled.iter().find(|schema| schema.name() == name);
        let schema = named(variant).or(named("s")).expect("a schema named s");
        let file = whole_file(schema, bytes);
        let run = |schema: &Schema| {
            let model = schema.read_bytes(&file).unwrap();
            (findings(&model), written(&model))
        };
        let interpret = |checker| run(load_with(&checker).unwrap().get(schema.name()).unwrap());
        let checker = Checker::new().source(self.expanded);

        let (found, text) = run(schema);
        let interpreted = interpret(checker.clone());
        assert_same(
            "the interpreter",
            &found,
            &interpreted.0,
            Finding::to_string,
        );
        assert_eq!(text, interpreted.1);

        // Only the optimiser finds the instance that the message of a global rule points at.
        let mut plain = interpret(checker.unoptimised()).0;
        let mut fast = found.clone();
        let is_stopped = |it: &Finding| it.kind() == FindingKind::NotEvaluated;
        if fast.iter().any(is_stopped) {
            // It pays more steps, so in a case about limits it may stop on more instances.
            let subject = |it: &Finding| (it.rule().map(String::from), it.instance());
            let stopped: BTreeSet<_> = plain
                .iter()
                .filter(|it| is_stopped(it))
                .map(subject)
                .collect();
            fast.retain(|it| !stopped.contains(&subject(it)));
            plain.retain(|it| !stopped.contains(&subject(it)));
        }
        assert_same("the plain evaluator", &fast, &plain, |it| match it.kind() {
            FindingKind::Global => verdict(it),
            _ => it.to_string(),
        });

        // Running into a limit again would only cost time.
        if !found.iter().any(is_stopped) {
            let rewritten = findings(&schema.read_bytes(&text).unwrap());
            let [before, after] = [found.clone(), rewritten].map(|mut findings| {
                findings.retain(|it| it.rule().is_some());
                findings
            });
            assert_same("rewritten", &before, &after, verdict);
        }
        (found, String::from_utf8_lossy(&text).into_owned())
    }

    /// The paths and contents of the case's Part 21 files.
    fn models(&self) -> Vec<(String, Vec<u8>)> {
        let source = Path::new(self.source);
        let prefix = self.source.trim_end_matches("exp");
        let files = fs::read_dir(source.parent().unwrap()).unwrap();
        let mut models: Vec<_> = files
            .map(|entry| entry.unwrap().path().display().to_string())
            .filter(|path| path.starts_with(prefix) && path.ends_with(".stp"))
            .map(|path| (path.clone(), fs::read(path).unwrap()))
            .collect();
        if models.is_empty() {
            models.push((self.source.to_owned(), b"#1=PROBE();\n".into()));
        }
        models
    }
}

/// The line of the claim that a finding is from, and the value that it shows.
fn outcome(finding: &Finding) -> Option<(usize, String)> {
    let (_, label) = finding.rule()?.split_once(".line_")?;
    let (line, value) = label.split_once("_is_")?;
    let is_violation = finding.kind() != FindingKind::NotEvaluated;
    is_violation.then(|| (line.parse().unwrap(), value.to_owned()))
}

/// Puts bare records into a file, and keeps their line numbers.
pub fn whole_file(schema: &Schema, bytes: &[u8]) -> Vec<u8> {
    if String::from_utf8_lossy(bytes).contains("ISO-10303-21") {
        return bytes.to_owned();
    }
    let head = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{}'));ENDSEC;DATA;",
        schema.name().to_uppercase()
    );
    [head.as_bytes(), bytes, b"ENDSEC;END-ISO-10303-21;\n"].concat()
}

fn findings(model: &Model) -> Vec<Finding> {
    let mut limits = RuleLimits::default();
    limits.steps = STEPS;
    let options = ValidateOptions::new().limits(limits);
    model.validate_with(&options).into_findings()
}

fn written(model: &Model) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, &WriteOptions::new()).unwrap();
    bytes
}

fn verdict(finding: &Finding) -> String {
    let (kind, rule, instance) = (finding.kind(), finding.rule(), finding.instance());
    format!("{kind} {rule:?} {instance:?}")
}

fn assert_same(name: &str, generated: &[Finding], other: &[Finding], key: fn(&Finding) -> String) {
    let [generated, other] = [generated, other].map(|it| Vec::from_iter(it.iter().map(key)));
    let only_in = |a: &[String], b: &[String]| {
        Vec::from_iter(a.iter().filter(|it| !b.contains(it)).cloned()).join("\n")
    };
    assert!(
        generated == other,
        "only generated code:\n{}\nonly {name}:\n{}",
        only_in(&generated, &other),
        only_in(&other, &generated)
    );
}
