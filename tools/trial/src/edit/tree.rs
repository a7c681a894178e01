//! A checked program as a tree that knows where each node is written, and what type it has.

use std::ops::Range;

use sem_core::rules::{Judgment, Rule};
use sem_core::source::Span;
use sem_core::syntax::{Outline, OutlineNode, Token, TokenClass};
use sem_core::types::TypeId;
use sem_core::{Checked, Map};

use super::traits::{Key, key};

/// A program, with all that a check has found out about it.
pub(crate) struct Tree {
    pub(crate) text: String,
    pub(super) checked: Checked,
    /// The tokens, without the comments.
    pub(super) words: Vec<Word>,
    pub(super) comments: Vec<Range<usize>>,
    /// The nodes in preorder. There are none if the program does not parse.
    pub(super) nodes: Vec<Node>,
}

pub(super) struct Word {
    pub(super) class: TokenClass,
    pub(super) range: Range<usize>,
    /// The innermost node around it that is no list.
    pub(super) owner: usize,
}

pub(super) struct Node {
    /// The language's name for it; or [`LIST`], [`GROUP`] or [`NAME`].
    pub(super) kind: &'static str,
    /// Which part of which kind of node it is, such as the condition of a `while`. The items of a
    /// list have the list's slot.
    pub(super) slot: Key,
    pub(super) range: Range<usize>,
    pub(super) parent: Option<usize>,
    pub(super) children: Vec<usize>,
    /// Its type, if it is an expression that has a value.
    pub(super) ty: Option<TypeId>,
    /// Its kind with its own keywords and symbols, which tell `a + b` from `a < b`.
    pub(super) form: Key,
}

pub(super) const LIST: &str = "List";
const GROUP: &str = "Group";
pub(super) const NAME: &str = "";

impl Tree {
    /// From a check that has recorded everything.
    pub(super) fn new(text: String, mut checked: Checked) -> Tree {
        let Outline { tokens, nodes, .. } = checked.syntax.take().unwrap_or_default();
        let word = |Token { class, span, .. }| Word { class, range: span.range(), owner: 0 };
        let (comments, words): (Vec<_>, _) =
            tokens.into_iter().map(word).partition(|it| it.class == TokenClass::Comment);
        let comments = comments.into_iter().map(|comment| comment.range).collect();
        let mut tree = Tree { text, checked, words, comments, nodes: Vec::new() };
        tree.add_nodes(&with_every_list(nodes));
        tree.share_out_words();
        // No rule is applied to parentheses.
        for id in (0..tree.nodes.len()).rev() {
            if tree.nodes[id].ty.is_none() && tree.is_parenthesised(id) {
                tree.nodes[id].ty = tree.nodes[id + 1].ty;
            }
        }
        tree
    }

    /// Leaves out what is written nowhere, and the leaves that are no names.
    fn add_nodes(&mut self, outline: &[OutlineNode]) {
        let types = self.types_by_place();
        // For each open level: its node, the name under which its slots go, and its parts so far.
        let mut open: Vec<(Option<usize>, Key, usize)> = Vec::new();
        for (own, range) in outline.iter().zip(extents(outline)) {
            open.truncate(own.depth);
            let (parent, within, position) = open.last().copied().unwrap_or_default();
            open.last_mut().into_iter().for_each(|level| level.2 += 1);
            let slot = match parent.map(|parent| self.nodes[parent].kind) {
                Some(LIST) => within,
                _ if own.role.is_empty() => key((within, position)),
                _ => key((within, own.role)),
            };
            let range = range.filter(|it| own.kind != NAME || self.is_name_at(it.start));
            let id = range.map(|range| {
                let ty = own.span.filter(|_| own.kind != NAME).and_then(|it| types.get(&it));
                let (kind, children, id) = (own.kind, Vec::new(), self.nodes.len());
                let ty = ty.copied();
                self.nodes.push(Node { kind, slot, range, parent, children, ty, form: 0 });
                parent.into_iter().for_each(|parent| self.nodes[parent].children.push(id));
                id
            });
            let name = if [LIST, GROUP].contains(&own.kind) { slot } else { key(own.kind) };
            open.push((id.or(parent), name, 0));
        }
    }

    fn types_by_place(&self) -> Map<Span, TypeId> {
        let steps = self.checked.derivation.iter().flat_map(|derivation| &derivation.steps);
        let typed = steps.filter_map(|step| match step.judgment {
            Judgment::Rule { ty, .. } if ty != TypeId::VOID => Some((step.span, ty)),
            _ => None,
        });
        typed.collect()
    }

    fn share_out_words(&mut self) {
        for id in (0..self.nodes.len()).filter(|&id| self.nodes[id].kind != LIST) {
            let inside = self.words_in(&self.nodes[id].range);
            self.words[inside].iter_mut().for_each(|word| word.owner = id);
        }
        let mut forms: Vec<_> = self.nodes.iter().map(|node| key(node.kind)).collect();
        for word in self.words.iter().filter(|word| self.is_telling(word)) {
            if let Some(form) = forms.get_mut(word.owner) {
                *form = key((*form, self.slice(&word.range)));
            }
        }
        self.nodes.iter_mut().zip(forms).for_each(|(node, form)| node.form = form);
    }

    /// Whether a token is a keyword or an operator, and not just punctuation.
    pub(super) fn is_telling(&self, word: &Word) -> bool {
        const PUNCTUATION: [&str; 10] = ["(", ")", "{", "}", "[", "]", ",", ";", ":", "|"];
        matches!(word.class, TokenClass::Keyword | TokenClass::Symbol)
            && !PUNCTUATION.contains(&self.slice(&word.range))
    }

    pub(crate) fn slice(&self, range: &Range<usize>) -> &str {
        self.text.get(range.clone()).unwrap_or_default()
    }

    /// The text of each token.
    pub(crate) fn spellings(&self) -> impl Iterator<Item = &str> {
        self.words.iter().map(|word| self.slice(&word.range))
    }

    /// The positions of the tokens that start in a range.
    pub(super) fn words_in(&self, range: &Range<usize>) -> Range<usize> {
        let before = |offset| self.words.partition_point(|word| word.range.start < offset);
        before(range.start)..before(range.end.max(range.start))
    }

    pub(super) fn word_at(&self, offset: usize) -> Option<&Word> {
        self.words[self.words_in(&(offset..offset + 1))].first()
    }

    fn is_name_at(&self, offset: usize) -> bool {
        self.word_at(offset).is_some_and(|word| word.class == TokenClass::Name)
    }

    /// The innermost node that covers a range.
    pub(super) fn node_around(&self, range: &Range<usize>) -> Option<usize> {
        let first = self.words.get(self.words_in(range).start)?.owner;
        self.path(first).find(|&id| covers(&self.nodes[id].range, range))
    }

    /// A node and those around it, outwards, without the lists.
    pub(super) fn path(&self, id: usize) -> impl Iterator<Item = usize> {
        let start = Some(id).filter(|&id| id < self.nodes.len());
        let all = std::iter::successors(start, |&id| self.nodes[id].parent);
        all.filter(|&id| self.nodes[id].kind != LIST)
    }

    /// The children of a node, with the items of a list in place of the list.
    pub(super) fn parts(&self, id: usize) -> impl Iterator<Item = usize> {
        self.nodes[id]
            .children
            .iter()
            .flat_map(|child| match &self.nodes[*child] {
                Node { kind: LIST, children, .. } => &children[..],
                _ => std::slice::from_ref(child),
            })
            .copied()
    }

    /// The items of the list that a node is in, and its position among them.
    pub(super) fn siblings(&self, id: usize) -> Option<(&[usize], usize)> {
        let list = Some(&self.nodes[self.nodes[id].parent?]).filter(|it| it.kind == LIST)?;
        Some((&list.children, list.children.iter().position(|&item| item == id)?))
    }

    /// Whether a node is another in parentheses.
    pub(super) fn is_parenthesised(&self, id: usize) -> bool {
        let node = &self.nodes[id];
        let inner = self.slice(&node.range).strip_prefix('(').and_then(|it| it.strip_suffix(')'));
        matches!(node.children[..], [only] if Some(self.slice(&self.nodes[only].range)) == inner)
    }

    /// Whether a value is anywhere taken for one of a supertype.
    pub(crate) fn has_subtyping(&self) -> bool {
        let mut steps = self.checked.derivation.iter().flat_map(|derivation| &derivation.steps);
        steps.any(|step| matches!(step.judgment, Judgment::Subtype(..)))
    }

    /// The line of an offset, counting from 1.
    pub(crate) fn line_of(&self, offset: usize) -> u32 {
        self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count() as u32 + 1
    }

    /// The rule that is applied to the least text around a range, other than the whole program's.
    pub(crate) fn rule_around(&self, range: &Range<usize>) -> Option<&'static Rule> {
        let steps = self.checked.derivation.iter().flat_map(|derivation| &derivation.steps);
        let around =
            steps.filter(|step| step.parent.is_some() && covers(&step.span.range(), range));
        let rules = around.filter_map(|step| match step.judgment {
            Judgment::Rule { rule, .. } => Some((step.span.range().len(), step.is_citation, rule)),
            _ => None,
        });
        // Of two rules about the same text, the later is a premise of the other.
        rules
            .rev()
            .min_by_key(|&(length, is_citation, _)| (length, is_citation))
            .map(|(.., rule)| rule)
    }
}

pub(super) fn covers(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// An outline in which every list has a node.
fn with_every_list(outline: Vec<OutlineNode>) -> Vec<OutlineNode> {
    let (mut all, mut holders) = (Vec::new(), Vec::new());
    for mut node in outline {
        holders.truncate(holders.partition_point(|&depth| depth < node.depth));
        let (old_depth, depth) = (node.depth, node.depth + holders.len());
        node.depth = depth;
        let list =
            OutlineNode { depth: depth + 1, role: "", kind: LIST, span: None, ..node.clone() };
        let list = node.holds_a_list.then_some(list);
        holders.extend(list.as_ref().map(|_| old_depth));
        all.extend([node].into_iter().chain(list));
    }
    all
}

/// Where each node is written. One that has no place of its own reaches as far as its parts do.
fn extents(outline: &[OutlineNode]) -> Vec<Option<Range<usize>>> {
    let join = |one: Option<Span>, other: Option<Span>| match (one, other) {
        (Some(a), Some(b)) => Some(Span::new(a.start.min(b.start), a.end.max(b.end))),
        _ => one.or(other),
    };
    // Going backwards, each depth gathers the extents of the nodes that wait for their parent.
    let (mut waiting, mut all) = (Map::<usize, Option<Span>>::default(), Vec::new());
    for node in outline.iter().rev() {
        let parts = waiting.swap_remove(&(node.depth + 1)).flatten();
        let own = node.span.filter(|it| !it.is_built_in() && !it.range().is_empty()).or(parts);
        let level = waiting.entry(node.depth).or_default();
        *level = join(*level, own);
        all.push(own.map(Span::range));
    }
    all.reverse();
    all
}
