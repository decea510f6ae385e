//! The command line.

use generated_modules::configuration::Date;

use crate::Result;

pub const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/variant/bicycles.stp");
const USAGE: &str =
    "usage: variant [FILE.stp | --file FILE] [--class ID] [--on YYYY-MM-DD] [OPTION]...";

pub struct Arguments {
    pub file: String,
    pub class: Option<String>,
    pub date: Option<Date>,
    pub options: Vec<String>,
}

impl Arguments {
    pub fn parse(mut words: impl Iterator<Item = String>) -> Result<Self> {
        let mut arguments = Self {
            file: SAMPLE.into(),
            class: None,
            date: None,
            options: Vec::new(),
        };
        while let Some(word) = words.next() {
            match &*word {
                "--file" => arguments.file = words.next().ok_or(USAGE)?,
                "--class" => arguments.class = Some(words.next().ok_or(USAGE)?),
                "--on" => arguments.date = Some(words.next().ok_or(USAGE)?.parse()?),
                _ if word.starts_with('-') => return Err(USAGE.into()),
                _ if word.ends_with(".stp") => arguments.file = word,
                _ => arguments.options.push(word),
            }
        }
        Ok(arguments)
    }
}
