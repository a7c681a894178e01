//! Classes: their names, their parents, and the types that they give.

use sem_core::hierarchy::ClassId;
use sem_core::prelude::*;

use super::{CLASSES, MiniJava};
use crate::dialect::Switch;
use crate::rules::declarations::*;
use crate::syntax::ast::{Class, ClassKind, TypeExpr, TypeKind};

impl<'s> MiniJava<'_, 's> {
    pub(super) fn declare_classes(&mut self, classes: &[Class<'s>]) {
        let predefined = self.predefined_classes();
        for &class in classes {
            self.refuse_reserved(class.kind.name, &["String", "System"]);
            let id = self.declare_class(class.kind.name);
            self.cx.program.types.classes[id].is_interface = class.kind.is_interface;
            self.classes.insert(id, class);
        }
        for (id, class) in self.classes.clone() {
            let parent = self.parent(class.kind);
            let class = &mut self.cx.program.types.classes[id];
            class.incomplete = parent.is_err();
            class.parent = parent.ok().flatten().or(predefined.map(|classes| classes.object));
        }
        let classes = &self.classes;
        let parent_span = |id| {
            classes
                .get(&id)
                .and_then(|c| c.kind.parent)
                .map_or(Span::BUILT_IN, |(_, name)| name.span)
        };
        self.cx.seal_hierarchy(&INHERITANCE_CYCLE, parent_span);
        predefined.into_iter().for_each(|classes| self.predefined_methods(classes));
    }

    pub(super) fn declare_class(&mut self, name: Name<'s>) -> ClassId {
        let id = self.cx.program.types.add_class(name);
        self.cx.declare(&CLASSES, name, Meaning::Type(self.type_of_class(id)));
        id
    }

    pub(super) fn refuse_reserved(&mut self, name: Name<'_>, reserved: &[&str]) {
        if self.has(Switch::MainClass) && reserved.contains(&name.text) {
            let refusal =
                Diagnostic::new(&RESERVED_NAME, name.span, format!("`{name}` cannot be declared"));
            self.cx.report(
                refusal
                    .label(format!("in Java this would hide `java.lang.{name}`"))
                    .help("choose another name"),
            );
        }
    }

    /// The class after `extends` or `implements`. One that must not be there is still inherited
    /// from, so that its members are not missed as well.
    fn parent(&mut self, class: ClassKind<'s>) -> Verdict<Option<ClassId>> {
        let Some((keyword, name)) = class.parent else { return Ok(None) };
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
        } else if class.modifiers.has("abstract") && !modifiers.has("abstract") {
            let message = format!(
                "the abstract class `{}` extends `{name}`, which is not abstract",
                class.name
            );
            Diagnostic::new(&CONCRETE_PARENT, name.span, message)
        } else {
            return Ok(Some(id));
        };
        self.cx.report(refusal.related(self.cx.types().classes[id].span, "declared here"));
        Ok(Some(id))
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
            "Char" | "Character" if self.has(Switch::TextAndNull) => "char",
            _ => "",
        };
        if !primitive.is_empty() && self.cx.find(&CLASSES, name.text).is_none() {
            let unknown = self.cx.unknown_name(&CLASSES, name).suggest(name.span, Some(primitive));
            return self.cx.fail_unknown(name, unknown);
        }
        self.cx.resolve(&CLASSES, name)
    }

    pub(super) fn ty(&mut self, ty: TypeExpr<'s>) -> TypeId {
        match ty.kind {
            TypeKind::Primitive(primitive) => primitive,
            TypeKind::Class(name) => {
                self.class_named(name).map_or(TypeId::ERROR, |id| self.type_of_class(id))
            }
            TypeKind::Array(Node { kind: TypeKind::Primitive(TypeId::INT32), .. }) => {
                self.cx.intern(Type::Vector(TypeId::INT32))
            }
            // No dialect has other arrays, and the parser has said so.
            TypeKind::Array(_) => TypeId::ERROR,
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
