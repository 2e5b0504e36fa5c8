//! Strongly connected components, by Tarjan's algorithm.

/// The groups of nodes that reach each other. A group comes after every group that it reaches.
pub fn callees_first(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut marks = vec![Mark::New; edges.len()];
    let mut open = Vec::new();
    let mut groups = Vec::new();
    let mut roots = 0..edges.len();
    // The search does not recur, since a chain of calls may be as long as the program.
    let mut path = Vec::<Visit>::new();
    loop {
        let next = match path.last_mut() {
            Some(visit) => visit.edges.next().copied(),
            None => roots.next(),
        };
        let reached = match next.map(|node| (node, marks[node])) {
            Some((_, Mark::Grouped)) => continue,
            Some((_, Mark::Open(position))) => position,
            Some((node, Mark::New)) => {
                let position = open.len();
                marks[node] = Mark::Open(position);
                open.push(node);
                path.push(Visit { position, earliest: position, edges: edges[node].iter() });
                continue;
            }
            None => {
                let Some(Visit { position, earliest, .. }) = path.pop() else { return groups };
                if earliest == position {
                    let group = open.split_off(position);
                    for &member in &group {
                        marks[member] = Mark::Grouped;
                    }
                    groups.push(group);
                }
                earliest
            }
        };
        if let Some(visit) = path.last_mut() {
            visit.earliest = visit.earliest.min(reached);
        }
    }
}

#[derive(Clone, Copy)]
enum Mark {
    New,
    /// At this position among the open nodes.
    Open(usize),
    Grouped,
}

/// An open node whose edges are being followed.
struct Visit<'a> {
    position: usize,
    /// The earliest position of an open node that it is known to reach.
    earliest: usize,
    edges: std::slice::Iter<'a, usize>,
}

#[test]
fn cycles_are_grouped_and_come_after_what_they_call() {
    let edges = [vec![1], vec![2, 3], vec![1], vec![3, 4], vec![]];
    assert_eq!(callees_first(&edges), [vec![4], vec![3], vec![1, 2], vec![0]]);
}
