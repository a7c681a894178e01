//! The text form of the IR, for people to read. What is built in is left out.

use std::fmt::{self, Display, Formatter};

use super::{Callee, Check, ExprId, ExprKind, FuncId, Mode, Op, Program, Role, VarId};
use crate::hierarchy::Class;
use crate::limits::descend;
use crate::types::TypeId;

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut printer = Printer { program: self, out, indent: 0 };
        let classes = self.types.classes.preorder().iter().map(|&id| &self.types.classes[id]);
        for class in classes.filter(|class| !class.span.is_built_in()) {
            printer.class(class)?;
        }
        for (id, function) in self.functions.iter_enumerated() {
            if !function.span.is_built_in() || Some(id) == self.entry {
                printer.function(id)?;
            }
        }
        Ok(())
    }
}

impl Program {
    /// A variable's name, or a number for one that the translation made up.
    pub fn variable_name(&self, id: VarId) -> impl Display {
        fmt::from_fn(move |out| match &self.variables[id] {
            variable if variable.role == Role::Temporary => write!(out, "%{}", id.index()),
            variable => out.write_str(&variable.name),
        })
    }
}

struct Printer<'a, 'b> {
    program: &'a Program,
    out: &'a mut Formatter<'b>,
    indent: usize,
}

impl Printer<'_, '_> {
    fn text(&mut self, text: impl Display) -> fmt::Result {
        write!(self.out, "{text}")
    }

    /// Indentation stops growing, so that the text of a deep program is not its square.
    fn new_line(&mut self) -> fmt::Result {
        write!(self.out, "\n{:1$}", "", 2 * self.indent.min(40))
    }

    fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T) -> fmt::Result,
    ) -> fmt::Result {
        for (position, item) in items.into_iter().enumerate() {
            self.text(if position == 0 { "" } else { ", " })?;
            print(self, item)?;
        }
        Ok(())
    }

    fn class(&mut self, class: &Class) -> fmt::Result {
        let program = self.program;
        write!(self.out, "{} {}", class.noun(), class.name)?;
        for (position, parent) in class.parents().enumerate() {
            let joint = if position == 0 { " <:" } else { "," };
            write!(self.out, "{joint} {}", program.types.classes[parent].name)?;
        }
        self.text(" {")?;
        let fields = class.fields.iter().map(|&field| &program.types.fields[field]);
        self.separated(fields, |p, f| write!(p.out, "{}: {}", f.name, program.show(f.ty)))?;
        self.text("}\n\n")
    }

    fn function(&mut self, id: FuncId) -> fmt::Result {
        let (program, function) = (self.program, &self.program.functions[id]);
        write!(self.out, "fn {}", program.full_name(id))?;
        if !function.type_params.is_empty() {
            let names = function.type_params.iter().map(|&param| &program.types.params[param].name);
            self.text("<")?;
            self.separated(names, Self::text)?;
            self.text(">")?;
        }
        self.text("(")?;
        self.separated(function.parameters.iter().copied(), Self::declaration)?;
        write!(self.out, ") -> {}", program.show(function.result))?;
        if let Some(overridden) = function.overrides {
            write!(self.out, " overrides {}", program.full_name(overridden))?;
        }
        if let Some(body) = function.body {
            self.text(" ")?;
            self.expr(body)?;
        }
        self.text("\n\n")
    }

    fn declaration(&mut self, id: VarId) -> fmt::Result {
        let variable = &self.program.variables[id];
        self.text(match variable.mode() {
            Mode::Value => "",
            Mode::Reference => "ref ",
            Mode::Out => "out ",
            Mode::InOut => "inout ",
        })?;
        self.variable(id)?;
        write!(self.out, ": {}", self.program.show(variable.ty))
    }

    fn variable(&mut self, id: VarId) -> fmt::Result {
        self.text(self.program.variable_name(id))
    }

    fn expr(&mut self, id: ExprId) -> fmt::Result {
        let (program, ty) = (self.program, self.program[id].ty);
        descend(|| match program[id].kind {
            ExprKind::Error => self.text("<error>"),
            ExprKind::Ordinal(value) => self.text(program.show_ordinal(ty, value)),
            ExprKind::Float(value) => write!(self.out, "{value:?}"),
            ExprKind::String(index) => write!(self.out, "{:?}", program.strings[index as usize]),
            ExprKind::Null => self.text("null"),
            ExprKind::Var(variable) => self.variable(variable),
            ExprKind::Field(owner, field) => {
                self.parts(&[("", owner)], ".")?;
                self.text(&program.types.fields[field].name)
            }
            ExprKind::Index(array, index) => self.parts(&[("", array), ("[", index)], "]"),
            ExprKind::Deref(pointer) => self.parts(&[("", pointer)], "^"),
            ExprKind::Op(op, operands) => self.op(op, &program[operands], ty),
            ExprKind::Call(callee, arguments) => {
                self.callee(callee)?;
                self.arguments(&program[arguments])
            }
            ExprKind::Closure(function) => {
                write!(self.out, "closure {}", program.full_name(function))
            }
            ExprKind::Let(variable, value) => {
                self.text("let ")?;
                self.declaration(variable)?;
                value.map_or(Ok(()), |value| self.parts(&[(" = ", value)], ""))
            }
            ExprKind::LetRec(items) => self.block("rec {", &program[items]),
            ExprKind::Assign(place, value) => self.parts(&[("", place), (" := ", value)], ""),
            ExprKind::Block(items) => self.block("{", &program[items]),
            ExprKind::If(a, b, c) => self.parts(&[("if ", a), (" then ", b), (" else ", c)], ""),
            ExprKind::While(test, body) => self.parts(&[("while ", test), (" do ", body)], ""),
            ExprKind::Return(Some(value)) => self.parts(&[("return ", value)], ""),
            ExprKind::Return(None) => self.text("return"),
        })
    }

    fn parts(&mut self, parts: &[(&str, ExprId)], end: &str) -> fmt::Result {
        for &(before, expr) in parts {
            self.text(before)?;
            self.expr(expr)?;
        }
        self.text(end)
    }

    fn arguments(&mut self, arguments: &[ExprId]) -> fmt::Result {
        self.text("(")?;
        self.separated(arguments.iter().copied(), Self::expr)?;
        self.text(")")
    }

    fn block(&mut self, opening: &str, items: &[ExprId]) -> fmt::Result {
        self.text(opening)?;
        self.indent += 1;
        for &item in items {
            self.new_line()?;
            self.expr(item)?;
        }
        self.indent -= 1;
        if !items.is_empty() {
            self.new_line()?;
        }
        self.text("}")
    }

    fn callee(&mut self, callee: Callee) -> fmt::Result {
        let program = self.program;
        match callee {
            Callee::Function(function, None) => self.text(program.full_name(function)),
            Callee::Function(function, Some(instance)) => {
                write!(self.out, "{}<", program.full_name(function))?;
                self.separated(&program.instances[instance], |p, &ty| p.text(program.show(ty)))?;
                self.text(">")
            }
            Callee::Method(method) => write!(self.out, "virtual {}", program.full_name(method)),
            Callee::Value(value) => self.parts(&[("(", value)], ")"),
        }
    }

    fn op(&mut self, op: Op, operands: &[ExprId], ty: TypeId) -> fmt::Result {
        if let (Some(symbol), &[left, right]) = (op.infix(), operands) {
            return self.parts(&[("(", left), (&format!(" {symbol} "), right)], ")");
        }
        let (shown, classes) = (self.program.show(ty), &self.program.types.classes);
        match op {
            Op::Convert => write!(self.out, "convert<{shown}>"),
            Op::New => write!(self.out, "new<{shown}>"),
            Op::Read(_) => write!(self.out, "read<{shown}>"),
            Op::IsInstance(class) => write!(self.out, "is<{}>", classes[class].name),
            Op::ClassName => self.text("class_name"),
            Op::WriteByte => self.text("write_byte"),
            Op::ReportLeaks => self.text("report_leaks"),
            Op::Check(Check::SameBounds) => self.text("check_same_bounds"),
            Op::Check(Check::NonEmptyRange) => self.text("check_range"),
            Op::Check(Check::DistinctLabels) => self.text("check_labels"),
            Op::Check(Check::Implemented) => self.text("unimplemented"),
            Op::Check(Check::Size) => self.text("check_size"),
            other => self.text(format!("{other:?}").to_lowercase()),
        }?;
        self.arguments(operands)
    }
}
