//! The tokens and the syntax tree.

use sem_core::source::{Excerpt, Position};
use sem_core::syntax::{Outline, OutlineNode, Token};
use sem_driver::Report;
use sem_driver::text::columns;
use serde_json::{Value, json};

use super::diagram::{Diagram, Node};
use super::{View, placed};

const MOST_TOKENS: usize = 200_000;

pub(super) struct Tokens<'r>(pub(super) &'r Report);

impl Tokens<'_> {
    fn all(&self) -> &[Token] {
        self.0.checked.syntax.as_ref().map_or(&[], |outline| &outline.tokens)
    }
}

impl View for Tokens<'_> {
    fn text(&self) -> String {
        let source = &self.0.source;
        let row = |token: &Token| {
            let Position { line, column } = source.position(token.span.start);
            let text = Excerpt(source.slice(token.span)).to_string();
            vec![
                format!("{line}:{column}"),
                token.class.name().into(),
                token.kind.to_string(),
                text,
            ]
        };
        let rows: Vec<_> = self.all().iter().take(MOST_TOKENS).map(row).collect();
        columns(&rows).into_iter().map(|line| line + "\n").collect()
    }

    fn json(&self) -> Value {
        let token = |Token { kind, class, span }: &Token| {
            let text = self.0.source.slice(*span);
            placed(
                json!({"kind": kind.as_str(), "class": class.name(), "text": text}),
                self.0,
                Some(*span),
            )
        };
        self.all().iter().take(MOST_TOKENS).map(token).collect()
    }

    fn cut(&self) -> Option<String> {
        let count = self.all().len();
        (count > MOST_TOKENS)
            .then(|| format!("only the first {MOST_TOKENS} of {count} tokens are shown"))
    }
}

pub(super) struct Tree<'r>(pub(super) &'r Report);

impl Tree<'_> {
    fn nodes(&self) -> &[OutlineNode] {
        self.0.checked.syntax.as_ref().map_or(&[], |outline| &outline.nodes)
    }

    fn titled(&self, title: impl Fn(&OutlineNode, String) -> String) -> Diagram {
        let node = |node: &OutlineNode| {
            let role =
                if node.role.is_empty() { String::new() } else { format!("{}: ", node.role) };
            let title = title(node, format!("{role}{}{}", node.kind, node.text));
            Node { depth: node.depth, title, is_leaf: node.kind.is_empty(), ..Node::default() }
        };
        Diagram { nodes: self.nodes().iter().map(node).collect(), ..Diagram::default() }
    }
}

impl View for Tree<'_> {
    fn text(&self) -> String {
        let with_place =
            |node: &OutlineNode, title| match node.span.filter(|_| !node.kind.is_empty()) {
                Some(span) => {
                    let Position { line, column } = self.0.source.position(span.start);
                    format!("{title}  ({line}:{column})")
                }
                None => title,
            };
        self.titled(with_place).to_text()
    }

    fn json(&self) -> Value {
        let parents =
            sem_core::graph::parents_in_preorder(self.nodes().iter().map(|node| node.depth));
        let node = |(id, (node, parent)): (usize, (&OutlineNode, Option<usize>))| {
            let [role, kind, text] =
                [node.role, node.kind, &node.text].map(|text| (!text.is_empty()).then_some(text));
            placed(
                json!({"id": id, "parent": parent, "role": role, "kind": kind, "text": text}),
                self.0,
                node.span,
            )
        };
        self.nodes().iter().zip(parents).enumerate().map(node).collect()
    }

    fn diagram(&self) -> Option<Diagram> {
        Some(self.titled(|_, title| title))
    }

    fn cut(&self) -> Option<String> {
        let is_cut = self.0.checked.syntax.as_ref().is_some_and(|outline| outline.is_cut);
        match self.nodes() {
            [] => Some("there is no tree, because the syntax errors are beyond repair".into()),
            _ => is_cut.then(|| format!("only the first {} nodes are shown", Outline::MOST_NODES)),
        }
    }
}
