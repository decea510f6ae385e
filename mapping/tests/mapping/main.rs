//! Tests of the compiler and the engine, on the shipped modules and on `notation/`.

mod diagnostics;
mod support;
