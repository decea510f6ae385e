//! Reads Part 21, then validates, maps, writes and reads it again.

#![no_main]

use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    if bytes.trim_ascii_start().starts_with(b"{") {
        return Corpus::Reject;
    }
    express_fuzz::exercise_model(bytes);
    Corpus::Keep
});
