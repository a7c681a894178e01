//! The faults of declarations. Each is in a member or a class that nothing uses, so that it cannot
//! cause a second failure.

use sem_core::generate::{BLAME, commas, either, nested, twin_only};

use super::MiniJava;
use super::model::{Binding, ClassId, Field, Kind, Method, Ty};
use super::reach::has_static_methods;
use crate::dialect::Switch;
use crate::rules::declarations::*;

impl MiniJava<'_> {
    /// Offers one more member for a class.
    pub(super) fn extra_member(&mut self, class: ClassId) {
        if class == self.model.main && self.g.has(Switch::MainFirst) {
            return self.spoil_main_class();
        }
        let field = self.wrong_field(class).map(|line| twin_only(&line));
        let routine = self.wrong_method(class).or_else(|| self.wrong_constructor(class));
        let routine = routine.or_else(|| self.foreign_member(class)).map(|line| twin_only(&line));
        self.model.classes[class].field_lines.extend(field);
        self.model.classes[class].routines.extend(routine);
    }

    fn wrong_field(&mut self, class: ClassId) -> Option<String> {
        if self.kind(class) == Kind::Interface {
            return None;
        }
        if self.g.offer(&VOID_FIELD) {
            let kind =
                if self.g.has(Switch::StaticFields) && self.g.chance(50) { "static " } else { "" };
            return Some(format!("{}{kind}void spare;", self.plain_field_modifier()));
        }
        if self.g.offer(&RESERVED_NAME) {
            let (field, method) = (self.plain_field_modifier(), self.modifier(Binding::Dynamic));
            return Some(format!(
                "{field}int System;\n{method}int spare() {{ System.out.println(0); return 0; }}"
            ));
        }
        let may_hide = self.g.has(Switch::FieldHiding);
        let taken = self.model.fields_of(class).filter(|field| field.owner == class || !may_hide);
        // A field with the name of a method would be a second fault.
        let is_no_method = |field: &&Field| self.model.method(class, &field.name).is_none();
        let may_share = self.g.has(Switch::SharedMemberNames);
        let taken: Vec<&Field> = taken.filter(|field| may_share || is_no_method(field)).collect();
        if taken.is_empty() || !self.g.offer(&DUPLICATE_FIELD) {
            return None;
        }
        let field = self.g.pick_from(taken)?;
        let (modifier, ty) = (self.field_modifier(field), self.model.spelling(field.ty));
        Some(format!("{modifier}{ty} {};", field.name))
    }

    /// A method that does as little as it can, on one line.
    fn stub(&self, method: &Method) -> String {
        let names: Vec<_> =
            (1..=method.parameters.len()).map(|number| format!("p{number}")).collect();
        let parameters = method.parameters.iter().zip(&names);
        let parameters =
            commas(parameters.map(|(&ty, name)| format!("{} {name}", self.model.spelling(ty))));
        let receiver = if method.binding == Binding::Static { "" } else { "this." };
        let ending = match method.result {
            _ if method.binding == Binding::Abstract => ";".into(),
            Ty::Void | Ty::Null => " { }".into(),
            // An object may be hard to come by, but nothing calls this method.
            ty if ty.class().is_some() => {
                format!(" {{ return {receiver}{}({}); }}", method.name, commas(&names))
            }
            ty => format!(" {{ return {}; }}", self.plain_value(ty).unwrap_or_default()),
        };
        let (modifier, result) =
            (self.modifier(method.binding), self.model.spelling(method.result));
        format!("{modifier}{result} {}({parameters}){ending}", method.name)
    }

    /// A method with no parameters that gives an `int`.
    pub(super) fn plain_stub(&self, name: &str, binding: Binding) -> String {
        self.stub(&Method::new(name, self.model.main, binding, Ty::Int))
    }

    fn wrong_method(&mut self, class: ClassId) -> Option<String> {
        let is_interface = self.kind(class) == Kind::Interface;
        let own = self.model.methods.iter().rfind(|method| method.owner == class).cloned();
        if let Some(mut method) = own.filter(|_| self.g.offer(&DUPLICATE_METHOD)) {
            method
                .parameters
                .extend((!self.g.has(Switch::Overloading) && self.g.chance(30)).then_some(Ty::Int));
            return Some(self.stub(&method));
        }
        if is_interface {
            return self
                .g
                .offer(&STATIC_IN_INTERFACE)
                .then(|| format!("{}int spare();", self.modifier(Binding::Static)));
        }
        let start = format!("{}int spare", self.modifier(Binding::Dynamic));
        if self.g.offer(&DUPLICATE_PARAMETER) {
            let rest = self.g.pick(["int a", "boolean a", "int b, int a"]);
            return Some(format!("{start}(int a, {rest}) {{ return 0; }}"));
        }
        if self.g.offer(&RESERVED_NAME) {
            return Some(format!("{start}(int System) {{ System.out.println(0); return 0; }}"));
        }
        if self.g.offer(&ABSTRACT_METHOD) {
            let promise = format!("{}int spare()", self.modifier(Binding::Abstract));
            return self.g.pick_allowed([
                (true, format!("{start}();")),
                (true, format!("{promise} {{ return 0; }}")),
                (self.kind(class) != Kind::Abstract, format!("{promise};")),
            ]);
        }
        self.clashing_member(class)
    }

    /// A method named like a field of its class, or the other way round.
    fn clashing_member(&mut self, class: ClassId) -> Option<String> {
        let (fields, methods) = (&self.model.fields, &self.model.methods);
        let field = fields.iter().find(|field| {
            field.owner == class && methods.iter().all(|method| method.name != field.name)
        });
        if let Some(field) = field.filter(|_| self.g.offer(&MEMBER_CLASH)) {
            return Some(self.stub(&Method::new(&field.name, class, Binding::Dynamic, Ty::Int)));
        }
        let method = methods.iter().find(|method| {
            method.owner == class && fields.iter().all(|field| field.name != method.name)
        });
        let method = method
            .filter(|_| self.g.has(Switch::FreeMemberOrder) && self.g.offer(&MEMBER_CLASH))?;
        Some(format!("{}int {};", self.plain_field_modifier(), method.name))
    }

    fn wrong_constructor(&mut self, id: ClassId) -> Option<String> {
        let (class, modifier) = (&self.model.classes[id], self.constructor_modifier());
        let name = match class.kind {
            Kind::Interface => return None,
            Kind::Abstract => self.g.offer(&ABSTRACT_CONSTRUCTOR).then_some(class.name.as_str())?,
            _ if class.has_constructor && self.g.offer(&DUPLICATE_CONSTRUCTOR) => &class.name,
            _ if self.g.offer(&CONSTRUCTOR_NAME) => {
                let parent = class.parent.filter(|_| self.g.chance(50));
                parent.map_or("Widget", |parent| &self.model.classes[parent].name)
            }
            _ => return None,
        };
        let own = class.creation.as_ref().map_or(0, |(types, _)| types.len());
        let count = if self.g.has(Switch::Overloading) { own } else { self.g.below(2) };
        Some(format!(
            "{modifier}{name}({}) {{ }}",
            commas((1..=count).map(|it| format!("int p{it}")))
        ))
    }

    /// Classes for the end of the program.
    pub(super) fn extra_classes(&mut self) -> Option<String> {
        self.wrong_class()
            .or_else(|| self.wrong_parent())
            .or_else(|| self.wrong_override())
            .or_else(|| self.wrong_promise())
            .or_else(|| self.foreign_class())
    }

    fn wrong_class(&mut self) -> Option<String> {
        if self.g.offer(&DUPLICATE_CLASS) {
            let name = self.class_name();
            let old = &self.g.pick_from(&self.model.classes)?.name;
            return Some(format!("class {} {{ }}", either(old, &name)));
        }
        if self.g.offer(&RESERVED_NAME) {
            let wrong = self.g.pick(["System", "String"]);
            return Some(format!("class {} {{ }}", either(wrong, &self.class_name())));
        }
        self.g.offer(&INHERITANCE_CYCLE).then(|| self.cycle())
    }

    /// A chain of classes, whose top in the twin extends one of them.
    fn cycle(&mut self) -> String {
        let keyword =
            if self.g.has(Switch::Interfaces) && self.g.chance(30) { "interface" } else { "class" };
        let names: Vec<String> = (0..=self.g.below(4)).map(|_| self.class_name()).collect();
        let link = twin_only(&format!(" extends {}", names[self.g.below(names.len())]));
        let below =
            names.windows(2).map(|two| format!("\n{keyword} {} extends {} {{ }}", two[1], two[0]));
        format!("{keyword} {}{link} {{ }}{}", names[0], below.collect::<String>())
    }

    /// The name of a class of some kind, and its declaration if it has to be a new one.
    fn class_of_kind(&mut self, kind: Kind, keywords: &str) -> (String, String) {
        let ids = (0..self.model.classes.len())
            .filter(|&id| self.model.string != Some(id) && self.can_extend(id));
        let old: Vec<_> =
            ids.map(|id| &self.model.classes[id]).filter(|class| class.kind == kind).collect();
        if let Some(class) = self.g.pick_from(old) {
            return (class.name.clone(), String::new());
        }
        let name = self.class_name();
        let declaration = format!("{keywords} {name} {{ }}\n");
        (name, declaration)
    }

    fn wrong_parent(&mut self) -> Option<String> {
        let (kind, keywords, wrong) = if self.g.offer(&PARENT_KIND) {
            if self.g.chance(35) {
                let (parent, child) = (self.class_name(), self.class_name());
                let keyword = either("extends", "implements");
                return Some(format!(
                    "interface {parent} {{ }}\nclass {child} {keyword} {parent} {{ }}"
                ));
            }
            (Kind::Plain, "class", self.g.pick([["class", "implements"], ["interface", "extends"]]))
        } else if self.g.offer(&FINAL_PARENT) {
            (Kind::Closed, self.g.pick(["final class", "static class"]), ["class", "extends"])
        } else if self.g.offer(&CONCRETE_PARENT) {
            (Kind::Plain, "class", ["abstract class", "extends"])
        } else {
            return None;
        };
        let ((parent, declaration), child) =
            (self.class_of_kind(kind, keywords), self.class_name());
        let wrong = format!("{} {child} {} {parent}", wrong[0], wrong[1]);
        Some(format!("{declaration}{} {{ }}", either(&wrong, &format!("class {child}"))))
    }

    /// A new subclass, which redefines a method that it must not, or with another signature.
    fn wrong_override(&mut self) -> Option<String> {
        let is_illegal = self.g.offer(&ILLEGAL_OVERRIDE);
        if !(is_illegal || self.g.offer(&OVERRIDE_SIGNATURE)) {
            return None;
        }
        if self.g.has(Switch::AbstractAndFinal) && is_illegal && self.g.chance(50) {
            return Some(self.closed_method());
        }
        let parents = self
            .model
            .declared()
            .filter(|&class| self.kind(class) == Kind::Plain && self.can_extend(class));
        let inherited =
            parents.flat_map(|class| self.model.methods_of(class).map(move |it| (class, it)));
        let inherited = inherited.filter(|(_, method)| {
            self.can_be_redefined(method) != is_illegal
                && (method.binding != Binding::Static || has_static_methods(self.g.dialect))
        });
        let inherited: Vec<(ClassId, Method)> =
            inherited.map(|(class, it)| (class, it.clone())).collect();
        let (parent, method) = self.g.pick_from(inherited)?;
        let member = if is_illegal {
            twin_only(&self.stub(&method))
        } else {
            let wrong = self.other_signature(method.clone());
            either(&self.stub(&wrong), &self.stub(&method))
        };
        let child = self.class_name();
        let heading = format!("class {child} extends {} {{", self.model.classes[parent].name);
        Some(nested(&heading, [member], "}"))
    }

    /// Two abstract classes, and a redefinition that one modifier makes illegal.
    fn closed_method(&mut self) -> String {
        let (parent, child) = (self.class_name(), self.class_name());
        let [plain, closed, promise] = [Binding::Dynamic, Binding::Final, Binding::Abstract]
            .map(|it| self.plain_stub("reset", it));
        let (old, new) = match self.g.below(3) {
            0 => (either(&closed, &plain), plain),
            1 => (plain.clone(), either(&promise, &plain)),
            _ => (promise.clone(), either(&promise, &plain)),
        };
        format!(
            "abstract class {parent} {{ {old} }}\n\
             {BLAME}abstract class {child} extends {parent} {{ {new} }}"
        )
    }

    /// A signature that differs in one place.
    fn other_signature(&mut self, mut method: Method) -> Method {
        let position = self.g.below(method.parameters.len());
        let by_name = !self.g.has(Switch::Overloading);
        match self.g.below(6) {
            0 if by_name => method.parameters.push(Ty::Int),
            1 if by_name && !method.parameters.is_empty() => _ = method.parameters.remove(position),
            2 | 3 if !method.parameters.is_empty() => {
                method.parameters[position] = self.other_type(method.parameters[position], true);
            }
            4 if has_static_methods(self.g.dialect) => {
                let is_static = method.binding == Binding::Static;
                method.binding = if is_static { Binding::Dynamic } else { Binding::Static };
            }
            _ => {
                method.result =
                    self.other_type(method.result, !self.g.has(Switch::CovariantResults))
            }
        }
        method
    }

    /// Another class in place of a class, and otherwise another primitive type.
    fn other_type(&mut self, ty: Ty, may_be_below: bool) -> Ty {
        let model = &self.model;
        let others = ty.class().into_iter().flat_map(|class| {
            let is_other = move |&other: &ClassId| {
                other != class && (may_be_below || !model.is_subclass(other, class))
            };
            model.declared().skip(1).chain(model.object).filter(is_other)
        });
        self.g.pick_from(others).map_or(if ty == Ty::Int { Ty::Bool } else { Ty::Int }, Ty::Object)
    }

    /// A class that lacks a method which it inherits, with no body, from two levels up.
    fn wrong_promise(&mut self) -> Option<String> {
        if !self.g.offer(&UNIMPLEMENTED_METHOD) {
            return None;
        }
        let [top, middle, bottom] = [(); 3].map(|()| self.class_name());
        let (kind, link) = match self.g.has(Switch::Interfaces) {
            true => ("interface", "implements"),
            false => ("abstract class", "extends"),
        };
        let [open, close] = ["open", "close"].map(|name| self.plain_stub(name, Binding::Abstract));
        let [first, second] = self.g.pick([["open", "close"], ["close", "open"]]);
        // Overriding a method that has a body keeps no promise.
        let has_more = !self.g.has(Switch::Interfaces) && self.g.chance(50);
        let rest = if has_more {
            format!(" {}", self.plain_stub("rest", Binding::Dynamic))
        } else {
            String::new()
        };
        let [first, second] =
            [first, &either("other", second)].map(|name| self.plain_stub(name, Binding::Dynamic));
        Some(format!(
            "{kind} {top} {{ {open}{rest} }}\n\
             {kind} {middle} extends {top} {{ {close} }}\n\
             class {bottom} {link} {middle} {{ {first} {second}{rest} }}"
        ))
    }
}
