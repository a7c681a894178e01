//! What the generator knows of types, values and names.

use std::rc::Rc;

/// The identity of a type.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ty(usize);

pub(super) const INTEGER: Ty = Ty(0);
pub(super) const BOOLEAN: Ty = Ty(1);

/// The values that are ever stored in an `integer` variable.
pub(super) const STORED: Interval = Interval { low: -999, high: 999 };

#[derive(Clone)]
pub(super) enum Shape {
    /// Some values of a host type. A host is its own host.
    Ordinal(Ty, Interval),
    Array(Ty, Ty),
    Record(Rc<[Field]>),
    Union(Rc<Union>),
    /// The target is `None` until the block's declarations end.
    Pointer(Option<Ty>),
}

#[derive(Clone)]
pub(super) struct Field {
    pub(super) name: String,
    pub(super) ty: Ty,
}

pub(super) struct Union {
    pub(super) tag: Field,
    pub(super) variants: Vec<(i64, Field)>,
    pub(super) default: Field,
}

impl Union {
    /// The fields of which only one is active.
    pub(super) fn alternatives(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().map(|(_, field)| field).chain([&self.default])
    }

    pub(super) fn active(&self, tag: i64) -> &Field {
        self.variants.iter().find(|(label, _)| *label == tag).map_or(&self.default, |(_, it)| it)
    }
}

/// The least and the greatest place that an ordinal value may have.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Interval {
    pub(super) low: i64,
    pub(super) high: i64,
}

impl Interval {
    pub(super) fn only(value: i64) -> Interval {
        Interval { low: value, high: value }
    }

    pub(super) fn around_zero(reach: i64) -> Interval {
        Interval { low: -reach, high: reach }
    }

    pub(super) fn count(self) -> i64 {
        self.high - self.low + 1
    }

    pub(super) fn reach(self) -> i64 {
        self.low.abs().max(self.high.abs())
    }

    pub(super) fn contains(self, other: Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub(super) fn shifted(self, by: i64) -> Interval {
        Interval { low: self.low + by, high: self.high + by }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    /// Its declaration has not ended.
    Pending {
        is_type: bool,
    },
    Type(Ty),
    /// A type that is too large to have variables.
    HugeType,
    /// The interval matters only if the type is ordinal.
    Constant(Ty, Interval),
    Variable(Ty, State),
    /// With the cost of a call, once its body is written.
    Procedure(Option<u32>),
    Operator,
}

/// What may be done with a variable.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// Nothing: it is not filled yet, or it is a variant that may not be active.
    Unsafe,
    /// Anything.
    Free,
    /// It may only be read, and its value is in this interval.
    Kept(Interval),
    /// It counts the recursive calls that are left.
    Lives,
}

pub(super) struct Types(Vec<Shape>);

impl Types {
    pub(super) fn new() -> Types {
        let truths = Interval { low: 0, high: 1 };
        Types(vec![Shape::Ordinal(INTEGER, STORED), Shape::Ordinal(BOOLEAN, truths)])
    }

    pub(super) fn add(&mut self, shape: Shape) -> Ty {
        self.0.push(shape);
        Ty(self.0.len() - 1)
    }

    pub(super) fn add_enum(&mut self, count: i64) -> Ty {
        self.add(Shape::Ordinal(Ty(self.0.len()), Interval { low: 0, high: count - 1 }))
    }

    pub(super) fn close_pointer(&mut self, pointer: Ty, target: Ty) {
        self.0[pointer.0] = Shape::Pointer(Some(target));
    }

    pub(super) fn shape(&self, ty: Ty) -> &Shape {
        &self.0[ty.0]
    }

    /// The type that a checker sees: a subrange is its host.
    pub(super) fn host(&self, ty: Ty) -> Ty {
        if let Shape::Ordinal(host, _) = self.shape(ty) { *host } else { ty }
    }

    pub(super) fn values(&self, ty: Ty) -> Interval {
        if let Shape::Ordinal(_, values) = self.shape(ty) { *values } else { Interval::only(0) }
    }

    pub(super) fn target(&self, ty: Ty) -> Option<Ty> {
        if let Shape::Pointer(target) = self.shape(ty) { *target } else { None }
    }

    pub(super) fn is_ordinal(&self, ty: Ty) -> bool {
        matches!(self.shape(ty), Shape::Ordinal(..))
    }

    /// Whether it is a declared enumeration, or a subrange of one.
    pub(super) fn is_enumerated(&self, ty: Ty) -> bool {
        self.is_ordinal(ty) && !matches!(self.host(ty), INTEGER | BOOLEAN)
    }

    pub(super) fn is_array(&self, ty: Ty) -> bool {
        matches!(self.shape(ty), Shape::Array(..))
    }

    pub(super) fn is_pointer(&self, ty: Ty) -> bool {
        matches!(self.shape(ty), Shape::Pointer(_))
    }

    pub(super) fn has_fields(&self, ty: Ty) -> bool {
        matches!(self.shape(ty), Shape::Record(_) | Shape::Union(_))
    }

    pub(super) fn is_structure(&self, ty: Ty) -> bool {
        self.is_array(ty) || self.has_fields(ty)
    }

    /// Whether two types are made by the same keyword.
    pub(super) fn look_alike(&self, one: Ty, other: Ty) -> bool {
        std::mem::discriminant(self.shape(one)) == std::mem::discriminant(self.shape(other))
    }

    /// About how many commands it takes to fill a variable, or to print it.
    pub(super) fn weight(&self, ty: Ty) -> i64 {
        match self.shape(ty) {
            Shape::Ordinal(..) | Shape::Pointer(_) => 1,
            Shape::Array(index, element) => self.values(*index).count() * self.weight(*element),
            Shape::Record(fields) => fields.iter().map(|field| self.weight(field.ty)).sum(),
            Shape::Union(union) => union.alternatives().map(|it| 1 + self.weight(it.ty)).sum(),
        }
    }
}
