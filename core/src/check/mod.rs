//! Checking is applying rules. A front end's checker holds a [`Context`], enters each rule through
//! [`Checker::apply`], and states the rule's premises with the context's methods.
//!
//! A premise that fails reports a diagnostic and gives a [`Reported`], so `?` ends the rule. Its
//! term then gets the error type, and the rules around it go on.

mod abstraction;
mod bounds;
mod build;
mod calls;
mod classes;
mod constraints;
mod expect;
mod flow;
mod generics;
mod inference;
mod misnaming;
mod misspelling;
mod names;
mod opened;
mod operators;
mod recording;
mod rulings;
mod structures;

pub(crate) use abstraction::without_abstract_types;
use bumpalo::Bump;
pub use calls::{Call, CallRules, ReturnRules};
pub use classes::OverrideRules;
pub use constraints::{Constraint, ConstraintRules, Meets};
pub use expect::Expected;
pub use flow::{FlowRule, FlowRules};
pub use names::KeptScope;
pub use operators::Overload;
pub use rulings::Encounter;

use crate::diagnostic::{Diagnostic, Reported, Text};
use crate::ir::{ExprId, ExprKind, Program};
use crate::language::{Checked, Description, Settings};
use crate::rules::{Calculus, Failure, Judgment, Recorder, Rule};
use crate::source::{Source, Span};
use crate::symbols::suggest::AdviceBudget;
use crate::syntax::{Damage, Outline};
use crate::types::{Limit, ShownType, Subtyping, Type, TypeId, Types, Unifier};
use crate::{Dialect, limits};

/// The outcome of a premise or a rule.
pub type Verdict<T> = Result<T, Reported>;

/// The state of one check. `'s` is the life of the source and of its syntax tree.
pub struct Context<'s> {
    /// The text being checked.
    pub source: &'s Source,
    /// The dialect being checked.
    pub dialect: &'static Dialect,
    /// The options and the goal.
    pub settings: &'s Settings,
    /// The IR so far.
    pub program: Program,
    /// The type of the program as a whole, if the language gives it one.
    pub program_type: Option<TypeId>,
    /// Why the program cannot be run although it is valid.
    pub no_entry: Option<Text>,
    /// How many routines have been checked, if the source is a student's notes.
    pub routines_in_notes: Option<usize>,
    /// Which types are accepted in place of which. A dialect may change the language's.
    pub subtyping: Subtyping,
    /// At which places they are, if not at all of them.
    pub subtyping_remark: Option<String>,
    pub(crate) encounters: Vec<Encounter>,
    pub(crate) arena: &'s Bump,
    pub(crate) damage: Damage<'s>,
    pub(crate) outline: Option<Outline>,
    abstraction: abstraction::Abstraction,
    names: names::Names<'s>,
    generics: generics::Generics,
    constraints: constraints::Constraints,
    unifier: Unifier,
    inference: Option<inference::Inferring>,
    recorder: Recorder,
    calculus: &'static Calculus,
    advice: AdviceBudget,
    diagnostics: Vec<Diagnostic>,
    /// How many premises have failed, those that failed silently included.
    failures: usize,
    /// Whether what is being checked is the language's own code, and no part of the source.
    is_in_library: bool,
}

/// A front end's checker.
pub trait Checker<'s>: Sized {
    /// The context that it works in.
    fn cx(&mut self) -> &mut Context<'s>;

    /// Applies a rule to the text at `span`. The closure checks its premises and concludes.
    #[inline]
    fn apply<T: Conclusion>(
        &mut self,
        rule: &'static Rule,
        span: Span,
        premises: impl FnOnce(&mut Self) -> Verdict<T>,
    ) -> T {
        let enclosing = self.cx().recorder.enter(rule, span);
        let verdict = limits::descend(|| premises(self));
        let cx = self.cx();
        cx.report_passed_limit(span);
        // What a repair made up must not lend its type to anything.
        let is_guessed = |it: &T| cx.damage.holds_a_guess(span) && it.ty(cx) != TypeId::VOID;
        let verdict =
            verdict.and_then(|it| if is_guessed(&it) { Err(Reported(())) } else { Ok(it) });
        let conclusion = verdict.unwrap_or_else(|reported| {
            cx.recorder.cut_short();
            T::failed(cx, span, reported)
        });
        let ty = conclusion.ty(cx);
        cx.recorder.leave(enclosing, ty);
        conclusion
    }

    /// Checks further premises of the application of a rule that is around the text at `span`, as a
    /// later pass does. If the rule is applied nowhere around it, this is a derivation of its own.
    #[inline]
    fn go_on_with<T: Conclusion>(
        &mut self,
        rule: &'static Rule,
        span: Span,
        premises: impl FnOnce(&mut Self) -> Verdict<T>,
    ) -> T {
        self.apply(rule, span, |checker| {
            checker.cx().recorder.mark_as_continuation();
            premises(checker)
        })
    }

    /// Checks the test of the statement at `span`, and requires it to be a truth value.
    #[inline]
    fn condition(
        &mut self,
        failure: &'static Failure,
        span: Span,
        test: impl FnOnce(&mut Self) -> ExprId,
    ) -> ExprId {
        let test = test(self);
        self.cx().expect(test, Expected::new(TypeId::BOOL, failure, &"the condition").blame(span))
    }

    /// Runs `inside` in a new scope, which covers the text at `span`.
    #[inline]
    fn scope<T>(&mut self, span: Span, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.cx().environment();
        self.cx().names.enter_scope(span);
        let result = inside(self);
        self.cx().names.leave_scope();
        self.cx().set_environment(outer);
        result
    }

    /// As [`Checker::scope`], and keeps the scope's names for [`Checker::resume`].
    fn kept_scope<T>(
        &mut self,
        span: Span,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> (T, KeptScope<'s>) {
        self.scope(span, |checker| (inside(checker), checker.cx().names.keep_scope()))
    }

    /// Checks code of the language's own library, in a scope of its own and in the dialect that it is
    /// written in. It leaves no derivation, and rests on no open point.
    fn in_library<T>(
        &mut self,
        dialect: &'static Dialect,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let cx = self.cx();
        let outer = (std::mem::take(&mut cx.recorder), std::mem::replace(&mut cx.dialect, dialect));
        cx.is_in_library = true;
        let result = self.scope(Span::BUILT_IN, inside);
        let cx = self.cx();
        (cx.recorder, cx.dialect) = outer;
        cx.is_in_library = false;
        cx.names.scopes.forget_expired();
        result
    }

    /// Runs `inside` in a scope that was left earlier, as a body is in that of its signature.
    fn resume<T>(&mut self, scope: KeptScope<'s>, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.cx().environment();
        self.cx().resume_scope(scope);
        let result = inside(self);
        self.cx().names.leave_scope();
        self.cx().set_environment(outer);
        result
    }
}

/// A checker with no state of its own can be the context itself.
impl<'s> Checker<'s> for Context<'s> {
    fn cx(&mut self) -> &mut Context<'s> {
        self
    }
}

/// What a rule can conclude.
pub trait Conclusion {
    /// The stand-in for the conclusion of a rule that failed.
    fn failed(cx: &mut Context<'_>, span: Span, reported: Reported) -> Self;

    /// The type that a derivation shows for it.
    fn ty(&self, _cx: &Context<'_>) -> TypeId {
        TypeId::VOID
    }
}

/// A typed term or a statement.
impl Conclusion for ExprId {
    fn failed(cx: &mut Context<'_>, span: Span, _: Reported) -> ExprId {
        cx.failures += 1;
        cx.node(ExprKind::Error, TypeId::ERROR, span)
    }

    fn ty(&self, cx: &Context<'_>) -> TypeId {
        cx.type_of(*self)
    }
}

/// A well-formed type.
impl Conclusion for TypeId {
    fn failed(_: &mut Context<'_>, _: Span, _: Reported) -> TypeId {
        TypeId::ERROR
    }

    fn ty(&self, _: &Context<'_>) -> TypeId {
        *self
    }
}

/// A well-formed declaration.
impl Conclusion for () {
    fn failed(_: &mut Context<'_>, _: Span, _: Reported) {}
}

/// The things that a declaration makes, of which a failed one makes none.
impl<T> Conclusion for Vec<T> {
    fn failed(_: &mut Context<'_>, _: Span, _: Reported) -> Vec<T> {
        Vec::new()
    }
}

impl<'s> Context<'s> {
    pub(crate) fn new(
        language: &Description,
        source: &'s Source,
        settings: &'s Settings,
        arena: &'s Bump,
    ) -> Context<'s> {
        let mut program = Program::new(language.notation, language.semantics);
        program.types.expansion_budget = limits::EXPANSION_STEPS + 4 * source.text().len();
        Context {
            source,
            dialect: settings.dialect.unwrap_or(language.default_dialect()),
            settings,
            program,
            program_type: None,
            no_entry: None,
            routines_in_notes: None,
            abstraction: abstraction::Abstraction::default(),
            encounters: Vec::new(),
            arena,
            damage: Damage::default(),
            outline: settings.record_syntax.then(Outline::default),
            subtyping: language.subtyping,
            subtyping_remark: None,
            names: names::Names::new(settings.record),
            generics: generics::Generics::default(),
            constraints: constraints::Constraints::default(),
            unifier: Unifier::default(),
            inference: None,
            recorder: Recorder::new(settings.record),
            calculus: language.calculus,
            advice: AdviceBudget::default(),
            diagnostics: Vec::new(),
            failures: 0,
            is_in_library: false,
        }
    }

    pub(crate) fn finish(mut self) -> Checked {
        self.settle_unknowns();
        self.merge_misspellings();
        self.report_passed_limit(Span::at(0));
        self.program.types.expansion_budget = usize::MAX;
        Checked {
            diagnostics: self.diagnostics,
            program: self.program,
            program_type: self.program_type,
            no_entry: self.no_entry,
            routines_in_notes: self.routines_in_notes,
            concrete: None,
            derivation: self.recorder.finish(),
            dialect: self.dialect,
            calculus: self.calculus,
            symbols: self.names.into_index(),
            syntax: self.outline,
            subtyping: self.subtyping,
            subtyping_remark: self.subtyping_remark,
            encounters: self.encounters,
        }
    }

    /// Whether the code being checked is [the library's](Checker::in_library).
    pub fn is_in_library(&self) -> bool {
        self.is_in_library
    }

    /// The table of types.
    pub fn types(&self) -> &Types {
        &self.program.types
    }

    /// The type of a term.
    pub fn type_of(&self, term: ExprId) -> TypeId {
        self.program[term].ty
    }

    /// Where a term is written.
    pub fn span_of(&self, term: ExprId) -> Span {
        self.program[term].span
    }

    /// A type in the language's notation.
    pub fn show(&self, ty: TypeId) -> ShownType<'_> {
        self.program.show(ty)
    }

    /// The type of a term that is well typed. An ill-typed one fails the rule with no new message.
    pub fn known_type(&mut self, term: ExprId) -> Verdict<TypeId> {
        let ty = self.solved(self.type_of(term));
        self.known(ty)
    }

    /// A type, unless it is in error, which fails the rule with no new message.
    pub fn known(&self, ty: TypeId) -> Verdict<TypeId> {
        if *self.types().structure(ty) == Type::Error { Err(Reported(())) } else { Ok(ty) }
    }

    /// Reports that a premise fails. Nothing is shown if it may be an echo of a syntax error.
    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        let spans = diagnostic.related.iter().map(|label| label.span);
        if spans.chain([diagnostic.span]).any(|span| self.damage.touches(span)) {
            self.failures += 1;
            self.recorder.cut_short();
        } else {
            self.emit(diagnostic);
        }
        Reported(())
    }

    /// Fails the current rule.
    pub fn fail<T>(&mut self, diagnostic: Diagnostic) -> Verdict<T> {
        Err(self.report(diagnostic))
    }

    pub(crate) fn emit(&mut self, mut diagnostic: Diagnostic) {
        name_the_switch(&mut diagnostic, self.dialect);
        if let Some(failure) = diagnostic.failure {
            self.recorder.note_under(failure.rule, diagnostic.span, Judgment::Failed(failure));
        }
        self.failures += usize::from(diagnostic.is_error());
        self.diagnostics.push(diagnostic);
    }

    /// Says that a change of dialect would lift the error that a premise has just reported at `span`.
    pub fn lifted_by(&mut self, change: crate::dialect::Change, span: Span) {
        /// One rule may report several, as a call does for its arguments.
        const RECENT: usize = 100;
        let mut recent = self.diagnostics.iter_mut().rev().take(RECENT);
        if let Some(error) = recent.find(|own| own.span == span && own.lifted_by.is_none()) {
            error.lifted_by = Some(change);
            name_the_switch(error, self.dialect);
        }
    }

    /// A count that grows with each failed premise. A rule about a whole routine or program asks
    /// whether it has changed, since what is missing may only be hidden by an error.
    pub fn failures(&self) -> usize {
        self.failures
    }

    /// Whether the text at `span` was parsed as it stands, with no repair.
    pub fn is_intact(&self, span: Span) -> bool {
        !self.damage.touches(span)
    }

    /// The items of a search that only serves to word a message, until a check has spent enough.
    pub fn for_advice<T>(&self, items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        self.advice.ration(items)
    }

    #[inline]
    fn report_passed_limit(&mut self, span: Span) {
        let diagnostic = match self.program.types.passed_limit.take() {
            None => return,
            Some(Limit::Depth) => limits::too_deep("this type", span),
            Some(Limit::Expansion) => limits::too_many_types(span),
        };
        if self.diagnostics.last().is_none_or(|last| last.code != diagnostic.code) {
            self.emit(diagnostic);
        }
    }
}

/// Adds to an error's help the `--set` that would lift it.
fn name_the_switch(diagnostic: &mut Diagnostic, dialect: &Dialect) {
    if let Some(change) = diagnostic.lifted_by.filter(|_| diagnostic.is_error()) {
        let flag = dialect.variation.flag(change);
        diagnostic.add_help(&format!("if your course allows this, use `{flag}`"));
    }
}
