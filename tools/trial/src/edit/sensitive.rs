//! What the output of a program shows. A program tests a compiler's parentheses only if it would
//! print something else without them, so we make that mistake on purpose, and run both.

use std::collections::BTreeSet;
use std::ops::Range;

use sem_core::syntax::TokenClass;

use super::draft::{Edit, Side};
use super::referee::Specimen;
use super::shrink::Editor;
use super::traits::{Key, key};
use super::tree::{LIST, NAME, Tree};

/// A mistake of a code generator that a program's output would give away.
pub(crate) struct Showing {
    pub(crate) key: Key,
    /// The text that it would get wrong.
    pub(crate) text: String,
    /// A line of the output that would change.
    pub(crate) line: String,
}

/// A mistake, as the edit of the program that has the same effect.
struct Slip {
    key: Key,
    place: Range<usize>,
    edit: Edit,
    /// Whether it is to be shown by the last line that changes, and not the first.
    takes_last_line: bool,
}

impl Editor<'_> {
    /// The mistakes that a valid program shows, among those that are wanted.
    pub(crate) fn showings(
        self,
        valid: &Specimen,
        is_wanted: impl Fn(Key) -> bool,
    ) -> Vec<Showing> {
        let (tree, mut found) = (&valid.valid, Vec::<Showing>::new());
        let Some(output) = self.referee.output(&tree.text) else { return found };
        let change = |edit: &Edit, is_last: bool| {
            let other =
                self.referee.output(&valid.draft.edited(Side::Valid, edit)?.text(Side::Valid))?;
            let mut others = other.lines();
            match is_last {
                true => output.lines().rfind(|&line| Some(line) != others.next_back()),
                false => output.lines().find(|&line| Some(line) != others.next()),
            }
        };
        for Slip { key, place, edit, takes_last_line } in tree.slips() {
            if is_wanted(key)
                && found.iter().all(|known| known.key != key)
                && let Some(line) = change(&edit, takes_last_line)
            {
                let text = tree.slice(&place).lines().next().unwrap_or_default().into();
                found.push(Showing { key, text, line: line.into() });
            }
        }
        found
    }
}

impl Tree {
    /// The mistakes of grouping come first, since they are the commonest.
    fn slips(&self) -> Vec<Slip> {
        let nodes =
            || (1..self.nodes.len()).filter(|&id| ![LIST, NAME].contains(&self.nodes[id].kind));
        let mut slips: Vec<_> = nodes().filter_map(|id| self.regrouping(id)).collect();
        // Without the one that hides or overrides it, another declaration is found.
        for declared in self.namesakes() {
            let Some(id) = self.line_item_at(declared.symbol.span.start as usize) else { continue };
            let uses = self.uses().filter(|(_, found)| found.name == declared.name);
            let owners = uses.filter_map(|(at, _)| self.path(self.word_at(at.start)?.owner).nth(1));
            // A call on `this` may be compiled otherwise than one on a variable.
            let receivers: BTreeSet<_> =
                owners.map(|it| self.parts(it).next().map(|it| self.nodes[it].kind)).collect();
            // We cannot tell which of the calls shows it, so a few programs are wanted.
            let lot = key(self.slice(&self.nodes[id].range)) % 3;
            for takes_last_line in [false, true] {
                let what = ("found", self.sort_of(declared), &receivers, lot, takes_last_line);
                slips.push(Slip { takes_last_line, ..self.slip(what, id, self.removal(id)) });
            }
        }
        for word in self.words.iter().filter(|word| word.class == TokenClass::Keyword) {
            let edit = self.deletion(word.range.clone());
            slips.push(self.slip(("heeded", self.slice(&word.range)), word.owner, edit));
        }
        slips.extend(nodes().filter_map(|id| self.swap(id)));
        let statements = nodes().filter(|&id| self.is_line_item(id));
        slips.extend(
            statements.map(|id| self.slip(("done", self.nodes[id].form), id, self.removal(id))),
        );
        slips
    }

    fn slip(&self, what: impl std::hash::Hash, id: usize, edit: Edit) -> Slip {
        Slip { key: key(what), place: self.nodes[id].range.clone(), edit, takes_last_line: false }
    }

    fn operands(&self, id: usize) -> Vec<usize> {
        self.parts(id).filter(|&part| self.nodes[part].ty.is_some()).collect()
    }

    /// Takes away an operand's parentheses; or, if it has none, lets its parent bind tighter.
    fn regrouping(&self, id: usize) -> Option<Slip> {
        let outer = self.path(id).nth(1).filter(|&outer| self.nodes[outer].ty.is_some())?;
        let (node, whole) = (&self.nodes[id], &self.nodes[outer].range);
        let (inner, edit) = match self.operands(id)[..] {
            [inner] if self.is_parenthesised(id) => (inner, self.lifting(id, inner)),
            [left, right] => {
                let group = match node.range.start == whole.start {
                    true => self.nodes[right].range.start..whole.end,
                    false => whole.start..self.nodes[left].range.end,
                };
                (id, Edit::inserting(group.start, "(").and(Edit::inserting(group.end, ")")))
            }
            _ => return None,
        };
        let forms = [outer, inner].map(|it| self.nodes[it].form);
        Some(self.slip(("grouped", forms, node.slot, inner == id), outer, edit))
    }

    /// Takes two operands or arguments in the wrong order.
    fn swap(&self, id: usize) -> Option<Slip> {
        let [.., first, second] = self.operands(id)[..] else { return None };
        let [first, second] = [first, second].map(|it| self.nodes[it].range.clone());
        Some(self.slip(("ordered", self.nodes[id].form), id, self.exchanging(first, second)))
    }
}
