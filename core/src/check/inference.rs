//! Inferring the types that a program leaves out. Each premise that asks for a type is an equation,
//! which is solved at once.

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::{Context, Verdict};
use crate::diagnostic::Diagnostic;
use crate::ir::ExprId;
use crate::rules::{Equation, Failure, Judgment};
use crate::source::{Name, Span};
use crate::types::{Clash, Type, TypeId};

/// A step of a derivation shows the whole substitution until that has more entries than this.
const LONGEST_SUBSTITUTION: usize = 12;

pub(super) struct Inferring {
    /// How an equation fails the occurs check.
    infinite: &'static Failure,
    /// How many unknowns have been named after each name.
    names: FxHashMap<SmolStr, usize>,
}

impl Context<'_> {
    /// Lets any term have a type that is still unknown. There is then no subtyping.
    pub fn infer_types(&mut self, infinite: &'static Failure) {
        self.inference = Some(Inferring { infinite, names: FxHashMap::default() });
        self.unifier.start_inference();
    }

    /// A type to be inferred. It is shown as `t_x` if it is that of `x`, and else as `t1`, `t2` and so on.
    pub fn type_to_infer(&mut self, of: Option<Name<'_>>) -> TypeId {
        let ty = self.unknown_type();
        if let Some(inference) = &mut self.inference {
            let stem = of.map_or("t".into(), |name| format_smolstr!("t_{name}"));
            let count = inference.names.entry(stem.clone()).and_modify(|it| *it += 1).or_insert(1);
            let name = match (of, *count) {
                (None, count) => format_smolstr!("{stem}{count}"),
                (_, 1) => stem,
                (_, count) => format_smolstr!("{stem}′{count}"),
            };
            self.program.types.name_unknown(ty, name);
        }
        ty
    }

    /// Requires a term to have exactly a type. If not, `mismatch` is given the two types, the term's first.
    pub fn equate(
        &mut self,
        term: ExprId,
        expected: TypeId,
        mismatch: impl FnOnce(&Self, [TypeId; 2]) -> Diagnostic,
    ) -> Verdict<()> {
        let (sides, span) = ([self.type_of(term), expected], self.span_of(term));
        self.known(sides[0])
            .and(self.known(expected))
            .inspect_err(|_| self.recorder.cut_short())?;
        let before = self
            .recorder
            .is_on()
            .then(|| (self.glimpses(sides), self.unifier.solved_unknowns().len()));
        let outcome = self.unifier.equate(&mut self.program.types, sides, span);
        if let Some((applied, solved)) = before.filter(|_| self.inference.is_some()) {
            self.note_equation([sides, applied], solved, outcome.is_ok());
        }
        let refusal = match (outcome, self.inference.as_ref().map(|it| it.infinite)) {
            (Ok(()), _) => return Ok(()),
            (Err(Clash::Occurs(unknown, ty)), Some(infinite)) => {
                let [unknown, ty] = self.glimpses([unknown, ty]);
                let label =
                    format!("`{}` would have to be `{}`", self.show(unknown), self.show(ty));
                endless(infinite, span).label(label)
            }
            (Err(clash), _) => {
                let sides = self.glimpses(sides);
                let parts =
                    if let Clash::Differ(parts) = clash { parts.to_vec() } else { Vec::new() };
                let refusal = mismatch(self, sides);
                parts.into_iter().fold(refusal, |refusal, part| self.pointing_at(refusal, part))
            }
        };
        let reported = self.report(refusal);
        self.recorder.attempted(Judgment::Subtype(sides[0], sides[1]));
        self.recorder.cut_short();
        Err(reported)
    }

    /// The type of what is called. If it is unknown so far, it is a function of these arguments.
    pub(super) fn callee_type(&mut self, callee: ExprId, arguments: &[ExprId]) -> Verdict<TypeId> {
        let ty = self.known_type(callee)?;
        let (Type::Unknown(_), Some(inference)) = (&self.types()[ty], &self.inference) else {
            return Ok(ty);
        };
        let (infinite, span) = (inference.infinite, self.span_of(callee));
        let parameters = arguments.iter().map(|&argument| self.type_of(argument)).collect();
        let result = self.type_to_infer(None);
        let function = self.intern(Type::Function(parameters, result));
        self.equate(callee, function, |_, _| endless(infinite, span)).map(|()| function)
    }

    /// The term from which the type of another was inferred, if it was.
    pub(super) fn origin_of(&mut self, term: ExprId) -> Option<Span> {
        self.unifier.head(&self.program.types, (self.program[term].ty, None)).1
    }

    /// Adds to an error about a term the place from which its type was inferred, if it was.
    pub(super) fn with_origin(&mut self, refusal: Diagnostic, term: ExprId) -> Diagnostic {
        let side = self.unifier.head(&self.program.types, (self.program[term].ty, None));
        self.pointing_at(refusal, side)
    }

    fn pointing_at(
        &mut self,
        refusal: Diagnostic,
        (ty, origin): (TypeId, Option<Span>),
    ) -> Diagnostic {
        let Some(origin) = origin.filter(|&origin| origin != refusal.span) else { return refusal };
        let [ty] = self.glimpses([ty]);
        refusal.related(origin, format!("`{}` was inferred from this", self.show(ty)))
    }

    fn glimpses<const N: usize>(&mut self, types: [TypeId; N]) -> [TypeId; N] {
        types.map(|ty| self.unifier.glimpse(&mut self.program.types, ty))
    }

    fn note_equation(
        &mut self,
        [sides, applied]: [[TypeId; 2]; 2],
        solved_before: usize,
        holds: bool,
    ) {
        let all = self.unifier.solved_unknowns();
        let omitted = if all.len() > LONGEST_SUBSTITUTION { solved_before } else { 0 };
        let shown = Vec::from_iter(all[omitted..].iter().copied().take(4 * LONGEST_SUBSTITUTION));
        let omitted = all.len() - shown.len();
        let substitution = shown.into_iter().map(|it| [it, self.glimpses([it])[0]]).collect();
        let span = self.recorder.subject().unwrap_or(Span::BUILT_IN);
        self.recorder.note_equation(Equation {
            span,
            sides,
            applied,
            substitution,
            omitted,
            holds,
        });
    }

    /// Reports the failures of the occurs check that only the end of the program shows.
    pub(super) fn refuse_cycles(&mut self) {
        let Some(infinite) = self.inference.as_ref().map(|it| it.infinite) else { return };
        for span in self.unifier.break_cycles(&self.program.types) {
            self.report(endless(infinite, span));
        }
    }
}

fn endless(failure: &'static Failure, span: Span) -> Diagnostic {
    Diagnostic::new(failure, span, "the type of this would have to contain itself")
        .help("no type is a part of itself, so a procedure cannot take itself or return itself")
}
