//! Dependency graphs: an order that respects them, and the cycles that prevent one.
//!
//! Nodes are the numbers from 0. Nothing here recurses, so chains may be of any length.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, DfsPostOrder, Reversed, Walker};

use crate::Set;

/// Which of some numbered things depend on which.
pub struct Dependencies(DiGraph<(), ()>);

impl Dependencies {
    /// A graph of `nodes` things, where the edge `(a, b)` says that `a` depends on `b`.
    pub fn new(nodes: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Dependencies {
        let mut graph = DiGraph::with_capacity(nodes, nodes);
        for _ in 0..nodes {
            graph.add_node(());
        }
        graph.extend_with_edges(edges.into_iter().map(|(from, to)| (from as u32, to as u32)));
        Dependencies(graph)
    }

    /// Every node in numerical order, except that what a node depends on is brought before it, in
    /// the order of the edges. A dependency that would close a cycle is ignored.
    pub fn order(&self) -> Vec<usize> {
        let mut order = Vec::with_capacity(self.0.node_count());
        let mut search = DfsPostOrder::empty(&self.0);
        for root in self.0.node_indices() {
            search.move_to(root);
            while let Some(node) = search.next(&self.0) {
                order.push(node.index());
            }
        }
        order
    }

    /// For each node, whether it is `node` or depends on it, directly or not.
    pub fn dependents(&self, node: usize) -> Vec<bool> {
        let (mut found, graph) = (vec![false; self.0.node_count()], Reversed(&self.0));
        Dfs::new(graph, NodeIndex::new(node))
            .iter(graph)
            .for_each(|node| found[node.index()] = true);
        found
    }

    /// One cycle from each group of nodes that depend on one another, as a path that starts at its
    /// smallest node. The cycles are sorted by that node.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let groups = kosaraju_scc(&self.0);
        let mut cycles: Vec<_> = groups.iter().filter_map(|group| self.cycle_in(group)).collect();
        cycles.sort();
        cycles
    }

    /// Walks inside a strongly connected group until a node comes round again.
    fn cycle_in(&self, group: &[NodeIndex]) -> Option<Vec<usize>> {
        if let [only] = *group {
            return self.0.contains_edge(only, only).then(|| vec![only.index()]);
        }
        let members: Set<NodeIndex> = group.iter().copied().collect();
        let mut path = Set::default();
        let mut node = *group.iter().min()?;
        while path.insert(node) {
            node = self.0.neighbors(node).find(|next| members.contains(next))?;
        }
        let mut cycle: Vec<_> =
            path[path.get_index_of(&node)?..].iter().map(|n| n.index()).collect();
        let smallest = (0..cycle.len()).min_by_key(|&position| cycle[position])?;
        cycle.rotate_left(smallest);
        Some(cycle)
    }
}

/// The parent of each node of a forest, given the depths of its nodes in preorder.
pub fn parents_in_preorder(depths: impl Iterator<Item = usize>) -> Vec<Option<usize>> {
    let mut path = Vec::new();
    let parent = |(node, depth)| {
        path.truncate(depth);
        let parent = path.last().copied();
        path.push(node);
        parent
    };
    depths.enumerate().map(parent).collect()
}
