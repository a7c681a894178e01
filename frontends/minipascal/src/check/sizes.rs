//! How many scalars a variable holds, which is limited. Bounds may only be known when the program
//! runs, so a size is a term. It is a float, which cannot overflow however types multiply.

use sem_core::ir::Check;
use sem_core::prelude::*;
use sem_core::types::FieldKind;

use super::{INTEGER, MiniPascal};

const MOST_SCALARS: f64 = (1 << 24) as f64;
const SIZE: TypeId = TypeId::FLOAT64;

impl MiniPascal<'_, '_> {
    /// The check that a variable of a type can be made, unless it is sure to pass.
    pub(super) fn check_size(&mut self, ty: TypeId, span: Span) -> Option<ExprId> {
        let size = *self.sizes.get(&ty)?;
        let most = self.number(MOST_SCALARS, span);
        let is_in_doubt = self.known_size(size).is_none_or(|size| size > MOST_SCALARS);
        is_in_doubt.then(|| self.cx.op(Op::Check(Check::Size), &[size, most], TypeId::VOID, span))
    }

    pub(super) fn work_out_size(&mut self, ty: TypeId, span: Span, items: &mut Vec<ExprId>) {
        let types = self.cx.types();
        let size = if let Type::Array { index, element, .. } = *types.structure(ty) {
            let (count, each) =
                (self.count_values(index, span, items), self.size_of(element, span));
            self.combine(Op::Multiply, count, each, items)
        } else if let Some(fields) = types.record_fields(ty) {
            let fields: Vec<_> = fields
                .iter()
                .map(|&field| (types.fields[field].kind, types.fields[field].ty))
                .collect();
            let [mut fixed, mut largest_variant] = [self.number(0.0, span); 2];
            for (kind, ty) in fields {
                let size = self.size_of(ty, span);
                match kind {
                    FieldKind::Plain | FieldKind::Tag => {
                        fixed = self.combine(Op::Add, fixed, size, items)
                    }
                    _ => largest_variant = self.combine(Op::Greater, largest_variant, size, items),
                }
            }
            self.combine(Op::Add, fixed, largest_variant, items)
        } else {
            return;
        };
        self.sizes.insert(ty, size);
    }

    fn size_of(&mut self, ty: TypeId, span: Span) -> ExprId {
        self.sizes.get(&ty).copied().unwrap_or_else(|| self.number(1.0, span))
    }

    fn count_values(&mut self, ordinal: TypeId, span: Span, items: &mut Vec<ExprId>) -> ExprId {
        let (host, one) = (self.cx.types().erase(ordinal), self.number(1.0, span));
        let Some((low, high)) = self.cx.types().bounds(ordinal) else { return one };
        let [low, high] = [low, high].map(|bound| match bound.as_constant() {
            Some(value) => self.number(value as f64, span),
            None => {
                let value = self.cx.bound_value(bound, host, span);
                let place = self.cx.convert(value, INTEGER);
                self.cx.convert(place, SIZE)
            }
        });
        let distance = self.combine(Op::Subtract, high, low, items);
        self.combine(Op::Add, distance, one, items)
    }

    fn number(&mut self, value: f64, span: Span) -> ExprId {
        self.cx.node(ExprKind::Float(value), SIZE, span)
    }

    fn known_size(&self, size: ExprId) -> Option<f64> {
        if let ExprKind::Float(value) = self.cx.program[size].kind { Some(value) } else { None }
    }

    /// Applies an operation to two sizes, now if both are known. `Greater` gives the greater.
    fn combine(&mut self, op: Op, left: ExprId, right: ExprId, items: &mut Vec<ExprId>) -> ExprId {
        let span = self.cx.span_of(left);
        let result = match (op, self.known_size(left).zip(self.known_size(right))) {
            (Op::Add, Some((a, b))) => return self.number(a + b, span),
            (Op::Subtract, Some((a, b))) => return self.number(a - b, span),
            (Op::Multiply, Some((a, b))) => return self.number(a * b, span),
            (_, Some((a, b))) => return self.number(a.max(b), span),
            (Op::Greater, None) => {
                let test = self.cx.op(op, &[left, right], TypeId::BOOL, span);
                self.cx.node(ExprKind::If(test, left, right), SIZE, span)
            }
            (_, None) => self.cx.op(op, &[left, right], SIZE, span),
        };
        self.cx.hold(result, items)
    }
}
