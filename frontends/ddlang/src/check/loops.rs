//! The `for` loops. Each runs on a hidden counter, and gives its variable a new value every turn.

use sem_core::check::Conclusion;
use sem_core::prelude::*;

use super::{DdLang, VARIABLES};
use crate::dialect::Switch;
use crate::open::ARRAY_ITERATION;
use crate::rules::declarations::DUPLICATE_VARIABLE;
use crate::rules::statements::{LIMIT_TYPE, NOT_ITERABLE};
use crate::syntax::ast::{Block, Expr};

/// Wider than any enumerable type, so that the counter can step past the last value.
const COUNTER: TypeId = TypeId::INT64;

/// A loop that is still to be given its body.
struct Counting {
    items: Vec<ExprId>,
    counter: ExprId,
    last: ExprId,
    step: i64,
}

impl<'s> DdLang<'_, 's> {
    pub(super) fn for_to(
        &mut self,
        name: Name<'s>,
        [from, to]: [Expr<'s>; 2],
        step: i64,
        body: Block<'s>,
        span: Span,
    ) -> ExprId {
        let (first, last) = (self.expr(from), self.expr(to));
        let ty = self.enumerable(first, &LIMIT_TYPE, "a limit").unwrap_or(TypeId::ERROR);
        let last = self.cx.expect(
            last,
            Expected::new(ty, &LIMIT_TYPE, &"the last value")
                .because(from.span, "the first has that type"),
        );
        let counting = self.counting([first, last], step);
        let value = self.cx.convert(counting.counter, ty);
        let turn = self.turn(name, value, body, span);
        self.repeat(counting, turn, span)
    }

    pub(super) fn for_in(
        &mut self,
        name: Name<'s>,
        array: Expr<'s>,
        body: Block<'s>,
        span: Span,
    ) -> ExprId {
        let (term, mut items, mut loops) = (self.expr(array), Vec::new(), Vec::new());
        let term = self.iterable(term).unwrap_or_else(|it| ExprId::failed(self.cx, array.span, it));
        let (mut ty, mut part) =
            (self.cx.solved(self.cx.type_of(term)), self.cx.hold(term, &mut items));
        while let Type::Array { index, element, joined } = self.cx.types()[ty] {
            let (host, bounds) = (self.cx.types().erase(index), self.cx.types().bounds(index));
            let Some(bounds) = bounds.map(<[_; 2]>::from) else { break };
            let limits = bounds.map(|bound| self.cx.bound_value(bound, host, array.span));
            let counting = self.counting(limits, 1);
            let position = self.cx.convert(counting.counter, host);
            (ty, part) =
                (element, self.cx.node(ExprKind::Index(part, position), element, name.span));
            loops.push(counting);
            if !joined {
                break;
            }
        }
        if loops.len() > 1 {
            self.cx.rests_on(&ARRAY_ITERATION, array.span);
        }
        let turn = self.turn(name, part, body, span);
        items.push(
            loops
                .into_iter()
                .rev()
                .fold(turn, |inner, counting| self.repeat(counting, inner, span)),
        );
        self.cx.block(&items, span)
    }

    fn iterable(&mut self, term: ExprId) -> Verdict<ExprId> {
        let ty = self.cx.known_type(term)?;
        if let Type::Array { .. } = self.cx.types()[ty] {
            return Ok(term);
        }
        let refusal = self.cx.not_a(&NOT_ITERABLE, term, "an array");
        self.cx.fail(refusal.help("to count, write `for i := first to last`"))
    }

    fn counting(&mut self, limits: [ExprId; 2], step: i64) -> Counting {
        let mut items = Vec::new();
        let [counter, last] = limits.map(|limit| {
            let limit = self.cx.convert(limit, COUNTER);
            self.cx.hold(limit, &mut items)
        });
        Counting { items, counter, last, step }
    }

    /// One turn: the body, with the loop's variable bound to a value.
    fn turn(&mut self, name: Name<'s>, value: ExprId, body: Block<'s>, span: Span) -> ExprId {
        self.cx.stands_for("i", Value::Text(name.span));
        if let Some(hidden) =
            self.cx.find(&VARIABLES, name.text).filter(|_| !self.has(Switch::CounterHides))
        {
            let refusal = Diagnostic::new(
                &DUPLICATE_VARIABLE,
                name.span,
                format!("the `for` variable `{name}` is not a new name"),
            )
            .related(hidden.span, "declared here already")
            .help("a `for` declares its own variable");
            self.refuse_without(Switch::CounterHides, refusal);
        }
        self.scope(span, |c| {
            let variable = c.cx.declare_variable(
                &Namespace { shadowing: None, ..VARIABLES },
                name,
                c.cx.type_of(value),
                Role::Constant,
            );
            c.cx.note_inferred(name);
            c.locals.push(variable);
            let items =
                [vec![c.cx.bind(variable, Some(value), name.span)], c.statements(body)].concat();
            c.cx.block(&items, span)
        })
    }

    fn repeat(&mut self, counting: Counting, turn: ExprId, span: Span) -> ExprId {
        let (Counting { mut items, counter, last, step }, cx) = (counting, &mut *self.cx);
        let test = cx.op(
            if step > 0 { Op::LessOrEqual } else { Op::GreaterOrEqual },
            &[counter, last],
            TypeId::BOOL,
            span,
        );
        let step = cx.ordinal(step, COUNTER, span);
        let next = cx.op(Op::Add, &[counter, step], COUNTER, span);
        let body = [turn, cx.assign(counter, next, span)];
        let body = cx.block(&body, span);
        items.push(cx.statement(ExprKind::While(test, body), span));
        cx.block(&items, span)
    }
}
