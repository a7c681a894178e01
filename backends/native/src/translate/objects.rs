//! Globals and the heap: making objects, and using their parts.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use sem_runtime::Trap;
use sem_runtime::bytecode::{Instr, Reg};
use sem_runtime::heap::LayoutId;
use sem_runtime::heap::layout::{
    ELEMENTS, HISTORY, LENGTH, LOW, NEWEST_CELL, OUTER, PREVIOUS_CELL, TARGET,
};

use super::{TRUSTED, Translator};
use crate::host::Helper;

/// An address, and an offset from it in words.
type Place = (Value, u32);

/// How an instruction uses a place.
#[derive(Clone, Copy)]
enum Use {
    Load(Reg),
    Store(Reg),
    LoadCell(Reg),
    StoreCell(Reg),
    LoadFlag(Reg),
    ClearFlag,
}

impl Translator<'_> {
    /// Translates an instruction, if it is on globals or objects.
    pub(super) fn on_objects(&mut self, instr: Instr) -> bool {
        let (place, usage) = match instr {
            Instr::LoadGlobal(to, slot) => (self.global(slot), Use::Load(to)),
            Instr::StoreGlobal(slot, from) => (self.global(slot), Use::Store(from)),
            Instr::LoadGlobalCell(to, slot) => (self.global(slot), Use::LoadCell(to)),
            Instr::StoreGlobalCell(slot, from) => (self.global(slot), Use::StoreCell(from)),
            Instr::LoadField(to, object, at) => ((self.object(object), at), Use::Load(to)),
            Instr::StoreField(object, at, from) => ((self.object(object), at), Use::Store(from)),
            Instr::LoadCell(to, object, at) => ((self.object(object), at), Use::LoadCell(to)),
            Instr::StoreCell(object, at, from) => ((self.object(object), at), Use::StoreCell(from)),
            Instr::LoadVector(to, vector, index) => {
                (self.element(vector, index, None), Use::Load(to))
            }
            Instr::StoreVector(vector, index, from) => {
                (self.element(vector, index, None), Use::Store(from))
            }
            Instr::LoadElement(to, array, index) => {
                (self.element(array, index, Some(1)), Use::Load(to))
            }
            Instr::StoreElement(array, index, from) => {
                (self.element(array, index, Some(1)), Use::Store(from))
            }
            Instr::LoadItem(to, array, index) => {
                (self.element(array, index, Some(2)), Use::LoadCell(to))
            }
            Instr::StoreItem(array, index, from) => {
                (self.element(array, index, Some(2)), Use::StoreCell(from))
            }
            Instr::LoadItemFlag(to, array, index) => {
                (self.element(array, index, Some(2)), Use::LoadFlag(to))
            }
            Instr::ClearItem(array, index) => (self.element(array, index, Some(2)), Use::ClearFlag),
            _ => return self.on_whole_objects(instr),
        };
        self.use_place(place, usage);
        true
    }

    fn on_whole_objects(&mut self, instr: Instr) -> bool {
        match instr {
            Instr::New(to, layout) => _ = self.new_object(to, layout),
            Instr::Allocate(to, layout, site) => self.allocate(to, layout, site.raw()),
            Instr::Free(pointer, site) => self.free(pointer, site.raw()),
            Instr::Outer(to, levels) => self.outer(to, levels),
            Instr::IsInstance(to, object, class) => self.is_instance(to, object, class),
            Instr::CheckObject(object) => _ = self.object(object),
            Instr::CheckPointer(pointer) => _ = self.cell_in_use(pointer),
            Instr::CheckAssigned(flag) => {
                let flag = self.get(flag);
                self.require(flag, Trap::Unassigned);
            }
            _ => return false,
        }
        true
    }

    fn use_place(&mut self, (address, at): Place, usage: Use) {
        if let Use::LoadCell(_) = usage {
            let flag = self.load(address, at + 1);
            self.require(flag, Trap::Unassigned);
        }
        match usage {
            Use::Load(to) | Use::LoadCell(to) | Use::LoadFlag(to) => {
                let value = self.load(address, at + u32::from(matches!(usage, Use::LoadFlag(_))));
                self.set(to, value);
            }
            Use::Store(from) | Use::StoreCell(from) => {
                let value = self.get(from);
                self.store(address, at, value);
            }
            Use::ClearFlag => self.store_constant(address, at + 1, 0),
        }
        if let Use::StoreCell(_) = usage {
            self.store_constant(address, at + 1, 1);
        }
    }

    fn store_constant(&mut self, address: Value, word: u32, value: i64) {
        let value = self.constant(value);
        self.store(address, word, value);
    }

    fn global(&mut self, slot: u32) -> Place {
        (self.address_of(self.unit.addresses.globals), slot)
    }

    pub(super) fn indexed(&mut self, address: Value, words: Value) -> Value {
        let bytes = self.b.ins().ishl_imm_u(words, 3);
        self.b.ins().iadd(address, bytes)
    }

    fn address(&mut self, reference: Value) -> Value {
        let heap = self.heap();
        self.indexed(heap, reference)
    }

    /// The address of the object in a register, which must not be null.
    pub(super) fn object(&mut self, register: Reg) -> Value {
        let reference = self.get(register);
        match self.unit.plan.bytecode.sites[self.pc as usize].on_null {
            Some(_) => self.require_of_object(reference, &[reference]),
            None if self.registers.note_checked(reference) => self.require(reference, Trap::Null),
            None => {}
        }
        self.address(reference)
    }

    /// The bounds of an array never change, and even null has some, so loading them can be moved
    /// out of a loop. The address differs after a collection, so no load is moved across one.
    fn bound(&mut self, array: Value, word: u32) -> Value {
        self.b.ins().load(I64, TRUSTED.with_readonly().with_can_move(), array, 8 * word as i32)
    }

    /// An element of a vector, or with a stride of an array.
    fn element(&mut self, array: Reg, index: Reg, stride: Option<i64>) -> Place {
        let (reference, index) = (self.get(array), self.get(index));
        let array = self.address(reference);
        let low = stride.map(|_| self.bound(array, LOW));
        let (position, length) =
            (low.map_or(index, |low| self.b.ins().isub(index, low)), self.bound(array, LENGTH));
        let is_inside = self.b.ins().icmp(IntCC::UnsignedLessThan, position, length);
        self.require_of_object(is_inside, &[reference, index]);
        let words = self.b.ins().imul_imm_s(position, stride.unwrap_or(1));
        (self.indexed(array, words), ELEMENTS)
    }

    /// Makes an object in a register, and returns its address. The room for it is already zero.
    fn new_object(&mut self, to: Reg, layout: LayoutId) -> Value {
        let (shared, size) =
            (self.unit.addresses.shared, self.unit.plan.bytecode.layouts.least_size(layout) as i64);
        let (top, end, point) = (self.read(&shared.top), self.read(&shared.end), self.point(None));
        let (next, done) = (self.b.ins().iadd_imm_s(top, size), self.b.create_block());
        let (fits, object) = (
            self.b.ins().icmp(IntCC::UnsignedLessThanOrEqual, next, end),
            self.b.append_block_param(done, I64),
        );
        self.unless(fits, |this, _| {
            this.aside(|this| {
                let size = this.constant(size);
                this.collecting(point, this.references(), |this, record| {
                    this.assist(Helper::Reserve, point, &[record, size])
                });
            });
            let top = this.read(&shared.top);
            this.b.ins().jump(done, &[top.into()]);
        });
        self.b.ins().jump(done, &[top.into()]);
        self.continue_in(done);
        let (next, address) = (self.b.ins().iadd_imm_s(object, size), self.address(object));
        self.write(&shared.top, next);
        self.store_constant(address, 0, layout.raw().into());
        self.set(to, object);
        self.registers.note_checked(object);
        address
    }

    fn allocate(&mut self, to: Reg, layout: LayoutId, site: u32) {
        let (address, heap) = (self.new_object(to, layout), self.heap());
        let (cell, previous) = (self.get(to), self.load(heap, NEWEST_CELL));
        self.store_constant(address, HISTORY, site.into());
        self.store(address, PREVIOUS_CELL, previous);
        self.store(heap, NEWEST_CELL, cell);
    }

    /// The address and the history of a pointer's cell, which must not have been freed.
    fn cell_in_use(&mut self, pointer: Reg) -> (Value, Value) {
        let (address, reference) = (self.object(pointer), self.get(pointer));
        let history = self.load(address, HISTORY);
        let is_in_use =
            self.b.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, history, i64::from(u32::MAX));
        self.require_of(is_in_use, &[reference]);
        (address, history)
    }

    fn free(&mut self, pointer: Reg, site: u32) {
        let (address, history) = self.cell_in_use(pointer);
        let history = self.b.ins().iadd_imm_s(history, (i64::from(site) + 1) << 32);
        self.store(address, HISTORY, history);
        self.store_constant(address, TARGET, 0);
        self.store_constant(address, TARGET + 1, 0);
    }

    /// It is a loop, so that the code for deep nesting does not grow as its square.
    fn outer(&mut self, to: Reg, levels: u32) {
        let (itself, count) = (self.get(0), self.constant(levels.into()));
        let (turn, done) = (self.b.create_block(), self.b.create_block());
        let [closure, left] = [I64; 2].map(|ty| self.b.append_block_param(turn, ty));
        self.b.ins().jump(turn, &[itself.into(), count.into()]);
        self.b.switch_to_block(turn);
        let address = self.address(closure);
        let (outer, left) = (self.load(address, OUTER), self.b.ins().iadd_imm_s(left, -1));
        if levels == 1 {
            self.b.ins().jump(done, &[]);
        } else {
            self.b.ins().brif(left, turn, &[outer.into(), left.into()], done, &[]);
        }
        self.b.seal_block(turn);
        self.continue_in(done);
        self.set(to, outer);
    }

    fn is_instance(&mut self, to: Reg, object: Reg, class: LayoutId) {
        let (classes, reference) = (&self.unit.program.types.classes, self.get(object));
        let (descendants, address) =
            (classes.descendants(classes.preorder()[class.index()]), self.address(reference));
        let own = self.load(address, 0);
        let position = self.b.ins().iadd_imm_s(own, -i64::from(descendants.start));
        let is_within =
            self.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, position, descendants.len() as i64);
        let is_object = self.b.ins().icmp_imm_s(IntCC::NotEqual, reference, 0);
        let truth = self.b.ins().band(is_within, is_object);
        self.set_truth(to, truth);
    }
}
