//! Reachability, all-paths-return and definite assignment, in one walk over a function's body.
//!
//! The walk follows two notions of "cannot happen", as Java does. A statement is *unreachable* only
//! after a `return` or because of a loop's constant condition, so `if (false)` may switch code off.
//! A path is *impossible* whenever constants rule it out, and there every variable counts as
//! assigned.
//!
//! Branches do not copy the set of unassigned variables. They change it and log the changes, which
//! are undone before the next branch, so each branch costs only what it assigns.

use rustc_hash::FxHashSet;

use super::constant;
use crate::ir::{ExprId, ExprKind, Mode, Op, Program, VarId};
use crate::limits::descend;
use crate::source::Span;
use crate::types::TypeId;

/// What the analysis assumes about conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conditions {
    /// Any condition may go either way.
    Unknown,
    /// Constant conditions are evaluated.
    Folded,
}

/// What the paths through a body show.
#[derive(Debug, Default)]
pub struct Paths {
    /// Whether some path reaches the end without a `return`.
    pub falls_off_end: bool,
    /// The first statement of each stretch that cannot be reached.
    pub unreachable: Vec<Unreachable>,
    /// The variables that may be read before they are assigned, each with the first such read.
    pub unassigned_reads: crate::Map<VarId, Span>,
}

/// A statement that cannot be reached.
#[derive(Debug)]
pub struct Unreachable {
    /// The statement.
    pub statement: ExprId,
    /// The statement that never finishes, or the condition that is never true.
    pub cause: ExprId,
}

/// Analyses a function's body.
pub fn paths(program: &Program, body: ExprId, conditions: Conditions) -> Paths {
    let mut walk = Walk {
        program,
        conditions,
        found: Paths::default(),
        unassigned: FxHashSet::default(),
        assigned: Vec::new(),
        state: State { blocked_by: None, possible: true },
        in_unreachable: false,
    };
    walk.expr(body);
    Paths { falls_off_end: walk.state.blocked_by.is_none(), ..walk.found }
}

struct Walk<'p> {
    program: &'p Program,
    conditions: Conditions,
    found: Paths,
    unassigned: FxHashSet<VarId>,
    /// The variables taken out of `unassigned`, in order.
    assigned: Vec<VarId>,
    state: State,
    /// Whether the stretch being walked has already been reported.
    in_unreachable: bool,
}

#[derive(Clone, Copy)]
struct State {
    /// What makes this point unreachable.
    blocked_by: Option<ExprId>,
    possible: bool,
}

/// Which ways a condition can go.
#[derive(Clone, Copy)]
struct Outcomes {
    when_true: bool,
    when_false: bool,
}

impl Walk<'_> {
    fn expr(&mut self, id: ExprId) {
        let program = self.program;
        descend(|| match program[id].kind {
            ExprKind::Var(variable) => {
                if self.state.possible && self.unassigned.contains(&variable) {
                    self.found.unassigned_reads.entry(variable).or_insert(program[id].span);
                }
            }
            ExprKind::Let(variable, None) => _ = self.unassigned.insert(variable),
            ExprKind::Assign(place, value) => self.assignment(place, value),
            ExprKind::Block(items) => program[items].iter().for_each(|&item| self.statement(item)),
            ExprKind::If(..) if program[id].ty == TypeId::BOOL => _ = self.condition(id),
            ExprKind::If(condition, then, otherwise) => self.choice(id, condition, then, otherwise),
            ExprKind::While(condition, body) => self.repetition(id, condition, body),
            ExprKind::Return(value) => {
                value.into_iter().for_each(|value| self.expr(value));
                self.state =
                    State { blocked_by: self.state.blocked_by.or(Some(id)), possible: false };
            }
            // A call may leave an `out` argument unassigned, so passing one assigns nothing.
            ExprKind::Call(callee, arguments) => {
                let results = program.arguments(callee, arguments).filter(|a| a.1 == Mode::Out);
                let results: FxHashSet<_> = results.map(|(argument, _)| argument).collect();
                for operand in program.operands(id) {
                    if results.contains(&operand) {
                        self.target(operand)
                    } else {
                        self.expr(operand)
                    }
                }
            }
            _ => program.operands(id).for_each(|operand| self.expr(operand)),
        });
    }

    fn statement(&mut self, statement: ExprId) {
        if let (Some(cause), false) = (self.state.blocked_by, self.in_unreachable) {
            self.found.unreachable.push(Unreachable { statement, cause });
            self.in_unreachable = true;
        }
        self.expr(statement);
    }

    /// Walks a place that is written to: a bare variable is not read.
    fn target(&mut self, place: ExprId) {
        if !matches!(self.program[place].kind, ExprKind::Var(_)) {
            self.expr(place);
        }
    }

    fn assignment(&mut self, place: ExprId, value: ExprId) {
        self.target(place);
        self.expr(value);
        if let ExprKind::Var(variable) = self.program[place].kind {
            self.assign(variable);
        }
    }

    fn assign(&mut self, variable: VarId) {
        if self.unassigned.remove(&variable) {
            self.assigned.push(variable);
        }
    }

    /// Walks one branch and undoes it. Returns its final state, and the variables that it assigned.
    fn branch(&mut self, possible: bool, walk: impl FnOnce(&mut Self)) -> (State, Vec<VarId>) {
        let before = (self.state, self.in_unreachable, self.assigned.len());
        self.state.possible &= possible;
        walk(self);
        let after = (self.state, self.assigned.split_off(before.2));
        self.unassigned.extend(&after.1);
        (self.state, self.in_unreachable) = (before.0, before.1);
        after
    }

    fn choice(&mut self, id: ExprId, condition: ExprId, then: ExprId, otherwise: ExprId) {
        let outcomes = self.condition(condition);
        let (left, in_left) = self.branch(outcomes.when_true, |walk| walk.expr(then));
        let (right, in_right) = self.branch(outcomes.when_false, |walk| walk.expr(otherwise));
        let in_both = match (left.possible, right.possible) {
            (false, _) => in_right,
            (_, false) => in_left,
            _ => {
                let in_left: FxHashSet<_> = in_left.into_iter().collect();
                in_right.into_iter().filter(|variable| in_left.contains(variable)).collect()
            }
        };
        in_both.into_iter().for_each(|variable| self.assign(variable));
        let blocked_by = left.blocked_by.and(right.blocked_by).map(|_| id);
        self.state = State { blocked_by, possible: left.possible || right.possible };
    }

    fn repetition(&mut self, id: ExprId, condition: ExprId, body: ExprId) {
        let outcomes = self.condition(condition);
        let value = self.constant(condition);
        self.branch(outcomes.when_true, |walk| {
            walk.state.blocked_by =
                walk.state.blocked_by.or((value == Some(0)).then_some(condition));
            walk.statement(body);
        });
        self.state.possible &= outcomes.when_false;
        self.state.blocked_by = self.state.blocked_by.or((value == Some(1)).then_some(id));
    }

    fn condition(&mut self, id: ExprId) -> Outcomes {
        let program = self.program;
        descend(|| match program[id].kind {
            ExprKind::Op(Op::Not, operands) if let &[operand] = &program[operands] => {
                let Outcomes { when_true, when_false } = self.condition(operand);
                Outcomes { when_true: when_false, when_false: when_true }
            }
            // `a && b` and `a || b`. What the right side assigns may not happen, and is dropped.
            ExprKind::If(first, then, otherwise) => {
                let first = self.condition(first);
                let mut all = Outcomes { when_true: false, when_false: false };
                for (taken, rest) in [(first.when_true, then), (first.when_false, otherwise)] {
                    self.branch(taken, |walk| {
                        let rest = walk.condition(rest);
                        all.when_true |= taken && rest.when_true;
                        all.when_false |= taken && rest.when_false;
                    });
                }
                all
            }
            _ => {
                self.expr(id);
                let value = self.constant(id);
                Outcomes { when_true: value != Some(0), when_false: value != Some(1) }
            }
        })
    }

    fn constant(&self, condition: ExprId) -> Option<i64> {
        (self.conditions == Conditions::Folded).then(|| constant(self.program, condition))?
    }
}
