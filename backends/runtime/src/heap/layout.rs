//! How objects are laid out. Every object starts with one word that names its layout.
//!
//! | Object | The words after the first |
//! |---|---|
//! | instance of a class | its fields, the inherited ones first |
//! | record, or a variable's box | a cell for each field; a union's tag has the active variant as its flag |
//! | array or vector | the length, the lowest index, then the elements |
//! | string | the length in bytes, then the bytes |
//! | pointer's cell | its history, the one allocated before it, then the cell |
//! | closure | its routine, the closure around it, then the variables that it captures |

use index_vec::IndexVec;
use sem_core::hierarchy::ClassId;
use sem_core::types::{FieldId, Types};

index_vec::define_index_type! {
    /// A [`Layout`]. A class's is its position in the hierarchy's preorder.
    pub struct LayoutId = u32;
}

/// The address of the word that refers to the newest pointer's cell. The words before it are zero,
/// so that null looks like an empty array, and checking an index checks for null too.
pub const NEWEST_CELL: u32 = 3;
/// The address of the first object.
pub(super) const FIRST_OBJECT: usize = 4;

/// The offset of the length of an array or string.
pub const LENGTH: u32 = 1;
/// The offset of the lowest index of an array.
pub const LOW: u32 = 2;
/// The offset of the first element of an array.
pub const ELEMENTS: u32 = 3;
/// The offset of the first byte of a string.
pub(crate) const BYTES: u32 = 2;
/// The offset of a pointer's cell's history. Its low half is the IR node that allocated the cell,
/// and its high half the one that freed it, plus one; zero while it is in use.
pub const HISTORY: u32 = 1;
/// The offset of the cell that was allocated before it.
pub const PREVIOUS_CELL: u32 = 2;
/// The offset of the cell itself.
pub const TARGET: u32 = 3;
/// The offset of a closure's routine.
pub const ROUTINE: u32 = 1;
/// The offset of the closure around it.
pub const OUTER: u32 = 2;
/// The offset of its first captured variable.
pub const CAPTURES: u32 = 3;

/// The offset of the cell for the field at a position in a record.
pub const fn cell(position: u32) -> u32 {
    1 + 2 * position
}

/// Where fields are in their objects, in words.
pub struct FieldOffsets {
    /// The offset of the first field that each class declares, by its position in preorder.
    firsts: Vec<u32>,
}

impl FieldOffsets {
    /// The offsets of a program's fields.
    pub fn of(types: &Types) -> FieldOffsets {
        let mut offsets = FieldOffsets { firsts: Vec::new() };
        for &class in types.classes.preorder() {
            offsets.firsts.push(match types.classes[class].parent {
                None => 1,
                // What inherits from the class of strings begins as an empty string.
                parent if parent == types.string_class => BYTES,
                Some(parent) => {
                    offsets.first_of(types, parent) + types.classes[parent].fields.len() as u32
                }
            });
        }
        offsets
    }

    pub(crate) fn first_of(&self, types: &Types, class: ClassId) -> u32 {
        self.firsts[types.classes.descendants(class).start as usize]
    }

    /// The offset of a field of a class or a record.
    pub fn get(&self, types: &Types, field: FieldId) -> u32 {
        let field = &types.fields[field];
        match types.class(field.owner) {
            Some(class) => self.first_of(types, class) + field.position,
            None => cell(field.position),
        }
    }
}

/// All that run time needs to know about a type. Generic code is lowered once for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repr {
    /// An ordinal.
    Word,
    /// A float of 64 bits.
    Double,
    /// A float of 32 bits.
    Single,
    /// A reference that copies share.
    Reference,
    /// A reference to an array or record that belongs to one variable. It is null until a part is
    /// first used, which makes a large or deeply nested variable cost only what is touched.
    Aggregate,
}

impl Repr {
    /// Whether the collector must know about it.
    pub(crate) fn is_traced(self) -> bool {
        matches!(self, Repr::Reference | Repr::Aggregate)
    }
}

/// The shape of some objects.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// An object whose size is fixed.
    Fixed {
        /// Its size.
        words: u32,
        /// The offsets that hold references, apart from inherited ones.
        traced: Vec<(u32, Repr)>,
        /// The offsets that hold floats, which are not compared by their bits.
        floats: Vec<(u32, Repr)>,
        /// The nearest ancestor that has references of its own.
        inherits: Option<LayoutId>,
    },
    /// An array or vector.
    Sequence {
        /// What it holds.
        element: Repr,
        /// The words for each element: 2 for cells, else 1.
        stride: u32,
    },
    /// A string.
    Text,
}

/// The layouts of a program.
#[derive(Debug, Default)]
pub struct Layouts {
    pub(crate) all: IndexVec<LayoutId, Layout>,
    /// What the collector needs of each, where that fits in a few words.
    pub(super) outlines: Vec<Outline>,
    /// The layout of strings.
    pub(crate) text: u32,
}

/// A small object of a fixed size. Any other has a size of 0 here.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outline {
    pub(super) words: usize,
    /// A bit for each word that holds a reference.
    pub(super) traced: u64,
}

impl Layouts {
    pub(crate) fn add(&mut self, layout: Layout) -> LayoutId {
        self.outlines.push(match layout {
            Layout::Fixed { words: words @ ..=64, ref traced, inherits, .. } => {
                let inherited = inherits.map_or(0, |parent| self.outlines[parent.index()].traced);
                let traced = traced.iter().fold(inherited, |bits, (offset, _)| bits | 1 << offset);
                Outline { words: words as usize, traced }
            }
            _ => Outline::default(),
        });
        self.all.push(layout)
    }

    /// The size of a new object with a layout.
    pub fn least_size(&self, layout: LayoutId) -> usize {
        match self.all[layout] {
            Layout::Fixed { words, .. } => words as usize,
            Layout::Sequence { .. } => ELEMENTS as usize,
            Layout::Text => BYTES as usize,
        }
    }

    /// The size of the object that some words start with.
    pub(super) fn size(&self, object: &[u64]) -> usize {
        let length = || object[LENGTH as usize] as usize;
        match self.all[LayoutId::new(object[0] as usize)] {
            Layout::Fixed { words, .. } => words as usize,
            Layout::Sequence { stride, .. } => ELEMENTS as usize + length() * stride as usize,
            Layout::Text => BYTES as usize + length().div_ceil(8),
        }
    }

    /// Visits the offset of each reference in an object of a layout and a size.
    #[inline]
    pub(super) fn each_traced(
        &self,
        layout: LayoutId,
        size: usize,
        mut visit: impl FnMut(usize, Repr),
    ) {
        let mut next = Some(layout);
        while let Some(layout) = next.take() {
            match self.all[layout] {
                Layout::Fixed { ref traced, inherits, .. } => {
                    traced.iter().for_each(|&(offset, repr)| visit(offset as usize, repr));
                    next = inherits;
                }
                Layout::Sequence { element, stride } if element.is_traced() => {
                    (ELEMENTS as usize..size)
                        .step_by(stride as usize)
                        .for_each(|at| visit(at, element));
                }
                Layout::Sequence { .. } | Layout::Text => {}
            }
        }
    }
}
