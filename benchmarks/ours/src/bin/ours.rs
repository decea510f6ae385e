//! `ours read|write|validate SCHEMA FILE [OUT]`. Only writing has a timer of its own, since it follows a read.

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
mod old_ifc {
    include!(concat!(env!("OUT_DIR"), "/old_ifc.rs"));
}

const USAGE: &str = "usage: ours read|write|validate ap214e3|ifc2x3|ifc4 FILE [OUT]";

fn main() -> Result<(), Box<dyn Error>> {
    let [_, work, schema, file, rest @ ..] = &Vec::from_iter(std::env::args())[..] else {
        return Err(USAGE.into());
    };
    let model = match schema.as_str() {
        "ap214e3" => step::automotive_design::read(file)?,
        "ifc2x3" => old_ifc::ifc2x3::read(file)?,
        "ifc4" => ifc::ifc4::read(file)?,
        _ => return Err(USAGE.into()),
    };
    match (work.as_str(), rest) {
        ("read", []) => println!("instances {}", model.len()),
        ("write", [out]) => {
            let start = Instant::now();
            model.write_to(File::create(out)?, &WriteOptions::new())?;
            println!("seconds {}", start.elapsed().as_secs_f64());
        }
        ("validate", []) => println!("findings {}", model.validate().findings().len()),
        _ => return Err(USAGE.into()),
    }
    Ok(())
}
