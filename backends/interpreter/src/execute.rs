//! The loop over instructions. `sem_runtime::bytecode` says what each one means.

use sem_runtime::arithmetic::{self, checked};
use sem_runtime::bytecode::{Instr, Reg, RoutineId};
use sem_runtime::heap::layout::{OUTER, ROUTINE};
use sem_runtime::{Runtime, Trap};

use crate::{Caller, Machine, Observer, Pause};

impl Machine {
    /// Runs until the program ends, fails, or needs more memory. It is one long function so that
    /// the position and the frame stay in the processor's registers.
    pub(crate) fn execute(
        &mut self,
        runtime: &mut Runtime<'_>,
        observer: &mut impl Observer,
    ) -> Result<Pause, Trap> {
        let (bytecode, classes) = (runtime.bytecode, &runtime.program.types.classes);
        let (code, most_calls) = (&bytecode.code[..], runtime.limits.calls);
        let mut pc = self.pc;
        let mut frame;

        macro_rules! word {
            ($register:expr) => {
                frame[$register as usize]
            };
        }
        macro_rules! int {
            ($register:expr) => {
                word!($register) as i64
            };
        }
        macro_rules! float {
            ($register:expr) => {
                f64::from_bits(word!($register))
            };
        }
        /// Like `?`, but notes which instruction failed.
        macro_rules! attempt {
            ($outcome:expr) => {
                match $outcome {
                    Ok(value) => value,
                    Err(trap) => {
                        self.pc = pc;
                        return Err(trap);
                    }
                }
            };
        }
        macro_rules! require {
            ($condition:expr, $trap:expr) => {
                attempt!(if $condition { Ok(()) } else { Err($trap) })
            };
        }
        macro_rules! jump_if {
            ($condition:expr, $target:expr) => {
                if $condition {
                    pc = $target;
                    continue;
                }
            };
        }
        macro_rules! step {
            () => {
                self.steps_left = attempt!(self.steps_left.checked_sub(1).ok_or(Trap::Steps))
            };
        }
        macro_rules! enter {
            ($routine:expr) => {{
                let routine = bytecode.routines[$routine];
                let size = self.base + routine.frame_size as usize;
                pc = routine.start;
                if size > self.registers.len() {
                    self.pc = pc;
                    return Ok(Pause::Grow(size));
                }
                continue;
            }};
        }
        macro_rules! call {
            ($result:expr, $first:expr, $routine:expr) => {{
                let routine: RoutineId = $routine;
                step!();
                require!(self.callers.len() < most_calls, Trap::Calls);
                self.callers.push(Caller { pc, result: $result, base: self.base });
                self.base += $first as usize;
                enter!(routine)
            }};
        }
        macro_rules! tail_call {
            ($first:expr, $count:expr, $routine:expr) => {{
                let routine: RoutineId = $routine;
                step!();
                frame.copy_within($first as usize..($first + $count) as usize, 0);
                enter!(routine)
            }};
        }
        macro_rules! routine_of {
            ($closure:expr) => {
                RoutineId::from_raw(attempt!(runtime.heap.load(word!($closure), ROUTINE)) as u32)
            };
        }
        macro_rules! element {
            ($array:expr, $index:expr, $stride:expr) => {
                attempt!(runtime.heap.element(word!($array), word!($index), $stride))
            };
        }

        loop {
            if !observer.before(runtime, pc, self.base, &self.registers) {
                return Ok(Pause::Finished);
            }
            frame = &mut self.registers[self.base..];
            match code[pc as usize] {
                Instr::Move(to, from) => word!(to) = word!(from),
                Instr::Const(to, value) => word!(to) = value,
                Instr::LoadGlobal(to, slot) => word!(to) = runtime.globals[slot as usize],
                Instr::StoreGlobal(slot, from) => runtime.globals[slot as usize] = word!(from),

                Instr::Add32(to, a, b) => word!(to) = wrap(int!(a) + int!(b)),
                Instr::AddImmediate32(to, a, b) => word!(to) = wrap(int!(a) + i64::from(b)),
                Instr::Subtract32(to, a, b) => word!(to) = wrap(int!(a) - int!(b)),
                Instr::Multiply32(to, a, b) => word!(to) = wrap(int!(a) * int!(b)),
                Instr::Divide32(to, a, b) => {
                    word!(to) = wrap(attempt!(arithmetic::divide(int!(a), int!(b))))
                }
                Instr::Add64(to, a, b) => {
                    word!(to) = attempt!(checked(int!(a).checked_add(int!(b)))) as u64
                }
                Instr::AddImmediate64(to, a, b) => {
                    word!(to) = attempt!(checked(int!(a).checked_add(b.into()))) as u64
                }
                Instr::Subtract64(to, a, b) => {
                    word!(to) = attempt!(checked(int!(a).checked_sub(int!(b)))) as u64
                }
                Instr::Multiply64(to, a, b) => {
                    word!(to) = attempt!(checked(int!(a).checked_mul(int!(b)))) as u64
                }
                Instr::Divide64(to, a, b) => {
                    attempt!(integers(frame, [to, a, b], arithmetic::divide))
                }
                Instr::Remainder(to, a, b) => {
                    attempt!(integers(frame, [to, a, b], arithmetic::remainder))
                }
                Instr::AddExtended(to, a, b) => {
                    attempt!(integers(frame, [to, a, b], arithmetic::add_extended))
                }
                Instr::SubtractExtended(to, a, b) => {
                    attempt!(integers(frame, [to, a, b], arithmetic::subtract_extended))
                }
                Instr::MultiplyExtended(to, a, b) => {
                    attempt!(integers(frame, [to, a, b], arithmetic::multiply_extended))
                }
                Instr::DivideExtended(to, a, b) => {
                    attempt!(integers(frame, [to, a, b], arithmetic::divide_extended))
                }
                Instr::RemainderExtended(to, a, b) => {
                    attempt!(integers(frame, [to, a, b], arithmetic::remainder_extended))
                }

                Instr::AddFloat(to, a, b) => word!(to) = (float!(a) + float!(b)).to_bits(),
                Instr::SubtractFloat(to, a, b) => word!(to) = (float!(a) - float!(b)).to_bits(),
                Instr::MultiplyFloat(to, a, b) => word!(to) = (float!(a) * float!(b)).to_bits(),
                Instr::DivideFloat(to, a, b) => word!(to) = (float!(a) / float!(b)).to_bits(),
                Instr::NegateFloat(to, a) => word!(to) = (-float!(a)).to_bits(),
                Instr::EqualFloat(to, a, b) => word!(to) = (float!(a) == float!(b)).into(),
                Instr::LessFloat(to, a, b) => word!(to) = (float!(a) < float!(b)).into(),
                Instr::LessOrEqualFloat(to, a, b) => word!(to) = (float!(a) <= float!(b)).into(),
                Instr::RoundToFloat32(to, a) => word!(to) = f64::from(float!(a) as f32).to_bits(),
                Instr::ExtendedToFloat(to, a) => {
                    word!(to) = arithmetic::extended_to_float(int!(a)).to_bits()
                }
                Instr::IntToFloat(to, a) => word!(to) = (int!(a) as f64).to_bits(),

                Instr::Jump(target) => jump_if!(true, target),
                Instr::Loop(target) => {
                    step!();
                    jump_if!(true, target);
                }
                Instr::JumpIfEqual(a, b, target) => jump_if!(word!(a) == word!(b), target),
                Instr::JumpIfNotEqual(a, b, target) => jump_if!(word!(a) != word!(b), target),
                Instr::JumpIfLess(a, b, target) => jump_if!(int!(a) < int!(b), target),
                Instr::JumpIfLessOrEqual(a, b, target) => jump_if!(int!(a) <= int!(b), target),
                Instr::JumpIfEqualImmediate(a, b, target) => {
                    jump_if!(int!(a) == i64::from(b), target)
                }
                Instr::JumpIfNotEqualImmediate(a, b, target) => {
                    jump_if!(int!(a) != i64::from(b), target)
                }
                Instr::JumpIfLessImmediate(a, b, target) => {
                    jump_if!(int!(a) < i64::from(b), target)
                }
                Instr::JumpIfGreaterImmediate(a, b, target) => {
                    jump_if!(int!(a) > i64::from(b), target)
                }

                Instr::Call(to, first, routine) => call!(to, first, routine),
                Instr::CallMethod(to, first, table) => {
                    let class = attempt!(runtime.heap.layout_of(word!(first)));
                    call!(
                        to,
                        first,
                        attempt!(bytecode.methods[table as usize].target(class).ok_or(Trap::Null))
                    )
                }
                Instr::CallClosure(to, first) => call!(to, first, routine_of!(first)),
                Instr::TailCall(first, count, routine) => tail_call!(first, count, routine),
                Instr::TailCallClosure(first, count) => {
                    tail_call!(first, count, routine_of!(first))
                }
                Instr::Return(from) => {
                    let result = word!(from);
                    let Some(caller) = self.callers.pop() else { return Ok(Pause::Finished) };
                    (pc, self.base) = (caller.pc, caller.base);
                    frame = &mut self.registers[self.base..];
                    word!(caller.result) = result;
                }
                Instr::Outer(to, hops) => {
                    word!(to) = attempt!(
                        (0..hops)
                            .try_fold(word!(0), |closure, _| runtime.heap.load(closure, OUTER))
                    );
                }
                Instr::Service(to, first, service) => {
                    let service = bytecode.services[service as usize];
                    word!(to) = attempt!(runtime.serve(service, &frame[first as usize..], pc));
                }

                Instr::New(to, layout) => word!(to) = attempt!(runtime.heap.new_object(layout)),
                Instr::LoadField(to, object, at) => {
                    word!(to) = attempt!(runtime.heap.load(word!(object), at))
                }
                Instr::StoreField(object, at, from) => {
                    attempt!(runtime.heap.store(word!(object), at, word!(from)))
                }
                Instr::LoadCell(to, object, at) => {
                    word!(to) = attempt!(runtime.heap.load_cell(word!(object), at))
                }
                Instr::StoreCell(object, at, from) => {
                    runtime.heap.store_cell(word!(object), at, word!(from))
                }
                Instr::LoadElement(to, array, index) => {
                    word!(to) = attempt!(runtime.heap.load(element!(array, index, 1), 0))
                }
                Instr::StoreElement(array, index, from) => {
                    attempt!(runtime.heap.store(element!(array, index, 1), 0, word!(from)))
                }
                Instr::LoadItem(to, array, index) => {
                    word!(to) = attempt!(runtime.heap.load_cell(element!(array, index, 2), 0))
                }
                Instr::StoreItem(array, index, from) => {
                    runtime.heap.store_cell(element!(array, index, 2), 0, word!(from))
                }
                Instr::LoadItemFlag(to, array, index) => {
                    word!(to) = attempt!(runtime.heap.load(element!(array, index, 2), 1))
                }
                Instr::ClearItem(array, index) => {
                    attempt!(runtime.heap.store(element!(array, index, 2), 1, 0))
                }
                Instr::IsInstance(to, object, class) => {
                    let own = runtime.heap.layout_of(word!(object));
                    word!(to) =
                        own.is_ok_and(|own| classes.descendants(class).contains(&own.raw())).into();
                }

                Instr::CheckAssigned(flag) => require!(word!(flag) != 0, Trap::Unassigned),
                Instr::CheckPointer(pointer) => {
                    attempt!(runtime.heap.check_pointer(word!(pointer)))
                }
                Instr::CheckDivisor(divisor) => {
                    require!(float!(divisor) != 0.0, Trap::DivisionByZero)
                }
                Instr::CheckFloat(result, a, b) => {
                    attempt!(arithmetic::check_float(float!(result), float!(a), float!(b)))
                }
                Instr::CheckRange(value, low, high) => {
                    let (value, low, high) = (int!(value), int!(low), int!(high));
                    require!((low..=high).contains(&value), Trap::Range { value, low, high });
                }
            }
            pc += 1;
        }
    }
}

#[inline]
fn wrap(value: i64) -> u64 {
    i64::from(value as i32) as u64
}

#[inline]
fn integers(
    frame: &mut [u64],
    [to, a, b]: [Reg; 3],
    operation: impl Fn(i64, i64) -> Result<i64, Trap>,
) -> Result<(), Trap> {
    frame[to as usize] = operation(frame[a as usize] as i64, frame[b as usize] as i64)? as u64;
    Ok(())
}
