//! Strongly connected components by Tarjan's algorithm, without recursion and without building a graph first.

/// The components of a graph on `0..n`, numbered so that no edge leads to a higher number.
pub(crate) struct Components {
    /// The component of each vertex.
    pub(crate) of: Vec<u32>,
    /// All vertices, grouped by component, the lowest first.
    pub(crate) order: Vec<u32>,
    /// Whether each vertex lies on a cycle.
    pub(crate) cyclic: Vec<bool>,
}

/// A vertex on the path of the search.
struct Visit<I> {
    vertex: usize,
    /// The number of vertices that were open when it was entered. It closes a component if it reaches none of those.
    height: usize,
    /// The successors that are still to be looked at.
    rest: I,
}

const UNSEEN: u32 = u32::MAX;

impl Components {
    pub(crate) fn new<I: Iterator<Item = usize>>(vertices: usize, successors: impl Fn(usize) -> I) -> Self {
        let mut result = Self { of: vec![UNSEEN; vertices], order: Vec::new(), cyclic: vec![false; vertices] };
        let mut low = vec![UNSEEN; vertices];
        let mut open: Vec<u32> = Vec::new();
        let mut path: Vec<Visit<I>> = Vec::new();
        let mut count = 0;
        for root in 0..vertices {
            let mut entering = (low[root] == UNSEEN).then_some(root);
            loop {
                if let Some(vertex) = entering.take() {
                    low[vertex] = open.len() as u32;
                    path.push(Visit { vertex, height: open.len(), rest: successors(vertex) });
                    open.push(vertex as u32);
                }
                let Some(Visit { vertex, height, rest }) = path.last_mut() else { break };
                let vertex = *vertex;
                let height = *height;
                match rest.next() {
                    Some(next) if low[next] == UNSEEN => entering = Some(next),
                    Some(next) if result.of[next] == UNSEEN => {
                        low[vertex] = low[vertex].min(low[next]);
                        result.cyclic[next] = true;
                    }
                    Some(_) => {}
                    None => {
                        path.pop();
                        if low[vertex] as usize == height {
                            let cyclic = open.len() > height + 1;
                            for member in open.drain(height..).rev() {
                                result.of[member as usize] = count;
                                result.cyclic[member as usize] |= cyclic;
                                result.order.push(member);
                            }
                            count += 1;
                        } else if let Some(Visit { vertex: parent, .. }) = path.last() {
                            low[*parent] = low[*parent].min(low[vertex]);
                        }
                    }
                }
            }
        }
        result
    }

    /// The components, each after all that it reaches.
    pub(crate) fn groups(&self) -> impl Iterator<Item = &[u32]> {
        self.order.chunk_by(|&a, &b| self.of[a as usize] == self.of[b as usize])
    }
}
