//! The pieces that edits build with, gathered from valid programs so that no language is named.

use sem_core::syntax::TokenClass;
use sem_core::{Map, Set};

use super::traits::{Key, key};
use super::tree::{LIST, NAME, Tree, Word};

/// How many pieces are kept of one sort, and how long each may be.
const MOST_PIECES: usize = 48;
const LONGEST_PIECE: usize = 60;

/// What the programs so far are made of.
#[derive(Default)]
pub(crate) struct Vocabulary {
    /// Each slot with each kind of node that it has held.
    fillings: Set<(Key, &'static str)>,
    /// For a kind of node and a class of token, the keywords or the operators that it has had.
    words: Map<(&'static str, u8), Set<String>>,
    /// For each sort of type, the expressions that name nothing, the plainest first.
    pub(super) values: Map<Key, Set<String>>,
    /// For each slot, some short pieces that it has held and that are no expressions.
    pub(super) pieces: Map<Key, Set<String>>,
}

static NOTHING: std::sync::LazyLock<Set<String>> = std::sync::LazyLock::new(Set::default);

impl Vocabulary {
    pub(crate) fn learn(&mut self, tree: &Tree) {
        for word in tree.words.iter().filter(|word| tree.is_telling(word)) {
            let spellings = self.words.entry(slot_of(tree, word)).or_default();
            spellings.insert(tree.slice(&word.range).into());
        }
        let own_uses: Vec<_> =
            tree.uses().filter(|(_, it)| !it.symbol.span.is_built_in()).map(|(at, _)| at).collect();
        for node in tree.nodes.iter().skip(1).filter(|node| node.kind != LIST) {
            self.fillings.insert((node.slot, node.kind));
            let text = tree.slice(&node.range);
            let is_closed = !own_uses.iter().any(|at| node.range.contains(&at.start));
            let shelf = match node.ty.map(|ty| tree.sort_of_type(ty)) {
                _ if node.kind == NAME || text.len() > LONGEST_PIECE || text.contains('\n') => {
                    continue;
                }
                // A word such as `this` has another type in each place.
                Some(sort) if sort == key("class") => continue,
                Some(sort) if is_closed && tree.words_in(&node.range).len() < 6 => {
                    self.values.entry(sort).or_default()
                }
                None if is_closed => self.pieces.entry(node.slot).or_default(),
                _ => continue,
            };
            shelve(shelf, text);
        }
    }

    pub(super) fn fits(&self, slot: Key, kind: &'static str) -> bool {
        self.fillings.contains(&(slot, kind))
    }

    /// The keywords or the operators that have stood where a token does.
    pub(super) fn rivals_of(&self, tree: &Tree, word: &Word) -> &Set<String> {
        self.words.get(&slot_of(tree, word)).filter(|_| tree.is_telling(word)).unwrap_or(&NOTHING)
    }

    pub(super) fn keywords_of(&self, kind: &'static str) -> &Set<String> {
        self.words.get(&(kind, TokenClass::Keyword as u8)).unwrap_or(&NOTHING)
    }

    /// The plainest things that might stand for a node.
    pub(super) fn plain_parts(&self, tree: &Tree, id: usize) -> impl Iterator<Item = &String> {
        let node = &tree.nodes[id];
        let shelves = match node.ty.map(|ty| tree.sort_of_type(ty)) {
            // What has no value of its own may take `null`, or be in a place that takes anything.
            Some(sort) if !self.values.contains_key(&sort) => self.values.values().collect(),
            Some(sort) => Vec::from_iter(self.values.get(&sort)),
            None if [LIST, NAME].contains(&node.kind) => Vec::new(),
            None => Vec::from_iter(self.pieces.get(&node.slot)),
        };
        shelves.into_iter().filter_map(Set::first)
    }
}

fn slot_of(tree: &Tree, word: &Word) -> (&'static str, u8) {
    let is_operator = tree.nodes.get(word.owner).is_some_and(|node| node.ty.is_some());
    let class = if is_operator { TokenClass::Symbol } else { word.class };
    (tree.nodes.get(word.owner).map_or(NAME, |node| node.kind), class as u8)
}

/// Keeps the shortest pieces. Of those as short, 1 is plainer than 0, since it can be a divisor.
fn shelve(shelf: &mut Set<String>, text: &str) {
    if !shelf.contains(text) {
        let plainness = |it: &str| {
            let is_odd = !it.contains(|c: char| c.is_alphanumeric() || c == '{');
            (is_odd, it.len(), it.starts_with('0'), it.to_string())
        };
        shelf.insert_sorted_by_key(text.into(), |it| plainness(it));
        shelf.truncate(MOST_PIECES);
    }
}
