//! The IR and the bytecode.

use sem_core::graph::parents_in_preorder;
use sem_core::ir::{Callee, ExprId, ExprKind, FuncId, Program, VarId};
use sem_core::source::Excerpt;
use sem_driver::text::{clean, pad};
use sem_driver::{Error, Report};
use sem_runtime::bytecode::{Bytecode, Listed, Pc, RoutineId};
use serde_json::{Value, json};

use super::{View, placed};

/// The most nodes or instructions that JSON has, since each costs far more there than as text.
const MOST_IN_JSON: usize = 200_000;

fn cut_note(count: usize) -> Option<String> {
    (count > MOST_IN_JSON).then(|| format!("JSON has only the first {MOST_IN_JSON} of these"))
}

pub(super) struct Ir<'r>(pub(super) &'r Report);

impl View for Ir<'_> {
    fn text(&self) -> String {
        self.0
            .checked
            .program
            .to_string()
            .trim_end()
            .lines()
            .map(|line| format!("{}\n", clean(line)))
            .collect()
    }

    fn json(&self) -> Value {
        let (program, mut room) = (&self.0.checked.program, MOST_IN_JSON);
        let functions = program.functions.iter_enumerated();
        let written =
            functions.filter(|&(id, own)| !own.span.is_built_in() || program.entry == Some(id));
        written.map(|(id, _)| self.function(id, &mut room)).collect()
    }

    fn cut(&self) -> Option<String> {
        cut_note(self.0.checked.program.exprs.len())
    }
}

impl Ir<'_> {
    fn function(&self, id: FuncId, room: &mut usize) -> Value {
        let program = &self.0.checked.program;
        let function = &program.functions[id];
        let parameter = |&id: &VarId| {
            let variable = &program.variables[id];
            let mode = format!("{:?}", variable.mode()).to_lowercase();
            json!({"name": variable.name.as_str(), "type": program.show(variable.ty).to_string(), "mode": mode})
        };
        let (mut nodes, mut pending) =
            (Vec::new(), Vec::from_iter(function.body.map(|body| (body, 0))));
        while let Some((expr, depth)) = pending.pop().filter(|_| nodes.len() < *room) {
            nodes.push((expr, depth));
            pending.extend(program.operands(expr).rev().map(|operand| (operand, depth + 1)));
        }
        *room -= nodes.len();
        let parents = parents_in_preorder(nodes.iter().map(|&(_, depth)| depth));
        let body = nodes.iter().zip(parents).enumerate().map(|(id, (&(expr, _), parent))| {
            let ((kind, detail), ty) =
                (describe(program, expr), program.show(program[expr].ty).to_string());
            let node =
                json!({"id": id, "parent": parent, "kind": kind, "detail": detail, "type": ty});
            placed(node, self.0, Some(program[expr].span))
        });
        json!({
            "name": program.full_name(id),
            "parameters": function.parameters.iter().map(parameter).collect::<Value>(),
            "result": program.show(function.result).to_string(),
            "body": body.collect::<Value>(),
        })
    }
}

fn describe(program: &Program, expr: ExprId) -> (&'static str, Option<String>) {
    let variable = |id: VarId| Some(program.variable_name(id).to_string());
    match program[expr].kind {
        ExprKind::Error => ("error", None),
        ExprKind::Ordinal(value) => {
            ("ordinal", Some(program.show_ordinal(program[expr].ty, value)))
        }
        ExprKind::Float(value) => ("float", Some(format!("{value:?}"))),
        ExprKind::String(index) => ("string", Some(program.strings[index as usize].to_string())),
        ExprKind::Null => ("null", None),
        ExprKind::Var(id) => ("variable", variable(id)),
        ExprKind::Field(_, field) => ("field", Some(program.types.fields[field].name.to_string())),
        ExprKind::Index(..) => ("index", None),
        ExprKind::Deref(_) => ("deref", None),
        ExprKind::Op(op, _) => ("operation", Some(format!("{op:?}"))),
        ExprKind::Call(Callee::Function(id, _), _) => ("call", Some(program.full_name(id))),
        ExprKind::Call(Callee::Method(id), _) => ("virtual call", Some(program.full_name(id))),
        ExprKind::Call(Callee::Value(_), _) => ("call", None),
        ExprKind::Closure(id) => ("closure", Some(program.full_name(id))),
        ExprKind::Let(id, _) => ("let", variable(id)),
        ExprKind::LetRec(_) => ("letrec", None),
        ExprKind::Assign(..) => ("assign", None),
        ExprKind::Block(_) => ("block", None),
        ExprKind::If(..) => ("if", None),
        ExprKind::While(..) => ("while", None),
        ExprKind::Return(_) => ("return", None),
    }
}

pub(super) struct Listing<'r> {
    report: &'r Report,
    bytecode: Bytecode,
}

impl<'r> Listing<'r> {
    pub(super) fn of(report: &'r Report) -> Result<Listing<'r>, Error> {
        let bytecode = sem_runtime::lower_all(report.checked.runnable()).map_err(|error| {
            Error::Usage(
                error.diagnostic.message.to_string(),
                "`sem show ir` has the generic code".into(),
            )
        })?;
        Ok(Listing { report, bytecode })
    }

    fn instructions(&self, routine: RoutineId) -> impl Iterator<Item = (Pc, Listed)> {
        self.bytecode
            .extent(routine)
            .map(|pc| (pc, self.bytecode.listed(self.report.checked.runnable(), pc)))
    }

    fn name(&self, routine: RoutineId) -> String {
        self.report.checked.program.full_name(self.bytecode.routines[routine].function)
    }

    /// The instructions of a routine, with each line of the source beside the first that it gives.
    fn routine(&self, id: RoutineId) -> String {
        let (source, registers) =
            (&self.report.source, self.bytecode.routines[id].frame_size as usize);
        let mut text = format!(
            "{} ({})\n",
            clean(&self.name(id)),
            sem_core::diagnostic::count(registers, "register")
        );
        let mut last_line = None;
        for (pc, Listed { name, operands, span }) in self.instructions(id) {
            let mut line = format!("{pc:>5}  {name} {}", operands.join(", "));
            if !span.is_built_in() && last_line.replace(source.line_at(span.start)) != last_line {
                let quoted = Excerpt(source.slice(source.line_at(span.start)).trim_start());
                line =
                    format!("{}  ; {}: {quoted}", pad(&line, 44), source.position(span.start).line);
            }
            text += &format!("{}\n", clean(&line));
        }
        text
    }
}

impl View for Listing<'_> {
    fn text(&self) -> String {
        self.bytecode.routines.indices().map(|id| self.routine(id)).collect::<Vec<_>>().join("\n")
    }

    fn json(&self) -> Value {
        let instruction = |(pc, Listed { name, operands, span }): (Pc, Listed)| {
            placed(
                json!({"pc": pc, "operation": name, "operands": operands}),
                self.report,
                Some(span),
            )
        };
        let routine = |id: RoutineId| {
            let code = self.instructions(id).take_while(|&(pc, _)| (pc as usize) < MOST_IN_JSON);
            let registers = self.bytecode.routines[id].frame_size;
            json!({"name": self.name(id), "registers": registers, "code": code.map(instruction).collect::<Value>()})
        };
        self.bytecode.routines.indices().map(routine).collect()
    }

    fn cut(&self) -> Option<String> {
        cut_note(self.bytecode.code.len())
    }
}
