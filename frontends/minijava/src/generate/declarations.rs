//! The program: its hierarchy of classes, and the types that they give.

use sem_core::generate::{BLAME, BLANK_LINE, Writer, nested, when};

use super::MiniJava;
use super::model::{Binding, Class, ClassId, Element, Kind, Method, Ty};
use super::start::TwinMain;
use crate::dialect::Switch;
use crate::rules::declarations::UNKNOWN_CLASS;
use crate::spelling;

/// None of these is a class of `java.lang`.
const CLASS_NAMES: &[&str] =
    &["Shape", "Tile", "Badge", "Panel", "Card", "Token", "Frame", "Label", "Grid", "Knob"];

impl MiniJava<'_> {
    pub(super) fn program(&mut self) -> String {
        let size = self.g.size();
        self.predefined_classes();
        self.model.main = self.add_class("Main".into(), self.model.object, Kind::Plain);
        self.model.classes[self.model.main].heading =
            format!("{}class Main", spelling::first_class_access(self.g.dialect));
        self.part(Self::class);
        if self.features.inheritance {
            self.part(Self::class);
        }
        self.several((1 + size / 20).min(12), Self::class);
        self.rationed(size * 3 / 5, Self::members);
        let twin_main = self.main();
        self.model.declared().for_each(|class| self.extra_member(class));
        let mut classes: Vec<_> = self.model.declared().map(|id| self.class_text(id)).collect();
        self.reorder(&mut classes);
        classes.extend(self.extra_classes());
        if twin_main == TwinMain::Same {
            classes.extend(self.second_main());
        }
        let text = classes.join(&format!("\n{BLANK_LINE}"));
        if twin_main == TwinMain::Renamed { format!("{BLAME}{text}") } else { text }
    }

    /// Where the order of the classes means nothing, a parent may come after its children.
    fn reorder(&mut self, classes: &mut [String]) {
        if self.g.has(Switch::ParentFirst) {
            return;
        }
        let first_free =
            usize::from(self.g.has(Switch::MainFirst) || self.g.has(Switch::PublicMainClass));
        classes[first_free..].rotate_left(1 - first_free);
        if self.g.chance(30) {
            classes[first_free..].reverse();
        }
    }

    pub(super) fn add_class(
        &mut self,
        name: String,
        parent: Option<ClassId>,
        kind: Kind,
    ) -> ClassId {
        self.model.classes.push(Class { name, parent, kind, ..Class::default() });
        self.model.classes.len() - 1
    }

    fn predefined_classes(&mut self) {
        let object = self
            .g
            .has(Switch::ObjectClass)
            .then(|| self.add_class("Object".into(), None, Kind::Plain));
        let system = self
            .g
            .has(Switch::SystemMethods)
            .then(|| self.add_class("System".into(), object, Kind::Plain));
        let has_string = self.g.has(Switch::StringClass) && self.g.has(Switch::Text);
        self.model.string =
            has_string.then(|| self.add_class("String".into(), object, Kind::Closed));
        (self.model.object, self.model.system) = (object, system);
        self.model.classes.iter_mut().for_each(|class| class.creation = Some((Vec::new(), 0)));
        let printer = |name: &str, owner: ClassId| Method {
            parameters: vec![Ty::Int],
            cost: Some(1),
            ..Method::new(name, owner, Binding::Static, Ty::Void)
        };
        if self.g.has(Switch::Procedures) {
            let debugging = object.filter(|_| self.g.has(Switch::DebugPrint));
            self.model.methods.extend(system.map(|system| printer("printIln", system)));
            self.model.methods.extend(debugging.map(|object| printer("debugPrint", object)));
        }
    }

    pub(super) fn has_to_string(&self) -> bool {
        self.model.object.is_some()
            && self.prints_text()
            && self.g.options.contains(&crate::TO_STRING.name)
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
            None if !self.g.has(Switch::Inheritance) => String::new(),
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
        let suits = |&parent: &ClassId| match (kind, self.kind(parent)) {
            (_, Kind::Interface) => kind != Kind::Abstract,
            _ if !self.can_extend(parent) => false,
            (Kind::Plain | Kind::Closed, own) => own != Kind::Closed,
            (Kind::Abstract | Kind::Interface, own) => own == kind,
        };
        let parents: Vec<_> = (first..self.model.classes.len()).filter(suits).collect();
        self.g.pick_from(parents)
    }

    pub(super) fn can_extend(&self, class: ClassId) -> bool {
        self.g.has(Switch::Inheritance)
            && (class != self.model.main || self.g.has(Switch::ExtendMain))
    }

    fn class_text(&mut self, class: ClassId) -> String {
        let Class { heading, field_lines, routines, .. } = &self.model.classes[class];
        if field_lines.is_empty() && routines.is_empty() {
            return format!("{heading} {{ }}");
        }
        let heading = format!("{heading} {{");
        nested(&heading, field_lines.iter().chain(routines), "}")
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
        let text = when(self.features.arrays_and_text && self.g.has(Switch::Text), 1);
        let has_arrays = spelling::has_arrays(self.g.dialect);
        let ty = self.g.weighted([
            (6, Some(Ty::Int)),
            (2, Some(Ty::Bool)),
            (text, Some(Ty::Char)),
            (text, Some(self.model.text())),
            (
                when(self.features.arrays_and_text, when(has_arrays, 3)),
                Some(Ty::Array(Element::Int)),
            ),
            (when(self.g.has(Switch::Longs), 3), Some(Ty::Long)),
            (when(self.g.has(Switch::Doubles), 3), Some(Ty::Double)),
            (5, None),
        ]);
        match ty {
            Some(Ty::Array(_)) => self.element().map(Ty::Array),
            other => other.or_else(|| self.object_type().map(Ty::Object)),
        }
        .unwrap_or(Ty::Int)
    }

    pub(super) fn any_type(&mut self) -> Ty {
        let ty = self.value_type();
        if self.g.chance(25) { ty.declared() } else { ty }
    }

    /// A type as a declaration has it.
    pub(super) fn type_text(&mut self, ty: Ty) -> String {
        let text = self.model.spelling(ty);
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
