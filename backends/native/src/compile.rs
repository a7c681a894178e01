//! Compiling a whole program, and owning the code that comes of it.

#![allow(unsafe_code, reason = "compiled code is called and freed through raw pointers")]

use std::cell::Cell;

use cranelift_codegen::Context;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{ArenaMemoryProvider, JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, ModuleReloc};
use index_vec::IndexVec;
use sem_runtime::Runtime;
use sem_runtime::bytecode::{Bytecode, RoutineId};

use crate::host::{Addresses, Point};
use crate::plan::Plan;
use crate::translate::{Unit, translate};

/// How many of a routine's arguments are passed in machine registers.
pub(crate) const DIRECT_ARGUMENTS: u32 = 6;

/// A program as machine code.
pub(crate) struct Compiled {
    /// It is only taken to be freed.
    module: Option<JITModule>,
    entry: *const u8,
    pub(crate) tables: Tables,
    pub(crate) points: Vec<Point>,
    /// The most stack that any routine uses, in bytes.
    pub(crate) largest_frame: usize,
}

/// The addresses of code, for the calls whose targets vary. They are filled in last.
pub(crate) struct Tables {
    pub(crate) routines: Vec<Cell<u64>>,
    /// For each flat method table, the code for each class.
    pub(crate) methods: Vec<Vec<Cell<u64>>>,
}

impl Tables {
    fn blank(bytecode: &Bytecode) -> Tables {
        let blank = |length| vec![Cell::new(0); length];
        let methods = bytecode
            .methods
            .iter()
            .map(|table| blank(table.flat().map_or(0, |(_, flat)| flat.len())));
        Tables { routines: blank(bytecode.routines.len()), methods: methods.collect() }
    }

    fn fill(&self, bytecode: &Bytecode, addresses: impl Iterator<Item = *const u8>) {
        self.routines.iter().zip(addresses).for_each(|(entry, code)| entry.set(code as u64));
        for (entries, table) in self.methods.iter().zip(&bytecode.methods) {
            for (entry, routine) in
                entries.iter().zip(table.flat().map_or(&[][..], |(_, flat)| flat))
            {
                entry.set(self.routines[routine.index()].get());
            }
        }
    }
}

impl Compiled {
    /// Runs the entry routine, which may nest so many calls.
    ///
    /// # Safety
    ///
    /// All that the code was given the address of must be there still, and be set up for a run.
    pub(crate) unsafe fn enter(&self, calls: u64) {
        // SAFETY: `define_entry` gives it this signature.
        unsafe { std::mem::transmute::<*const u8, extern "C" fn(u64)>(self.entry)(calls) }
    }

    /// The bytecode's frames at a point, innermost first: more than one where calls were inlined.
    pub(crate) fn frames(&self, point: u64) -> impl Iterator<Item = Point> + Clone {
        let first = self.points[point as usize];
        std::iter::successors(Some(first), |point| Some(self.points[point.outer? as usize]))
            .filter(|point| !point.is_replaced)
    }
}

impl Drop for Compiled {
    fn drop(&mut self) {
        // SAFETY: the code runs only during `enter`, which borrows this.
        self.module.take().into_iter().for_each(|module| unsafe { module.free_memory() });
    }
}

/// A routine takes how many more calls may be nested, its caller's record, where its frame starts
/// if that is limited, and its arguments. It returns its result and whether it has failed.
pub(crate) fn signature(plan: &Plan<'_>, arguments: u32) -> Signature {
    let count = 2 + u32::from(plan.most_registers.is_some()) + arguments.min(DIRECT_ARGUMENTS);
    let mut signature = Signature::new(CallConv::Tail);
    signature.params.resize(count as usize, AbiParam::new(I64));
    signature.returns.extend([I64, I8].map(AbiParam::new));
    signature
}

type Failure = Box<dyn std::error::Error>;

pub(crate) fn compile(
    runtime: &Runtime<'_>,
    plan: &Plan<'_>,
    addresses: &Addresses<'_>,
) -> Result<Compiled, String> {
    try_to_compile(runtime, plan, addresses).map_err(|why| why.to_string())
}

fn try_to_compile(
    runtime: &Runtime<'_>,
    plan: &Plan<'_>,
    addresses: &Addresses<'_>,
) -> Result<Compiled, Failure> {
    let bytecode = runtime.bytecode;
    let mut builder =
        JITBuilder::with_isa(host_isa("speed")?, cranelift_module::default_libcall_names());
    // One region keeps every routine within reach of a direct call.
    let room = bytecode.code.len().saturating_mul(4 << 10).clamp(4 << 20, 1 << 30);
    builder.memory_provider(Box::new(ArenaMemoryProvider::new_with_size(room)?));
    let (tables, points) = (Tables::blank(bytecode), Vec::new());
    let mut compiled =
        Compiled { module: None, entry: std::ptr::null(), tables, points, largest_frame: 0 };
    let module = compiled.module.insert(JITModule::new(builder));

    let signatures = bytecode.routines.iter().map(|routine| signature(plan, routine.arguments));
    let functions: IndexVec<RoutineId, FuncId> = signatures
        .map(|own| module.declare_anonymous_function(&own).map_err(Failure::from))
        .collect::<Result<_, _>>()?;
    let (mut context, mut scratch) = (module.make_context(), FunctionBuilderContext::new());
    let unit = Unit {
        program: runtime.program,
        plan,
        addresses,
        tables: &compiled.tables,
        functions: &functions,
    };
    for (routine, &function) in functions.iter_enumerated() {
        context.func.signature = signature(plan, bytecode.routines[routine].arguments);
        translate(
            &unit,
            routine,
            FunctionBuilder::new(&mut context.func, &mut scratch),
            module,
            &mut compiled.points,
        );
        if plan.is_huge(routine) {
            define_unoptimised(module, function, &mut context)?;
        } else {
            module.define_function(function, &mut context)?;
        }
        let layout = context.compiled_code().and_then(|code| code.buffer.frame_layout());
        // The return address, the frame pointer and any arguments on the stack come on top.
        let size = layout.map_or(0, |layout| layout.frame_to_fp_offset as usize) + 64;
        compiled.largest_frame = size.max(compiled.largest_frame);
        module.clear_context(&mut context);
    }
    let entry = define_entry(module, plan, functions[RoutineId::new(0)])?;
    module.finalize_definitions()?;
    compiled
        .tables
        .fill(bytecode, functions.iter().map(|&function| module.get_finalized_function(function)));
    compiled.entry = module.get_finalized_function(entry);
    Ok(compiled)
}

fn define_unoptimised(
    module: &mut JITModule,
    function: FuncId,
    context: &mut Context,
) -> Result<(), Failure> {
    context.compile(&*host_isa("none")?, &mut Default::default()).map_err(|error| error.inner)?;
    let code = &context.compiled_code().ok_or("no code was made")?.buffer;
    let relocations = code.relocs().iter();
    let relocations: Vec<_> =
        relocations.map(|own| ModuleReloc::from_mach_reloc(own, &context.func, function)).collect();
    Ok(module.define_function_bytes(function, code.alignment.into(), code.data(), &relocations)?)
}

fn host_isa(opt_level: &str) -> Result<OwnedTargetIsa, Failure> {
    let mut flags = settings::builder();
    for (name, value) in [
        ("opt_level", opt_level),
        ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
        ("preserve_frame_pointers", "true"),
        ("enable_probestack", "true"),
        ("probestack_strategy", "inline"),
        ("unwind_info", "false"),
        ("is_pic", "false"),
    ] {
        flags.set(name, value)?;
    }
    let isa = cranelift_native::builder()?.finish(settings::Flags::new(flags))?;
    if isa.pointer_type() == I64 {
        Ok(isa)
    } else {
        Err("the processor is not one of 64 bits".into())
    }
}

/// A function in the host's convention that calls the entry routine.
fn define_entry(
    module: &mut JITModule,
    plan: &Plan<'_>,
    routine: FuncId,
) -> Result<FuncId, Failure> {
    let (mut context, mut scratch) = (module.make_context(), FunctionBuilderContext::new());
    context.func.signature.params.push(AbiParam::new(I64));
    let entry = module.declare_anonymous_function(&context.func.signature)?;
    let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
    let block = builder.create_block();
    builder.append_block_params_for_function_params(block);
    builder.switch_to_block(block);
    let mut arguments = vec![builder.ins().iconst(I64, 0); signature(plan, 0).params.len()];
    arguments[0] = builder.block_params(block)[0];
    let routine = module.declare_func_in_func(routine, builder.func);
    builder.ins().call(routine, &arguments);
    builder.ins().return_(&[]);
    builder.seal_all_blocks();
    builder.finalize(module.target_config());
    module.define_function(entry, &mut context)?;
    Ok(entry)
}
