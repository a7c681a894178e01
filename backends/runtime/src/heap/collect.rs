//! Cheney's copying collector. It moves what is reachable to a new space, which is also its queue
//! of objects to scan, so it needs no stack and never looks at garbage, cyclic or not.

use super::layout::{FIRST_OBJECT, HISTORY, NEWEST_CELL, Outline, PREVIOUS_CELL};
use super::{Heap, LayoutId, Layouts, Ref};
use crate::Trap;

/// Marks the first word of an object that has moved; the rest of the word says where to.
const MOVED: u64 = 1 << 63;

/// The least growth between collections, in words: small enough to stay in the cache.
pub(super) const NURSERY: usize = 1 << 16;

/// The largest space that is kept for the next collection, which then touches no new pages.
const MOST_SPARE: usize = 1 << 25;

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

    #[inline(always)]
    fn relocate(&mut self, object: Ref) -> Ref {
        /// Copying this many words and dropping some is faster than a copy of any length.
        const SMALL: usize = 6;
        let (at, address) = (object as usize, self.new.len());
        let header = self.old[at];
        if object == 0 || header & MOVED != 0 {
            return header & !MOVED;
        }
        match (self.layouts.outlines[header as usize].words, self.old[at..].first_chunk::<SMALL>())
        {
            (size @ 1..=SMALL, Some(words)) => {
                self.new.extend_from_slice(words);
                self.new.truncate(address + size);
            }
            _ => self.new.extend_from_slice(&self.old[at..at + self.layouts.size(&self.old[at..])]),
        }
        self.old[at] = address as Ref | MOVED;
        address as Ref
    }

    /// Keeps the cells that are in use, and leaves the freed ones out of their list.
    fn keep_cells(&mut self) {
        let (mut next, mut link) = (self.old[NEWEST_CELL as usize], NEWEST_CELL as usize);
        while next != 0 {
            let (mut cell, at) = (next, next as usize);
            next = self.old[at + PREVIOUS_CELL as usize];
            if self.old[at + HISTORY as usize] >> 32 == 0 {
                self.keep(&mut cell);
                self.new[link] = cell;
                link = cell as usize + PREVIOUS_CELL as usize;
            }
        }
        self.new[link] = 0;
    }

    fn keep_all_reachable(&mut self) {
        let (layouts, mut scan) = (self.layouts, FIRST_OBJECT);
        while let Some(&header) = self.new.get(scan) {
            let Outline { mut words, mut traced } = layouts.outlines[header as usize];
            while traced != 0 {
                let at = scan + traced.trailing_zeros() as usize;
                self.new[at] = self.relocate(self.new[at]);
                traced &= traced - 1;
            }
            if words == 0 {
                words = layouts.size(&self.new[scan..]);
                layouts.each_traced(LayoutId::new(header as usize), words, |offset, _| {
                    self.new[scan + offset] = self.relocate(self.new[scan + offset]);
                });
            }
            scan += words;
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
        let mut new = std::mem::take(&mut self.spare);
        new.clear();
        new.try_reserve(self.words.len()).map_err(|_| Trap::Memory)?;
        new.resize(FIRST_OBJECT, 0);
        let old = std::mem::take(&mut self.words);
        let mut collection = Collection { layouts: self.layouts, old, new, roots: 0 };
        roots(&mut collection);
        collection.keep_cells();
        collection.keep_all_reachable();

        (self.top, self.words) = (collection.new.len(), collection.new);
        if collection.old.capacity() <= MOST_SPARE.min(limit) {
            self.spare = collection.old;
        }
        let live =
            self.top.checked_add(needed).filter(|&live| live <= limit).ok_or(Trap::Memory)?;
        // Growing in step with the work just done keeps the cost of collecting linear. Near the
        // limit, a little slack beyond it does the same.
        let work = self.top + collection.roots;
        let growth = (work + (2 * work).min(MOST_SPARE / 2)).max(self.least_growth).max(needed);
        self.threshold =
            if tight { live } else { live + growth.min((limit - live).max(limit / 8)) };
        self.words.try_reserve_exact(self.threshold - self.top).map_err(|_| Trap::Memory)
    }
}
