//! Building the IR: one short method for each construct that a rule can conclude with.

use super::{Checker, Context};
use crate::ir::{Callee, Expr, ExprId, ExprKind, FuncId, Function, Op, Role, VarId, Variable};
use crate::rules::Rule;
use crate::source::{Name, Span};
use crate::types::{FieldId, Type, TypeId};

impl Context<'_> {
    /// Interns a type.
    pub fn intern(&mut self, ty: Type) -> TypeId {
        self.program.types.intern(ty)
    }

    /// Makes a variable. It still has to be declared, and bound by a `let` or a function.
    pub fn add_variable(&mut self, name: Name<'_>, ty: TypeId, role: Role) -> VarId {
        self.program.variables.push(Variable { name: name.text.into(), span: name.span, ty, role })
    }

    /// Makes a function.
    pub fn add_function(&mut self, function: Function) -> FuncId {
        self.program.functions.push(function)
    }

    /// Makes the function that a run starts with. The variables among `items` are the globals.
    pub fn set_entry(&mut self, items: &[ExprId]) {
        let entry = self.add_function(Function::new(Name::built_in("entry"), vec![], TypeId::VOID));
        self.set_body(entry, items, Span::BUILT_IN);
        self.program.entry = Some(entry);
    }

    /// Makes a run start with `items`, and then call `function` and drop its result.
    pub fn set_entry_calling(&mut self, items: &[ExprId], function: FuncId, arguments: &[ExprId]) {
        let call = self.plain_call(function, arguments, Span::BUILT_IN);
        self.set_entry(&[items, &[call]].concat());
    }

    /// A call that needs no checking, of a function that is not generic.
    pub(crate) fn plain_call(
        &mut self,
        function: FuncId,
        arguments: &[ExprId],
        span: Span,
    ) -> ExprId {
        let call = ExprKind::Call(Callee::Function(function, None), self.program.list(arguments));
        self.node(call, self.program.functions[function].result, span)
    }

    /// Gives a function the block of `items` as its body.
    pub fn set_body(&mut self, function: FuncId, items: &[ExprId], span: Span) -> ExprId {
        let mut all = self.take_hoisted();
        all.extend(items);
        let body = self.block(&all, span);
        self.program.functions[function].body = Some(body);
        body
    }

    /// Any node.
    pub fn node(&mut self, kind: ExprKind, ty: TypeId, span: Span) -> ExprId {
        self.program.exprs.push(Expr { kind, ty, span })
    }

    /// A statement: a node of type `void`.
    pub fn statement(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.node(kind, TypeId::VOID, span)
    }

    /// A constant or a pinned place, as written at `span`, which is where its checks will fail.
    pub(crate) fn moved(&mut self, term: ExprId, span: Span) -> ExprId {
        let kind = self.program[term].kind;
        let mut whole = |whole| crate::limits::descend(|| self.moved(whole, span));
        let kind = match kind {
            ExprKind::Field(owner, field) => ExprKind::Field(whole(owner), field),
            ExprKind::Index(array, index) => ExprKind::Index(whole(array), index),
            other => other,
        };
        self.node(kind, self.type_of(term), span)
    }

    /// An integer, a character, a truth value or a constant of an enumeration.
    pub fn ordinal(&mut self, value: impl Into<i64>, ty: TypeId, span: Span) -> ExprId {
        self.node(ExprKind::Ordinal(value.into()), ty, span)
    }

    /// Applies the axiom that a literal has a type.
    pub fn literal(
        &mut self,
        rule: &'static Rule,
        value: ExprKind,
        ty: TypeId,
        span: Span,
    ) -> ExprId {
        self.apply(rule, span, |cx| Ok(cx.node(value, ty, span)))
    }

    /// A string literal.
    pub fn string(&mut self, text: &str, span: Span) -> ExprId {
        let index = self.program.strings.insert_full(text.into()).0;
        self.node(ExprKind::String(index as u32), self.types().string(), span)
    }

    /// A use of a variable.
    pub fn variable(&mut self, variable: VarId, span: Span) -> ExprId {
        self.node(ExprKind::Var(variable), self.program.variables[variable].ty, span)
    }

    /// A field of an object or record.
    pub fn field(&mut self, owner: ExprId, field: FieldId, span: Span) -> ExprId {
        let owner_type = self.solved(self.type_of(owner));
        let ty = self.program.types.field_type(owner_type, field);
        self.node(ExprKind::Field(owner, field), ty, span)
    }

    /// A primitive operation.
    pub fn op(&mut self, op: Op, operands: &[ExprId], ty: TypeId, span: Span) -> ExprId {
        let operands = self.program.list(operands);
        self.node(ExprKind::Op(op, operands), ty, span)
    }

    /// A value as one of type `ty`. The conversion may fail when the program runs.
    pub fn convert(&mut self, value: ExprId, ty: TypeId) -> ExprId {
        let found = self.type_of(value);
        match self.program[value].kind {
            _ if found == ty || self.types().erase(found) == ty => value,
            ExprKind::Null => self.node(ExprKind::Null, ty, self.span_of(value)),
            _ => self.op(Op::Convert, &[value], ty, self.span_of(value)),
        }
    }

    /// The statement that makes a variable.
    pub fn bind(&mut self, variable: VarId, value: Option<ExprId>, span: Span) -> ExprId {
        self.statement(ExprKind::Let(variable, value), span)
    }

    /// Evaluates a term once: adds a `let` for it to `items`, and returns a use of that variable.
    pub fn hold(&mut self, value: ExprId, items: &mut Vec<ExprId>) -> ExprId {
        let span = self.span_of(value);
        let variable =
            self.add_variable(Name { text: "", span }, self.type_of(value), Role::Temporary);
        items.push(self.bind(variable, Some(value), span));
        self.variable(variable, span)
    }

    /// Fixes a place: adds to `items` what evaluates its indices and references, and returns a
    /// place that can be used many times, with no further effect, and is always the same one.
    pub fn pin(&mut self, place: ExprId, items: &mut Vec<ExprId>) -> ExprId {
        let mut container = |cx: &mut Self, container| {
            if cx.types().is_aggregate(cx.type_of(container)) {
                crate::limits::descend(|| cx.pin(container, items))
            } else {
                cx.hold(container, items)
            }
        };
        let kind = match self.program[place].kind {
            ExprKind::Field(owner, field) => ExprKind::Field(container(self, owner), field),
            ExprKind::Deref(pointer) => ExprKind::Deref(container(self, pointer)),
            ExprKind::Index(array, index) => {
                ExprKind::Index(container(self, array), self.hold(index, items))
            }
            _ => return place,
        };
        self.node(kind, self.type_of(place), self.span_of(place))
    }

    /// An assignment statement.
    pub fn assign(&mut self, place: ExprId, value: ExprId, span: Span) -> ExprId {
        self.statement(ExprKind::Assign(place, value), span)
    }

    /// A block of statements.
    pub fn block(&mut self, items: &[ExprId], span: Span) -> ExprId {
        let items = self.program.list(items);
        self.statement(ExprKind::Block(items), span)
    }

    /// A block that runs `items` and then gives the value of `last`.
    pub fn block_giving(&mut self, items: &[ExprId], last: ExprId, span: Span) -> ExprId {
        let items = self.program.list(&[items, &[last]].concat());
        self.node(ExprKind::Block(items), self.type_of(last), span)
    }

    /// The type of a function as a value.
    pub fn function_type(&mut self, function: FuncId) -> TypeId {
        let parameters =
            self.program.written_parameters(function).map(|parameter| parameter.ty).collect();
        self.intern(Type::Function(parameters, self.program.functions[function].result))
    }

    /// A function as a value.
    pub fn closure(&mut self, function: FuncId, span: Span) -> ExprId {
        let ty = self.function_type(function);
        self.node(ExprKind::Closure(function), ty, span)
    }

    /// Binds each variable to a closure, which may use all the variables.
    pub fn bind_recursively(&mut self, group: &[(VarId, FuncId)], span: Span) -> ExprId {
        let bind = |&(variable, function)| {
            let closure = self.closure(function, span);
            self.bind(variable, Some(closure), span)
        };
        let group: Vec<_> = group.iter().map(bind).collect();
        let group = self.program.list(&group);
        self.statement(ExprKind::LetRec(group), span)
    }

    /// A statement that prints some values, and then `end`.
    pub fn print(&mut self, values: &[ExprId], end: &str, span: Span) -> ExprId {
        let end = (!end.is_empty()).then(|| self.string(end, span));
        self.op(Op::Print, &[values, end.as_slice()].concat(), TypeId::VOID, span)
    }

    /// An `if` statement.
    pub fn branch(
        &mut self,
        test: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
        span: Span,
    ) -> ExprId {
        let otherwise = otherwise.unwrap_or_else(|| self.block(&[], Span::at(span.end)));
        self.statement(ExprKind::If(test, then, otherwise), span)
    }
}
