//! Printing values of any type.
//!
//! An array is `[1, 2]`, a record `(x: 1, y: 2)` and a pointer `-> ` and its target. A cell that
//! more than one pointer reaches is numbered where it first appears, `@1 -> 5`, and is just `@1`
//! after that, so shared and cyclic structures print in their own size. A pointer that stands for a
//! collection is its elements: `[1, 2]` for a chain of cells, and `<<>, 1, <>>` for a tree of them.

use std::io::Write;

use rustc_hash::FxHashMap;
use sem_core::ir::{ExprId, ExprKind};
use sem_core::types::{Integers, Type, TypeId};

use super::Runtime;
use crate::Trap;
use crate::heap::Ref;
use crate::heap::layout::{ELEMENTS, LENGTH, TARGET, cell};

/// What is still to be printed.
enum Piece {
    Text(&'static str),
    /// A value, or `None` if it is unassigned.
    Value(TypeId, Option<u64>),
    /// The elements of an array from a position on. A null array's are all unassigned.
    Elements {
        array: Ref,
        element: TypeId,
        next: u64,
        length: u64,
    },
    /// The elements of a chain of cells from one on, and the type of a pointer to it.
    Chain(TypeId, Ref),
    /// The fields of a record from a position on.
    Fields {
        record: Ref,
        ty: TypeId,
        next: u32,
    },
}

/// The state of one print.
struct Printing {
    pending: Vec<Piece>,
    references: FxHashMap<Ref, usize>,
    numbers: FxHashMap<Ref, usize>,
    /// How many more elements of untouched arrays to spell out; after those, one `_` is the array.
    blanks: u64,
    /// Whether a string is written in quotes.
    quotes: bool,
}

impl Runtime<'_> {
    pub(super) fn print(&mut self, cells: &[u64], site: ExprId) -> Result<(), Trap> {
        self.text.clear();
        let mut printing = Printing {
            pending: Vec::new(),
            references: self.heap.reachable(self.references_among(cells, site)),
            numbers: FxHashMap::default(),
            blanks: 100_000,
            quotes: false,
        };
        let program = self.program;
        for (operand, &[value, flag]) in program.operands(site).zip(cells.as_chunks().0) {
            let is_literal = matches!(program[operand].kind, ExprKind::String(_));
            printing.quotes = program.semantics.prints_literals && !is_literal;
            let mut next = Some(Piece::Value(program[operand].ty, (flag != 0).then_some(value)));
            while let Some(piece) = next {
                self.write_piece(piece, &mut printing)?;
                next = printing.pending.pop();
            }
        }
        self.console.write(&self.text)
    }

    pub(super) fn format(&mut self, ty: TypeId, value: u64) -> Result<Ref, Trap> {
        self.text.clear();
        self.write_scalar(ty, value)?;
        self.heap.new_string(&self.text)
    }

    fn write(&mut self, text: impl std::fmt::Display) {
        // Writing to a vector cannot fail.
        _ = write!(self.text, "{text}");
    }

    fn part(&self, object: Ref, offset: u32, ty: TypeId) -> Piece {
        let value = match object {
            0 => self.types.is_aggregate(ty).then_some(0),
            _ if self.types.is_aggregate(ty) => Some(self.heap.get(object, offset)),
            _ => self.heap.load_cell(object, offset).ok(),
        };
        Piece::Value(ty, value)
    }

    fn write_piece(&mut self, piece: Piece, printing: &mut Printing) -> Result<(), Trap> {
        match piece {
            Piece::Text(text) => self.write(text),
            Piece::Value(_, None) => self.write("_"),
            Piece::Value(ty, Some(value)) => return self.write_value(ty, value, printing),
            Piece::Chain(ty, pointer) => self.write_chain(ty, pointer, printing),
            Piece::Elements { next, length, .. } if next == length => self.write("]"),
            Piece::Elements { array, element, next, length } => {
                let stride = if self.types.is_aggregate(element) { 1 } else { 2 };
                let part = self.part(
                    if array == 0 { 0 } else { array + next * stride },
                    ELEMENTS,
                    element,
                );
                let rest = Piece::Elements { array, element, next: next + 1, length };
                printing.pending.extend([
                    rest,
                    part,
                    Piece::Text(if next == 0 { "" } else { ", " }),
                ]);
            }
            Piece::Fields { record, ty, next } => {
                let fields = self.types.record_fields(ty).unwrap_or_default();
                let Some(&field) = fields.get(next as usize) else {
                    return self.write_piece(Piece::Text(")"), printing);
                };
                let name = self.types.fields[field].name.clone();
                self.write(format_args!("{}{name}: ", if next == 0 { "" } else { ", " }));
                let field_type = self.types.to_mut().field_type(ty, field);
                let rest = Piece::Fields { record, ty, next: next + 1 };
                printing.pending.extend([rest, self.part(record, cell(next), field_type)]);
            }
        }
        Ok(())
    }

    fn write_value(&mut self, ty: TypeId, value: u64, printing: &mut Printing) -> Result<(), Trap> {
        match *self.types.structure(ty) {
            Type::Pointer(target) if self.types.collection(ty).is_some() => {
                self.write_collection(ty, target, value, printing)
            }
            Type::Pointer(target) if value != 0 => {
                if self.begin_cell(value, printing) {
                    self.write("-> ");
                    printing.pending.push(self.part(value, TARGET, target));
                }
            }
            Type::String if printing.quotes => {
                let text = String::from_utf8_lossy(self.heap.bytes(value)?).into_owned();
                self.write(format_args!("{text:?}"));
            }
            Type::Array { index, element, .. } => match self.length(value, index, printing) {
                Some(length) => {
                    self.write("[");
                    printing.pending.push(Piece::Elements {
                        array: value,
                        element,
                        next: 0,
                        length,
                    });
                }
                None => self.write("_"),
            },
            _ if self.types.is_aggregate(ty) && value == 0 => self.write("_"),
            _ if self.types.is_aggregate(ty) => {
                self.write("(");
                printing.pending.push(Piece::Fields { record: value, ty, next: 0 });
            }
            _ => return self.write_scalar(ty, value),
        }
        Ok(())
    }

    fn length(&self, array: Ref, index: TypeId, printing: &mut Printing) -> Option<u64> {
        if array != 0 {
            return Some(self.heap.get(array, LENGTH));
        }
        let (low, high) = self.types.bounds(index)?;
        let length =
            high.as_constant()?.checked_sub(low.as_constant()?)?.checked_add(1)?.max(0) as u64;
        printing.blanks = printing.blanks.checked_sub(length)?;
        Some(length)
    }

    /// The fields of the record in a cell.
    fn fields_in(&mut self, pointer: Ref, ty: TypeId) -> Vec<Piece> {
        let fields = self.types.record_fields(ty).unwrap_or_default().to_vec();
        let record = self.heap.get(pointer, TARGET);
        let field = |(position, field)| {
            let own = self.types.to_mut().field_type(ty, field);
            self.part(record, cell(position), own)
        };
        (0..).zip(fields).map(field).collect()
    }

    fn write_collection(
        &mut self,
        ty: TypeId,
        target: TypeId,
        first: Ref,
        printing: &mut Printing,
    ) {
        if self.types.record_fields(target).is_some_and(|fields| fields.len() == 2) {
            self.write("[");
            printing.pending.extend([Piece::Text("]"), Piece::Chain(ty, first)]);
        } else if first == 0 {
            self.write("<>");
        } else if self.begin_cell(first, printing) {
            let fields = self.fields_in(first, target).into_iter().rev();
            let closers = std::iter::once(">").chain(std::iter::repeat(", ")).map(Piece::Text);
            printing.pending.extend(closers.zip(fields).flat_map(<[_; 2]>::from));
            self.write("<");
        }
    }

    fn write_chain(&mut self, ty: TypeId, pointer: Ref, printing: &mut Printing) {
        let (Type::Pointer(target), 1..) = (self.types[ty].clone(), pointer) else { return };
        if self.heap.check_pointer(pointer).is_err() {
            return self.write("<freed>");
        }
        let mut fields = self.fields_in(pointer, target);
        if let Some(Piece::Value(_, Some(next @ 1..))) = fields.pop() {
            printing.pending.extend([Piece::Chain(ty, next), Piece::Text(", ")]);
        }
        printing.pending.extend(fields);
    }

    /// Writes the number of a cell that is shared, and says whether its contents should follow.
    fn begin_cell(&mut self, pointer: Ref, printing: &mut Printing) -> bool {
        if self.heap.check_pointer(pointer).is_err() {
            self.write("<freed>");
            return false;
        }
        if let Some(number) = printing.numbers.get(&pointer) {
            self.write(format_args!("@{number}"));
            return false;
        }
        if printing.references.get(&pointer).is_some_and(|&count| count > 1) {
            let number = printing.numbers.len() + 1;
            printing.numbers.insert(pointer, number);
            self.write(format_args!("@{number} "));
        }
        true
    }

    fn write_scalar(&mut self, ty: TypeId, value: u64) -> Result<(), Trap> {
        let (program, semantics) = (self.program, self.program.semantics);
        let ty = self.types.erase(ty);
        let float = if ty == TypeId::FLOAT32 {
            f32::from_bits(value as u32).into()
        } else {
            f64::from_bits(value)
        };
        match (&self.types[ty], semantics.decimals) {
            _ if ty == self.types.string() => self.text.extend_from_slice(self.heap.bytes(value)?),
            (Type::Int(Integers::Wrapping32 | Integers::Wrapping64 | Integers::Checked64), _) => {
                self.text.extend_from_slice(itoa::Buffer::new().format(value as i64).as_bytes())
            }
            (Type::Bool, _) => self.write(semantics.truth[usize::from(value != 0)]),
            (Type::Char, _) if !semantics.prints_literals => {
                self.write(char::from_u32(value as u32).unwrap_or(char::REPLACEMENT_CHARACTER));
            }
            (Type::Float64, _) if semantics.scientific => self.write(scientific(float)),
            (Type::Float32 | Type::Float64, _) if float.is_nan() => self.write("nan"),
            (Type::Float32 | Type::Float64, Some(decimals)) => {
                self.write(format_args!("{float:.decimals$}"))
            }
            (Type::Float32, None) => self.write(format_args!("{:?}", float as f32)),
            (Type::Float64, None) => self.write(format_args!("{float:?}")),
            (Type::Function(..), _) => self.write("<procedure>"),
            _ if self.types.is_ordinal(ty) => self.write(program.show_ordinal(ty, value as i64)),
            _ => self.write(if value == 0 { program.notation.null } else { "<object>" }),
        }
        Ok(())
    }
}

/// The fewest digits that tell a double from its neighbours, with an exponent outside 10⁻³ to 10⁷.
fn scientific(value: f64) -> String {
    if value.is_infinite() {
        return if value < 0.0 { "-Infinity" } else { "Infinity" }.into();
    }
    if value == 0.0 || value.is_nan() || (1e-3..1e7).contains(&value.abs()) {
        return format!("{value:?}");
    }
    let text = format!("{value:E}");
    if text.contains('.') { text } else { text.replace('E', ".0E") }
}
