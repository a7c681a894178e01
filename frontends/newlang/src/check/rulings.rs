//! Finding where a program meets an open point. None of this changes its verdict or its output.

use sem_core::ir::Callee;
use sem_core::prelude::*;
use sem_core::{Map, Set};

use super::NewLang;
use crate::open::*;
use crate::syntax::ast::{Expr, ExprForm, Function};

/// The kinds of operator, as far as the students' grammars agree on them.
#[derive(Clone, Copy, PartialEq)]
enum Family<'s> {
    Arithmetic,
    Comparison,
    /// `and` or `or`.
    Logic(&'s str),
    Other(Op),
}

fn family(expr: Expr<'_>) -> Option<Family<'_>> {
    match expr.kind {
        ExprForm::Unary(_, op, _) | ExprForm::Binary(_, _, op, _) => Some(match op {
            Op::Not | Op::Power | Op::Concatenate => Family::Other(op),
            _ if op.is_comparison() => Family::Comparison,
            _ => Family::Arithmetic,
        }),
        ExprForm::Logical(_, word, _) => Some(Family::Logic(word.text)),
        _ => None,
    }
}

/// Whether every usable grammar lets one operator stand in an operand of another.
fn is_agreed(outer: Family<'_>, inner: Family<'_>) -> bool {
    match (outer, inner) {
        (Family::Logic(_), Family::Comparison) => true,
        (Family::Comparison | Family::Other(Op::Power), _) => false,
        _ => outer == inner,
    }
}

impl<'s> NewLang<'_, 's> {
    pub(super) fn note_precedence(&mut self, expr: Expr<'s>) {
        let operands = match expr.kind {
            ExprForm::Unary(_, _, operand) => [operand; 2],
            ExprForm::Binary(left, _, _, right) | ExprForm::Logical(left, _, right) => {
                [left, right]
            }
            _ => return,
        };
        let mut pairs =
            operands.into_iter().filter_map(|operand| family(expr).zip(family(operand)));
        if pairs.any(|(outer, inner)| !is_agreed(outer, inner)) {
            self.cx.rests_on(&PRECEDENCE, expr.span);
        }
    }

    pub(super) fn note_start_function(&mut self, function: Function<'s>) {
        let is_plain = function.parameters.is_empty() && function.result.kind == TypeId::VOID;
        if function.is_start && !(is_plain && function.name.text == "main") {
            self.cx.rests_on(&START_FUNCTION, function.name.span);
        }
    }

    /// Notes the initialisers that name a variable whose own has not run, and global ones that call.
    pub(super) fn note_initialiser_order(&mut self, initialisers: &Map<VarId, ExprId>) {
        for (position, &initialiser) in initialisers.values().enumerate() {
            let program = &self.cx.program;
            let ExprKind::Assign(_, value) = program[initialiser].kind else { continue };
            let is_early = |node: ExprId| match program[node].kind {
                ExprKind::Var(named) => initialisers.get_index_of(&named) >= Some(position),
                ExprKind::Call(..) => self.current.is_none(),
                _ => false,
            };
            if program.walk(value).any(is_early) {
                self.cx.rests_on(&INITIALISER_ORDER, self.cx.span_of(value));
            }
        }
    }

    /// Starts to watch a variable with no initialiser. A flag says that it still has no value.
    pub(super) fn watch_unset(&mut self, variable: VarId, items: &mut Vec<ExprId>) {
        let span = self.cx.program.variables[variable].span;
        let flag = self.cx.watches(&INITIAL_VALUES, span).then(|| {
            let yes = self.cx.ordinal(true, TypeId::BOOL, span);
            self.cx.hold(yes, items)
        });
        if flag.is_some() || self.cx.notes_open_points() {
            self.unset.insert(variable, flag);
        }
    }

    fn unset_flag(&self, place: ExprId) -> Option<Option<ExprId>> {
        let ExprKind::Var(variable) = self.cx.program[place].kind else { return None };
        self.unset.get(&variable).copied()
    }

    /// The value of a variable, which may have been given none.
    pub(super) fn watch_read(&mut self, place: ExprId) -> ExprId {
        let Some(flag) = self.unset_flag(place) else { return place };
        self.cx.watching(&INITIAL_VALUES, place, |_, held| flag.unwrap_or(held))
    }

    /// A statement or a call that gives a variable a value.
    pub(super) fn watch_write(&mut self, place: ExprId, term: ExprId) -> ExprId {
        let Some(Some(flag)) = self.unset_flag(place) else { return term };
        let (span, mut items) = (self.cx.span_of(term), Vec::new());
        let no = self.cx.ordinal(false, TypeId::BOOL, span);
        let lower = self.cx.assign(flag, no, span);
        if self.cx.type_of(term) == TypeId::VOID {
            return self.cx.block(&[term, lower], span);
        }
        let held = self.cx.hold(term, &mut items);
        items.push(lower);
        self.cx.block_giving(&items, held, span)
    }

    /// A well-typed operation, whose result may be one that only a ruling defines.
    pub(super) fn watch_operation(&mut self, term: ExprId) -> ExprId {
        let (cx, mut items) = (&mut *self.cx, Vec::new());
        let (ty, span) = (cx.type_of(term), cx.span_of(term));
        let ExprKind::Op(op, operands) = cx.program[term].kind else { return term };
        let (point, [left, right]) = match (op, ty, &cx.program[operands]) {
            (Op::Divide, TypeId::FLOAT32, &[left, right]) => {
                (&FLOAT_DIVISION_BY_ZERO, [left, right])
            }
            (Op::Power, TypeId::INT32, &[left, right]) => (&POWER_OVERFLOW, [left, right]),
            _ => return term,
        };
        if !cx.watches(point, span) {
            return term;
        }
        let held = [left, right].map(|operand| cx.hold(operand, &mut items));
        let test = if op == Op::Divide { is_zero(cx, held[1]) } else { power_overflows(cx, held) };
        items.push(cx.alarm(test, span));
        let value = cx.op(op, &held, ty, span);
        cx.block_giving(&items, value, span)
    }

    /// Notes the operations whose operands have effects, or are floats that C would keep in 64 bits.
    pub(super) fn note_operations(&mut self) {
        let (impure, program) = (self.impure_functions(), &self.cx.program);
        let (mut effects, mut found) = (Set::default(), Vec::new());
        // A node is made after its operands, so one pass in order sees them first.
        for (id, node) in program.exprs.iter_enumerated() {
            let has_effect = |operand: ExprId| effects.contains(&operand);
            let is_affected = program.operands(id).any(has_effect);
            if is_affected && self.has_rival_operands(id) {
                found.push((&EVALUATION_ORDER, node.span));
            }
            if matches!(node.kind, ExprKind::Op(..)) && self.rounds_twice(id) {
                found.push((&FLOAT_ROUNDING, node.span));
            }
            if is_affected || callee(node.kind).is_some_and(|function| impure.contains(&function)) {
                effects.insert(id);
            }
        }
        found.into_iter().for_each(|(point, span)| self.cx.rests_on(point, span));
    }

    /// Whether a node has two operands whose order could show.
    fn has_rival_operands(&self, id: ExprId) -> bool {
        let program = &self.cx.program;
        let counts = |operand: &ExprId| match (program[id].kind, program[*operand].kind) {
            // The line feed has the span of its statement.
            (ExprKind::Op(Op::Print, _), _) => program[*operand].span != program[id].span,
            (_, ExprKind::Ordinal(_) | ExprKind::Float(_) | ExprKind::String(_)) => false,
            (outer, _) => matches!(outer, ExprKind::Op(..) | ExprKind::Call(..)),
        };
        program.operands(id).filter(counts).count() > 1
    }

    /// Whether an operation takes a float that has been rounded without being stored.
    fn rounds_twice(&self, id: ExprId) -> bool {
        let program = &self.cx.program;
        let is_rounded = |operand: ExprId| match program[operand].kind {
            ExprKind::Float(value) => self
                .cx
                .source
                .slice(program[operand].span)
                .parse()
                .is_ok_and(|exact: f64| exact != value),
            ExprKind::Op(op, _) => {
                program[operand].ty == TypeId::FLOAT32 && !matches!(op, Op::Convert | Op::Negate)
            }
            _ => false,
        };
        program.operands(id).any(is_rounded)
    }

    /// The functions that read, write or assign anything but their own variables, or call one that does.
    fn impure_functions(&self) -> Set<FuncId> {
        let program = &self.cx.program;
        let (mut impure, mut callers) = (Set::default(), Map::<_, Vec<_>>::default());
        for (id, function) in program.functions.iter_enumerated() {
            let Some(body) = function.body else { continue };
            let inside = function.span.start..program[body].span.end;
            let is_shared = |place: ExprId| {
                let ExprKind::Var(variable) = program[place].kind else { return false };
                let variable = &program.variables[variable];
                variable.mode() == Mode::Reference || !inside.contains(&variable.span.start)
            };
            for kind in program.walk(body).map(|node| program[node].kind) {
                match (kind, callee(kind)) {
                    (ExprKind::Op(Op::Print | Op::Read(_), _), _) => _ = impure.insert(id),
                    (ExprKind::Assign(place, _), _) if is_shared(place) => _ = impure.insert(id),
                    (_, Some(called)) => callers.entry(called).or_default().push(id),
                    _ => {}
                }
            }
        }
        let mut next = 0;
        while let Some(&function) = impure.get_index(next) {
            impure.extend(callers.swap_remove(&function).unwrap_or_default());
            next += 1;
        }
        impure
    }
}

fn callee(kind: ExprKind) -> Option<FuncId> {
    if let ExprKind::Call(Callee::Function(function, _), _) = kind { Some(function) } else { None }
}

fn is_zero(cx: &mut Context<'_>, float: ExprId) -> ExprId {
    let span = cx.span_of(float);
    let zero = cx.node(ExprKind::Float(0.0), TypeId::FLOAT32, span);
    cx.op(Op::Equal, &[float, zero], TypeId::BOOL, span)
}

/// Whether the square of a power of integers, worked out in floats, is 2⁶² or more.
fn power_overflows(cx: &mut Context<'_>, operands: [ExprId; 2]) -> ExprId {
    let span = cx.span_of(operands[0]);
    let floats = operands.map(|operand| cx.convert(operand, TypeId::FLOAT32));
    let power = cx.op(Op::Power, &floats, TypeId::FLOAT32, span);
    let square = cx.op(Op::Multiply, &[power, power], TypeId::FLOAT32, span);
    let limit = cx.node(ExprKind::Float(2f64.powi(62)), TypeId::FLOAT32, span);
    cx.op(Op::GreaterOrEqual, &[square, limit], TypeId::BOOL, span)
}
