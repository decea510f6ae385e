//! What JavaScript calls. Rust owns every buffer, so no pointer comes back in.

// `no_mangle` is unsafe only because two symbols could have one name. The prefix rules that out.
#![expect(unsafe_code)]

use std::cell::RefCell;

use express_semantics::SourceFile;

thread_local! {
    static INPUTS: RefCell<Vec<Vec<u8>>> = RefCell::default();
    static OUTPUT: RefCell<String> = RefCell::default();
}

/// Adds an input for the caller to fill: the model, then perhaps a schema's name and its text.
#[unsafe(no_mangle)]
extern "C" fn validator_input(length: usize) -> *mut u8 {
    let mut input = vec![0; length];
    let start = input.as_mut_ptr();
    INPUTS.with_borrow_mut(|inputs| inputs.push(input));
    start
}

/// Uses up the inputs, and gives the exit status that `expressc validate` would.
#[unsafe(no_mangle)]
extern "C" fn validator_run() -> u32 {
    let outcome = match &INPUTS.take()[..] {
        [model] => crate::validate(model, None),
        [model, name, text] => {
            let express = SourceFile::from_bytes(&*String::from_utf8_lossy(name), text);
            crate::validate(model, Some(&express))
        }
        _ => Err("expected one input or three".into()),
    };
    let (status, output) = match outcome {
        Ok(report) => {
            let lines = report.findings().iter().map(|it| format!("{it}\n"));
            (u32::from(!report.is_valid()), lines.collect())
        }
        Err(error) => (2, format!("{error}\n")),
    };
    OUTPUT.set(output);
    status
}

/// Where the last run's findings or error are, in UTF-8.
#[unsafe(no_mangle)]
extern "C" fn validator_output() -> *const u8 {
    OUTPUT.with_borrow(|output| output.as_ptr())
}

#[unsafe(no_mangle)]
extern "C" fn validator_output_length() -> usize {
    OUTPUT.with_borrow(String::len)
}
