//! A diagram as a picture. Each box is centred over its children.
//!
//! A general graph layout would reorder the children to shorten the edges, and in a syntax tree
//! their order is the meaning.

use askama::Template;
use sem_driver::text::width;

use super::diagram::{Diagram, Node};

const MOST_BOXES: usize = 600;
/// The sizes, in pixels.
const CHARACTER: f64 = 8.5;
const LINE: usize = 19;
const PADDING: usize = 9;
const GAP: usize = 14;
const BETWEEN_LEVELS: usize = 34;
/// The room beside the boxes for an arrow that closes a cycle.
const DETOUR: usize = 100;

#[derive(Template)]
#[template(path = "diagram.svg", escape = "html")]
struct Picture<'a> {
    width: usize,
    height: usize,
    boxes: Vec<Placed<'a>>,
    edges: Vec<Edge>,
    is_order: bool,
    /// Each with its baseline.
    notes: Vec<(&'a str, usize)>,
}

struct Placed<'a> {
    node: &'a Node,
    x: usize,
    y: usize,
    width: usize,
    height: usize,
}

struct Edge {
    path: String,
    is_in_cycle: bool,
    is_dashed: bool,
    /// Where to write that it closes a cycle.
    label: Option<(usize, usize)>,
}

impl Placed<'_> {
    fn new(node: &Node) -> Placed<'_> {
        let columns = node.rows.iter().chain([&node.title]).map(|text| width(text)).max();
        let width = (columns.unwrap_or(0) as f64 * CHARACTER) as usize + 2 * PADDING;
        Placed { node, x: 0, y: 0, width, height: (1 + node.rows.len()) * LINE + PADDING }
    }

    fn centre(&self) -> usize {
        self.x + self.width / 2
    }

    /// The baseline of its title, which is line 0, or of a row.
    fn baseline(&self, line: usize) -> usize {
        self.y + (line + 1) * LINE
    }
}

impl Diagram {
    pub(super) fn into_svg(self) -> String {
        let diagram = self.limited(MOST_BOXES);
        let parents = diagram.parents();
        let mut boxes: Vec<_> = diagram.nodes.iter().map(Placed::new).collect();
        place_across(&mut boxes, &parents);
        place_down(&mut boxes);
        let upward = parents.iter().enumerate().filter_map(|(node, &parent)| {
            let (from, to) = (&boxes[node], &boxes[parent?]);
            let path =
                format!("M{} {}L{} {}", from.centre(), from.y, to.centre(), to.y + to.height);
            Some(Edge {
                path,
                is_in_cycle: diagram.is_cycle_edge(node, parent?),
                is_dashed: false,
                label: None,
            })
        });
        let closing = diagram.closing.iter().map(|&(from, to)| detour(&boxes[from], &boxes[to]));
        let further = diagram.further.iter().map(|&(from, to)| sideways(&boxes[from], &boxes[to]));
        let edges = upward.chain(closing).chain(further).collect();
        let right = boxes.iter().map(|placed| placed.x + placed.width + margin(placed.node)).max();
        let bottom = boxes.iter().map(|placed| placed.y + placed.height).max();
        let baselines = (1..).map(|line| bottom.unwrap_or(0) + GAP + line * LINE);
        let notes: Vec<_> = diagram.notes.iter().map(String::as_str).zip(baselines).collect();
        let for_notes =
            notes.iter().map(|(note, _)| (width(note) as f64 * CHARACTER) as usize).max();
        let width = right.max(for_notes).unwrap_or(0) + 2 * GAP;
        let height = bottom.unwrap_or(0) + GAP + (notes.len() + 1) * LINE;
        let picture = Picture { width, height, boxes, edges, is_order: diagram.is_order, notes };
        picture.render().unwrap_or_default() + "\n"
    }
}

fn margin(node: &Node) -> usize {
    if node.is_in_cycle { DETOUR } else { 0 }
}

/// Gives each subtree a strip as wide as it needs, and its root the middle of it.
fn place_across(boxes: &mut [Placed<'_>], parents: &[Option<usize>]) {
    let (mut strips, mut below) = (vec![0; boxes.len()], vec![0; boxes.len()]);
    for (node, placed) in boxes.iter().enumerate().rev() {
        strips[node] = below[node].max(placed.width + GAP + margin(placed.node));
        parents[node].into_iter().for_each(|parent| below[parent] += strips[node]);
    }
    let (mut next_root, mut next_child) = (GAP, vec![0; boxes.len()]);
    for (node, placed) in boxes.iter_mut().enumerate() {
        let cursor = parents[node].map_or(&mut next_root, |parent| &mut next_child[parent]);
        let left = std::mem::replace(cursor, *cursor + strips[node]);
        next_child[node] = left + (strips[node] - below[node]) / 2;
        placed.x = left + (strips[node] - placed.width - GAP - margin(placed.node)) / 2;
    }
}

fn place_down(boxes: &mut [Placed<'_>]) {
    let mut heights = vec![0; boxes.len()];
    for placed in boxes.iter() {
        heights[placed.node.depth] = placed.height.max(heights[placed.node.depth]);
    }
    let below =
        |top: &mut usize, height| Some(std::mem::replace(top, *top + height + BETWEEN_LEVELS));
    let tops: Vec<_> = heights.into_iter().scan(GAP, below).collect();
    boxes.iter_mut().for_each(|placed| placed.y = tops[placed.node.depth]);
}

/// An arrow from the side of one box round to the side of another.
fn detour(from: &Placed<'_>, to: &Placed<'_>) -> Edge {
    let (x1, y1) = (from.x + from.width, from.y + from.height / 4);
    let (x2, y2) = (to.x + to.width, to.y + to.height * 3 / 4);
    let far = x1.max(x2) + DETOUR / 2;
    let path = format!("M{x1} {y1}C{far} {y1} {far} {y2} {x2} {y2}");
    Edge {
        path,
        is_in_cycle: true,
        is_dashed: false,
        label: Some((far - PADDING / 2, y1.midpoint(y2) + 4)),
    }
}

/// An arrow to a box that is not the parent, which may be on any level. It ends under that box.
fn sideways(from: &Placed<'_>, to: &Placed<'_>) -> Edge {
    let aside = |own: &Placed<'_>, other: &Placed<'_>| {
        if other.centre() < own.centre() { own.x + PADDING } else { own.x + own.width - PADDING }
    };
    let ([x1, x2], y2) = ([aside(from, to), aside(to, from)], to.y + to.height);
    let (y1, turn) = match from.y > y2 {
        true => (from.y, from.y - BETWEEN_LEVELS / 2),
        false => (from.y + from.height, from.y + from.height + BETWEEN_LEVELS * 3 / 4),
    };
    let path = format!("M{x1} {y1}C{x1} {turn} {x2} {} {x2} {y2}", y2 + BETWEEN_LEVELS * 3 / 4);
    Edge { path, is_in_cycle: false, is_dashed: true, label: None }
}
