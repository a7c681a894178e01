//! A forest of boxes, as text and as DOT.

use sem_core::graph::parents_in_preorder;
use sem_driver::text::{branches, clean, fit};

/// Boxes in preorder, each joined to the one above it.
#[derive(Default)]
pub(super) struct Diagram {
    pub(super) nodes: Vec<Node>,
    /// Whether an edge is an arrow from a subtype up to its supertype.
    pub(super) is_order: bool,
    /// The arrows that close a cycle, each from a root down to a node below it.
    pub(super) closing: Vec<(usize, usize)>,
    /// The arrows from a node to its further supertypes, which are dashed.
    pub(super) further: Vec<(usize, usize)>,
    /// The lines under the picture.
    pub(super) notes: Vec<String>,
}

#[derive(Default)]
pub(super) struct Node {
    pub(super) depth: usize,
    pub(super) title: String,
    pub(super) rows: Vec<String>,
    pub(super) is_leaf: bool,
    pub(super) is_in_cycle: bool,
}

impl Diagram {
    pub(super) fn parents(&self) -> Vec<Option<usize>> {
        parents_in_preorder(self.nodes.iter().map(|node| node.depth))
    }

    /// Whether the edge from a node to its parent is part of a cycle.
    pub(super) fn is_cycle_edge(&self, node: usize, parent: usize) -> bool {
        self.nodes[node].is_in_cycle && self.nodes[parent].is_in_cycle
    }

    /// The same with no more than `most` boxes, each of a size that can be drawn.
    pub(super) fn limited(mut self, most: usize) -> Diagram {
        const MOST_ROWS: usize = 40;
        const LONGEST: usize = 110;
        if self.nodes.len() > most {
            self.notes.push(format!("only the first {most} boxes are drawn"));
            self.nodes.truncate(most);
            self.closing.retain(|&(_, to)| to < most);
            self.further.retain(|&(from, to)| from.max(to) < most);
        }
        for node in &mut self.nodes {
            let more = node.rows.len().saturating_sub(MOST_ROWS);
            node.rows.truncate(MOST_ROWS);
            node.rows.extend((more > 0).then(|| format!("… {more} more")));
            for text in node.rows.iter_mut().chain([&mut node.title]) {
                *text = fit(&clean(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}"), LONGEST);
            }
        }
        self
    }

    pub(super) fn to_text(&self) -> String {
        const DEEPEST: usize = 30;
        let depths: Vec<_> = self.nodes.iter().map(|node| node.depth).collect();
        let mut text = String::new();
        for (node, branch) in self.nodes.iter().zip(branches(&depths, DEEPEST)) {
            text += &format!("{}{}\n", branch.first, clean(&node.title));
            text.extend(node.rows.iter().map(|row| format!("{}{}\n", branch.rest, clean(row))));
        }
        text
    }

    pub(super) fn into_dot(self) -> String {
        const MOST_BOXES: usize = 5_000;
        const RED: &str = ", color=red, fontcolor=red";
        let diagram = self.limited(MOST_BOXES);
        let arrows = if diagram.is_order { "dir=back, arrowtail=empty" } else { "dir=none" };
        let mut dot = format!(
            "digraph sem {{\n  ordering=out;\n  node [shape=box, fontname=monospace];\n  edge [{arrows}];\n"
        );
        if !diagram.notes.is_empty() {
            let notes: String = diagram.notes.iter().map(|note| quoted(note) + "\\l").collect();
            dot += &format!("  label=\"{notes}\";\n");
        }
        for (id, (node, parent)) in diagram.nodes.iter().zip(diagram.parents()).enumerate() {
            let rows: String = node.rows.iter().map(|row| quoted(row) + "\\l").collect();
            let shape = if node.is_leaf { ", shape=plaintext" } else { "" };
            let colour = if node.is_in_cycle { RED } else { "" };
            dot +=
                &format!("  n{id} [label=\"{}\\n{rows}\"{shape}{colour}];\n", quoted(&node.title));
            if let Some(parent) = parent {
                let colour = if diagram.is_cycle_edge(id, parent) { " [color=red]" } else { "" };
                dot += &format!("  n{parent} -> n{id}{colour};\n");
            }
        }
        for (from, to) in &diagram.further {
            dot += &format!("  n{to} -> n{from} [style=dashed];\n");
        }
        for (from, to) in &diagram.closing {
            dot += &format!("  n{to} -> n{from} [label=\"cycle\", constraint=false{RED}];\n");
        }
        dot + "}\n"
    }
}

/// Graphviz reads entities in a label as well as escapes.
fn quoted(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
