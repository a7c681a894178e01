//! Noting where a program meets an open point. None of this changes a verdict, and none of it is
//! done unless someone asks.

use sem_core::hierarchy::ClassId;
use sem_core::prelude::*;

use super::MiniJava;
use crate::open::*;
use crate::syntax::ast::{Expr, ExprForm, Routine, bare};

impl<'s> MiniJava<'_, 's> {
    fn looks_for_rulings(&self) -> bool {
        self.cx.notes_open_points() || self.cx.settings.watched.is_some()
    }

    /// Looks at an expression whose value is used.
    pub(super) fn note_value(&mut self, expr: Expr<'s>, term: ExprId) -> ExprId {
        if !self.looks_for_rulings() {
            return term;
        }
        let (kind, ty) = (self.cx.program[term].kind, self.cx.type_of(term));
        match (bare(expr).kind, kind) {
            _ if ty == TypeId::VOID => self.cx.rests_on(&VOID_VALUES, expr.span),
            (ExprForm::Assign(..), _) if self.cx.types().class(ty).is_some() => {
                self.cx.rests_on(&ASSIGNMENT_VALUE, expr.span)
            }
            // A field that holds its default may never have been assigned.
            (_, ExprKind::Field(..))
                if self.cx.types().is_ordinal(ty) || self.cx.types().is_nullable(ty) =>
            {
                return self.cx.watching(&FIELD_DEFAULTS, term, is_default);
            }
            _ => {}
        }
        term
    }

    /// Looks at the operand of a cast or of `instanceof`.
    pub(super) fn watch_cast(&mut self, value: ExprId, class: ClassId) -> ExprId {
        if !self.looks_for_rulings() {
            return value;
        }
        let classes = &self.cx.types().classes;
        let is_child = |&other: &ClassId| classes[other].parents().any(|parent| parent == class);
        let children: Vec<_> = classes.preorder().iter().copied().filter(is_child).collect();
        let value = self.cx.watching(&NULL_CASTS, value, is_default);
        children.into_iter().fold(value, |value, child| {
            self.cx.watching(&EXACT_CLASS, value, |cx, held| {
                cx.op(Op::IsInstance(child), &[held], TypeId::BOOL, cx.span_of(held))
            })
        })
    }

    /// The order matters only if one side has an effect, and the other is more than a constant.
    pub(super) fn watch_receiver(&mut self, object: ExprId, call: &Call<'s>) -> ExprId {
        let program = &self.cx.program;
        let has = |terms: &[ExprId], test: fn(ExprKind) -> bool| {
            terms
                .iter()
                .flat_map(|&term| self.cx.for_advice(program.walk(term)))
                .any(|part| test(program[part].kind))
        };
        let acts = |kind| matches!(kind, ExprKind::Call(..) | ExprKind::Assign(..));
        let reads = |kind| {
            matches!(
                kind,
                ExprKind::Call(..)
                    | ExprKind::Assign(..)
                    | ExprKind::Field(..)
                    | ExprKind::Index(..)
            )
        };
        let (receiver, arguments) = (&[object][..], &call.arguments[..]);
        let matters = self.looks_for_rulings()
            && (has(receiver, acts) && has(arguments, reads)
                || has(receiver, reads) && has(arguments, acts));
        if matters { self.cx.watching_any(&RECEIVER_ORDER, object) } else { object }
    }

    pub(super) fn note_interface_object(
        &mut self,
        receiver: TypeId,
        method: FuncId,
        name: Name<'s>,
    ) {
        let is_interface =
            self.cx.types().class(receiver).is_some_and(|class| self.is_interface(class));
        if is_interface && self.cx.program.functions[method].span.is_built_in() {
            self.cx.rests_on(&INTERFACE_OBJECT, name.span);
        }
    }

    /// Looks at the name of a new local, which may be that of the parameter of `main`.
    pub(super) fn note_local(&mut self, name: Name<'s>) {
        let earlier = self.cx.notes_open_points().then(|| self.find_variable(name.text)).flatten();
        if earlier.is_some_and(|it| it.meaning == Meaning::Intrinsic) {
            self.cx.rests_on(&MAIN_PARAMETER_NAME, name.span);
        }
    }

    pub(super) fn note_object_method(&mut self, routine: Routine<'s>) {
        const OF_OBJECT: [&str; 8] = [
            "clone",
            "finalize",
            "getClass",
            "hashCode",
            "notify",
            "notifyAll",
            "toString",
            "wait",
        ];
        if routine.parameters.is_empty() && OF_OBJECT.contains(&routine.name.text) {
            self.cx.rests_on(&OBJECT_METHODS, routine.name.span);
        }
    }

    /// Finds each value of an interface's type that is used as an `Object`.
    pub(super) fn note_interface_conversions(&mut self) {
        let Some(object) = self.predefined.object.filter(|_| self.cx.notes_open_points()) else {
            return;
        };
        let (program, object) = (&self.cx.program, self.type_of_class(object));
        let is_interface = |term: ExprId| {
            program.types.class(program[term].ty).is_some_and(|own| self.is_interface(own))
        };
        let conversions = program.exprs.iter().filter(|expr| {
            expr.ty == object && matches!(expr.kind, ExprKind::Op(Op::Convert, value) if program[value].iter().any(|&it| is_interface(it)))
        });
        let spans: Vec<_> = conversions.map(|expr| expr.span).collect();
        spans.into_iter().for_each(|span| self.cx.rests_on(&INTERFACE_OBJECT, span));
    }
}

/// Whether a value is 0, `false` or `null`.
fn is_default(cx: &mut Context<'_>, value: ExprId) -> ExprId {
    let (ty, span) = (cx.type_of(value), cx.span_of(value));
    let default = if cx.types().is_nullable(ty) { ExprKind::Null } else { ExprKind::Ordinal(0) };
    let default = cx.node(default, ty, span);
    cx.op(Op::Equal, &[value, default], TypeId::BOOL, span)
}
