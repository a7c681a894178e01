//! Nested scopes. Each name maps straight to its innermost declaration, and leaving a scope undoes
//! what it declared, so a lookup costs the same at any depth.

use super::{PerNamespace, SymbolId};
use crate::Map;

#[derive(Default)]
pub(crate) struct Scopes<'s> {
    innermost: PerNamespace<Map<&'s str, Option<Binding>>>,
    /// The declarations of the open scopes, oldest first.
    declared: Vec<Undo>,
    /// Where each open scope begins in `declared`.
    starts: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Binding {
    pub(crate) symbol: SymbolId,
    pub(crate) depth: usize,
}

struct Undo {
    noun: &'static str,
    entry: usize,
    hidden: Option<Binding>,
}

impl<'s> Scopes<'s> {
    pub(crate) fn enter(&mut self) {
        self.starts.push(self.declared.len());
    }

    pub(crate) fn leave(&mut self) {
        let start = self.starts.pop().unwrap_or(0);
        for undo in self.declared.drain(start..).rev() {
            self.innermost.get_mut(undo.noun)[undo.entry] = undo.hidden;
        }
    }

    /// How many scopes are open inside the outermost.
    pub(crate) fn depth(&self) -> usize {
        self.starts.len()
    }

    pub(crate) fn insert(&mut self, noun: &'static str, name: &'s str, symbol: SymbolId) {
        let binding = Binding { symbol, depth: self.depth() };
        let (entry, hidden) = self.innermost.get_mut(noun).insert_full(name, Some(binding));
        self.declared.push(Undo { noun, entry, hidden: hidden.flatten() });
    }

    pub(crate) fn find(&self, noun: &str, name: &str) -> Option<Binding> {
        *self.innermost.get(noun)?.get(name)?
    }

    pub(crate) fn is_innermost(&self, binding: Binding) -> bool {
        binding.depth == self.depth()
    }

    /// What the innermost scope declares.
    pub(crate) fn innermost_names(
        &self,
    ) -> impl Iterator<Item = (&'static str, &'s str, SymbolId)> {
        self.declared[self.starts.last().copied().unwrap_or(0)..].iter().filter_map(|undo| {
            let (name, binding) = self.innermost.get(undo.noun)?.get_index(undo.entry)?;
            Some((undo.noun, *name, (*binding)?.symbol))
        })
    }

    /// Every name ever declared in a name space, and whether it is visible now.
    pub(crate) fn names(&self, noun: &str) -> impl Iterator<Item = (&'s str, bool)> {
        let entries = self.innermost.get(noun).into_iter().flatten();
        entries.map(|(name, binding)| (*name, binding.is_some()))
    }

    /// Whether a name was declared in a scope that has ended.
    pub(crate) fn has_expired(&self, noun: &str, name: &str) -> bool {
        self.innermost.get(noun).and_then(|table| table.get(name)).is_some_and(Option::is_none)
    }
}
