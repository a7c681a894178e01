//! The literals and the types that a dialect lacks.

use sem_core::prelude::*;
use sem_core::syntax::Builder;

use sem_core::syntax::lexing::unquote;
use sem_core::types::Integers;

use super::Gate;
use crate::dialect::Switch;
use crate::open::{LARGE_NUMBERS, STRING_BACKSLASH};
use crate::rules::syntax::BAD_TOKEN;
use crate::syntax::ast::{ExprForm, TypeExpr, TypeKind};

/// The one number that fits in an `int` only after a minus sign.
pub(super) const MIN_INT_DIGITS: &str = "2147483648";

const ONLY_INT: &str = "write whole numbers, of the type `int`";

impl Gate {
    pub(in crate::syntax) fn integer<'t>(
        self,
        b: &mut Builder<'t>,
        digits: Name<'t>,
    ) -> ExprForm<'t> {
        if digits.text.len() > 9 && self.has(Switch::NineDigits) {
            let refusal =
                Diagnostic::new(&BAD_TOKEN, digits.span, "a number has at most nine digits");
            b.refuse(refusal.because_of(Switch::NineDigits));
        } else if digits.text.len() > 9 && digits.text.parse::<i32>().is_err() {
            b.rests_on(&LARGE_NUMBERS, digits.span);
        }
        self.leading_zero(b, digits);
        ExprForm::Integer(b.integer(digits, Integers::Wrapping32, &BAD_TOKEN))
    }

    fn leading_zero(self, b: &mut Builder<'_>, digits: Name<'_>) {
        if digits.text.len() > 1 && digits.text.starts_with('0') && !self.has(Switch::LeadingZero) {
            let message = "a number cannot start with 0, which in Java means octal";
            b.refuse(
                Diagnostic::new(&BAD_TOKEN, digits.span, message).for_lack_of(Switch::LeadingZero),
            );
        }
    }

    pub(in crate::syntax) fn long<'t>(
        self,
        b: &mut Builder<'t>,
        literal: Name<'t>,
    ) -> ExprForm<'t> {
        let digits = Name { text: literal.text.trim_end_matches(['l', 'L']), ..literal };
        self.other_number(b, Switch::Longs, literal, digits.text.len());
        self.leading_zero(b, digits);
        ExprForm::Long(b.integer(digits, Integers::Wrapping64, &BAD_TOKEN))
    }

    pub(in crate::syntax) fn real<'t>(
        self,
        b: &mut Builder<'t>,
        literal: Name<'t>,
    ) -> ExprForm<'t> {
        let whole_part = literal.text.find(|c: char| !c.is_ascii_digit()).unwrap_or(0);
        self.other_number(
            b,
            Switch::Doubles,
            literal,
            whole_part + usize::from(literal.text.contains('.')),
        );
        let digits = Name { text: literal.text.trim_end_matches(['d', 'D']), ..literal };
        ExprForm::Double(b.real(digits, &BAD_TOKEN))
    }

    /// A grader's lexer sees several tokens in such a literal, and blames the one at `offset`.
    fn other_number(self, b: &mut Builder<'_>, feature: Switch, literal: Name<'_>, offset: usize) {
        if !self.has(feature) {
            let what =
                if feature == Switch::Longs { "`long` literals" } else { "`double` literals" };
            let refusal = self.lacks(literal.span, what).help(ONLY_INT).for_lack_of(feature);
            b.refuse(refusal.blame(Span::at(literal.span.start + offset as u32)));
        }
    }

    pub(in crate::syntax) fn character<'t>(
        self,
        b: &mut Builder<'t>,
        literal: Name<'t>,
    ) -> ExprForm<'t> {
        self.need(b, Switch::Text, literal.span, "characters", "");
        let escape = |escaped| match escaped {
            'n' => Some('\n'),
            't' => Some('\t'),
            other => Some(other),
        };
        ExprForm::Character(unquote(literal.text, escape).chars().next().unwrap_or_default())
    }

    pub(in crate::syntax) fn string<'t>(
        self,
        b: &mut Builder<'t>,
        literal: Name<'t>,
    ) -> ExprForm<'t> {
        self.need(b, Switch::Text, literal.span, "strings", "only integers can be printed");
        if literal.text.contains('\\') {
            b.rests_on(&STRING_BACKSLASH, literal.span);
        }
        ExprForm::String(literal)
    }

    pub(in crate::syntax) fn number_type<'t>(
        self,
        b: &mut Builder<'t>,
        keyword: Name<'t>,
    ) -> TypeKind<'t> {
        let (feature, ty) = match keyword.text {
            "long" => (Switch::Longs, TypeId::LONG),
            _ => (Switch::Doubles, TypeId::FLOAT64),
        };
        self.need(b, feature, keyword.span, &format!("`{keyword}`"), ONLY_INT);
        TypeKind::Primitive(ty)
    }

    /// Checks a type that is written in a declaration.
    pub(super) fn declared_type(self, b: &mut Builder<'_>, ty: TypeExpr<'_>) {
        if let TypeKind::Array(element) = ty.kind {
            let brackets = crate::syntax::lexer::token_after(b.text(), element.span);
            self.element_type(b, element, Span::new(brackets.start, ty.span.end.max(brackets.end)));
        }
    }

    /// Requires there to be arrays of some type.
    pub(super) fn element_type(self, b: &mut Builder<'_>, element: TypeExpr<'_>, brackets: Span) {
        let feature = match element.kind {
            TypeKind::Primitive(TypeId::INT32) => Switch::IntArrays,
            TypeKind::Primitive(TypeId::BOOL) => Switch::BooleanArrays,
            TypeKind::Primitive(TypeId::LONG) => Switch::LongArrays,
            TypeKind::Class(_) => Switch::ClassArrays,
            TypeKind::Primitive(_) | TypeKind::Array(_) => Switch::AllArrays,
        };
        if !crate::spelling::has_arrays(self.0) {
            self.need(b, feature, brackets, "arrays", "");
        } else if !self.has(Switch::AllArrays) {
            let what = format!("arrays of `{}`", b.name(element.span.start, element.span.end));
            self.need(b, feature, element.span, &what, "");
        }
    }
}
