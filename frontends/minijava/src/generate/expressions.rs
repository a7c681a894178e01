//! Expressions of a wanted type, and those that nearly have it. Calls and operators are elsewhere.

use sem_core::generate::{Level, Writer, either, when};
use sem_core::rules::Failure;

use super::MiniJava;
use super::model::{ClassId, Field, Model, Ty};
use super::variables::Role;
use crate::dialect::Switch;
use crate::rules::declarations::UNKNOWN_CLASS;
use crate::rules::expressions::*;

pub(super) const DEEPEST: usize = 3;

pub(super) struct Expr {
    pub(super) text: String,
    /// Its static type, which may be below the one that was asked for.
    pub(super) ty: Ty,
    pub(super) level: Level,
    /// Whether the rules about paths may know its value.
    pub(super) may_be_constant: bool,
}

impl Expr {
    pub(super) fn new(text: String, ty: Ty, level: Level) -> Expr {
        Expr { text, ty, level, may_be_constant: false }
    }

    pub(super) fn primary(text: String, ty: Ty) -> Expr {
        Expr::new(text, ty, Level::Primary)
    }

    pub(super) fn literal(text: impl ToString, ty: Ty) -> Expr {
        Expr { text: text.to_string(), ty, level: Level::Literal, may_be_constant: true }
    }

    /// Its text, in parentheses if a place that needs this level would split it.
    pub(super) fn at(self, level: Level) -> String {
        self.level.enclose(self.text, level)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Leaf,
    Operator,
    Call,
    Field,
    Element,
    Assignment,
    Cast,
}

impl MiniJava<'_> {
    pub(super) fn expr(&mut self, ty: Ty, depth: usize) -> Expr {
        self.part(|w| {
            let mut form = if depth < DEEPEST { w.form(ty, depth) } else { Form::Leaf };
            if form != Form::Leaf && !w.g.spend() {
                form = Form::Leaf;
            }
            let expr = match form {
                Form::Leaf => None,
                Form::Operator => Some(w.operator(ty, depth + 1)),
                Form::Call => w.call(Some(ty), depth + 1),
                Form::Field => w.field_value(ty, depth + 1),
                Form::Element => w.element_or_length(ty, depth + 1),
                Form::Assignment => w.assignment_expr(ty, depth + 1),
                Form::Cast => w.cast(ty, depth + 1),
            };
            expr.unwrap_or_else(|| w.leaf(ty, depth))
        })
    }

    fn form(&mut self, ty: Ty, depth: usize) -> Form {
        let may_act = !self.body.is_quiet;
        let assigns = self.g.has(Switch::AssignmentExpressions) && self.features.effects;
        self.g.weighted([
            (3 + 3 * depth, Form::Leaf),
            (when(ty.is_number() || ty == Ty::Bool, 8), Form::Operator),
            (when(may_act, 3), Form::Call),
            (when(may_act && self.g.has(Switch::FieldAccess), 3), Form::Field),
            (when(self.element_for(ty).is_some(), 3), Form::Element),
            (when(may_act && assigns, 2), Form::Assignment),
            (when(self.has_casts() && ty.class().is_some(), 3), Form::Cast),
        ])
    }

    fn leaf(&mut self, ty: Ty, depth: usize) -> Expr {
        let variable = self.g.chance(75).then(|| self.variable(ty)).flatten();
        let leaf = variable.unwrap_or_else(|| self.fresh_value(ty, depth));
        Expr { text: self.or_bad_name(leaf.text), ..leaf }
    }

    fn fresh_value(&mut self, ty: Ty, depth: usize) -> Expr {
        match ty {
            Ty::Int => Expr::literal(self.number(), ty),
            // An `int` widens wherever a `long` is wanted.
            Ty::Long if self.g.chance(25) => Expr::literal(self.number(), Ty::Int),
            Ty::Long => {
                Expr::literal(self.g.pick(["7L", "0l", "3000000000L", "9223372036854775807L"]), ty)
            }
            Ty::Double => {
                Expr::literal(self.g.pick(["1.5", "0.25", "2.0", "0.1", "1.0e-4", "1.25E7"]), ty)
            }
            Ty::Bool => Expr::literal(self.g.pick([true, false]), ty),
            Ty::Char => {
                Expr::literal(self.g.pick(["'a'", "'Z'", "'7'", r"'\''", r"'\0'", r"'\\'"]), ty)
            }
            Ty::Text => self.string(),
            Ty::Array(element) => self.new_array(element),
            Ty::Nullable(_) if self.g.has(Switch::Null) && self.g.chance(50) => Self::null(),
            Ty::Object(class) | Ty::Nullable(class) => {
                // The first class needs only earlier ones for its arguments, so the nesting ends.
                let most = if depth > DEEPEST { 1 } else { usize::MAX };
                let class = self.g.pick_from(self.model.creatable(class).take(most));
                class.map_or_else(Self::null, |class| self.creation(class, depth + 1))
            }
            Ty::Null | Ty::Void => Self::null(),
        }
    }

    pub(super) fn null() -> Expr {
        Expr::literal("null", Ty::Null)
    }

    fn number(&mut self) -> String {
        if !self.g.chance(6) {
            return self.g.below(20).to_string();
        }
        let largest = if self.g.has(Switch::NineDigits) { "999999999" } else { "2147483647" };
        // Java reads `010` as 8, so a dialect that has Java's `main` gets a number that reads alike.
        let padded = match (self.g.has(Switch::LeadingZero), self.g.has(Switch::PlainMain)) {
            (false, _) => "10",
            (true, false) => "007",
            (true, true) => "010",
        };
        self.g.pick([largest, padded]).into()
    }

    pub(super) fn string(&mut self) -> Expr {
        let escape = if self.g.has(Switch::EscapedQuotes) { r#""a \"b\"""# } else { r#""c:\""# };
        let text = self.g.pick([r#""red""#, r#""blue""#, r#""a\n""#, r#""// no""#, escape]);
        let level =
            if self.g.has(Switch::LiteralReceivers) { Level::Primary } else { Level::Literal };
        Expr { level, ..Expr::literal(text, self.model.text()) }
    }

    /// An expression for a place that needs a type and a level, and fails in this way otherwise.
    pub(super) fn fitting(
        &mut self,
        failure: &'static Failure,
        ty: Ty,
        level: Level,
        depth: usize,
    ) -> String {
        let right = self.expr(ty, depth);
        self.or_misfit(failure, right, ty, level)
    }

    pub(super) fn or_misfit(
        &mut self,
        failure: &'static Failure,
        right: Expr,
        ty: Ty,
        level: Level,
    ) -> String {
        self.or_fault(failure, right.at(level), |w, _| {
            w.stray(ty, |model, found| !model.conforms(found, ty)).at(level)
        })
    }

    /// An expression of a wrong type, often a relative of `near`. One of `int`, `boolean` and
    /// `Main` must be wrong.
    pub(super) fn stray(&mut self, near: Ty, is_wrong: impl Fn(&Model, Ty) -> bool) -> Expr {
        let candidate = match self.g.weighted([
            (3, None),
            (when(self.g.has(Switch::Null), 1), Some(Ty::Null)),
            (when(self.has_void_calls(), 1), Some(Ty::Void)),
            (when(near.class().is_some(), 12), Some(near)),
        ]) {
            None => {
                let ty = self.value_type();
                self.expr(ty, DEEPEST - 1)
            }
            Some(Ty::Null) => Self::null(),
            Some(Ty::Void) => self.void_call(),
            Some(_) => self.stray_object(&is_wrong).unwrap_or_else(Self::null),
        };
        let exists = candidate.ty != Ty::Null || self.g.has(Switch::Null);
        match () {
            () if exists && is_wrong(&self.model, candidate.ty) => candidate,
            () if is_wrong(&self.model, Ty::Int) => Expr::literal(1, Ty::Int),
            () if is_wrong(&self.model, Ty::Bool) => Expr::literal(true, Ty::Bool),
            () => Expr::primary("new Main()".into(), Ty::Object(self.model.main)),
        }
    }

    fn stray_object(&mut self, is_wrong: &impl Fn(&Model, Ty) -> bool) -> Option<Expr> {
        let model = &self.model;
        let variables = self.body.readable().filter(|it| it.1.class().is_some());
        let variable = self.g.pick_from(variables.filter(|it| is_wrong(model, it.1)));
        if let Some((name, ty)) = variable.filter(|_| self.g.chance(60)) {
            return Some(Expr::primary(name.into(), ty));
        }
        let first = if self.g.chance(25) { 0 } else { model.main + 1 };
        let class = self.g.pick_from((first..model.classes.len()).filter(|&class| {
            model.classes[class].creation.is_some() && is_wrong(model, Ty::Object(class))
        }));
        Some(self.creation(class.unwrap_or(self.model.main), DEEPEST))
    }

    /// A call, a field or an element. Some dialects want it in parentheses inside anything else.
    pub(super) fn postfix(&self, text: String, ty: Ty) -> Expr {
        Expr::new(
            text,
            ty,
            if self.g.has(Switch::FreeNesting) { Level::Primary } else { Level::Power },
        )
    }

    /// What comes before a dot.
    pub(super) fn receiver(&mut self, object: Expr) -> String {
        self.try_fault(&NOT_AN_OBJECT, object.at(Level::Primary), |w| {
            w.stray_receiver(|ty| ty.class().is_none())
        })
    }

    /// Something of a wrong type, in a form that the dialect allows before a dot or an index.
    pub(super) fn stray_receiver(&mut self, is_wrong: fn(Ty) -> bool) -> Option<String> {
        if self.g.has(Switch::AnyReceivers) {
            return Some(self.stray(Ty::Int, |_, ty| is_wrong(ty)).at(Level::Primary));
        }
        self.g.pick_from(self.body.readable().filter(|it| is_wrong(it.1))).map(|it| it.0.into())
    }

    fn field_value(&mut self, ty: Ty, depth: usize) -> Option<Expr> {
        let (text, declared) = self.field_access(depth, |model, declared| {
            declared.before_assignment().is_some_and(|held| model.fits(held, ty))
        })?;
        Some(self.postfix(text, declared.declared()))
    }

    /// A field after a dot, and its declared type.
    fn field_access(
        &mut self,
        depth: usize,
        suits: impl Fn(&Model, Ty) -> bool,
    ) -> Option<(String, Ty)> {
        let model = &self.model;
        let usable = model.fields.iter().filter(|field| {
            !field.is_private && suits(model, field.ty) && model.can_build(Ty::Object(field.owner))
        });
        let field = self.g.pick_from(usable)?.clone();
        if field.is_static && self.g.has(Switch::ClassFields) && self.g.chance(50) {
            return Some((
                format!("{}.{}", self.model.classes[field.owner].name, field.name),
                field.ty,
            ));
        }
        let object = self.holder(&field, depth)?;
        let class = object.ty.class()?;
        let (object, mut name) = (self.receiver(object), field.name);
        let is_by_name_only = self.g.has(Switch::BareFieldVisibility);
        let private = self
            .model
            .fields_of(class)
            .find(|field| field.is_private && (is_by_name_only || field.owner != self.body.class));
        if let Some(private) = private.filter(|_| self.g.offer(&PRIVATE_FIELD)) {
            name = either(&private.name, &name);
        }
        let name = self.or_fault(&UNKNOWN_FIELD, name, |w, _| {
            w.unknown_member(|model, name| model.field(class, name).is_none())
        });
        Some((format!("{object}.{name}"), field.ty))
    }

    /// An object in whose static type nothing hides a field.
    fn holder(&mut self, field: &Field, depth: usize) -> Option<Expr> {
        let model = &self.model;
        let sees = |class: ClassId| {
            model.field(class, &field.name).is_some_and(|found| found.owner == field.owner)
        };
        let is_path = self.g.has(Switch::PathReceivers);
        if !is_path && model.descendants(field.owner).all(sees) {
            return Some(self.expr(Ty::Object(field.owner), depth));
        }
        let variables =
            self.body.readable_and_this().filter(|it| matches!(it.1, Ty::Object(c) if sees(c)));
        if let Some((name, ty)) = self.g.pick_from(variables) {
            return Some(Expr::primary(name.into(), ty));
        }
        let class = self
            .g
            .pick_from(model.creatable(field.owner).filter(|&class| !is_path && sees(class)))?;
        Some(self.creation(class, depth))
    }

    /// A name that a class lacks, though another class or the other kind of member may have it.
    pub(super) fn unknown_member(&mut self, is_unknown: impl Fn(&Model, &str) -> bool) -> String {
        let model = &self.model;
        // A method that is yet to be written may take the name of a field.
        let is_settled = self.body.is_main || !self.features.hiding;
        let fields = model.fields.iter().filter(|_| is_settled).map(|field| field.name.as_str());
        let names = fields.chain(model.methods.iter().map(|method| method.name.as_str()));
        self.g.pick_from(names.filter(|name| is_unknown(model, name))).unwrap_or("missing").into()
    }

    /// A cast to exactly the class of the object.
    fn cast(&mut self, ty: Ty, depth: usize) -> Option<Expr> {
        let known = self.body.variables.visible().filter_map(|(name, it)| match it.role {
            Role::Exactly(class) if self.model.fits(Ty::Object(class), ty) => {
                Some((Expr::primary(name.into(), it.ty), class))
            }
            _ => None,
        });
        if let Some((value, class)) = self.g.pick_from(known) {
            return Some(self.cast_to(class, value));
        }
        let class = self.g.pick_from(self.model.creatable(ty.class()?))?;
        let value = self.creation(class, depth);
        Some(self.cast_to(class, value))
    }

    pub(super) fn cast_to(&mut self, class: ClassId, value: Expr) -> Expr {
        let in_brackets = !self.g.has(Switch::ParenthesisCasts)
            || self.g.has(Switch::BracketCasts) && self.g.chance(50);
        let (value, name) =
            self.downcast(value, class, if in_brackets { Level::Literal } else { Level::Primary });
        let text =
            if in_brackets { format!("[{name}]{value}") } else { format!("({name}) {value}") };
        Expr::new(text, Ty::Object(class), Level::Unary)
    }

    pub(super) fn has_casts(&self) -> bool {
        self.g.has(Switch::BracketCasts) || self.g.has(Switch::ParenthesisCasts)
    }

    /// The operand and the class name of a cast or of `instanceof`.
    pub(super) fn downcast(&mut self, value: Expr, to: ClassId, level: Level) -> (String, String) {
        let (from, mut name) = (value.ty, self.model.classes[to].name.clone());
        let model = &self.model;
        let is_wrong = |&class: &ClassId| !model.conforms(Ty::Object(class), from);
        let wrong: Vec<ClassId> = (0..model.classes.len()).filter(is_wrong).collect();
        if !wrong.is_empty() && self.g.offer(&CAST_TYPE) {
            let class = self.g.pick_from(wrong).unwrap_or(to);
            name = either(&model.classes[class].name, &name);
        }
        let name = self.or_fault(&UNKNOWN_CLASS, name, |w, _| w.unknown_class().into());
        let value = self.or_fault(&CAST_TYPE, value.at(level), |w, _| {
            let to = Ty::Object(to);
            w.stray(to, |model, ty| ty != Ty::Null && !model.conforms(to, ty)).at(level)
        });
        (value, name)
    }

    /// An assignment to a variable, or to a field after a dot.
    fn assignment_expr(&mut self, wanted: Ty, depth: usize) -> Option<Expr> {
        let (target, ty) = self.target(Some(wanted), depth)?;
        Some(self.assign(target, ty, depth))
    }

    pub(super) fn target(&mut self, wanted: Option<Ty>, depth: usize) -> Option<(String, Ty)> {
        let suits = |model: &Model, ty: Ty| {
            model.can_build(ty) && wanted.is_none_or(|wanted| model.fits(ty, wanted))
        };
        let has_dot = self.g.has(Switch::FieldAccess) && self.g.chance(40);
        has_dot
            .then(|| self.field_access(depth, suits))
            .flatten()
            .or_else(|| self.assignable(wanted))
    }

    pub(super) fn assign(&mut self, target: String, ty: Ty, depth: usize) -> Expr {
        let target = self.or_fault(&NOT_ASSIGNABLE, target, |w, right| w.no_target(right, ty));
        let level =
            if self.g.has(Switch::ChainedAssignments) { Level::Assignment } else { Level::Or };
        let mut value = self.expr(ty, depth);
        if value.text == target {
            value = self.fresh_value(ty, depth);
        }
        let value = self.or_misfit(&ASSIGNMENT_TYPE, value, ty, level);
        Expr::new(format!("{target} = {value}"), ty, Level::Assignment)
    }

    /// A value where there should be a variable.
    fn no_target(&mut self, target: &str, ty: Ty) -> String {
        let wrong = self.g.pick_allowed([
            (true, "new Main()".to_string()),
            // Java itself lets a variable in parentheses be assigned.
            (
                self.g.has(Switch::PlainMain) && !self.g.has(Switch::ParenthesisedTargets),
                format!("({target})"),
            ),
            (!self.body.is_static, "this".into()),
            (ty.is_array() && self.g.has(Switch::ArrayLength), format!("{target}.length")),
            (ty == Ty::Int && self.g.has(Switch::AssignmentExpressions), format!("{target} + 1")),
        ]);
        wrong.unwrap_or_default()
    }
}
