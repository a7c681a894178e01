//! The symbol tables: one for each scope, class and record, nested as they are in the program.

mod gather;
mod members;

use sem_core::graph::parents_in_preorder;
use sem_core::source::Span;
use sem_driver::Report;
use sem_driver::text::columns;
use serde::Serialize;
use serde_json::{Value, json};

use super::diagram::{Diagram, Node};
use super::{View, placed};

pub(super) struct Tables<'r> {
    report: &'r Report,
    /// In preorder.
    tables: Vec<Table>,
    is_cut: bool,
}

#[derive(Default)]
struct Table {
    depth: usize,
    title: String,
    span: Option<Span>,
    predefined: Vec<String>,
    /// The names, in a class the inherited ones too. Its methods are its method table.
    entries: Vec<Entry>,
    usage: Option<Usage>,
}

#[derive(Default, Serialize)]
struct Entry {
    name: String,
    kind: &'static str,
    #[serde(rename = "type")]
    ty: Option<String>,
    line: Option<u32>,
    /// As it is declared: `public` or `private`.
    visibility: Option<&'static str>,
    /// The position of a method in its class's method table.
    slot: Option<usize>,
    /// Whether a field of a subclass has the same name.
    hidden: bool,
    /// Where a field is in its object, in words.
    offset: Option<u32>,
    /// The code that a call of a method runs.
    runs: Option<String>,
    overrides: Option<String>,
    inherited_from: Option<String>,
}

/// The variables that a routine's body mentions, assigns and reads.
#[derive(Serialize)]
#[serde(rename_all = "UPPERCASE")]
struct Usage {
    fv: Vec<String>,
    av: Vec<String>,
    rv: Vec<String>,
}

impl Entry {
    fn cells(&self) -> Vec<String> {
        let remarks = [
            self.visibility.map(String::from),
            self.hidden.then(|| "hidden".into()),
            self.slot.map(|slot| format!("slot {slot}")),
            self.offset.map(|offset| format!("offset {offset}")),
            self.runs.as_ref().map(|code| format!("→ {code}")),
            self.overrides.as_ref().map(|method| format!("overrides {method}")),
            self.inherited_from.as_ref().map(|_| "inherited".into()),
        ];
        let from = self.inherited_from.as_ref().filter(|_| self.runs.is_none());
        let remarks = remarks.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let remarks = remarks + &from.map(|class| format!(" from {class}")).unwrap_or_default();
        vec![self.kind.into(), self.name.clone(), self.ty.clone().unwrap_or_default(), remarks]
    }
}

impl Table {
    fn rows(&self) -> Vec<String> {
        let mut rows = columns(&self.entries.iter().map(Entry::cells).collect::<Vec<_>>());
        if !self.predefined.is_empty() {
            rows.extend(sem_driver::text::wrap(
                &format!("predefined: {}", self.predefined.join(", ")),
                50,
            ));
        }
        if let Some(Usage { fv, av, rv }) = &self.usage {
            let sets = [("FV", fv), ("AV", av), ("RV", rv)];
            rows.extend(sets.map(|(name, set)| format!("{name} = {{{}}}", set.join(", "))));
        }
        rows
    }
}

impl Tables<'_> {
    fn node(&self, table: &Table) -> Node {
        let line = |offset| self.report.source.position(offset).line;
        let lines =
            table.span.map(|span| match (line(span.start), line(span.end.saturating_sub(1))) {
                (first, last) if first >= last => format!(" (line {first})"),
                (first, last) => format!(" (lines {first}-{last})"),
            });
        let title = format!("{}{}", table.title, lines.unwrap_or_default());
        Node { depth: table.depth, title, rows: table.rows(), ..Node::default() }
    }

    fn to_diagram(&self) -> Diagram {
        Diagram {
            nodes: self.tables.iter().map(|table| self.node(table)).collect(),
            ..Diagram::default()
        }
    }
}

impl View for Tables<'_> {
    fn text(&self) -> String {
        self.to_diagram().to_text()
    }

    fn json(&self) -> Value {
        let parents = parents_in_preorder(self.tables.iter().map(|table| table.depth));
        let table = |(id, (table, parent)): (usize, (&Table, Option<usize>))| {
            let Table { title, predefined, entries, usage, .. } = table;
            let fields = json!({
                "id": id, "parent": parent, "title": title,
                "predefined": predefined, "names": entries, "usage": usage,
            });
            placed(fields, self.report, table.span)
        };
        self.tables.iter().zip(parents).enumerate().map(table).collect()
    }

    fn diagram(&self) -> Option<Diagram> {
        Some(self.to_diagram())
    }

    fn cut(&self) -> Option<String> {
        self.is_cut.then(|| format!("only the first {} names are shown", gather::MOST_NAMES))
    }
}
