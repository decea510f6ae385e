//! Tests of the compiler and the engine, on the shipped modules and on `notation/`.

mod annexes;
mod cases;
mod diagnostics;
mod generate;
mod round_trip;
mod support;
