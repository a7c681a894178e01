//! What dialects have to do with a code, and the pages of switches and open points.

use sem_core::diagnostic::enumerate;
use sem_core::dialect::{Evidence, Kind, OpenPoint, Switch};
use sem_core::rules::Failure;
use sem_core::source::Source;
use sem_core::{Dialect, Map, Set};
use sem_driver::codes::{names, own_part};
use sem_driver::text::{Paint, Screen, clean};
use sem_driver::{Options, Question, Subject};

use super::Scope;

impl Scope {
    fn open_points(&self) -> impl Iterator<Item = &'static OpenPoint> + use<> {
        self.language.default_dialect().variation.open_points.iter().copied()
    }

    /// The names of its switches and open points.
    pub(super) fn question_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        let switches = self.language.switches.iter().map(|switch| switch.name);
        switches.chain(self.open_points().map(|point| point.name))
    }

    /// The sections of a failure's page that are about dialects.
    pub(super) fn sections_on(&self, failure: &Failure, screen: Screen) -> Vec<String> {
        let lists_it = |point: &&OpenPoint| point.failures.iter().any(|it| it.code == failure.code);
        let switches = self.switches_behind(failure);
        let points = self.open_points().filter(lists_it).map(|point| point.name);
        // A teacher may open a switch that has no record as an open point.
        let bare = switches.iter().map(|switch| switch.name).filter(|&name| {
            self.dialect.is_some() && self.open_points().all(|point| point.name != name)
        });
        let mut sections = Vec::from_iter(self.switches_section(failure, &switches, screen));
        sections.extend(self.open_section(points.chain(bare), screen));
        sections
    }

    /// The open points on which a run that stops with a code may rest.
    pub(super) fn section_on_stop(&self, code: &str, screen: Screen) -> Option<String> {
        let lists_it = |point: &&OpenPoint| match point.evidence {
            Evidence::Stops(codes) => codes.iter().any(|name| names(name, code)),
            _ => false,
        };
        self.open_section(self.open_points().filter(lists_it).map(|point| point.name), screen)
    }

    /// The switches whose samples fail with a code.
    fn switches_behind(&self, failure: &Failure) -> Vec<&'static Switch> {
        let any = self.language.default_dialect();
        let samples = any.variation.samples().filter(|it| it.code == own_part(failure.code));
        let names: Set<_> =
            samples.flat_map(|it| any.switches_in(it.condition)).map(|own| own.name).collect();
        self.language.switches.iter().filter(|switch| names.contains(switch.name)).collect()
    }

    fn switches_section(
        &self,
        failure: &Failure,
        switches: &[&Switch],
        screen: Screen,
    ) -> Option<String> {
        let mut text = String::new();
        if let Some(dialect) = self.dialect.filter(|dialect| accepts_example(dialect, failure)) {
            let note = format!("In {dialect}, both of these programs are accepted.");
            text += &screen.paragraph(0, &clean(&note));
        }
        if !switches.is_empty() {
            let name = |it: &&Switch| self.dialect.map_or(it.name.into(), |own| it.setting(own));
            let list: Vec<String> = switches.iter().map(name).collect();
            let whose = self.dialect.map(|own| format!(" of `{own}`")).unwrap_or_default();
            let heading = format!("The switches{whose} that decide when this is reported:");
            text += if text.is_empty() { "" } else { "\n" };
            text += &screen.paint(Paint::Strong, &clean(&heading));
            text += &format!("\n\n{}", screen.paragraph(4, &list.join(", ")));
        }
        (!text.is_empty()).then_some(text)
    }

    fn open_section(
        &self,
        names: impl Iterator<Item = &'static str>,
        screen: Screen,
    ) -> Option<String> {
        let entries: Vec<_> = names.filter_map(|name| self.open_entry(name, screen)).collect();
        let heading = format!(
            "This may rest on an open point of {}, where another compiler may differ:",
            self.language.title
        );
        (!entries.is_empty())
            .then(|| format!("{}\n\n{}", screen.paint(Paint::Strong, &heading), entries.join("\n")))
    }

    /// A point with its question and its ruling, if a dialect in scope leaves it open.
    fn open_entry(&self, name: &str, screen: Screen) -> Option<String> {
        let dialects = self.leaving_open(name);
        let question = Question::named(name, dialects.first()?)?;
        let heading = format!("{name}, open in {}", listed(&dialects));
        Some(screen.paragraph(2, &clean(&heading)) + &details(&question, 4, screen))
    }

    fn leaving_open(&self, name: &str) -> Vec<&'static Dialect> {
        let built_in = self.language.dialects.iter().filter(|_| self.dialect.is_none());
        built_in.chain(self.dialect).filter(|dialect| dialect.leaves_open(name)).collect()
    }

    /// The page of a switch or an open point.
    pub(super) fn question_page(&self, name: &str, screen: Screen) -> Option<String> {
        let any = self.dialect.unwrap_or(self.language.default_dialect());
        let (switch, point) = (any.variation.find_switch(name), any.variation.open_point(name));
        let what = switch.map(|_| "switch").or(point.map(|_| "open point"))?;
        let title = format!("The {what} {name} of {}", self.language.title);
        let mut parts = vec![screen.paint(Paint::Strong, &title) + "\n"];
        parts.extend(switch.into_iter().flat_map(|switch| self.switch_parts(switch, screen)));
        let open_in = self.leaving_open(name);
        if point.is_some() || !open_in.is_empty() {
            let status = match &open_in[..] {
                [] => format!("This is settled in {any}."),
                dialects => format!("This is open in {}.", listed(dialects)),
            };
            parts.push(screen.paragraph(0, &clean(&status)));
            let question = Question::named(name, open_in.first().unwrap_or(&any))?;
            parts.push(details(&question, 4, screen));
        }
        Some(parts.join("\n"))
    }

    fn switch_parts(&self, switch: &Switch, screen: Screen) -> Vec<String> {
        let mut parts = vec![screen.paragraph(0, switch.about)];
        if switch.kind != Kind::Truth {
            let value = |(name, about): &(_, _)| screen.paragraph(4, &format!("{name}: {about}"));
            let values: String = switch.values.iter().map(value).collect();
            let number = if switch.kind == Kind::Set { "any number" } else { "one" };
            parts.push(format!("It has {number} of these values:\n\n{values}"));
        }
        let mut by_value = Map::<_, Vec<_>>::default();
        let built_in = self.language.dialects.iter().filter(|&own| Some(own) != self.dialect);
        for dialect in self.dialect.into_iter().chain(built_in) {
            by_value.entry(switch.setting(dialect)).or_default().push(dialect);
        }
        let row = |(setting, dialects): (&String, &Vec<_>)| {
            screen.paragraph(4, &clean(&format!("{setting} in {}", listed(dialects))))
        };
        parts
            .push(format!("The dialects have:\n\n{}", String::from_iter(by_value.iter().map(row))));
        parts
    }
}

fn details(question: &Question, indent: usize, screen: Screen) -> String {
    let source = question.source.map(|source| format!("Source: {source}"));
    let lines = [question.question.clone(), format!("Ruling: {}", question.ruling)];
    lines.into_iter().chain(source).map(|line| screen.paragraph(indent, &line)).collect()
}

fn listed(dialects: &[&Dialect]) -> String {
    enumerate(&dialects.iter().map(ToString::to_string).collect::<Vec<_>>(), "and")
}

/// Whether a dialect finds nothing at all in a failure's example.
fn accepts_example(dialect: &'static Dialect, failure: &Failure) -> bool {
    let mut options = Options::default().in_dialect(dialect);
    options.deny.push(failure.code.into());
    options.with.extend(failure.option.map(String::from));
    [failure.failing_example(), failure.passing_example()].iter().all(|program| {
        let subject = Subject::new(Source::new("example", program).unwrap_or_default(), &options);
        subject.is_ok_and(|subject| subject.is_valid_in(dialect))
    })
}
