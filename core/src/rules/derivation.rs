//! The record of the rules that a checker applied, as a tree.

use index_vec::IndexVec;

use super::{Failure, Rule};
use crate::check::Constraint;
use crate::source::Span;
use crate::symbols::SymbolId;
use crate::types::TypeId;

crate::id! {
    /// A step of a [`Derivation`].
    StepId
}

/// The steps of a check in the order they were begun, so that a step precedes its premises.
#[derive(Debug, Default)]
pub struct Derivation {
    /// All the steps.
    pub steps: IndexVec<StepId, Step>,
}

/// One node of a derivation.
#[derive(Debug)]
pub struct Step {
    /// The step that this one is a premise of.
    pub parent: Option<StepId>,
    /// The text that it is about.
    pub span: Span,
    /// What it establishes.
    pub judgment: Judgment,
    /// Whether it only names the rule that its premise belongs to, and concludes nothing itself.
    pub is_citation: bool,
}

/// What a step establishes.
#[derive(Debug)]
#[non_exhaustive]
pub enum Judgment {
    /// A rule was applied.
    Rule {
        /// Which one.
        rule: &'static Rule,
        /// The type that it gave; `void` for a statement or declaration.
        ty: TypeId,
    },
    /// The first type was accepted where the second was expected.
    Subtype(TypeId, TypeId),
    /// A value is given a subrange as its type, which only the run can show it to have.
    Within(TypeId),
    /// A type meets a constraint.
    Meets(TypeId, Constraint),
    /// A name was found in the environment.
    Binding(SymbolId),
    /// A name is declared that its scope did not have.
    Fresh(SymbolId),
    /// A premise does not hold.
    Failed(&'static Failure),
}

/// Follows a checker from rule to rule. Unless asked to record, it only notes the current one.
#[derive(Default)]
pub(crate) struct Recorder {
    current: Option<&'static Rule>,
    open: Option<StepId>,
    derivation: Option<Derivation>,
}

/// A point in a derivation, at which premises can be added later.
#[derive(Clone, Copy)]
pub(crate) struct Bookmark(Option<&'static Rule>, Option<StepId>);

/// What [`Recorder::leave`] needs to go back to the enclosing rule.
pub(crate) struct Enclosing(Option<&'static Rule>);

impl Recorder {
    pub(crate) fn new(record: bool) -> Recorder {
        Recorder { derivation: record.then(Derivation::default), ..Recorder::default() }
    }

    #[inline]
    pub(crate) fn enter(&mut self, rule: &'static Rule, span: Span) -> Enclosing {
        self.open = self.note(span, Judgment::Rule { rule, ty: TypeId::VOID });
        Enclosing(self.current.replace(rule))
    }

    #[inline]
    pub(crate) fn leave(&mut self, enclosing: Enclosing, concluded: TypeId) {
        self.current = enclosing.0;
        if let (Some(derivation), Some(open)) = (&mut self.derivation, self.open) {
            let step = &mut derivation.steps[open];
            self.open = step.parent;
            if let Judgment::Rule { ty, .. } = &mut step.judgment {
                *ty = concluded;
            }
        }
    }

    pub(crate) fn replace(&mut self, rule: &'static Rule) {
        self.current = Some(rule);
        if let (Some(derivation), Some(open)) = (&mut self.derivation, self.open) {
            derivation.steps[open].judgment = Judgment::Rule { rule, ty: TypeId::VOID };
        }
    }

    pub(crate) fn bookmark(&self) -> Bookmark {
        Bookmark(self.current, self.open)
    }

    pub(crate) fn go_to(&mut self, Bookmark(rule, step): Bookmark) {
        (self.current, self.open) = (rule, step);
    }

    /// Adds a premise to the current rule.
    #[inline]
    pub(crate) fn note(&mut self, span: Span, judgment: Judgment) -> Option<StepId> {
        let parent = self.open;
        Some(self.derivation.as_mut()?.steps.push(Step {
            parent,
            span,
            judgment,
            is_citation: false,
        }))
    }

    /// Adds a premise to `rule`, which is cited for the purpose unless it is the current one.
    #[inline]
    pub(crate) fn note_under(&mut self, rule: &'static Rule, span: Span, judgment: Judgment) {
        if self.derivation.is_none() || self.is_in(rule) {
            self.note(span, judgment);
            return;
        }
        let enclosing = self.open;
        self.open = self.cite(rule, span);
        self.note(span, judgment);
        self.open = enclosing;
    }

    /// Notes a rule whose premises are checked elsewhere.
    pub(crate) fn cite(&mut self, rule: &'static Rule, span: Span) -> Option<StepId> {
        let judgment = Judgment::Rule { rule, ty: TypeId::VOID };
        let step = Step { parent: self.open, span, judgment, is_citation: true };
        Some(self.derivation.as_mut()?.steps.push(step))
    }

    /// Every type that has been recorded.
    pub(crate) fn types_mut(&mut self) -> impl Iterator<Item = &mut TypeId> {
        let steps = self.derivation.iter_mut().flat_map(|derivation| &mut derivation.steps);
        let types = steps.map(|step| match &mut step.judgment {
            Judgment::Rule { ty, .. } | Judgment::Meets(ty, _) | Judgment::Within(ty) => {
                [Some(ty), None]
            }
            Judgment::Subtype(sub, sup) => [Some(sub), Some(sup)],
            _ => [None, None],
        });
        types.flatten().flatten()
    }

    fn is_in(&self, rule: &'static Rule) -> bool {
        self.current.is_some_and(|current| std::ptr::eq(current, rule))
    }

    pub(crate) fn finish(self) -> Option<Derivation> {
        self.derivation
    }
}
