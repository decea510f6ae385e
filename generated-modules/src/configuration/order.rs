//! Puts instances after those that they depend on, and finds the cycles that prevent it.

use std::collections::{BTreeMap, HashMap};

use express_runtime::Instance;

/// What each instance depends on. One that is not a key counts as placed already.
pub(super) type Dependencies<'m> = BTreeMap<Instance<'m>, Vec<Instance<'m>>>;

#[derive(Default)]
pub(super) struct Order<'m> {
    /// Every key. Only the link that closes a cycle leads to a later one.
    pub sorted: Vec<Instance<'m>>,
    /// At least one if there is any. No two share an instance, so they are no longer than the input.
    pub cycles: Vec<Vec<Instance<'m>>>,
}

enum Visit {
    /// At this depth of the current path.
    Open(usize),
    Placed,
}

/// A depth-first search, with its own stack.
pub(super) fn order<'m>(dependencies: &Dependencies<'m>) -> Order<'m> {
    let (mut order, mut visits) = (Order::default(), HashMap::new());
    for (&start, needed) in dependencies {
        if visits.contains_key(&start) {
            continue;
        }
        visits.insert(start, Visit::Open(0));
        // Each step has the depth from which the path, up to that step, is in no listed cycle.
        let mut path = vec![(start, needed.iter(), 0)];
        while let Some((here, needed, unlisted_from)) = path.last_mut() {
            let unlisted_from = *unlisted_from;
            let Some(&next) = needed.next() else {
                visits.insert(*here, Visit::Placed);
                order.sorted.push(*here);
                path.pop();
                continue;
            };
            match (visits.get(&next), dependencies.get(&next)) {
                (None, Some(needed)) => {
                    visits.insert(next, Visit::Open(path.len()));
                    path.push((next, needed.iter(), unlisted_from));
                }
                (Some(&Visit::Open(depth)), _) if depth >= unlisted_from => {
                    let (end, cycle) = (path.len(), &mut path[depth..]);
                    order.cycles.push(cycle.iter().map(|it| it.0).collect());
                    for (step, after) in cycle.iter_mut().zip(depth + 1..=end) {
                        step.2 = after;
                    }
                }
                _ => {}
            }
        }
    }
    order
}
