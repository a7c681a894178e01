//! From a language's own syntax tree to an [`Outline`], through serde, so that a front end only has
//! to derive `Serialize`.
//!
//! A variant or a struct becomes a node, and a name or a value a leaf. A list or a tuple is a node
//! too, but an empty list is left out, as is an absent option.

use std::fmt::{self, Display};

use serde::ser::{self, Impossible, Serialize, Serializer};

use super::Node;
use super::outline::{Outline, OutlineNode, TYPE};
use crate::ir::Program;
use crate::source::{Excerpt, Name, Source, Span};
use crate::types::TypeId;

/// The names under which a node's place and a name are serialised, each as one number.
const PLACE: &str = "$place";
const NAME: &str = "$name";

pub(super) fn record_tree(
    outline: &mut Outline,
    source: &Source,
    program: &Program,
    tree: &impl Serialize,
) {
    let nodes = &mut outline.nodes;
    let mut outliner =
        Outliner { nodes, source, program, open: Vec::new(), role: "", span: None, marker: "" };
    outliner.open("Program");
    outliner.role = IN_PLACE;
    outline.is_cut = tree.serialize(&mut outliner).is_err();
}

fn packed(span: Span) -> u64 {
    u64::from(span.start) << 32 | u64::from(span.end)
}

impl<K: Serialize> Serialize for Node<K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        crate::limits::descend(|| Placed(Place(self.span), &self.kind).serialize(serializer))
    }
}

#[derive(serde::Serialize)]
struct Placed<'a, K>(Place, &'a K);

struct Place(Span);

impl Serialize for Place {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(PLACE, &packed(self.0))
    }
}

impl Serialize for Name<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(NAME, &packed(self.span))
    }
}

/// A bare span in a tree only says where to point a message.
impl Serialize for Span {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_unit()
    }
}

/// The role of what needs no node of its own, because it is all that its parent holds.
const IN_PLACE: &str = "$in place";

struct Outliner<'a> {
    nodes: &'a mut Vec<OutlineNode>,
    source: &'a Source,
    program: &'a Program,
    /// For each compound being serialised, the depth of what it holds.
    open: Vec<usize>,
    /// The role and the place of the next node.
    role: &'static str,
    span: Option<Span>,
    /// What the next number stands for.
    marker: &'static str,
}

/// It fails when the outline is full.
type Done = Result<(), fmt::Error>;

impl Outliner<'_> {
    fn depth(&self) -> usize {
        self.open.last().copied().unwrap_or(0)
    }

    fn add(&mut self, kind: &'static str, text: String) {
        let role = Some(std::mem::take(&mut self.role)).filter(|&role| role != IN_PLACE);
        let (depth, role, span) = (self.depth(), role.unwrap_or_default(), self.span.take());
        self.nodes.push(OutlineNode { depth, role, kind, text, span, holds_a_list: false });
    }

    fn leaf(&mut self, text: impl Display) -> Done {
        self.add("", text.to_string());
        Ok(())
    }

    fn open(&mut self, kind: &'static str) -> &mut Self {
        let is_in_place = self.role == IN_PLACE && self.span.is_none();
        if !is_in_place {
            self.add(kind, String::new());
        }
        self.role = "";
        self.open.push(self.depth() + usize::from(!is_in_place));
        self
    }

    fn open_without_node(&mut self) -> &mut Self {
        self.open.push(self.depth());
        self
    }

    fn part(&mut self, value: &(impl Serialize + ?Sized)) -> Done {
        if self.nodes.len() >= Outline::MOST_NODES {
            Err(fmt::Error)
        } else {
            value.serialize(self)
        }
    }

    fn close(&mut self) -> Done {
        self.open.pop();
        self.role = "";
        Ok(())
    }

    fn number(&mut self, number: u64) -> Done {
        let (program, span) = (self.program, Span::new((number >> 32) as u32, number as u32));
        match std::mem::take(&mut self.marker) {
            PLACE => self.span = Some(span),
            NAME => {
                self.span = Some(span);
                self.leaf(Excerpt(self.source.slice(span)))?;
            }
            TYPE => self.leaf(program.show(TypeId::from_raw(number as u32)))?,
            _ => self.leaf(number)?,
        }
        Ok(())
    }
}

macro_rules! leaves {
    ($($method:ident $ty:ty),*) => {$(
        fn $method(self, value: $ty) -> Done {
            self.leaf(format_args!("{value:?}"))
        }
    )*};
}

type Word = &'static str;

impl Serializer for &mut Outliner<'_> {
    type Ok = ();
    type Error = fmt::Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeTupleStruct = Self;
    type SerializeTupleVariant = Self;
    type SerializeMap = Impossible<(), fmt::Error>;
    type SerializeStruct = Self;
    type SerializeStructVariant = Self;

    leaves!(
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_u8 u8,
        serialize_u16 u16, serialize_f32 f32, serialize_f64 f64, serialize_char char,
        serialize_str &str, serialize_bytes &[u8], serialize_bool bool
    );

    fn serialize_u32(self, value: u32) -> Done {
        self.number(value.into())
    }

    fn serialize_u64(self, value: u64) -> Done {
        self.number(value)
    }

    fn serialize_none(self) -> Done {
        Ok(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Done {
        Ok(())
    }

    fn serialize_unit_struct(self, _: Word) -> Done {
        Ok(())
    }

    fn serialize_unit_variant(self, _: Word, _: u32, variant: Word) -> Done {
        self.add(variant, String::new());
        Ok(())
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: Word, value: &T) -> Done {
        self.marker = if name.starts_with('$') { name } else { "" };
        value.serialize(self)
    }

    fn serialize_newtype_variant<T>(self, _: Word, _: u32, variant: Word, value: &T) -> Done
    where
        T: Serialize + ?Sized,
    {
        self.role = if self.role == IN_PLACE { "" } else { self.role };
        self.open(variant).role = IN_PLACE;
        self.part(value).and_then(|()| self.close())
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Self, fmt::Error> {
        if let Some(holder) = self.nodes.last_mut().filter(|_| self.role == IN_PLACE) {
            holder.holds_a_list = length != Some(0);
        }
        Ok(if length == Some(0) { self.open_without_node() } else { self.open("List") })
    }

    fn serialize_tuple(self, _: usize) -> Result<Self, fmt::Error> {
        Ok(self.open("Group"))
    }

    fn serialize_tuple_struct(self, _: Word, _: usize) -> Result<Self, fmt::Error> {
        Ok(self.open_without_node())
    }

    fn serialize_tuple_variant(
        self,
        _: Word,
        _: u32,
        variant: Word,
        _: usize,
    ) -> Result<Self, fmt::Error> {
        self.role = if self.role == IN_PLACE { "" } else { self.role };
        Ok(self.open(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self::SerializeMap, fmt::Error> {
        Err(fmt::Error)
    }

    fn serialize_struct(self, name: Word, _: usize) -> Result<Self, fmt::Error> {
        Ok(self.open(name.trim_end_matches("Kind")))
    }

    fn serialize_struct_variant(
        self,
        name: Word,
        index: u32,
        variant: Word,
        length: usize,
    ) -> Result<Self, fmt::Error> {
        self.serialize_tuple_variant(name, index, variant, length)
    }
}

macro_rules! compounds {
    ($($compound:ident $method:ident $($role:ident)?),*) => {$(
        impl ser::$compound for &mut Outliner<'_> {
            type Ok = ();
            type Error = fmt::Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($role: Word,)? value: &T) -> Done {
                $(self.role = $role;)?
                self.part(value)
            }

            fn end(self) -> Done {
                self.close()
            }
        }
    )*};
}

compounds!(
    SerializeSeq serialize_element, SerializeTuple serialize_element,
    SerializeTupleStruct serialize_field, SerializeTupleVariant serialize_field, SerializeStruct serialize_field role,
    SerializeStructVariant serialize_field role
);
