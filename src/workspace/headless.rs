//! The debugger without a terminal, for tests and scripts.

use ratatui::layout::Size;

use crate::debugger::{Line, expand};
use crate::error::Error;
use crate::plan::Run;
use crate::text::printable;
use crate::tui::App;
use crate::view::Theme;

/// Runs debugger commands on a [`Run`], as `amoebug --batch` does.
///
/// ```
/// use amoebug::{Debugger, Scenario};
///
/// let run = Scenario::parse("start: [[0, 0], [0, 1], [0, 2]]\nalgorithm: monotone2line")?.run()?;
/// let mut debugger = Debugger::new(run);
/// debugger.execute("step 3")?;
/// assert_eq!(debugger.execute("print position")?, "1.5\n");
/// # Ok::<(), amoebug::Error>(())
/// ```
pub struct Debugger {
    app: App,
}

impl Debugger {
    /// At position 0, with a screen of 80 by 24 in plain ASCII.
    pub fn new(run: Run) -> Debugger {
        let title = run.name.clone().unwrap_or_else(|| "run".into());
        Debugger { app: App::new(run, title, Theme::PLAIN, Size::new(80, 24)) }
    }

    /// Runs one command of `docs/commands.md`, and returns what it prints.
    ///
    /// `frame` prints the screen. Unlike [`Run::frame`], its look may change between releases.
    ///
    /// # Errors
    /// If the command cannot be used.
    pub fn execute(&mut self, command: &str) -> Result<String, Error> {
        let mut printed = String::new();
        for line in expand(Line::typed(command))? {
            let output = self.app.execute(&line.text).map_err(|error| line.blame(error))?;
            printed.extend(output.lines.iter().map(|line| printable(line) + "\n"));
        }
        Ok(printed)
    }
}
