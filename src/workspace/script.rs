//! Commands from a script, which waits for each one's answer.

use ratatui::layout::Size;

use super::opening::Opened;
use super::output::{Output, Request};
use super::state::Workspace;
use super::viewer::Window;
use crate::debugger::Line;
use crate::error::{Error, Result};
use crate::plan::Run;
use crate::text::printable;
use crate::view::Theme;

impl Workspace {
    /// Runs a line, or for `source` many, and hands what each prints to `print`. Returns the
    /// request, like one to quit, that has ended them.
    pub fn execute(
        &mut self,
        mut line: Line,
        mut print: impl FnMut(Vec<String>) -> Result<()>,
    ) -> Result<Option<Request>> {
        self.queue.clear();
        self.submit(line.clone());
        while let Some(answer) = self.advance() {
            // The outcome of slow work belongs to the line that has asked for it.
            line = answer.line.unwrap_or(line);
            let Output { lines, request, .. } = answer.output.map_err(|error| line.blame(error))?;
            print(lines)?;
            if request.is_some() {
                return Ok(request);
            }
        }
        if !self.queue.is_empty() {
            return Err(
                line.blame(Error::new("the scenario has no plan").cure("`recover` comes first"))
            );
        }
        Ok(None)
    }
}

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
    workspace: Workspace,
}

impl Debugger {
    /// At position 0, with a screen of 80 by 24 in plain ASCII.
    pub fn new(run: Run) -> Debugger {
        let window = Window { theme: Theme::PLAIN, size: Size::new(80, 24) };
        Debugger { workspace: Workspace::new(Opened::of_run(run), None, window) }
    }

    /// Runs one command of `docs/commands.md`, and returns what it prints.
    ///
    /// `frame` prints the screen. Unlike [`Run::frame`], its look may change between releases.
    ///
    /// # Errors
    /// If the command cannot be used.
    pub fn execute(&mut self, command: &str) -> Result<String, Error> {
        let mut printed = String::new();
        self.workspace.execute(Line::typed(command), |lines| {
            printed.extend(lines.iter().map(|line| printable(line) + "\n"));
            Ok(())
        })?;
        Ok(printed)
    }
}
