//! A derivation as a LaTeX document for bussproofs.
//!
//! A whole derivation is far wider than a page, and bussproofs takes five premises at most. So a
//! premise that does not fit is given a name and a figure of its own, and premises that are too
//! many are stacked.

use std::collections::VecDeque;

use sem_core::diagnostic::count;
use sem_core::rules::{Proof, Rule, Status};
use sem_driver::Report;
use sem_driver::text::{fit, width, wrap};

use super::tex::{escape, escaped};
use super::tree::shortened;

pub(super) const MOST_STEPS: usize = 3_000;
/// The size of a figure, in characters and in lines.
const PAGE_WIDTH: usize = 140;
const PAGE_HEIGHT: usize = 22;
const LONGEST_CLAIM: usize = 76;
const LONGEST_DEFINITION: usize = 2_000;
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

/// Stands on both sides of a figure's position, until it is named. No escaped text has it.
const REFERENCE: char = '\0';

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=12mm]{geometry}
\usepackage{amssymb,bussproofs,color}
\pagestyle{empty}
\setlength{\parindent}{0pt}
% Room for labels of two lines.
\def\extraVskip{5.5pt}
\begin{document}
\small
";

/// A part of a figure.
#[derive(Clone)]
struct Part {
    /// The commands that leave it on bussproofs's stack.
    commands: String,
    /// Its text, if it is one line with nothing above it.
    plain: Option<String>,
    width: usize,
    height: usize,
}

impl Part {
    fn plain(text: String, width: usize, height: usize) -> Part {
        Part { commands: format!("\\AxiomC{{{text}}}\n"), plain: Some(text), width, height }
    }

    /// A premise that fails, under what can be derived in its place.
    fn under(self, instead: Part) -> Part {
        let text = self.plain.unwrap_or_default();
        Part {
            commands: format!("{}\\noLine\n\\UnaryInfC{{{text}}}\n", instead.commands),
            plain: None,
            width: self.width.max(instead.width),
            height: self.height + instead.height,
        }
    }
}

/// The figures that have been set apart.
#[derive(Default)]
struct Figures(Vec<String>);

pub(super) fn document(report: &Report, proof: &Proof<'_>) -> String {
    let (mut figures, mut parts) = (Figures::default(), Vec::<(usize, Part)>::new());
    for (position, line) in proof.lines.iter().enumerate().rev() {
        let premises = std::iter::from_fn(|| parts.pop_if(|(depth, _)| *depth > line.depth));
        let premises = premises.map(|(_, part)| part).collect();
        parts.push((line.depth, figures.step(proof, position, premises)));
    }
    let title = format!(
        "{} ({}): {}",
        fit(report.source.name(), 80),
        report.title(),
        fit(&report.verdict(), 50)
    );
    let mut text = format!("{PREAMBLE}{}\\bigskip\n", escape(&title));
    text += &figures.write(parts.into_iter().rev().map(|(_, root)| root.commands));
    let definitions = proof.definitions().map(|it| fit(it, LONGEST_DEFINITION));
    let notes = super::cut_note(proof).into_iter().chain([report.checked.calculus.key.into()]);
    text += "\n\\raggedright where\n";
    let equations =
        proof.equations.iter().map(|it| fit(&it.lines().join("; "), LONGEST_DEFINITION));
    text.extend(
        definitions
            .chain(equations)
            .chain(notes)
            .map(|line| format!("\n\\smallskip{}\n", escape(&line))),
    );
    text + "\\end{document}\n"
}

impl Figures {
    /// Figures are made from the leaves up, but are numbered in the order in which they are read.
    fn write(mut self, roots: impl Iterator<Item = String>) -> String {
        let mut pending: VecDeque<_> = roots.map(|root| (String::new(), root)).collect();
        let (mut text, mut named) = (String::new(), 0);
        while let Some((title, commands)) = pending.pop_front() {
            let mut pieces: Vec<_> = commands.split(REFERENCE).map(String::from).collect();
            for piece in pieces.iter_mut().skip(1).step_by(2) {
                let own = piece.parse().ok().and_then(|position: usize| self.0.get_mut(position));
                named += 1;
                *piece = format!("$\\mathcal{{D}}_{{{named}}}$");
                pending.extend(
                    own.map(|commands| (format!("where {piece} is"), std::mem::take(commands))),
                );
            }
            text += &format!("\n\\begin{{minipage}}{{\\textwidth}}{title}\n\\begin{{prooftree}}\n");
            text += &(pieces.concat() + "\\end{prooftree}\n\\end{minipage}\\bigskip\n");
        }
        text
    }

    fn step(&mut self, proof: &Proof<'_>, position: usize, mut premises: Vec<Part>) -> Part {
        let line = &proof.lines[position];
        let claim = shortened(&line.claim, LONGEST_CLAIM);
        let Some(rule) = line.rule else { return Part::plain(escape(&claim), width(&claim), 1) };
        if let Some((_, number)) = line.failure() {
            let heading = format!("✗ premise {number} of {}: {claim}", rule.name);
            let message = line.diagnostic.map(|found| fit(&found.message, 4 * LONGEST_CLAIM));
            let failed = boxed([heading].into_iter().chain(message), line.status);
            return premises.pop().map_or(failed.clone(), |instead| failed.under(instead));
        }
        if line.folded > 0 {
            let note = format!("({} folded)", count(line.folded, "premise"));
            premises.insert(0, Part::plain(escape(&note), note.len(), 1));
        }
        let (label, label_width) = label(rule);
        let premises = self.make_room(premises, PAGE_WIDTH - label_width);
        let mut commands: String = premises.iter().map(|premise| &*premise.commands).collect();
        commands += if premises.is_empty() { "\\AxiomC{}\n" } else { "" };
        let inference = INFERENCES[premises.len().saturating_sub(1)];
        let colour = if line.status == Status::Blocked { "\\color{red}" } else { "" };
        commands += &format!("\\RightLabel{{{label}}}\n");
        commands += &format!("\\{inference}InfC{{{{{colour}{}}}}}\n", escape(&claim));
        let height = 1 + premises.iter().map(|premise| premise.height).max().unwrap_or(0);
        let width = side_by_side(&premises).max(width(&claim)) + label_width;
        Part { commands, plain: None, width, height }
    }

    /// At most five premises that fit side by side.
    fn make_room(&mut self, mut premises: Vec<Part>, room: usize) -> Vec<Part> {
        for premise in premises.iter_mut().filter(|premise| premise.height >= PAGE_HEIGHT) {
            self.set_apart(premise);
        }
        while premises.len() > INFERENCES.len() || side_by_side(&premises) > room {
            let trees = premises.iter_mut().filter(|premise| premise.plain.is_none());
            match trees.max_by_key(|premise| premise.width) {
                Some(widest) => self.set_apart(widest),
                None => return vec![self.stacked(premises)],
            }
        }
        premises
    }

    fn set_apart(&mut self, part: &mut Part) {
        let named = Part::plain(format!("{REFERENCE}{}{REFERENCE}", self.0.len()), 4, 1);
        self.0.push(std::mem::replace(part, named).commands);
    }

    /// Plain premises in rows. The earlier rows of a long list become a figure.
    fn stacked(&mut self, premises: Vec<Part>) -> Part {
        const ROW_WIDTH: usize = 100;
        let (mut rows, mut used, mut height) = (Vec::<String>::new(), ROW_WIDTH, 0);
        let finish = |rows: &[String], height| {
            let table = format!(
                "\\begin{{tabular}}[b]{{c}}{}\\end{{tabular}}",
                rows.join("\\tabularnewline\n")
            );
            Part::plain(table, ROW_WIDTH, height)
        };
        for premise in premises {
            if height >= PAGE_HEIGHT - 8 && used + premise.width > ROW_WIDTH {
                let mut earlier = finish(&rows, height);
                self.set_apart(&mut earlier);
                (rows, used, height) = (earlier.plain.into_iter().collect(), earlier.width, 1);
            }
            let text = premise.plain.unwrap_or_default();
            used += premise.width + 2;
            match rows.last_mut().filter(|_| used <= ROW_WIDTH) {
                Some(row) => *row += &format!("\\quad\n{text}"),
                None => {
                    (used, height) = (premise.width, height + premise.height);
                    rows.push(text);
                }
            }
        }
        finish(&rows, height)
    }
}

/// A rule's name over the course's, and about how wide they are.
fn label(rule: &Rule) -> (String, usize) {
    let own = rule.course_names.first().filter(|&&own| own != rule.name);
    let below = own.map(|own| format!("\\\\{}", escaped(own))).unwrap_or_default();
    let widest = own.map_or(0, |own| width(own)).max(rule.name.len());
    (format!("\\scriptsize\\shortstack[l]{{\\textsc{{{}}}{below}}}", rule.name), widest * 4 / 5)
}

fn side_by_side(parts: &[Part]) -> usize {
    parts.iter().map(|part| part.width + 3).sum()
}

fn boxed(paragraphs: impl Iterator<Item = String>, status: Status) -> Part {
    let lines: Vec<_> = paragraphs.flat_map(|text| wrap(&text, LONGEST_CLAIM)).collect();
    let text = lines.iter().map(|line| escape(line)).collect::<Vec<_>>().join("\\\\\n");
    let colour = if status == Status::Fails { "red" } else { "blue" };
    let widest = lines.iter().map(|line| width(line)).max().unwrap_or(0);
    Part::plain(
        format!("{{\\color{{{colour}}}\\fbox{{\\shortstack[l]{{{text}}}}}}}"),
        widest + 2,
        lines.len(),
    )
}
