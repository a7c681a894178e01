//! Classes: their names, their parents, and the types that they give.

use sem_core::hierarchy::ClassId;
use sem_core::limits::descend;
use sem_core::prelude::*;

use super::{CLASSES, MiniJava};
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::syntax::ast::{Class, ClassKind, TypeExpr, TypeKind};

impl<'s> MiniJava<'_, 's> {
    pub(super) fn declare_classes(&mut self, classes: &[Class<'s>]) {
        self.predefined_classes();
        for &class in classes {
            // A name that is taken is refused as that.
            if self.cx.find(&CLASSES, class.kind.name.text).is_none() {
                self.refuse_reserved(class.kind.name, &["String", "System"]);
            }
            let id = self.declare_class(class.kind.name);
            self.cx.program.types.classes[id].is_interface = class.kind.is_interface;
            self.classes.insert(id, class);
        }
        for (id, class) in self.classes.clone() {
            self.apply(&CLASS, class.span, |c| {
                c.link(id, class.kind);
                Ok(())
            });
        }
        let classes = &self.classes;
        let parent_span = |id| {
            classes
                .get(&id)
                .and_then(|c| c.kind.parent)
                .map_or(Span::BUILT_IN, |(_, name)| name.span)
        };
        self.cx.seal_hierarchy(&INHERITANCE_CYCLE, parent_span);
        self.classes.clone().into_iter().for_each(|(id, class)| self.course_limits(id, class.kind));
        self.predefined_members();
    }

    fn link(&mut self, id: ClassId, class: ClassKind<'s>) {
        let found: Vec<_> =
            class.parents().map(|(keyword, name)| self.parent(class, keyword, name)).collect();
        let (mut parents, own) =
            (found.iter().flatten().copied(), &mut self.cx.program.types.classes[id]);
        own.incomplete = found.iter().any(Result::is_err);
        own.parent = parents.next().or(self.predefined.object);
        own.interfaces = parents.collect();
    }

    /// What some courses ask of a superclass. One in a cycle has been blamed, and is gone by now.
    fn course_limits(&mut self, id: ClassId, class: ClassKind<'s>) {
        let parent =
            self.cx.types().classes[id].parent.and_then(|parent| self.classes.get(&parent));
        let Some((&parent, (_, name))) = parent.zip(class.parent) else { return };
        let refusal = if self.has(Switch::ParentFirst) && parent.span.start > name.span.start {
            Diagnostic::new(
                &PARENT_ORDER,
                name.span,
                format!("`{name}` is declared after its subclass"),
            )
            .help(format!("move `{name}` above `{}`", class.name))
            .because_of(Switch::ParentFirst)
        } else if !self.has(Switch::ExtendMain) && parent.kind.holds_main(self.cx.dialect) {
            let message = format!("`{name}` holds `main`, so it cannot be extended");
            Diagnostic::new(&MAIN_PARENT, name.span, message).for_lack_of(Switch::ExtendMain)
        } else {
            return;
        };
        self.cx.report(refusal.related(parent.kind.name.span, "declared here"));
    }

    pub(super) fn declare_class(&mut self, name: Name<'s>) -> ClassId {
        let id = self.cx.program.types.add_class(name);
        self.cx.declare(&CLASSES, name, Meaning::Type(self.type_of_class(id)));
        id
    }

    /// The class after `extends` or `implements`. One that must not be there is still inherited
    /// from, so that its members are not missed as well.
    fn parent(
        &mut self,
        class: ClassKind<'s>,
        keyword: Name<'s>,
        name: Name<'s>,
    ) -> Verdict<ClassId> {
        let id = self.class_named(name)?;
        let modifiers =
            self.classes.get(&id).map(|parent| parent.kind.modifiers).unwrap_or_default();
        let needs_interface = class.is_interface || keyword.text == "implements";
        let refusal = if self.is_interface(id) != needs_interface {
            let (is, help) = match (class.is_interface, needs_interface) {
                (true, _) => ("a class", "an interface can only extend an interface"),
                (_, true) => ("a class", "write `extends`"),
                (_, false) => ("an interface", "write `implements`"),
            };
            Diagnostic::new(
                &PARENT_KIND,
                name.span,
                format!("`{name}` is {is}, so it cannot follow this `{keyword}`"),
            )
            .help(help)
        } else if let Some(closed) = modifiers.get("final").or(modifiers.get("static")) {
            Diagnostic::new(
                &FINAL_PARENT,
                name.span,
                format!("`{name}` is `{closed}`, so it cannot be extended"),
            )
        } else if class.modifiers.has("abstract") && !self.is_abstract(id) {
            if Some(id) == self.predefined.object {
                self.cx.rests_on(&crate::open::ABSTRACT_OBJECT, name.span);
            }
            let message = format!(
                "the abstract class `{}` extends `{name}`, which is not abstract",
                class.name
            );
            Diagnostic::new(&CONCRETE_PARENT, name.span, message)
        } else {
            return Ok(id);
        };
        self.cx.report(refusal.related(self.cx.types().classes[id].span, "declared here"));
        Ok(id)
    }

    pub(super) fn class_named(&mut self, name: Name<'s>) -> Verdict<ClassId> {
        let ty = self.apply(&CLASS_NAME, name.span, |c| match c.resolve_class(name)?.meaning {
            Meaning::Type(ty) => Ok(ty),
            _ => Ok(TypeId::ERROR),
        });
        self.cx.known_class(ty)
    }

    fn resolve_class(&mut self, name: Name<'s>) -> Verdict<Symbol> {
        let primitive = match name.text {
            "Int" | "Integer" => "int",
            "Boolean" | "Bool" | "bool" => "boolean",
            "Char" | "Character" if self.has(Switch::Text) => "char",
            _ => "",
        };
        if !primitive.is_empty() && self.cx.find(&CLASSES, name.text).is_none() {
            let unknown = self.cx.unknown_name(&CLASSES, name).suggest(name.span, Some(primitive));
            return self.cx.fail_unknown(name, unknown);
        }
        match self.cx.find(&CLASSES, name.text) {
            Some(symbol) => self.cx.use_symbol(&CLASSES, name, symbol),
            None => self
                .cx
                .fail_unknown(name, self.with_feature(self.cx.unknown_name(&CLASSES, name), name)),
        }
    }

    pub(super) fn ty(&mut self, ty: TypeExpr<'s>) -> TypeId {
        match ty.kind {
            TypeKind::Primitive(primitive) => primitive,
            TypeKind::Class(name) => {
                self.class_named(name).map_or(TypeId::ERROR, |id| self.type_of_class(id))
            }
            TypeKind::Array(element) => descend(|| self.array_of(element)),
        }
    }

    pub(super) fn array_of(&mut self, element: TypeExpr<'s>) -> TypeId {
        // The parser has refused an array that the dialect lacks, and its uses should not fail too.
        match self.ty(element) {
            _ if !self.cx.is_intact(element.span) => TypeId::ERROR,
            element => self.cx.intern(Type::Vector(element)),
        }
    }

    pub(super) fn type_of_class(&self, class: ClassId) -> TypeId {
        self.cx.types().classes[class].ty
    }

    pub(super) fn is_interface(&self, class: ClassId) -> bool {
        self.cx.types().classes[class].is_interface
    }

    /// Whether a class is an interface or is declared abstract.
    pub(super) fn is_abstract(&self, class: ClassId) -> bool {
        self.classes
            .get(&class)
            .is_some_and(|class| class.kind.is_interface || class.kind.modifiers.has("abstract"))
    }
}
