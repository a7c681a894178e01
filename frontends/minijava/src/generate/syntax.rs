//! The faults of syntax: a stray token, a bad one, or a member where no dialect has one.

use sem_core::generate::{Writer, twin_only};

use super::MiniJava;
use super::model::{Binding, ClassId, Kind};
use crate::dialect::Switch::*;
use crate::rules::syntax::{BAD_TOKEN, SYNTAX};

impl MiniJava<'_> {
    /// Offers a stray token before the semicolon that ends a statement of one line.
    pub(super) fn or_slip(&mut self, statement: String) -> String {
        // `x++` is a statement only if it ends there.
        let is_plain = |start: &&str| !start.contains('\n') && !start.ends_with(['+', '-']);
        let Some(start) = statement.strip_suffix(';').filter(is_plain) else { return statement };
        let stray = if self.g.offer(&SYNTAX) {
            self.g.pick([")", "]", ","])
        } else if self.g.offer(&BAD_TOKEN) {
            self.g.pick([" #", " @", if self.g.has(Dollars) { " `" } else { " $" }, " \\"])
        } else {
            return statement;
        };
        format!("{start}{};", twin_only(stray))
    }

    /// In the twin, a statement with a bad literal.
    pub(super) fn bad_literal(&mut self) -> Option<String> {
        let literal = self.g.offer(&BAD_TOKEN).then(|| {
            self.g.pick_allowed([
                (true, "2147483648"),
                (true, "1 & 2"),
                (self.g.has(NineDigits), "1000000000"),
                (!self.g.has(LeadingZero), "010"),
                (self.g.has(Text), "'ab'"),
                (self.g.has(Text), "''"),
            ])
        })??;
        Some(twin_only(&self.print_int(literal)))
    }

    /// A member that no interface can have.
    pub(super) fn foreign_member(&mut self, class: ClassId) -> Option<String> {
        if self.kind(class) != Kind::Interface || !self.g.offer(&SYNTAX) {
            return None;
        }
        let constructor =
            format!("{}{}() {{ }}", self.constructor_modifier(), self.model.classes[class].name);
        self.g.pick_allowed([
            (true, format!("{}int spare;", self.plain_field_modifier())),
            (true, self.plain_stub("spare", Binding::Dynamic)),
            (self.g.has(Constructors), constructor),
        ])
    }

    /// Offers a second member for the class that may hold only `main`.
    pub(super) fn spoil_main_class(&mut self) {
        let member = self.or_fault(&SYNTAX, String::new(), |w, _| {
            format!("{}int spare;", w.plain_field_modifier())
        });
        self.model.classes[self.model.main].routines.push(member);
    }

    /// In the twin, a class that the grammar does not allow.
    pub(super) fn foreign_class(&mut self) -> Option<String> {
        if !self.g.offer(&SYNTAX) {
            return None;
        }
        let (field, method) = (self.plain_field_modifier(), self.modifier(Binding::Dynamic));
        let wrong = self.g.pick_allowed([
            (true, "class { }".into()),
            (self.g.has(NamesByCase), "class spare { }".into()),
            (self.g.has(JavaWords), format!("class Spare {{ {field}int goto; }}")),
            (
                self.g.has(Interfaces),
                "interface Spare { } interface Extra implements Spare { }".into(),
            ),
            (self.g.has(ReturnAtEnd), format!("class Spare {{ {method}int get() {{ }} }}")),
        ]);
        wrong.map(|wrong: String| twin_only(&wrong))
    }
}
