//! Code that is valid by the finer points of the rules about paths, and twins that just miss them.

use sem_core::generate::{BLAME, Level, Writer, either, nested, twin_only};

use super::MiniJava;
use super::expressions::DEEPEST;
use super::model::Ty;
use super::reach::has_bare_locals;
use super::variables::Role;
use crate::dialect::Switch;
use crate::rules::expressions::ASSIGNMENT_TYPE;
use crate::rules::statements::*;

impl MiniJava<'_> {
    pub(super) fn flow_statement(&mut self) -> String {
        let (has_loops, has_bare) = (self.has_loops(), has_bare_locals(self.g.dialect));
        let write = self.g.pick_allowed([
            (has_loops, Self::dead_loop as fn(&mut Self) -> String),
            (has_loops, Self::endless_loop),
            (has_bare, Self::late_assignment),
            (has_bare, Self::late_assignment),
            (has_bare && self.folds_constants(), Self::impossible_read),
            (self.may_return_early(), Self::early_return),
            (self.g.has(Switch::LoneIf), Self::oddity),
        ]);
        write.map_or_else(|| "{ }".into(), |write| write(self))
    }

    fn may_return_early(&self) -> bool {
        !self.g.has(Switch::ReturnAtEnd) && !self.body.is_main && self.body.result.is_some()
    }

    /// Whether a local counts as assigned on a path that constants rule out.
    fn folds_constants(&self) -> bool {
        !self.g.has(Switch::PlainAssignment)
    }

    pub(super) fn has_open_condition(&self) -> bool {
        self.body.readable().any(|it| matches!(it.1, Ty::Int | Ty::Bool))
    }

    /// A condition that is no constant, and has no effect. It needs a variable to read.
    fn open_condition(&mut self) -> String {
        let simple = self.body.readable().filter(|it| matches!(it.1, Ty::Int | Ty::Bool));
        match self.g.pick_from(simple) {
            Some((name, Ty::Int)) => format!("{name} < {}", self.g.below(12)),
            other => other.map(|(name, _)| name.into()).unwrap_or_default(),
        }
    }

    /// A constant expression with a value.
    fn constant(&mut self, value: bool) -> String {
        let (text, truth) = match self.g.below(5) {
            0 | 1 => return value.to_string(),
            2 => return format!("!{}", !value),
            3 => self.constant_comparison(),
            _ => {
                let (dialect, nests) = (self.g.dialect, self.g.has(Switch::FreeNesting));
                let known = self.g.pick_allowed([
                    (true, (if nests { "65536 * 65536 < 1" } else { "(65536 * 65536) < 1" }, true)),
                    (true, ("true && false", false)),
                    (true, ("true && true", true)),
                    (true, ("false && true", false)),
                    (dialect.has(Switch::Or), ("false || true", true)),
                    (dialect.has(Switch::Negate) && nests, ("-1 < 0", true)),
                    (
                        dialect.has(Switch::Text) && dialect.has(Switch::Equal),
                        ("'a' == 'b'", false),
                    ),
                ]);
                known.map(|(text, truth)| (text.to_string(), truth)).unwrap_or_default()
            }
        };
        if truth == value { text } else { format!("!({text})") }
    }

    /// A comparison at the very edge of being true, and whether it is.
    fn constant_comparison(&mut self) -> (String, bool) {
        let (a, b) = (7 + self.g.below(5), 2 + self.g.below(4));
        let dialect = self.g.dialect;
        let (sign, left) = self
            .g
            .pick_allowed([
                (true, ("+", a + b)),
                (true, ("-", a - b)),
                (true, ("*", a * b)),
                (dialect.has(Switch::Divide), ("/", a / b)),
                (dialect.has(Switch::Remainder), ("%", a % b)),
            ])
            .unwrap_or_default();
        let right = (left + self.g.below(3)).saturating_sub(1);
        let (test, truth) = self
            .g
            .pick_allowed([
                (true, ("<", left < right)),
                (dialect.has(Switch::LessOrEqual), ("<=", left <= right)),
                (dialect.has(Switch::Greater), (">", left > right)),
                (dialect.has(Switch::GreaterOrEqual), (">=", left >= right)),
                (dialect.has(Switch::Equal), ("==", left == right)),
                (dialect.has(Switch::NotEqual), ("!=", left != right)),
            ])
            .unwrap_or_default();
        (format!("{} {test} {right}", self.grouped(&format!("{a} {sign} {b}"))), truth)
    }

    /// A condition that is no constant, but that constants keep from having any other value.
    fn settled(&mut self, value: bool) -> String {
        let open = self.open_condition();
        let has_or = self.g.has(Switch::Or) && self.g.chance(50);
        let (sign, truth) = if has_or { ("||", true) } else { ("&&", false) };
        let text = match self.g.chance(50) {
            true => format!("{truth} {sign} ({open})"),
            false => format!("{} {sign} {truth}", self.grouped(&open)),
        };
        if truth == value { text } else { format!("!({text})") }
    }

    /// A condition that the rules know can only have one value.
    fn certain(&mut self, value: bool) -> String {
        if self.g.chance(40) { self.settled(value) } else { self.constant(value) }
    }

    /// A condition that, for all the rules know, may have another value than this one.
    fn doubtful(&mut self, value: bool) -> String {
        let open = self.open_condition();
        match self.g.below(4) {
            0 => open,
            1 => format!("true && {}", self.grouped(&open)),
            2 => format!("{} && true", self.grouped(&open)),
            _ => self.certain(!value),
        }
    }

    /// Offers a change that leaves a local unassigned.
    fn or_unassigned(&mut self, right: String, wrong: impl FnOnce(&mut Self) -> String) -> String {
        if self.body.may_be_dead || !self.g.offer(&UNASSIGNED_LOCAL) {
            return right;
        }
        self.body.blames_read = true;
        either(&wrong(self), &right)
    }

    fn certain_or_doubtful(&mut self, value: bool) -> String {
        let certain = self.certain(value);
        self.or_unassigned(certain, |w| w.doubtful(value))
    }

    /// Writes lines about an `int` with no value yet, and blames the read that `write` marks.
    fn unassigned_local(&mut self, write: impl FnOnce(&mut Self, &str) -> String) -> String {
        let (name, declaration) = self.typed_local(Ty::Int);
        self.body.set_role(&name, Role::Fixed);
        // The new local may hide the one field that a condition could have read.
        let mut lines = if self.has_open_condition() { write(self, &name) } else { String::new() };
        self.body.set_role(&name, Role::Local);
        if !std::mem::take(&mut self.body.blames_read) {
            lines = lines.replace(BLAME, "");
        }
        declaration + &lines
    }

    fn store(&mut self, name: &str) -> String {
        format!("{name} = {};", self.fitting(&ASSIGNMENT_TYPE, Ty::Int, Level::Or, DEEPEST - 1))
    }

    /// Declares a local, assigns it on every path that can be taken, and prints it.
    fn late_assignment(&mut self) -> String {
        self.unassigned_local(|w, name| {
            let (store, open) = (w.store(name), w.open_condition());
            let nothing = |_: &mut Self| "{ }".to_string();
            let lines = match w.g.below(if w.may_return_early() { 6 } else { 5 }) {
                0 | 1 => {
                    let other = w.store(name);
                    let [store, other] = [store, other].map(|it| w.or_unassigned(it, nothing));
                    format!("if ({open}) {store}\nelse {other}")
                }
                2 | 3 if !w.folds_constants() => format!("{{ {store} }}"),
                2 => format!("if ({}) {store}\nelse {{ }}", w.certain_or_doubtful(true)),
                3 => format!("if ({}) {{ }}\nelse {store}", w.certain_or_doubtful(false)),
                4 if !w.has_loops() => format!("{{ {store} }}"),
                4 => {
                    let start = w.or_unassigned(String::new(), |w| w.loop_heading(&open) + " ");
                    format!("{start}{{ {store} }}")
                }
                _ => {
                    let exit = w.return_statement();
                    let exit = w.or_unassigned(exit, nothing);
                    let (then, other) = if w.g.chance(50) { (exit, store) } else { (store, exit) };
                    format!("if ({open}) {then}\nelse {other}")
                }
            };
            w.mark_assigned(name);
            format!("{lines}\n{BLAME}{}", w.print_int(name))
        })
    }

    /// Reads a local that has no value, on a path that constants rule out.
    fn impossible_read(&mut self) -> String {
        self.unassigned_local(|w, name| {
            let read = w.print_int(name);
            match w.g.below(if w.has_loops() { 4 } else { 3 }) {
                0 => format!("if ({}) {read}\nelse {{ }}", w.certain_or_doubtful(false)),
                1 => format!("if ({}) {{ }}\nelse {BLAME}{read}", w.certain_or_doubtful(true)),
                2 => {
                    let never = w.certain_or_doubtful(false);
                    format!(
                        "if (({never}) && {}) {read}\nelse {{ }}",
                        w.grouped(&format!("{name} < 1"))
                    )
                }
                _ => {
                    let never = w.settled(false);
                    let test = w.or_unassigned(never, Self::open_condition);
                    format!("{} {read}", w.loop_heading(&test))
                }
            }
        })
    }

    /// A loop that never runs, though its condition is no constant.
    fn dead_loop(&mut self) -> String {
        let never = self.settled(false);
        let never = self.or_fault(&UNREACHABLE_CODE, never, |w, _| w.constant(false));
        format!("{} {}", self.loop_heading(&never), self.print_int("0"))
    }

    /// A loop that never ends, in a branch that never runs.
    fn endless_loop(&mut self) -> String {
        let (never, always) = (self.certain(false), self.constant(true));
        let (endless, after) = (self.loop_heading(&always) + " { }", self.print_int("0"));
        let lines = match self.g.below(3) {
            0 => format!("{endless}\n{}", self.or_unreachable(after)),
            1 => {
                let settled = self.settled(true);
                let blame = if self.g.offer(&UNREACHABLE_CODE) { BLAME } else { "" };
                let test = if blame.is_empty() { settled } else { either(&always, &settled) };
                format!("{} {{ }}\n{blame}{after}", self.loop_heading(&test))
            }
            _ => {
                let open = self.open_condition();
                let blame = if self.g.offer(&UNREACHABLE_CODE) { BLAME } else { "" };
                let other = if blame.is_empty() { String::new() } else { twin_only(&endless) };
                format!("if ({open}) {endless}\nelse {{ {other} }}\n{blame}{after}")
            }
        };
        self.if_then(&never, &lines)
    }

    /// Offers a statement for a place that nothing reaches.
    fn or_unreachable(&mut self, statement: String) -> String {
        self.or_fault(&UNREACHABLE_CODE, String::new(), |w, _| {
            if w.g.chance(30) { format!("{statement}\n{statement}") } else { statement }
        })
    }

    fn return_statement(&mut self) -> String {
        match self.body.result {
            None | Some(Ty::Void) => "return;".into(),
            Some(ty) => format!("return {};", self.fitting(&RETURN_TYPE, ty, Level::Assignment, 0)),
        }
    }

    fn early_return(&mut self) -> String {
        let (open, exit) = (self.open_condition(), self.return_statement());
        let after = self.or_unreachable("{ }".into());
        self.if_then(&open, &format!("{exit}\n{after}"))
    }

    /// The end of a method, and whether in the twin a path gets past it.
    pub(super) fn ending(&mut self, result: Ty) -> (String, bool) {
        if result == Ty::Void && !self.g.chance(20) {
            return (self.print_something(), false);
        }
        let exit = self.return_statement();
        let falls_off = result != Ty::Void && self.g.offer(&MISSING_RETURN);
        if self.g.has(Switch::ReturnAtEnd) || self.g.has(Switch::ReturnLast) {
            return (if falls_off { either("", &exit) } else { self.or_cut_off(exit) }, falls_off);
        }
        let lines = self.last_statement(exit, falls_off);
        (format!("{lines}\n{}", self.or_unreachable("{ }".into())), falls_off)
    }

    /// Offers an endless loop before the last `return`.
    fn or_cut_off(&mut self, exit: String) -> String {
        if !(self.has_loops() && self.g.offer(&UNREACHABLE_CODE)) {
            return exit;
        }
        let always = self.constant(true);
        format!("{}\n{BLAME}{exit}", twin_only(&(self.loop_heading(&always) + " { }")))
    }

    /// A statement that always returns, but not in a twin that `falls_off`.
    fn last_statement(&mut self, exit: String, falls_off: bool) -> String {
        let vary =
            |wrong: &str, right: &str| if falls_off { either(wrong, right) } else { right.into() };
        let has_lone_if = self.g.has(Switch::LoneIf);
        match if self.features.flow && self.has_open_condition() { self.g.below(8) } else { 0 } {
            4 if has_lone_if => format!("{}{exit}", vary("if (true) ", "")),
            5 if self.has_loops() && self.g.has(Switch::ReturnAnywhere) => {
                let (settled, always) = (self.settled(true), self.constant(true));
                nested(&(self.loop_heading(&vary(&settled, &always)) + " {"), [exit], "}")
            }
            6.. => {
                let (open, other) = (self.open_condition(), self.return_statement());
                match has_lone_if && self.g.chance(50) {
                    true => format!("if ({open}) {exit}\n{}", vary("", &format!("else {other}"))),
                    false => format!("if ({open}) {}\nelse {other}", vary("{ }", &exit)),
                }
            }
            _ => vary("", &exit),
        }
    }

    /// Something legal that a checker may not expect. What the course leaves open never runs.
    fn oddity(&mut self) -> String {
        let dialect = self.g.dialect;
        let read = self.system_call("read()");
        let name = self.g.name(&["spare"]);
        let local = crate::spelling::declaration(dialect, "int", &name, "0");
        let never = self.constant(false);
        let oddity = self.g.pick_allowed([
            (true, "{ { } }".to_string()),
            (dialect.meets("empty-statement"), ";".into()),
            (dialect.meets("system=methods"), format!("if ({never}) {read};")),
            (dialect.meets("declaration-branches"), format!("if ({never}) {local}\nelse {local}")),
            (
                dialect.meets("text operators==="),
                format!("if (({never}) && (\"a\" == \"b\")) {{ }}"),
            ),
            (
                dialect.meets("instanceof null"),
                format!("if ({never})\n    if (null instanceof Main) {{ }}"),
            ),
            (
                dialect.meets("casts=brackets null operators==="),
                format!("if ({never})\n    if (([Main]null) == null) {{ }}"),
            ),
        ]);
        oddity.unwrap_or_default()
    }
}
