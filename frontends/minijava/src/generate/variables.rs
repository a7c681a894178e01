//! The body being written: its variables, which of them can be read, and their declarations.

use sem_core::generate::{Environment, Level, Writer, either, nested, twin_only};

use super::MiniJava;
use super::expressions::Expr;
use super::model::{ClassId, Element, Ty};
use super::reach::has_bare_locals;
use crate::dialect::Switch;
use crate::rules::expressions::*;
use crate::rules::statements::{CANNOT_INFER, DUPLICATE_LOCAL, UNASSIGNED_LOCAL};
use crate::spelling::declaration;

#[derive(Default)]
pub(super) struct Body {
    pub(super) class: ClassId,
    pub(super) is_static: bool,
    pub(super) is_main: bool,
    /// A constructor has none.
    pub(super) result: Option<Ty>,
    pub(super) main_parameter: Option<String>,
    pub(super) variables: Environment<Variable>,
    /// The locals and parameters that are in scope.
    pub(super) locals: Vec<(String, Ty)>,
    /// The numbers of the variables that every path to here assigns.
    assigned: Vec<usize>,
    declared: usize,
    /// The declarations, where they all have to come first.
    pub(super) hoisted: Vec<String>,
    pub(super) has_statements: bool,
    /// Whether constants may rule this path out, so that any local would count as assigned.
    pub(super) may_be_dead: bool,
    /// Whether the twin leaves the latest local unassigned, and so fails where that is read.
    pub(super) blames_read: bool,
    /// Whether the expression being written must have no effect.
    pub(super) is_quiet: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    number: usize,
    pub(super) ty: Ty,
    pub(super) role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Local,
    Field,
    /// A local that nothing else may assign.
    Fixed,
    /// A fixed local that counts from 0 to at most 2.
    Counter,
    /// A fixed local that holds an object of just this class.
    Exactly(ClassId),
    /// A field that this static method has no object for.
    NeedsObject,
    /// A private field of an ancestor.
    Private,
}

/// How a local is declared.
#[derive(Clone, Copy)]
enum Style {
    /// `T x;`, and then `x = e;`
    Bare,
    /// `T x = e;`
    Typed,
    /// `var x = e;`
    Inferred,
    /// With some value at the top of the body, and then `x = e;`
    Placeholder,
}

impl Body {
    pub(super) fn add(&mut self, name: &str, ty: Ty, role: Role) {
        self.declared += 1;
        self.variables.declare(name, Variable { number: self.declared, ty, role });
    }

    pub(super) fn set_role(&mut self, name: &str, role: Role) {
        self.variables.get_mut(name).into_iter().for_each(|variable| variable.role = role);
    }

    /// The variables that can be read, each with the type of what it holds here.
    pub(super) fn readable(&self) -> impl Iterator<Item = (&str, Ty)> {
        self.variables.visible().filter_map(|(name, variable)| match variable.role {
            Role::NeedsObject | Role::Private => None,
            _ if self.assigned.contains(&variable.number) => Some((name, variable.ty)),
            Role::Field => Some((name, variable.ty.before_assignment()?)),
            _ => None,
        })
    }

    pub(super) fn readable_and_this(&self) -> impl Iterator<Item = (&str, Ty)> {
        self.readable().chain((!self.is_static).then_some(("this", Ty::Object(self.class))))
    }

    pub(super) fn with_role(&self, role: Role) -> impl Iterator<Item = &str> {
        self.variables.visible().filter(move |(_, it)| it.role == role).map(|(name, _)| name)
    }
}

impl MiniJava<'_> {
    pub(super) fn begin_body(&mut self, class: ClassId, is_static: bool, result: Option<Ty>) {
        let old =
            std::mem::replace(&mut self.body, Body { class, is_static, result, ..Body::default() });
        self.release(old.locals);
        for field in self.model.fields_of(class) {
            let is_private = field.is_private && field.owner != class;
            let role = match (is_static && !field.is_static, is_private) {
                (false, false) => Role::Field,
                (true, false) => Role::NeedsObject,
                (false, true) => Role::Private,
                // Either of two failures could be reported.
                (true, true) => continue,
            };
            self.body.add(&field.name, field.ty, role);
        }
    }

    pub(super) fn end_body(&mut self, heading: &str, lines: Vec<String>) -> String {
        nested(&format!("{heading} {{"), self.body.hoisted.iter().chain(&lines), "}")
    }

    fn release(&mut self, locals: Vec<(String, Ty)>) {
        let is_no_field =
            |(name, _): &(String, Ty)| self.model.fields.iter().all(|it| it.name != *name);
        self.free_names.extend(locals.into_iter().filter(is_no_field));
    }

    /// Writes something that may not run, and whose locals end with it.
    pub(super) fn branch<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let (assigned, locals) = (self.body.assigned.len(), self.body.locals.len());
        self.body.variables.enter();
        let written = write(self);
        self.body.variables.leave();
        self.body.assigned.truncate(assigned);
        if self.g.has(Switch::FreeLocals) {
            let ended = self.body.locals.split_off(locals);
            self.release(ended);
        }
        written
    }

    pub(super) fn mark_assigned(&mut self, name: &str) {
        self.body.assigned.extend(self.body.variables.get_mut(name).map(|it| it.number));
    }

    /// Brings a local or a parameter into scope, with no value yet.
    pub(super) fn declare(&mut self, ty: Ty) -> String {
        let name = self.hiding_name().unwrap_or_else(|| self.local_name(ty));
        self.body.add(&name, ty, Role::Local);
        self.body.locals.push((name.clone(), ty));
        name
    }

    fn hiding_name(&mut self) -> Option<String> {
        // A declaration that is moved to the top would capture earlier uses of the field.
        let is_safe = self.g.has(Switch::FreeLocals) || !self.body.has_statements;
        if !(self.features.hiding && is_safe && self.g.chance(20)) {
            return None;
        }
        let fields = self.body.with_role(Role::Field).chain(self.body.with_role(Role::NeedsObject));
        self.g.pick_from(fields).map(String::from)
    }

    fn local_name(&mut self, ty: Ty) -> String {
        if let Some(position) = self.free_names.iter().position(|(_, old)| *old == ty) {
            return self.free_names.remove(position).0;
        }
        self.g.name(match ty {
            Ty::Int | Ty::Long | Ty::Double => &["n", "k", "count", "total", "sum", "i", "j"],
            Ty::Bool => &["ok", "done", "found"],
            Ty::Char => &["letter", "sign"],
            Ty::Array(_) => &["cells", "row", "data"],
            _ if ty == self.model.text() => &["word", "title"],
            _ => &["item", "other", "node", "part", "peer"],
        })
    }

    /// A line that declares something, unless it has to go to the top of the body.
    fn in_place_or_hoisted(&mut self, line: String) -> String {
        if self.g.has(Switch::FreeLocals) {
            return line + "\n";
        }
        self.body.hoisted.push(line);
        String::new()
    }

    /// Declares a local with its type, and returns its name and the line, if that stays here.
    pub(super) fn typed_local(&mut self, ty: Ty) -> (String, String) {
        let (name, mut line) = (self.declare(ty), self.type_text(ty));
        if self.g.has(Switch::LocalLists) && self.g.chance(15) {
            line = format!("{line} {},", self.declare(ty));
        }
        let line = self.in_place_or_hoisted(format!("{line} {name};"));
        (name, line)
    }

    /// A value that needs nothing in scope, and has exactly this type.
    pub(super) fn plain_value(&self, ty: Ty) -> Option<String> {
        let literal = match ty {
            Ty::Int => "0",
            Ty::Long => "0L",
            Ty::Double => "0.0",
            Ty::Bool => "false",
            Ty::Char => "'a'",
            _ if ty == self.model.text() => "\"\"",
            Ty::Array(element) => return Some(self.array_of_length(element, "3")),
            _ => {
                let class = &self.model.classes[ty.class()?];
                let is_plain = class.creation.is_some()
                    && !class.has_constructor
                    && ty.class() != self.model.string;
                return is_plain.then(|| format!("new {}()", class.name));
            }
        };
        Some(literal.into())
    }

    /// A declaration that moves to the top may need a first value there.
    pub(super) fn can_declare(&self, ty: Ty) -> bool {
        self.g.has(Switch::FreeLocals)
            || has_bare_locals(self.g.dialect)
            || self.plain_value(ty).is_some()
    }

    fn declaration_style(&mut self) -> Style {
        let has = |feature| self.g.has(feature);
        let in_place = has(Switch::FreeLocals);
        let has_typed_values = !has(Switch::NoTypedLocals) && !has(Switch::NoInitialisers);
        let styles = [
            (has_bare_locals(self.g.dialect), Style::Bare),
            (in_place && has_typed_values, Style::Typed),
            (in_place && has(Switch::InferredLocals), Style::Inferred),
        ];
        self.g.pick_allowed(styles).unwrap_or(Style::Placeholder)
    }

    /// Declares a local and gives it a first value. Returns its name and the lines.
    pub(super) fn local_with(
        &mut self,
        ty: Ty,
        value: impl FnOnce(&mut Self) -> Expr,
    ) -> (String, String) {
        let style = self.declaration_style();
        let (name, start) = match style {
            Style::Bare => self.typed_local(ty),
            Style::Typed => (self.declare(ty), self.type_text(ty) + " "),
            Style::Inferred => (self.declare(ty), "var ".into()),
            Style::Placeholder => (self.placeholder(ty), String::new()),
        };
        self.body.set_role(&name, Role::Fixed);
        let value = value(self);
        let line = match style {
            Style::Bare => self.first_assignment(&name, ty, value),
            Style::Inferred if value.ty == Ty::Null => {
                format!("{name} = {};", self.forget_type(&name))
            }
            Style::Inferred => self.initialiser(&name, value),
            _ => format!("{name} = {};", self.or_misfit(&ASSIGNMENT_TYPE, value, ty, Level::Or)),
        };
        self.body.set_role(&name, Role::Local);
        self.mark_assigned(&name);
        (name, start + &line)
    }

    /// Declares a local for a value that is already written, so it must hide no field used there.
    pub(super) fn keep_in_local(&mut self, value: Expr) -> String {
        let hiding = std::mem::replace(&mut self.features.hiding, false);
        let (_, lines) = self.local_with(value.ty, |_| value);
        self.features.hiding = hiding;
        lines
    }

    /// `null` gives `var` no type, so the local becomes an `int`. Returns its value.
    fn forget_type(&mut self, name: &str) -> &'static str {
        self.body.variables.get_mut(name).into_iter().for_each(|local| local.ty = Ty::Int);
        "0"
    }

    /// Declares a local at the top of the body, with a value that nothing reads.
    fn placeholder(&mut self, ty: Ty) -> String {
        let (name, value) = (self.declare(ty), self.plain_value(ty).unwrap_or_default());
        let start =
            if self.g.has(Switch::NoTypedLocals) { "var".into() } else { self.model.spelling(ty) };
        self.body.hoisted.push(format!("{start} {name} = {value};"));
        name
    }

    fn initialiser(&mut self, name: &str, value: Expr) -> String {
        // `var` takes the type of the value, which may be below the one that was asked for.
        self.body.variables.get_mut(name).into_iter().for_each(|local| local.ty = value.ty);
        let text = self.or_fault(&CANNOT_INFER, value.at(Level::Or), |w, _| {
            let is_void = !w.g.has(Switch::Null) || w.has_void_calls() && w.g.chance(50);
            if is_void { w.void_call().text } else { w.g.pick(["null", "(null)"]).into() }
        });
        format!("{name} = {text};")
    }

    fn first_assignment(&mut self, name: &str, ty: Ty, value: Expr) -> String {
        let value = self.or_misfit(&ASSIGNMENT_TYPE, value, ty, Level::Or);
        let line = format!("{name} = {value};");
        if self.body.may_be_dead {
            return line;
        }
        self.or_fault(&UNASSIGNED_LOCAL, line, |_, right| match ty {
            Ty::Array(Element::Int) => format!("{name}[0] = 1;\n{right}"),
            Ty::Int => format!("{name} = {name} + 1;"),
            _ => format!("{name} = {name};"),
        })
    }

    pub(super) fn local(&mut self, ty: Ty) -> String {
        let ty = if self.can_declare(ty) { ty } else { Ty::Int };
        let exact = match ty {
            Ty::Object(class) if self.has_casts() && self.g.chance(50) => {
                self.g.pick_from(self.model.creatable(class))
            }
            _ => None,
        };
        let (name, lines) = self.local_with(ty, |w| match exact {
            Some(class) => w.creation(class, 1),
            None => w.expr(ty, 0),
        });
        exact.into_iter().for_each(|class| self.body.set_role(&name, Role::Exactly(class)));
        lines
    }

    /// In the twin, a second declaration of a name that is in scope.
    pub(super) fn duplicate_local(&mut self) -> Option<String> {
        let parameter = self.body.main_parameter.clone().map(|name| (name, Ty::Int));
        let is_possible = parameter.is_some() || !self.body.locals.is_empty();
        if !(is_possible && self.g.offer(&DUPLICATE_LOCAL)) {
            return None;
        }
        let (name, ty) = self.g.pick_from(self.body.locals.iter().cloned().chain(parameter))?;
        let line = match () {
            () if has_bare_locals(self.g.dialect) => format!("{} {name};", self.model.spelling(ty)),
            () if self.g.has(Switch::InferredLocals) => format!("var {name} = 0;"),
            () => format!("int {name} = 0;"),
        };
        Some(self.in_place_or_hoisted(twin_only(&line)))
    }

    /// In the twin, `this` in a static method, in a place where its type would fit.
    pub(super) fn static_this(&mut self) -> Option<String> {
        if !(self.body.is_static && self.g.offer(&STATIC_CONTEXT)) {
            return None;
        }
        let class = self.model.spelling(Ty::Object(self.body.class));
        let line = declaration(self.g.dialect, &class, "own", "this");
        Some(match line.contains("this") {
            true => self.in_place_or_hoisted(twin_only(&line)),
            false => self.in_place_or_hoisted(line) + &twin_only("own = this;"),
        })
    }

    pub(super) fn variable(&mut self, ty: Ty) -> Option<Expr> {
        let fitting = self.body.readable_and_this().filter(|it| self.model.fits(it.1, ty));
        self.g.pick_from(fitting).map(|(name, ty)| Expr::primary(name.into(), ty))
    }

    /// A variable that may be assigned, with its declared type.
    pub(super) fn assignable(&mut self, wanted: Option<Ty>) -> Option<(String, Ty)> {
        let model = &self.model;
        let candidates = self.body.variables.visible().filter(|(_, variable)| {
            matches!(variable.role, Role::Local | Role::Field)
                && model.can_build(variable.ty)
                && wanted.is_none_or(|wanted| model.fits(variable.ty, wanted))
        });
        self.g.pick_from(candidates).map(|(name, variable)| (name.into(), variable.ty))
    }

    /// Offers to replace something by a name that cannot be used here.
    pub(super) fn or_bad_name(&mut self, right: String) -> String {
        let mut text = self.or_fault(&UNKNOWN_NAME, right, |w, _| w.unknown_variable());
        // Here `this` mostly has the wrong type too, so it is used only where `main` may lack locals.
        let has_locals =
            self.g.has(Switch::OrdinaryMain) && !self.g.dialect.leaves_open("main-body");
        let this = (!has_locals).then_some("this");
        let has_field = self.body.with_role(Role::NeedsObject).next().is_some();
        if self.body.is_static && (has_field || this.is_some()) {
            text = self.or_fault(&STATIC_CONTEXT, text, |w, _| {
                let fields = w.body.with_role(Role::NeedsObject);
                w.g.pick_from(fields.chain(this)).unwrap_or_default().into()
            });
        }
        let private = self.body.with_role(Role::Private).next();
        if let Some(name) = private.filter(|_| self.g.offer(&PRIVATE_FIELD)) {
            return either(name, &text);
        }
        match &self.body.main_parameter {
            Some(name) if self.g.offer(&MAIN_PARAMETER) => either(name, &text),
            _ => text,
        }
    }

    /// A local whose scope has ended, a method, another class's field, or no name at all.
    fn unknown_variable(&mut self) -> String {
        let model = &self.model;
        let members = model.fields.iter().map(|it| &it.name);
        let members = members.chain(model.methods.iter().map(|it| &it.name));
        let names = members.chain(self.free_names.iter().map(|(name, _)| name));
        let name =
            self.g.pick_from(names.filter(|name| model.field(self.body.class, name).is_none()));
        let name = name.map_or("missing".into(), String::clone);
        self.free_names.retain(|(free, _)| *free != name);
        name
    }
}
