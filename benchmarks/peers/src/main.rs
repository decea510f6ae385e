//! `peers WORK FILE [OTHER]`. Only writing has a timer of its own, since it follows a read.

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::time::Instant;

use espr::codegen::rust::CratePrefix;
use ifc_model::Codec;
use ifc_validate::{ValidateOptions, express::ExpressRules};
use openbim_step::{Exchange, ParseOptions};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn read(file: &str) -> Result<Exchange> {
    let threads = std::thread::available_parallelism()?.get();
    Ok(
        openbim_step::parse_parallel_with(&fs::read(file)?, ParseOptions::strict(), threads)?
            .exchange,
    )
}

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["read", file] => println!("instances {}", read(file)?.data.records.len()),
        ["write", file, out] => {
            let (exchange, start) = (read(file)?, Instant::now());
            let mut out = BufWriter::with_capacity(1 << 20, File::create(out)?);
            openbim_step::write(&exchange, &mut out)?;
            out.flush()?;
            println!("seconds {}", start.elapsed().as_secs_f64());
        }
        ["validate", file, schema] => {
            let model = ifc_step::StepCodec.read_bytes(&fs::read(file)?)?;
            let rules = ExpressRules::parse(
                &String::from_utf8_lossy(&fs::read(schema)?),
                ifc_schema::ifc4(),
            )?;
            let options = ValidateOptions::new().express(&rules);
            let report = ifc_validate::validate_with_options(&model, ifc_schema::ifc4(), &options);
            println!("findings {}", report.findings().len());
        }
        ["ruststep", file] => {
            let exchange = ruststep::parser::parse(&fs::read_to_string(file)?)?;
            println!(
                "instances {}",
                exchange
                    .data
                    .iter()
                    .map(|data| data.entities.len())
                    .sum::<usize>()
            );
        }
        ["espr", schema] => {
            let text = fs::read_to_string(schema)?;
            let tree = espr::ast::SyntaxTree::parse(&text).map_err(|error| error.to_string())?;
            let code =
                espr::ir::IR::from_syntax_tree(&tree)?.to_token_stream(CratePrefix::Internal);
            println!("bytes {}", code.to_string().len());
        }
        _ => return Err("usage: peers read|write|validate|ruststep|espr FILE [OTHER]".into()),
    }
    Ok(())
}
