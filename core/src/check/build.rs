//! Building the IR: one short method for each construct that a rule can conclude with.

use super::Context;
use crate::ir::{Callee, Expr, ExprId, ExprKind, FuncId, Function, Op, Role, VarId, Variable};
use crate::source::{Name, Span};
use crate::types::{Base, Bound, FieldId, Type, TypeId};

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
    pub fn plain_call(&mut self, function: FuncId, arguments: &[ExprId], span: Span) -> ExprId {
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

    /// The same term, as written at another place.
    pub fn moved(&mut self, term: ExprId, span: Span) -> ExprId {
        self.node(self.program[term].kind, self.type_of(term), span)
    }

    /// An integer, a character, a truth value or a constant of an enumeration.
    pub fn ordinal(&mut self, value: impl Into<i64>, ty: TypeId, span: Span) -> ExprId {
        self.node(ExprKind::Ordinal(value.into()), ty, span)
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

    /// The value of a bound of the ordinal type `host`.
    pub fn bound_value(&mut self, bound: Bound, host: TypeId, span: Span) -> ExprId {
        let offset = self.ordinal(bound.offset, host, span);
        let Base::Variable(variable) = bound.base else { return offset };
        let base = self.variable(variable, span);
        if bound.offset == 0 { base } else { self.op(Op::Add, &[base, offset], host, span) }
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
