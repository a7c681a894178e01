//! The expressions that bind names: `let`, `proc` and `letrec`.

use sem_core::ir::Function;
use sem_core::prelude::*;

use super::{Eopl, NAMES};
use crate::open::TYPE_SEPARATOR;
use crate::rules::declarations::*;
use crate::syntax::ast::{Expr, Parameter, Procedure, TypeExpr, TypeKind};

impl<'s> Eopl<'_, 's> {
    /// The type that is written for a parameter `of` some name, or for a result.
    fn ty(&mut self, ty: TypeExpr<'s>, of: Option<Name<'s>>) -> TypeId {
        match ty.kind {
            TypeKind::Basic(basic) => basic,
            TypeKind::Unknown => self.cx.type_to_infer(of),
            TypeKind::Procedure(parameters, result) => sem_core::limits::descend(|| {
                if parameters.len() > 1 {
                    self.cx.rests_on(&TYPE_SEPARATOR, ty.span);
                }
                let ty = Type::Function(
                    parameters.iter().map(|parameter| self.ty(parameter, None)).collect(),
                    self.ty(result, None),
                );
                self.cx.intern(ty)
            }),
        }
    }

    pub(super) fn parallel_let(
        &mut self,
        bindings: &'s [(Name<'s>, Expr<'s>)],
        body: Expr<'s>,
        span: Span,
    ) -> ExprId {
        self.being_bound.push(bindings);
        let values: Vec<_> = bindings.iter().map(|(_, value)| self.expr(value)).collect();
        self.being_bound.pop();
        self.scope(body.span, |c| {
            let bind = |(&(name, _), value): (&(Name<'s>, _), _)| {
                let variable =
                    c.cx.declare_variable(&NAMES, name, c.cx.type_of(value), Role::Constant);
                c.cx.note_inferred(name);
                c.name_procedure(value, name);
                c.cx.bind(variable, Some(value), name.span)
            };
            let items: Vec<_> = bindings.iter().zip(values).map(bind).collect();
            let body = c.expr(body);
            c.cx.block_giving(&items, body, span)
        })
    }

    /// Gives a `proc` the name that it is bound to, for call stacks.
    fn name_procedure(&mut self, value: ExprId, name: Name<'s>) {
        if let ExprKind::Closure(function) = self.cx.program[value].kind {
            self.cx.program.functions[function].name = name.text.into();
        }
    }

    fn signature(
        &mut self,
        name: Name<'s>,
        parameters: &[Parameter<'s>],
        result: TypeId,
    ) -> FuncId {
        let variable = |&(ty, name): &Parameter<'s>| {
            self.note_unwritten(ty, name);
            let ty = self.ty(ty, Some(name));
            self.cx.add_variable(name, ty, Role::Parameter(Mode::Value))
        };
        let function = Function::new(name, parameters.iter().map(variable).collect(), result);
        self.cx.add_function(function)
    }

    /// Checks a body with its parameters in scope.
    fn body(&mut self, function: FuncId, parameters: &[Parameter<'s>], body: Expr<'s>) -> ExprId {
        self.scope(body.span, |c| {
            c.cx.declare_parameters(&NAMES, function, parameters.iter().map(|&(_, name)| name));
            c.expr(body)
        })
    }

    fn define(&mut self, function: FuncId, value: ExprId) {
        let span = self.cx.span_of(value);
        let body = self.cx.statement(ExprKind::Return(Some(value)), span);
        self.cx.set_body(function, &[body], span);
    }

    pub(super) fn procedure(
        &mut self,
        parameters: &[Parameter<'s>],
        body: Expr<'s>,
        span: Span,
    ) -> ExprId {
        let function = self.signature(Name { text: "a proc", span }, parameters, TypeId::ERROR);
        let value = self.body(function, parameters, body);
        self.cx.program.functions[function].result = self.cx.type_of(value);
        self.define(function, value);
        self.cx.closure(function, span)
    }

    pub(super) fn recursive_let(
        &mut self,
        procedures: &[Procedure<'s>],
        body: Expr<'s>,
        span: Span,
    ) -> ExprId {
        let declare = |procedure: &Procedure<'s>| {
            self.note_unwritten(procedure.result, procedure.name);
            let result = self.ty(procedure.result, None);
            let function = self.signature(procedure.name, procedure.parameters, result);
            let ty = self.cx.function_type(function);
            (self.cx.declare_variable(&NAMES, procedure.name, ty, Role::Constant), function)
        };
        let group: Vec<_> = procedures.iter().map(declare).collect();
        for (procedure, &(_, function)) in procedures.iter().zip(&group) {
            let (value, name) =
                (self.body(function, procedure.parameters, procedure.body), procedure.name);
            let purpose = format_args!("the body of `{name}`");
            let expected =
                Expected::new(self.cx.program.functions[function].result, &RESULT_TYPE, &purpose);
            let expected = match procedure.result.kind {
                TypeKind::Unknown => expected,
                _ => expected.because(procedure.result.span, "the result is declared here"),
            };
            let value = self.cx.expect(value, expected);
            self.define(function, value);
        }
        let (bindings, body) = (self.cx.bind_recursively(&group, span), self.expr(body));
        self.cx.block_giving(&[bindings], body, span)
    }

    /// Has an editor show the type of a name, if any of it is left to inference.
    fn note_unwritten(&mut self, ty: TypeExpr<'s>, name: Name<'s>) {
        if self.cx.source.slice(ty.span).contains('?') {
            self.cx.note_inferred(name);
        }
    }
}
