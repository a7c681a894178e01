//! The reasons for which a run can stop early.

use sem_core::ir::ExprId;

use crate::heap::LayoutId;

/// Why an instruction could not be completed, with the values that show it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "`RUNTIME_CODES` describes each, and the fields are as named")]
pub enum Trap {
    /// Not an error: the back end has to collect garbage, to make room for this many words, and
    /// then try the instruction again.
    HeapFull(usize),
    /// Not the program's error: its output could not be written.
    Output(std::io::ErrorKind),

    Null,
    Dangling {
        allocated: ExprId,
        freed: ExprId,
    },
    Unassigned,
    NoResult,
    Unimplemented,
    Index {
        index: i64,
        low: i64,
        length: u64,
    },
    Range {
        value: i64,
        low: i64,
        high: i64,
    },
    EmptyRange {
        low: i64,
        high: i64,
    },
    Bounds {
        expected: [i64; 2],
        found: [i64; 2],
    },
    NegativeLength(i64),
    TooLarge {
        scalars: f64,
        most: f64,
    },
    Variant {
        tag: Option<i64>,
        active: u32,
    },
    DuplicateLabel(i64),
    Cast(LayoutId),
    DivisionByZero,
    Overflow,
    Indeterminate,
    EndOfInput,
    BadInput,

    Calls,
    Memory,
    Steps,
}

/// The code of everything that a run can report, with its meaning.
pub const RUNTIME_CODES: &[(&str, &str)] = &[
    ("runtime::null", "A null reference or pointer is followed, printed or freed."),
    ("runtime::dangling", "A pointer is followed or freed after its cell was freed."),
    ("runtime::unassigned", "A variable, field or element is read before it has a value."),
    ("runtime::no-result", "A function ends with its result unassigned."),
    ("runtime::index", "An index is outside the bounds of its array."),
    ("runtime::range", "A value is outside the range of the type that must hold it."),
    ("runtime::empty-range", "A range is declared with its lower bound above its upper."),
    ("runtime::bounds", "An array is assigned or passed where other bounds are declared."),
    ("runtime::negative-length", "An array is made with a negative length."),
    ("runtime::too-large", "A variable would hold more scalars than its language allows."),
    ("runtime::variant", "A variant of a union is used while it is not the active one."),
    ("runtime::duplicate-label", "Two variants of a union have equal labels."),
    ("runtime::cast", "An object is cast to a class that it does not belong to."),
    ("runtime::division-by-zero", "An integer, or in some languages a float, is divided by zero."),
    ("runtime::overflow", "A checked operation has a result that does not fit."),
    ("runtime::indeterminate", "An operation on infinities has no value, as `inf - inf` has none."),
    ("runtime::input", "The input has ended, or is not of the type being read."),
    ("runtime::precondition", "A routine of the library is given what its precondition rules out."),
    ("runtime::unimplemented", "A routine is called that is specified, but not implemented."),
    ("runtime::leak", "A warning: cells were allocated, never freed, and are out of reach."),
    ("limit::calls", "More than 1,000,000 calls are nested."),
    ("limit::memory", "The live objects and the frames need more than `--max-memory`."),
    ("limit::steps", "The calls and turns of loops are more than `--max-steps`."),
    ("limit::instances", "Generic functions need more than 100,000 instances."),
];
