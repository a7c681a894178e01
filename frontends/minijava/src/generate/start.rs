//! `main`, which calls every method and prints what it gets.

use sem_core::generate::{Writer, either, twin_only};

use super::MiniJava;
use super::model::{Binding, Kind, Method, Ty};
use super::reach::has_static_methods;
use crate::dialect::Switch;
use crate::rules::declarations::{DUPLICATE_MAIN, MISSING_MAIN};
use crate::spelling::main_heading;

/// What becomes of `main` in the twin.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TwinMain {
    Same,
    /// It cannot start a run, and is blamed.
    Unfit,
    /// It has another name, so the first class is blamed.
    Renamed,
}

impl MiniJava<'_> {
    pub(super) fn main(&mut self) -> TwinMain {
        if !self.g.has(Switch::OrdinaryMain) {
            self.delegating_main();
            return TwinMain::Same;
        }
        let heading = self.begin_main();
        let (heading, ending, twin) = self.vary_heading(heading);
        let mut lines = self.main_statements(true);
        lines.push(ending);
        self.end_main(&heading, lines);
        twin
    }

    fn begin_main(&mut self) -> String {
        self.begin_body(self.model.main, true, Some(Ty::Void));
        self.body.is_main = true;
        self.body.main_parameter = (!self.g.has(Switch::PlainMain)).then(|| self.g.name(&["args"]));
        main_heading(self.g.dialect, self.body.main_parameter.as_deref().unwrap_or_default())
    }

    fn end_main(&mut self, heading: &str, lines: Vec<String>) {
        let text = self.end_body(heading, lines);
        self.model.classes[self.model.main].routines.push(text);
    }

    /// The heading, the last line of the body, and how the twin's `main` differs.
    fn vary_heading(&mut self, heading: String) -> (String, String, TwinMain) {
        if self.g.offer(&MISSING_MAIN) {
            let dynamic = format!("{}void main()", self.modifier(Binding::Dynamic));
            let wrong = self.g.pick_allowed([
                (true, heading.replace("main", "start")),
                (!self.g.has(Switch::ReservedMain), heading.replace("()", "(int status)")),
                (!self.g.has(Switch::ReservedMain), dynamic),
                (self.g.has(Switch::VoidMain), heading.replace("void", "int")),
            ]);
            let wrong = wrong.unwrap_or_default();
            let ending =
                if wrong.contains("int main") { twin_only("return 0;") } else { String::new() };
            let twin = if wrong.contains("main") { TwinMain::Unfit } else { TwinMain::Renamed };
            return (either(&wrong, &heading), ending, twin);
        }
        if self.g.has(Switch::PlainMain) && !self.g.has(Switch::VoidMain) && self.g.chance(10) {
            self.body.result = Some(Ty::Int);
            return (heading.replace("void", "int"), "return 0;".into(), TwinMain::Same);
        }
        (heading, String::new(), TwinMain::Same)
    }

    /// A `main` of one statement, which leaves the work to a class of its own.
    fn delegating_main(&mut self) {
        let class = self.add_class("Start".into(), self.model.object, Kind::Plain);
        // Where `new Start().run()` cannot be written, nothing but a constant is ever printed.
        let is_run = !self.g.has(Switch::PathReceivers);
        self.begin_body(class, false, Some(Ty::Int));
        self.body.is_main = true;
        let mut lines = self.main_statements(is_run);
        lines.push("return 0;".into());
        let run = self.end_body(&format!("{}int run()", self.modifier(Binding::Dynamic)), lines);
        self.model.classes[class].heading = "class Start".into();
        self.model.classes[class].routines.push(run);

        let heading = self.begin_main();
        let value = self.or_bad_name(if is_run { "new Start().run()" } else { "0" }.into());
        let line = self.print_int(&value);
        self.end_main(&heading, vec![line]);
    }

    fn main_statements(&mut self, is_run: bool) -> Vec<String> {
        let has_answer =
            is_run && (self.g.has(Switch::PrintLines) || self.g.has(Switch::SystemMethods));
        // The sum comes first, while nothing else can have been printed on its line.
        let sum = self.part(|w| has_answer.then(|| w.g.sum_to_print(w.has_precedence)).flatten());
        let mut lines = Vec::from_iter(sum.map(|sum| self.print_int(&sum)));
        lines.extend(self.several(1, |w| {
            let ty = w.object_type().map_or(Ty::Int, Ty::Object);
            w.local(ty)
        }));
        lines.extend(self.statements(2 + self.g.size() / 12, 0));
        let mut methods = self.model.methods.clone();
        methods.dedup_by(|next, first| next.name == first.name);
        for method in
            methods.iter().filter(|method| method.owner >= self.model.main).collect::<Vec<_>>()
        {
            lines.extend(self.receiver_for(method));
            if let Some(call) = self.part(|w| w.call_of(method, 1)) {
                lines.push(self.observe(call));
            }
        }
        lines.push(self.part(Self::print_something));
        lines
    }

    /// Declares an object to call a method on, where only a variable can be a receiver.
    fn receiver_for(&mut self, method: &Method) -> Option<String> {
        let owner = Ty::Object(method.owner);
        (!self.can_reach(method) && self.model.can_build(owner)).then(|| self.local(owner))
    }

    /// Another method named `main`, which is not where a run starts.
    pub(super) fn second_main(&mut self) -> Option<String> {
        let is_duplicate = self.g.offer(&DUPLICATE_MAIN);
        if !(is_duplicate || self.g.chance(5)) {
            return None;
        }
        let [dynamic, fixed] =
            [Binding::Dynamic, Binding::Static].map(|binding| self.modifier(binding));
        let (is_free, has_statics) =
            (!self.g.has(Switch::ReservedMain), has_static_methods(self.g.dialect));
        let is_harmless = self.g.has(Switch::OrdinaryMain)
            && (self.g.has(Switch::VoidMain) || !self.g.has(Switch::SingleMain));
        let right = self.g.pick_allowed([
            (is_free, format!("{dynamic}int main() {{ return 0; }}")),
            (is_free && has_statics, format!("{fixed}void main(int status) {{ }}")),
            (is_free && has_statics && is_harmless, format!("{fixed}int main() {{ return 0; }}")),
        ]);
        let (wrong, right) =
            (main_heading(self.g.dialect, "args") + " { { } }", right.unwrap_or_default());
        let member = if is_duplicate { either(&wrong, &right) } else { right };
        Some(format!("class {} {{ {member} }}", self.class_name()))
    }
}
