//! Keeps a rule that runs away from taking its full budget again on each of a million instances.

use rustc_hash::FxHashMap;

use crate::eval::Fault;

/// With this many strikes, a rule is not run any more.
const MOST_STRIKES: u32 = 200;

/// The budget of a rule that has exceeded its step limit before.
#[inline]
pub(super) fn cut(full: u64) -> u64 {
    (full / 100).max(full.min(1000))
}

/// The rules and attributes, by their address, that have exceeded a limit on earlier instances.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Overruns(FxHashMap<usize, Overrun>);

#[derive(Clone, Copy, PartialEq)]
struct Overrun {
    first: Fault,
    strikes: u32,
    is_cut: bool,
}

impl Overruns {
    /// The steps that the rule gets now, or why it gets none.
    #[inline]
    pub(super) fn budget<T>(&self, rule: &T, full: u64) -> Result<u64, String> {
        match self.0.get(&std::ptr::from_ref(rule).addr()) {
            Some(record) if record.strikes >= MOST_STRIKES => Err(record.blame("not run")),
            Some(record) if record.is_cut => Ok(cut(full)),
            _ => Ok(full),
        }
    }

    /// Notes that the rule did not finish, and gives the reason.
    #[cold]
    pub(super) fn record<T>(&mut self, rule: &T, fault: Fault, full: u64) -> String {
        // By how long it takes to reach each limit.
        let strikes = match fault {
            Fault::Recursion(_) | Fault::EngineStack => 5,
            Fault::Steps(_) => 10,
            Fault::Memory(_) => 40,
            _ => return fault.to_string(),
        };
        let record = self
            .0
            .entry(std::ptr::from_ref(rule).addr())
            .or_insert(Overrun {
                first: fault,
                strikes: 0,
                is_cut: false,
            });
        record.strikes += strikes;
        record.is_cut |= matches!(fault, Fault::Steps(_));
        match fault {
            Fault::Steps(granted) if granted < full => record.blame("stopped early"),
            _ => fault.to_string(),
        }
    }
}

impl Overrun {
    #[cold]
    fn blame(self, what: &str) -> String {
        format!("it was {what}, because on earlier instances {}", self.first)
    }
}
