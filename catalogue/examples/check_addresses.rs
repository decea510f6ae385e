//! Downloads each schema from each of its real addresses. `scripts/check-addresses` runs it.

use std::process::ExitCode;

use express_catalogue::{Fetcher, Published};

fn main() -> ExitCode {
    let names: Vec<_> = std::env::args().skip(1).collect();
    if let Some(name) = names.iter().find(|it| Published::named(it).is_none()) {
        eprintln!("the catalogue has no schema {name}");
        return ExitCode::from(2);
    }
    let is_chosen = |it: &&Published| names.iter().any(|name| Published::named(name) == Some(it));
    let chosen = (Published::all().iter()).filter(|it| names.is_empty() || is_chosen(it));
    let (fetcher, mut status) = (Fetcher::from_env(), ExitCode::SUCCESS);
    for schema in chosen {
        for address in schema.addresses() {
            match fetcher.fetch_from(schema, address) {
                Ok(_) => println!("ok      {}: {address}", schema.name()),
                Err(error) => {
                    println!("FAILED  {error}");
                    status = ExitCode::FAILURE;
                }
            }
        }
    }
    status
}
