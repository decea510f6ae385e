//! `peers WORK ARGUMENT...`. Only writing has a timer of its own, since it follows a read.

use std::error::Error;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::time::Instant;

use espr::codegen::rust::CratePrefix;
use ifc_lite_core::{EntityDecoder, EntityScanner};
use ifc_model::Codec;
use ifc_validate::{Budget, ValidateOptions, express::ExpressRules};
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
        ["validate", edition, file, text] => {
            let schema = match edition {
                "ifc2x3" => ifc_schema::ifc2x3(),
                _ => ifc_schema::ifc4(),
            };
            let model = ifc_step::StepCodec.read_bytes(&fs::read(file)?)?;
            let rules = ExpressRules::parse(&String::from_utf8_lossy(&fs::read(text)?), schema)?;
            // By default it stops at 10,000 findings, which a scaled export can exceed.
            let options = ValidateOptions::new().budget(Budget::UNLIMITED);
            let options = options.express(&rules);
            let report = ifc_validate::validate_with_options(&model, schema, &options);
            println!("findings {}", report.findings().len());
        }
        ["scan", file] => println!("instances {}", EntityScanner::new(&fs::read(file)?).count()),
        ["decode", file] => {
            let text = fs::read(file)?;
            let (mut scanner, decoder) = (EntityScanner::new(&text), EntityDecoder::new(&text));
            let entities = std::iter::from_fn(|| scanner.next_entity())
                .map(|(_, _, start, end)| decoder.decode_at_uncached(start, end));
            // Kept, as every other reader here keeps its model.
            let entities = entities.collect::<ifc_lite_core::Result<Vec<_>>>()?;
            println!("instances {}", entities.len());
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
        _ => return Err("usage: peers WORK ARGUMENT...".into()),
    }
    Ok(())
}
