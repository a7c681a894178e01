//! The program as a whole, and its type declarations.

use std::rc::Rc;

use sem_core::generate::{BLAME, BLANK_LINE, Writer, blamed, commas, either, nested};

use super::DdLang;
use super::model::{Class, Enumeration, Synonym, TYPE_VARIABLES, Tuple, Ty};
use super::types::Site;
use crate::dialect::Switch;
use crate::rules::declarations::*;

const CONSTANTS: &[&str] = &["Red", "Green", "Blue", "north", "south", "east", "Oro", "Copa"];
const FIELDS: &[&str] = &["value", "key", "info", "left", "right", "tag"];

impl DdLang<'_> {
    pub(super) fn program(&mut self) -> String {
        let mut types = self.type_declarations();
        let (report, text) = self.report();
        types.extend([text, self.wrong_type_declaration()]);
        let (call, collections) = self.part(Self::collections).unzip();
        self.main(&report, call);
        self.wrong_routine();

        let mut items = std::mem::take(&mut self.routines);
        if self.g.has(Switch::ForwardCalls) && self.g.chance(50) {
            items.reverse();
        }
        let position =
            if self.g.has(Switch::LateTypes) { self.g.below(items.len() + 1) } else { 0 };
        items.insert(position, types.join("\n"));
        let text = items.join(&format!("\n{BLANK_LINE}")) + "\n" + &self.repeated_routine();
        let text = self.as_notes(text + "\n" + &collections.unwrap_or_default());
        if !self.g.offer(&LAYOUT) {
            text
        } else if !self.g.has(Switch::LateTypes)
            && (self.g.has(Switch::TypesAlone) || self.g.chance(75))
        {
            text + &blamed("type late = int", "")
        } else {
            either(&format!("{}\n{BLAME}type last = int", types.join("\n")), &text)
        }
    }

    fn type_declarations(&mut self) -> Vec<String> {
        let (mut types, most) = (Vec::new(), 1 + self.g.size() / 60);
        if self.features.enumerations {
            types.push(self.enumeration());
            types.extend(self.several(most, Self::enumeration));
        }
        for _ in 0..most {
            if self.features.tuples {
                types.push(self.with_parameters(Self::tuple));
            }
            if self.features.synonyms {
                types.push(self.with_parameters(Self::synonym));
            }
        }
        if self.features.spellings && !self.g.has(Switch::AbstractTypes) && self.g.chance(25) {
            types.push(self.g.pick(["implement Demo where", "implement Bag of T where"]).into());
        }
        types
    }

    fn enumeration(&mut self) -> String {
        let name = self.g.name(&["colour", "way", "Suit"]);
        let constants: Vec<_> =
            (0..2 + self.g.below(2)).map(|_| self.g.lasting_name(CONSTANTS)).collect();
        let (open, gap, close) = self.g.pick([
            ("(", ", ", ")"),
            ("enumerate ", " ", " end enumerate"),
            ("enumerate ", ", ", " end enumerate"),
        ]);
        let list = self.or_blame(&DUPLICATE_CONSTANT, constants.join(gap), |w, right| {
            let earlier = w.enumerations.iter().flat_map(|other| &other.constants);
            let again = w.g.pick_from(earlier.chain(&constants).cloned()).unwrap_or_default();
            format!("{right}{gap}{again}")
        });
        let text = format!("type {name} = {open}{list}{close}");
        self.enumerations.push(Enumeration { name, constants });
        text
    }

    /// Writes a declaration with some type variables in scope, and tells it how many.
    fn with_parameters(&mut self, declare: fn(&mut Self, usize) -> String) -> String {
        let arity = if self.features.polymorphism { self.g.pick([0, 1, 1, 2]) } else { 0 };
        self.body.classes = vec![Class::Any; arity];
        let text = self.part(|w| declare(w, arity));
        self.body.classes.clear();
        text
    }

    fn synonym(&mut self, arity: usize) -> String {
        let name = self.g.name(&["row", "Table", "handle"]);
        let generic = self.tuples.iter().rfind(|tuple| tuple.arguments.len() == arity).cloned();
        let meaning = match (arity, generic) {
            (0, _) => self.ty(2),
            (2, Some(tuple)) => Ty::Tuple(tuple).substitute(&[Ty::Variable(1), Ty::Variable(0)]),
            (_, Some(tuple)) => Ty::Pointer(Ty::Tuple(tuple).into()),
            _ if self.g.chance(30) => Ty::Pointer(Ty::Variable(0).into()),
            _ => self.array_of(Ty::Variable(0)),
        };
        let arity = (0..arity).filter(|&n| meaning.reaches(&|ty| *ty == Ty::Variable(n))).count();
        let definition = self.type_text(&meaning, Site::Declaration);
        let text = format!("type {name}{} = {definition}", parameters(arity));
        self.synonyms.push(Synonym { name, arity, meaning });
        text
    }

    fn tuple(&mut self, arity: usize) -> String {
        let is_linked = self.features.pointers && self.g.chance(60);
        let name = self.g.name(if is_linked { &["node", "Link"] } else { &["entry", "Pair"] });
        let arguments: Vec<_> = (0..arity).map(Ty::Variable).collect();
        let mut types = arguments.clone();
        types.extend((arity == 0).then(|| self.ty(1)));
        types.extend(self.several(1, |w| w.ty(1)));
        let fields = types.into_iter().map(|ty| (self.g.lasting_name(FIELDS), ty)).collect();
        let link = is_linked.then(|| "next".into());
        let tuple = Rc::new(Tuple { name, arguments, fields, link });
        let text = self.tuple_text(&tuple);
        self.tuples.push(tuple);
        text
    }

    /// The type of the result of `main`, whose first field sums up the locals.
    fn report(&mut self) -> (Ty, String) {
        let mut fields = vec![("total".to_string(), Ty::Int)];
        fields.extend(self.several(1 + self.g.size() / 40, |w| {
            (w.g.lasting_name(&["best", "last", "found"]), w.plain_type(1))
        }));
        let name = self.g.name(&["report"]);
        let tuple = Tuple { name, arguments: Vec::new(), fields, link: None };
        let text = self.tuple_text(&tuple);
        (Ty::Tuple(tuple.into()), text)
    }

    fn tuple_text(&mut self, tuple: &Tuple) -> String {
        let (name, arity) = (&tuple.name, tuple.arguments.len());
        let own = format!("{name}{}", parameters(arity));
        let mut fields = Vec::new();
        for group in tuple.fields.chunk_by(|first, second| first.1 == second.1) {
            let names = commas(group.iter().map(|(name, _)| name));
            let ty = self.type_text(&group[0].1, Site::Declaration);
            fields.push(format!("{names}: {ty}{}", self.spelt(["", ",", ";"])));
        }
        fields.extend(tuple.link.iter().map(|link| format!("{link}: pointer of {own}")));
        if self.g.offer(&DUPLICATE_FIELD) {
            fields.push(blamed(&format!("{}: int", tuple.fields[0].0), ""));
        }
        if self.g.offer(&RECURSIVE_TYPE) {
            let wrong = match (self.g.below(5), arity) {
                (0, 1) => format!("pointer of {name} of int"),
                (0, 2) => format!("pointer of {name} of (U, T)"),
                (1, _) => format!("array [2] of {own}"),
                (2, _) => format!("pointer of pointer of {own}"),
                (3, _) => format!("pointer of {name} of (int, int, int)"),
                _ => own.clone(),
            };
            fields.push(blamed(&format!("rest: {wrong}"), ""));
        }
        match &fields[..] {
            [only] => format!("type {own} = tuple {only} end tuple"),
            _ => nested(&format!("type {own} = tuple"), fields, "end tuple"),
        }
    }

    fn wrong_type_declaration(&mut self) -> String {
        let text = self.or_blame(&DUPLICATE_TYPE, "", |w, _| {
            let enumerations = w.enumerations.iter().map(|own| &own.name);
            let names = enumerations.chain(w.tuples.iter().map(|own| &own.name));
            match w.g.pick_from(names.chain(w.synonyms.iter().map(|own| &own.name))) {
                Some(name) => format!("type {name} = int"),
                None => "type twice of (T, T) = pointer of T".into(),
            }
        });
        let text = self.or_blame(&UNUSED_TYPE_PARAMETER, text, |w, _| {
            let definition = w.g.pick([
                "T = pointer of int",
                "(T, U) = array [3] of U",
                "(T, U) = tuple item: T end tuple",
                "T = (Yes, No)",
            ]);
            format!("type loose of {definition}")
        });
        let text = self.or_blame(&USED_TOO_EARLY, text, |w, _| {
            let early = w.g.pick(["later", "pointer of later", "tuple item: later end tuple"]);
            format!("type early = {early}\ntype later = int")
        });
        self.or_blame(&RECURSIVE_TYPE, text, |w, _| {
            format!("type endless = {}endless", w.g.pick(["", "pointer of ", "array [2] of "]))
        })
    }

    fn repeated_routine(&mut self) -> String {
        self.or_blame(&DUPLICATE_ROUTINE, "", |w, _| {
            let name = w.g.pick_from(&w.signatures).map_or("main", |own| &own.name);
            format!("fun {name}() ret r: int r := 0 end fun")
        })
    }
}

/// The parameters of a type declaration.
fn parameters(arity: usize) -> String {
    match &TYPE_VARIABLES[..arity] {
        [] => String::new(),
        [only] => format!(" of {only}"),
        names => format!(" of ({})", commas(names)),
    }
}
