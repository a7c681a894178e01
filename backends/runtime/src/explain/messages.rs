//! What is said about each trap.

use sem_core::diagnostic::{Diagnostic, count};
use sem_core::ir::{ExprId, ExprKind, Op};
use sem_core::source::{Excerpt, Span};
use sem_core::types::{Integers, Type, TypeId};

use super::Explainer;
use crate::heap::LayoutId;
use crate::{Limits, Trap};

impl Explainer<'_> {
    fn quote(&self, expr: ExprId) -> Excerpt<'_> {
        Excerpt(self.source.slice(self.program[expr].span))
    }

    fn operand(&self, expr: ExprId, position: usize) -> ExprId {
        self.program.operands(expr).nth(position).unwrap_or(expr)
    }

    /// Shows an ordinal of the same type as an operand of `expr`.
    fn like_operand(&self, expr: ExprId, position: usize) -> impl Fn(i64) -> String {
        let ty = self.program[self.operand(expr, position)].ty;
        move |value| self.program.show_ordinal(ty, value)
    }

    pub(super) fn describe(&self, trap: Trap, expr: ExprId, span: Span) -> Diagnostic {
        let error = |code, message: String| Diagnostic::coded(code, span, message);
        let show = self.like_operand(expr, 0);
        let range = |[low, high]: [i64; 2]| format!("{}..{}", show(low), show(high));
        match trap {
            Trap::Null => self.null(expr, span),
            Trap::Dangling { allocated, freed } => self.dangling(expr, span, allocated, freed),
            Trap::Unassigned => self.unassigned(expr, span),
            Trap::Unimplemented => {
                error("runtime::unimplemented", "this is not implemented".into())
            }
            Trap::NoResult => self.no_result(expr, span),
            Trap::Index { index, low, length } => self.index(expr, span, index, low, length),
            Trap::Range { value, low, high } => self.range(expr, span, value, low, high),
            Trap::EmptyRange { low, high } => {
                error("runtime::empty-range", format!("the range {} is empty", range([low, high])))
                    .label("the lower bound is above the upper")
            }
            Trap::Bounds { expected, found } => {
                let (expected, found) = (range(expected), range(found));
                let message = format!("expected an array with bounds {expected}, found {found}");
                error("runtime::bounds", message).label(format!("this has bounds {found}"))
            }
            Trap::NegativeLength(length) => {
                error("runtime::negative-length", format!("an array cannot have {length} elements"))
            }
            Trap::TooLarge { scalars, most } => too_large(span, scalars, most),
            Trap::Variant { tag, active } => self.variant(expr, span, tag, active),
            Trap::DuplicateLabel(label) => {
                let message = format!("two variants have the label {}", show(label));
                error("runtime::duplicate-label", message)
            }
            Trap::Cast(layout) => self.cast(expr, span, layout),
            Trap::DivisionByZero => self.division_by_zero(expr, span),
            Trap::Overflow => error("runtime::overflow", "integer overflow".into())
                .label("the result does not fit in 64 bits"),
            Trap::Indeterminate => {
                let help =
                    "`inf - inf`, `0 * inf`, `inf / inf` and the remainder of `inf` are undefined";
                error("runtime::indeterminate", "this operation on `inf` has no value".into())
                    .help(help)
            }
            Trap::EndOfInput => error("runtime::input", "the input has ended".into())
                .label("nothing is left to read"),
            Trap::BadInput => self.bad_input(expr, span),
            Trap::Calls | Trap::Steps | Trap::Memory | Trap::HeapFull(_) => self.limit(trap, span),
            Trap::Output(kind) => {
                error("runtime::output", format!("cannot write the output: {kind}"))
            }
        }
    }

    fn dangling(&self, expr: ExprId, span: Span, allocated: ExprId, freed: ExprId) -> Diagnostic {
        let pointer = self.quote(self.operand(expr, 0));
        let message = format!("the cell reached through `{pointer}` has been freed");
        Diagnostic::coded("runtime::dangling", span, message)
            .label("used after the cell was freed")
            .related(self.program[allocated].span, "the cell was allocated here")
            .related(self.program[freed].span, "and freed here")
            .help("freeing a cell leaves every pointer to it dangling")
    }

    fn no_result(&self, expr: ExprId, span: Span) -> Diagnostic {
        let message = format!("the function ends without assigning `{}`", self.quote(expr));
        Diagnostic::coded("runtime::no-result", span, message)
            .label("this holds the result")
            .help("assign it on every path through the function")
    }

    fn cast(&self, expr: ExprId, span: Span, found: LayoutId) -> Diagnostic {
        let (program, classes) = (self.program, &self.program.types.classes);
        let class = Excerpt(&classes[classes.preorder()[found.index()]].name);
        let target = program.show(program[expr].ty);
        let message = format!("an object of class `{class}` cannot be cast to `{target}`");
        Diagnostic::coded("runtime::cast", span, message)
            .label(format!("`{class}` does not inherit from `{target}`"))
    }

    fn division_by_zero(&self, expr: ExprId, span: Span) -> Diagnostic {
        let (position, label) = match self.program[expr].kind {
            ExprKind::Op(Op::Power, _) => (0, "this is 0, and the exponent is negative"),
            _ => (1, "this is 0"),
        };
        let zero = self.program[self.operand(expr, position)].span;
        let place = if zero.is_built_in() { span } else { zero };
        Diagnostic::coded("runtime::division-by-zero", place, "division by zero").label(label)
    }

    fn bad_input(&self, expr: ExprId, span: Span) -> Diagnostic {
        let (program, input) = (self.program, String::from_utf8_lossy(self.bad_input));
        let ty = program.show(program.types.erase(program[expr].ty));
        let message = format!("the input `{}` is not a value of type `{ty}`", Excerpt(&input));
        Diagnostic::coded("runtime::input", span, message).label("read here")
    }

    fn limit(&self, trap: Trap, span: Span) -> Diagnostic {
        let Limits { calls, steps, memory_bytes, .. } = self.limits;
        let (code, message, help) = match trap {
            Trap::Calls => (
                "limit::calls",
                format!("more than {calls} calls are nested, which is the limit"),
                "the recursion never reaches its base case, or needs to become a loop",
            ),
            Trap::Steps => (
                "limit::steps",
                format!(
                    "the program is still running after {}, which is the limit",
                    count(steps as usize, "step")
                ),
                "a step is a call or a turn of a loop; `--max-steps` sets the limit",
            ),
            _ => (
                "limit::memory",
                format!(
                    "the program needs more than {} MiB of memory, which is the limit",
                    memory_bytes >> 20
                ),
                "`--max-memory` sets the limit",
            ),
        };
        Diagnostic::coded(code, span, message).label("stopped here").help(help)
    }

    fn null(&self, expr: ExprId, span: Span) -> Diagnostic {
        let (program, null) = (self.program, self.program.notation.null);
        let reference = self.operand(expr, 0);
        let consequence = match program[expr].kind {
            ExprKind::Field(_, field) => {
                format!("it has no field `{}`", Excerpt(&program.types.fields[field].name))
            }
            ExprKind::Call(..) => "no method can be called on it".into(),
            ExprKind::Index(..) | ExprKind::Op(Op::Length, _) => "it has no elements".into(),
            ExprKind::Op(Op::Free, _) => "there is nothing to free".into(),
            ExprKind::Op(Op::Print, _) => "there is nothing to print".into(),
            _ => "it points to nothing".into(),
        };
        if program[reference].span.is_built_in() {
            return Diagnostic::coded(
                "runtime::null",
                span,
                format!("the argument is {null}, so {consequence}"),
            );
        }
        let message = format!("`{}` is {null}, so {consequence}", self.quote(reference));
        // A place may have been fixed on an earlier line; the error belongs to the line that uses it.
        let place = program[reference].span;
        let inside = span.start <= place.start && place.end <= span.end;
        Diagnostic::coded("runtime::null", if inside { place } else { span }, message)
            .label(format!("this is {null}"))
    }

    fn unassigned(&self, expr: ExprId, span: Span) -> Diagnostic {
        let (message, declared) = match self.program[expr].kind {
            ExprKind::Op(..) => {
                ("an array that is compared has an unassigned element".into(), Span::BUILT_IN)
            }
            _ if self.program[expr].span.is_built_in() => {
                ("this reads an element that is unassigned".into(), Span::BUILT_IN)
            }
            kind => (
                format!("`{}` is read before it is assigned", self.quote(expr)),
                if let ExprKind::Var(id) = kind {
                    self.program.variables[id].span
                } else {
                    Span::BUILT_IN
                },
            ),
        };
        Diagnostic::coded("runtime::unassigned", span, message)
            .label("this has no value yet")
            .related(declared, "declared here, with no value")
    }

    fn index(&self, expr: ExprId, span: Span, index: i64, low: i64, length: u64) -> Diagnostic {
        let show = self.like_operand(expr, 1);
        let (index, high) = (show(index), show(low.wrapping_add(length as i64).wrapping_sub(1)));
        let message = match length {
            0 => format!("the index {index} is out of bounds: the array is empty"),
            _ => format!("the index {index} is outside the bounds {}..{high}", show(low)),
        };
        match self.program[self.operand(expr, 1)].span {
            Span::BUILT_IN => {
                Diagnostic::coded("runtime::index", span, message).label("in this call")
            }
            place => Diagnostic::coded("runtime::index", place, message)
                .label(format!("this is {index}")),
        }
    }

    fn range(&self, expr: ExprId, span: Span, value: i64, low: i64, high: i64) -> Diagnostic {
        let (program, ty) = (self.program, self.program[expr].ty);
        let show = |value| program.show_ordinal(ty, value);
        let bounds = format!("{}..{}", show(low), show(high));
        let message = match program.types[ty] {
            Type::Int(Integers::Extended64) => {
                return Diagnostic::coded(
                    "runtime::range",
                    span,
                    "a loop cannot count from or to `inf`",
                );
            }
            Type::Range(..) | Type::Int(_) => {
                format!("{} is outside the range {bounds}", show(value))
            }
            _ if value < low => format!("`{}` has no value before {}", program.show(ty), show(low)),
            _ => format!("`{}` has no value after {}", program.show(ty), show(high)),
        };
        Diagnostic::coded("runtime::range", span, message)
            .label(format!("this must be in {bounds}"))
    }

    fn variant(&self, expr: ExprId, span: Span, tag: Option<i64>, active: u32) -> Diagnostic {
        let types = &self.program.types;
        let (wanted, owner) = match self.program[expr].kind {
            ExprKind::Field(_, field) => (&*types.fields[field].name, types.fields[field].owner),
            _ => ("", TypeId::ERROR),
        };
        let field = |position: u32| {
            Some(&types.fields[*types.record_fields(owner)?.get(position as usize)?])
        };
        let name = |position| Excerpt(field(position).map_or("", |field| &field.name));
        let reason = match tag.zip(field(0)) {
            Some((tag, field)) => {
                format!(
                    "`{}` is {}, which selects `{}`",
                    name(0),
                    self.program.show_ordinal(field.ty, tag),
                    name(active)
                )
            }
            None => format!("the tag `{}` has not been set", name(0)),
        };
        Diagnostic::coded(
            "runtime::variant",
            span,
            format!("the variant `{}` is not active", Excerpt(wanted)),
        )
        .label(reason)
        .help(format!("assign `{}` first, to choose the variant", name(0)))
    }
}

fn too_large(span: Span, scalars: f64, most: f64) -> Diagnostic {
    let scalars =
        if scalars < 1e15 { format!("{scalars}") } else { format!("about {scalars:.1e}") };
    let message = format!("this would hold {scalars} scalars, and the limit is {most}");
    Diagnostic::coded("runtime::too-large", span, message)
        .help("give its arrays smaller index types")
}
