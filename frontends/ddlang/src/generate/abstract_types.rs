//! Abstract types and the library. They are used by a function of their own, which `main` calls.
//!
//! The abstract type is a pile of values. Whatever represents it, its client can only put a value on
//! it, look at the last one, and take that off again.

use sem_core::generate::{BLAME, Writer, blamed, nested, twin_only};
use sem_core::prelude::*;
use sem_core::rules::Failure;

use super::DdLang;
use super::model::Ty;
use crate::dialect::Switch;
use crate::rules::abstract_types::*;
use crate::rules::declarations::{DUPLICATE_TYPE, RECURSIVE_TYPE};
use crate::rules::expressions::{ARGUMENT_TYPE, HIDDEN_REPRESENTATION};

/// What the code here needs of a dialect, besides the feature that it is about.
const LECTURES: &str = "forward-calls late-types types-alone cells-apart free-reads";

pub(super) fn has_abstract_types(dialect: &Dialect) -> bool {
    dialect.has(Switch::AbstractTypes) && dialect.meets(LECTURES)
}

/// Whether a failure is one that only an abstract type of the program can have here.
pub(super) fn is_about_abstract_types(failure: &Failure) -> bool {
    let rule = failure.rule.name;
    failure.code == HIDDEN_REPRESENTATION.code || ALL.iter().any(|own| own.name == rule)
}

/// A representation of a pile `p` of elements `e`, with the bodies of its five routines. `$` stands for
/// the pile's type, `@` for that of an element, and `%` for the parameters of a helper type.
struct Representation {
    helper: &'static str,
    ty: &'static str,
    bodies: [&'static str; 5],
}

#[rustfmt::skip]
const REPRESENTATIONS: [Representation; 4] = [
    Representation {
        helper: "",
        ty: "tuple items: array [0..7] of @; size: nat end tuple",
        bodies: ["p.size := 0", "p.items[p.size] := e\np.size := p.size + 1", "e := p.items[p.size - 1]", "p.size := p.size - 1", "p.size := p.size * 0"],
    },
    Representation {
        helper: "type Cell% = tuple item: @; below: pointer to Cell% end tuple",
        ty: "pointer to Cell%",
        bodies: [
            "p := null",
            "var c: pointer to Cell%\nalloc(c)\nc->item := e\nc->below := p\np := c",
            "e := p->item",
            "var c: $\nc := p\np := p->below\nfree(c)",
            "while p != null do take(p) od",
        ],
    },
    Representation {
        helper: "type Cell% = tuple item: @; below: $ end tuple",
        ty: "pointer to Cell%",
        bodies: [
            "p := null",
            "var c: $\nalloc(c)\nc->item := e\nc->below := p\np := c",
            "e := #p.item",
            "var c: pointer to Cell%\nc := p\np := c->below\nfree(c)",
            "if p != null then\ntake(p)\ndestroy(p)\nfi",
        ],
    },
    Representation {
        helper: "",
        ty: "List of @",
        bodies: ["p := empty()", "addl(e, p)", "e := head(p)", "tail(p)", "destroy(p)"],
    },
];

const HEADERS: [&str; 5] = [
    "fun fresh() ret p: $",
    "proc put(in e: @, in/out p: $)",
    "fun peek(p: $) ret e: @",
    "proc take(in/out p: $)",
    "proc destroy(in/out p: $)",
];

/// A type with the calls that make, fill, read and empty a value `v` of it, where `?` is an element.
type Collection = (&'static str, [&'static str; 4]);

const PILE: Collection = ("Pile", ["fresh()", "put(?, v)", "peek(v)", "take(v)"]);
#[rustfmt::skip]
const LIBRARY: [Collection; 6] = [
    ("List", ["empty()", "addr(v, ?)", "head(v)", "tail(v)"]),
    ("list", ["empty_list()", "addl(?, v)", "index(v, length(v) - 1)", "drop(v, 1)"]),
    ("Stack", ["empty_stack()", "push(?, v)", "top(v)", "pop(v)"]),
    ("Queue", ["empty_queue()", "enqueue(v, ?)", "first(v)", "dequeue(v)"]),
    ("Set", ["empty_set()", "add(v, ?)", "get(v)", "if member(get(v), v) then add(v, get(v)) fi"]),
    ("Tree", ["empty_tree()", "v := node(v, ?, empty_tree())", "root(v)", "if is_empty(v) then skip fi"]),
];

impl DdLang<'_> {
    /// Now and then, a call for `main` to add up, and the declarations that it needs.
    pub(super) fn collections(&mut self) -> Option<(String, String)> {
        let is_wanted = [&HIDDEN_REPRESENTATION]
            .into_iter()
            .chain(IMPLEMENT.failures.iter().copied())
            .any(|it| self.g.is_after(it));
        let has_own = has_abstract_types(self.g.dialect) && (is_wanted || self.g.chance(15));
        let has_library = self.g.has(Switch::Library) && self.g.dialect.meets(LECTURES);
        if !(has_own || has_library && self.g.chance(15)) {
            return None;
        }
        let (element, name) =
            (self.g.pick_from([Ty::Int, Ty::Char, Ty::Bool])?, self.g.name(&["client"]));
        let written = self.faultless(|w| w.type_text(&element, super::types::Site::Declaration));
        let (collection, is_generic) =
            if has_own { (PILE, self.g.chance(60)) } else { (self.g.pick(LIBRARY), true) };
        let ty =
            if is_generic { format!("{} of {written}", collection.0) } else { collection.0.into() };
        let client = self.client(&name, &ty, &element, collection.1);
        let blocks = if has_own { self.blocks(has_library) } else { String::new() };
        let [own, parameters] = if is_generic { ["T", " of T"] } else { [&written, ""] };
        let blocks = blocks.replace('$', "Pile%").replace('%', parameters).replace('@', own);
        Some((format!("{name}()"), format!("{client}\n{blocks}")))
    }

    fn client(
        &mut self,
        name: &str,
        ty: &str,
        element: &Ty,
        [make, fill, read, empty]: [&str; 4],
    ) -> String {
        let (mut lines, mut size) =
            (vec![format!("var v: {ty}"), format!("v := {make}"), "res := 0".into()], 0);
        let steps = self.several(6, |w| {
            let value = w.literal(element).unwrap_or_default();
            match if size == 0 { 0 } else { w.g.below(3) } {
                0 => {
                    size += 1;
                    let value = w.or_fault(&ARGUMENT_TYPE, value, |_, _| "null".into());
                    fill.replace('?', &value)
                }
                1 => format!("if {read} = {value} then res := 2 * res + 1 else res := 2 * res fi"),
                _ => {
                    size -= 1;
                    empty.into()
                }
            }
        });
        lines.extend(steps);
        lines.push(self.or_blame(&HIDDEN_REPRESENTATION, "", |w, _| {
            w.g.pick(["res := v.size", "res := v[0]", "v := v->below", "res := #v"]).into()
        }));
        lines.push("destroy(v)".into());
        nested(&format!("fun {name}() ret res: int"), lines, "end fun")
    }

    fn blocks(&mut self, has_library: bool) -> String {
        let has_spec = self.g.is_after(&SIGNATURE_MISMATCH)
            || self.g.is_after(&MISSING_ROUTINE)
            || self.g.chance(60);
        let is_missing = has_spec && self.g.offer(&MISSING_ROUTINE);
        let mut lines = Vec::new();
        if has_spec {
            let [fresh, put, peek, take, destroy] = HEADERS;
            let spare =
                if is_missing { twin_only("fun spare(p: $) ret b: bool") } else { String::new() };
            let headers =
                ["constructors", fresh, put, "destroy", destroy, "operations", peek, take, &spare];
            lines.push(nested("spec $ where", headers, self.g.pick(["", "end spec"])));
        }
        let choices = REPRESENTATIONS.len() - usize::from(!has_library);
        for _ in 0..1 + usize::from(!is_missing && self.g.chance(20)) {
            let own = &REPRESENTATIONS[self.g.below(choices)];
            lines.push(self.implementation(own, has_spec, if is_missing { BLAME } else { "" }));
        }
        lines.push(self.or_fault(&MISSING_TYPE, String::new(), |_, _| {
            "spec Other where implement Other where type Another = int".into()
        }));
        lines.push(self.or_fault(&IMPLEMENTATION_ARITY, String::new(), |w, _| {
            w.g.pick([
                "implement Other of T where type Other = int",
                "spec Other of T where implement Other where type Other = int",
            ])
            .into()
        }));
        lines.push(self.or_fault(&RECURSIVE_TYPE, String::new(), |_, _| {
            "implement Other where type Other = pointer to Other".into()
        }));
        lines.join("\n")
    }

    fn implementation(&mut self, own: &Representation, has_spec: bool, blame: &str) -> String {
        let mut lines = vec![
            format!("{blame}implement $ where"),
            own.helper.into(),
            format!("type $ = {}", own.ty),
        ];
        lines.push(
            self.or_blame(&DUPLICATE_TYPE, "", |_, _| "type spare = int type spare = int".into()),
        );
        for (header, body) in HEADERS.into_iter().zip(own.bodies) {
            let closer = if header.starts_with("fun") { "end fun" } else { "end proc" };
            lines.push(nested(header, [body], closer));
        }
        if has_spec && self.g.offer(&SIGNATURE_MISMATCH) {
            let wrong = self.g.pick([
                "proc spare(out n: int) n := 1 end proc",
                "fun spare() ret n: bool n := true end fun",
                "fun spare(m: int) ret n: int n := m end fun",
            ]);
            let block =
                "spec Other where fun spare() ret n: int\nimplement Other where type Other = int";
            lines.extend([block.into(), blamed(wrong, "fun spare() ret n: int n := 1 end fun")]);
        }
        lines.join("\n")
    }
}
