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
    pub(crate) depth: u32,
    /// Its position in `declared`.
    position: u32,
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
        let binding =
            Binding { symbol, depth: self.depth() as u32, position: self.declared.len() as u32 };
        let (entry, hidden) = self.innermost.get_mut(noun).insert_full(name, Some(binding));
        self.declared.push(Undo { noun, entry, hidden: hidden.flatten() });
    }

    pub(crate) fn find(&self, noun: &str, name: &str) -> Option<Binding> {
        *self.innermost.get(noun)?.get(name)?
    }

    /// The innermost declaration of a name, and then each that the one before it hides.
    pub(crate) fn find_all(
        &self,
        noun: &str,
        name: &str,
    ) -> impl Iterator<Item = Binding> + use<'_> {
        let hidden = |binding: &Binding| self.declared.get(binding.position as usize)?.hidden;
        std::iter::successors(self.find(noun, name), hidden)
    }

    pub(crate) fn is_innermost(&self, binding: Binding) -> bool {
        binding.depth as usize == self.depth()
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

    /// Forgets the names of the scopes that have ended, so that no advice speaks of them.
    pub(crate) fn forget_expired(&mut self) {
        for (_, table) in &mut self.innermost.0 {
            while table.last().is_some_and(|(_, binding)| binding.is_none()) {
                table.pop();
            }
        }
    }

    /// Whether a name was declared in a scope that has ended.
    pub(crate) fn has_expired(&self, noun: &str, name: &str) -> bool {
        self.innermost.get(noun).and_then(|table| table.get(name)).is_some_and(Option::is_none)
    }
}
