//! Declared types: enumerations, records, unions, and types that differ from all others only by
//! having been written at another place.

use smol_str::SmolStr;

use super::{Bound, Substitution, Type, TypeId, Types};
use crate::source::{Name, Span};

crate::id! {
    /// The declaration of a [`Nominal`] type.
    NominalId
}
crate::id! {
    /// A [`Field`] of a class or record.
    FieldId
}
crate::id! {
    /// A type parameter.
    ParamId
}

/// A type that is equal only to itself.
#[derive(Clone, Debug)]
pub struct Nominal {
    /// Its name; empty if it was written in place.
    pub name: SmolStr,
    /// Where it was made.
    pub span: Span,
    /// Its type parameters.
    pub params: Vec<ParamId>,
    /// What it is made of.
    pub shape: Shape,
}

/// What a nominal type is made of.
#[derive(Clone, Debug)]
pub enum Shape {
    /// The names of its constants, in order.
    Enum(Vec<SmolStr>),
    /// A record, or a union if its first field is a [`FieldKind::Tag`]. Assignment copies it.
    Record(Vec<FieldId>),
    /// The values and operations of an array or pointer type, under a new identity.
    Distinct(TypeId),
    /// A type that has no operations of its own, with the type that represents it, if one does.
    Abstract(Option<TypeId>),
}

/// A field of a class or record.
#[derive(Clone, Debug)]
pub struct Field {
    /// Its name.
    pub name: SmolStr,
    /// Where it is declared.
    pub span: Span,
    /// Its type, in terms of its owner's type parameters.
    pub ty: TypeId,
    /// The class or record that declares it.
    pub owner: TypeId,
    /// Its place among the fields that its owner declares.
    pub position: u32,
    /// When it may be used.
    pub kind: FieldKind,
}

/// The part that a field plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    /// It is always there.
    Plain,
    /// Its value selects the active variant of a union.
    Tag,
    /// It is active when the tag equals this label.
    Variant(Bound),
    /// It is active when no variant is.
    Default,
}

/// A parameter of a generic type or function.
#[derive(Clone, Debug)]
pub struct Param {
    /// Its name.
    pub name: SmolStr,
}

impl Types {
    /// Adds a type parameter.
    pub fn add_param(&mut self, name: Name<'_>) -> ParamId {
        self.params.push(Param { name: name.text.into() })
    }

    /// Adds a nominal type, and returns it applied to its own parameters.
    pub fn add_nominal(&mut self, name: Name<'_>, params: &[ParamId], shape: Shape) -> TypeId {
        let arguments = params.iter().map(|&param| self.intern(Type::Param(param))).collect();
        let (name, span, params) = (name.text.into(), name.span, params.to_vec());
        let id = self.nominals.push(Nominal { name, span, params, shape });
        self.intern(Type::Nominal(id, arguments))
    }

    /// Replaces the shape of a nominal type, which had to be named before its parts were known.
    pub fn define(&mut self, ty: TypeId, shape: Shape) {
        if let Type::Nominal(id, _) = self[ty] {
            self.nominals[id].shape = shape;
        }
    }

    /// Adds a field to a class or record.
    pub fn add_field(
        &mut self,
        owner: TypeId,
        name: Name<'_>,
        ty: TypeId,
        kind: FieldKind,
    ) -> FieldId {
        let id = self.fields.next_idx();
        let siblings = match self[owner] {
            Type::Class(class) => Some(&mut self.classes[class].fields),
            Type::Nominal(nominal, _) => match &mut self.nominals[nominal].shape {
                Shape::Record(fields) => Some(fields),
                _ => None,
            },
            _ => None,
        };
        let position = siblings.map_or(0, |fields| {
            fields.push(id);
            fields.len() as u32 - 1
        });
        self.fields.push(Field {
            name: name.text.into(),
            span: name.span,
            ty,
            owner,
            position,
            kind,
        })
    }

    /// The declaration of a nominal type.
    pub fn nominal(&self, ty: TypeId) -> Option<&Nominal> {
        if let Type::Nominal(id, _) = self[ty] { Some(&self.nominals[id]) } else { None }
    }

    /// The structure that decides a type's operations: a distinct type has its original's.
    pub fn structure(&self, ty: TypeId) -> &Type {
        match self.nominal(ty) {
            Some(&Nominal { shape: Shape::Distinct(original), .. }) => &self[original],
            _ => &self[ty],
        }
    }

    /// The constants of an enumeration.
    pub fn enum_constants(&self, ty: TypeId) -> Option<&[SmolStr]> {
        if let Shape::Enum(constants) = &self.nominal(ty)?.shape { Some(constants) } else { None }
    }

    /// The fields of a record or union.
    pub fn record_fields(&self, ty: TypeId) -> Option<&[FieldId]> {
        if let Shape::Record(fields) = &self.nominal(ty)?.shape { Some(fields) } else { None }
    }

    /// The type of a field in a value of type `owner`, whose type arguments it takes on.
    pub fn field_type(&mut self, owner: TypeId, field: FieldId) -> TypeId {
        let declared = self.fields[field].ty;
        match &self[owner] {
            Type::Nominal(id, arguments) if owner != self.fields[field].owner => {
                let substitution = Substitution::of_types(&self.nominals[*id].params, arguments);
                self.substitute(declared, &substitution)
            }
            _ => declared,
        }
    }
}
