//! Strongly connected components, by Tarjan's algorithm.

pub struct Component {
    /// In increasing order.
    pub nodes: Vec<usize>,
    /// Whether a path leads from its nodes back to them.
    pub cyclic: bool,
}

/// `edges[n]` lists the successors of `n`. A component comes after all those that it reaches.
pub fn components(edges: &[Vec<usize>]) -> Vec<Component> {
    let marks = vec![Mark::New; edges.len()];
    let mut search = Search { edges, marks, stack: Vec::new(), found: Vec::new() };
    for node in 0..edges.len() {
        search.visit(node);
    }
    search.found
}

#[derive(Clone, Copy)]
enum Mark {
    New,
    OnStack(usize),
    Done,
}

struct Search<'g> {
    edges: &'g [Vec<usize>],
    marks: Vec<Mark>,
    stack: Vec<usize>,
    found: Vec<Component>,
}

impl Search<'_> {
    /// Returns the lowest place on the stack that the node reaches.
    fn visit(&mut self, node: usize) -> usize {
        let place = match self.marks[node] {
            Mark::New => self.stack.len(),
            Mark::OnStack(place) => return place,
            Mark::Done => return usize::MAX,
        };
        self.marks[node] = Mark::OnStack(place);
        self.stack.push(node);
        let mut lowest = usize::MAX;
        for &next in &self.edges[node] {
            lowest = lowest.min(self.visit(next));
        }
        if lowest < place {
            return lowest;
        }
        let mut nodes = self.stack.split_off(place);
        nodes.sort_unstable();
        nodes.iter().for_each(|&member| self.marks[member] = Mark::Done);
        self.found.push(Component { nodes, cyclic: lowest == place });
        usize::MAX
    }
}
