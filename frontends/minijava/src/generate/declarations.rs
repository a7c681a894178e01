//! The program: its hierarchy of classes, the types that they give, and `main`.

use sem_core::generate::{BLAME, BLANK_LINE, Writer, either, nested, twin_only, when};

use super::MiniJava;
use super::model::{Binding, Class, ClassId, Kind, Method, Ty};
use crate::dialect::Switch;
use crate::rules::declarations::{MISSING_MAIN, UNKNOWN_CLASS};

/// None of these is a class of `java.lang`.
const CLASS_NAMES: &[&str] =
    &["Shape", "Tile", "Badge", "Panel", "Card", "Token", "Frame", "Label", "Grid", "Knob"];

/// What becomes of `main` in the twin.
#[derive(Clone, Copy, PartialEq)]
enum TwinMain {
    Same,
    /// It cannot start a run, and is blamed.
    Unfit,
    /// It has another name, so the first class is blamed.
    Renamed,
}

impl MiniJava<'_> {
    pub(super) fn program(&mut self) -> String {
        let size = self.g.size();
        self.predefined_classes();
        self.model.main = self.add_class("Main".into(), self.model.object, Kind::Plain);
        self.model.classes[self.model.main].heading = "class Main".into();
        self.part(Self::class);
        if self.features.inheritance {
            self.part(Self::class);
        }
        self.several((1 + size / 20).min(12), Self::class);
        self.rationed(size * 3 / 5, Self::members);
        let twin_main = self.main();
        self.model.declared().for_each(|class| self.extra_member(class));
        let mut classes: Vec<_> = self.model.declared().map(|id| self.class_text(id)).collect();
        // The order of the classes means nothing, so a parent may come after its children.
        let first_free = usize::from(self.g.has(Switch::MainClass));
        classes[first_free..].rotate_left(1 - first_free);
        if self.g.chance(30) {
            classes[first_free..].reverse();
        }
        classes.extend(self.extra_classes());
        if twin_main == TwinMain::Same {
            classes.extend(self.second_main());
        }
        let text = classes.join(&format!("\n{BLANK_LINE}"));
        if twin_main == TwinMain::Renamed { format!("{BLAME}{text}") } else { text }
    }

    fn add_class(&mut self, name: String, parent: Option<ClassId>, kind: Kind) -> ClassId {
        self.model.classes.push(Class { name, parent, kind, ..Class::default() });
        self.model.classes.len() - 1
    }

    fn predefined_classes(&mut self) {
        if !self.g.has(Switch::PredefinedClasses) {
            return;
        }
        let object = self.add_class("Object".into(), None, Kind::Plain);
        let system = self.add_class("System".into(), Some(object), Kind::Plain);
        (self.model.object, self.model.system) = (Some(object), Some(system));
        if self.g.has(Switch::StringClass) {
            self.model.string = Some(self.add_class("String".into(), Some(object), Kind::Closed));
        }
        self.model.classes.iter_mut().for_each(|class| class.creation = Some((Vec::new(), 0)));
        let printer = |name: &str, owner: ClassId| Method {
            parameters: vec![Ty::Int],
            cost: Some(1),
            ..Method::new(name, owner, Binding::Static, Ty::Void)
        };
        self.model.methods.push(printer("printIln", system));
        if self.g.has(Switch::DebugPrint) {
            self.model.methods.push(printer("debugPrint", object));
        }
    }

    pub(super) fn has_to_string(&self) -> bool {
        self.model.object.is_some() && self.g.options.contains(&crate::TO_STRING.name)
    }

    pub(super) fn class_name(&mut self) -> String {
        if self.has_to_string() {
            self.g.lasting_name(CLASS_NAMES)
        } else {
            self.g.name(CLASS_NAMES)
        }
    }

    fn class(&mut self) {
        let is_first = self.model.declared().len() == 1;
        let abstraction = when(self.features.abstraction, if is_first { 6 } else { 1 });
        let kind = self.g.weighted([
            (4, Kind::Plain),
            (when(self.g.has(Switch::Interfaces), abstraction), Kind::Interface),
            (when(self.g.has(Switch::AbstractAndFinal), abstraction), Kind::Abstract),
            (when(self.g.has(Switch::AbstractAndFinal) && !is_first, abstraction), Kind::Closed),
        ]);
        let (name, parent) = (self.class_name(), self.parent(kind));
        let keywords = match kind {
            Kind::Plain => "class",
            Kind::Closed => self.g.pick(["final class", "static class"]),
            Kind::Abstract => "abstract class",
            Kind::Interface => "interface",
        };
        let clause = match parent.map(|parent| &self.model.classes[parent]) {
            Some(parent) if parent.kind == Kind::Interface && kind != Kind::Interface => {
                format!(" implements {}", parent.name)
            }
            Some(parent) => format!(" extends {}", parent.name),
            None => self.or_fault(&UNKNOWN_CLASS, String::new(), |w, _| {
                format!(" extends {}", w.unknown_class())
            }),
        };
        let heading = format!("{keywords} {name}{clause}");
        let class = self.add_class(name, parent.or(self.model.object), kind);
        self.model.classes[class].heading = heading;
    }

    fn parent(&mut self, kind: Kind) -> Option<ClassId> {
        if !(self.features.inheritance && self.g.chance(85)) {
            return None;
        }
        // `Main` and the predefined classes are seldom extended.
        let first = if self.g.chance(10) { 0 } else { self.model.main + 1 };
        let classes = &self.model.classes;
        self.g.pick_from((first..classes.len()).filter(|&parent| match kind {
            Kind::Plain | Kind::Closed => classes[parent].kind != Kind::Closed,
            Kind::Abstract | Kind::Interface => classes[parent].kind == kind,
        }))
    }

    fn class_text(&mut self, class: ClassId) -> String {
        let Class { heading, field_lines, routines, .. } = &self.model.classes[class];
        if field_lines.is_empty() && routines.is_empty() {
            return format!("{heading} {{ }}");
        }
        let heading = format!("{heading} {{");
        nested(&heading, field_lines.iter().chain(routines), "}")
    }

    fn main(&mut self) -> TwinMain {
        let (mut heading, mut ending) = ("static void main()".to_string(), String::new());
        let mut twin = TwinMain::Same;
        self.begin_body(self.model.main, true, Some(Ty::Void));
        if self.g.has(Switch::MainClass) {
            let parameter = self.g.name(&["args"]);
            heading = format!("public static void main(String[] {parameter})");
            self.body.main_parameter = Some(parameter);
        } else if self.g.offer(&MISSING_MAIN) {
            let dynamic = format!("{}void main()", self.modifier(Binding::Dynamic));
            let wrong = self.g.pick_allowed([
                (true, "static void start()"),
                (true, "static void main(int status)"),
                (true, &dynamic),
                (self.g.has(Switch::SingleVoidMain), "static int main()"),
            ]);
            let wrong = wrong.unwrap_or_default();
            heading = either(wrong, &heading);
            twin = if wrong.contains("main") { TwinMain::Unfit } else { TwinMain::Renamed };
            ending = if wrong.contains("int main") { twin_only("return 0;") } else { ending };
        } else if !self.g.has(Switch::SingleVoidMain) && self.g.chance(10) {
            (heading, ending) = ("static int main()".into(), "return 0;".into());
            self.body.result = Some(Ty::Int);
        }
        self.body.is_main = true;
        let mut lines = self.main_statements();
        lines.push(ending);
        let text = self.end_body(&heading, lines);
        self.model.classes[self.model.main].routines.push(text);
        twin
    }

    fn main_statements(&mut self) -> Vec<String> {
        // The sum comes first, while nothing else can have been printed on its line.
        let mut lines =
            Vec::from_iter(self.part(|w| w.g.sum_to_print(true).map(|sum| w.print_int(&sum))));
        lines.extend(self.several(1, |w| {
            let ty = w.object_type().map_or(Ty::Int, Ty::Object);
            w.local(ty)
        }));
        lines.extend(self.statements(2 + self.g.size() / 12, 0));
        let mut methods = self.model.methods.clone();
        methods.dedup_by(|next, first| next.name == first.name);
        for method in methods {
            if method.owner >= self.model.main && self.can_reach(&method) {
                let call = self.part(|w| w.call_of(&method, 1));
                lines.push(self.observe(call));
            }
        }
        lines.push(self.part(Self::print_something));
        lines
    }

    /// A class that has objects: usually one of the program's, and the higher the likelier.
    pub(super) fn object_type(&mut self) -> Option<ClassId> {
        let first = if self.g.chance(12) { 0 } else { self.model.main + 1 };
        let model = &self.model;
        let classes = (first..model.classes.len())
            .flat_map(|class| model.creatable(class).map(move |_| class));
        self.g.pick_from(classes)
    }

    /// A type whose values can be written, and are never `null`.
    pub(super) fn value_type(&mut self) -> Ty {
        let text = when(self.features.arrays_and_text && self.g.has(Switch::TextAndNull), 1);
        let ty = self.g.weighted([
            (6, Some(Ty::Int)),
            (2, Some(Ty::Bool)),
            (text, Some(Ty::Char)),
            (text, Some(self.model.text())),
            (when(self.features.arrays_and_text && self.g.has(Switch::Arrays), 3), Some(Ty::Array)),
            (5, None),
        ]);
        ty.or_else(|| self.object_type().map(Ty::Object)).unwrap_or(Ty::Int)
    }

    pub(super) fn any_type(&mut self) -> Ty {
        let ty = self.value_type();
        if self.g.chance(25) { ty.declared() } else { ty }
    }

    /// A type as a declaration has it.
    pub(super) fn type_text(&mut self, ty: Ty) -> String {
        let text = self.model.spelling(ty).to_string();
        if ty == Ty::Void {
            return text;
        }
        self.or_fault(&UNKNOWN_CLASS, text, |w, _| w.unknown_class().into())
    }

    pub(super) fn unknown_class(&mut self) -> &'static str {
        let names = [(true, "Widget"), (true, "Int"), (true, "Bool"), (true, "Char")];
        let root = (self.model.object.is_none(), "Object");
        self.g.pick_allowed(names.into_iter().chain([root])).unwrap_or_default()
    }
}
