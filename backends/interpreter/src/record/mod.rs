//! Recording a run, statement by statement, as the changes to a picture of its frames and its heap.
//!
//! The picture is made of boxes, which are frames and objects, and a box of labelled rows. Nothing
//! is collected during a recording, so an address identifies an object; and the instructions say
//! which objects have changed, so a step costs what it changes and not the size of the heap.

mod frames;
mod picture;
mod rows;

use sem_core::Set;
use sem_core::ir::{Callee, ExprKind};
use sem_core::source::Span;
use sem_core::types::{Substitution, TypeId};
use sem_runtime::bytecode::{Instr, Pc, Service};
use sem_runtime::{Runtime, Stop};

use self::frames::{Frame, Owners};
use self::picture::Picture;
use self::rows::{Label, Reader, Row};
use crate::{Machine, Observer};

/// The most steps that are recorded.
pub const MOST_STEPS: usize = 100_000;
/// A statement that changes nothing may make no step, but costs as much.
const MOST_STATEMENTS: usize = 1_000_000;
const MOST_CHANGES: usize = 2_000_000;
const MOST_OUTPUT_BYTES: usize = 1 << 20;
const MOST_HEAP_WORDS: usize = 1 << 24;
/// How many of the innermost frames are kept up to date, besides the outermost.
pub const WATCHED_FRAMES: usize = 12;

/// A recorded run.
#[derive(Debug, Default)]
pub struct Recording {
    /// Its steps.
    pub steps: Vec<Step>,
    /// The titles, labels and values that changes refer to.
    pub texts: Set<String>,
    /// Why the run was not followed to its end.
    pub cut: Option<&'static str>,
}

/// The moment before a statement runs or a function returns, or the end of the run.
#[derive(Debug)]
pub struct Step {
    /// What is about to run.
    pub span: Option<Span>,
    /// What has changed since the step before.
    pub changes: Vec<Change>,
    /// How many bytes have been printed so far.
    pub printed: usize,
}

/// A box of the picture.
pub type BoxId = u32;
/// A position in [`Recording::texts`].
pub type TextId = u32;

/// A change to the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// Makes a box, or gives it another shape and title.
    Title(BoxId, Shape, TextId),
    /// Sets the label and the value of a box's row at a position, which may be just past the last.
    Row(BoxId, u32, TextId, Value, Layout),
    /// Keeps only so many rows of a box.
    Keep(BoxId, u32),
    /// Puts a box on the call stack.
    Push(BoxId),
    /// Takes one off.
    Pop,
}

/// What a box stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is as named")]
pub enum Shape {
    Frame,
    Object,
    Array,
    Closure,
    Freed,
}

/// What a row holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// Something that is written out.
    Text(TextId),
    /// A reference to another box.
    Arrow(BoxId),
    /// Another name for the variable in a frame's row.
    Alias(BoxId, u32),
}

/// Where a row goes in its box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// How many records and arrays of the box it is inside.
    pub depth: u32,
    /// Whether it is an element with no parts and no arrow, which goes beside the one before.
    pub is_cell: bool,
}

/// Runs a program that was lowered for stepping, until it ends or the recording is full.
pub fn record(runtime: &mut Runtime<'_>) -> (Recording, Result<(), Stop>) {
    runtime.heap.least_growth = MOST_HEAP_WORDS;
    let mut recorder = Recorder {
        picture: Picture::new(Reader::new(runtime.program)),
        frames: Vec::new(),
        drawn: 0,
        kept: 0,
        previous: None,
        steps: Vec::new(),
        statements: 0,
        changes: 0,
        cut: None,
    };
    let outcome = crate::run_observed(runtime, &mut recorder);
    let Recorder { steps, picture, cut, .. } = recorder;
    (Recording { steps, texts: picture.texts, cut }, outcome)
}

struct Recorder {
    picture: Picture,
    frames: Vec<Frame>,
    /// How many frames the picture has, and how many of those are still there.
    drawn: usize,
    kept: usize,
    /// The instruction that ran last.
    previous: Option<Pc>,
    steps: Vec<Step>,
    statements: usize,
    changes: usize,
    cut: Option<&'static str>,
}

impl Observer for Recorder {
    const WATCHES: bool = true;

    fn before(&mut self, runtime: &Runtime<'_>, machine: &Machine) -> bool {
        let Machine { pc, base, ref registers, .. } = *machine;
        self.follow_calls(runtime, machine);
        let (bytecode, word) = (runtime.bytecode, |register| registers[base + register as usize]);
        if let Some(&span) = bytecode.variables.statements.get(&pc) {
            self.statements += 1;
            self.draw_frames(runtime, registers, None);
            self.step(runtime, Some(span));
        }
        match bytecode.code[pc as usize] {
            Instr::Return(result) => self.returning(runtime, pc, registers, word(result)),
            Instr::Service(_, first, service) => {
                if let (Service::SetTag(_), _) = bytecode.services[service as usize] {
                    self.picture.touch(word(first));
                }
            }
            store => store.changed_object().into_iter().for_each(|r| self.picture.touch(word(r))),
        }
        self.cut = match () {
            () if self.frames.len() == 1
                && matches!(bytecode.code[pc as usize], Instr::Return(_)) =>
            {
                None
            }
            () if self.steps.len() >= MOST_STEPS => Some("it takes more than 100,000 steps"),
            () if self.statements >= MOST_STATEMENTS => {
                Some("it runs more than 1,000,000 statements")
            }
            () if self.changes >= MOST_CHANGES => Some("it makes more than 2,000,000 changes"),
            () if runtime.bytes_written() > MOST_OUTPUT_BYTES => Some("it prints more than 1 MiB"),
            () => None,
        };
        self.cut.is_none()
    }

    fn allows_collection(&mut self) -> bool {
        self.cut = Some("it allocates more than 128 MiB");
        false
    }

    fn failed(&mut self, runtime: &Runtime<'_>, machine: &Machine) {
        self.draw_frames(runtime, &machine.registers, None);
        let span =
            machine.frames().map(|(pc, _)| span_at(runtime, pc)).find(|span| !span.is_built_in());
        self.push_step(runtime, span);
    }
}

fn span_at(runtime: &Runtime<'_>, pc: Pc) -> Span {
    runtime.program[runtime.bytecode.sites[pc as usize].expr].span
}

impl Recorder {
    /// Brings the frames up to date with what the last instruction did.
    fn follow_calls(&mut self, runtime: &Runtime<'_>, machine: &Machine) {
        let (&Machine { pc, base, calls, .. }, previous) =
            (machine, self.previous.replace(machine.pc));
        let last = previous.map(|pc| runtime.bytecode.code[pc as usize]);
        let is_tail_call = matches!(last, Some(Instr::TailCall(..) | Instr::TailCallClosure(..)));
        let leaves = is_tail_call || calls + 1 < self.frames.len();
        let enters = is_tail_call || calls + 1 > self.frames.len();
        let instance = previous.filter(|_| enters).map(|call| self.instance_of(runtime, call));
        if leaves {
            self.frames.pop();
            self.kept = self.kept.min(self.frames.len());
        }
        if enters {
            let (function, instance) =
                (runtime.bytecode.routine_at(pc).function, instance.unwrap_or_default());
            let static_link = frames::static_link(runtime, &self.frames, function);
            self.frames.push(Frame { function, instance, base, pc, static_link, drawing: None });
        } else if let Some(frame) = self.frames.last_mut() {
            frame.pc = pc;
        }
    }

    /// The type arguments of a call, which the machine itself does not keep.
    fn instance_of(&mut self, runtime: &Runtime<'_>, call: Pc) -> Substitution {
        let (program, types) = (runtime.program, &mut self.picture.reader.types);
        match (program[runtime.bytecode.sites[call as usize].expr].kind, self.frames.last()) {
            (ExprKind::Call(Callee::Function(function, Some(instance)), _), Some(caller)) => {
                let arguments = program.instances[instance].iter();
                let arguments: Vec<_> =
                    arguments.map(|&ty| types.substitute(ty, &caller.instance)).collect();
                Substitution::of_types(&program.functions[function].type_params, &arguments)
            }
            _ => Substitution::default(),
        }
    }

    fn returning(&mut self, runtime: &Runtime<'_>, pc: Pc, registers: &[u64], result: u64) {
        let Some(frame) = self.frames.last() else { return };
        let (ty, span) = (runtime.program.functions[frame.function].result, span_at(runtime, pc));
        if self.frames.len() == 1 {
            self.draw_stack(runtime);
            self.push_step(runtime, None);
        } else if ty != TypeId::VOID && !span.is_built_in() {
            let ty = self.picture.reader.types.substitute(ty, &frame.instance);
            let result = Row::new(Label::Word("returns"), ty, Some(result));
            self.draw_frames(runtime, registers, Some(result));
            self.step(runtime, Some(span));
        }
    }

    fn draw_stack(&mut self, runtime: &Runtime<'_>) {
        self.picture.changes.extend((self.kept..self.drawn).map(|_| Change::Pop));
        for frame in &mut self.frames[self.kept..] {
            let program = runtime.program;
            let is_entry = program.entry == Some(frame.function);
            let title =
                if is_entry { "the program".into() } else { program.full_name(frame.function) };
            let drawing = self.picture.add_frame(title);
            frame.drawing = Some(drawing);
            self.picture.changes.push(Change::Push(drawing));
        }
        (self.drawn, self.kept) = (self.frames.len(), self.frames.len());
    }

    /// A callee can change the variables of its callers, so all that are shown are read again.
    fn draw_frames(&mut self, runtime: &Runtime<'_>, registers: &[u64], mut result: Option<Row>) {
        self.draw_stack(runtime);
        let (count, mut owners) = (self.frames.len(), Owners::default());
        let inner = count.saturating_sub(WATCHED_FRAMES).max(1)..count;
        for position in (0..count.min(1)).chain(inner.clone()) {
            let (frame, reader) = (&self.frames[position], &mut self.picture.reader);
            let link = frame.static_link.map(|link| {
                self.frames[link].drawing.filter(|_| link == 0 || inner.contains(&link))
            });
            let result = result.take_if(|_| position + 1 == count);
            let rows = frame.rows(runtime, reader, registers, (link, result), &mut owners);
            frame.drawing.into_iter().for_each(|id| self.picture.set_rows(runtime, id, &rows));
        }
    }

    /// Takes a step, unless it would show the same line and the same picture as the last.
    fn step(&mut self, runtime: &Runtime<'_>, span: Option<Span>) {
        self.picture.draw_objects(runtime);
        let line = |span: Option<Span>| span.map(|span| runtime.source.line_at(span.start));
        let is_idle = self.steps.last().is_some_and(|last| {
            let is_same_place =
                line(last.span) == line(span) || span.is_some_and(|span| span.range().is_empty());
            self.picture.changes.is_empty()
                && last.printed == runtime.bytes_written()
                && is_same_place
        });
        if !is_idle {
            self.push_step(runtime, span);
        }
    }

    fn push_step(&mut self, runtime: &Runtime<'_>, span: Option<Span>) {
        self.picture.draw_objects(runtime);
        let changes = std::mem::take(&mut self.picture.changes);
        self.changes += changes.len();
        self.steps.push(Step { span, changes, printed: runtime.bytes_written() });
    }
}
