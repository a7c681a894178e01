//! Expressions: which rule each applies, and the rules for fields, arrays and casts.

use sem_core::hierarchy::ClassId;
use sem_core::prelude::*;
use sem_core::rules::Rule;
use sem_core::syntax::lexing::unquote;

use super::{FIELDS, MiniJava};
use crate::dialect::Switch;
use crate::rules::expressions::*;
use crate::syntax::ast::{Expr, ExprForm};

const INT: TypeId = TypeId::INT32;

impl<'s> MiniJava<'_, 's> {
    /// An expression whose value is used.
    pub(super) fn expr(&mut self, expr: Expr<'s>) -> ExprId {
        let term = self.term(expr);
        let is_string = self
            .predefined
            .bare_string
            .is_some_and(|string| self.cx.type_of(term) == self.type_of_class(string));
        if is_string && self.has(Switch::SystemClasses) {
            let refusal = Diagnostic::new(&UNUSABLE_STRING, expr.span, "a `String` cannot be used");
            return self.go_on_with(&USABLE, expr.span, |c| {
                c.cx.fail(refusal.label("this dialect has no strings"))
            });
        }
        self.note_value(expr, term)
    }

    /// An expression that may also be a statement, or the target of an assignment.
    pub(super) fn term(&mut self, expr: Expr<'s>) -> ExprId {
        let span = expr.span;
        let mut literal = |value, ty| self.cx.literal(&LITERAL, value, ty, span);
        match expr.kind {
            ExprForm::Null => literal(ExprKind::Null, TypeId::NULL),
            ExprForm::Boolean(value) => literal(ExprKind::Ordinal(value.into()), TypeId::BOOL),
            ExprForm::Integer(value) => literal(ExprKind::Ordinal(value), INT),
            ExprForm::Long(value) => literal(ExprKind::Ordinal(value), TypeId::LONG),
            ExprForm::Double(value) => literal(ExprKind::Float(value), TypeId::FLOAT64),
            ExprForm::Character(value) => literal(ExprKind::Ordinal(value as i64), TypeId::CHAR),
            ExprForm::String(literal) => self.apply(&LITERAL, span, |c| {
                let escape =
                    |next| Some(next).filter(|&next| next == '"' && c.has(Switch::EscapedQuotes));
                Ok(c.cx.string(&unquote(literal.text, escape), span))
            }),
            ExprForm::This => self.apply(&THIS, span, |c| c.this(Name { text: "this", span }, "")),
            ExprForm::Variable(name) => self.apply(&VARIABLE, span, |c| c.variable(name)),
            ExprForm::Parenthesised(inner) => {
                self.site.parenthesised = inner.span;
                sem_core::limits::descend(|| self.term(inner))
            }
            ExprForm::Field(object, name) => match self.as_class_name(object) {
                Some(class) => {
                    self.apply(&STATIC_FIELD, span, |c| c.static_field(class, name, span))
                }
                None => self.apply(&FIELD_ACCESS, span, |c| c.field_access(object, name, span)),
            },
            ExprForm::Call(receiver, name, arguments) => {
                self.any_call(receiver, name, arguments, span)
            }
            ExprForm::StaticCall(class, name, arguments) => {
                self.apply(&STATIC_CALL, span, |c| c.static_call(class, name, arguments, span))
            }
            ExprForm::New(class, arguments) => {
                self.apply(&NEW, span, |c| c.new_object(class, arguments, span))
            }
            ExprForm::NewArray(element, length) => self.apply(&NEW_ARRAY, span, |c| {
                let (ty, length) = (c.array_of(element), c.expr(length));
                let length = c.cx.expect(length, Expected::new(INT, &INDEX_TYPE, &"the length"));
                Ok(c.cx.op(Op::New, &[length], c.cx.known(ty)?, span))
            }),
            ExprForm::Index(array, _, index) => self.apply(&INDEX, span, |c| {
                let (array, index) = (c.expr(array), c.expr(index));
                c.cx.element(&NOT_AN_ARRAY, &INDEX_TYPE, array, index, span)
            }),
            ExprForm::Length(array) => self.apply(&LENGTH, span, |c| {
                let array = c.expr(array);
                c.length(array, span)
            }),
            ExprForm::Unary(sign, operand) => {
                self.apply(&UNARY, span, |c| c.unary(sign, operand, span))
            }
            ExprForm::Binary(left, sign @ Name { text: "==" | "!=", .. }, right) => {
                self.apply(&EQUALITY, span, |c| c.equality(left, sign, right, span))
            }
            ExprForm::Binary(left, sign, right) => {
                self.apply(&OPERATOR, span, |c| c.binary(left, sign, right, span))
            }
            ExprForm::Cast(class, value) => self.apply(&CAST, span, |c| {
                let (value, class) = c.downcast(value, class, &NULL_CAST)?;
                Ok(c.cx.op(Op::Convert, &[value], c.type_of_class(class), span))
            }),
            ExprForm::InstanceOf(value, class) => self.apply(&INSTANCE_OF, span, |c| {
                let (value, class) = c.downcast(value, class, &NULL_INSTANCE)?;
                Ok(c.cx.op(Op::IsInstance(class), &[value], TypeId::BOOL, span))
            }),
            ExprForm::Assign(target, equals, value) => {
                self.apply(&ASSIGN, span, |c| c.assignment(target, equals, value, span))
            }
            ExprForm::Update(target, sign, value) => {
                let rule = if value.is_some() { &UPDATE } else { &STEP };
                self.apply(rule, span, |c| c.update(target, sign, value, span))
            }
        }
    }

    fn field_access(&mut self, object: Expr<'s>, name: Name<'s>, span: Span) -> Verdict<ExprId> {
        let object = self.expr(object);
        let is_array = matches!(self.cx.types()[self.cx.type_of(object)], Type::Vector(_));
        if is_array && name.text == "length" && self.has(Switch::ArrayLength) {
            self.cx.turns_out_to_be(&LENGTH);
            return self.length(object, span);
        }
        let owner = self.object_type(object, name)?;
        let symbol = self.member(&FIELDS, owner, name)?;
        self.require_access(&FIELDS, name, symbol, Some(owner))?;
        if let Meaning::Field(field) = symbol.meaning {
            return Ok(self.cx.field(object, field, span));
        }
        let shared = self.cx.value_of(symbol, span)?;
        Ok(self.cx.block_giving(&[object], shared, span))
    }

    fn static_field(&mut self, class: Name<'s>, name: Name<'s>, span: Span) -> Verdict<ExprId> {
        let id = self.class_named(class)?;
        if !self.has(Switch::ClassFields) && self.predefined.system != Some(id) {
            return self.class_before_dot(class, Switch::ClassFields);
        }
        let symbol = self.member(&FIELDS, self.type_of_class(id), name)?;
        if let Meaning::Field(_) = symbol.meaning {
            return self.not_static(class, name, symbol.span);
        }
        self.require_access(&FIELDS, name, symbol, Some(self.type_of_class(id)))?;
        self.cx.value_of(symbol, span)
    }

    fn length(&mut self, array: ExprId, span: Span) -> Verdict<ExprId> {
        let ty = self.cx.known_type(array)?;
        if let Type::Vector(_) = self.cx.types()[ty] {
            return Ok(self.cx.op(Op::Length, &[array], INT, span));
        }
        let refusal = self.cx.not_a(&NOT_AN_ARRAY, array, "an array, so it has no length");
        self.cx.fail(refusal)
    }

    /// The premises that a cast and `instanceof` share.
    fn downcast(
        &mut self,
        value: Expr<'s>,
        name: Name<'s>,
        for_null: &'static Rule,
    ) -> Verdict<(ExprId, ClassId)> {
        let (term, class) = (self.expr(value), self.class_named(name));
        let (from, class) = (self.cx.known_type(term)?, class?);
        let to = self.type_of_class(class);
        if from == TypeId::NULL {
            self.cx.turns_out_to_be(for_null);
        }
        if from == TypeId::NULL || self.cx.is_subtype(to, from, name.span) {
            return Ok((self.watch_cast(term, class), class));
        }
        let help = match self.cx.types().class(from) {
            None => {
                let refusal = self.cx.not_a(&CAST_TYPE, term, "an object, so it has no class");
                return self.cx.fail(refusal.blame(name.span));
            }
            Some(own) if self.cx.types().classes.is_subclass(own, class) => {
                "it already conforms to that class, with no cast or test"
            }
            Some(_) => "the two classes are unrelated, so no object is of both",
        };
        let refusal = Diagnostic::new(
            &CAST_TYPE,
            name.span,
            format!("`{name}` is not a subclass of `{}`", self.cx.show(from)),
        );
        self.cx.fail(refusal.related(value.span, self.cx.type_label(from)).help(help))
    }
}
