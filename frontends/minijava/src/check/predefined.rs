//! `Object`, `System` and `String`, whose methods have bodies of one operation.

use sem_core::hierarchy::ClassId;
use sem_core::ir::{Function, Reading};
use sem_core::prelude::*;

use super::{METHODS, MiniJava};
use crate::dialect::Switch;

const HERE: Span = Span::BUILT_IN;

#[derive(Clone, Copy)]
pub(super) struct Predefined {
    pub(super) object: ClassId,
    system: ClassId,
}

impl MiniJava<'_, '_> {
    pub(super) fn predefined_classes(&mut self) -> Option<Predefined> {
        if !self.has(Switch::PredefinedClasses) {
            return None;
        }
        let [object, system] =
            ["Object", "System"].map(|name| self.declare_class(Name::built_in(name)));
        let string =
            self.has(Switch::StringClass).then(|| self.declare_class(Name::built_in("String")));
        let types = &mut self.cx.program.types;
        types.string_class = string;
        string
            .into_iter()
            .chain([system])
            .for_each(|class| types.classes[class].parent = Some(object));
        Some(Predefined { object, system })
    }

    pub(super) fn predefined_methods(&mut self, Predefined { object, system }: Predefined) {
        let string = self.cx.types().string();
        if self.has(Switch::DebugPrint) {
            self.printer(object, "debugPrint", Some(TypeId::INT32), "\n");
        }
        if self.cx.settings.options.contains(&crate::TO_STRING.name) {
            let this = self.cx.add_variable(
                Name::built_in("this"),
                self.type_of_class(object),
                Role::Receiver,
            );
            self.predefine(object, "toString", Some(this), string, Op::ClassName);
        }
        self.predefine(system, "read", None, TypeId::INT32, Op::Read(Reading::Byte));
        self.printer(system, "println", None, "\n");
        for (plain, with_line_feed, ty) in [
            ("printB", "printBln", TypeId::BOOL),
            ("printC", "printCln", TypeId::CHAR),
            ("printI", "printIln", TypeId::INT32),
            ("printS", "printSln", string),
        ] {
            self.printer(system, plain, Some(ty), "");
            self.printer(system, with_line_feed, Some(ty), "\n");
        }
    }

    fn printer(&mut self, class: ClassId, name: &'static str, ty: Option<TypeId>, end: &str) {
        let parameter = ty.map(|ty| {
            self.cx.add_variable(Name::built_in("value"), ty, Role::Parameter(Mode::Value))
        });
        let value = parameter.map(|parameter| self.cx.variable(parameter, HERE));
        let print = self.cx.print(value.as_slice(), end, HERE);
        self.add_method(class, name, parameter, TypeId::VOID, print);
    }

    /// A method that returns what an operation gives for its parameter, if it has one.
    fn predefine(
        &mut self,
        class: ClassId,
        name: &'static str,
        parameter: Option<VarId>,
        result: TypeId,
        op: Op,
    ) {
        let operand = parameter.map(|parameter| self.cx.variable(parameter, HERE));
        let value = self.cx.op(op, operand.as_slice(), result, HERE);
        let body = self.cx.statement(ExprKind::Return(Some(value)), HERE);
        self.add_method(class, name, parameter, result, body);
    }

    fn add_method(
        &mut self,
        class: ClassId,
        name: &'static str,
        parameter: Option<VarId>,
        result: TypeId,
        body: ExprId,
    ) {
        let name = Name::built_in(name);
        let function = Function::new(name, parameter.into_iter().collect(), result);
        let method =
            self.cx.add_function(Function { class: Some(class), body: Some(body), ..function });
        self.cx.declare_member(
            &METHODS,
            self.type_of_class(class),
            name,
            Meaning::Function(method),
        );
    }
}
