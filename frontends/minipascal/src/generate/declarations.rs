//! Blocks and declarations. A block's names are chosen first, because each covers all of it.

use sem_core::generate::{BLAME, Level, Writer, commas, twin_only, when};

use super::MiniPascal;
use super::model::{BOOLEAN, INTEGER, Interval, Meaning, State, Ty};
use super::statements::{after, compound};
use super::variables::{Access, Place};
use crate::open::INTEGER_RANGES;
use crate::rules::declarations::{DUPLICATE_NAME, UNTYPED_NIL, USED_TOO_EARLY};

const TYPES: &[&str] = &["item", "cell", "entry", "slot", "piece", "unit", "part"];
const ENUMS: &[&str] = &["colour", "shade", "tint", "hue"];
const COLOURS: &[&str] = &["red", "green", "blue", "amber", "white", "black", "grey", "pink"];
const VARIABLES: &[&str] = &["a", "b", "c", "x", "y", "z", "u", "v", "w", "p", "q", "r"];
const CONSTANTS: &[&str] = &["base", "limit", "start", "mark"];
const PROCEDURES: &[&str] = &["step", "visit", "update", "report", "advance"];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Variable,
    Type,
    Enum,
    Constant,
    Procedure,
    /// A variable that keeps one value, from which inner blocks can work out bounds and labels.
    Setting,
    Lives,
    /// A pointer type, a record that contains it, and a variable of it.
    List,
}

struct Declaration {
    kind: Kind,
    name: String,
    text: String,
}

impl MiniPascal<'_> {
    pub(super) fn block(&mut self) -> String {
        self.scope(|w| {
            let declarations = w.declarations();
            let share = if w.depth == 1 { w.g.size() / 6 } else { 1 };
            let mut commands: Vec<String> = w.rationed(share, |w| {
                declarations.iter().flat_map(|declaration| w.initialise(declaration)).collect()
            });
            let declarations = w.with_bodies(declarations);
            commands.extend(w.commands(if w.depth == 1 { w.g.size() } else { 2 }));
            commands.extend(w.epilogue(&declarations));
            if w.depth == 1 {
                commands
                    .extend(w.part(|w| w.g.sum_to_print(true)).map(|sum| format!("write({sum})")));
            }
            let separator = w.g.weighted([(9, ";\n"), (1, "\n")]);
            let texts: Vec<String> = declarations.into_iter().map(|it| it.text).collect();
            commands.insert(0, texts.join(separator));
            commands.extend(w.g.chance(10).then(String::new));
            compound(&commands)
        })
    }

    fn declarations(&mut self) -> Vec<Declaration> {
        let mut declarations = self.plan();
        for position in 0..declarations.len() {
            let Declaration { kind, name, .. } = &declarations[position];
            let mut text = self.part(|w| w.rationed(1, |w| w.declaration(*kind, name)));
            if self.g.offer(&DUPLICATE_NAME) {
                // A procedure has no text yet, so only earlier names are repeated.
                let earlier = declarations[..position].iter().map(|it| &it.name);
                let repeated = self.g.pick_from(earlier).unwrap_or(name);
                text += &twin_only(&self.redeclaration(repeated));
            }
            declarations[position].text = text;
        }
        for (pointer, target) in std::mem::take(&mut self.open_pointers) {
            let target =
                if let Some(Meaning::Type(ty)) = self.meaning(&target) { ty } else { INTEGER };
            self.types.close_pointer(pointer, target);
        }
        self.last_structure = None;
        declarations
    }

    /// Chooses what a block declares, and announces the names.
    fn plan(&mut self) -> Vec<Declaration> {
        let (features, is_main) = (self.features, self.depth == 1);
        let most = if is_main { (2 + self.g.size() / 7).min(12) } else { 2 };
        let mut kinds: Vec<Kind> = self.several(most, |w| {
            w.g.weighted([
                (7, Kind::Type),
                (when(features.enums, 3), Kind::Enum),
                (1, Kind::Constant),
            ])
        });
        if is_main && !self.g.may_rest_on(&INTEGER_RANGES) {
            // Arrays, unions and subranges then need an enumeration.
            kinds.splice(0..0, vec![Kind::Enum; self.g.pick([1, 2])]);
        }
        let may_link = features.pointers && self.may_look_ahead();
        let has_list = self.g.chance(when(may_link, if is_main { 25 } else { 5 }));
        kinds.push(if has_list { Kind::List } else { Kind::Variable });
        kinds.extend(self.several(most - 1, |w| {
            let procedures = (when(features.procedures, 2), Kind::Procedure);
            w.g.weighted([(5, Kind::Variable), (2, Kind::Constant), (1, Kind::Type), procedures])
        }));
        if is_main {
            kinds.extend(self.g.chance(55).then_some(Kind::Setting));
            kinds.extend(self.several(when(features.procedures, 2), |_| Kind::Procedure));
            let has_procedure = kinds.contains(&Kind::Procedure);
            kinds.extend((has_procedure && self.g.chance(60)).then_some(Kind::Lives));
        }
        if !self.may_look_ahead() {
            // A body is written last, and may mention any other declaration.
            kinds.sort_by_key(|&kind| kind == Kind::Procedure);
        }
        let announce = |kind| Declaration { kind, name: self.announce(kind), text: String::new() };
        kinds.into_iter().map(announce).collect()
    }

    fn announce(&mut self, kind: Kind) -> String {
        let words = match kind {
            Kind::Variable | Kind::List => VARIABLES,
            Kind::Type => TYPES,
            Kind::Enum => ENUMS,
            Kind::Constant => CONSTANTS,
            Kind::Procedure => PROCEDURES,
            Kind::Setting => &["size"],
            Kind::Lives => &["lives"],
        };
        let hides = self.g.chance(when(self.features.hiding, if self.depth == 1 { 6 } else { 35 }));
        let name = hides.then(|| self.name_to_hide()).flatten();
        let name = name.unwrap_or_else(|| self.g.name(words));
        let is_type = matches!(kind, Kind::Type | Kind::Enum);
        self.names.declare(&name, Meaning::Pending { is_type });
        name
    }

    /// Any outer name but those that there is no other way to say.
    fn name_to_hide(&mut self) -> Option<String> {
        let has_both = ["int", "integer"]
            .map(|name| self.names.outer().any(|it| it == (name, &Meaning::Type(INTEGER))));
        let hideable = self.names.outer().filter(|&(name, meaning)| match *meaning {
            _ if matches!(name, "int" | "integer") => has_both == [true; 2],
            Meaning::Constant(ty, _) => matches!(ty, INTEGER | BOOLEAN),
            _ => true,
        });
        self.g.pick_from(hideable).map(|(name, _)| name.into())
    }

    fn declaration(&mut self, kind: Kind, name: &str) -> String {
        let (text, meaning) = match kind {
            Kind::Variable => {
                let (text, ty) = self.type_of_variable();
                (format!("var {name}: {text}"), Meaning::Variable(ty, State::Unsafe))
            }
            Kind::Setting | Kind::Lives => {
                let text = format!("var {name}: {}", self.integer_name());
                (text, Meaning::Variable(INTEGER, State::Unsafe))
            }
            Kind::Type => {
                let (text, ty) = self.ty();
                (format!("type {name} = {text}"), Meaning::Type(ty))
            }
            Kind::List => {
                let (types, link, ty) = self.linked_types();
                (format!("{types};\nvar {name}: {link}"), Meaning::Variable(ty, State::Unsafe))
            }
            Kind::Enum => self.enumeration(name),
            Kind::Constant => self.constant(name),
            Kind::Procedure if !self.may_look_ahead() => return String::new(),
            Kind::Procedure => (String::new(), Meaning::Procedure(None)),
        };
        self.define(name, meaning);
        match kind {
            Kind::Type if self.g.may_rest_on(&INTEGER_RANGES) && self.g.chance(4) => {
                format!("{text};\n{}", self.huge_type())
            }
            Kind::Constant
                if self.features.pointers && self.may_look_ahead() && self.g.chance(15) =>
            {
                format!("{text};\n{}", self.early_follow())
            }
            _ => text,
        }
    }

    fn enumeration(&mut self, name: &str) -> (String, Meaning) {
        let count = self.g.pick([2, 3, 3, 4, 1]);
        let (ty, mut constants) = (self.types.add_enum(count), Vec::new());
        for place in 0..count {
            let constant = self.g.lasting_name(COLOURS);
            self.names.declare(&constant, Meaning::Constant(ty, Interval::only(place)));
            constants.push(constant);
        }
        let list = self.or_fault(&DUPLICATE_NAME, commas(&constants), |w, right| {
            format!("{right}, {}", w.g.pick([constants[0].as_str(), name]))
        });
        (format!("enum {name} = ({list})"), Meaning::Type(ty))
    }

    fn constant(&mut self, name: &str) -> (String, Meaning) {
        let whole = self.g.chance(30).then(|| self.place(Access::Read, &|_, _| true)).flatten();
        let value = match whole {
            Some(place) => place.into(),
            None => {
                let host = self.ordinal_host();
                self.expression(host)
            }
        };
        let meaning = Meaning::Constant(self.types.host(value.ty), value.values);
        let text = self
            .or_fault(&UNTYPED_NIL, value.at(Level::Or), |w, _| w.g.pick(["nil", "(nil)"]).into());
        (format!("const {name} = {text}"), meaning)
    }

    /// An array with an element for every integer is a type, though no variable can have it.
    fn huge_type(&mut self) -> String {
        let (name, integer) = (self.g.name(&["table"]), self.integer_name());
        self.names.declare(&name, Meaning::HugeType);
        format!("type {name} = array {integer} of {integer}")
    }

    /// A constant that follows a pointer of its own block, where evaluation never gets to.
    fn early_follow(&mut self) -> String {
        let [target, pointer, flag] = ["amount", "probe", "flag"].map(|word| self.g.name(&[word]));
        let declaration = format!("type {target} = {}", self.integer_name());
        let variable = format!("var {pointer}: ptr {target}");
        let constant = |mark: &str| format!("const {flag} = 1 < 0 and {mark}{pointer}^ > 0");
        self.names.declare(&flag, Meaning::Constant(BOOLEAN, Interval::only(0)));
        let right = format!("{variable};\n{declaration};\n{}", constant(""));
        self.or_fault(&USED_TOO_EARLY, right, |_, _| {
            format!("{variable};\n{};\n{declaration}", constant(BLAME))
        })
    }

    fn redeclaration(&mut self, name: &str) -> String {
        let declaration = match self.g.below(5) {
            0 => format!("var {name}: 0..1"),
            1 => format!("const {name} = 1"),
            2 => format!("type {name} = 0..1"),
            3 => format!("enum spare = (none, {name})"),
            _ => format!("proc {name} = skip"),
        };
        format!(";\n{BLAME}{declaration}")
    }

    fn initialise(&mut self, declaration: &Declaration) -> Vec<String> {
        let name = &declaration.name;
        let Some(Meaning::Variable(ty, _)) = self.meaning(name) else { return Vec::new() };
        let (commands, state) = if matches!(declaration.kind, Kind::Variable | Kind::List) {
            (self.part(|w| w.fill(&Place::new(name.clone(), ty, &w.types))), State::Free)
        } else {
            let (value, is_lives) = (self.g.pick([1, 2, 3]), declaration.kind == Kind::Lives);
            let state = if is_lives { State::Lives } else { State::Kept(Interval::only(value)) };
            (vec![format!("{name} := {value}")], state)
        };
        self.define(name, Meaning::Variable(ty, state));
        commands
    }

    /// A body may freely call those written before it, which may stand after it in the text.
    fn with_bodies(&mut self, mut declarations: Vec<Declaration>) -> Vec<Declaration> {
        let mut procedures: Vec<&mut Declaration> =
            declarations.iter_mut().filter(|it| it.kind == Kind::Procedure).collect();
        if self.may_look_ahead() && self.g.chance(50) {
            procedures.reverse();
        }
        let share = self.g.size() / (3 * procedures.len()).max(5);
        for Declaration { name, text, .. } in procedures {
            let (body, cost) = self.part(|w| w.rationed(share, |w| w.costed(Self::procedure_body)));
            self.define(name, Meaning::Procedure(Some(cost)));
            text.insert_str(0, &after(&format!("proc {name} ="), &body));
        }
        declarations
    }

    fn procedure_body(&mut self) -> Vec<String> {
        let mut commands = self.body();
        let recursion = self.g.chance(60).then(|| self.recursive_call()).flatten();
        commands.extend(recursion);
        commands
    }

    /// Calls the block's procedures, and prints its variables.
    fn epilogue(&mut self, declarations: &[Declaration]) -> Vec<String> {
        let (mut calls, mut writes) = (Vec::new(), Vec::new());
        for Declaration { name, .. } in declarations {
            match self.meaning(name) {
                Some(Meaning::Procedure(Some(cost))) => calls.extend(self.call(name, cost)),
                Some(Meaning::Variable(ty, State::Free)) => {
                    writes.extend(self.show_named(name, ty))
                }
                _ => {}
            }
        }
        [calls, writes].concat()
    }

    fn show_named(&mut self, name: &str, ty: Ty) -> Vec<String> {
        self.part(|w| w.show(&Place::new(name.into(), ty, &w.types), 2))
    }
}
