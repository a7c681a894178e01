//! Writing types as a language writes them, and never at more than a few lines' length.

use std::fmt::{self, Write};

use super::{Base, Bound, FieldId, Integers, Nominal, ParamId, Shape, Type, TypeId, Types};
use crate::ir::Program;
use crate::limits::descend;

/// A language's words for the core's types.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    /// The type of truth values.
    pub boolean: &'static str,
    /// The type of integers.
    pub integer: &'static str,
    /// The type of floating-point numbers.
    pub float: &'static str,
    /// The type of text.
    pub string: &'static str,
    /// The null reference, and its type.
    pub null: &'static str,
    /// What stands before the target in a pointer type.
    pub pointer: &'static str,
    /// What stands on either side of the indices in an array type.
    pub array: [&'static str; 2],
    /// What stands before the type of a parameter that is passed by reference.
    pub reference: &'static str,
}

impl Notation {
    /// The commonest words.
    pub const PLAIN: Notation = Notation {
        boolean: "bool",
        integer: "int",
        float: "float",
        string: "string",
        null: "null",
        pointer: "pointer to ",
        array: ["array [", "] of "],
        reference: "ref ",
    };
}

/// A type, ready to be formatted. A precision, as in `{:.500}`, says how much of it to show.
pub struct ShownType<'p>(&'p Program, &'p Types, TypeId);

impl Program {
    /// A type in the program's notation.
    pub fn show(&self, ty: TypeId) -> ShownType<'_> {
        self.show_among(&self.types, ty)
    }

    /// Likewise, a type of a copy of the program's table, to which more have been added.
    pub fn show_among<'p>(&'p self, types: &'p Types, ty: TypeId) -> ShownType<'p> {
        ShownType(self, types, ty)
    }

    /// A value of an ordinal type, as it would be written in a program.
    pub fn show_ordinal(&self, ty: TypeId, value: i64) -> String {
        let ty = self.types.erase(ty);
        let constant = || self.types.enum_constants(ty)?.get(usize::try_from(value).ok()?);
        let character = || char::from_u32(u32::try_from(value).ok()?);
        match (&self.types[ty], value) {
            (Type::Bool, 0 | 1) => (value == 1).to_string(),
            (Type::Char, _) if let Some(character) = character() => match character {
                '"' => "'\"'".into(),
                other => format!("'{}'", other.escape_debug()),
            },
            (Type::Int(Integers::Extended64), Integers::INFINITY) => "inf".into(),
            (Type::Int(Integers::Extended64), _) if value == -Integers::INFINITY => "-inf".into(),
            _ => constant().map_or_else(|| value.to_string(), ToString::to_string),
        }
    }
}

impl fmt::Display for ShownType<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let room = out.precision().unwrap_or(120);
        let mut writer = Writer { program: self.0, types: self.1, text: String::new(), room };
        let ellipsis = if writer.ty(self.2).is_ok() { "" } else { "…" };
        write!(out, "{}{ellipsis}", writer.text)
    }
}

/// Fails once its room is used up, which ends the walk over a huge type.
struct Writer<'p> {
    program: &'p Program,
    types: &'p Types,
    text: String,
    room: usize,
}

impl Write for Writer<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let fitting = &piece[..piece.floor_char_boundary(self.room)];
        self.text += fitting;
        self.room -= fitting.len();
        if fitting.len() == piece.len() { Ok(()) } else { Err(fmt::Error) }
    }
}

impl Writer<'_> {
    fn ty(&mut self, ty: TypeId) -> fmt::Result {
        let (types, words) = (self.types, &self.program.notation);
        descend(|| match types[ty] {
            Type::Error => self.write_str("?"),
            Type::Unknown(own) => {
                self.write_str(types.unknown_names.get(&own).map_or("_", |it| it))
            }
            Type::Void => self.write_str("void"),
            Type::Null => self.write_str(words.null),
            Type::Bool => self.write_str(words.boolean),
            Type::Char => self.write_str("char"),
            Type::Int(Integers::Wrapping64) => self.write_str("long"),
            Type::Int(_) => self.write_str(words.integer),
            Type::Float32 | Type::Float64 => self.write_str(words.float),
            Type::String => self.write_str(words.string),
            Type::Class(class) => self.write_str(&types.classes[class].name),
            Type::Param(param) => self.write_str(&types.params[param].name),
            Type::Vector(element) => self.ty(element).and_then(|()| self.write_str("[]")),
            Type::Pointer(target) => self.write_str(words.pointer).and_then(|()| self.ty(target)),
            Type::Array { .. } => self.array(ty),
            Type::Range(host, low, high) => {
                self.bound(host, low)?;
                self.write_str("..")?;
                self.bound(host, high)
            }
            Type::Function(ref parameters, result) => self.function(parameters, result),
            Type::Nominal(id, ref arguments) => self.nominal(&types.nominals[id], arguments),
        })
    }

    fn list(&mut self, types: &[TypeId]) -> fmt::Result {
        for (position, &ty) in types.iter().enumerate() {
            self.write_str(if position == 0 { "" } else { ", " })?;
            self.ty(ty)?;
        }
        Ok(())
    }

    fn array(&mut self, mut ty: TypeId) -> fmt::Result {
        let [before, after] = self.program.notation.array;
        self.write_str(before)?;
        while let Type::Array { index, element, joined } = self.types[ty] {
            self.ty(index)?;
            ty = element;
            if !joined {
                break;
            }
            self.write_str(", ")?;
        }
        self.write_str(after)?;
        self.ty(ty)
    }

    fn bound(&mut self, host: TypeId, bound: Bound) -> fmt::Result {
        match bound.base {
            Base::Zero => return self.write_str(&self.program.show_ordinal(host, bound.offset)),
            Base::Variable(variable) => self.write_str(&self.program.variables[variable].name)?,
            Base::Unknown(_) => self.write_str("_")?,
        }
        if bound.offset == 0 { Ok(()) } else { write!(self, "{:+}", bound.offset) }
    }

    fn function(&mut self, parameters: &[TypeId], result: TypeId) -> fmt::Result {
        self.write_str("(")?;
        self.list(parameters)?;
        self.write_str(if parameters.is_empty() { "-> " } else { " -> " })?;
        self.ty(result)?;
        self.write_str(")")
    }

    /// A record that is known by its fields alone, whose types are its arguments.
    fn fields(
        &mut self,
        fields: &[FieldId],
        params: &[ParamId],
        arguments: &[TypeId],
    ) -> fmt::Result {
        let types = self.types;
        let mut given = params.iter().zip(arguments).peekable();
        for (position, &field) in fields.iter().enumerate() {
            let field = &types.fields[field];
            write!(self, "{}{}: ", if position == 0 { "(" } else { ", " }, field.name)?;
            match given.next_if(|&(&param, _)| types[field.ty] == Type::Param(param)) {
                Some((_, &argument)) => self.ty(argument)?,
                None => self.write_str("…")?,
            }
        }
        self.write_str(")")
    }

    fn nominal(&mut self, nominal: &Nominal, arguments: &[TypeId]) -> fmt::Result {
        match (nominal.name.as_str(), &nominal.shape, arguments) {
            ("", &Shape::Distinct(original), _) => self.ty(original),
            ("", Shape::Record(_), []) => self.write_str("record … end"),
            ("", Shape::Record(fields), _) => self.fields(fields, &nominal.params, arguments),
            ("", ..) => self.write_str("_"),
            (name, _, []) => self.write_str(name),
            (name, ..) => {
                write!(self, "{name} of (")?;
                self.list(arguments)?;
                self.write_str(")")
            }
        }
    }
}
