//! Both back ends on schemas and files that other people wrote.

mod cases;
mod completeness;
mod files;
mod layouts;
mod references;
mod shortcuts;

use std::path::PathBuf;

fn corpus(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set")).join(path)
}

fn long_form(name: &str) -> PathBuf {
    corpus(&format!("schemas/long/{name}.exp"))
}
