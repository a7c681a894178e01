//! A frame as the language has it: each variable once, and arrows for what is only another name.

use rustc_hash::FxHashMap;
use sem_core::ir::{FuncId, Mode, VarId};
use sem_core::types::{Substitution, TypeId};
use sem_runtime::Runtime;
use sem_runtime::bytecode::{Holder, Pc};
use sem_runtime::heap::Ref;

use super::rows::{Label, Reader, Row, has_variables, limited};
use super::{BoxId, Value};

pub(super) struct Frame {
    pub(super) function: FuncId,
    /// What its type parameters stand for in this call.
    pub(super) instance: Substitution,
    pub(super) base: usize,
    pub(super) pc: Pc,
    /// For a nested procedure, the position of the frame that has the variables around it.
    pub(super) static_link: Option<usize>,
    /// Its box, once a step has been taken inside it.
    pub(super) drawing: Option<BoxId>,
}

/// Where each variable is drawn that a reference parameter could stand for, by its place in the heap.
pub(super) type Owners = FxHashMap<Ref, Value>;

/// A procedure can only be called from inside the one that declares it, so that is on the caller's chain.
pub(super) fn static_link(
    runtime: &Runtime<'_>,
    frames: &[Frame],
    callee: FuncId,
) -> Option<usize> {
    let around = runtime.bytecode.variables.declared_in.get(&callee)?;
    let mut chain =
        std::iter::successors(frames.len().checked_sub(1), |&at| frames[at].static_link);
    chain.find(|&position| frames[position].function == *around)
}

impl Frame {
    /// Its rows. `link` has the box of its static link, unless that frame is not drawn.
    pub(super) fn rows(
        &self,
        runtime: &Runtime<'_>,
        reader: &mut Reader,
        registers: &[u64],
        (link, result): (Option<Option<BoxId>>, Option<Row>),
        owners: &mut Owners,
    ) -> Vec<Row> {
        let (variables, registers) = (&runtime.bytecode.variables, &registers[self.base..]);
        let variable = |own| self.variable(runtime, reader, registers, own, owners);
        let mut rows = limited(variables.at(self.pc).map(variable));
        let is_closure = variables.captures.contains_key(&self.function);
        let itself = registers.first().filter(|&&it| is_closure && has_variables(runtime, it));
        rows.extend(itself.map(|&itself| reader.link("closure", itself)));
        let unlinked = Row::new(Label::Word("static link"), TypeId::VOID, Some(0));
        rows.extend(link.map(|frame| Row { arrow: frame.map(Value::Arrow), ..unlinked }));
        let rows = reader.unfolded(runtime, rows.into_iter().rev().chain(result).collect()).0;
        for (position, row) in (0..).zip(&rows) {
            if let Some((held, drawing)) = row.holder.zip(self.drawing) {
                owners.entry(held).or_insert(Value::Alias(drawing, position));
            }
        }
        rows
    }

    fn variable(
        &self,
        runtime: &Runtime<'_>,
        reader: &mut Reader,
        registers: &[u64],
        (id, holder): (VarId, Holder),
        owners: &Owners,
    ) -> Row {
        let variable = &runtime.program.variables[id];
        let ty = reader.types.substitute(variable.ty, &self.instance);
        let unless_unset = |words: &[u64], value: u32, flag: Option<u32>| {
            let is_set = |flag: u32| words[flag as usize] != 0 || reader.types.is_aggregate(ty);
            flag.is_none_or(is_set).then_some(words[value as usize])
        };
        let row = |word| Row::new(Label::Variable(id), ty, word);
        match holder {
            Holder::Register(value, flag) => row(unless_unset(registers, value, flag)),
            Holder::Global(value, flag) => row(unless_unset(&runtime.globals, value, flag)),
            Holder::Boxed(register) => {
                let held = registers[register as usize];
                match owners.get(&held).filter(|_| variable.mode() == Mode::Reference) {
                    Some(&owner) => Row { arrow: Some(owner), ..row(None) },
                    None => Row { holder: Some(held), ..row(reader.boxed(runtime, held, ty)) },
                }
            }
        }
    }
}
