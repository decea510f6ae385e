//! `ours read|write|validate FILE [OUT]`. Only writing has a timer of its own, since it follows a read.

use std::error::Error;
use std::fs::File;
use std::time::Instant;

use express_runtime::WriteOptions;

mod step {
    include!(concat!(env!("OUT_DIR"), "/step.rs"));
}
mod ifc {
    include!(concat!(env!("OUT_DIR"), "/ifc.rs"));
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["read", file] => println!("instances {}", step::automotive_design::read(file)?.len()),
        ["write", file, out] => {
            let (model, start) = (step::automotive_design::read(file)?, Instant::now());
            model.write_to(File::create(out)?, &WriteOptions::new())?;
            println!("seconds {}", start.elapsed().as_secs_f64());
        }
        ["validate", file] => println!(
            "findings {}",
            ifc::ifc4::read(file)?.validate().findings().len()
        ),
        _ => return Err("usage: ours read|write|validate FILE [OUT]".into()),
    }
    Ok(())
}
