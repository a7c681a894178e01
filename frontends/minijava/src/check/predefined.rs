//! `Object`, `System` and `String`, whose methods have bodies of one operation.

use sem_core::hierarchy::ClassId;
use sem_core::ir::{Function, Reading};
use sem_core::prelude::*;

use super::{FIELDS, MiniJava};
use crate::dialect::Switch;

const HERE: Span = Span::BUILT_IN;

#[derive(Clone, Copy, Default)]
pub(super) struct Predefined {
    pub(super) object: Option<ClassId>,
    pub(super) system: Option<ClassId>,
    /// The class `String`, in a dialect that has no strings.
    pub(super) bare_string: Option<ClassId>,
    /// The class of `System.out`, where that is a field.
    stream: Option<ClassId>,
    /// Its one method.
    pub(super) println: Option<FuncId>,
}

impl MiniJava<'_, '_> {
    pub(super) fn predefined_classes(&mut self) {
        let has = |feature| self.cx.dialect.has(feature);
        let (has_stream, has_strings) =
            (has(Switch::SystemClasses), has(Switch::Text) || has(Switch::StringClass));
        let wanted = [
            ("Object", has(Switch::ObjectClass)),
            ("System", has_stream || has(Switch::SystemMethods)),
            ("String", has(Switch::StringClass)),
            ("String", !has_strings && (has_stream || has(Switch::HidableSystem))),
        ];
        // These two have no name that a program could write.
        let unnamed = [
            ("_PrintStream", has_stream),
            (
                "String",
                !has_strings
                    && !wanted[3].1
                    && (has(Switch::MainParameter) || has(Switch::CallMain)),
            ),
        ];
        let [object, system, string, bare_string] =
            wanted.map(|(name, exists)| exists.then(|| self.declare_class(Name::built_in(name))));
        let types = &mut self.cx.program.types;
        let [stream, unnamed_string] =
            unnamed.map(|(name, exists)| exists.then(|| types.add_class(Name::built_in(name))));
        types.string_class = string;
        for class in [system, string, bare_string, stream].into_iter().flatten() {
            types.classes[class].parent = object;
        }
        self.predefined = Predefined {
            object,
            system,
            bare_string: bare_string.or(unnamed_string),
            stream,
            println: None,
        };
    }

    /// What the parameter of `main` holds.
    pub(super) fn string_type(&self) -> TypeId {
        self.predefined
            .bare_string
            .map_or(self.cx.types().string(), |class| self.type_of_class(class))
    }

    pub(super) fn predefined_members(&mut self) {
        let Predefined { object, system, stream, .. } = self.predefined;
        object.into_iter().for_each(|object| self.object_methods(object));
        match (system, stream) {
            (Some(system), Some(stream)) => self.system_out(system, stream),
            (Some(system), None) => self.system_methods(system),
            _ => {}
        }
    }

    fn object_methods(&mut self, object: ClassId) {
        if self.has(Switch::DebugPrint) {
            self.printer(object, "debugPrint", Some(TypeId::INT32), "\n");
        }
        if self.cx.settings.options.contains(&crate::TO_STRING.name) {
            let this = self.receiver_of(object);
            self.predefine(object, "toString", Some(this), self.cx.types().string(), Op::ClassName);
        }
    }

    fn system_out(&mut self, system: ClassId, stream: ClassId) {
        let (name, ty) = (Name::built_in("out"), self.type_of_class(stream));
        let (out, object) =
            (self.cx.add_variable(name, ty, Role::Local), self.cx.op(Op::New, &[], ty, HERE));
        self.globals.push(self.cx.bind(out, Some(object), HERE));
        self.cx.declare_member(&FIELDS, self.type_of_class(system), name, Meaning::Variable(out));
        self.predefined.println = Some(self.printer(stream, "println", Some(TypeId::INT32), "\n"));
    }

    fn system_methods(&mut self, system: ClassId) {
        let string = self.cx.types().string();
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

    fn printer(
        &mut self,
        class: ClassId,
        name: &'static str,
        ty: Option<TypeId>,
        end: &str,
    ) -> FuncId {
        let parameter = ty.map(|ty| {
            self.cx.add_variable(Name::built_in("value"), ty, Role::Parameter(Mode::Value))
        });
        let value = parameter.map(|parameter| self.cx.variable(parameter, HERE));
        let print = self.cx.print(value.as_slice(), end, HERE);
        self.add_method(class, name, parameter, TypeId::VOID, print)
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
    ) -> FuncId {
        let name = Name::built_in(name);
        let function = Function::new(name, parameter.into_iter().collect(), result);
        let method =
            self.cx.add_function(Function { class: Some(class), body: Some(body), ..function });
        let space = self.methods_taking(self.cx.program.arity(method));
        self.cx.declare_member(&space, self.type_of_class(class), name, Meaning::Function(method));
        method
    }
}
