//! Dependency order without recursion, so that no chain is too long for the stack.

/// An order in which each node follows those it depends on, once the `cuts` are removed.
pub(crate) struct Order {
    pub nodes: Vec<usize>,
    pub cuts: Vec<Cut>,
}

/// An edge that cannot stay.
pub(crate) struct Cut {
    pub from: usize,
    pub to: usize,
    pub reason: Reason,
}

pub(crate) enum Reason {
    /// It closes a cycle, which starts with these nodes: `to` first.
    Cycle(Vec<usize>),
    /// It makes a chain longer than the limit.
    TooDeep,
}

/// The most nodes of a cycle that are kept, to name in a message.
pub(crate) const CYCLE_SHOWN: usize = 8;

#[derive(Clone, Copy)]
enum VisitState {
    New,
    /// On the path being explored, at this position.
    Open(usize),
    /// With the length of the longest chain that starts here.
    Done(usize),
}

/// Sorts the nodes `0..edges.len()`, each of which depends on its `edges`.
pub(crate) fn order(edges: &[Vec<usize>], max_depth: usize) -> Order {
    let mut states = vec![VisitState::New; edges.len()];
    let mut nodes = Vec::with_capacity(edges.len());
    let mut cuts = Vec::new();
    let mut path: Vec<(usize, usize)> = Vec::new();
    for root in 0..edges.len() {
        if let VisitState::New = states[root] {
            states[root] = VisitState::Open(0);
            path.push((root, 0));
        }
        while let Some((from, next)) = path.last_mut() {
            let from = *from;
            if let Some(&to) = edges[from].get(*next) {
                *next += 1;
                match states[to] {
                    VisitState::New => {
                        states[to] = VisitState::Open(path.len());
                        path.push((to, 0));
                    }
                    VisitState::Open(start) => {
                        let cycle = path[start..].iter().take(CYCLE_SHOWN);
                        let reason = Reason::Cycle(cycle.map(|step| step.0).collect());
                        cuts.push(Cut { from, to, reason });
                    }
                    VisitState::Done(_) => {}
                }
                continue;
            }
            let mut depth = 0;
            for &to in &edges[from] {
                match states[to] {
                    VisitState::Done(below) if below >= max_depth => cuts.push(Cut {
                        from,
                        to,
                        reason: Reason::TooDeep,
                    }),
                    VisitState::Done(below) => depth = depth.max(below + 1),
                    VisitState::New | VisitState::Open(_) => {}
                }
            }
            states[from] = VisitState::Done(depth);
            nodes.push(from);
            path.pop();
        }
    }
    Order { nodes, cuts }
}

/// The nodes that can be reached from `starts`, themselves included, in ascending order.
pub(crate) fn reachable(
    edges: &[Vec<usize>],
    starts: impl IntoIterator<Item = usize>,
) -> Vec<usize> {
    let mut seen = vec![false; edges.len()];
    let mut pending: Vec<usize> = starts.into_iter().collect();
    let mut found = Vec::new();
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            found.push(node);
            pending.extend_from_slice(&edges[node]);
        }
    }
    found.sort_unstable();
    found
}
