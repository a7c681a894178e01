//! Comparing arrays, records and pointers. The first part that differs decides.

use std::cmp::Ordering;

use sem_core::ir::Op;

use super::layout::{ELEMENTS, LENGTH, LOW, cell};
use super::{Heap, Layout, Ref, Repr};
use crate::Trap;

/// Two aggregates of one type, and the position of the next part to compare.
type Progress = (Ref, Ref, u64);

impl Heap<'_> {
    /// Applies a comparison to two aggregates, or to two pointers.
    pub(crate) fn compare(&self, op: Op, repr: Repr, left: u64, right: u64) -> Result<bool, Trap> {
        let order = match repr {
            Repr::Aggregate => self.order_of_aggregates(op, left, right)?,
            _ => self.order_of_scalars(op, repr, left, right)?,
        };
        Ok(match op {
            Op::Less => order.is_lt(),
            Op::LessOrEqual => order.is_le(),
            Op::Greater => order.is_gt(),
            Op::GreaterOrEqual => order.is_ge(),
            Op::NotEqual => order.is_ne(),
            _ => order.is_eq(),
        })
    }

    fn order_of_aggregates(&self, op: Op, left: Ref, right: Ref) -> Result<Ordering, Trap> {
        let mut open: Vec<Progress> = vec![(left, right, 0)];
        while let Some((left, right, position)) = open.pop() {
            let shapes =
                if position == 0 { self.order_of_bounds(left, right)? } else { Ordering::Equal };
            if shapes.is_ne() {
                return Ok(shapes);
            }
            let Some((at, repr)) = self.part_at(left, position) else { continue };
            open.push((left, right, position + 1));
            if repr == Repr::Aggregate {
                open.push((self.get(left + at, 0), self.get(right + at, 0), 0));
                continue;
            }
            let (a, b) = (self.load_cell(left + at, 0)?, self.load_cell(right + at, 0)?);
            let order = self.order_of_scalars(op, repr, a, b)?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(Ordering::Equal)
    }

    /// Arrays with different bounds are told apart by those alone. Records have none.
    fn order_of_bounds(&self, left: Ref, right: Ref) -> Result<Ordering, Trap> {
        let layout =
            self.layout_of(left).and(self.layout_of(right)).map_err(|_| Trap::Unassigned)?;
        let bounds = |array| (self.get(array, LOW) as i64, self.get(array, LENGTH));
        Ok(match self.layouts.all[layout] {
            Layout::Sequence { .. } => bounds(left).cmp(&bounds(right)),
            Layout::Fixed { .. } | Layout::Text => Ordering::Equal,
        })
    }

    /// The offset of an element or a field, and what it holds.
    fn part_at(&self, aggregate: Ref, position: u64) -> Option<(u64, Repr)> {
        match &self.layouts.all[self.layout_at(aggregate)] {
            &Layout::Sequence { element, stride } => (position < self.get(aggregate, LENGTH))
                .then(|| (u64::from(ELEMENTS) + position * u64::from(stride), element)),
            Layout::Fixed { words, traced, floats, .. } => {
                let offset = Some(cell(position as u32)).filter(|offset| offset < words)?;
                let among = |slots: &[(u32, Repr)]| {
                    slots.binary_search_by_key(&offset, |slot| slot.0).ok().map(|at| slots[at].1)
                };
                Some((offset.into(), among(traced).or(among(floats)).unwrap_or(Repr::Word)))
            }
            Layout::Text => None,
        }
    }

    fn order_of_scalars(&self, op: Op, repr: Repr, a: u64, b: u64) -> Result<Ordering, Trap> {
        let order = match repr {
            Repr::Double => f64::from_bits(a).partial_cmp(&f64::from_bits(b)),
            Repr::Single => f32::from_bits(a as u32).partial_cmp(&f32::from_bits(b as u32)),
            Repr::Reference if !matches!(op, Op::Equal | Op::NotEqual) => {
                Some(self.order_of_cells(a, b)?)
            }
            _ => Some((a as i64).cmp(&(b as i64))),
        };
        Ok(order.unwrap_or(Ordering::Less))
    }

    /// Null comes first, and then the older cell. Addresses would not do, since the collector moves
    /// cells; and it forgets the age of a freed one.
    fn order_of_cells(&self, a: Ref, b: Ref) -> Result<Ordering, Trap> {
        if a == b || a == 0 || b == 0 {
            return Ok(a.cmp(&b));
        }
        self.check_pointer(a).and(self.check_pointer(b))?;
        let newer = self.cells().find(|&cell| cell == a || cell == b);
        Ok(if newer == Some(a) { Ordering::Greater } else { Ordering::Less })
    }
}
