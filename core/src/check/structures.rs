//! Enumerations, records, arrays and pointers: declaring them, and the premises of their use.

use super::{Context, Expected, Verdict};
use crate::diagnostic::{Diagnostic, Reported};
use crate::ir::{ExprId, ExprKind};
use crate::rules::Failure;
use crate::source::{Excerpt, Name, Span};
use crate::symbols::{Meaning, Namespace};
use crate::types::{FieldId, FieldKind, Shape, Type, TypeId};

impl<'s> Context<'s> {
    /// Makes an enumeration. Returns its type, and what each of its constants means.
    pub fn add_enum(&mut self, name: Name<'_>, constants: &[Name<'_>]) -> (TypeId, Vec<Meaning>) {
        let shape = Shape::Enum(constants.iter().map(|constant| constant.text.into()).collect());
        let ty = self.program.types.add_nominal(name, &[], shape);
        (
            ty,
            (0..)
                .zip(constants)
                .map(|(place, constant)| Meaning::Term(self.ordinal(place, ty, constant.span)))
                .collect(),
        )
    }

    /// Adds a field to a class or record, and declares it as a member.
    pub fn declare_field(
        &mut self,
        space: &Namespace,
        owner: TypeId,
        name: Name<'s>,
        ty: TypeId,
        kind: FieldKind,
    ) -> FieldId {
        let field = self.program.types.add_field(owner, name, ty, kind);
        self.declare_member(space, owner, name, Meaning::Field(field));
        field
    }

    /// The diagnostic for a term whose type is not of the `wanted` sort, such as "an array".
    pub fn not_a(&mut self, failure: &'static Failure, term: ExprId, wanted: &str) -> Diagnostic {
        let (ty, span) = (self.solved(self.type_of(term)), self.span_of(term));
        let message = format!("`{}` is not {wanted}", Excerpt(self.source.slice(span)));
        Diagnostic::new(failure, span, message)
            .label(self.type_label(ty))
            .maybe_help(self.abstraction_help(ty))
    }

    /// Requires a term to be a record, which the language calls `wanted`. `follow` says how to get
    /// from a pointer to its record.
    pub fn record_type(
        &mut self,
        failure: &'static Failure,
        term: ExprId,
        wanted: &str,
        follow: &str,
    ) -> Verdict<TypeId> {
        let ty = self.known_type(term)?;
        let help = match *self.types().structure(ty) {
            _ if self.types().record_fields(ty).is_some() => return Ok(ty),
            Type::Pointer(_) => Some(format!("it is a pointer: {follow}")),
            _ => None,
        };
        let refusal = self.not_a(failure, term, wanted).maybe_help(help);
        self.fail(refusal)
    }

    /// A field of a term that is a record.
    pub fn select(
        &mut self,
        space: &Namespace,
        record: ExprId,
        name: Name<'_>,
        span: Span,
    ) -> Verdict<ExprId> {
        let ty = self.known_type(record)?;
        match self.resolve_member(space, ty, name)?.meaning {
            Meaning::Field(field) => Ok(self.field(record, field, span)),
            _ => Err(Reported(())),
        }
    }

    /// Requires a term to be a pointer, and returns the type of its target.
    pub fn target_type(&mut self, failure: &'static Failure, pointer: ExprId) -> Verdict<TypeId> {
        let ty = self.known_type(pointer)?;
        match *self.types().structure(ty) {
            Type::Pointer(target) => Ok(target),
            _ => {
                let refusal = self.not_a(failure, pointer, "a pointer");
                self.fail(refusal)
            }
        }
    }

    /// An element of an array or a vector. The two failures are of the array and of the index.
    pub fn element(
        &mut self,
        not_array: &'static Failure,
        wrong_index: &'static Failure,
        array: ExprId,
        index: ExprId,
        span: Span,
    ) -> Verdict<ExprId> {
        let ty = self.known_type(array)?;
        let (index_type, element) = match *self.types().structure(ty) {
            Type::Array { index, element, .. } => (self.types().erase(index), element),
            Type::Vector(element) => (TypeId::INT32, element),
            _ => {
                let refusal = self.not_a(not_array, array, "an array");
                return self.fail(refusal);
            }
        };
        let index = self.expect(index, Expected::new(index_type, wrong_index, &"the index"));
        Ok(self.node(ExprKind::Index(array, index), element, span))
    }
}
