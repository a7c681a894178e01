//! Names: those that cannot be declared, finding a variable or a member, and who may use it.

use sem_core::hierarchy::ClassId;
use sem_core::prelude::*;
use sem_core::symbols::nearest;

use super::{CLASSES, FIELDS, LOCALS, METHODS, MiniJava};
use crate::dialect::Switch;
use crate::rules::declarations::RESERVED_NAME;
use crate::rules::expressions::*;
use crate::syntax::ast::{Expr, ExprForm};
use crate::syntax::{advice_for_word, feature_of_word};

impl<'s> MiniJava<'_, 's> {
    /// Refuses a reserved word as a name, and those of Java's `library` that it would hide.
    pub(super) fn refuse_reserved(&mut self, name: Name<'_>, library: &[&str]) {
        let reserved_by = match name.text {
            "main" => Some(Switch::ReservedMain),
            "String" => Some(Switch::ReservedString),
            "length" => Some(Switch::ReservedLength),
            "interface" => Some(Switch::ReservedInterface),
            _ => None,
        };
        let refusal = || {
            Diagnostic::new(&RESERVED_NAME, name.span, format!("`{name}` cannot be declared"))
                .help("choose another name")
        };
        if let Some(feature) = reserved_by.filter(|&feature| self.has(feature)) {
            self.cx.report(refusal().label("a reserved word in this dialect").because_of(feature));
        } else if library.contains(&name.text) && !self.has(Switch::LibraryNames) {
            let label = format!("in Java this would hide `java.lang.{name}`");
            self.cx.report(refusal().label(label).for_lack_of(Switch::LibraryNames));
        }
    }

    /// Names the switch that would give a meaning to an unknown word.
    pub(super) fn with_feature(&self, unknown: Diagnostic, name: Name<'_>) -> Diagnostic {
        match feature_of_word(name.text).filter(|&feature| !self.has(feature)) {
            Some(feature) => unknown.for_lack_of(feature),
            None => unknown,
        }
    }

    /// The receiver, as needed by `name`: `this` itself, or a member of the kind `noun`.
    pub(super) fn this(&mut self, name: Name<'s>, noun: &str) -> Verdict<ExprId> {
        if let Some(receiver) = self.site.this {
            return Ok(self.cx.variable(receiver, name.span));
        }
        let (member, place) =
            (self.site.name, if self.site.routine.is_some() { "method" } else { "initialiser" });
        let refusal = Diagnostic::new(
            &STATIC_CONTEXT,
            name.span,
            format!("{noun}`{name}` cannot be used in a static {place}"),
        )
        .label("this needs an object")
        .related(member.span, format!("`{member}` is static, so it has none"));
        self.cx.fail(refusal.help("make an object with `new`, and use that"))
    }

    pub(super) fn find_variable(&self, name: &str) -> Option<Symbol> {
        self.cx.find(&LOCALS, name).or_else(|| self.cx.find_member(&FIELDS, self.site.class, name))
    }

    /// The name that an expression is, if that is a class's and no variable hides it.
    pub(super) fn as_class_name(&self, expr: Expr<'s>) -> Option<Name<'s>> {
        let ExprForm::Variable(name) = expr.kind else { return None };
        let is_capital = self.has(Switch::NamesByCase) && name.text.starts_with(char::is_uppercase);
        let is_class = || {
            self.find_variable(name.text).is_none() && self.cx.find(&CLASSES, name.text).is_some()
        };
        (is_capital || is_class()).then_some(name)
    }

    pub(super) fn variable(&mut self, name: Name<'s>) -> Verdict<ExprId> {
        let Some(symbol) = self.find_variable(name.text) else {
            return self.unknown_variable(name);
        };
        let found = if self.cx.find(&LOCALS, name.text).is_some() {
            self.cx.use_symbol(&LOCALS, name, symbol)
        } else {
            self.cx.turns_out_to_be(&OWN_FIELD);
            self.cx.use_member(&LOCALS, self.site.class, name, symbol)
        };
        let term = match found.map(|symbol| symbol.meaning) {
            Ok(Meaning::Variable(variable)) => self.cx.variable(variable, name.span),
            Ok(Meaning::Field(field)) => {
                let this = self.this(name, "the field ")?;
                self.cx.field(this, field, name.span)
            }
            other => return other.and_then(|_| self.main_parameter(name, symbol)),
        };
        self.require_access(&FIELDS, name, symbol, None)?;
        self.require_initialised(name, symbol).map(|()| term)
    }

    fn main_parameter(&mut self, name: Name<'s>, parameter: Symbol) -> Verdict<ExprId> {
        let refusal =
            Diagnostic::new(&MAIN_PARAMETER, name.span, "the parameter of `main` cannot be used")
                .related(parameter.span, "it holds strings, which this dialect lacks");
        self.cx.fail(refusal.for_lack_of(Switch::MainParameter))
    }

    /// As in Java, a field's initialiser cannot name a field of its kind that is not above it.
    fn require_initialised(&mut self, name: Name<'s>, field: Symbol) -> Verdict<()> {
        let is_of_its_kind = matches!(field.meaning, Meaning::Field(_)) == self.site.this.is_some();
        let is_early = self.site.routine.is_none()
            && is_of_its_kind
            && self.site.name.span.start <= field.span.start
            && self
                .cx
                .types()
                .class(self.site.class)
                .is_some_and(|class| self.declares(class, field.span));
        if is_early { self.cx.fail(LOCALS.too_early(name, field)) } else { Ok(()) }
    }

    /// Whether a name is declared inside a class.
    pub(super) fn declares(&self, class: ClassId, name: Span) -> bool {
        self.classes
            .get(&class)
            .is_some_and(|own| own.span.start <= name.start && name.end <= own.span.end)
    }

    fn unknown_variable(&mut self, name: Name<'s>) -> Verdict<ExprId> {
        let (mut unknown, own) = (self.cx.unknown_name(&LOCALS, name), self.site.class);
        if self.cx.find_member(&METHODS, own, name.text).is_some() {
            unknown = unknown.help(format!("`{name}` is a method; call it with parentheses"));
        } else if self.cx.find(&CLASSES, name.text).is_some() && unknown.edit.is_none() {
            unknown = unknown.help(format!("`{name}` is a class, not a variable"));
        } else if let Some(advice) = advice_for_word(name.text) {
            unknown = unknown.help(format!("MiniJava has no `{name}`: {advice}"));
        } else if unknown.help.is_none() {
            let keywords = ["return", "System", "this", "true", "false", "null"];
            let keyword =
                nearest(name.text, keywords.into_iter().filter(|&word| word != name.text));
            let as_a_field = self.cx.unknown_member(&FIELDS, own, name);
            unknown = unknown.suggest(name.span, keyword).advised_by(as_a_field);
        }
        self.cx.fail_unknown_member(own, name, self.with_feature(unknown, name))
    }

    /// Fails for a class's name before a dot, in a dialect where only a variable can be there.
    pub(super) fn class_before_dot(&mut self, class: Name<'s>, feature: Switch) -> Verdict<ExprId> {
        let help = format!("`{class}` is a class, and only an object can stand before the dot");
        self.cx.fail_unknown(
            class,
            self.cx.unknown_name(&LOCALS, class).help(help).for_lack_of(feature),
        )
    }

    /// The type of something that a member is selected from.
    pub(super) fn object_type(&mut self, object: ExprId, member: Name<'s>) -> Verdict<TypeId> {
        let ty = self.cx.known_type(object)?;
        if self.cx.types().class(ty).is_some() {
            return Ok(ty);
        }
        let message = format!("only an object has members, so there is no `{member}` here");
        let refusal = Diagnostic::new(&NOT_AN_OBJECT, member.span, message)
            .related(self.cx.span_of(object), self.cx.type_label(ty));
        let is_length = member.text == "length"
            && matches!(self.cx.types()[ty], Type::Vector(_))
            && !self.has(Switch::ArrayLength);
        self.cx.fail(if is_length { refusal.for_lack_of(Switch::ArrayLength) } else { refusal })
    }

    /// A field or a method of a class, with advice if there is one of the other kind.
    pub(super) fn member(
        &mut self,
        space: &Namespace,
        owner: TypeId,
        name: Name<'s>,
    ) -> Verdict<Symbol> {
        let (other, help) = match space.noun == FIELDS.noun {
            true => (METHODS, "is a method; call it with parentheses"),
            false => (FIELDS, "is a field; use it without parentheses"),
        };
        if self.cx.find_member(space, owner, name.text).is_none()
            && self.cx.find_member(&other, owner, name.text).is_some()
        {
            let unknown =
                self.cx.unknown_member(space, owner, name).help(format!("`{name}` {help}"));
            return self.cx.fail_unknown_member(owner, name, unknown);
        }
        self.cx.resolve_member(space, owner, name)
    }

    /// Requires a member to be one that may be used here, by its bare name or `through` a type.
    pub(super) fn require_access(
        &mut self,
        space: &Namespace,
        name: Name<'s>,
        member: Symbol,
        through: Option<TypeId>,
    ) -> Verdict<()> {
        let Some(owner) = self.private.get(&member.span).map(|&class| self.type_of_class(class))
        else {
            return Ok(());
        };
        let is_field = space.noun == FIELDS.noun;
        let is_by_name_only = is_field && self.has(Switch::BareFieldVisibility);
        let is_inside = self.site.class == owner && through.is_none_or(|ty| ty == owner);
        let label = match through {
            Some(_) if is_by_name_only => "not even its own class can use it after a dot",
            _ if is_inside => return Ok(()),
            None => "a subclass cannot use it",
            Some(_) if self.site.class == owner => "a subclass does not inherit it",
            Some(_) => "only its own class can use it",
        };
        let failure = if is_field { &PRIVATE_FIELD } else { &PRIVATE_METHOD };
        let help = match self.cx.find(&LOCALS, name.text) {
            _ if !is_by_name_only => "use it inside its own class, or declare it `public`",
            Some(_) if is_inside => {
                "rename the parameter or variable that hides it, and then use it by its bare name"
            }
            _ => "use it by its bare name inside its own class, or declare it `public`",
        };
        let refusal =
            Diagnostic::new(failure, name.span, format!("the {} `{name}` is private", space.noun))
                .label(label)
                .related(member.span, "declared private here")
                .help(help);
        self.cx.fail(if is_inside { refusal.for_lack_of(Switch::FieldVisibility) } else { refusal })
    }
}
