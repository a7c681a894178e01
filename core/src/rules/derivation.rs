//! The record of the rules that a checker applied, as a tree.

use index_vec::IndexVec;

use super::environment::Chains;
use super::{Assumption, Environment, Failure, Rule};
use crate::check::Constraint;
use crate::source::Span;
use crate::symbols::SymbolId;
use crate::types::{ParamId, TypeId};

crate::id! {
    /// A step of a [`Derivation`].
    StepId
}

/// The steps of a check in the order they were begun, so that a step precedes its premises.
#[derive(Debug, Default)]
pub struct Derivation {
    /// All the steps.
    pub steps: IndexVec<StepId, Step>,
    /// The equations that inference has solved or failed on, in order.
    pub equations: Vec<Equation>,
    pub(super) chains: Chains,
}

/// One equation between types, and what came of it.
#[derive(Debug)]
pub struct Equation {
    /// The text whose rule asks for it.
    pub span: Span,
    /// Its two sides.
    pub sides: [TypeId; 2],
    /// The same, with the substitution so far applied.
    pub applied: [TypeId; 2],
    /// The substitution afterwards: each unknown with its type.
    pub substitution: Vec<[TypeId; 2]>,
    /// How many more entries that has.
    pub omitted: usize,
    /// Whether it has a solution.
    pub holds: bool,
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
    /// Whether it only adds premises to another application of its rule, around the same text.
    pub is_continuation: bool,
    /// Whether a failure kept some of its premises from being checked.
    pub(super) is_cut_short: bool,
    /// What is assumed where it starts, and where it ends.
    pub(super) environments: [Environment; 2],
    /// For a failure, what would have been recorded if the premise had held.
    pub(super) attempt: Option<Box<Judgment>>,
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
    /// The first type is the second or a subtype of it, in a rule that has that as a premise.
    Conforms(TypeId, TypeId),
    /// A type meets a constraint.
    Meets(TypeId, Constraint),
    /// A name was found in the environment.
    Binding(SymbolId),
    /// A member was found in a type. A field has the second type there.
    Member(SymbolId, TypeId, Option<TypeId>),
    /// An operator, or something else that has no declaration, takes and gives certain types.
    Operation(Box<Operation>),
    /// A call gives types to the type parameters of what it calls.
    Substitution(Vec<(ParamId, TypeId)>),
    /// A variable of the rule has a value, or one more, that no other premise shows.
    Stands(&'static str, Value),
    /// A premise does not hold.
    Failed(&'static Failure),
}

/// A row of an operator's table.
#[derive(Debug)]
pub struct Operation {
    /// Where the operator is written.
    pub symbol: Span,
    /// The types that it takes.
    pub operands: Vec<TypeId>,
    /// The type that they are all converted to.
    pub common: TypeId,
    /// The type that it gives.
    pub result: TypeId,
}

/// What a variable of a rule stands for.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    /// Some text of the program.
    Text(Span),
    /// A type.
    Type(TypeId),
    /// A number.
    Number(i64),
}

impl Judgment {
    fn types_mut(&mut self) -> Vec<&mut TypeId> {
        match self {
            Judgment::Rule { ty, .. }
            | Judgment::Meets(ty, _)
            | Judgment::Stands(_, Value::Type(ty)) => vec![ty],
            Judgment::Subtype(sub, sup) | Judgment::Conforms(sub, sup) => vec![sub, sup],
            Judgment::Member(_, owner, ty) => ty.iter_mut().chain([owner]).collect(),
            Judgment::Operation(row) => {
                let Operation { operands, common, result, .. } = &mut **row;
                operands.iter_mut().chain([common, result]).collect()
            }
            Judgment::Substitution(pairs) => pairs.iter_mut().map(|(_, ty)| ty).collect(),
            Judgment::Binding(_) | Judgment::Stands(..) | Judgment::Failed(_) => Vec::new(),
        }
    }
}

/// Follows a checker from rule to rule. Unless asked to record, it only notes the current one.
#[derive(Default)]
pub(crate) struct Recorder {
    current: Option<&'static Rule>,
    open: Option<StepId>,
    derivation: Option<Derivation>,
    pub(crate) environment: Environment,
}

/// A point in a derivation, at which premises can be added later.
#[derive(Clone, Copy)]
pub(crate) struct Bookmark(Option<&'static Rule>, Option<StepId>, Environment);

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
            (self.open, step.environments[1]) = (step.parent, self.environment);
            if let Judgment::Rule { ty, .. } = &mut step.judgment {
                *ty = concluded;
            }
        }
    }

    #[inline]
    pub(crate) fn is_on(&self) -> bool {
        self.derivation.is_some()
    }

    pub(crate) fn current(&self) -> Option<&'static Rule> {
        self.current
    }

    fn open_step(&mut self) -> Option<&mut Step> {
        Some(&mut self.derivation.as_mut()?.steps[self.open?])
    }

    /// The text that the current rule is applied to.
    pub(crate) fn subject(&mut self) -> Option<Span> {
        self.open_step().map(|step| step.span)
    }

    pub(crate) fn cut_short(&mut self) {
        self.open_step().into_iter().for_each(|step| step.is_cut_short = true);
    }

    pub(crate) fn mark_as_continuation(&mut self) {
        self.open_step().into_iter().for_each(|step| step.is_continuation = true);
    }

    /// Says what the failure that was noted last was an attempt at.
    pub(crate) fn attempted(&mut self, judgment: Judgment) {
        let last = self.derivation.as_mut().and_then(|derivation| derivation.steps.last_mut());
        if let Some(step @ Step { judgment: Judgment::Failed(_), attempt: None, .. }) = last {
            step.attempt = Some(judgment.into());
        }
    }

    #[inline]
    pub(crate) fn assume(&mut self, assumption: Assumption) {
        if let Some(derivation) = &mut self.derivation {
            derivation.chains.extend(&mut self.environment, assumption);
        }
    }

    pub(crate) fn replace(&mut self, rule: &'static Rule) {
        self.current = Some(rule);
        if let Some(step) = self.open_step() {
            step.judgment = Judgment::Rule { rule, ty: TypeId::VOID };
        }
    }

    pub(crate) fn bookmark(&self) -> Bookmark {
        Bookmark(self.current, self.open, self.environment)
    }

    pub(crate) fn go_to(&mut self, Bookmark(rule, step, environment): Bookmark) {
        (self.current, self.open, self.environment) = (rule, step, environment);
    }

    /// Adds a premise to the current rule.
    #[inline]
    pub(crate) fn note(&mut self, span: Span, judgment: Judgment) -> Option<StepId> {
        self.add(span, judgment, false)
    }

    #[inline]
    fn add(&mut self, span: Span, judgment: Judgment, is_citation: bool) -> Option<StepId> {
        let steps = &mut self.derivation.as_mut()?.steps;
        Some(steps.push(Step {
            parent: self.open,
            span,
            judgment,
            is_citation,
            is_continuation: false,
            is_cut_short: false,
            environments: [self.environment; 2],
            attempt: None,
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

    pub(crate) fn note_equation(&mut self, equation: Equation) {
        if let Some(derivation) = &mut self.derivation {
            derivation.equations.push(equation);
        }
    }

    /// Notes a rule whose premises are checked elsewhere.
    pub(crate) fn cite(&mut self, rule: &'static Rule, span: Span) -> Option<StepId> {
        self.add(span, Judgment::Rule { rule, ty: TypeId::VOID }, true)
    }

    #[inline]
    pub(crate) fn cite_unless_current(&mut self, rule: &'static Rule, span: Span) {
        if self.is_on() && !self.is_in(rule) {
            self.cite(rule, span);
        }
    }

    /// Every type that has been recorded.
    pub(crate) fn types_mut(&mut self) -> impl Iterator<Item = &mut TypeId> {
        let steps = self.derivation.iter_mut().flat_map(|derivation| &mut derivation.steps);
        steps.flat_map(|Step { judgment, attempt, .. }| {
            std::iter::once(judgment).chain(attempt.as_deref_mut()).flat_map(Judgment::types_mut)
        })
    }

    fn is_in(&self, rule: &'static Rule) -> bool {
        self.current.is_some_and(|current| current.name == rule.name)
    }

    pub(crate) fn finish(self) -> Option<Derivation> {
        self.derivation
    }
}
