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

/// One way that a condition can go: the variables that it assigns only then, or `None` if it cannot.
type Outcome = Option<Vec<VarId>>;

struct Outcomes {
    when_true: Outcome,
    when_false: Outcome,
}

/// What is sure where two ways join.
fn join(one: Outcome, other: Outcome) -> Outcome {
    match (one, other) {
        (Some(one), Some(mut other)) => {
            let one: FxHashSet<_> = one.into_iter().collect();
            other.retain(|variable| one.contains(variable));
            Some(other)
        }
        (one, other) => one.or(other),
    }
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
            ExprKind::If(..) if program[id].ty == TypeId::BOOL => {
                let Outcomes { when_true, when_false } = self.condition(id);
                self.assume(join(when_true, when_false));
            }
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

    fn assume(&mut self, outcome: Outcome) {
        self.state.possible &= outcome.is_some();
        outcome.into_iter().flatten().for_each(|variable| self.assign(variable));
    }

    /// Walks one branch and undoes it. Returns its final state, and the variables that it assigned.
    fn branch(&mut self, outcome: Outcome, walk: impl FnOnce(&mut Self)) -> (State, Vec<VarId>) {
        let before = (self.state, self.in_unreachable, self.assigned.len());
        self.assume(outcome);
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
        self.assume(join(left.possible.then_some(in_left), right.possible.then_some(in_right)));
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
        self.assume(outcomes.when_false);
        self.state.blocked_by = self.state.blocked_by.or((value == Some(1)).then_some(id));
    }

    fn condition(&mut self, id: ExprId) -> Outcomes {
        let program = self.program;
        descend(|| match program[id].kind {
            ExprKind::Op(Op::Not, operands) if let &[operand] = &program[operands] => {
                let Outcomes { when_true, when_false } = self.condition(operand);
                Outcomes { when_true: when_false, when_false: when_true }
            }
            // `a && b` and `a || b`. The constant branch is the value that the left side decides.
            ExprKind::If(first, then, otherwise) => {
                let first = self.condition(first);
                let (left, right) = (
                    self.second_half(first.when_true, then),
                    self.second_half(first.when_false, otherwise),
                );
                Outcomes {
                    when_true: join(left.when_true, right.when_true),
                    when_false: join(left.when_false, right.when_false),
                }
            }
            _ => {
                self.expr(id);
                let value = self.constant(id);
                let unless = |impossible| (value != Some(impossible)).then(Vec::new);
                Outcomes { when_true: unless(0), when_false: unless(1) }
            }
        })
    }

    /// The ways that a condition can go once its first half has gone one way.
    fn second_half(&mut self, first: Outcome, rest: ExprId) -> Outcomes {
        let (is_taken, mut own) = (first.is_some(), Outcomes { when_true: None, when_false: None });
        let (_, assigned) = self.branch(first, |walk| own = walk.condition(rest));
        let in_all = |more: Outcome| Some([&assigned[..], &more.filter(|_| is_taken)?].concat());
        Outcomes { when_true: in_all(own.when_true), when_false: in_all(own.when_false) }
    }

    fn constant(&self, condition: ExprId) -> Option<i64> {
        (self.conditions == Conditions::Folded).then(|| constant(self.program, condition))?
    }
}
