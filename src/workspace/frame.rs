//! The workspace as a frame, with the hints for the keys that work now.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::edit_keys;
use super::state::Workspace;
use super::viewer::Window;
use super::worker::Work;
use crate::debugger::Focus;
use crate::debugger::describe::FINISHED;
use crate::format::file_name;
use crate::view::{Camera, Footer, Message, Overlay, Screen, legend};

/// What a screen lays over the frame.
#[derive(Default)]
pub(crate) struct Covering<'a> {
    /// How much of the moves is made, if they are shown under way.
    pub glide: Option<f64>,
    pub message: Option<Message>,
    pub footer: Option<Footer<'a>>,
    pub overlay: Option<&'a Overlay>,
}

impl Workspace {
    /// For a script, which can wait for the chart.
    pub fn frame(&self) -> Buffer {
        if self.viewer.needs_measures(&self.session) {
            self.session.timeline.run().measure_now();
        }
        let size = self.viewer.window.size;
        let mut buffer = Buffer::empty(Rect::new(0, 0, size.width, size.height));
        self.draw(Covering::default(), &mut buffer);
        buffer
    }

    /// Returns where the terminal's cursor belongs.
    pub fn draw(&self, covering: Covering, buffer: &mut Buffer) -> Option<Position> {
        self.with_screen(covering, |screen| match &self.viewer.edit_view {
            Some(edit_view) => screen.draw_edit_view(edit_view, &edit_keys::panel(), buffer),
            None => screen.draw(buffer),
        })
    }

    /// Of the glyphs that are on the screen.
    pub(super) fn legend(&self) -> Vec<String> {
        let Window { theme, size } = self.viewer.window;
        let window = Rect::new(0, 0, size.width, size.height);
        let glyphs = self.with_screen(Covering::default(), |screen| match &self.viewer.edit_view {
            Some(edit_view) => screen.edit_glyphs(edit_view, window),
            None => screen.glyphs(window),
        });
        let mut lines = legend(&glyphs, theme);
        lines.extend(["", "`help` has all glyphs."].map(String::from));
        lines
    }

    fn with_screen<T>(&self, covering: Covering, look: impl FnOnce(&Screen) -> T) -> T {
        let (viewer, focus) = (&self.viewer, self.viewer.focus(&self.session));
        let camera = viewer.camera_on(&self.session, &focus);
        look(&Screen {
            title: &self.title(),
            session: &self.session,
            outline: &viewer.outline,
            choices: &viewer.choices,
            focus: &focus,
            camera: &camera,
            glide: covering.glide,
            theme: viewer.window.theme,
            cursor: viewer.cursor,
            activity: self.activity(),
            has_plan: self.has_plan,
            message: &covering.message.unwrap_or_else(|| self.message()),
            footer: covering.footer.unwrap_or_else(|| Footer::Hints(self.hints(&focus, &camera))),
            overlay: covering.overlay,
        })
    }

    fn activity(&self) -> Option<String> {
        match self.worker.activity() {
            None if self.is_a_command_waiting_for_measures() => Some("measuring the run".into()),
            activity => activity,
        }
    }

    fn title(&self) -> String {
        let name = self.document.draft().basis.name.clone();
        let name = name.or(self.file().map(file_name)).unwrap_or_else(|| self.input_name());
        if self.document.is_unsaved() { format!("*{name}") } else { name }
    }

    /// Whether the command line names a planner or an algorithm, and the run on show is not theirs.
    pub fn is_the_planner_idle(&self) -> bool {
        let is_named = self.job.as_ref().is_some_and(|job| job.recipe.plans());
        is_named && self.session.timeline.run().was_finished && self.document.draft().is_unedited()
    }

    fn message(&self) -> Message {
        let mut message = self.viewer.message.clone();
        // Stored steps are easily taken for the planner's, so this stays whatever else is said.
        if self.is_the_planner_idle() && !message.text.contains(FINISHED) {
            message.text += &format!("\n{FINISHED}");
        }
        message
    }

    fn hints(&self, focus: &Focus, camera: &Camera) -> Vec<(&'static str, &'static str)> {
        let viewer = &self.viewer;
        let hints: &[(&str, &str)] = match self.work() {
            Work::Searching => &[("Ctrl-C", "keep the best so far"), ("q", "quit")],
            _ if viewer.cursor.is_some() => &[("arrows", "move"), ("Enter", "done")],
            Work::Planning => &[("+-", "zoom"), ("Ctrl-C", "stop planning"), ("q", "quit")],
            _ if viewer.edit_view.is_some() => &edit_keys::HINTS,
            _ if viewer.is_playing => &[("Space", "pause"), ("<>", "speed"), ("q", "quit")],
            _ => return self.hints_at_rest(focus, camera),
        };
        hints.to_vec()
    }

    fn hints_at_rest(&self, focus: &Focus, camera: &Camera) -> Vec<(&'static str, &'static str)> {
        let (timeline, theme) = (&self.session.timeline, self.viewer.window.theme);
        let (is_at_end, has_a_span) =
            (timeline.is_at_end(), self.session.selected_span().is_some());
        let hints = [
            (true, theme.pick("←→", "Left/Right"), "step"),
            (timeline.run().has_failed() && !is_at_end, "!", "fault"),
            (!is_at_end, "c", "continue"),
            (is_at_end, "g", "start"),
            (timeline.fault().is_some() && has_a_span, "F", "span start"),
            (focus.has_others && !is_at_end, "Tab", "next place"),
            (true, ":", "command"),
            (camera.small.is_some(), "x", "swap"),
            (true, "e", "edit"),
            (self.session.stack().len() > 1, theme.pick("↑↓", "Up/Down"), "stack"),
            (true, "i", "ids"),
            (has_a_span, "b", "break"),
            (!is_at_end, "Space", "play"),
            (true, "s", "select"),
            (true, "+-", "zoom"),
            (true, "hjkl", "pan"),
            (true, "L", "legend"),
            (true, "?", "help"),
            (true, "q", "quit"),
        ];
        hints.into_iter().filter(|&(works, ..)| works).map(|(_, key, what)| (key, what)).collect()
    }
}
