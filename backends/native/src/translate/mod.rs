//! Translating one routine, and those that are inlined in it, to Cranelift's IR.

mod calls;
mod checks;
mod numbers;
mod objects;
mod registers;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, SigRef, Value};
use cranelift_frontend::FunctionBuilder;
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use sem_core::ir::Program;
use sem_runtime::bytecode::{Instr, Pc, RoutineId};

use self::registers::{Kept, Registers};
use crate::compile::Tables;
use crate::host::{Addresses, Point};
use crate::plan::Plan;

/// Memory that is sure to be there.
const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// What the translations of all the routines share.
pub(crate) struct Unit<'u> {
    pub(crate) program: &'u Program,
    pub(crate) plan: &'u Plan<'u>,
    pub(crate) addresses: &'u Addresses<'u>,
    pub(crate) tables: &'u Tables,
    pub(crate) functions: &'u IndexVec<RoutineId, FuncId>,
}

struct Translator<'t> {
    unit: &'t Unit<'t>,
    b: FunctionBuilder<'t>,
    module: &'t mut JITModule,
    points: &'t mut Vec<Point>,
    is_huge: bool,
    registers: Registers,
    /// How many more calls may be nested, the caller's record, and where the frame starts if that
    /// is limited.
    calls_left: Kept,
    callers_record: Kept,
    frame_start: Option<Kept>,
    /// The block that reports a failure and returns, once something can fail.
    failure: Option<Block>,
    helper_signature: Option<SigRef>,
    /// How many more instructions may be inlined.
    inlining_budget: usize,
    body: Body,
    pc: Pc,
    /// Whether control can reach the end of the current block.
    is_open: bool,
}

/// One copy of a routine's code: the routine being compiled, or one that is inlined in it.
struct Body {
    routine: RoutineId,
    /// Where its registers start among those of the routine being compiled.
    base: u32,
    /// How many inlined calls it is inside, and the innermost of them.
    depth: u32,
    outer: Option<u32>,
    /// Where to go with the result, if it is inlined: a block, and a register from the start.
    continuation: Option<(Block, u32)>,
    blocks: FxHashMap<Pc, Block>,
}

enum Comparand {
    Register(u32),
    Constant(i32),
}

pub(crate) fn translate<'t>(
    unit: &'t Unit<'t>,
    routine: RoutineId,
    mut b: FunctionBuilder<'t>,
    module: &'t mut JITModule,
    points: &'t mut Vec<Point>,
) {
    let (entry, config) = (b.create_block(), module.target_config());
    b.append_block_params_for_function_params(entry);
    b.switch_to_block(entry);
    b.seal_block(entry);
    let parameters = b.block_params(entry).to_vec();
    let (fixed, arguments) =
        parameters.split_at(2 + usize::from(unit.plan.most_registers.is_some()));
    let is_huge = unit.plan.is_huge(routine);
    let kept: Vec<_> = fixed.iter().map(|&value| Kept::new(&mut b, value, is_huge)).collect();
    let mut translator = Translator {
        unit,
        registers: Registers::new(&mut b, fixed[1], is_huge),
        is_huge,
        b,
        module,
        points,
        calls_left: kept[0],
        callers_record: kept[1],
        frame_start: kept.get(2).copied(),
        failure: None,
        helper_signature: None,
        inlining_budget: calls::INLINING_BUDGET,
        body: Body {
            routine,
            base: 0,
            depth: 0,
            outer: None,
            continuation: None,
            blocks: FxHashMap::default(),
        },
        pc: unit.plan.bytecode.routines[routine].start,
        is_open: true,
    };
    translator.prologue(arguments);
    translator.whole_body();
    translator.finish_failure();
    translator.finish_record();
    translator.b.seal_all_blocks();
    translator.b.finalize(config);
}

impl Translator<'_> {
    fn instr(&self) -> Instr {
        self.unit.plan.bytecode.code[self.pc as usize]
    }

    fn constant(&mut self, value: i64) -> Value {
        self.b.ins().iconst(I64, value)
    }

    fn address_of<T>(&mut self, place: *const T) -> Value {
        self.constant(place.expose_provenance() as i64)
    }

    fn load(&mut self, address: Value, word: u32) -> Value {
        let (address, offset) = self.offset(address, word);
        self.b.ins().load(I64, TRUSTED, address, offset)
    }

    fn store(&mut self, address: Value, word: u32, value: Value) {
        let (address, offset) = self.offset(address, word);
        self.b.ins().store(TRUSTED, value, address, offset);
    }

    fn offset(&mut self, address: Value, word: u32) -> (Value, i32) {
        let bytes = 8 * i64::from(word);
        i32::try_from(bytes)
            .map_or_else(|_| (self.b.ins().iadd_imm_s(address, bytes), 0), |small| (address, small))
    }

    /// Starts a block that only the current one leads to.
    fn continue_in(&mut self, block: Block) {
        self.b.switch_to_block(block);
        self.b.seal_block(block);
        self.is_open = true;
    }

    fn jump(&mut self, block: Block) {
        self.restore_all();
        self.b.ins().jump(block, &[]);
        self.is_open = false;
    }

    /// Starts a block that may be reached in several ways.
    fn join(&mut self, block: Block) {
        if self.is_open {
            self.jump(block);
        }
        self.b.switch_to_block(block);
        self.registers.forget_record();
        self.is_open = true;
    }

    fn block_at(&mut self, pc: Pc) -> Block {
        *self.body.blocks.entry(pc).or_insert_with(|| self.b.create_block())
    }

    fn whole_body(&mut self) {
        let (plan, routine) = (self.unit.plan, self.body.routine);
        let (extent, makers) =
            (plan.bytecode.extent(routine), plan.bytecode.routines[routine].makers);
        self.registers.use_floats(plan.floats[routine]);
        self.registers.need(self.body.base + plan.bytecode.routines[routine].frame_size);
        for pc in extent.clone() {
            if plan.is_target[pc as usize] || pc == extent.start {
                let block = self.block_at(pc);
                self.join(block);
            }
            if self.is_open {
                self.pc = pc;
                self.b
                    .current_block()
                    .filter(|_| pc >= makers)
                    .into_iter()
                    .for_each(|own| self.b.set_cold_block(own));
                self.instruction();
            }
        }
    }

    fn instruction(&mut self) {
        use Comparand::{Constant, Register};
        use IntCC::{Equal, NotEqual, SignedGreaterThan, SignedLessThan, SignedLessThanOrEqual};
        match self.instr() {
            Instr::Move(to, from) => self.copy(to, from),
            Instr::Const(to, value) => self.set_constant(to, value),
            Instr::Step() => self.step(),
            Instr::Jump(target) => {
                let block = self.block_at(target);
                self.jump(block);
            }
            Instr::JumpIfEqual(a, b, target) => self.branch(Equal, a, Register(b), target),
            Instr::JumpIfNotEqual(a, b, target) => self.branch(NotEqual, a, Register(b), target),
            Instr::JumpIfLess(a, b, target) => self.branch(SignedLessThan, a, Register(b), target),
            Instr::JumpIfLessOrEqual(a, b, target) => {
                self.branch(SignedLessThanOrEqual, a, Register(b), target)
            }
            Instr::JumpIfEqualImmediate(a, b, target) => self.branch(Equal, a, Constant(b), target),
            Instr::JumpIfNotEqualImmediate(a, b, target) => {
                self.branch(NotEqual, a, Constant(b), target)
            }
            Instr::JumpIfLessImmediate(a, b, target) => {
                self.branch(SignedLessThan, a, Constant(b), target)
            }
            Instr::JumpIfGreaterImmediate(a, b, target) => {
                self.branch(SignedGreaterThan, a, Constant(b), target)
            }
            Instr::Call(to, first, routine) => self.call_routine(to, first, routine),
            Instr::CallMethod(to, first, table) => self.call_method(to, first, table),
            Instr::CallClosure(to, first) => self.call_closure(to, first),
            Instr::TailCall(first, count, routine) => self.tail_call(first, count, Some(routine)),
            Instr::TailCallClosure(first, count) => self.tail_call(first, count, None),
            Instr::Return(from) => {
                let result = self.get(from);
                self.leave(result);
            }
            Instr::Service(to, first, service) => self.service(to, first, service),
            other => _ = self.on_numbers(other) || self.on_objects(other),
        }
    }

    fn branch(&mut self, condition: IntCC, a: u32, b: Comparand, target: Pc) {
        let (a, b) = (
            self.get(a),
            match b {
                Comparand::Register(register) => self.get(register),
                Comparand::Constant(constant) => self.constant(constant.into()),
            },
        );
        let holds = self.b.ins().icmp(condition, a, b);
        let (taken, next) = (self.block_at(target), self.b.create_block());
        self.restore_all();
        self.b.ins().brif(holds, taken, &[], next, &[]);
        self.continue_in(next);
    }

    fn give_back(&mut self, result: Value, has_failed: bool) {
        let has_failed = self.b.ins().iconst(I8, i64::from(has_failed));
        self.b.ins().return_(&[result, has_failed]);
        self.is_open = false;
    }
}
