//! Sorting definitions by what they use.

/// Nodes that all reach each other.
pub struct Component {
    /// In rising order.
    pub members: Vec<usize>,
    /// False only for a lone node without an edge to itself.
    pub is_cyclic: bool,
}

/// The strongly connected components, each after those that it has edges to and otherwise in the
/// order of the nodes. This is Tarjan's algorithm with its own stack: chains may be very long.
pub fn components(edges: &[Vec<usize>]) -> Vec<Component> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For a node on `open`: the lowest place there, from 1, that it is known to reach.
    let mut lowest = vec![UNSEEN; edges.len()];
    let (mut open, mut path, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..edges.len() {
        let mut entering = (lowest[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, place, next_edge)) = path.last_mut() else { break };
            match edges[*node].get(*next_edge) {
                Some(&target) if lowest[target] == UNSEEN => entering = Some(target),
                Some(&target) => {
                    lowest[*node] = lowest[*node].min(lowest[target]);
                    *next_edge += 1;
                }
                None => {
                    if lowest[*node] == *place {
                        let mut members = open.split_off(*place - 1);
                        members.iter().for_each(|&member| lowest[member] = DONE);
                        members.sort_unstable();
                        let is_cyclic = members.len() > 1 || edges[*node].contains(node);
                        found.push(Component { members, is_cyclic });
                    }
                    path.pop();
                }
            }
        }
    }
    found
}
