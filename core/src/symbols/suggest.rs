//! Finding the name that was probably meant.

use std::cell::Cell;

/// The candidate that differs least from `name`, if the difference looks like a slip.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return None;
    }
    // Any two short names are near each other, so those may differ only in case.
    let allowed = name.chars().count() / 3;
    let lowered = name.to_lowercase();
    let similar =
        candidates.into_iter().filter(|c| *c != name && c.len().abs_diff(name.len()) <= allowed);
    let scored = similar.map(|c| (strsim::osa_distance(&lowered, &c.to_lowercase()), c));
    scored.filter(|&(distance, _)| distance <= allowed).min_by_key(|s| s.0).map(|(_, c)| c)
}

/// The work that one check may spend on advice. Without a bound, many unknown names among many
/// known ones would cost their product.
pub(crate) struct AdviceBudget(Cell<usize>);

impl Default for AdviceBudget {
    fn default() -> Self {
        AdviceBudget(Cell::new(500_000))
    }
}

impl AdviceBudget {
    /// The items of a search, for as long as the budget lasts.
    pub(crate) fn ration<T>(&self, items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        items.take_while(|_| self.0.replace(self.0.get().saturating_sub(1)) > 0)
    }
}
