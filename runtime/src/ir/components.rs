//! Strongly connected components, by Tarjan's algorithm.

use crate::base::deep;

/// The groups of nodes that reach each other. A group comes after all that it reaches.
pub fn callees_first(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut search =
        Search { edges, marks: vec![Mark::New; edges.len()], open: Vec::new(), groups: Vec::new() };
    for node in 0..edges.len() {
        search.visit(node);
    }
    search.groups
}

#[derive(Clone, Copy)]
enum Mark {
    New,
    /// At this position among the open nodes.
    Open(usize),
    Grouped,
}

struct Search<'a> {
    edges: &'a [Vec<usize>],
    marks: Vec<Mark>,
    open: Vec<usize>,
    groups: Vec<Vec<usize>>,
}

impl Search<'_> {
    /// The earliest position of an open node that `node` reaches.
    fn visit(&mut self, node: usize) -> usize {
        let position = match self.marks[node] {
            Mark::Open(position) => return position,
            Mark::Grouped => return usize::MAX,
            Mark::New => self.open.len(),
        };
        self.marks[node] = Mark::Open(position);
        self.open.push(node);
        let earliest = self.edges[node]
            .iter()
            .map(|&next| deep(|| self.visit(next)))
            .fold(position, usize::min);
        if earliest < position {
            return earliest;
        }
        let group = self.open.split_off(position);
        group.iter().for_each(|&member| self.marks[member] = Mark::Grouped);
        self.groups.push(group);
        usize::MAX
    }
}

#[test]
fn cycles_are_grouped_and_come_after_what_they_call() {
    let edges = [vec![1], vec![2, 3], vec![1], vec![3, 4], vec![]];
    assert_eq!(callees_first(&edges), [vec![4], vec![3], vec![1, 2], vec![0]]);
}
