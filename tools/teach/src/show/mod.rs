//! Each stage of a compilation, as text, as JSON, and where it is a tree as a picture.

mod code;
mod diagram;
mod hierarchy;
mod svg;
mod symbols;
mod syntax;

use sem_driver::{Error, Report};
use serde_json::{Value, json};

use self::diagram::Diagram;

/// What there is to show.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Stage {
    /// What the lexer makes
    Tokens,
    /// The syntax tree
    Ast,
    /// The scopes and what they declare, with inherited members, field offsets and method tables
    Symbols,
    /// Which types are subtypes of which
    Hierarchy,
    /// The typed intermediate representation
    Ir,
    /// The instructions that the back ends run
    Bytecode,
}

/// How to show it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Format {
    /// For people
    #[default]
    #[cfg_attr(feature = "clap", value(alias = "human"))]
    Text,
    /// One object
    Json,
    /// A graph for Graphviz: of `ast`, `symbols` or `hierarchy`
    Dot,
    /// A picture of the same
    Svg,
}

/// A stage, ready to be written in any format.
trait View {
    fn text(&self) -> String;

    fn json(&self) -> Value;

    fn diagram(&self) -> Option<Diagram> {
        None
    }

    /// What had to be left out.
    fn cut(&self) -> Option<String> {
        None
    }
}

impl Stage {
    fn name(self) -> &'static str {
        ["tokens", "ast", "symbols", "hierarchy", "ir", "bytecode"][self as usize]
    }

    /// Whether a program reaches it only by being accepted.
    pub fn needs_a_valid_program(self) -> bool {
        matches!(self, Stage::Ir | Stage::Bytecode)
    }
}

/// A stage of a program whose check was recorded.
pub fn show(report: &Report, stage: Stage, format: Format) -> Result<String, Error> {
    let view: Box<dyn View> = match stage {
        Stage::Tokens => Box::new(syntax::Tokens(report)),
        Stage::Ast => Box::new(syntax::Tree(report)),
        Stage::Symbols => Box::new(symbols::Tables::of(report)),
        Stage::Hierarchy => Box::new(hierarchy::Order::of(report)),
        Stage::Ir => Box::new(code::Ir(report)),
        Stage::Bytecode => Box::new(code::Listing::of(report)?),
    };
    let diagram = || {
        let help = "`ast`, `symbols` and `hierarchy` have one; the others come as text and as JSON";
        let missing = || Error::Usage(format!("`{}` has no picture", stage.name()), help.into());
        let mut diagram = view.diagram().ok_or_else(missing)?;
        diagram.notes.extend(view.cut());
        Ok::<_, Error>(diagram)
    };
    Ok(match format {
        Format::Text => {
            view.text() + &view.cut().map(|note| format!("… {note}\n")).unwrap_or_default()
        }
        Format::Dot => diagram()?.into_dot(),
        Format::Svg => diagram()?.into_svg(),
        Format::Json => sem_driver::text::json(&json!({
            "file": report.source.name(),
            "language": report.language.name,
            "dialect": report.dialect,
            "ok": report.is_accepted(),
            "cut": view.cut().is_some(),
            stage.name(): view.json(),
        })),
    })
}

/// An object with the place of a span added to it, unless that is built in.
fn placed(mut object: Value, report: &Report, span: Option<sem_core::source::Span>) -> Value {
    let place = span.and_then(|span| sem_driver::formats::Place::written(&report.source, span));
    if let (Value::Object(fields), Value::Object(place)) = (&mut object, json!(place)) {
        fields.extend(place);
    }
    object
}
