//! Expressions, apart from calls.

use sem_core::prelude::*;
use sem_core::symbols::nearest;
use sem_core::syntax::lexing::unquote;

use super::{FIELDS, LOCALS, METHODS, MiniJava};
use crate::dialect::Switch;
use crate::rules::expressions::*;
use crate::syntax::advice_for_word;
use crate::syntax::ast::{Expr, ExprForm};

const INT: TypeId = TypeId::INT32;
const ONE_INT: &[Overload] = &[Overload(&[INT], INT)];
const TWO_INTS: &[Overload] = &[Overload(&[INT, INT], INT)];
const ONE_BOOLEAN: &[Overload] = &[Overload(&[TypeId::BOOL], TypeId::BOOL)];

impl<'s> MiniJava<'_, 's> {
    pub(super) fn expr(&mut self, expr: Expr<'s>) -> ExprId {
        let span = expr.span;
        match expr.kind {
            ExprForm::Null => self.cx.literal(&LITERAL, ExprKind::Null, TypeId::NULL, span),
            ExprForm::Boolean(value) => {
                self.cx.literal(&LITERAL, ExprKind::Ordinal(value.into()), TypeId::BOOL, span)
            }
            ExprForm::Integer(value) => {
                self.cx.literal(&LITERAL, ExprKind::Ordinal(value), INT, span)
            }
            ExprForm::Character(value) => {
                self.cx.literal(&LITERAL, ExprKind::Ordinal(value as i64), TypeId::CHAR, span)
            }
            ExprForm::String(literal) => self.apply(&LITERAL, span, |c| {
                let escape =
                    |next| Some(next).filter(|&next| next == '"' && c.has(Switch::EscapedQuotes));
                Ok(c.cx.string(&unquote(literal.text, escape), span))
            }),
            ExprForm::This => self.apply(&THIS, span, |c| c.this(Name { text: "this", span }, "")),
            ExprForm::Variable(name) => self.apply(&VARIABLE, span, |c| c.variable(name)),
            ExprForm::Parenthesised(inner) => sem_core::limits::descend(|| self.expr(inner)),
            ExprForm::Field(object, name) => {
                self.apply(&FIELD_ACCESS, span, |c| c.field_access(object, name, span))
            }
            ExprForm::Call(receiver, name, arguments) => {
                self.apply(&CALL, span, |c| c.call(receiver, name, arguments, span))
            }
            ExprForm::StaticCall(class, name, arguments) => {
                self.apply(&STATIC_CALL, span, |c| c.static_call(class, name, arguments, span))
            }
            ExprForm::New(class, arguments) => {
                self.apply(&NEW, span, |c| c.new_object(class, arguments, span))
            }
            ExprForm::NewArray(length) => self.apply(&NEW_ARRAY, span, |c| {
                let (length, ty) = (c.expr(length), c.cx.intern(Type::Vector(INT)));
                let length = c.cx.expect(length, Expected::new(INT, &INDEX_TYPE, &"the length"));
                Ok(c.cx.op(Op::New, &[length], ty, span))
            }),
            ExprForm::Index(array, _, index) => self.apply(&INDEX, span, |c| {
                let (array, index) = (c.expr(array), c.expr(index));
                c.cx.element(&NOT_AN_ARRAY, &INDEX_TYPE, array, index, span)
            }),
            ExprForm::Length(array) => self.apply(&LENGTH, span, |c| c.length(array, span)),
            ExprForm::Unary(sign, operand) => {
                self.apply(&OPERATOR, span, |c| c.unary(sign, operand, span))
            }
            ExprForm::Binary(left, sign @ Name { text: "==" | "!=", .. }, right) => {
                self.apply(&EQUALITY, span, |c| c.equality(left, sign, right, span))
            }
            ExprForm::Binary(left, sign, right) => {
                self.apply(&OPERATOR, span, |c| c.binary(left, sign, right, span))
            }
            ExprForm::Cast(class, value) => self.apply(&CAST, span, |c| {
                let (value, class) = c.downcast(value, class)?;
                Ok(c.cx.op(Op::Convert, &[value], c.type_of_class(class), span))
            }),
            ExprForm::InstanceOf(value, class) => self.apply(&INSTANCE_OF, span, |c| {
                let (value, class) = c.downcast(value, class)?;
                Ok(c.cx.op(Op::IsInstance(class), &[value], TypeId::BOOL, span))
            }),
            ExprForm::Assign(target, equals, value) => {
                self.apply(&ASSIGN, span, |c| c.assignment(target, equals, value, span))
            }
        }
    }

    /// The type of the class whose code is being checked.
    pub(super) fn own_type(&self) -> TypeId {
        self.cx.program.functions[self.current]
            .class
            .map_or(TypeId::ERROR, |class| self.type_of_class(class))
    }

    /// The receiver, as needed by `name`: `this` itself, or a member of the kind `noun`.
    pub(super) fn this(&mut self, name: Name<'s>, noun: &str) -> Verdict<ExprId> {
        if let Some(receiver) = self.cx.program.receiver(self.current) {
            return Ok(self.cx.variable(receiver, name.span));
        }
        let method = self.routines[&self.current].name;
        let refusal = Diagnostic::new(
            &STATIC_CONTEXT,
            name.span,
            format!("{noun}`{name}` cannot be used in a static method"),
        )
        .label("this needs an object")
        .related(method.span, format!("`{method}` is static, so it has none"));
        self.cx.fail(refusal.help("make an object with `new`, and use that"))
    }

    fn variable(&mut self, name: Name<'s>) -> Verdict<ExprId> {
        let found = self
            .cx
            .find(&LOCALS, name.text)
            .or_else(|| self.cx.find_member(&FIELDS, self.own_type(), name.text));
        let Some(symbol) = found else { return self.unknown_variable(name) };
        match self.cx.use_symbol(&LOCALS, name, symbol)?.meaning {
            Meaning::Variable(variable) => Ok(self.cx.variable(variable, name.span)),
            Meaning::Field(field) => {
                let this = self.this(name, "the field ")?;
                if self.private_fields.contains(&field)
                    && self.cx.types().fields[field].owner != self.own_type()
                {
                    return self.private_field(name, symbol, "a subclass cannot use it");
                }
                Ok(self.cx.field(this, field, name.span))
            }
            _ => {
                let refusal = Diagnostic::new(
                    &MAIN_PARAMETER,
                    name.span,
                    "the parameter of `main` cannot be used",
                );
                self.cx.fail(
                    refusal.related(symbol.span, "it holds strings, which this dialect lacks"),
                )
            }
        }
    }

    fn unknown_variable(&mut self, name: Name<'s>) -> Verdict<ExprId> {
        let (mut unknown, own) = (self.cx.unknown_name(&LOCALS, name), self.own_type());
        if self.cx.find_member(&METHODS, own, name.text).is_some() {
            unknown = unknown.help(format!("`{name}` is a method; call it with parentheses"));
        } else if let Some(advice) = advice_for_word(name.text) {
            unknown = unknown.help(format!("MiniJava has no `{name}`: {advice}"));
        } else if unknown.help.is_none() {
            let keyword = nearest(name.text, ["return", "System", "this", "true", "false", "null"]);
            let as_a_field = self.cx.unknown_member(&FIELDS, own, name);
            unknown = unknown.suggest(name.span, keyword).advised_by(as_a_field);
        }
        self.cx.fail_unknown_member(own, name, unknown)
    }

    fn private_field(
        &mut self,
        name: Name<'s>,
        field: Symbol,
        label: &'static str,
    ) -> Verdict<ExprId> {
        let refusal =
            Diagnostic::new(&PRIVATE_FIELD, name.span, format!("the field `{name}` is private"))
                .label(label);
        let help = "use it by its bare name inside its own class, or declare it `public`";
        self.cx.fail(refusal.related(field.span, "declared private here").help(help))
    }

    /// The type of something that a member is selected from.
    pub(super) fn object_type(&mut self, object: ExprId, member: Name<'s>) -> Verdict<TypeId> {
        let ty = self.cx.known_type(object)?;
        if self.cx.types().class(ty).is_some() {
            return Ok(ty);
        }
        let message = format!("only an object has members, so there is no `{member}` here");
        let refusal = Diagnostic::new(&NOT_AN_OBJECT, member.span, message);
        self.cx.fail(refusal.related(self.cx.span_of(object), self.cx.type_label(ty)))
    }

    fn field_access(&mut self, object: Expr<'s>, name: Name<'s>, span: Span) -> Verdict<ExprId> {
        let object = self.expr(object);
        let owner = self.object_type(object, name)?;
        let symbol = self.member(&FIELDS, owner, name)?;
        match symbol.meaning {
            Meaning::Field(field) if !self.private_fields.contains(&field) => {
                Ok(self.cx.field(object, field, span))
            }
            Meaning::Variable(shared) => {
                let variable = self.cx.variable(shared, span);
                Ok(self.cx.block_giving(&[object], variable, span))
            }
            _ => self.private_field(name, symbol, "not even its own class can use it after a dot"),
        }
    }

    fn length(&mut self, array: Expr<'s>, span: Span) -> Verdict<ExprId> {
        let term = self.expr(array);
        let ty = self.cx.known_type(term)?;
        if let Type::Vector(_) = self.cx.types()[ty] {
            return Ok(self.cx.op(Op::Length, &[term], INT, span));
        }
        let refusal = self.cx.not_a(&NOT_AN_ARRAY, term, "an array, so it has no length");
        self.cx.fail(refusal)
    }

    fn unary(&mut self, sign: Name<'s>, operand: Expr<'s>, span: Span) -> Verdict<ExprId> {
        let mut operands = [self.expr(operand)];
        let step = match sign.text {
            "!" => {
                return self.cx.operator(
                    &OPERAND_TYPE,
                    sign,
                    (Op::Not, ONE_BOOLEAN),
                    &mut operands,
                    span,
                );
            }
            "-" => {
                return self.cx.operator(
                    &OPERAND_TYPE,
                    sign,
                    (Op::Negate, ONE_INT),
                    &mut operands,
                    span,
                );
            }
            "++" => 1,
            "--" => -1,
            _ => 0,
        };
        self.cx.overload(&OPERAND_TYPE, sign, ONE_INT, &mut operands)?;
        let ([term], step_by) = (operands, self.cx.ordinal(step, INT, sign.span));
        if step == 0 || !is_target(operand) {
            return Ok(self.cx.op(Op::Add, &[term, step_by], INT, span));
        }
        let (mut items, place) = self.split_target(term);
        let place = self.cx.pin(place, &mut items);
        let sum = self.cx.op(Op::Add, &[place, step_by], INT, span);
        let update = self.cx.node(ExprKind::Assign(place, sum), INT, span);
        Ok(self.cx.block_giving(&items, update, span))
    }

    fn binary(
        &mut self,
        left: Expr<'s>,
        sign: Name<'s>,
        right: Expr<'s>,
        span: Span,
    ) -> Verdict<ExprId> {
        let mut operands = [self.expr(left), self.expr(right)];
        let op = match sign.text {
            "&&" | "||" => {
                return self.cx.short_circuit(
                    &OPERAND_TYPE,
                    sign,
                    sign.text == "||",
                    operands,
                    span,
                );
            }
            "-" => Op::Subtract,
            "*" => Op::Multiply,
            "/" => Op::Divide,
            "%" => Op::Remainder,
            "<" => Op::Less,
            "<=" => Op::LessOrEqual,
            ">" => Op::Greater,
            ">=" => Op::GreaterOrEqual,
            _ => Op::Add,
        };
        self.cx.operator(&OPERAND_TYPE, sign, (op, TWO_INTS), &mut operands, span)
    }

    fn equality(
        &mut self,
        left: Expr<'s>,
        sign: Name<'s>,
        right: Expr<'s>,
        span: Span,
    ) -> Verdict<ExprId> {
        let mut operands = [self.expr(left), self.expr(right)];
        self.cx.common_type(&INCOMPARABLE, sign, &mut operands)?;
        Ok(self.cx.op(
            if sign.text == "==" { Op::Equal } else { Op::NotEqual },
            &operands,
            TypeId::BOOL,
            span,
        ))
    }

    /// The premises that a cast and `instanceof` share.
    fn downcast(
        &mut self,
        value: Expr<'s>,
        name: Name<'s>,
    ) -> Verdict<(ExprId, sem_core::hierarchy::ClassId)> {
        let (term, class) = (self.expr(value), self.class_named(name));
        let (from, class) = (self.cx.known_type(term)?, class?);
        let to = self.type_of_class(class);
        if from == TypeId::NULL || self.cx.is_subtype(to, from, name.span) {
            return Ok((term, class));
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

    fn assignment(
        &mut self,
        target: Expr<'s>,
        equals: Span,
        value: Expr<'s>,
        span: Span,
    ) -> Verdict<ExprId> {
        let (term, value) = (self.expr(target), self.expr(value));
        let ty = self.cx.known_type(term)?;
        if !is_target(target) {
            let refusal =
                Diagnostic::new(&NOT_ASSIGNABLE, target.span, "the left side cannot be assigned")
                    .blame(equals);
            return self.cx.fail(refusal.label("a value, not a variable or a field"));
        }
        let (items, place) = self.split_target(term);
        let value =
            self.cx.expect(value, self.cx.expected_by(place, &ASSIGNMENT_TYPE).blame(equals));
        let assignment = self.cx.node(ExprKind::Assign(place, value), ty, span);
        Ok(if items.is_empty() {
            assignment
        } else {
            self.cx.block_giving(&items, assignment, span)
        })
    }

    /// What is evaluated for a target, and its place. The object before a static field is
    /// evaluated, although the field is no part of it.
    fn split_target(&self, target: ExprId) -> (Vec<ExprId>, ExprId) {
        match self.cx.program[target].kind {
            ExprKind::Block(items) if let [before @ .., place] = &self.cx.program[items] => {
                (before.to_vec(), *place)
            }
            _ => (Vec::new(), target),
        }
    }
}

fn is_target(expr: Expr<'_>) -> bool {
    matches!(expr.kind, ExprForm::Variable(_) | ExprForm::Field(..) | ExprForm::Index(..))
}
