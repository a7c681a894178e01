//! A derivation as a tree of lines, none wider than the terminal.

use sem_core::diagnostic::count;
use sem_core::rules::{Claim, Line, Proof, Status};
use sem_driver::text::{Branch, Paint, Screen, branches, clean, fit, width, wrap};

const LEAST_SUBJECT: usize = 8;

pub(super) fn draw(proof: &Proof<'_>, key: &str, screen: Screen) -> String {
    let depths: Vec<_> = proof.lines.iter().map(|line| line.depth).collect();
    let mut text = String::new();
    for (line, branch) in proof.lines.iter().zip(branches(&depths, screen.columns / 5)) {
        text += &match line.status {
            Status::Fails | Status::Warns => failure(line, &branch, screen),
            Status::Holds | Status::Blocked => step(line, &branch, screen),
        };
    }
    text.extend(super::cut_note(proof).map(|note| screen.paragraph(0, &note)));
    text += "\nwhere\n";
    text.extend(proof.definitions().map(|definition| hanging(&clean(definition), screen)));
    text += if proof.equations.is_empty() {
        ""
    } else {
        "\nThe equations, in the order in which they are solved:\n"
    };
    for equation in &proof.equations {
        for (position, line) in equation.lines().iter().enumerate() {
            let paint = if line.starts_with('✗') { Paint::Wrong } else { Paint::Faint };
            text += &match position {
                0 => hanging(&clean(line), screen),
                _ => screen.paint(paint, &screen.paragraph(6, &clean(line))),
            };
        }
    }
    if !key.is_empty() {
        text += &format!("\n{}", screen.paint(Paint::Faint, &screen.paragraph(0, key)));
    }
    text
}

/// A definition, with its later lines indented further than its first.
fn hanging(text: &str, screen: Screen) -> String {
    let indents = std::iter::once(2).chain(std::iter::repeat(6));
    let lines = wrap(text, screen.columns.saturating_sub(6)).into_iter().zip(indents);
    lines.map(|(line, indent)| format!("{:indent$}{line}\n", "")).collect()
}

fn step(line: &Line<'_>, branch: &Branch, screen: Screen) -> String {
    let room = screen.columns.saturating_sub(width(&branch.first));
    let folded = match line.folded {
        0 => String::new(),
        folded => format!(", {} folded", count(folded, "premise")),
    };
    // The course's name for the rule gives way if the judgment would be left with too little room.
    let label = line.rule.map(|rule| {
        let needed = width(&line.claim.before) + width(&line.claim.after) + LEAST_SUBJECT;
        let full =
            Some(format!("  [{}{folded}]", rule.label())).filter(|it| width(it) + needed < room);
        full.unwrap_or_else(|| fit(&format!("  [{}{folded}]", rule.name), room * 2 / 3))
    });
    let (label, mark) =
        (label.unwrap_or_default(), if line.status == Status::Blocked { "✗ " } else { "" });
    let claim = shortened(&line.claim, room.saturating_sub(width(&label) + width(mark)));
    let (trunk, mark) =
        (screen.paint(Paint::Faint, &branch.first), screen.paint(Paint::Wrong, mark));
    format!("{trunk}{mark}{claim}{}\n", screen.paint(Paint::Name, &label))
}

/// The subject gives way first, since the type is what the line is there to say.
pub(super) fn shortened(claim: &Claim, room: usize) -> String {
    let Claim { before, subject, after } = claim;
    let for_subject = room.saturating_sub(width(before) + width(after)).max(LEAST_SUBJECT);
    fit(&clean(&format!("{before}{}{after}", fit(&clean(subject), for_subject))), room)
}

fn failure(line: &Line<'_>, branch: &Branch, screen: Screen) -> String {
    let Some(((_, premise), rule)) = line.failure().zip(line.rule) else { return String::new() };
    let (mark, paint) = match line.status {
        Status::Fails => ('✗', Paint::Wrong),
        _ => ('!', Paint::Doubtful),
    };
    let claim = shortened(&line.claim, 3 * screen.columns);
    let heading = format!("{mark} premise {premise} of {} fails: {claim}", rule.name);
    let message = line.diagnostic.map(|found| {
        format!("{}[{}]: {}", found.severity.name(), found.code, clean(&found.message))
    });
    let room = screen.columns.saturating_sub(width(&branch.rest));
    let lines = [heading].into_iter().chain(message).flat_map(|text| wrap(&text, room));
    let trunks = std::iter::once(&branch.first).chain(std::iter::repeat(&branch.rest));
    let drawn = |(text, trunk): (String, &String)| {
        format!("{}{}\n", screen.paint(Paint::Faint, trunk), screen.paint(paint, &text))
    };
    lines.zip(trunks).map(drawn).collect()
}
