//! The table of the rules that took the time.

use std::time::Duration;

use express_runtime::report::RuleTiming;

use super::{Detail, SafeLines, counted};

const SLOWEST_FEW: usize = 10;

pub(super) fn push_timings(out: &mut SafeLines, timings: &[RuleTiming], detail: Detail) {
    if timings.is_empty() {
        return;
    }
    let total = sum(timings);
    let (shown, rest) = timings.split_at(detail.most(SLOWEST_FEW).min(timings.len()));
    out.push(format_args!(
        "{} took {:.1} ms, summed over threads:",
        counted(timings.len(), "rule"),
        milliseconds(total)
    ));
    out.push(format_args!("  {:>10}  share  {:>9}  rule", "ms", "runs"));
    let mut row = |rules: &[RuleTiming], name: &str| {
        let (time, runs) = (sum(rules), rules.iter().map(|it| it.runs).sum::<u64>());
        let share = 100.0 * time.div_duration_f64(total.max(Duration::from_nanos(1)));
        let time = milliseconds(time);
        out.push(format_args!(
            "  {time:>10.2}  {share:>4.0}%  {runs:>9}  {name}"
        ));
    };
    for timing in shown.chunks(1) {
        row(timing, &timing[0].rule);
    }
    if !rest.is_empty() {
        row(rest, &counted(rest.len(), "other rule"));
    }
    out.push("");
}

fn sum(timings: &[RuleTiming]) -> Duration {
    timings.iter().map(|it| it.time).sum()
}

fn milliseconds(time: Duration) -> f64 {
    1e3 * time.as_secs_f64()
}
