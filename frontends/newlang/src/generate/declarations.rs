//! The program, bodies, and the declarations of variables.

use std::rc::Rc;

use sem_core::generate::{BLAME, BLANK_LINE, Writer, commas, nested, twin_only};

use super::NewLang;
use super::names::Kind;
use super::types::Ty;
use crate::dialect::{Site, Switch};
use crate::rules::declarations::{DUPLICATE_NAME, INITIALISER_TYPE};
use crate::rules::syntax::SYNTAX;

/// One variable of a declaration, and the type or the `var` that must come before it.
struct Declarator {
    keyword: &'static str,
    text: String,
}

/// A declaration takes another variable only while its line is shorter than this.
const SHORT_LINE: usize = 30;

impl NewLang<'_> {
    pub(super) fn program(&mut self) -> String {
        self.start = Rc::new(self.start_signature());
        let size = self.g.size();
        // These functions see no global, so that the initialiser of one can safely call them.
        let mut items = self.several(1 + size / 60, Self::functions).concat();
        if self.features.globals {
            let mut globals =
                self.rationed(size / 8, |w| w.declarations(3 + size / 40, Kind::Global));
            globals.append(&mut self.extra_declarations);
            items.splice(0..0, globals);
        }
        items.extend(self.several(1 + size / 20, Self::functions).concat());
        items.push(self.start_function());
        self.shuffle(&mut items);
        if self.g.offer(&DUPLICATE_NAME) {
            items.push(twin_only(&self.duplicate_global()));
        }
        spaced(&items)
    }

    /// A heading, then a body whose scope is open already.
    pub(super) fn body_in_this_scope(
        &mut self,
        heading: &str,
        most_variables: usize,
        statements: impl FnOnce(&mut Self) -> Vec<String>,
    ) -> String {
        let mut lines = self.declarations(most_variables, Kind::Local);
        let statements = statements(self);
        lines.append(&mut self.extra_declarations);
        if self.names.innermost().next().is_some() && self.g.offer(&DUPLICATE_NAME) {
            let name = self.taken_name();
            lines.push(twin_only(&self.unused_variable(&name)));
        }
        lines.extend(statements);
        if lines.is_empty() {
            return format!("{heading} {{ }}");
        }
        nested(&format!("{heading} {{"), lines, "}")
    }

    pub(super) fn body(
        &mut self,
        heading: &str,
        statements: impl FnOnce(&mut Self) -> Vec<String>,
    ) -> String {
        self.scope(|w| w.body_in_this_scope(heading, 1, statements))
    }

    /// The variables of a scope. All are declared first, since each hides an outer name even from
    /// the initialisers before it. An initialiser reads only those made earlier, so none is cyclic.
    fn declarations(&mut self, most: usize, kind: Kind) -> Vec<String> {
        let variables = self.several(most, |w| {
            let ty = w.ty();
            let name = w.new_name(ty);
            w.declare(&name, ty, kind);
            (name, ty)
        });
        let mut declarators: Vec<_> =
            variables.iter().map(|(name, ty)| self.part(|w| w.declarator(name, *ty))).collect();
        self.shuffle(&mut declarators);
        let mut lines: Vec<Declarator> = Vec::new();
        for next in declarators {
            match lines.last_mut() {
                Some(line) if line.keyword == next.keyword && line.text.len() < SHORT_LINE => {
                    line.text = commas([&line.text, &next.text]);
                }
                _ => lines.push(next),
            }
        }
        lines.iter().map(|line| format!("{} {};", line.keyword, line.text)).collect()
    }

    fn declarator(&mut self, name: &str, ty: Ty) -> Declarator {
        let keyword = self.spelling(ty);
        let (keyword, value) = match self.g.weighted([(1, 0), (2, 1), (4, 2)]) {
            0 => return Declarator { keyword, text: name.into() },
            1 if self.g.has(Switch::VarExpressions) => {
                ("var", self.faultless(|w| w.expr(ty, 0).text))
            }
            1 => {
                let literal = self.literal(ty).into();
                ("var", self.or_fault(&SYNTAX, literal, |_, right| format!("-{right}")))
            }
            _ => {
                (keyword, self.fitting(self.accepted(ty, Site::INITIALISER), &INITIALISER_TYPE, 0))
            }
        };
        self.give_value(name);
        Declarator { keyword, text: format!("{name} << {value}") }
    }

    /// A name that the innermost scope has declared.
    fn taken_name(&mut self) -> String {
        let name = self.g.pick_from(self.names.innermost()).map(|(name, _)| name.to_owned());
        name.unwrap_or_else(|| self.start.name.clone())
    }

    fn unused_variable(&mut self, name: &str) -> String {
        let ty = self.ty();
        if self.g.chance(30) {
            format!("var {name} << {};", self.literal(ty))
        } else {
            format!("{} {name};", self.spelling(ty))
        }
    }

    /// A declaration to end the program, which repeats a global name or one of its own.
    fn duplicate_global(&mut self) -> String {
        let name = self.taken_name();
        let declaration = match self.g.below(6) {
            0 | 1 => self.unused_variable(&name),
            2 => format!("def {name}(): void {{ }}"),
            3 => format!("def {name}(char other): char {{ return other; }}"),
            4 => format!("def spare(integer {name}, {name}): void {{ }}"),
            _ => format!("def spare(integer {name} | out float {name}): void {{ }}"),
        };
        format!("{BLAME}{declaration}")
    }
}

/// The declarations of a program, with a blank line on each side of a function.
fn spaced(items: &[String]) -> String {
    let mut text = String::new();
    for item in items {
        if !text.is_empty() {
            text += "\n";
            if text.ends_with("}\n") || item.ends_with('}') {
                text += BLANK_LINE;
            }
        }
        text += item;
    }
    text
}
