//! The subtype order of a program: its classes, its subranges, and its language's widenings.

use sem_core::Map;
use sem_core::hierarchy::ClassId;
use sem_core::ir::Program;
use sem_core::symbols::Meaning;
use sem_core::types::{Relation, Type, TypeId};
use sem_driver::Report;
use serde_json::{Value, json};

use super::View;
use super::diagram::{Diagram, Node};

pub(super) struct Order {
    types: Map<Key, Member>,
    /// What else there is to say of the order, in sentences.
    remarks: Vec<String>,
}

/// A type, or the position of the declaration that names a subrange.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Type(TypeId),
    Subrange(usize),
}

#[derive(Default)]
struct Member {
    name: String,
    parent: Option<Key>,
    /// Its further supertypes.
    interfaces: Vec<Key>,
    is_interface: bool,
    is_in_cycle: bool,
    /// Whether its cycle is drawn from it downward.
    tops_cycle: bool,
}

impl Order {
    pub(super) fn of(report: &Report) -> Order {
        let (checked, program) = (&report.checked, &report.checked.program);
        let remarks = checked.subtyping_remark.iter().flat_map(|all| all.lines()).map(String::from);
        let mut order = Order { types: Map::default(), remarks: remarks.collect() };
        order.add_classes(program);
        order.add_widenings(program, checked.subtyping.0);
        order.add_subranges(report);
        if checked.subtyping.0.iter().any(|relation| matches!(relation, Relation::Null)) {
            let has_classes = !program.types.classes.preorder().is_empty();
            let above = if has_classes { "class" } else { "pointer type" };
            order.remarks.push(format!("{} is below every {above}.", program.notation.null));
        }
        order
    }

    fn add_classes(&mut self, program: &Program) {
        let classes = &program.types.classes;
        let (ty, show) = (|class: ClassId| classes[class].ty, |ty| program.show(ty).to_string());
        for class in classes.preorder().iter().map(|&class| &classes[class]) {
            let member = self.add(Key::Type(class.ty), show(class.ty), class.parent.map(ty));
            member.interfaces = class.interfaces.iter().map(|&own| Key::Type(ty(own))).collect();
            member.is_interface = class.is_interface;
        }
        for cycle in classes.cycles() {
            let links = cycle.iter().zip(cycle.iter().cycle().skip(1));
            for (position, (&class, &parent)) in links.enumerate() {
                let member = self.add(Key::Type(ty(class)), show(ty(class)), Some(ty(parent)));
                (member.is_in_cycle, member.tops_cycle) = (true, position == 0);
            }
        }
    }

    /// A widening that follows from two others has no edge of its own.
    fn add_widenings(&mut self, program: &Program, relations: &[Relation]) {
        let pair = |it: &Relation| {
            if let Relation::Widening(from, to) = *it { Some((from, to)) } else { None }
        };
        let all: Vec<_> = relations.iter().filter_map(pair).collect();
        for &(from, to) in &all {
            if !all.iter().any(|&(own, between)| own == from && all.contains(&(between, to))) {
                self.add(Key::Type(to), program.show(to).to_string(), None);
                self.add(Key::Type(from), program.show(from).to_string(), Some(to));
            }
        }
    }

    fn add_subranges(&mut self, report: &Report) {
        let program = &report.checked.program;
        let declarations = report.checked.symbols.iter().flat_map(|index| &index.declarations);
        for (position, declaration) in declarations.enumerate() {
            if let Meaning::Type(ty) = declaration.symbol.meaning
                && let Type::Range(host, ..) = program.types[ty]
            {
                let name = format!("{} = {}", declaration.name, program.show(ty));
                self.add(Key::Type(host), program.show(host).to_string(), None);
                self.add(Key::Subrange(position), name, Some(host));
            }
        }
        if self.types.keys().any(|key| matches!(key, Key::Subrange(_))) {
            self.remarks.push(
                "To the checker a subrange is its host type; the run tests its bounds.".into(),
            );
        }
    }

    fn further_names(&self, member: &Member) -> Vec<&str> {
        member.interfaces.iter().filter_map(|key| Some(&*self.types.get(key)?.name)).collect()
    }

    fn add(&mut self, key: Key, name: String, parent: Option<TypeId>) -> &mut Member {
        let new = Member { name, ..Member::default() };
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
        let (mut closes_at, order) = (None, self.preorder());
        let nodes: Map<_, _> = order.iter().enumerate().map(|(node, own)| (own.0, node)).collect();
        let node_of = |key: &Key| nodes.get(&self.types.get_index_of(key)?).copied();
        for (node, &(position, depth)) in order.iter().enumerate() {
            let Some((&key, member)) = self.types.get_index(position) else { continue };
            if member.tops_cycle {
                (top, closes_at) = (node, member.parent);
            }
            diagram.closing.extend((closes_at == Some(key)).then_some((top, node)));
            diagram
                .further
                .extend(member.interfaces.iter().filter_map(node_of).map(|it| (node, it)));
            diagram.nodes.push(Node {
                depth,
                title: format!(
                    "{}{}",
                    if member.is_interface { "interface " } else { "" },
                    title(member)
                ),
                is_in_cycle: member.is_in_cycle,
                ..Node::default()
            });
        }
        if diagram.nodes.is_empty() {
            let title = "Each type is a subtype only of itself.";
            let title =
                if self.remarks.is_empty() { title } else { "The program declares no subtypes." };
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
            None if member.interfaces.is_empty() => member.name.clone(),
            None => {
                format!("{} (also below {})", member.name, self.further_names(member).join(", "))
            }
        };
        let remarks: String = self.remarks.iter().map(|remark| format!("\n{remark}")).collect();
        format!(
            "{}{remarks}{}",
            self.titled(marked).to_text(),
            if remarks.is_empty() { "" } else { "\n" }
        )
    }

    fn json(&self) -> Value {
        let member = |member: &Member| {
            json!({
                "name": member.name, "parent": self.parent_name(member), "cycle": member.is_in_cycle,
                "interface": member.is_interface, "interfaces": self.further_names(member),
            })
        };
        self.types.values().map(member).collect()
    }

    fn diagram(&self) -> Option<Diagram> {
        Some(Diagram { notes: self.remarks.clone(), ..self.titled(|member| member.name.clone()) })
    }
}
