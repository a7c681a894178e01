//! Interned types. Equal types have equal ids, and a type that repeats its parts stores them once.
//!
//! Structural identity comes from interning. Identity by name, and generative identity, come from
//! [`Nominal`] types, each declaration of which is distinct.
//!
//! A type may carry *bounds*, as in `1..n`. They decide how a variable is made and what may be
//! stored in it, but they are only known when the program runs, so two types are the same to a
//! checker when they are equal with their bounds [erased](Types::erase).

mod abstraction;
mod bound;
mod display;
mod inference;
mod nominal;
mod substitute;
mod subtyping;
mod unify;

use std::ops::Index;

pub use bound::{Base, Bound};
pub use display::{Notation, ShownType};
use index_vec::IndexVec;
pub use nominal::{Field, FieldId, FieldKind, Nominal, NominalId, Param, ParamId, Shape};
use smol_str::SmolStr;
pub use substitute::Substitution;
pub use subtyping::{Relation, Subtyping};
pub(crate) use unify::{Clash, SameBounds, Unifier};

use crate::hierarchy::{ClassId, Hierarchy};
use crate::source::Name;
use crate::symbols::GenericId;
use crate::{Map, limits};

crate::id! {
    /// An interned [`Type`].
    TypeId
}

/// The structure of a type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// The type of an ill-typed term. It fits everywhere, so that one mistake is one error.
    Error,
    /// The type of what gives no value.
    Void,
    /// The type of the null reference.
    Null,
    /// Truth values.
    Bool,
    /// Unicode characters.
    Char,
    /// Integers.
    Int(Integers),
    /// IEEE 754 numbers of 32 bits.
    Float32,
    /// IEEE 754 numbers of 64 bits.
    Float64,
    /// Immutable text.
    String,
    /// A reference to a collected object.
    Class(ClassId),
    /// A reference to a collected array, which is indexed from 0.
    Vector(TypeId),
    /// An array that is a value: assignment copies it.
    Array {
        /// An ordinal type, or a range of one.
        index: TypeId,
        /// The type of each element.
        element: TypeId,
        /// Whether `element` is the next dimension of this same array.
        joined: bool,
    },
    /// The values of an ordinal type from one bound to another.
    Range(TypeId, Bound, Bound),
    /// A pointer to a cell that the program allocates and frees.
    Pointer(TypeId),
    /// A function value, with its parameters and its result.
    Function(Box<[TypeId]>, TypeId),
    /// A declared type, applied to arguments for its parameters.
    Nominal(NominalId, Box<[TypeId]>),
    /// A parameter of a generic type or function.
    Param(ParamId),
    /// A type that unification has yet to find.
    Unknown(u32),
}

/// The kinds of integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Integers {
    /// 32 bits; arithmetic wraps round.
    Wrapping32,
    /// 64 bits; arithmetic wraps round.
    Wrapping64,
    /// 64 bits; overflow is an error.
    Checked64,
    /// As `Checked64`, but [`Integers::INFINITY`] and its negation are infinite.
    Extended64,
}

impl Integers {
    /// The value that stands for infinity among the extended integers.
    pub const INFINITY: i64 = i64::MAX;

    /// The smallest and the largest finite value.
    pub fn limits(self) -> (i64, i64) {
        match self {
            Integers::Wrapping32 => (i32::MIN.into(), i32::MAX.into()),
            Integers::Wrapping64 | Integers::Checked64 => (i64::MIN, i64::MAX),
            Integers::Extended64 => (1 - Self::INFINITY, Self::INFINITY - 1),
        }
    }
}

/// Gives the basic types constant ids, in the order in which every table interns them.
macro_rules! basic_types {
    ($($id:literal $name:ident = $ty:expr,)*) => {
        impl TypeId {
            $(
                #[doc = concat!("`", stringify!($ty), "`")]
                pub const $name: TypeId = TypeId::from_raw_unchecked($id);
            )*
        }
        const BASIC_TYPES: &[Type] = &[$($ty),*];
    };
}

basic_types! {
    0 ERROR = Type::Error,
    1 VOID = Type::Void,
    2 NULL = Type::Null,
    3 BOOL = Type::Bool,
    4 CHAR = Type::Char,
    5 INT32 = Type::Int(Integers::Wrapping32),
    6 INT64 = Type::Int(Integers::Checked64),
    7 EXTENDED_INT = Type::Int(Integers::Extended64),
    8 FLOAT32 = Type::Float32,
    9 FLOAT64 = Type::Float64,
    10 STRING = Type::String,
    11 LONG = Type::Int(Integers::Wrapping64),
}

impl Type {
    /// The types that this one is made of.
    pub fn parts(&self) -> impl Iterator<Item = TypeId> {
        let (list, rest): (&[TypeId], _) = match *self {
            Type::Vector(part) | Type::Pointer(part) | Type::Range(part, ..) => {
                (&[], [Some(part), None])
            }
            Type::Array { index, element, .. } => (&[], [Some(index), Some(element)]),
            Type::Function(ref parameters, result) => (parameters, [Some(result), None]),
            Type::Nominal(_, ref arguments) => (arguments, [None, None]),
            _ => (&[], [None, None]),
        };
        list.iter().copied().chain(rest.into_iter().flatten())
    }

    /// The same constructor applied to other parts.
    fn with_parts(&self, mut new: impl FnMut(TypeId) -> TypeId) -> Type {
        match *self {
            Type::Vector(element) => Type::Vector(new(element)),
            Type::Pointer(target) => Type::Pointer(new(target)),
            Type::Range(host, low, high) => Type::Range(new(host), low, high),
            Type::Array { index, element, joined } => {
                Type::Array { index: new(index), element: new(element), joined }
            }
            Type::Function(ref parameters, result) => {
                Type::Function(parameters.iter().copied().map(&mut new).collect(), new(result))
            }
            Type::Nominal(id, ref arguments) => {
                Type::Nominal(id, arguments.iter().copied().map(new).collect())
            }
            _ => self.clone(),
        }
    }
}

/// What is worked out once about each type, so that no question costs a walk over it.
#[derive(Clone, Copy, Debug)]
struct Facts {
    erased: TypeId,
    depth: u32,
    /// Whether it mentions a type parameter, or a variable in a bound.
    generic: bool,
    /// Whether it mentions an unknown type or bound.
    unsolved: bool,
    /// Whether it mentions an abstract type.
    abstracted: bool,
}

/// All the types of a program.
#[derive(Clone, Debug)]
pub struct Types {
    interned: Map<Type, Facts>,
    /// The classes.
    pub classes: Hierarchy,
    /// The declared types other than classes.
    pub nominals: IndexVec<NominalId, Nominal>,
    /// The fields of classes and records.
    pub fields: IndexVec<FieldId, Field>,
    /// The parameters of generic types and functions.
    pub params: IndexVec<ParamId, Param>,
    /// The parameters and the body of each type name that takes arguments.
    pub generics: IndexVec<GenericId, (Vec<ParamId>, TypeId)>,
    /// The class of string literals, in a language whose strings are objects.
    pub string_class: Option<ClassId>,
    /// The records that are the cells of a collection, each with the collection's name. A pointer to
    /// one is printed and drawn as the elements that it leads to.
    pub collections: Map<NominalId, SmolStr>,
    /// The names of the unknown types that inference shows, by number.
    unknown_names: Map<u32, SmolStr>,
    /// The steps that substitution may still take.
    pub(crate) expansion_budget: usize,
    /// The limit that made a type [`TypeId::ERROR`], until someone reports it.
    pub(crate) passed_limit: Option<Limit>,
}

/// A limit on types.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    Depth,
    Expansion,
}

impl Default for Types {
    fn default() -> Types {
        let mut types = Types {
            interned: Map::default(),
            classes: Hierarchy::default(),
            nominals: IndexVec::new(),
            fields: IndexVec::new(),
            params: IndexVec::new(),
            generics: IndexVec::new(),
            string_class: None,
            collections: Map::default(),
            unknown_names: Map::default(),
            expansion_budget: usize::MAX,
            passed_limit: None,
        };
        for basic in BASIC_TYPES {
            types.intern(basic.clone());
        }
        types
    }
}

impl Types {
    /// The id of a type. It is the error type if a part is, or if the type is too deep.
    pub fn intern(&mut self, ty: Type) -> TypeId {
        if let Some(index) = self.interned.get_index_of(&ty) {
            return TypeId::new(index);
        }
        if ty.parts().any(|part| part == TypeId::ERROR) {
            return TypeId::ERROR;
        }
        // Bounds add no level, so that a type and its erasure are equally deep.
        let own_level = u32::from(!matches!(ty, Type::Range(..)));
        let depth = own_level + ty.parts().map(|part| self.facts(part).depth).max().unwrap_or(0);
        if depth > limits::DEPTH {
            self.passed_limit = Some(Limit::Depth);
            return TypeId::ERROR;
        }
        let erased = self.intern_erasure(&ty).unwrap_or(TypeId::new(self.interned.len()));
        let bases = if let Type::Range(_, low, high) = ty {
            [low.base, high.base]
        } else {
            [Base::Zero; 2]
        };
        let generic = matches!(ty, Type::Param(_))
            || bases.iter().any(|base| matches!(base, Base::Variable(_)))
            || ty.parts().any(|part| self.facts(part).generic);
        let unsolved = matches!(ty, Type::Unknown(_))
            || bases.iter().any(|base| matches!(base, Base::Unknown(_)))
            || ty.parts().any(|part| self.facts(part).unsolved);
        let abstracted = matches!(ty, Type::Nominal(id, _) if self.nominals[id].is_abstract())
            || ty.parts().any(|part| self.facts(part).abstracted);
        let facts = Facts { erased, depth, generic, unsolved, abstracted };
        TypeId::new(self.interned.insert_full(ty, facts).0)
    }

    /// The erasure of a type that has bounds. Its parts have none, so this recurses only once.
    fn intern_erasure(&mut self, ty: &Type) -> Option<TypeId> {
        if let Type::Range(host, ..) = *ty {
            return Some(self.erase(host));
        }
        let has_bounds = ty.parts().any(|part| self.erase(part) != part);
        has_bounds.then(|| self.intern(ty.with_parts(|part| self.erase(part))))
    }

    fn facts(&self, ty: TypeId) -> Facts {
        self.interned[ty.index()]
    }

    /// A type without its bounds.
    pub fn erase(&self, ty: TypeId) -> TypeId {
        self.facts(ty).erased
    }

    /// Whether two types are equal but for their bounds.
    pub fn same(&self, a: TypeId, b: TypeId) -> bool {
        a == b || self.erase(a) == self.erase(b)
    }

    /// Whether a type mentions something that unification has yet to find.
    pub fn is_unsolved(&self, ty: TypeId) -> bool {
        self.facts(ty).unsolved
    }

    /// Whether a type mentions a type parameter, or a variable in a bound.
    pub fn is_generic(&self, ty: TypeId) -> bool {
        self.facts(ty).generic
    }

    pub(crate) fn name_unknown(&mut self, ty: TypeId, name: SmolStr) {
        if let Type::Unknown(unknown) = self[ty] {
            self.unknown_names.insert(unknown, name);
        }
    }

    /// Adds a class with no parent yet.
    pub fn add_class(&mut self, name: Name<'_>) -> ClassId {
        let ty = self.intern(Type::Class(self.classes.next_id()));
        self.classes.add(name, ty)
    }

    /// The class of a class type.
    pub fn class(&self, ty: TypeId) -> Option<ClassId> {
        if let Type::Class(class) = self[ty] { Some(class) } else { None }
    }

    /// The type of string literals.
    pub fn string(&self) -> TypeId {
        self.string_class.map_or(TypeId::STRING, |class| self.classes[class].ty)
    }

    /// Whether the values of a type can be counted off: integers, characters, truth values and
    /// enumerations.
    pub fn is_ordinal(&self, ty: TypeId) -> bool {
        self.bounds(ty).is_some()
    }

    /// Whether a type holds floating-point numbers.
    pub fn is_float(&self, ty: TypeId) -> bool {
        matches!(self[ty], Type::Float32 | Type::Float64)
    }

    /// Whether null is a value of a type.
    pub fn is_nullable(&self, ty: TypeId) -> bool {
        matches!(
            self.structure(ty),
            Type::Null | Type::Class(_) | Type::Vector(_) | Type::Pointer(_)
        )
    }

    /// Whether a type is an array or record that assignment copies.
    pub fn is_aggregate(&self, ty: TypeId) -> bool {
        matches!(self.structure(ty), Type::Array { .. }) || self.record_fields(ty).is_some()
    }
}

impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, ty: TypeId) -> &Type {
        self.interned.get_index(ty.index()).map_or(&Type::Error, |(ty, _)| ty)
    }
}

/// A type in a syntax tree is written as a keyword, so it is a basic one.
impl serde::Serialize for TypeId {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(crate::syntax::outline::TYPE, &self.raw())
    }
}
