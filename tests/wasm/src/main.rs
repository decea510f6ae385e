//! Tests of the library inside a WebAssembly module, where Rust's own harness could print nothing.

mod models;
mod rules;

// Sound, since `run.js` gives this function, which only reads the bytes.
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn print_line(start: *const u8, length: usize);
}

fn print(line: &str) {
    print_line(line.as_ptr(), line.len());
}

fn run<Test: Fn()>(test: Test) {
    print(std::any::type_name::<Test>());
    test();
}

fn main() {
    std::panic::set_hook(Box::new(|panic| print(&panic.to_string())));
    run(models::a_large_new_model_is_read_back_from_both_formats);
    run(models::an_edit_mends_a_model);
    run(models::a_model_is_translated_to_the_mim_and_back);
    run(models::what_needs_a_file_gives_an_error);
    run(rules::a_recursion_of_100_calls_finishes);
    run(rules::a_runaway_recursion_is_not_evaluated);
    run(rules::following_a_long_chain_in_the_file_is_not_evaluated);
    run(rules::a_long_chain_of_constructed_instances_is_freed);
    run(rules::a_repetition_past_32_bits_is_over_the_memory_limit);
    run(rules::a_count_is_compared_with_a_number_past_32_bits);
}
