//! Where the bytecode's registers are.
//!
//! The first 64 are variables. Each has a twin for each width of float, so that a float stays in a
//! float register round a loop; whichever are not used vanish. The rest live in the record, so that
//! what has to be done for a collection does not grow with the size of a routine. In a huge routine,
//! all of them do.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{
    InstBuilder, MemFlagsData, StackSlot, StackSlotData, StackSlotKind, Type, Value,
};
use cranelift_frontend::{FunctionBuilder, Variable};
use rustc_hash::FxHashSet;
use sem_core::types::TypeId;
use sem_runtime::bytecode::Reg;

use super::{TRUSTED, Translator};
use crate::host::{CALLER, POINT, REGISTERS};
use crate::plan::Floats;

pub(super) struct Registers {
    /// For each register in use, its variables as a word, a double and a single.
    variables: Vec<[Variable; 3]>,
    /// The registers that may be variables.
    eligible: u64,
    floats: Floats,
    /// The address of the heap's words, which a collection changes.
    heap: Option<Variable>,
    record: Option<StackSlot>,
    size: u32,
    callers_record: Value,
    /// Whether anything may collect while the routine runs.
    is_linked: bool,
    /// The references of the routines that the current one is inlined in.
    pub(super) outer_references: u64,
    /// The registers whose values the record has, and those of them whose variables are out of date.
    saved: u64,
    stale: u64,
    /// The references that have been found not to be null since paths last joined.
    checked: FxHashSet<Value>,
}

impl Registers {
    pub(super) fn new(
        b: &mut FunctionBuilder<'_>,
        callers_record: Value,
        is_huge: bool,
    ) -> Registers {
        Registers {
            variables: Vec::new(),
            eligible: if is_huge { 0 } else { u64::MAX },
            floats: Floats::default(),
            heap: (!is_huge).then(|| b.declare_var(I64)),
            record: None,
            size: 0,
            callers_record,
            is_linked: false,
            outer_references: 0,
            saved: 0,
            stale: 0,
            checked: FxHashSet::default(),
        }
    }

    pub(super) fn need(&mut self, size: u32) {
        self.size = self.size.max(size);
    }

    pub(super) fn forget_record(&mut self) {
        (self.saved, self.stale) = (0, 0);
        self.checked = FxHashSet::default();
    }

    /// Notes that a reference is not null, and says whether that is news.
    pub(super) fn note_checked(&mut self, reference: Value) -> bool {
        self.checked.insert(reference)
    }

    pub(super) fn use_floats(&mut self, floats: Floats) {
        self.floats = floats;
    }
}

fn bit(register: Reg) -> u64 {
    1u64.checked_shl(register).unwrap_or(0)
}

fn members(set: u64) -> impl Iterator<Item = Reg> {
    (0..u64::BITS - set.leading_zeros()).filter(move |&register| set & bit(register) != 0)
}

/// Registers here are counted from the start of the routine being compiled.
impl Translator<'_> {
    fn variables(&mut self, register: Reg) -> Option<[Variable; 3]> {
        if bit(register) & self.registers.eligible == 0 {
            return None;
        }
        while self.registers.variables.len() <= register as usize {
            self.registers.variables.push([I64, F64, F32].map(|ty| self.b.declare_var(ty)));
        }
        Some(self.registers.variables[register as usize])
    }

    pub(super) fn record(&mut self) -> Value {
        let slot = StackSlotData::new(StackSlotKind::ExplicitSlot, 0, 3);
        let slot =
            *self.registers.record.get_or_insert_with(|| self.b.create_sized_stack_slot(slot));
        self.b.ins().stack_addr(I64, slot, 0)
    }

    pub(super) fn get_absolute(&mut self, register: Reg) -> Value {
        if self.registers.stale & bit(register) == 0
            && let Some([word, ..]) = self.variables(register)
        {
            return self.b.use_var(word);
        }
        let record = self.record();
        let value = self.load(record, REGISTERS as u32 + register);
        if let Some([word, ..]) = self.variables(register) {
            self.b.def_var(word, value);
            self.registers.stale &= !bit(register);
        }
        value
    }

    pub(super) fn set_absolute(&mut self, register: Reg, value: Value) {
        let word = self.convert(value, I64);
        let Some([own, double, single]) = self.variables(register) else {
            let record = self.record();
            return self.store(record, REGISTERS as u32 + register, word);
        };
        self.b.def_var(own, word);
        let Floats { double: has_doubles, single: has_singles } = self.registers.floats;
        for (twin, ty) in
            [has_doubles.then_some((double, F64)), has_singles.then_some((single, F32))]
                .into_iter()
                .flatten()
        {
            let value = if self.b.func.dfg.value_type(value) == ty {
                value
            } else {
                self.convert(word, ty)
            };
            self.b.def_var(twin, value);
        }
        self.registers.saved &= !bit(register);
        self.registers.stale &= !bit(register);
    }

    /// The same bits as a word, a double or a single.
    fn convert(&mut self, value: Value, to: Type) -> Value {
        let (from, flags) = (self.b.func.dfg.value_type(value), MemFlagsData::new());
        if from == to {
            value
        } else if from == F32 {
            let bits = self.b.ins().bitcast(I32, flags, value);
            self.b.ins().uextend(I64, bits)
        } else if to == F32 {
            let bits = self.b.ins().ireduce(I32, value);
            self.b.ins().bitcast(F32, flags, bits)
        } else {
            self.b.ins().bitcast(to, flags, value)
        }
    }

    /// Brings every variable up to date, as it must be where paths join.
    pub(super) fn restore_all(&mut self) {
        members(self.registers.stale).for_each(|register| _ = self.get_absolute(register));
    }

    /// Gives the record its size, and links it to the caller's if a collection may look at it.
    pub(super) fn finish_record(&mut self) {
        let Registers { record: Some(slot), size, callers_record, is_linked, .. } = self.registers
        else {
            return;
        };
        self.b.func.sized_stack_slots[slot].size = 8 * (REGISTERS as u32 + size);
        if let Some(entry) = self.b.func.layout.entry_block().filter(|_| is_linked) {
            let mut cursor = FuncCursor::new(self.b.func).at_first_insertion_point(entry);
            let record = cursor.ins().stack_addr(I64, slot, 0);
            cursor.ins().store(TRUSTED, callers_record, record, 8 * CALLER as i32);
        }
    }
}

/// Registers here are those of the current body.
impl Translator<'_> {
    pub(super) fn get(&mut self, register: Reg) -> Value {
        self.get_absolute(self.body.base + register)
    }

    pub(super) fn get_float(&mut self, register: Reg, ty: Type) -> Value {
        let Floats { double, single } = self.registers.floats;
        match self.variables(self.body.base + register) {
            Some([_, twin, _]) if ty == F64 && double => self.b.use_var(twin),
            Some([_, _, twin]) if ty == F32 && single => self.b.use_var(twin),
            _ => {
                let word = self.get(register);
                self.convert(word, ty)
            }
        }
    }

    /// Sets a register to a word, a double or a single.
    pub(super) fn set(&mut self, register: Reg, value: Value) {
        self.set_absolute(self.body.base + register, value);
    }

    /// The sort of float that the current instruction's node gives, if any.
    fn float_type(&self) -> Option<Type> {
        match self.unit.program[self.unit.plan.bytecode.sites[self.pc as usize].expr].ty {
            TypeId::FLOAT32 => Some(F32),
            TypeId::FLOAT64 => Some(F64),
            _ => None,
        }
    }

    /// Copies each twin to its like, so that a float does not pass through a word.
    pub(super) fn copy(&mut self, to: Reg, from: Reg) {
        let word = self.get(from);
        let float = self.float_type().map(|ty| (self.get_float(from, ty), ty));
        self.set(to, word);
        self.set_twin(to, float);
    }

    pub(super) fn set_constant(&mut self, to: Reg, bits: u64) {
        let word = self.constant(bits as i64);
        let float = self.float_type().map(|ty| match ty {
            F32 => (self.b.ins().f32const(f32::from_bits(bits as u32)), ty),
            _ => (self.b.ins().f64const(f64::from_bits(bits)), ty),
        });
        self.set(to, word);
        self.set_twin(to, float);
    }

    fn set_twin(&mut self, register: Reg, float: Option<(Value, Type)>) {
        if let Some(([_, double, single], (value, ty))) =
            self.variables(self.body.base + register).zip(float)
        {
            self.b.def_var(if ty == F64 { double } else { single }, value);
        }
    }

    /// Defines the twins of some registers that were set by code which has none.
    pub(super) fn refresh_twins(&mut self, registers: impl Iterator<Item = Reg>) {
        for register in registers {
            let word = self.get(register);
            self.set(register, word);
        }
    }

    /// The references at the current instruction that are variables.
    pub(super) fn references(&self) -> u64 {
        let own = self.unit.plan.references[self.pc as usize];
        let all = self.registers.outer_references | own.checked_shl(self.body.base).unwrap_or(0);
        all & self.registers.eligible
    }

    /// Has the record hold a register's value.
    pub(super) fn save(&mut self, register: Reg) {
        if bit(register) & self.registers.eligible & !self.registers.saved != 0 {
            let (record, value) = (self.record(), self.get_absolute(register));
            self.store(record, REGISTERS as u32 + register, value);
            self.registers.saved |= bit(register);
        }
    }

    /// Emits something that may collect garbage. It is given the record, which says that the routine
    /// is at `point` and holds `references`.
    pub(super) fn collecting<T>(
        &mut self,
        point: u32,
        references: u64,
        emit: impl FnOnce(&mut Self, Value) -> T,
    ) -> T {
        members(references).for_each(|register| self.save(register));
        let (record, point) = (self.record(), self.constant(point.into()));
        self.store(record, POINT as u32, point);
        self.registers.is_linked = true;
        let result = emit(self, record);
        (self.registers.saved, self.registers.stale) = (references, references);
        self.find_heap();
        result
    }

    /// Emits a path that may collect garbage and then goes back, so that the main one pays nothing.
    pub(super) fn aside(&mut self, emit: impl FnOnce(&mut Self)) {
        let Registers { saved, stale, .. } = self.registers;
        emit(self);
        members(self.registers.stale & !stale).for_each(|register| _ = self.get_absolute(register));
        (self.registers.saved, self.registers.stale) = (saved, stale);
    }

    pub(super) fn find_heap(&mut self) {
        if let Some(variable) = self.registers.heap {
            let heap = self.read(&self.unit.addresses.shared.heap);
            self.b.def_var(variable, heap);
        }
    }

    pub(super) fn heap(&mut self) -> Value {
        match self.registers.heap {
            Some(variable) => self.b.use_var(variable),
            None => self.read(&self.unit.addresses.shared.heap),
        }
    }
}

/// A parameter that the whole routine may use.
#[derive(Clone, Copy)]
pub(super) enum Kept {
    AsValue(Value),
    InMemory(StackSlot),
}

impl Kept {
    pub(super) fn new(b: &mut FunctionBuilder<'_>, value: Value, is_huge: bool) -> Kept {
        if !is_huge {
            return Kept::AsValue(value);
        }
        let slot = b.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 8, 3));
        let address = b.ins().stack_addr(I64, slot, 0);
        b.ins().store(TRUSTED, value, address, 0);
        Kept::InMemory(slot)
    }

    pub(super) fn get(self, b: &mut FunctionBuilder<'_>) -> Value {
        match self {
            Kept::AsValue(value) => value,
            Kept::InMemory(slot) => {
                let address = b.ins().stack_addr(I64, slot, 0);
                b.ins().load(I64, TRUSTED, address, 0)
            }
        }
    }
}
