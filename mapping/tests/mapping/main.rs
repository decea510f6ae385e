//! Tests of the compiler and the engine, on the shipped modules and on `notation/`.

mod annexes;
mod cases;
mod diagnostics;
mod generate;
mod libraries;
mod published;
mod round_trip;
mod support;
