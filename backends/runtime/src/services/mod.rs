//! The state of a run apart from its frames, and the services that instructions call on.

mod faults;
mod print;
mod read;

use std::borrow::Cow;
use std::io::{Read, Write};

use sem_core::diagnostic::{Diagnostic, count};
use sem_core::ir::{Check, ExprId, Program};
use sem_core::source::Source;
use sem_core::types::{Type, TypeId, Types};

use crate::bytecode::{Bytecode, Pc, Service};
use crate::console::Console;
use crate::explain::Explainer;
use crate::heap::layout::cell;
use crate::heap::{Collection, Heap, Ref};
use crate::{RuntimeError, Trap, arithmetic};

/// What a run may use.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The calls and the turns of loops.
    pub steps: u64,
    /// The memory for live objects and frames.
    pub memory_bytes: u64,
    /// The calls in progress at one time.
    pub calls: usize,
    /// Whether to collect garbage at every allocation, which finds mistakes in a back end.
    pub collect_always: bool,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: u64::MAX, memory_bytes: 2 << 30, calls: 1_000_000, collect_always: false }
    }
}

impl Limits {
    /// Limits under which any program ends within seconds.
    pub fn bounded() -> Limits {
        Limits { steps: 10_000_000, memory_bytes: 256 << 20, ..Limits::default() }
    }
}

/// How much a run's frames hold. Every back end counts them as the bytecode lays them out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Depth {
    /// The registers before the running routine's.
    pub registers: usize,
    /// The calls in progress.
    pub calls: usize,
}

/// How a run can end early.
#[derive(Debug)]
pub enum Stop {
    /// The program failed, or passed a limit.
    Error(Box<RuntimeError>),
    /// Its output could not be written.
    Output(std::io::ErrorKind),
    /// The back end cannot run it on this machine, for this reason.
    Backend(String),
}

/// A running program's heap, globals and console.
pub struct Runtime<'a> {
    /// The program's IR.
    pub program: &'a Program,
    /// Its bytecode.
    pub bytecode: &'a Bytecode,
    /// What it may use.
    pub limits: Limits,
    /// Its objects.
    pub heap: Heap<'a>,
    /// Its global slots.
    pub globals: Vec<u64>,
    /// The warnings that it has earned.
    pub warnings: Vec<Diagnostic>,
    /// Its text.
    pub source: &'a Source,
    console: Console<'a>,
    /// Copied only if printing has to instantiate a generic type.
    types: Cow<'a, Types>,
    /// A word that has been read, while it waits for room in the heap.
    unstored_input: Option<Vec<u8>>,
    /// The text being printed, or the input that could not be read.
    text: Vec<u8>,
}

impl<'a> Runtime<'a> {
    /// Prepares a run. Output is written as it comes, so `output` should be buffered.
    pub fn new(
        source: &'a Source,
        program: &'a Program,
        bytecode: &'a Bytecode,
        limits: Limits,
        input: &'a mut dyn Read,
        output: &'a mut dyn Write,
    ) -> Runtime<'a> {
        Runtime {
            program,
            bytecode,
            limits,
            heap: Heap::new(&bytecode.layouts),
            globals: vec![0; bytecode.globals as usize],
            warnings: Vec::new(),
            source,
            console: Console::new(input, output),
            types: Cow::Borrowed(&program.types),
            unstored_input: None,
            text: Vec::new(),
        }
    }

    /// Makes the string literals. A back end calls this before the first instruction.
    pub fn start(&mut self) -> Result<(), Trap> {
        let strings = &self.program.strings;
        self.collect(
            strings.iter().map(|text| 3 + text.len() / 8).sum(),
            Depth::default(),
            |_| {},
        )?;
        for (slot, text) in self.globals.iter_mut().zip(strings) {
            *slot = self.heap.new_string(text.as_bytes())?;
        }
        Ok(())
    }

    /// Ends a run. If it has failed, `pcs` are the failed instruction and the calls that led to it.
    pub fn finish(&mut self, outcome: Result<(), Trap>, pcs: &[Pc]) -> Result<(), Stop> {
        let Runtime { program, bytecode, source, limits, .. } = *self;
        outcome.and(self.console.flush()).map_err(|trap| match trap {
            Trap::Output(kind) => Stop::Output(kind),
            _ => {
                let explainer =
                    Explainer { program, bytecode, source, limits, bad_input: &self.text };
                Stop::Error(explainer.explain(trap, pcs).into())
            }
        })
    }

    /// How many bytes the program has printed.
    pub fn bytes_written(&self) -> usize {
        self.console.bytes_written
    }

    /// Makes room for `needed` words beside some frames, whose references `roots` shows the collection.
    pub fn collect(
        &mut self,
        needed: usize,
        frames: Depth,
        roots: impl FnOnce(&mut Collection<'_>),
    ) -> Result<(), Trap> {
        let limit = self.memory_words().saturating_sub(frames.registers + 2 * frames.calls);
        self.heap.collect(needed, limit, self.limits.collect_always, |collection| {
            for &slot in &self.bytecode.global_references {
                collection.keep(&mut self.globals[slot as usize]);
            }
            roots(collection);
        })
    }

    /// The limit on memory, in words. No frame may start beyond this many registers either.
    pub fn memory_words(&self) -> usize {
        usize::try_from(self.limits.memory_bytes / 8).unwrap_or(usize::MAX).min(usize::MAX / 16)
    }

    /// Runs the service that the instruction at `pc` asks for, on its arguments.
    pub fn serve(&mut self, service: Service, args: &[u64], pc: Pc) -> Result<u64, Trap> {
        let site = self.bytecode.sites[pc as usize].expr;
        let int = |position: usize| args[position] as i64;
        match service {
            Service::NewArray(layout) => {
                let length = (i128::from(int(1)) - i128::from(int(0)) + 1).max(0);
                self.heap.new_array(layout, int(0), length as u128)
            }
            Service::NewVector(layout) => {
                let length = u128::try_from(int(0)).map_err(|_| Trap::NegativeLength(int(0)))?;
                self.heap.new_array(layout, 0, length)
            }
            Service::Copy => self.heap.copy(args[0]),
            Service::SetTag(table) => {
                let variant = self.bytecode.labels[table as usize].get(&args[1]);
                Ok(self.set_tag(
                    args[0],
                    args[1],
                    variant.map_or(args[2], |&position| position.into()),
                ))
            }
            Service::Compare(op, repr) => {
                self.heap.compare(op, repr, args[0], args[1]).map(u64::from)
            }
            Service::StringsEqual => {
                Ok((self.heap.bytes(args[0]) == self.heap.bytes(args[1])).into())
            }
            Service::Concatenate => self.heap.concatenate(args[0], args[1]),
            Service::Format(ty) => self.format(ty, args[0]),
            Service::ClassName => {
                let classes = &self.program.types.classes;
                let class = classes.preorder()[self.heap.layout_of(args[0])?.index()];
                self.heap.new_string(classes[class].name.as_bytes())
            }
            Service::Power => match self.program.types[self.program[site].ty] {
                Type::Int(integers) => {
                    arithmetic::power(integers, int(0), int(1)).map(|n| n as u64)
                }
                _ => Ok(f64::from_bits(args[0]).powf(f64::from_bits(args[1])).to_bits()),
            },
            Service::RemainderFloat => {
                Ok((f64::from_bits(args[0]) % f64::from_bits(args[1])).to_bits())
            }
            Service::Print => self.print(args, site).map(|()| 0),
            Service::WriteByte => self.console.write(&[args[0] as u8]).map(|()| 0),
            Service::Read(reading) => self.read(reading, self.program[site].ty),
            Service::ReportLeaks => Ok(self.report_leaks(args, site)),
            Service::Check(kind) => check(kind, args).map(|()| 0),
            Service::FailCast => Err(Trap::Cast(self.heap.layout_of(args[0])?)),
            Service::FailVariant => {
                let tag = self.heap.load_cell(args[0], cell(0)).ok().map(|tag| tag as i64);
                Err(Trap::Variant { tag, active: self.heap.get(args[0], cell(0) + 1) as u32 })
            }
            Service::FailResult => Err(Trap::NoResult),
        }
    }

    fn set_tag(&mut self, union: Ref, tag: u64, variant: u64) -> u64 {
        if self.heap.get(union, cell(0) + 1) != variant {
            self.heap.clear_from(union, cell(1));
        }
        self.heap.set(union, cell(0), tag);
        self.heap.set(union, cell(0) + 1, variant);
        0
    }

    fn operand_types(&self, site: ExprId) -> impl Iterator<Item = TypeId> + use<'a> {
        let program = self.program;
        program.operands(site).map(|operand| program[operand].ty)
    }

    /// The references among some cells, which hold the operands of `site`.
    fn references_among(&self, cells: &[u64], site: ExprId) -> impl Iterator<Item = Ref> {
        let types = &self.program.types;
        let operands = self.operand_types(site).zip(cells.as_chunks::<2>().0);
        let traced = operands.filter(|&(ty, _)| types.is_nullable(ty) || types.is_aggregate(ty));
        traced.map(|(_, &[value, _])| value)
    }

    fn report_leaks(&mut self, cells: &[u64], site: ExprId) -> u64 {
        let reachable = self.heap.reachable(self.references_among(cells, site));
        let mut leaks = std::collections::BTreeMap::new();
        for cell in self.heap.cells() {
            if self.heap.check_pointer(cell).is_ok() && !reachable.contains_key(&cell) {
                *leaks.entry(self.program[self.heap.allocated_at(cell)].span).or_insert(0) += 1;
            }
        }
        self.warnings.extend(leaks.into_iter().map(|(span, number)| {
            let verb = if number == 1 { "was" } else { "were" };
            Diagnostic::coded(
                "runtime::leak",
                span,
                format!("{} {verb} never freed", count(number, "cell")),
            )
            .severity(sem_core::diagnostic::Severity::Warning)
            .label("allocated here")
            .help("free each cell before the last pointer to it is lost")
        }));
        0
    }
}

fn check(kind: Check, args: &[u64]) -> Result<(), Trap> {
    let int = |position: usize| args[position] as i64;
    let failure = match kind {
        Check::SameBounds => {
            let (expected, found) = ([int(0), int(1)], [int(2), int(3)]);
            (expected != found).then_some(Trap::Bounds { expected, found })
        }
        Check::NonEmptyRange => {
            (int(0) > int(1)).then_some(Trap::EmptyRange { low: int(0), high: int(1) })
        }
        Check::DistinctLabels => {
            let mut seen = rustc_hash::FxHashSet::default();
            args.iter()
                .find(|&&label| !seen.insert(label))
                .map(|&label| Trap::DuplicateLabel(label as i64))
        }
        Check::Implemented => Some(Trap::Unimplemented),
        Check::Size => {
            let (scalars, most) = (f64::from_bits(args[0]), f64::from_bits(args[1]));
            (scalars > most).then_some(Trap::TooLarge { scalars, most })
        }
    };
    failure.map_or(Ok(()), Err)
}
