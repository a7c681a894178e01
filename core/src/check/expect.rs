//! The premise that a term has a type: subsumption, with the conversion made explicit.

use std::fmt::Display;

use super::{Context, Verdict};
use crate::diagnostic::{Diagnostic, Text};
use crate::ir::{Check, ExprId, ExprKind, Op};
use crate::rules::{Failure, Judgment};
use crate::source::{Excerpt, Span};
use crate::types::{SameBounds, Shape, Subtyping, Type, TypeId};

/// The type that a rule needs at some place, and what to say if it is not found.
#[derive(Clone, Copy)]
pub struct Expected<'a> {
    ty: TypeId,
    failure: &'static Failure,
    purpose: &'a dyn Display,
    origin: Option<(Span, &'static str)>,
    blame: Option<Span>,
    /// The type as it is declared, before a call chose its type variables and bounds.
    pub(super) declared: Option<TypeId>,
    subtyping: Option<Subtyping>,
}

impl<'a> Expected<'a> {
    /// `purpose` completes the words "expected `int` for".
    pub fn new(ty: TypeId, failure: &'static Failure, purpose: &'a dyn Display) -> Expected<'a> {
        Expected {
            ty,
            failure,
            purpose,
            origin: None,
            blame: None,
            declared: None,
            subtyping: None,
        }
    }

    /// Says where the expected type comes from.
    pub fn because(self, origin: Span, remark: &'static str) -> Expected<'a> {
        Expected { origin: Some((origin, remark)), ..self }
    }

    /// See [`Diagnostic::blame`].
    pub fn blame(self, token: Span) -> Expected<'a> {
        Expected { blame: Some(token), ..self }
    }

    /// Uses another subtype order than the language's own.
    pub(crate) fn under(self, subtyping: Subtyping) -> Expected<'a> {
        Expected { subtyping: Some(subtyping), ..self }
    }
}

impl Context<'_> {
    /// Requires a term to fit a type, and converts it. After a mismatch the rule can go on.
    #[inline]
    pub fn expect(&mut self, term: ExprId, expected: Expected<'_>) -> ExprId {
        if self.type_of(term) == expected.ty {
            self.note_conformity(term, expected.ty, expected.failure);
            return term;
        }
        let (span, mut checks) = (self.span_of(term), Vec::new());
        if self.inference.is_some() {
            let mismatch = |cx: &Self, [found, ty]: [TypeId; 2]| {
                cx.mismatch(span, found, Expected { ty, ..expected })
            };
            return match self.equate(term, expected.ty, mismatch) {
                Ok(()) => term,
                Err(_) => self.node(ExprKind::Error, expected.ty, span),
            };
        }
        if self.fit(term, expected, &mut checks).is_err() {
            self.recorder.cut_short();
            return self.node(ExprKind::Error, expected.ty, span);
        }
        self.note_conformity(term, expected.ty, expected.failure);
        let (found, ty) = (self.solved(self.type_of(term)), self.solved(expected.ty));
        if self.types().is_ordinal(ty) || !self.types().same(found, ty) {
            return self.convert(term, ty);
        }
        if checks.is_empty() {
            return term;
        }
        let is_pointer = checks.iter().any(|pair| pair.is_pointed_at);
        let mut checks = self.bounds_checks(checks, span);
        if self.program.is_place(term) && !is_pointer {
            return self.block_giving(&checks, term, span);
        }
        // Bounds may come from the evaluation of the term, so they are compared after it.
        let mut items = Vec::new();
        let held = self.hold(term, &mut items);
        if is_pointer {
            let null = self.node(ExprKind::Null, found, span);
            let points = self.op(Op::NotEqual, &[held, null], TypeId::BOOL, span);
            let all = self.block(&checks, span);
            checks = vec![self.branch(points, all, None, span)];
        }
        items.append(&mut checks);
        self.block_giving(&items, held, span)
    }

    /// What an assignment to a place expects, with the place's declaration as the reason.
    pub fn expected_by(&self, place: ExprId, failure: &'static Failure) -> Expected<'static> {
        let expected = Expected::new(self.type_of(place), failure, &"the assigned value");
        let declared = "the expected type comes from this declaration";
        match self.program[place].kind {
            ExprKind::Var(variable) => {
                expected.because(self.program.variables[variable].span, declared)
            }
            ExprKind::Field(_, field) => {
                expected.because(self.types().fields[field].span, declared)
            }
            _ => expected.because(self.span_of(place), "the expected type is that of this place"),
        }
    }

    /// Whether a value of type `sub` may stand where a `sup` is expected.
    pub fn is_subtype(&mut self, sub: TypeId, sup: TypeId, span: Span) -> bool {
        let holds = self.subtyping.holds(self.types(), sub, sup);
        if holds {
            self.note_subsumption(sub, sup, span);
        }
        holds
    }

    /// Decides whether a term fits, and adds the bounds that are left for the run to compare.
    pub(super) fn fit(
        &mut self,
        term: ExprId,
        expected: Expected<'_>,
        checks: &mut Vec<SameBounds>,
    ) -> Verdict<()> {
        let (found, span) = (self.known_type(term)?, self.span_of(term));
        let ty = self.solved(expected.ty);
        self.known(ty)?;
        let types = &mut self.program.types;
        let subtyping = expected.subtyping.unwrap_or(self.subtyping);
        let by_structure = types.same(found, ty) && !types.is_ordinal(ty);
        if !by_structure && subtyping.holds(types, found, ty) {
            let hidden_by_error = types.class(found).is_some_and(|c| types.classes[c].incomplete);
            self.failures += usize::from(hidden_by_error);
            self.note_subsumption(found, ty, span);
            return Ok(());
        }
        match self.unifier.unify(types, expected.ty, found).ok().filter(|_| found != TypeId::VOID) {
            Some(later) => {
                checks.extend(later);
                Ok(())
            }
            None => {
                let reported = self.report(self.mismatch(span, found, Expected { ty, ..expected }));
                self.recorder.attempted(Judgment::Subtype(found, ty));
                Err(reported)
            }
        }
    }

    pub(super) fn bounds_checks(&mut self, pairs: Vec<SameBounds>, span: Span) -> Vec<ExprId> {
        pairs.into_iter().filter_map(|pair| self.same_bounds(pair, span)).collect()
    }

    fn same_bounds(&mut self, pair: SameBounds, span: Span) -> Option<ExprId> {
        let host = self.types().erase(pair.expected);
        let ((a, b), (c, d)) =
            (self.types().bounds(pair.expected)?, self.types().bounds(pair.found)?);
        let values = [a, b, c, d]
            .map(|bound| self.bound_value(self.unifier.resolve_bound(bound), host, span));
        Some(self.op(Op::Check(Check::SameBounds), &values, TypeId::VOID, span))
    }

    fn mismatch(&self, span: Span, found: TypeId, expected: Expected<'_>) -> Diagnostic {
        let shown =
            expected.declared.filter(|_| self.has_blanks(expected.ty)).unwrap_or(expected.ty);
        let (wanted, got) = (self.show(shown), self.show(found));
        let purpose = expected.purpose;
        let message = match found {
            TypeId::VOID => format!("expected `{wanted}` for {purpose}, but this gives no value"),
            _ if wanted.to_string() == got.to_string() => {
                format!("expected `{wanted}` for {purpose}, found a different `{got}`")
            }
            _ => format!("expected `{wanted}` for {purpose}, found `{got}`"),
        };
        let mut mismatch = Diagnostic::new(expected.failure, span, message)
            .label(self.type_label(found))
            .blame(expected.blame.unwrap_or(span))
            .maybe_help(self.mismatch_help(found, expected.ty));
        if self.look_alike(found, expected.ty) {
            mismatch = self.explain_look_alikes(mismatch, found, expected.ty);
        } else if let Some((origin, remark)) = expected.origin {
            mismatch = mismatch.related(origin, remark);
        }
        mismatch
    }

    /// Whether a type would be shown with a `_` for a part that a call has yet to choose.
    fn has_blanks(&self, ty: TypeId) -> bool {
        let shown = self.show(ty).to_string();
        shown.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == "_")
    }

    /// The words to put under a term of a type.
    pub fn type_label(&self, ty: TypeId) -> Text {
        match ty {
            TypeId::VOID => "this gives no value".into(),
            _ => format!("this is `{}`", self.show(ty)).into(),
        }
    }

    fn mismatch_help(&self, found: TypeId, expected: TypeId) -> Option<String> {
        let (types, wanted, got) = (self.types(), self.show(expected), self.show(found));
        Some(match (&types[found], &types[expected]) {
            (&Type::Param(param), _) | (_, &Type::Param(param)) => {
                let name = Excerpt(&types.params[param].name);
                format!(
                    "no type `{name}` is declared, so it is a type variable: each call chooses it, and nothing else fits it"
                )
            }
            _ if types.abstraction(found).is_some() != types.abstraction(expected).is_some() => {
                self.abstraction_help(found).or_else(|| self.abstraction_help(expected))?
            }
            (&Type::Array { index: own, .. }, &Type::Array { index, .. })
                if types.erase(own) != types.erase(index) && self.has_blanks(index) =>
            {
                let own = self.show(types.erase(own));
                format!(
                    "bounds that are given as names are integers, and these indices are `{own}`"
                )
            }
            (Type::Null, _) => format!("`{got}` is not a value of the type `{wanted}`"),
            _ if self.subtyping.holds(types, found, expected) => {
                format!("no conversion is made here: the type has to be exactly `{wanted}`")
            }
            (Type::Class(_), Type::Class(_)) if self.subtyping.holds(types, expected, found) => {
                format!("every `{wanted}` is also of type `{got}`, but not the other way round")
            }
            (Type::Class(_), Type::Class(_)) => format!("`{got}` does not inherit from `{wanted}`"),
            _ if self.subtyping.holds(types, expected, found) => {
                format!("`{wanted}` widens to `{got}`, but nothing converts the other way")
            }
            _ => return None,
        })
    }

    /// Whether two different declared types have the same structure.
    pub(super) fn look_alike(&self, a: TypeId, b: TypeId) -> bool {
        let types = self.types();
        let outline = |fields: &'_ [_]| -> Vec<_> {
            let fields =
                self.for_advice(fields.iter()).map(|&id: &crate::types::FieldId| &types.fields[id]);
            fields.map(|field| (field.name.clone(), types.erase(field.ty))).collect()
        };
        let Some((a, b)) = types.nominal(a).zip(types.nominal(b)) else { return false };
        match (&a.shape, &b.shape) {
            _ if std::ptr::eq(a, b) => false,
            (Shape::Distinct(a), Shape::Distinct(b)) => types.same(*a, *b),
            (Shape::Record(a), Shape::Record(b)) => a.len() == b.len() && outline(a) == outline(b),
            (Shape::Enum(a), Shape::Enum(b)) => a == b,
            _ => false,
        }
    }

    pub(super) fn explain_look_alikes(
        &self,
        mismatch: Diagnostic,
        a: TypeId,
        b: TypeId,
    ) -> Diagnostic {
        let made_at = |ty| self.types().nominal(ty).map_or(Span::BUILT_IN, |nominal| nominal.span);
        let (first, second) = (made_at(a).min(made_at(b)), made_at(a).max(made_at(b)));
        mismatch
            .related(first, "one type is made here")
            .related(second, "and a different one here")
            .help(
                "the two types look alike, but each type written in a program is a new one; \
                 declare one named type and use it in both places",
            )
    }
}
