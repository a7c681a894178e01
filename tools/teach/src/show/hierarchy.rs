//! The subtype order of a program: its classes, its subranges, and its language's widenings.

use sem_core::Map;
use sem_core::symbols::Meaning;
use sem_core::types::{Relation, Type, TypeId};
use sem_driver::Report;
use serde_json::{Value, json};

use super::View;
use super::diagram::{Diagram, Node};

pub(super) struct Order {
    types: Map<Key, Member>,
    has_null_type: bool,
}

/// A type, or the position of the declaration that names a subrange.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Type(TypeId),
    Subrange(usize),
}

struct Member {
    name: String,
    parent: Option<Key>,
    is_in_cycle: bool,
    /// Whether its cycle is drawn from it downward.
    tops_cycle: bool,
}

impl Order {
    pub(super) fn of(report: &Report) -> Order {
        let (program, relations) = (&report.checked.program, report.checked.subtyping.0);
        let has_null_type = relations.iter().any(|relation| matches!(relation, Relation::Null));
        let mut order = Order { types: Map::default(), has_null_type };
        let (classes, show) = (&program.types.classes, |ty| program.show(ty).to_string());
        for class in classes.preorder().iter().map(|&class| &classes[class]) {
            order.add(
                Key::Type(class.ty),
                match &class.interfaces[..] {
                    [] => show(class.ty),
                    more => {
                        let names: Vec<_> = more.iter().map(|&it| show(classes[it].ty)).collect();
                        format!("{} (also below {})", show(class.ty), names.join(", "))
                    }
                },
                class.parent.map(|parent| classes[parent].ty),
            );
        }
        for cycle in classes.cycles() {
            for (position, (&class, &parent)) in
                cycle.iter().zip(cycle.iter().cycle().skip(1)).enumerate()
            {
                let member = order.add(
                    Key::Type(classes[class].ty),
                    show(classes[class].ty),
                    Some(classes[parent].ty),
                );
                (member.is_in_cycle, member.tops_cycle) = (true, position == 0);
            }
        }
        for relation in relations {
            if let Relation::Widening(from, to) = *relation {
                order.add(Key::Type(to), show(to), None);
                order.add(Key::Type(from), show(from), Some(to));
            }
        }
        let declarations = report.checked.symbols.iter().flat_map(|index| &index.declarations);
        for (position, declaration) in declarations.enumerate() {
            if let Meaning::Type(ty) = declaration.symbol.meaning
                && let Type::Range(host, ..) = program.types[ty]
            {
                order.add(Key::Type(host), show(host), None);
                order.add(
                    Key::Subrange(position),
                    format!("{} = {}", declaration.name, show(ty)),
                    Some(host),
                );
            }
        }
        order
    }

    fn add(&mut self, key: Key, name: String, parent: Option<TypeId>) -> &mut Member {
        let new = Member { name, parent: None, is_in_cycle: false, tops_cycle: false };
        let member = self.types.entry(key).or_insert(new);
        member.parent = parent.map(Key::Type).or(member.parent);
        member
    }

    fn parent_name(&self, member: &Member) -> Option<&str> {
        Some(&self.types.get(&member.parent?)?.name)
    }

    /// The members in preorder, with their depths.
    fn preorder(&self) -> Vec<(usize, usize)> {
        let (mut pending, mut children) = (Vec::new(), vec![Vec::new(); self.types.len()]);
        for (position, member) in self.types.values().enumerate().rev() {
            let parent = member.parent.filter(|_| !member.tops_cycle);
            match parent.and_then(|parent| self.types.get_index_of(&parent)) {
                Some(parent) => children[parent].push(position),
                None => pending.push((position, 0)),
            }
        }
        let next = || {
            let (position, depth) = pending.pop()?;
            pending.extend(children[position].iter().map(|&child| (child, depth + 1)));
            Some((position, depth))
        };
        std::iter::from_fn(next).collect()
    }

    fn titled(&self, title: impl Fn(&Member) -> String) -> Diagram {
        let (mut diagram, mut top) = (Diagram { is_order: true, ..Diagram::default() }, 0);
        let mut closes_at = None;
        for (node, (position, depth)) in self.preorder().into_iter().enumerate() {
            let Some((&key, member)) = self.types.get_index(position) else { continue };
            if member.tops_cycle {
                (top, closes_at) = (node, member.parent);
            }
            diagram.closing.extend((closes_at == Some(key)).then_some((top, node)));
            diagram.nodes.push(Node {
                depth,
                title: title(member),
                is_in_cycle: member.is_in_cycle,
                ..Node::default()
            });
        }
        if diagram.nodes.is_empty() {
            let title = "Each type is a subtype only of itself.";
            let title =
                if self.has_null_type { "The program declares no subtypes." } else { title };
            diagram.nodes.push(Node { title: title.into(), is_leaf: true, ..Node::default() });
        }
        diagram
    }
}

impl View for Order {
    fn text(&self) -> String {
        let marked = |member: &Member| match self.parent_name(member).filter(|_| member.is_in_cycle)
        {
            Some(parent) => format!("{}  ✗ in a cycle: its parent is {parent}", member.name),
            None => member.name.clone(),
        };
        self.titled(marked).to_text()
    }

    fn json(&self) -> Value {
        let member = |member: &Member| json!({"name": member.name, "parent": self.parent_name(member), "cycle": member.is_in_cycle});
        self.types.values().map(member).collect()
    }

    fn diagram(&self) -> Option<Diagram> {
        Some(self.titled(|member| member.name.clone()))
    }
}
