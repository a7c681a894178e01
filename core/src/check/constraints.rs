//! Constraints on type parameters: which must have an equality, and which an order.
//!
//! A comparison demands a constraint of its operands' type. A demand on a type parameter is either
//! met by its declaration, or, if it declares nothing, passed on to every call that instantiates
//! it. Functions may call one another in any order, so this is done last, to a fixed point.

use rustc_hash::FxHashMap;

use super::Context;
use crate::Dialect;
use crate::diagnostic::Diagnostic;
use crate::dialect::Change;
use crate::rules::{Bookmark, Failure, Judgment};
use crate::source::{Excerpt, Span};
use crate::types::{ParamId, Type, TypeId, Types};

/// What a type may be asked to have. An order includes an equality.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constraint {
    /// Its values can be told apart.
    Equality,
    /// Its values can be ranked.
    Order,
}

/// A language's rules about constraints.
pub struct ConstraintRules {
    /// A type does not meet a constraint.
    pub unmet: &'static Failure,
    /// A type parameter is declared without a constraint that it needs.
    pub undeclared: &'static Failure,
    /// Whether a type that is no parameter meets a constraint.
    pub meets: fn(&Dialect, &Types, TypeId, Constraint) -> Meets,
}

/// Whether a type meets a constraint.
pub enum Meets {
    /// It does.
    Yes,
    /// It does not, unless the dialect is changed in this way.
    No(Option<Change>),
    /// It does if this part of it does.
    IfPartDoes(TypeId),
}

#[derive(Default)]
pub(super) struct Constraints {
    demands: Vec<Demand>,
    /// The parameters whose constraints are declared, and may be none.
    declared: FxHashMap<ParamId, Option<Constraint>>,
    /// For each parameter, the types that calls give it.
    pub(super) arguments: FxHashMap<ParamId, Vec<(TypeId, Span, Bookmark)>>,
}

#[derive(Clone, Copy)]
struct Demand {
    constraint: Constraint,
    ty: TypeId,
    span: Span,
    /// Where the callee needs the constraint, if this demand comes from a call.
    origin: Span,
    /// The step that it is a premise of.
    step: Bookmark,
}

impl Context<'_> {
    /// Notes that the text at `span` needs a type to meet a constraint.
    pub fn demand(&mut self, constraint: Constraint, ty: TypeId, span: Span) {
        let (origin, step) = (Span::BUILT_IN, self.recorder.bookmark());
        self.constraints.demands.push(Demand { constraint, ty, span, origin, step });
    }

    /// Declares a constraint of a parameter, or with `None` only that it has no undeclared ones.
    pub fn declare_constraint(
        &mut self,
        param: ParamId,
        constraint: Option<Constraint>,
        span: Span,
    ) {
        let declared = self.constraints.declared.entry(param).or_default();
        *declared = constraint.max(*declared);
        let ty = self.intern(Type::Param(param));
        constraint.into_iter().for_each(|constraint| self.demand(constraint, ty, span));
    }

    /// Checks every demand, and those that they lead to.
    pub fn solve_constraints(&mut self, rules: &ConstraintRules) {
        let Constraints { demands: mut pending, declared, arguments } =
            std::mem::take(&mut self.constraints);
        let mut needed: FxHashMap<ParamId, Constraint> = FxHashMap::default();
        let mut reported = rustc_hash::FxHashSet::default();
        // With orders first, no call is asked for the weaker constraint and then for the stronger.
        pending.sort_by_key(|demand| demand.constraint);
        let here = self.recorder.bookmark();
        while let Some(demand) = pending.pop() {
            self.recorder.go_to(demand.step);
            let (ty, constraint) = (self.solved(demand.ty), demand.constraint);
            let refusal = match self.reduce(rules, ty, constraint) {
                Err(lifted_by) => {
                    Diagnostic { lifted_by, ..self.unmet(rules, Demand { ty, ..demand }) }
                }
                Ok(Some(param))
                    if declared.get(&param).is_some_and(|&own| own < Some(constraint)) =>
                {
                    self.undeclared(rules, param, demand)
                }
                Ok(param) => {
                    if !demand.span.is_built_in() {
                        let met = Judgment::Meets(ty, constraint);
                        self.recorder.note_under(rules.unmet.rule, demand.span, met);
                    }
                    let Some(param) = param.filter(|param| needed.get(param) < Some(&constraint))
                    else {
                        continue;
                    };
                    needed.insert(param, constraint);
                    let calls = arguments.get(&param).into_iter().flatten();
                    pending.extend(calls.map(|&(ty, span, step)| Demand {
                        constraint,
                        ty,
                        span,
                        origin: demand.span,
                        step,
                    }));
                    continue;
                }
            };
            if reported.insert(demand.span) {
                self.report(refusal);
                self.recorder.attempted(Judgment::Meets(ty, constraint));
            }
        }
        self.recorder.go_to(here);
    }

    /// The parameter that a constraint on a type comes down to, if any. Fails if it cannot be met.
    fn reduce(
        &self,
        rules: &ConstraintRules,
        mut ty: TypeId,
        constraint: Constraint,
    ) -> Result<Option<ParamId>, Option<Change>> {
        loop {
            match (&self.types()[ty], (rules.meets)(self.dialect, self.types(), ty, constraint)) {
                (&Type::Param(param), _) => return Ok(Some(param)),
                (Type::Unknown(_) | Type::Error, _) | (_, Meets::Yes) => return Ok(None),
                (_, Meets::No(lifted_by)) => return Err(lifted_by),
                (_, Meets::IfPartDoes(part)) => ty = part,
            }
        }
    }

    fn unmet(&self, rules: &ConstraintRules, demand: Demand) -> Diagnostic {
        let name = self.calculus.constraints[demand.constraint as usize];
        let what = ["compared for equality", "put in order"][demand.constraint as usize];
        Diagnostic::new(
            rules.unmet,
            demand.span,
            format!("values of type `{}` cannot be {what}", self.show(demand.ty)),
        )
        .label(format!("this needs a type that is `{name}`"))
        .related(demand.origin, "because of this")
        .maybe_help(self.abstraction_help(demand.ty))
    }

    fn undeclared(&self, rules: &ConstraintRules, param: ParamId, demand: Demand) -> Diagnostic {
        let (param, name) =
            (&self.types().params[param], self.calculus.constraints[demand.constraint as usize]);
        let variable = Excerpt(&param.name);
        Diagnostic::new(
            rules.undeclared,
            demand.span,
            format!("`{variable}` is not declared to be `{name}`"),
        )
        .label(format!("this needs `{variable}` to be `{name}`"))
        .related(demand.origin, "because of this")
        .help(format!("add `{name}` to the constraints of `{variable}`"))
    }
}
