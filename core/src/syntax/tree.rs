//! Building syntax trees. They live in an arena, so dropping one does not recurse, and their depth
//! is measured as they grow, so that whatever walks them may recurse.

use bumpalo::Bump;

use crate::check::{Context, Encounter};
use crate::diagnostic::Diagnostic;
use crate::dialect::OpenPoint;
use crate::limits;
use crate::rules::Failure;
use crate::source::{Name, Span};
use crate::types::Integers;

/// A node of a syntax tree: one of a language's own kinds, and its place.
#[derive(Clone, Copy, Debug)]
pub struct Node<K> {
    /// What it is.
    pub kind: K,
    /// Where it is written.
    pub span: Span,
}

/// What a grammar's actions build with.
pub struct Builder<'t> {
    text: &'t str,
    arena: &'t Bump,
    /// Whether the text is no part of the source, so that its spans would mean nothing.
    is_built_in: bool,
    /// The start and the depth of each node that has no parent yet. The parser works bottom-up, so
    /// the children of a new node are those at the end that start inside it.
    orphans: Vec<(u32, u32)>,
    too_deep: Option<Span>,
    refusals: Vec<Diagnostic>,
    encounters: Vec<Encounter>,
}

impl<'t> Builder<'t> {
    pub(super) fn new(text: &'t str, arena: &'t Bump) -> Builder<'t> {
        Builder {
            text,
            arena,
            is_built_in: false,
            orphans: Vec::new(),
            too_deep: None,
            refusals: Vec::new(),
            encounters: Vec::new(),
        }
    }

    pub(super) fn for_library(text: &'t str, arena: &'t Bump) -> Builder<'t> {
        Builder { is_built_in: true, ..Builder::new(text, arena) }
    }

    fn place(&self, span: Span) -> Span {
        if self.is_built_in { Span::BUILT_IN } else { span }
    }

    /// The node for the text from `start` to `end`.
    pub fn node<K: Copy>(&mut self, start: u32, kind: K, end: u32) -> &'t Node<K> {
        let span = Span::new(start, end);
        let mut depth = 1;
        while let Some((_, child)) = self.orphans.pop_if(|orphan| orphan.0 >= start) {
            depth = depth.max(child + 1);
        }
        if depth > limits::DEPTH {
            self.too_deep.get_or_insert(span);
        }
        self.orphans.push((start, depth));
        self.arena.alloc(Node { kind, span: self.place(span) })
    }

    /// Moves a list into the tree.
    pub fn list<T: Copy>(&self, items: Vec<T>) -> &'t [T] {
        self.arena.alloc_slice_copy(&items)
    }

    /// The text from `start` to `end`.
    pub fn name(&self, start: u32, end: u32) -> Name<'t> {
        let span = Span::new(start, end);
        Name { text: self.text.get(span.range()).unwrap_or_default(), span: self.place(span) }
    }

    /// The value of a decimal literal, which is refused unless it is finite in a kind of integer.
    pub fn integer(&mut self, digits: Name<'t>, kind: Integers, failure: &'static Failure) -> i64 {
        let (smallest, largest) = kind.limits();
        let value = digits.text.parse().ok().filter(|value| (smallest..=largest).contains(value));
        if value.is_none() && !digits.text.is_empty() {
            let limit = if digits.text.starts_with('-') {
                format!("smallest is {smallest}")
            } else {
                format!("largest is {largest}")
            };
            self.refuse(Diagnostic::new(
                failure,
                digits.span,
                format!("this number does not fit in an integer: the {limit}"),
            ));
        }
        value.unwrap_or_default()
    }

    /// The value of a real literal, in a language where overflow is an error.
    pub fn real(&mut self, digits: Name<'t>, failure: &'static Failure) -> f64 {
        let value: f64 = digits.text.parse().unwrap_or_default();
        if value.is_infinite() {
            let message = "this number does not fit in a real: the largest is about 1.8e308";
            self.refuse(Diagnostic::new(failure, digits.span, message));
        }
        value
    }

    /// Reports something that the grammar lets through only so as to explain it well.
    pub fn refuse(&mut self, diagnostic: Diagnostic) {
        self.refusals.push(diagnostic);
    }

    /// Takes back the last refusal if it is of the text at `span`, which its context makes legal.
    pub fn withdraw(&mut self, span: Span) {
        self.refusals.pop_if(|refusal| refusal.span == span);
    }

    /// Notes that the text at `span` meets an open point; see [`Context::rests_on`].
    pub fn rests_on(&mut self, point: &'static OpenPoint, span: Span) {
        self.encounters.push(Encounter { point, span, needs_a_run: false });
    }

    /// The whole text being parsed.
    pub fn text(&self) -> &'t str {
        self.text
    }

    pub(super) fn is_too_deep(&self) -> bool {
        self.too_deep.is_some()
    }

    pub(super) fn report_refusals_before(&mut self, cx: &mut Context<'_>, offset: u32) {
        self.refusals.sort_by_key(|refusal| refusal.span.start);
        let refusals = self.refusals.drain(..).filter(|refusal| refusal.span.end < offset);
        refusals.for_each(|refusal| cx.report_syntax(refusal));
    }

    /// Reports what was found while building. Fails if the tree is too deep to use.
    pub(super) fn finish(mut self, cx: &mut Context<'_>) -> Option<()> {
        self.report_refusals_before(cx, u32::MAX);
        self.encounters.iter().for_each(|found| cx.rests_on(found.point, found.span));
        let Some(span) = self.too_deep else { return Some(()) };
        cx.emit(limits::too_deep("the program", span));
        None
    }
}
