//! The heap: a vector of words in which objects are made by moving a mark.
//!
//! Allocation never collects. When there is no room it fails with [`Trap::HeapFull`], and the back
//! end, which knows where its references are, collects and tries the instruction again. So nothing
//! here holds a reference while objects move.

mod aggregates;
mod collect;
mod compare;
pub mod layout;

use std::ops::Range;

pub use collect::Collection;
use layout::{BYTES, ELEMENTS, FIRST_OBJECT, HISTORY, LENGTH, LOW, NEWEST_CELL, PREVIOUS_CELL};
pub use layout::{Layout, LayoutId, Layouts, Repr};
use sem_core::ir::ExprId;

use crate::Trap;

/// The address of an object, or 0.
pub type Ref = u64;

/// How many words are cleared at a time: few enough to be in the cache when they are used.
const CLEARED: usize = 1 << 11;

/// The objects of a running program.
pub struct Heap<'a> {
    layouts: &'a Layouts,
    /// The objects, and then zeros to make more of.
    words: Vec<u64>,
    /// Where the next object goes.
    pub top: usize,
    /// The size at which to collect.
    threshold: usize,
    /// The least growth between collections, in words.
    pub least_growth: usize,
    /// The space that was last collected from, kept to be used again unless it is huge.
    spare: Vec<u64>,
}

impl<'a> Heap<'a> {
    /// A heap with no room, until it is first collected.
    pub(crate) fn new(layouts: &'a Layouts) -> Heap<'a> {
        let (words, least_growth) = (vec![0; FIRST_OBJECT], collect::NURSERY);
        Heap { layouts, words, top: FIRST_OBJECT, threshold: 0, least_growth, spare: Vec::new() }
    }

    /// The address of the words, and how many there are, for code that works on them directly.
    /// They move only in a collection.
    #[inline]
    pub fn raw_words(&mut self) -> (*mut u64, usize) {
        (self.words.as_mut_ptr(), self.words.len())
    }

    /// Makes sure that `size` words of zeros follow the top.
    #[inline]
    pub fn reserve(&mut self, size: usize) -> Result<(), Trap> {
        if size <= self.words.len() - self.top { Ok(()) } else { self.clear_more(size) }
    }

    #[cold]
    fn clear_more(&mut self, size: usize) -> Result<(), Trap> {
        let end = self.top.checked_add(size).filter(|&end| end <= self.threshold);
        let end = end.ok_or(Trap::HeapFull(size))?;
        self.words.resize((end + CLEARED).min(self.threshold), 0);
        Ok(())
    }

    #[inline]
    fn allocate(&mut self, layout: LayoutId, size: usize) -> Result<Ref, Trap> {
        self.reserve(size)?;
        let address = self.top;
        self.top += size;
        self.words[address] = layout.raw().into();
        Ok(address as Ref)
    }

    /// The pointers' cells that were in use at the last collection or are newer, the newest first.
    /// One that is never freed stays, as it would in a real machine.
    pub(crate) fn cells(&self) -> impl Iterator<Item = Ref> {
        let link = |from: Ref, offset| Some(self.get(from, offset)).filter(|&cell| cell != 0);
        std::iter::successors(link(0, NEWEST_CELL), move |&cell| link(cell, PREVIOUS_CELL))
    }

    pub(crate) fn new_array(
        &mut self,
        layout: LayoutId,
        low: i64,
        length: u128,
    ) -> Result<Ref, Trap> {
        let stride =
            if let Layout::Sequence { stride, .. } = self.layouts.all[layout] { stride } else { 0 };
        let size = usize::try_from(u128::from(ELEMENTS) + length * u128::from(stride));
        let array = self.allocate(layout, size.map_err(|_| Trap::Memory)?)?;
        self.set(array, LENGTH, length as u64);
        self.set(array, LOW, low as u64);
        Ok(array)
    }

    #[inline]
    fn blank_string(&mut self, length: usize) -> Result<Ref, Trap> {
        let size = BYTES as usize + length.div_ceil(8);
        let string = self.allocate(LayoutId::from_raw(self.layouts.text), size)?;
        self.set(string, LENGTH, length as u64);
        Ok(string)
    }

    /// Where the bytes of a string are, among the bytes of all the words.
    fn extent(&self, string: Ref) -> Result<Range<usize>, Trap> {
        let start = 8 * (string as usize + BYTES as usize);
        Ok(start..start + self.load(string, LENGTH)? as usize)
    }

    pub(crate) fn new_string(&mut self, bytes: &[u8]) -> Result<Ref, Trap> {
        let string = self.blank_string(bytes.len())?;
        let extent = self.extent(string)?;
        bytemuck::cast_slice_mut(&mut self.words)[extent].copy_from_slice(bytes);
        Ok(string)
    }

    pub(crate) fn concatenate(&mut self, first: Ref, second: Ref) -> Result<Ref, Trap> {
        let (left, right) = (self.extent(first)?, self.extent(second)?);
        if left.is_empty() || right.is_empty() {
            return Ok(if left.is_empty() { second } else { first });
        }
        let joined = self.blank_string(left.len() + right.len())?;
        let start = self.extent(joined)?.start;
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.words);
        bytes.copy_within(right, start + left.len());
        bytes.copy_within(left, start);
        Ok(joined)
    }

    /// The bytes of a string.
    pub fn bytes(&self, string: Ref) -> Result<&[u8], Trap> {
        Ok(&bytemuck::cast_slice(&self.words)[self.extent(string)?])
    }

    /// The word at an offset in an object that is not null.
    #[inline]
    pub fn get(&self, object: Ref, offset: u32) -> u64 {
        self.words[object as usize + offset as usize]
    }

    #[inline]
    pub(crate) fn set(&mut self, object: Ref, offset: u32, value: u64) {
        self.words[object as usize + offset as usize] = value;
    }

    pub(crate) fn layout_of(&self, object: Ref) -> Result<LayoutId, Trap> {
        Ok(LayoutId::from_raw(self.load(object, 0)? as u32))
    }

    pub(crate) fn load(&self, object: Ref, offset: u32) -> Result<u64, Trap> {
        if object == 0 { Err(Trap::Null) } else { Ok(self.get(object, offset)) }
    }

    /// The value of the cell at an offset.
    pub fn load_cell(&self, object: Ref, offset: u32) -> Result<u64, Trap> {
        if self.load(object, offset + 1)? == 0 {
            Err(Trap::Unassigned)
        } else {
            Ok(self.get(object, offset))
        }
    }

    /// Fails unless an array or a vector has an index.
    pub(crate) fn check_index(&self, array: Ref, index: u64) -> Result<(), Trap> {
        let (length, low) = (self.load(array, LENGTH)?, self.get(array, LOW));
        let outside = Trap::Index { index: index as i64, low: low as i64, length };
        if index.wrapping_sub(low) < length { Ok(()) } else { Err(outside) }
    }

    /// Fails unless a pointer points to a cell that is in use.
    ///
    /// A freed cell's few words are kept for as long as a pointer reaches them, so this is exact
    /// however much is allocated afterwards.
    pub fn check_pointer(&self, pointer: Ref) -> Result<(), Trap> {
        match self.load(pointer, HISTORY)? >> 32 {
            0 => Ok(()),
            freed => {
                let freed = ExprId::from_raw(freed as u32 - 1);
                Err(Trap::Dangling { allocated: self.allocated_at(pointer), freed })
            }
        }
    }

    pub(crate) fn allocated_at(&self, pointer: Ref) -> ExprId {
        ExprId::from_raw(self.get(pointer, HISTORY) as u32)
    }

    fn size(&self, object: Ref) -> usize {
        self.layouts.size(&self.words[object as usize..])
    }

    fn layout_at(&self, object: Ref) -> LayoutId {
        LayoutId::from_raw(self.get(object, 0) as u32)
    }
}
