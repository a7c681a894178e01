//! A name that is misspelt where it is declared is one mistake, however often it is used.

use std::cell::RefCell;

use super::Context;
use crate::Map;
use crate::diagnostic::count;
use crate::source::{Name, Span};
use crate::symbols::{Symbol, SymbolId};

/// How many of the other uses are pointed to.
const MOST_SHOWN: usize = 3;

/// For each use of an unknown name, the declarations of names that differ from it by a slip.
#[derive(Default)]
pub(super) struct NearMisses(RefCell<Map<Span, Vec<SymbolId>>>);

impl NearMisses {
    pub(super) fn note(&self, name: Name<'_>, known: &[&str], find: impl Fn(&str) -> Option<Symbol>) {
        let is_near = |own: &str| {
            own.len().abs_diff(name.text.len()) <= 1
                && own.len().max(name.text.len()) > 1
                && own.len() <= 64
                && strsim::osa_distance(own, name.text) == 1
        };
        let near = known.iter().filter(|own| is_near(own)).filter_map(|own| Some(find(own)?.id));
        self.0.borrow_mut().entry(name.span).or_default().extend(near);
    }
}

impl Context<'_> {
    /// Where several uses of one unknown name are near a declaration that nothing uses, keeps only
    /// the first error, and has it point to the declaration.
    pub(super) fn merge_misspellings(&mut self) {
        let mut near = self.names.near_misses.0.take();
        let mut groups: Map<_, Vec<usize>> = Map::default();
        for (at, error) in self.diagnostics.iter().enumerate() {
            let symbols = near.swap_remove(&error.span).into_iter().flatten();
            let mut symbols = symbols.map(|symbol| self.names.symbols[symbol]);
            if let Some(unused) = symbols.find(|it| !it.is_used && !it.span.is_built_in()) {
                groups.entry((unused.span, self.source.slice(error.span))).or_default().push(at);
            }
        }
        let mut is_kept = vec![true; self.diagnostics.len()];
        for ((declared, used), mut uses) in groups.into_iter().filter(|(_, uses)| uses.len() > 1) {
            uses.sort_by_key(|&at| self.diagnostics[at].span);
            let remark = format!("`{}` is declared here, and never used", self.source.slice(declared));
            let help = format!("`{used}` has {}; is it the declaration that is misspelt?", count(uses.len(), "use"));
            let mut first = self.diagnostics[uses[0]].clone().related(declared, remark);
            for &other in uses[1..].iter().take(MOST_SHOWN) {
                first = first.related(self.diagnostics[other].span, "used here too");
            }
            uses[1..].iter().for_each(|&other| is_kept[other] = false);
            self.diagnostics[uses[0]] = first.help(help).edit(declared, used);
        }
        let mut is_kept = is_kept.into_iter();
        self.diagnostics.retain(|_| is_kept.next().unwrap_or(true));
    }
}
