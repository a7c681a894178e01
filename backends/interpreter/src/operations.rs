//! What each instruction does when all goes well. `sem_runtime::bytecode` says what they mean.

use sem_runtime::bytecode::{Reg, RoutineId};
use sem_runtime::heap::layout::{
    ELEMENTS, HISTORY, LENGTH, LOW, NEWEST_CELL, OUTER, PREVIOUS_CELL, ROUTINE, TARGET,
};
use sem_runtime::heap::{LayoutId, Ref};
use sem_runtime::{Trap, arithmetic};

use crate::Pause;
use crate::cpu::Cpu;

/// Where control goes after an instruction.
pub(crate) enum Flow {
    Next,
    Elsewhere,
}

/// Passes the instructions to another macro, each with its operands and its body. Control goes on
/// to the next instruction unless the body returns.
macro_rules! with_operations {
    ($user:ident) => { $user! { cpu;
        Move(to, from) { cpu.set(to, cpu.get(from)) }
        Const(to, low, high) { cpu.set(to, u64::from(high) << 32 | u64::from(low)) }
        LoadGlobal(to, slot) { let value = *cpu.global(slot); cpu.set(to, value) }
        StoreGlobal(slot, from) { *cpu.global(slot) = cpu.get(from) }
        LoadGlobalCell(to, slot) {
            require(*cpu.global(slot + 1) != 0)?;
            let value = *cpu.global(slot);
            cpu.set(to, value)
        }
        StoreGlobalCell(slot, from) { *cpu.global(slot) = cpu.get(from); *cpu.global(slot + 1) = 1 }

        Add32(to, a, b) { cpu.set_wrapped(to, cpu.int(a) + cpu.int(b)) }
        AddImmediate32(to, a, b) { cpu.set_wrapped(to, cpu.int(a) + signed(b)) }
        Subtract32(to, a, b) { cpu.set_wrapped(to, cpu.int(a) - cpu.int(b)) }
        Multiply32(to, a, b) { cpu.set_wrapped(to, cpu.int(a) * cpu.int(b)) }
        Divide32(to, a, b) { cpu.set_wrapped(to, cpu.int(a).checked_div(cpu.int(b)).ok_or(Pause::Fault)?) }
        AddLong(to, a, b) { cpu.set(to, cpu.get(a).wrapping_add(cpu.get(b))) }
        SubtractLong(to, a, b) { cpu.set(to, cpu.get(a).wrapping_sub(cpu.get(b))) }
        MultiplyLong(to, a, b) { cpu.set(to, cpu.get(a).wrapping_mul(cpu.get(b))) }
        DivideLong(to, a, b) { cpu.integers([to, a, b], arithmetic::divide_wrapping)? }
        Add64(to, a, b) { cpu.set_checked(to, cpu.int(a).checked_add(cpu.int(b)))? }
        AddImmediate64(to, a, b) { cpu.set_checked(to, cpu.int(a).checked_add(signed(b)))? }
        Subtract64(to, a, b) { cpu.set_checked(to, cpu.int(a).checked_sub(cpu.int(b)))? }
        Multiply64(to, a, b) { cpu.set_checked(to, cpu.int(a).checked_mul(cpu.int(b)))? }
        Divide64(to, a, b) { cpu.integers([to, a, b], arithmetic::divide)? }
        Remainder(to, a, b) { cpu.integers([to, a, b], arithmetic::remainder)? }
        AddExtended(to, a, b) { cpu.integers([to, a, b], arithmetic::add_extended)? }
        SubtractExtended(to, a, b) { cpu.integers([to, a, b], arithmetic::subtract_extended)? }
        MultiplyExtended(to, a, b) { cpu.integers([to, a, b], arithmetic::multiply_extended)? }
        DivideExtended(to, a, b) { cpu.integers([to, a, b], arithmetic::divide_extended)? }
        RemainderExtended(to, a, b) { cpu.integers([to, a, b], arithmetic::remainder_extended)? }
        Equal(to, a, b) { cpu.set(to, (cpu.get(a) == cpu.get(b)).into()) }
        NotEqual(to, a, b) { cpu.set(to, (cpu.get(a) != cpu.get(b)).into()) }
        Less(to, a, b) { cpu.set(to, (cpu.int(a) < cpu.int(b)).into()) }
        LessOrEqual(to, a, b) { cpu.set(to, (cpu.int(a) <= cpu.int(b)).into()) }

        AddFloat(to, a, b) { cpu.set(to, (cpu.double(a) + cpu.double(b)).to_bits()) }
        SubtractFloat(to, a, b) { cpu.set(to, (cpu.double(a) - cpu.double(b)).to_bits()) }
        MultiplyFloat(to, a, b) { cpu.set(to, (cpu.double(a) * cpu.double(b)).to_bits()) }
        DivideFloat(to, a, b) { cpu.set(to, (cpu.double(a) / cpu.double(b)).to_bits()) }
        NegateFloat(to, a) { cpu.set(to, (-cpu.double(a)).to_bits()) }
        EqualFloat(to, a, b) { cpu.set(to, (cpu.double(a) == cpu.double(b)).into()) }
        LessFloat(to, a, b) { cpu.set(to, (cpu.double(a) < cpu.double(b)).into()) }
        LessOrEqualFloat(to, a, b) { cpu.set(to, (cpu.double(a) <= cpu.double(b)).into()) }
        ExtendedToFloat(to, a) { cpu.set(to, arithmetic::extended_to_float(cpu.int(a)).to_bits()) }
        IntToFloat(to, a) { cpu.set(to, (cpu.int(a) as f64).to_bits()) }
        AddSingle(to, a, b) { cpu.set_single(to, cpu.single(a) + cpu.single(b)) }
        SubtractSingle(to, a, b) { cpu.set_single(to, cpu.single(a) - cpu.single(b)) }
        MultiplySingle(to, a, b) { cpu.set_single(to, cpu.single(a) * cpu.single(b)) }
        DivideSingle(to, a, b) { cpu.set_single(to, cpu.single(a) / cpu.single(b)) }
        EqualSingle(to, a, b) { cpu.set(to, (cpu.single(a) == cpu.single(b)).into()) }
        LessSingle(to, a, b) { cpu.set(to, (cpu.single(a) < cpu.single(b)).into()) }
        LessOrEqualSingle(to, a, b) { cpu.set(to, (cpu.single(a) <= cpu.single(b)).into()) }
        IntToSingle(to, a) { cpu.set_single(to, cpu.int(a) as f32) }
        Widen(to, a) { cpu.set(to, f64::from(cpu.single(a)).to_bits()) }
        Narrow(to, a) { cpu.set_single(to, cpu.double(a) as f32) }

        Step() { cpu.machine.steps_left = cpu.machine.steps_left.checked_sub(1).ok_or(Pause::Fault)? }
        Jump(target) { return cpu.jump_if(true, target) }
        JumpIfEqual(a, b, target) { return cpu.jump_if(cpu.get(a) == cpu.get(b), target) }
        JumpIfNotEqual(a, b, target) { return cpu.jump_if(cpu.get(a) != cpu.get(b), target) }
        JumpIfLess(a, b, target) { return cpu.jump_if(cpu.int(a) < cpu.int(b), target) }
        JumpIfLessOrEqual(a, b, target) { return cpu.jump_if(cpu.int(a) <= cpu.int(b), target) }
        JumpIfEqualImmediate(a, b, target) { return cpu.jump_if(cpu.int(a) == signed(b), target) }
        JumpIfNotEqualImmediate(a, b, target) { return cpu.jump_if(cpu.int(a) != signed(b), target) }
        JumpIfLessImmediate(a, b, target) { return cpu.jump_if(cpu.int(a) < signed(b), target) }
        JumpIfGreaterImmediate(a, b, target) { return cpu.jump_if(cpu.int(a) > signed(b), target) }

        Call(_to, first, target) { cpu.push_frame(first)?; return cpu.jump_if(true, target) }
        CallMethod(_to, first, table) {
            let class = LayoutId::from_raw_unchecked(*cpu.field(first, 0)? as u32);
            let routine = cpu.runtime.bytecode.methods[table as usize].target(class).ok_or(Pause::Fault)?;
            cpu.push_frame(first)?;
            return cpu.enter(routine)
        }
        CallClosure(_to, first) {
            let routine = cpu.routine_of(first)?;
            cpu.push_frame(first)?;
            return cpu.enter(routine)
        }
        TailCall(first, count, target) { cpu.shift_arguments(first, count); return cpu.jump_if(true, target) }
        TailCallClosure(first, count) {
            let routine = cpu.routine_of(first)?;
            cpu.shift_arguments(first, count);
            return cpu.enter(routine)
        }
        Return(from) {
            let result = cpu.get(from);
            cpu.pop_frame()?;
            cpu.set(cpu.slot().operands[0], result);
            cpu.advance();
            return Ok(Flow::Elsewhere)
        }
        Outer(to, levels) {
            let outer = (0..levels).fold(cpu.get(0), |closure, _| *cpu.word(closure, OUTER));
            cpu.set(to, outer)
        }
        Service(to, first, service) {
            let (pc, (service, count)) = (cpu.pc(), cpu.runtime.bytecode.services[service as usize]);
            let outcome = cpu.with_runtime(first, count, |runtime, arguments| runtime.serve(service, arguments, pc));
            let result = cpu.unless_trapped(outcome)?;
            cpu.set(to, result)
        }

        New(to, layout, size) { let object = cpu.new_object(layout, size)?; cpu.set(to, object) }
        Allocate(to, layout, site) { let cell = cpu.new_cell(layout, site)?; cpu.set(to, cell) }
        Free(pointer, site) { cpu.free(pointer, site)? }
        LoadField(to, object, at) { let value = *cpu.field(object, at)?; cpu.set(to, value) }
        StoreField(object, at, from) { *cpu.field(object, at)? = cpu.get(from) }
        LoadCell(to, object, at) { cpu.load_cell(to, cpu.object(object)? + u64::from(at))? }
        StoreCell(object, at, from) { cpu.store_cell(cpu.object(object)? + u64::from(at), from) }
        LoadVector(to, vector, index) { let value = *cpu.component(vector, index)?; cpu.set(to, value) }
        StoreVector(vector, index, from) { *cpu.component(vector, index)? = cpu.get(from) }
        LoadElement(to, array, index) {
            let element = cpu.element(array, index, 1)?;
            let value = *cpu.word(element, 0);
            cpu.set(to, value)
        }
        StoreElement(array, index, from) {
            let element = cpu.element(array, index, 1)?;
            *cpu.word(element, 0) = cpu.get(from)
        }
        LoadItem(to, array, index) { let item = cpu.element(array, index, 2)?; cpu.load_cell(to, item)? }
        StoreItem(array, index, from) { let item = cpu.element(array, index, 2)?; cpu.store_cell(item, from) }
        LoadItemFlag(to, array, index) {
            let item = cpu.element(array, index, 2)?;
            let flag = *cpu.word(item, 1);
            cpu.set(to, flag)
        }
        ClearItem(array, index) { let item = cpu.element(array, index, 2)?; *cpu.word(item, 1) = 0 }
        IsInstance(to, object, class) { let is = cpu.is_instance(object, class); cpu.set(to, is.into()) }

        CheckAssigned(flag) { require(cpu.get(flag) != 0)? }
        CheckObject(object) { cpu.object(object)?; }
        CheckPointer(pointer) { require(*cpu.field(pointer, HISTORY)? >> 32 == 0)? }
        CheckDivisor(divisor) { require(cpu.double(divisor) != 0.0)? }
        CheckFloat(result, a, b) { require(arithmetic::is_sound(cpu.double(result), cpu.double(a), cpu.double(b)))? }
        CheckRange(value, low, high) { require((cpu.int(low)..=cpu.int(high)).contains(&cpu.int(value)))? }
        CheckRangeImmediate(value, low, high) { require((signed(low)..=signed(high)).contains(&cpu.int(value)))? }
        CheckFinite(value) { require(arithmetic::is_finite(cpu.int(value)))? }
    }};
}
pub(crate) use with_operations;

macro_rules! define_functions {
    ($cpu:ident; $($name:ident($($operand:ident),*) $body:block)*) => {$(
        #[inline(always)]
        #[allow(non_snake_case, unreachable_code, reason = "it is named after its instruction, and may jump")]
        pub(crate) fn $name($cpu: &mut Cpu<'_, '_>) -> Result<Flow, Pause> {
            let [$($operand,)* ..] = $cpu.slot().operands;
            $body;
            Ok(Flow::Next)
        }
    )*};
}
with_operations!(define_functions);

#[inline(always)]
fn require(holds: bool) -> Result<(), Pause> {
    if holds {
        return Ok(());
    }
    std::hint::cold_path();
    Err(Pause::Fault)
}

#[inline(always)]
fn signed(operand: u32) -> i64 {
    (operand as i32).into()
}

/// Numbers.
impl Cpu<'_, '_> {
    #[inline(always)]
    fn int(&self, register: Reg) -> i64 {
        self.get(register) as i64
    }

    #[inline(always)]
    fn double(&self, register: Reg) -> f64 {
        f64::from_bits(self.get(register))
    }

    #[inline(always)]
    fn single(&self, register: Reg) -> f32 {
        f32::from_bits(self.get(register) as u32)
    }

    #[inline(always)]
    fn set_single(&mut self, to: Reg, value: f32) {
        self.set(to, value.to_bits().into());
    }

    #[inline(always)]
    fn set_wrapped(&mut self, to: Reg, value: i64) {
        self.set(to, i64::from(value as i32) as u64);
    }

    #[inline(always)]
    fn set_checked(&mut self, to: Reg, value: Option<i64>) -> Result<(), Pause> {
        value.map(|value| self.set(to, value as u64)).ok_or(Pause::Fault)
    }

    #[inline(always)]
    fn integers(
        &mut self,
        [to, a, b]: [Reg; 3],
        operation: impl Fn(i64, i64) -> Result<i64, Trap>,
    ) -> Result<(), Pause> {
        self.set_checked(to, operation(self.int(a), self.int(b)).ok())
    }
}

/// Control.
impl Cpu<'_, '_> {
    #[inline(always)]
    fn jump_if(&mut self, condition: bool, distance: u32) -> Result<Flow, Pause> {
        if !condition {
            // A real branch lets the host guess, where a conditional move would make it wait.
            std::hint::cold_path();
            return Ok(Flow::Next);
        }
        self.jump(distance);
        Ok(Flow::Elsewhere)
    }

    #[inline(always)]
    fn enter(&mut self, routine: RoutineId) -> Result<Flow, Pause> {
        self.go_to(self.runtime.bytecode.routines[routine].start);
        Ok(Flow::Elsewhere)
    }

    #[inline(always)]
    fn routine_of(&mut self, closure: Reg) -> Result<RoutineId, Pause> {
        Ok(RoutineId::from_raw_unchecked(*self.field(closure, ROUTINE)? as u32))
    }

    #[inline(always)]
    fn shift_arguments(&mut self, first: Reg, count: u32) {
        // There are too few for the compiler's vectorised copy to pay.
        (0..count).for_each(|position| {
            self.set(position, self.get(std::hint::black_box(first + position)))
        });
    }

    #[inline(always)]
    fn unless_trapped<T>(&mut self, outcome: Result<T, Trap>) -> Result<T, Pause> {
        outcome.map_err(|trap| {
            self.machine.trap = Some(trap);
            Pause::Fault
        })
    }
}

/// Objects.
impl Cpu<'_, '_> {
    #[inline(always)]
    fn new_object(&mut self, layout: u32, size: u32) -> Result<Ref, Pause> {
        let reserved = self.runtime.heap.reserve(size as usize);
        self.unless_trapped(reserved)?;
        let object = self.runtime.heap.top as Ref;
        self.runtime.heap.top += size as usize;
        *self.word(object, 0) = layout.into();
        Ok(object)
    }

    #[inline(always)]
    fn new_cell(&mut self, layout: u32, site: u32) -> Result<Ref, Pause> {
        let cell = self.new_object(layout, TARGET + 2)?;
        *self.word(cell, HISTORY) = site.into();
        *self.word(cell, PREVIOUS_CELL) = std::mem::replace(self.word(0, NEWEST_CELL), cell);
        Ok(cell)
    }

    #[inline(always)]
    fn free(&mut self, pointer: Reg, site: u32) -> Result<(), Pause> {
        let cell = self.object(pointer)?;
        require(*self.word(cell, HISTORY) >> 32 == 0)?;
        *self.word(cell, HISTORY) |= u64::from(site + 1) << 32;
        *self.word(cell, TARGET) = 0;
        *self.word(cell, TARGET + 1) = 0;
        Ok(())
    }

    #[inline(always)]
    fn object(&self, register: Reg) -> Result<Ref, Pause> {
        require(self.get(register) != 0).map(|()| self.get(register))
    }

    #[inline(always)]
    fn field(&mut self, object: Reg, offset: u32) -> Result<&mut u64, Pause> {
        Ok(self.word(self.object(object)?, offset))
    }

    #[inline(always)]
    fn component(&mut self, vector: Reg, index: Reg) -> Result<&mut u64, Pause> {
        let (vector, index) = (self.get(vector), self.get(index));
        require(index < *self.word(vector, LENGTH))?;
        Ok(self.word(vector + index, ELEMENTS))
    }

    /// The address of an element, in an array whose elements take `stride` words.
    #[inline(always)]
    fn element(&mut self, array: Reg, index: Reg, stride: u64) -> Result<Ref, Pause> {
        let array = self.get(array);
        let position = self.get(index).wrapping_sub(*self.word(array, LOW));
        require(position < *self.word(array, LENGTH))?;
        Ok(array + u64::from(ELEMENTS) + position * stride)
    }

    #[inline(always)]
    fn load_cell(&mut self, to: Reg, cell: Ref) -> Result<(), Pause> {
        require(*self.word(cell, 1) != 0)?;
        let value = *self.word(cell, 0);
        self.set(to, value);
        Ok(())
    }

    #[inline(always)]
    fn store_cell(&mut self, cell: Ref, from: Reg) {
        *self.word(cell, 0) = self.get(from);
        *self.word(cell, 1) = 1;
    }

    #[inline(always)]
    fn is_instance(&mut self, object: Reg, class: u32) -> bool {
        let classes = &self.runtime.program.types.classes;
        let descendants = classes.descendants(classes.preorder()[class as usize]);
        self.field(object, 0).is_ok_and(|own| descendants.contains(&(*own as u32)))
    }
}
