//! Noting where a program meets an open point that no switch decides.

use super::Context;
use crate::dialect::OpenPoint;
use crate::ir::{Check, ExprId, Op};
use crate::source::Span;
use crate::types::TypeId;

/// A place where a program meets an open point.
#[derive(Clone, Copy, Debug)]
pub struct Encounter {
    /// The point.
    pub point: &'static OpenPoint,
    /// The place.
    pub span: Span,
    /// Whether only a run can tell if it matters.
    pub needs_a_run: bool,
}

impl Context<'_> {
    /// Whether anyone wants to know of open points, so that a search for one is worth its time.
    pub fn notes_open_points(&self) -> bool {
        self.settings.note_open_points && !self.is_in_library
    }

    /// Notes that another answer to an open point could change what the text at `span` means.
    pub fn rests_on(&mut self, point: &'static OpenPoint, span: Span) {
        if self.notes_open_points() {
            self.encounters.push(Encounter { point, span, needs_a_run: false });
        }
    }

    /// Notes that a run may meet an open point at `span`. If the answer is true, this check is for
    /// the run that finds out, and the caller puts an [alarm](Context::alarm) there.
    pub fn watches(&mut self, point: &'static OpenPoint, span: Span) -> bool {
        if self.notes_open_points() {
            self.encounters.push(Encounter { point, span, needs_a_run: true });
        }
        !self.is_in_library
            && self.settings.watched.is_some_and(|watched| std::ptr::eq(watched, point))
    }

    /// A statement that stops the run at `span` if a test holds.
    pub fn alarm(&mut self, test: ExprId, span: Span) -> ExprId {
        let bounds = [1, 0].map(|bound| self.ordinal(bound, TypeId::INT32, span));
        let stop = self.op(Op::Check(Check::NonEmptyRange), &bounds, TypeId::VOID, span);
        self.branch(test, stop, None, span)
    }

    /// A term that stops the run when `test` holds of its value, if an open point is being watched.
    pub fn watching(
        &mut self,
        point: &'static OpenPoint,
        value: ExprId,
        test: impl FnOnce(&mut Self, ExprId) -> ExprId,
    ) -> ExprId {
        let (span, mut items) = (self.span_of(value), Vec::new());
        if !self.watches(point, span) {
            return value;
        }
        let held = self.hold(value, &mut items);
        let test = test(self, held);
        items.push(self.alarm(test, span));
        self.block_giving(&items, held, span)
    }

    /// A term that stops the run whenever it is evaluated, if an open point is being watched.
    pub fn watching_any(&mut self, point: &'static OpenPoint, value: ExprId) -> ExprId {
        self.watching(point, value, |cx, held| cx.ordinal(true, TypeId::BOOL, cx.span_of(held)))
    }
}
