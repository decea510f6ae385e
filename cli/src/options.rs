//! Options that several commands share.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use express_catalogue::{Cache, Published};
use express_parser::Limits;
use express_runtime::{Encoding, FindingKind, ReadOptions};
use express_semantics::Checker;

use crate::guard::Guard;

pub const LIMITS: &str = "Limits";

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    #[default]
    Human,

    Json,
}

#[derive(Args)]
pub struct SyntaxArgs {
    /// The deepest nesting of EXPRESS constructs [default: 256] and of values in a model
    /// [default: 64, at most 256]
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_nesting: Option<u32>,

    /// The most operators and qualifiers in one chain, such as a + b + c [default: 2000]
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_chain: Option<usize>,
}

impl SyntaxArgs {
    pub fn limits(&self) -> Limits {
        let limits = set(Limits::default(), self.max_chain, Limits::with_max_chain);
        set(
            limits,
            self.max_nesting.map(|depth| depth as usize),
            Limits::with_max_nesting,
        )
    }
}

/// How schemas are found and checked.
#[derive(Args)]
pub struct CheckerArgs {
    /// Search this folder and its subfolders for the schemas that are needed
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,

    /// Hide the warnings that have this code. `illegal` means every warning about text that
    /// violates ISO 10303-11
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<String>,

    /// Treat the warnings that have this code as errors. `illegal` is as for --allow. For a model,
    /// CODE may also be a kind of finding, such as syntax or header
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    deny: Vec<String>,

    /// Let a string 'SCHEMA.TYPE' in a rule match its type even if it names the wrong schema, as it
    /// does in a published long form. This is always on for the short form of a schema in the catalogue
    #[arg(long)]
    mend_prefixes: bool,

    /// Evaluate rules without any shortcut, to test that none changes a result
    #[arg(long, hide = true)]
    unoptimised: bool,

    #[command(flatten)]
    syntax: SyntaxArgs,

    /// The most schemas in one chain of imports [default: 1000]
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_import_depth: Option<usize>,

    /// The most supertypes, types or constants in one chain of declarations [default: 1000]
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_declaration_depth: Option<usize>,
}

impl CheckerArgs {
    /// The `-I` folders, then those on `EXPRESS_PATH` that exist.
    pub fn folders(&self) -> Vec<PathBuf> {
        let path = std::env::var_os("EXPRESS_PATH").unwrap_or_default();
        self.include
            .iter()
            .cloned()
            .chain(std::env::split_paths(&path).filter(|folder| folder.exists()))
            .collect()
    }

    pub fn checker(&self, sources: &[PathBuf]) -> Checker {
        self.denying(sources, self.deny.iter())
    }

    /// A checker with nothing to read and no folder to search.
    pub fn settings(&self) -> Checker {
        self.settings_denying(self.deny.iter())
    }

    fn denying<'a>(&self, sources: &[PathBuf], codes: impl Iterator<Item = &'a String>) -> Checker {
        let checker = (sources.iter()).fold(self.settings_denying(codes), Checker::source);
        self.folders().into_iter().fold(checker, Checker::include)
    }

    fn settings_denying<'a>(&self, codes: impl Iterator<Item = &'a String>) -> Checker {
        // The group comes first, so that `--allow` can make an exception to it.
        let (group, codes): (Vec<_>, Vec<_>) = codes.partition(|it| *it == "illegal");
        let checker = group.into_iter().fold(Checker::new(), Checker::deny);
        let checker = self.allow.iter().fold(checker, Checker::allow);
        let checker = codes.into_iter().fold(checker, Checker::deny);
        let checker = if self.mend_prefixes {
            checker.mend_prefixes()
        } else {
            checker.mend_prefixes_with(Published::short_forms())
        };
        let checker = if self.unoptimised {
            checker.unoptimised()
        } else {
            checker
        };
        let checker = set(checker, self.max_import_depth, Checker::max_import_depth);
        set(
            checker,
            self.max_declaration_depth,
            Checker::max_declaration_depth,
        )
        .limits(self.syntax.limits())
    }
}

/// How a model and its schema are read.
#[derive(Args)]
pub struct ModelArgs {
    /// The EXPRESS file or folder with the schema, or a name from `expressc schemas list` [default:
    /// the schema that the file's header names, from the -I folders, EXPRESS_PATH, the shipped
    /// modules or the catalogue]
    #[arg(long, value_name = "PATH|NAME")]
    pub schema: Option<PathBuf>,

    /// Download the published schema that a file needs, unless it is already in the cache
    #[arg(long)]
    pub fetch: bool,

    /// The encoding of input without a byte-order mark, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    #[command(flatten)]
    checker: CheckerArgs,

    /// The largest size of a decompressed file, such as 4G [default: 32M + 100 times the compressed size]
    #[arg(long, value_name = "BYTES", value_parser = size, help_heading = LIMITS)]
    max_decompressed: Option<u64>,

    /// The most different combinations of entities in complex instances [default: 10000]
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_combinations: Option<usize>,

    /// The most findings of one kind to list while reading a file; the rest are only counted [default: 100000]
    #[arg(long, value_name = "N", help_heading = LIMITS)]
    max_findings: Option<usize>,
}

impl ModelArgs {
    /// The kinds of finding that `--deny` names.
    pub fn denied(&self) -> impl Iterator<Item = FindingKind> {
        self.checker
            .deny
            .iter()
            .filter_map(|it| FindingKind::from_name(it))
    }

    /// The other names in `--deny` are the checker's.
    pub fn checker(&self, sources: &[PathBuf]) -> Checker {
        let codes = (self.checker.deny.iter()).filter(|it| FindingKind::from_name(it).is_none());
        self.checker.denying(sources, codes)
    }

    /// Protects the schemas that reading a model may use.
    pub fn guard(&self) -> Guard {
        let cache = Cache::from_env().map(|it| it.folder().to_owned());
        let checker = self.checker(self.schema.as_slice());
        Guard::default().schemas(&cache.into_iter().fold(checker, Checker::include))
    }

    pub fn read_options(&self) -> ReadOptions {
        let options = set(ReadOptions::new(), self.encoding, ReadOptions::encoding);
        let options = set(
            options,
            self.checker.syntax.max_nesting,
            ReadOptions::max_nesting,
        );
        let options = set(
            options,
            self.max_decompressed,
            ReadOptions::max_decompressed,
        );
        let options = set(
            options,
            self.max_combinations,
            ReadOptions::max_combinations,
        );
        set(options, self.max_findings, ReadOptions::max_findings)
    }
}

/// Leaves the library's default unless a value was given.
pub fn set<B, T>(builder: B, value: Option<T>, setter: fn(B, T) -> B) -> B {
    match value {
        Some(value) => setter(builder, value),
        None => builder,
    }
}

/// A number of bytes, perhaps with K, M or G for powers of 1024.
pub fn size(text: &str) -> Result<u64, &'static str> {
    let upper = text.to_ascii_uppercase();
    let (digits, unit) = upper.split_at(
        upper
            .find(|c: char| !c.is_ascii_digit())
            .unwrap_or(upper.len()),
    );
    let shift = match unit.trim_end_matches("IB").trim_end_matches('B') {
        "" => Some(0),
        "K" => Some(10),
        "M" => Some(20),
        "G" => Some(30),
        _ => None,
    };
    let bytes = digits
        .parse::<u64>()
        .ok()
        .zip(shift)
        .and_then(|(count, shift)| count.checked_mul(1 << shift));
    bytes.ok_or("expected a size such as 500000, 64M or 2G")
}
