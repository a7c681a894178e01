//! Fields, constructors, and methods with their redefinitions.

use sem_core::generate::{BLAME, Writer, commas, either, when};

use super::MiniJava;
use super::model::{Binding, ClassId, Field, Kind, Method, Ty};
use super::reach::has_static_methods;
use crate::dialect::Switch;
use crate::rules::declarations::UNIMPLEMENTED_METHOD;
use crate::spelling;

const FIELD_NAMES: &[&str] = &["size", "owner", "level", "mark", "state", "link", "tag", "rank"];
const METHOD_NAMES: &[&str] = &["get", "update", "find", "apply", "merge", "step", "visit", "pick"];

/// The most that the first argument of a recursive method can be.
pub(super) const DEEPEST_RECURSION: usize = 3;

/// How much of the size one body may use.
const FUEL_OF_A_BODY: usize = 6;

impl MiniJava<'_> {
    pub(super) fn members(&mut self) {
        for class in self.model.declared() {
            let is_possible = class != self.model.main && self.kind(class) != Kind::Interface;
            self.several(when(self.features.fields && is_possible, 2), |w| w.fields(class));
        }
        self.model.declared().for_each(|class| self.part(|w| w.constructor(class)));
        if let Some(object) = self.model.object.filter(|_| self.has_to_string()) {
            self.family(Method::new("toString", object, Binding::Dynamic, self.model.text()));
        }
        self.part(Self::new_method);
        self.several(self.g.size() / 10, Self::new_method);
    }

    pub(super) fn kind(&self, class: ClassId) -> Kind {
        self.model.classes[class].kind
    }

    fn fields(&mut self, owner: ClassId) {
        let ty = match self.g.chance(30).then(|| self.g.pick_from(self.model.declared())).flatten()
        {
            Some(class) if self.g.chance(30) => Ty::Nullable(class),
            Some(class) => Ty::Object(class),
            None => self.value_type(),
        };
        let field = Field {
            name: self.field_name(owner),
            owner,
            ty,
            is_static: self.g.has(Switch::StaticFields)
                && self.features.statics
                && self.g.chance(40),
            is_private: spelling::has_private(self.g.dialect) && self.g.chance(30),
        };
        let (modifier, written) = (self.field_modifier(&field), self.type_text(ty));
        let mut line = format!("{modifier}{written} {}", field.name);
        if self.g.has(Switch::FieldInitialisers) && ty.class().is_none() && self.g.chance(50) {
            line = format!("{line} = {}", self.plain_value(ty).unwrap_or_default());
        }
        if self.g.has(Switch::FieldLists) && self.g.chance(20) {
            let name = self.g.name(FIELD_NAMES);
            line = format!("{line}, {name}");
            self.model.fields.push(Field { name, ..field.clone() });
        }
        self.model.fields.push(field);
        self.model.classes[owner].field_lines.push(line + ";");
    }

    /// A new name, or that of another class's field, which it hides if it inherits it.
    fn field_name(&mut self, owner: ClassId) -> String {
        let (reuses, may_hide) =
            (self.features.hiding && self.g.chance(50), self.g.has(Switch::FieldHiding));
        let model = &self.model;
        let is_free = |field: &&Field| {
            let found = model.field(owner, &field.name);
            reuses && found.is_none_or(|found| may_hide && found.owner != owner)
        };
        let old = self.g.pick_from(model.fields.iter().filter(is_free));
        old.map_or_else(|| self.g.name(FIELD_NAMES), |field| field.name.clone())
    }

    pub(super) fn field_modifier(&self, field: &Field) -> String {
        let access = if field.is_private { "private " } else { self.plain_field_modifier() };
        format!("{access}{}", if field.is_static { "static " } else { "" })
    }

    pub(super) fn plain_field_modifier(&self) -> &'static str {
        spelling::field_access(self.g.dialect)
    }

    pub(super) fn constructor_modifier(&self) -> &'static str {
        spelling::constructor_access(self.g.dialect)
    }

    pub(super) fn modifier(&self, binding: Binding) -> String {
        let kind = match binding {
            Binding::Static => "static ",
            Binding::Final => "final ",
            Binding::Abstract if self.g.has(Switch::AbstractAndFinal) => "abstract ",
            Binding::Abstract | Binding::Dynamic => spelling::dynamic(self.g.dialect),
        };
        [spelling::method_access(self.g.dialect), kind].concat()
    }

    /// A constructor can make objects only of the classes before its own, so it ends.
    fn constructor(&mut self, class: ClassId) {
        if !self.model.classes[class].is_concrete() {
            return;
        }
        let is_possible = self.g.has(Switch::Constructors) && class != self.model.main;
        if !(is_possible && self.features.constructors && self.g.chance(40)) {
            self.model.classes[class].creation = Some((Vec::new(), 0));
            return;
        }
        // Where constructors chain, no subclass could give this one arguments.
        let types = self.several(when(!self.g.has(Switch::ConstructorChain), 2), Self::any_type);
        self.begin_body(class, false, None);
        let (modifier, parameters) = (self.constructor_modifier(), self.parameters(&types));
        let heading = format!("{modifier}{}({parameters})", self.model.classes[class].name);
        let (lines, cost) = self.costed(|w| w.rationed(2, Self::constructor_body));
        let text = self.end_body(&heading, lines);
        let class = &mut self.model.classes[class];
        (class.creation, class.has_constructor) = (Some((types, cost)), true);
        class.routines.push(text);
    }

    fn constructor_body(&mut self) -> Vec<String> {
        let mut lines = self.several(1, |w| w.local(Ty::Int));
        lines.extend([self.assignment(), self.odd_line()]);
        lines
    }

    fn parameters(&mut self, types: &[Ty]) -> String {
        commas(types.iter().map(|&ty| {
            let name = self.declare(ty);
            self.mark_assigned(&name);
            format!("{} {name}", self.type_text(ty))
        }))
    }

    fn new_method(&mut self) {
        let in_main = !self.g.has(Switch::MainFirst) && self.g.chance(10);
        let owner = if in_main { self.model.main } else { self.method_owner() };
        let is_static = has_static_methods(self.g.dialect) && self.features.statics;
        let is_final = self.g.has(Switch::AbstractAndFinal) && self.features.abstraction;
        let binding = match self.kind(owner) {
            Kind::Interface => Binding::Abstract,
            kind => self.g.weighted([
                (4, Binding::Dynamic),
                (when(is_static, 2), Binding::Static),
                (when(is_final, 1), Binding::Final),
                (when(kind == Kind::Abstract, 6), Binding::Abstract),
            ]),
        };
        let is_void = self.g.has(Switch::Procedures) && self.g.chance(20);
        let result = if is_void { Ty::Void } else { self.any_type() };
        let mut method = Method::new(&self.method_name(owner), owner, binding, result);
        method.is_recursive = self.features.loops && self.g.chance(12);
        method.parameters.extend(method.is_recursive.then_some(Ty::Int));
        method.parameters.extend(self.several(2, Self::any_type));
        self.family(method);
    }

    /// A class with more descendants is likelier, so that there is something to override.
    fn method_owner(&mut self) -> ClassId {
        let model = &self.model;
        let classes =
            model.declared().skip(1).flat_map(|class| model.descendants(class).map(move |_| class));
        self.g.pick_from(classes).unwrap_or(model.main)
    }

    fn method_name(&mut self, owner: ClassId) -> String {
        let is_shared = self.features.hiding && self.g.chance(25);
        let names = self.model.fields.iter().map(|field| &field.name).filter(|&name| {
            is_shared
                && !self.model.descendants(owner).any(|class| self.would_clash(class, name))
                && self.model.methods.iter().all(|method| method.name != *name)
        });
        let names: Vec<String> = names.cloned().collect();
        self.g.pick_from(names).unwrap_or_else(|| self.g.name(METHOD_NAMES))
    }

    fn would_clash(&self, class: ClassId, method: &str) -> bool {
        !self.g.has(Switch::SharedMemberNames)
            && self.model.field(class, method).is_some_and(|field| field.owner == class)
    }

    /// Writes a method and all that redefine it. Only then can it be called.
    fn family(&mut self, root: Method) {
        let (first, name) = (self.model.methods.len(), root.name.clone());
        let below: Vec<ClassId> = self.model.descendants(root.owner).skip(1).collect();
        let mut cost = self.define(root, false);
        for class in below {
            cost = cost.max(self.part(|w| w.redefine(class, &name)).unwrap_or(0));
        }
        self.model.methods[first..].iter_mut().for_each(|method| method.cost = Some(cost));
    }

    pub(super) fn can_be_redefined(&self, method: &Method) -> bool {
        match method.binding {
            Binding::Final => false,
            Binding::Static => self.g.has(Switch::RedefineStatics),
            Binding::Dynamic | Binding::Abstract => true,
        }
    }

    fn redefine(&mut self, class: ClassId, name: &str) -> Option<u32> {
        let old = self.model.method(class, name)?.clone();
        let is_abstract = old.binding == Binding::Abstract;
        let is_needed = is_abstract && self.model.classes[class].is_concrete();
        let is_possible = self.can_be_redefined(&old)
            && class >= self.model.main
            && !self.would_clash(class, name)
            && (is_abstract || self.kind(class) != Kind::Interface);
        if !(is_needed || is_possible && self.g.chance(60)) {
            return None;
        }
        let binding = match old.binding {
            Binding::Static => Binding::Static,
            _ if self.kind(class) == Kind::Interface => Binding::Abstract,
            _ if self.g.has(Switch::AbstractAndFinal) && self.g.chance(20) => Binding::Final,
            _ => Binding::Dynamic,
        };
        let result = match old.result {
            Ty::Object(class) if self.g.has(Switch::CovariantResults) => {
                Ty::Object(self.g.pick_from(self.model.creatable(class))?)
            }
            same => same,
        };
        // Without a method that narrows its result, the calls that rely on that would fail too.
        let is_dropped = is_needed && result == old.result && self.g.offer(&UNIMPLEMENTED_METHOD);
        Some(self.define(Method { owner: class, binding, result, ..old }, is_dropped))
    }

    /// Adds a method to its class, but perhaps not in the twin. Returns the cost of a call.
    fn define(&mut self, method: Method, is_dropped: bool) -> u32 {
        self.model.methods.push(method.clone());
        if method.owner < self.model.main {
            return 1;
        }
        let (mut text, cost) = self.costed(|w| w.rationed(FUEL_OF_A_BODY, |w| w.method(&method)));
        let class = &mut self.model.classes[method.owner];
        if is_dropped {
            text = either("", &text);
            class.heading.insert_str(0, BLAME);
        }
        // A method that comes first calls those that come later.
        let position = if self.g.chance(40) { 0 } else { class.routines.len() };
        class.routines.insert(position, text);
        cost * if method.is_recursive { DEEPEST_RECURSION as u32 + 1 } else { 1 }
    }

    fn method(&mut self, method: &Method) -> String {
        self.begin_body(method.owner, method.binding == Binding::Static, Some(method.result));
        let (mut modifier, result) = (self.modifier(method.binding), self.type_text(method.result));
        if self.g.has(Switch::OptionalVisibility) {
            modifier.insert_str(0, "public ");
        }
        let parameters = self.parameters(&method.parameters);
        let throws = self.g.has(Switch::Throws) && self.g.chance(10);
        // Java makes no caller declare an `Error`.
        let ending = if throws { " throws Error" } else { "" };
        let heading = format!("{modifier}{result} {}({parameters}){ending}", method.name);
        if method.binding == Binding::Abstract {
            return heading + ";";
        }
        let mut lines = Vec::from_iter(method.is_recursive.then(|| self.recursion(method)));
        lines.extend(self.rationed(FUEL_OF_A_BODY - 2, |w| w.statements(2, 0)));
        lines.extend(self.part(|w| w.g.chance(60).then(|| w.dispatch_on_this()).flatten()));
        let (ending, falls_off_end) = self.part(|w| w.ending(method.result));
        lines.push(ending);
        let blame = if falls_off_end { BLAME } else { "" };
        self.end_body(&format!("{blame}{heading}"), lines)
    }
}
