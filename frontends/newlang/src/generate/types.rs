//! The types, and which of them widen to which.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ty {
    Integer,
    Float,
    String,
    Boolean,
    Char,
}

impl Ty {
    pub(super) const ALL: [Ty; 5] = [Ty::Integer, Ty::Float, Ty::String, Ty::Boolean, Ty::Char];

    pub(super) fn keyword(self) -> &'static str {
        match self {
            Ty::Integer => "integer",
            Ty::Float => "float",
            Ty::String => "string",
            Ty::Boolean => "boolean",
            Ty::Char => "char",
        }
    }

    pub(super) fn is_number(self) -> bool {
        matches!(self, Ty::Integer | Ty::Float)
    }

    /// The types that widen to this one in some dialect, and itself.
    pub(super) fn widened_from(self) -> &'static [Ty] {
        match self {
            Ty::Integer => &[Ty::Integer],
            Ty::Float => &[Ty::Float, Ty::Integer],
            Ty::String => &[Ty::String, Ty::Integer, Ty::Float, Ty::Char],
            Ty::Boolean => &[Ty::Boolean],
            Ty::Char => &[Ty::Char],
        }
    }

    /// Plausible names for a variable.
    pub(super) fn words(self) -> &'static [&'static str] {
        match self {
            Ty::Integer => &["n", "count", "total", "size", "age", "score", "level", "m"],
            Ty::Float => &["x", "rate", "price", "mean", "weight", "y", "area"],
            Ty::String => &["s", "name", "text", "label", "title", "word", "note"],
            Ty::Boolean => &["ok", "done", "found", "valid", "ready"],
            Ty::Char => &["c", "letter", "grade", "mark", "key"],
        }
    }
}
