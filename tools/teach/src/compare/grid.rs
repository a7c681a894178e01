//! A table with a column for each language or program, for the terminal and for Markdown.

use std::ops::Range;

use sem_driver::text::{Paint, Screen, clean, fenced, fit, markdown, pad, width, wrap};

const GUTTER: usize = 2;

pub(super) struct Grid {
    pub(super) title: String,
    pub(super) headings: Vec<String>,
    pub(super) rows: Vec<Row>,
    pub(super) note: String,
}

/// A row with no cells heads a section.
#[derive(Default)]
pub(super) struct Row {
    pub(super) label: String,
    pub(super) cells: Vec<Cell>,
}

#[derive(Default)]
pub(super) struct Cell {
    pub(super) text: String,
    /// Whether its lines are to be kept as they are.
    pub(super) is_code: bool,
    pub(super) tone: Tone,
    /// More about it, where there is a pointer to ask with.
    pub(super) hint: String,
}

#[derive(Clone, Copy, Default)]
pub(super) enum Tone {
    #[default]
    Plain,
    Consent,
    Refusal,
    Stop,
    Absent,
}

impl Tone {
    pub(super) fn class(self) -> &'static str {
        ["plain", "consent", "refusal", "stop", "absent"][self as usize]
    }

    pub(super) fn paint(self) -> Option<Paint> {
        [None, Some(Paint::Right), Some(Paint::Wrong), Some(Paint::Doubtful), Some(Paint::Faint)]
            [self as usize]
    }
}

impl Cell {
    pub(super) fn prose(text: impl AsRef<str>, tone: Tone) -> Cell {
        Cell { text: clean(text.as_ref()).into(), tone, ..Cell::default() }
    }

    pub(super) fn code(text: &str) -> Cell {
        const MOST_LINES: usize = 200;
        const LONGEST_LINE: usize = 300;
        let mut lines = text.trim_end().lines();
        let visible = |line: &str| fit(&clean(line).replace('\t', "    "), LONGEST_LINE);
        let mut shown: Vec<_> = lines.by_ref().take(MOST_LINES).map(visible).collect();
        shown.extend(
            Some(lines.count()).filter(|&rest| rest > 0).map(|rest| format!("… {rest} more lines")),
        );
        Cell { text: shown.join("\n"), is_code: true, ..Cell::default() }
    }

    /// The least width at which it reads well.
    fn least_width(&self) -> usize {
        const PARAGRAPH: usize = 34;
        const CODE: usize = 44;
        match self.is_code {
            true => self.text.lines().map(width).max().unwrap_or(0).min(CODE),
            false if self.text.len() > PARAGRAPH / 2 => PARAGRAPH,
            false => self.text.split(' ').map(width).max().unwrap_or(0),
        }
    }

    fn lines(&self, columns: usize) -> Vec<String> {
        let code = |line: &str| {
            let indent = " ".repeat((line.len() - line.trim_start().len()).min(columns / 2));
            let parts = wrap(line.trim_start(), columns.saturating_sub(indent.len() + 2));
            let parts = if width(line) <= columns { vec![line.trim_start().into()] } else { parts };
            let joints = std::iter::once("").chain(std::iter::repeat("↪ "));
            joints
                .zip(parts)
                .map(|(joint, part)| format!("{indent}{joint}{part}"))
                .collect::<Vec<_>>()
        };
        if self.is_code {
            self.text.lines().flat_map(code).collect()
        } else {
            wrap(&self.text, columns)
        }
    }
}

impl Grid {
    pub(super) fn new(title: &str, headings: &[String]) -> Grid {
        let headings = headings.iter().map(|heading| clean(heading).into()).collect();
        Grid { title: clean(title).into(), headings, rows: Vec::new(), note: String::new() }
    }

    /// Adds a row, unless it has nothing in it.
    pub(super) fn add(&mut self, label: &str, cells: impl Iterator<Item = Cell>) {
        let cells: Vec<_> = cells.collect();
        if cells.iter().any(|cell| !cell.text.is_empty()) {
            self.rows.push(Row { label: label.into(), cells });
        }
    }

    /// Columns that do not fit beside the others go in a band below them.
    pub(super) fn to_terminal(&self, screen: Screen) -> String {
        const LEAST_LABEL: usize = 24;
        let widths: Vec<_> =
            (0..self.headings.len()).map(|column| self.least_width(column)).collect();
        let longest_label = self.rows.iter().map(|row| width(&row.label)).max().unwrap_or(0);
        let room = screen.columns - longest_label.min(LEAST_LABEL);
        let (mut text, mut start) =
            (screen.paint(Paint::Strong, &screen.paragraph(0, &self.title)), 0);
        while start < widths.len() {
            let needs =
                |end: usize| widths[start..end].iter().map(|own| own + GUTTER).sum::<usize>();
            let end = (start + 1..=widths.len())
                .take_while(|&end| needs(end) <= room)
                .last()
                .unwrap_or(start + 1);
            let label = longest_label.min(screen.columns - needs(end).min(room));
            let spare = screen.columns.saturating_sub(label + needs(end)) / (end - start);
            let grown = (start..end).map(|column| {
                (widths[column] + spare).min(self.full_width(column)).min(room - GUTTER)
            });
            text += &self.band(
                start..end,
                &std::iter::once(label).chain(grown).collect::<Vec<_>>(),
                screen,
            );
            start = end;
        }
        if !self.note.is_empty() {
            text += &format!("\n{}", screen.paragraph(0, &self.note));
        }
        text
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().filter_map(move |row| row.cells.get(column))
    }

    fn least_width(&self, column: usize) -> usize {
        let heading = self.headings[column].split(' ').map(|word| width(word).min(30));
        self.column(column).map(Cell::least_width).chain(heading).fold(8, usize::max)
    }

    fn full_width(&self, column: usize) -> usize {
        let lines =
            self.column(column).flat_map(|cell| cell.text.lines()).map(|line| width(line).min(72));
        lines.fold(self.least_width(column), usize::max)
    }

    fn band(&self, columns: Range<usize>, widths: &[usize], screen: Screen) -> String {
        let headings =
            self.headings[columns.clone()].iter().map(|heading| Cell::prose(heading, Tone::Plain));
        let rule = widths
            .iter()
            .map(|&width| "─".repeat(width))
            .collect::<Vec<_>>()
            .join(&" ".repeat(GUTTER));
        let headings = line_up("", &headings.collect::<Vec<_>>(), widths, screen);
        let mut text = format!("\n{}{rule}\n", screen.paint(Paint::Strong, &headings));
        let is_dense = self.rows.iter().any(|row| row.cells.is_empty());
        for (position, row) in self.rows.iter().enumerate() {
            let cells = row.cells.get(columns.clone());
            if cells.is_some_and(|cells| cells.iter().all(|cell| cell.text.is_empty())) {
                continue;
            }
            text += if position > 0 && (cells.is_none() || !is_dense) { "\n" } else { "" };
            text += &match cells {
                Some(cells) => line_up(&row.label, cells, widths, screen),
                None => screen.paint(Paint::Strong, &row.label) + "\n",
            };
        }
        text
    }

    /// Code cannot be in a cell of Markdown, so it follows the table.
    pub(super) fn to_markdown(&self) -> String {
        let line =
            |label: String, cells: Vec<String>| format!("| {label} | {} |\n", cells.join(" | "));
        let (code, prose): (Vec<_>, Vec<_>) =
            self.rows.iter().partition(|row| row.cells.iter().any(|cell| cell.is_code));
        let mut text = format!("## {}\n\n", markdown(&self.title));
        text +=
            &line(String::new(), self.headings.iter().map(|heading| markdown(heading)).collect());
        text += &line("---".into(), vec!["---".into(); self.headings.len()]);
        for Row { label, cells } in prose {
            text += &match cells.is_empty() {
                true => line(format!("**{label}**"), vec![String::new(); self.headings.len()]),
                false => {
                    line(markdown(label), cells.iter().map(|cell| markdown(&cell.text)).collect())
                }
            };
        }
        for Row { label, cells } in code {
            for (heading, cell) in
                self.headings.iter().zip(cells).filter(|(_, cell)| !cell.text.is_empty())
            {
                text += &format!("\n{label}, {}:\n\n{}", markdown(heading), fenced(&cell.text));
            }
        }
        if self.note.is_empty() { text } else { format!("{text}\n{}\n", self.note) }
    }
}

/// One row, each cell broken into as many lines as it needs.
fn line_up(label: &str, cells: &[Cell], widths: &[usize], screen: Screen) -> String {
    let label = Cell::prose(label, Tone::Plain);
    let cells = std::iter::once(&label).chain(cells).zip(widths);
    let cells: Vec<_> =
        cells.map(|(cell, &width)| (cell.lines(width), cell.tone.paint(), width)).collect();
    let line = |number: usize| {
        let part = |(lines, paint, columns): &(Vec<String>, Option<Paint>, usize)| {
            let text = lines.get(number).map_or("", String::as_str);
            let padding = pad("", (columns + GUTTER).saturating_sub(width(text)));
            paint.map_or(text.into(), |paint| screen.paint(paint, text)) + &padding
        };
        cells.iter().map(part).collect::<String>().trim_end().to_string() + "\n"
    };
    (0..cells.iter().map(|(lines, ..)| lines.len()).max().unwrap_or(0)).map(line).collect()
}
