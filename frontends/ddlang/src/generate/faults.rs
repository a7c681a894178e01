//! The faults that add something to a program: a local, a statement or a routine.
//!
//! Adding takes no use of a name away, so it cannot break a usage equation as well. Choosing a place
//! would note a use that the valid program lacks, so these go to the variables directly.

use sem_core::generate::{BLAME, Writer, blamed, twin_only};
use sem_core::rules::Failure;

use super::DdLang;
use super::model::{Class, Role, Ty, Variable};
use super::places::{Access, Place};
use super::types::Site;
use crate::dialect::Switch;
use crate::rules::declarations::{BAD_CONSTRAINT, DUPLICATE_VARIABLE, USED_TOO_EARLY};
use crate::rules::expressions::*;
use crate::rules::statements::*;
use crate::rules::usage::*;

/// The type of a variable named `spare`, and a statement that uses it.
type Use = (&'static str, &'static str);

impl DdLang<'_> {
    /// Declares a routine named `helper` in the twin, and returns that name.
    pub(super) fn helper(&mut self, declaration: &str) -> String {
        self.routines.insert(0, twin_only(declaration));
        "helper".into()
    }

    /// Declares a local in the twin. After an error, the lack of an assignment is not reported.
    pub(super) fn stranger(&mut self, ty: &Ty) -> String {
        let ty = self.type_text(ty, Site::Declaration);
        self.body.declarations.push(twin_only(&format!("var other: {ty}")));
        "other".into()
    }

    /// An expression that is nearly of a type, but does not widen to it.
    pub(super) fn mistyped(&mut self, ty: &Ty) -> String {
        if !matches!(ty, Ty::Pointer(_)) && self.g.chance(10) {
            return "null".into();
        }
        let other = if *ty == Ty::Real { Ty::Char } else { self.near_miss(ty) };
        self.literal(&other).unwrap_or_else(|| self.stranger(&other))
    }

    pub(super) fn or_mistyped(
        &mut self,
        failure: &'static Failure,
        right: String,
        ty: &Ty,
    ) -> String {
        self.or_blame(failure, right, |w, _| w.mistyped(ty))
    }

    /// A line for the twin alone, or nothing.
    pub(super) fn wrong_statement(&mut self) -> String {
        let input = if self.body.is_function { &ARGUMENT_ASSIGNED } else { &IN_ASSIGNED };
        let wrong = self
            .forbidden_use(input, Role::In)
            .or_else(|| self.forbidden_use(&BOUND_ASSIGNED, Role::Bound))
            .or_else(|| self.forbidden_use(&COUNTER_ASSIGNED, Role::Counter))
            .or_else(|| self.forbidden_use(&OUT_READ, Role::Out))
            .or_else(|| self.unmet_constraint())
            .or_else(|| self.undeclared_constraint())
            .or_else(|| self.wrong_scope())
            .or_else(|| self.wrong_target());
        wrong.map(|text| blamed(&text, "")).unwrap_or_default()
    }

    /// Offers a fault if some variable passes a test, and returns that variable if it is taken.
    fn offer_on(
        &mut self,
        failure: &'static Failure,
        test: &dyn Fn(&Self, &Variable) -> bool,
    ) -> Option<Place> {
        if !self.body.visible().any(|own| test(self, own)) || !self.g.offer(failure) {
            return None;
        }
        let fitting: Vec<_> = self.body.visible().filter(|own| test(self, own)).collect();
        self.g.pick_from(fitting).map(|own| Place::named(&own.name, &own.ty))
    }

    /// Both reads and assigns a variable whose role forbids one of those.
    fn forbidden_use(&mut self, failure: &'static Failure, role: Role) -> Option<String> {
        let whole = self.offer_on(failure, &|_, own| own.role == role)?;
        let (part, is_apart) =
            (self.descend(whole.clone(), &|_| true), self.g.has(Switch::CellsApart));
        let Place { text, ty, .. } = if part.is_in_cell && is_apart { whole } else { part };
        Some(match (self.g.below(3), ty) {
            (0, Ty::Pointer(_))
                if !is_apart && (role != Role::Out || self.g.has(Switch::FreeReads)) =>
            {
                format!("free({text})")
            }
            (1, Ty::Pointer(_)) if role != Role::Out => format!("alloc({text})"),
            (2, _) => {
                format!("{}({text})", self.helper("proc helper(in/out x: T) x := x end proc"))
            }
            _ => format!("{text} := {text}"),
        })
    }

    fn unmet_constraint(&mut self) -> Option<String> {
        let (all_ordered, all_equal) =
            (self.g.has(Switch::StructureOrder), self.g.has(Switch::TupleEquality));
        let lacks_equality = |ty: &Ty| !all_equal && ty.class(&[Class::Ord; 2]) == Class::Any;
        let falls_short = |ty: &Ty| if all_ordered { lacks_equality(ty) } else { !ty.is_simple() };
        let whole = self.offer_on(&UNMET_CONSTRAINT, &|w, own| {
            w.allows(own, Access::Read) && falls_short(&own.ty)
        })?;
        let place = self.descend(whole, &falls_short);
        let wants_equality = all_ordered || lacks_equality(&place.ty) && self.g.chance(70);
        Some(self.demand(if wants_equality { Class::Eq } else { Class::Ord }, &place.text))
    }

    fn undeclared_constraint(&mut self) -> Option<String> {
        let classes = self.body.has_where.then(|| self.body.classes.clone())?;
        let is_weak = |ty: &Ty| matches!(ty, Ty::Variable(own) if classes[*own] != Class::Ord);
        let whole = self.offer_on(&UNDECLARED_CONSTRAINT, &|w, own| {
            w.allows(own, Access::Read) && own.ty.reaches(&is_weak)
        })?;
        let place = self.descend(whole, &is_weak);
        let class = if place.ty.class(&classes) == Class::Any { Class::Eq } else { Class::Ord };
        Some(self.demand(class, &place.text))
    }

    /// A statement that needs a value to be in a class, at once or through some calls.
    fn demand(&mut self, class: Class, value: &str) -> String {
        let (sign, name) = match class {
            Class::Ord => (self.g.pick(["<", "<=", ">", ">="]), "Ord"),
            _ => (self.g.pick(["==", "!="]), "Eq"),
        };
        let function = |name: &str, clause: &str, body: &str| {
            format!("fun {name}(x: T) ret r: bool{clause} r := {body} end fun\n")
        };
        let (comparison, clause) = (format!("x {sign} x"), format!(" where (T: {name})"));
        let declarations = match self.g.below(5) {
            0 => function("helper", "", &comparison),
            1 => function("helper", &clause, &comparison),
            2 => function("inner", "", &comparison) + &function("helper", "", "inner(x)"),
            3 if class == Class::Ord && self.has_predefined(Switch::Min) => {
                function("helper", "", "min(x, x) == x")
            }
            _ => return format!("if {value} {sign} {value} then skip fi"),
        };
        format!("if {}({value}) then skip fi", self.helper(&declarations))
    }

    fn wrong_scope(&mut self) -> Option<String> {
        let can_clash = !self.g.has(Switch::CounterHides) || self.g.has(Switch::VarAnywhere);
        if let Some(Place { text: name, .. }) =
            self.offer_on(&DUPLICATE_VARIABLE, &|_, _| can_clash)
        {
            return Some(match self.g.has(Switch::CounterHides) {
                true => format!("if true then var {name}: int fi"),
                false => format!("for {name} := 1 to 2 do skip od"),
            });
        }
        if self.g.offer(&MISPLACED_VAR) {
            let declaration = "var late: int; late := 1; late := late";
            return Some(match self.g.chance(50) {
                true => format!("if true then {declaration} fi"),
                false => format!("skip; {declaration}"),
            });
        }
        self.g.offer(&UNKNOWN_NAME).then(|| {
            let scope = match self.g.has(Switch::VarAnywhere) && self.g.chance(50) {
                true => "if true then var gone: int fi",
                false => "for gone := 1 to 2 do skip od",
            };
            format!("{scope}; if gone > 0 then skip fi")
        })
    }

    fn wrong_target(&mut self) -> Option<String> {
        if !self.enumerations.is_empty() && self.g.offer(&NOT_ASSIGNABLE) {
            let constant = self.literal(&Ty::Enumeration(0))?;
            return Some(format!("{constant} := {constant}"));
        }
        let is_other = |_: &Self, own: &Variable| !matches!(own.ty, Ty::Pointer(_));
        let place = self.offer_on(&NOT_A_POINTER, &is_other)?;
        Some(format!("{}({})", self.g.pick(["alloc", "free"]), place.text))
    }

    /// Offers a local that is not used as it should be.
    pub(super) fn wrong_local(&mut self) {
        let (ty, statement) = if self.g.offer(&UNUSED_NAME) {
            ("int", "")
        } else if self.g.offer(&LOCAL_NEVER_READ) {
            self.only_assigning()
        } else if self.g.offer(&LOCAL_NEVER_ASSIGNED) {
            self.only_reading()
        } else {
            return;
        };
        self.body.declarations.push(blamed(&format!("var spare: {ty}"), ""));
        self.body.prologue.push(twin_only(statement));
    }

    /// Offers a routine whose prototype is wrong, or is not respected.
    pub(super) fn wrong_routine(&mut self) {
        let (heading, (ty, statement)) = if self.g.offer(&UNUSED_NAME) {
            let headings = ["proc f(in ?)", "proc f(out ?)", "proc f(in/out ?)"];
            (self.g.pick(headings), ("int", "skip"))
        } else if self.g.offer(&IN_OUT_NEVER_READ) {
            ("proc f(in/out ?)", self.only_assigning())
        } else if self.g.offer(&IN_OUT_NEVER_ASSIGNED) {
            ("proc f(in/out ?)", self.only_reading())
        } else if self.g.offer(&OUT_NEVER_ASSIGNED) || self.g.offer(&OUT_READ) {
            ("proc f(out ?)", self.only_reading())
        } else if self.g.offer(&RESULT_NEVER_ASSIGNED) {
            ("fun f() ret ?", if self.g.chance(50) { self.only_reading() } else { ("int", "skip") })
        } else if !self.g.has(Switch::ForwardCalls) && self.g.offer(&USED_TOO_EARLY) {
            let text = self.g.pick([
                "proc f() g() end proc\nproc g() skip end proc",
                "fun f() ret r: int r := g() end fun\nfun g() ret r: int r := f() end fun",
            ]);
            return self.routines.push(blamed(text, ""));
        } else if self.g.offer(&BAD_CONSTRAINT) {
            ("proc f(out ?) where (T: Eq)", ("int", "spare := 1"))
        } else if self.g.offer(&DUPLICATE_VARIABLE) {
            let headings = [
                "proc f(in ?, in ?)",
                "fun f(?) ret ?",
                "proc f(in ?, in a: array [1..spare] of int)",
                "proc f(in a: array [1..spare] of int, in ?)",
            ];
            (self.g.pick(headings), ("int", "skip"))
        } else {
            return;
        };
        let closing = if heading.starts_with("fun") { "end fun" } else { "end proc" };
        let heading = heading.replace('?', &format!("spare: {ty}"));
        self.routines.push(twin_only(&format!("{BLAME}{heading} {statement} {closing}")));
    }

    fn only_assigning(&mut self) -> Use {
        match self.g.below(5) {
            0 => ("int", "spare := 1"),
            1 => ("array [2] of int", "spare[0] := 1"),
            2 => {
                self.helper("proc helper(out x: int) x := 1 end proc");
                ("int", "helper(spare)")
            }
            3 if !self.g.has(Switch::CellsApart) => ("pointer of int", "#spare := 1"),
            _ => ("pointer of int", "alloc(spare)"),
        }
    }

    fn only_reading(&mut self) -> Use {
        match (self.g.below(4), self.g.has(Switch::CellsApart)) {
            (1, _) => ("array [2] of int", "for each in spare do skip od"),
            (2, true) => ("pointer of int", "#spare := 1"),
            (3, true) if self.g.has(Switch::FreeReads) => ("pointer of int", "free(spare)"),
            _ => ("bool", "if spare then skip fi"),
        }
    }
}
