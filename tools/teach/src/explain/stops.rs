//! Examples of the errors that only a run finds. Each is run when it is shown.

use sem_core::rules::both_examples;
use sem_core::source::Source;
use sem_driver::text::{Paint, Screen, Style};
use sem_driver::{Captured, Options};

use super::{Scope, example};

/// An entry of `stops.txt`: `== code flags`, and a program in which `«wrong⇒right»` marks the fix.
pub struct Stop {
    /// The code that the run reports.
    pub code: &'static str,
    /// The flags of `sem run`.
    flags: &'static str,
    /// The program that has the error, and the same program fixed.
    pub programs: [String; 2],
}

impl Stop {
    /// All of them.
    pub fn all() -> impl Iterator<Item = Stop> {
        include_str!("stops.txt").split("== ").filter_map(|entry| {
            let (heading, text) = entry.split_once('\n')?;
            let (code, flags) = heading.split_once(' ')?;
            Some(Stop { code, flags, programs: both_examples(text) })
        })
    }

    fn flag(&self, name: &str) -> Option<&'static str> {
        self.flags.split(' ').skip_while(|word| *word != name).nth(1)
    }

    /// What its flags say.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.language = self.flag("--lang").map(String::from);
        options.dialect = self.flag("--dialect").map(String::from);
        if let Some(steps) = self.flag("--max-steps").and_then(|steps| steps.parse().ok()) {
            options.limits.steps = steps;
        }
        if let Some(Ok(mebibytes)) =
            self.flag("--max-memory").map(|it| it.trim_end_matches('M').parse::<u64>())
        {
            options.limits.memory_bytes = mebibytes << 20;
        }
        options
    }

    /// What `sem run` says of the program that has the error, when it is given no input.
    fn ending(&self, style: Style) -> Option<String> {
        let source = Source::new("example", &*self.programs[0]).ok()?;
        let run = sem_driver::run(source, &self.options(), &mut &[][..], &mut Captured::default());
        Some(run.ok()?.draw_ending(style))
    }
}

/// The example of a code, in a language that is asked about if there is one.
pub(super) fn sections(code: &str, scopes: &[Scope], screen: Screen) -> Vec<String> {
    let is_elsewhere =
        |stop: &Stop| scopes.iter().all(|it| Some(it.language.name) != stop.flag("--lang"));
    let Some(stop) = Stop::all().filter(|stop| stop.code == code).min_by_key(is_elsewhere) else {
        return Vec::new();
    };
    let ([failing, passing], heading) =
        (&stop.programs, |text: &str| screen.paint(Paint::Strong, text) + "\n");
    vec![
        heading(&format!("This passes the checker. With `sem run {}` and no input:", stop.flags)),
        example(failing, passing, ('✗', Paint::Wrong), screen),
        stop.ending(screen.style).unwrap_or_default().trim_end().to_string() + "\n",
        heading("This is fixed:"),
        example(passing, failing, ('✓', Paint::Right), screen),
    ]
}
