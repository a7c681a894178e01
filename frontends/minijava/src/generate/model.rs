//! What the generator knows of the classes that it has written, and its own idea of subtyping.

/// A position in [`Model::classes`]. A parent comes before its children.
pub(super) type ClassId = usize;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ty {
    Int,
    Long,
    Double,
    Bool,
    Char,
    /// `String`, where it is primitive.
    Text,
    Array(Element),
    /// A class, for a value that is never `null`.
    Object(ClassId),
    /// The same to the checker, but no member is ever selected from it.
    Nullable(ClassId),
    Null,
    Void,
}

/// What an array holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Element {
    Int,
    Long,
    Bool,
    Object(ClassId),
    /// An array of `int`.
    Row,
}

impl Element {
    /// The type of what is stored in one.
    pub(super) fn ty(self) -> Ty {
        match self {
            Element::Int => Ty::Int,
            Element::Long => Ty::Long,
            Element::Bool => Ty::Bool,
            Element::Object(class) => Ty::Nullable(class),
            Element::Row => Ty::Array(Element::Int),
        }
    }
}

impl Ty {
    pub(super) fn is_number(self) -> bool {
        matches!(self, Ty::Int | Ty::Long | Ty::Double)
    }

    pub(super) fn is_array(self) -> bool {
        matches!(self, Ty::Array(_))
    }

    pub(super) fn class(self) -> Option<ClassId> {
        match self {
            Ty::Object(class) | Ty::Nullable(class) => Some(class),
            _ => None,
        }
    }

    /// The type as the checker sees it.
    pub(super) fn declared(self) -> Ty {
        self.class().map_or(self, Ty::Nullable)
    }

    /// The type of a field that may not have been assigned, if its first value is of any use.
    pub(super) fn before_assignment(self) -> Option<Ty> {
        (!matches!(self, Ty::Char | Ty::Text | Ty::Array(_))).then(|| self.declared())
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Kind {
    #[default]
    Plain,
    /// `final` or `static`.
    Closed,
    Abstract,
    Interface,
}

#[derive(Default)]
pub(super) struct Class {
    pub(super) name: String,
    pub(super) parent: Option<ClassId>,
    pub(super) kind: Kind,
    /// What `new` takes and costs, once that may be written.
    pub(super) creation: Option<(Vec<Ty>, u32)>,
    pub(super) has_constructor: bool,
    pub(super) heading: String,
    pub(super) field_lines: Vec<String>,
    pub(super) routines: Vec<String>,
}

impl Class {
    pub(super) fn is_concrete(&self) -> bool {
        matches!(self.kind, Kind::Plain | Kind::Closed)
    }
}

#[derive(Clone)]
pub(super) struct Field {
    pub(super) name: String,
    pub(super) owner: ClassId,
    pub(super) ty: Ty,
    pub(super) is_static: bool,
    pub(super) is_private: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Binding {
    Dynamic,
    Static,
    Final,
    Abstract,
}

#[derive(Clone)]
pub(super) struct Method {
    pub(super) name: String,
    pub(super) owner: ClassId,
    pub(super) binding: Binding,
    pub(super) parameters: Vec<Ty>,
    pub(super) result: Ty,
    /// Whether it calls itself as many times as its first argument says.
    pub(super) is_recursive: bool,
    /// The most that a call can cost, whichever definition runs. Until that is known, there is none.
    pub(super) cost: Option<u32>,
}

impl Method {
    /// A method that nothing calls yet.
    pub(super) fn new(name: &str, owner: ClassId, binding: Binding, result: Ty) -> Method {
        let (name, parameters) = (name.into(), Vec::new());
        Method { name, owner, binding, parameters, result, is_recursive: false, cost: None }
    }
}

#[derive(Default)]
pub(super) struct Model {
    pub(super) classes: Vec<Class>,
    pub(super) fields: Vec<Field>,
    pub(super) methods: Vec<Method>,
    /// The class that holds `main`. Those before it are predefined.
    pub(super) main: ClassId,
    pub(super) object: Option<ClassId>,
    pub(super) system: Option<ClassId>,
    pub(super) string: Option<ClassId>,
    pub(super) has_null: bool,
}

impl Model {
    /// The classes that the program declares.
    pub(super) fn declared(&self) -> std::ops::Range<ClassId> {
        self.main..self.classes.len()
    }

    /// A class, its parent, and so on.
    pub(super) fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.classes[class].parent)
    }

    /// A class and all that are below it, parents first.
    pub(super) fn descendants(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        (class..self.classes.len()).filter(move |&other| self.is_subclass(other, class))
    }

    pub(super) fn is_subclass(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.ancestors(class).any(|other| other == ancestor)
    }

    /// The classes that `new` can be given to get an object of a class.
    pub(super) fn creatable(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        self.descendants(class).filter(|&other| self.classes[other].creation.is_some())
    }

    /// Whether a value of a type can be written from nothing.
    pub(super) fn can_build(&self, ty: Ty) -> bool {
        match ty {
            Ty::Nullable(_) if self.has_null => true,
            Ty::Object(class) | Ty::Nullable(class) => self.creatable(class).next().is_some(),
            _ => true,
        }
    }

    /// Whether a value can safely go where a type is wanted.
    pub(super) fn fits(&self, value: Ty, wanted: Ty) -> bool {
        match (value, wanted) {
            (Ty::Null, Ty::Nullable(_)) => true,
            (Ty::Object(class), Ty::Object(ancestor) | Ty::Nullable(ancestor))
            | (Ty::Nullable(class), Ty::Nullable(ancestor)) => self.is_subclass(class, ancestor),
            _ => value == wanted,
        }
    }

    /// Whether the language lets it go there.
    pub(super) fn conforms(&self, value: Ty, wanted: Ty) -> bool {
        matches!((value, wanted), (Ty::Int, Ty::Long) | (Ty::Null, Ty::Array(_)))
            || self.fits(value, wanted.declared())
    }

    pub(super) fn field(&self, class: ClassId, name: &str) -> Option<&Field> {
        self.fields.iter().rfind(|field| field.name == name && self.is_subclass(class, field.owner))
    }

    pub(super) fn method(&self, class: ClassId, name: &str) -> Option<&Method> {
        self.methods.iter().rfind(|it| it.name == name && self.is_subclass(class, it.owner))
    }

    /// The fields that a class declares or inherits, apart from hidden ones.
    pub(super) fn fields_of(&self, class: ClassId) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(move |field| {
            self.field(class, &field.name).is_some_and(|found| found.owner == field.owner)
        })
    }

    /// The methods that a class declares or inherits, apart from redefined ones.
    pub(super) fn methods_of(&self, class: ClassId) -> impl Iterator<Item = &Method> {
        self.methods.iter().filter(move |method| {
            self.method(class, &method.name).is_some_and(|found| found.owner == method.owner)
        })
    }

    /// The type of a string literal.
    pub(super) fn text(&self) -> Ty {
        self.string.map_or(Ty::Text, Ty::Object)
    }

    pub(super) fn spelling(&self, ty: Ty) -> String {
        let word = match ty {
            Ty::Int => "int",
            Ty::Long => "long",
            Ty::Double => "double",
            Ty::Bool => "boolean",
            Ty::Char => "char",
            Ty::Text => "String",
            Ty::Array(element) => return self.spelling(element.ty()) + "[]",
            Ty::Object(class) | Ty::Nullable(class) => &self.classes[class].name,
            Ty::Null | Ty::Void => "void",
        };
        word.into()
    }
}
