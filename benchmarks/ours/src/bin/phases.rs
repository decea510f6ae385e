//! `phases FILE [SCHEMA]` prints the CPU seconds of reading an AP214 file, and then of validating it.
//! With a schema's text the rules are interpreted. Loading that is in neither time.

use rustix::time::{ClockId, clock_gettime};

mod step {
    include!(concat!(env!("OUT_DIR"), "/step_with_rules.rs"));
}

fn timed<T>(work: impl FnOnce() -> T) -> T {
    let start = clock_gettime(ClockId::ProcessCPUTime);
    let result = work();
    let spent = clock_gettime(ClockId::ProcessCPUTime) - start;
    println!("{}.{:09}", spent.tv_sec, spent.tv_nsec);
    result
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let file = arguments.next().ok_or("usage: phases FILE [SCHEMA]")?;
    let schema = match arguments.next() {
        Some(text) => express_interpreter::load(text)?.sources().next().cloned(),
        None => Some(step::automotive_design::schema()),
    };
    let schema = schema.ok_or("no schema")?;
    let model = timed(|| schema.read(file))?;
    _ = timed(|| model.validate());
    Ok(())
}
