//! Walks over whole structures: copying and reaching. Neither recurses.

use rustc_hash::FxHashMap;

use super::{Heap, Ref, Repr};
use crate::Trap;

impl Heap<'_> {
    /// Copies an aggregate and the aggregates inside it. What pointers point to is shared.
    pub(crate) fn copy(&mut self, original: Ref) -> Result<Ref, Trap> {
        if original == 0 {
            return Ok(0);
        }
        self.reserve(self.deep_size(original))?;
        let (layouts, copy) = (self.layouts, self.append_copy(original));
        let mut scan = copy;
        while (scan as usize) < self.top {
            let size = self.size(scan);
            layouts.each_traced(self.layout_at(scan), size, |offset, repr| {
                let part = self.words[scan as usize + offset];
                if repr == Repr::Aggregate && part != 0 {
                    self.words[scan as usize + offset] = self.append_copy(part);
                }
            });
            scan += size as Ref;
        }
        Ok(copy)
    }

    fn append_copy(&mut self, object: Ref) -> Ref {
        let (address, at, size) = (self.top, object as usize, self.size(object));
        self.words.copy_within(at..at + size, address);
        self.top += size;
        address as Ref
    }

    fn deep_size(&self, aggregate: Ref) -> usize {
        let (mut total, mut pending, mut next) = (0, Vec::new(), Some(aggregate));
        while let Some(object) = next {
            total += self.size(object);
            self.each_reference(object, |part, repr| {
                pending.extend((repr == Repr::Aggregate).then_some(part))
            });
            next = pending.pop();
        }
        total
    }

    fn each_reference(&self, object: Ref, mut visit: impl FnMut(Ref, Repr)) {
        self.layouts.each_traced(self.layout_at(object), self.size(object), |offset, repr| {
            match self.words[object as usize + offset] {
                0 => {}
                reference => visit(reference, repr),
            }
        });
    }

    /// Makes every cell from an offset to the end of an object unassigned.
    pub(crate) fn clear_from(&mut self, object: Ref, offset: u32) {
        let (at, size) = (object as usize, self.size(object));
        self.words[at + offset as usize..at + size].fill(0);
    }

    /// The objects that some references reach, each with the number of references to it.
    pub(crate) fn reachable(&self, roots: impl Iterator<Item = Ref>) -> FxHashMap<Ref, usize> {
        let mut references = FxHashMap::default();
        let mut pending: Vec<Ref> = roots.filter(|&root| root != 0).collect();
        while let Some(object) = pending.pop() {
            let count = references.entry(object).or_insert(0);
            *count += 1;
            if *count == 1 {
                self.each_reference(object, |part, _| pending.push(part));
            }
        }
        references
    }
}
