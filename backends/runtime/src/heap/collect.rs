//! Cheney's copying collector. It moves what is reachable to a new space, which is also its queue
//! of objects to scan, so it needs no stack and never looks at garbage, cyclic or not.

use super::layout::FREED_AT;
use super::{Heap, LayoutId, Layouts, Ref};
use crate::Trap;

/// Marks the first word of an object that has moved; the rest of the word says where to.
const MOVED: u64 = 1 << 63;

/// The least growth between collections, in words: small enough to stay in the cache.
pub(super) const NURSERY: usize = 1 << 16;

/// A collection in progress, to which a back end shows each of its references once.
pub struct Collection<'a> {
    layouts: &'a Layouts,
    old: Vec<u64>,
    new: Vec<u64>,
    roots: usize,
}

impl Collection<'_> {
    /// Keeps what a reference points to, and updates it.
    #[inline]
    pub fn keep(&mut self, reference: &mut Ref) {
        self.roots += 1;
        *reference = self.relocate(*reference);
    }

    #[inline]
    fn relocate(&mut self, object: Ref) -> Ref {
        let at = object as usize;
        if object == 0 || self.old[at] & MOVED != 0 {
            return self.old[at] & !MOVED;
        }
        let (address, size) = (self.new.len() as Ref, self.layouts.size(&self.old[at..]));
        self.new.extend_from_slice(&self.old[at..at + size]);
        self.old[at] = address | MOVED;
        address
    }

    fn keep_all_reachable(&mut self) {
        let (layouts, mut scan) = (self.layouts, 1);
        while scan < self.new.len() {
            let size = layouts.size(&self.new[scan..]);
            layouts.each_traced(LayoutId::new(self.new[scan] as usize), size, |offset, _| {
                self.new[scan + offset] = self.relocate(self.new[scan + offset]);
            });
            scan += size;
        }
    }
}

impl Heap<'_> {
    /// Collects, and makes room for `needed` more words without the live ones exceeding `limit`.
    /// With `tight` it makes no more room than that, so that the next allocation collects again.
    pub(crate) fn collect(
        &mut self,
        needed: usize,
        limit: usize,
        tight: bool,
        roots: impl FnOnce(&mut Collection<'_>),
    ) -> Result<(), Trap> {
        self.cells.retain(|&cell| self.words[cell as usize + FREED_AT as usize] == 0);
        let (old, mut new) = (std::mem::take(&mut self.words), std::mem::take(&mut self.spare));
        new.clear();
        new.try_reserve(old.len()).map_err(|_| Trap::Memory)?;
        new.push(0);
        let mut collection = Collection { layouts: self.layouts, old, new, roots: 0 };
        roots(&mut collection);
        self.cells.iter_mut().for_each(|cell| collection.keep(cell));
        collection.keep_all_reachable();

        self.words = collection.new;
        if collection.old.len() <= 16 * NURSERY {
            self.spare = collection.old;
        }
        let live = self
            .words
            .len()
            .checked_add(needed)
            .filter(|&live| live <= limit)
            .ok_or(Trap::Memory)?;
        // Growing in step with the work just done keeps the cost of collecting linear. Near the
        // limit, a little slack beyond it does the same.
        let growth =
            (live + collection.roots).max(self.least_growth).min((limit - live).max(limit / 8));
        self.threshold = if tight { live } else { live + growth };
        self.words.try_reserve_exact(self.threshold - self.words.len()).map_err(|_| Trap::Memory)
    }

    /// The words in use, garbage included.
    pub(crate) fn used(&self) -> usize {
        self.words.len()
    }
}
