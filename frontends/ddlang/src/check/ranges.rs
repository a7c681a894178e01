//! The ranges of arrays. What a name means in a bound depends on where the type is written.

use sem_core::flow;
use sem_core::prelude::*;
use sem_core::types::Bound;

use super::types::{Site, Typing};
use super::{CONSTANTS, DdLang, INT, VARIABLES};
use crate::dialect::Switch;
use crate::open::UNTYPED_BOUNDS;
use crate::rules::declarations::DUPLICATE_VARIABLE;
use crate::rules::types::*;
use crate::syntax::ast::{Dimension, Expr, ExprForm, TypeExpr};

impl<'s> DdLang<'_, 's> {
    /// Finds the types of a prototype's variable bounds, before any of them is declared.
    pub(super) fn infer_bound_types(
        &self,
        types: impl Iterator<Item = TypeExpr<'s>>,
        typing: &mut Typing<'s>,
    ) {
        for dimension in types.flat_map(|ty| ty.kind.dimensions()) {
            let Dimension::Range(low, high) = dimension else { continue };
            for (bound, other) in [(low, high), (high, low)] {
                if let (ExprForm::Name(name), Some(ty)) = (bound.kind, self.type_of_constant(other))
                {
                    typing.bound_types.entry(name.text).or_insert(ty);
                }
            }
        }
    }

    fn type_of_constant(&self, bound: Expr<'s>) -> Option<TypeId> {
        match bound.kind {
            ExprForm::Character(_) => Some(TypeId::CHAR),
            ExprForm::Name(name) => match self.find_in_force(&CONSTANTS, name)? {
                symbol if self.is_free_constant(symbol) => None,
                Symbol { meaning: Meaning::Term(constant), .. } => Some(self.cx.type_of(constant)),
                _ => None,
            },
            _ => Some(INT),
        }
    }

    pub(super) fn range(&mut self, dimension: Dimension<'s>, typing: &mut Typing<'s>) -> TypeId {
        let (Dimension::Range(first, last) | Dimension::Size(first @ last)) = dimension;
        let span = first.span.to(last.span);
        let rule = match dimension {
            Dimension::Range(..) => typing.either(&RANGE, &M_RANGE),
            Dimension::Size(_) => typing.either(&SIZE, &M_SIZE),
        };
        self.apply(rule, span, |c| {
            let ((host, low), (other, high)) = match dimension {
                Dimension::Size(size) => (
                    (INT, Bound::constant(0)),
                    c.bound(size, None, typing).map(|(ty, n)| (ty, n.plus(-1)))?,
                ),
                Dimension::Range(low, high) => {
                    let first = c.bound(low, Some(high), typing);
                    // After an error the upper bound is still declared, but not blamed as well.
                    if first.is_err() {
                        c.introduce_bound(high, None, typing)?;
                    }
                    (first?, c.bound(high, Some(low), typing)?)
                }
            };
            let refusal = if host != other {
                let message = format!(
                    "a range cannot go from `{}` to `{}`",
                    c.cx.show(host),
                    c.cx.show(other)
                );
                Diagnostic::new(&RANGE_TYPE, span, message)
                    .help("the two bounds have to be of one type")
            } else if low
                .as_constant()
                .zip(high.as_constant())
                .is_some_and(|(low, high)| low > high)
            {
                Diagnostic::new(&EMPTY_RANGE, span, "this range is empty").help(match dimension {
                    Dimension::Range(..) => "the lower bound comes first",
                    Dimension::Size(_) => "an array has at least one element",
                })
            } else {
                return Ok(c.cx.intern(Type::Range(host, low, high)));
            };
            c.cx.fail(refusal)
        })
    }

    fn bound(
        &mut self,
        bound: Expr<'s>,
        partner: Option<Expr<'s>>,
        typing: &mut Typing<'s>,
    ) -> Verdict<(TypeId, Bound)> {
        let mut found = Bound::constant(0);
        let ty = self.apply(&BOUND, bound.span, |c| {
            c.introduce_bound(bound, partner, typing)?;
            c.refuse_free_name(bound, typing.site)?;
            let term = c.expr(bound);
            let ty = c.enumerable(term, &RANGE_TYPE, "a bound")?;
            found = c.fix_bound(term, typing)?;
            Ok(ty)
        });
        Ok((self.cx.known(ty)?, found))
    }

    /// A new name in the range of a parameter is a bound that each call gives a value.
    fn introduce_bound(
        &mut self,
        bound: Expr<'s>,
        partner: Option<Expr<'s>>,
        typing: &mut Typing<'s>,
    ) -> Verdict<()> {
        let (ExprForm::Name(name), None) = (bound.kind, self.type_of_constant(bound)) else {
            return Ok(());
        };
        let is_result = matches!(typing.site, Site::Result) && self.has(Switch::ResultBounds);
        match (typing.site, self.cx.find(&VARIABLES, name.text)) {
            (site, None) if is_result || matches!(site, Site::Parameter) => {
                let of_partner = || match partner?.kind {
                    ExprForm::Name(partner) => typing.bound_types.get(partner.text).copied(),
                    _ => None,
                };
                let ty = typing.bound_types.get(name.text).copied().or_else(of_partner);
                if ty.is_none() && partner.is_some() {
                    self.cx.rests_on(&UNTYPED_BOUNDS, name.span);
                }
                let role = Role::Bound(Mode::Value);
                let bound = self.cx.declare_variable(&VARIABLES, name, ty.unwrap_or(INT), role);
                typing.bounds.push(bound);
                self.result_bounds.extend(is_result.then_some(bound));
                Ok(())
            }
            (Site::Parameter, Some(Symbol { meaning: Meaning::Variable(variable), span, .. }))
                if !typing.bounds.contains(&variable) =>
            {
                let refusal = Diagnostic::new(
                    &DUPLICATE_VARIABLE,
                    name.span,
                    format!("the bound `{name}` has the name of a parameter"),
                );
                self.cx.fail(
                    refusal.related(span, "the parameter").help(
                        "the array gives the bound its value, so the parameter is not needed",
                    ),
                )
            }
            _ => Ok(()),
        }
    }

    /// A name that is declared nowhere was probably meant as a bound, where none can be introduced.
    fn refuse_free_name(&mut self, mut bound: Expr<'s>, site: Site<'s>) -> Verdict<()> {
        let is_alone = matches!(bound.kind, ExprForm::Name(_));
        while let ExprForm::Binary(left, ..) = bound.kind {
            bound = left;
        }
        let ExprForm::Name(name) = bound.kind else { return Ok(()) };
        let help = match site {
            _ if self
                .cx
                .find(&VARIABLES, name.text)
                .or(self.cx.find(&CONSTANTS, name.text))
                .is_some() =>
            {
                return Ok(());
            }
            Site::Local => return Ok(()),
            Site::Declaration(_) if self.has(Switch::FreeConstants) => {
                "write a number here; only inside an `implement` can a type have a constant with no value"
            }
            Site::Declaration(_) => {
                "the bounds in a type declaration are literals or constants of an enumeration"
            }
            Site::Parameter => {
                "a new bound is a name by itself; an array indexed from 0 to n - 1 is written `array [n]`"
            }
            Site::Result if self.has(Switch::ResultBounds) => "a new bound is a name by itself",
            Site::Result => "only the type of a parameter can introduce a bound",
        };
        let message = format!("`{name}` is neither a constant nor a known bound");
        let refusal = Diagnostic::new(&VARIABLE_BOUND, name.span, message).help(help);
        self.cx.fail_unknown(
            name,
            match site {
                Site::Result if is_alone => refusal.for_lack_of(Switch::ResultBounds),
                Site::Declaration(_)
                    if !self.has(Switch::FreeConstants)
                        && self.blocks[self.block].is_implement() =>
                {
                    refusal.for_lack_of(Switch::FreeConstants)
                }
                _ => refusal,
            },
        )
    }

    fn fix_bound(&mut self, term: ExprId, typing: &mut Typing<'s>) -> Verdict<Bound> {
        if let Some(bound) = self.bound_of_constants(term) {
            return Ok(bound);
        }
        let (span, program) = (self.cx.span_of(term), &self.cx.program);
        match (flow::constant(program, term), program[term].kind, typing.site) {
            (Some(value), ..) => Ok(Bound::constant(value)),
            (_, ExprKind::Var(bound), _)
                if matches!(program.variables[bound].role, Role::Bound(_)) =>
            {
                Ok(Bound::variable(bound))
            }
            (.., Site::Local | Site::Result) => {
                if !self.has(Switch::ComputedBounds) {
                    let refusal = Diagnostic::new(
                        &VARIABLE_BOUND,
                        span,
                        "this bound is neither a constant nor a bound of a parameter",
                    );
                    self.refuse_without(Switch::ComputedBounds, refusal);
                }
                Ok(if let Site::Result = typing.site {
                    self.result_bound(term, typing)
                } else {
                    self.cx.fix_bound(term, &mut typing.items)
                })
            }
            _ => {
                let refusal = Diagnostic::new(
                    &VARIABLE_BOUND,
                    span,
                    "this bound is neither a constant nor a single name",
                );
                self.cx
                    .fail(refusal.help("an array indexed from 0 to n - 1 is written `array [n]`"))
            }
        }
    }

    /// A computed bound of the result goes back to the caller, whose type for the call mentions it.
    fn result_bound(&mut self, term: ExprId, typing: &mut Typing<'s>) -> Bound {
        let span = self.cx.span_of(term);
        let name = Name { text: self.cx.source.slice(span), span };
        let variable = self.cx.add_variable(name, self.cx.type_of(term), Role::Bound(Mode::Out));
        let place = self.cx.variable(variable, span);
        typing.items.push(self.cx.assign(place, term, span));
        typing.bounds.push(variable);
        Bound::variable(variable)
    }

    /// Requires a term to be an `int`, a `char` or of an enumeration, and returns its type.
    pub(super) fn enumerable(
        &mut self,
        term: ExprId,
        failure: &'static sem_core::rules::Failure,
        purpose: &str,
    ) -> Verdict<TypeId> {
        let ty = self.cx.known_type(term)?;
        if self.cx.types().is_ordinal(ty) && ty != TypeId::BOOL {
            return Ok(ty);
        }
        let message =
            format!("{purpose} must be an `int`, a `char` or a constant of an enumeration");
        self.cx.fail(
            Diagnostic::new(failure, self.cx.span_of(term), message).label(self.cx.type_label(ty)),
        )
    }
}
