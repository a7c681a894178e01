//! The heap: a vector of words in which objects are made by moving its end.
//!
//! Allocation never collects. When there is no room it fails with [`Trap::HeapFull`], and the back
//! end, which knows where its references are, collects and tries the instruction again. So nothing
//! here holds a reference while objects move.

mod aggregates;
mod collect;
pub mod layout;

use sem_core::ir::ExprId;

pub use collect::Collection;
use layout::{ALLOCATED_AT, BYTES, ELEMENTS, FREED_AT, LENGTH, LOW};
pub use layout::{Layout, LayoutId, Layouts, Repr};

use crate::Trap;

/// The address of an object, or 0.
pub type Ref = u64;

/// The objects of a running program.
pub struct Heap<'a> {
    layouts: &'a Layouts,
    /// The first word is unused, so that no object has the address 0.
    words: Vec<u64>,
    /// The size at which to collect.
    threshold: usize,
    /// The least growth between collections, in words.
    pub least_growth: usize,
    /// The space that was last collected from, kept to be used again while it is small.
    spare: Vec<u64>,
    /// The pointers' cells. One that is never freed stays, as it would in a real machine.
    pub(crate) cells: Vec<Ref>,
}

impl<'a> Heap<'a> {
    /// A heap with no room, until it is first collected.
    pub(crate) fn new(layouts: &'a Layouts) -> Heap<'a> {
        Heap {
            layouts,
            words: vec![0],
            threshold: 0,
            least_growth: collect::NURSERY,
            spare: Vec::new(),
            cells: Vec::new(),
        }
    }

    /// Makes an object of a layout's least size, filled with zeros.
    #[inline]
    pub fn new_object(&mut self, layout: LayoutId) -> Result<Ref, Trap> {
        self.allocate(layout, self.layouts.least_size(layout))
    }

    #[inline]
    fn reserve(&self, size: usize) -> Result<(), Trap> {
        if self.words.len().saturating_add(size) > self.threshold {
            Err(Trap::HeapFull(size))
        } else {
            Ok(())
        }
    }

    #[inline]
    fn allocate(&mut self, layout: LayoutId, size: usize) -> Result<Ref, Trap> {
        self.reserve(size)?;
        let address = self.words.len();
        self.words.resize(address + size, 0);
        self.words[address] = layout.raw().into();
        Ok(address as Ref)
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

    pub(crate) fn new_string(&mut self, bytes: &[u8]) -> Result<Ref, Trap> {
        let size = BYTES as usize + bytes.len().div_ceil(8);
        let string = self.allocate(LayoutId::from_raw(self.layouts.text), size)?;
        self.set(string, LENGTH, bytes.len() as u64);
        let words = &mut self.words[string as usize + BYTES as usize..];
        for (word, chunk) in words.iter_mut().zip(bytes.chunks(8)) {
            *word = chunk.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        }
        Ok(string)
    }

    /// The bytes of a string that is not null, one by one.
    pub fn bytes(&self, string: Ref) -> impl Iterator<Item = u8> {
        let words = self.words[string as usize + BYTES as usize..].iter();
        words.flat_map(|word| word.to_le_bytes()).take(self.get(string, LENGTH) as usize)
    }

    /// Appends the bytes of a string to `bytes`.
    pub(crate) fn read_string(&self, string: Ref, bytes: &mut Vec<u8>) -> Result<(), Trap> {
        let length = self.load(string, LENGTH)? as usize;
        let end = bytes.len() + length;
        let words = &self.words[string as usize + BYTES as usize..][..length.div_ceil(8)];
        words.iter().for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
        bytes.truncate(end);
        Ok(())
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

    /// The layout of an object.
    #[inline]
    pub fn layout_of(&self, object: Ref) -> Result<LayoutId, Trap> {
        Ok(LayoutId::from_raw(self.load(object, 0)? as u32))
    }

    /// The word at an offset in an object.
    #[inline]
    pub fn load(&self, object: Ref, offset: u32) -> Result<u64, Trap> {
        if object == 0 { Err(Trap::Null) } else { Ok(self.get(object, offset)) }
    }

    /// Stores a word at an offset in an object.
    #[inline]
    pub fn store(&mut self, object: Ref, offset: u32, value: u64) -> Result<(), Trap> {
        if object == 0 {
            return Err(Trap::Null);
        }
        self.set(object, offset, value);
        Ok(())
    }

    /// The value of the cell at an offset.
    #[inline]
    pub fn load_cell(&self, object: Ref, offset: u32) -> Result<u64, Trap> {
        if self.get(object, offset + 1) == 0 {
            Err(Trap::Unassigned)
        } else {
            Ok(self.get(object, offset))
        }
    }

    /// Assigns the cell at an offset.
    #[inline]
    pub fn store_cell(&mut self, object: Ref, offset: u32, value: u64) {
        self.set(object, offset, value);
        self.set(object, offset + 1, 1);
    }

    /// The address of the element at an index, in an array whose elements take `stride` words.
    #[inline]
    pub fn element(&self, array: Ref, index: u64, stride: u64) -> Result<Ref, Trap> {
        let (length, low) = (self.load(array, LENGTH)?, self.get(array, LOW));
        let position = index.wrapping_sub(low);
        if position >= length {
            return Err(Trap::Index { index: index as i64, low: low as i64, length });
        }
        Ok(array + u64::from(ELEMENTS) + position * stride)
    }

    /// Fails unless a pointer points to a cell that is in use.
    ///
    /// A freed cell's few words are kept for as long as a pointer reaches them, so this is exact
    /// however much is allocated afterwards.
    #[inline]
    pub fn check_pointer(&self, pointer: Ref) -> Result<(), Trap> {
        let node = |word: u64| ExprId::from_raw(word as u32);
        match self.load(pointer, FREED_AT)? {
            0 => Ok(()),
            freed => Err(Trap::Dangling {
                allocated: node(self.get(pointer, ALLOCATED_AT)),
                freed: node(freed - 1),
            }),
        }
    }

    fn size(&self, object: Ref) -> usize {
        self.layouts.size(&self.words[object as usize..])
    }

    fn layout_at(&self, object: Ref) -> LayoutId {
        LayoutId::from_raw(self.get(object, 0) as u32)
    }
}
