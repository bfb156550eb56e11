//! What keys, pasted text and the mouse do in each mode, and the hints that say so.

use std::sync::atomic::Ordering::Relaxed;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::app::{App, Mode, Request};
use super::prompt::Edit;
use crate::debugger::{Control, Subject, complete, describe};
use crate::grid::{Dir, Node};
use crate::plan::MAX_ROUNDS;
use crate::text::some_of;
use crate::view::Message;
use crate::workspace::keys::{command_for, counted};

/// A key press without the ways in which terminals differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Plain(KeyCode),
    Ctrl(char),
}

impl Key {
    pub fn of(event: KeyEvent) -> Option<Key> {
        let (ctrl, alt) = (
            event.modifiers.contains(KeyModifiers::CONTROL),
            event.modifiers.contains(KeyModifiers::ALT),
        );
        Some(match event.code {
            _ if event.kind == KeyEventKind::Release => return None,
            // Both together are AltGr, which types text.
            KeyCode::Char('h') if ctrl && !alt => Key::Plain(KeyCode::Backspace),
            KeyCode::Char('j' | 'm') if ctrl && !alt => Key::Plain(KeyCode::Enter),
            KeyCode::Char(c) if ctrl && !alt => Key::Ctrl(c.to_ascii_lowercase()),
            code => Key::Plain(code),
        })
    }
}

/// Where a key moves a cursor. Going up or down zigzags, since no axis is vertical.
pub(crate) fn pointed_way(code: KeyCode, node: Node) -> Option<Dir> {
    let is_even = node.y % 2 == 0;
    Some(match code {
        KeyCode::Left | KeyCode::Char('h') => Dir::W,
        KeyCode::Right | KeyCode::Char('l') => Dir::E,
        KeyCode::Up | KeyCode::Char('k') => [Dir::NW, Dir::NE][usize::from(is_even)],
        KeyCode::Down | KeyCode::Char('j') => [Dir::SW, Dir::SE][usize::from(is_even)],
        _ => return None,
    })
}

impl App {
    pub(crate) fn handle(&mut self, event: Event) -> Option<Request> {
        match event {
            Event::Key(event) => {
                // Esc and the key after it, sent together, arrive as that key with Alt.
                if event.modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT
                    && matches!(event.code, KeyCode::Char(_))
                {
                    self.key(Key::Plain(KeyCode::Esc));
                }
                self.key(Key::of(event)?)
            }
            Event::Paste(text) => {
                self.mode = Mode::Prompt;
                let text = text.trim_end_matches(['\r', '\n']).chars().take(1000);
                text.for_each(|c| {
                    self.prompt.edit(Edit::Insert(if c.is_control() { ' ' } else { c }))
                });
                None
            }
            Event::Mouse(event) if self.mouse => self.point(event),
            _ => None,
        }
    }

    pub(crate) fn key(&mut self, key: Key) -> Option<Request> {
        let count = self.count.take();
        match (key, &mut self.mode) {
            (Key::Ctrl('z'), _) => Some(Request::Suspend),
            (Key::Ctrl('l'), _) => Some(Request::Repaint),
            (Key::Ctrl('c'), _) => self.interrupt(),
            (_, Mode::Prompt) => self.prompt_key(key),
            (Key::Plain(code), &mut Mode::Question(question)) => self.answer(question, code),
            (_, Mode::Normal) if self.pointer.is_some() => self.edit_key(key),
            (Key::Plain(code), &mut Mode::Cursor(node)) => self.cursor_key(code, node),
            (Key::Plain(code), Mode::Overlay(overlay)) => {
                let page = self.size.height as isize - 4;
                match code {
                    KeyCode::Down | KeyCode::Char('j') => overlay.scroll(1, self.size),
                    KeyCode::Up | KeyCode::Char('k') => overlay.scroll(-1, self.size),
                    KeyCode::PageDown | KeyCode::Char(' ') => overlay.scroll(page, self.size),
                    KeyCode::PageUp => overlay.scroll(-page, self.size),
                    KeyCode::Esc | KeyCode::Enter | KeyCode::Char('q' | '?' | 'L') => {
                        self.mode = Mode::Normal
                    }
                    _ => return self.leave_mode_with(code),
                }
                None
            }
            (Key::Plain(KeyCode::Char(':')), _) => {
                self.mode = Mode::Prompt;
                None
            }
            (Key::Plain(KeyCode::Char(digit @ '0'..='9')), _) => {
                let count =
                    (count.unwrap_or(0) * 10 + digit as usize - '0' as usize).min(MAX_ROUNDS);
                self.count = Some(count);
                self.message = Message {
                    text: format!("{count}: now a key, like n or G"),
                    ..Message::default()
                };
                None
            }
            (Key::Plain(KeyCode::Enter), _) => {
                self.submit_all(counted(&self.repeated.clone()?, count))
            }
            (Key::Plain(code), _) => self.submit_all(counted(command_for(code)?, count)),
            (Key::Ctrl(_), _) => None,
        }
    }

    /// A key that means nothing in a mode ends it, and does what it always does.
    fn leave_mode_with(&mut self, code: KeyCode) -> Option<Request> {
        self.mode = Mode::Normal;
        self.key(Key::Plain(code))
    }

    /// Ctrl-C ends the innermost thing that is going on.
    fn interrupt(&mut self) -> Option<Request> {
        self.session.interrupt.store(false, Relaxed);
        match self.mode {
            _ if std::mem::take(&mut self.was_interrupted) => None,
            Mode::Prompt => self.prompt_key(Key::Plain(KeyCode::Esc)),
            _ if self.planning.is_some() => Some(Request::StopPlanning),
            _ if self.editing.is_searching => Some(Request::StopPlanning),
            _ if !std::mem::take(&mut self.editing.held).is_empty() => None,
            _ if self.playing => self.submit("play off"),
            // The edits stay on the disk, to be offered at the next start.
            Mode::Question(_) => Some(Request::Quit),
            _ => self.submit("quit"),
        }
    }

    fn prompt_key(&mut self, key: Key) -> Option<Request> {
        use KeyCode::*;
        let edit = match key {
            Key::Plain(Enter) => {
                self.mode = Mode::Normal;
                let line = self.prompt.submit();
                let again = self.repeated.clone().filter(|_| line.trim().is_empty());
                return self.submit(&again.unwrap_or(line));
            }
            Key::Plain(code @ (Esc | Backspace)) if code == Esc || self.prompt.is_empty() => {
                self.mode = Mode::Normal;
                self.prompt.take();
                return None;
            }
            Key::Plain(Tab) => {
                let run = self.session.timeline.run();
                let all = self.prompt.complete(|line| {
                    complete(line, &run.span_counts().into_keys().collect::<Vec<_>>())
                });
                let last_words = all.iter().map(|line| line.rsplit(' ').next().unwrap_or(line));
                self.message = Message { text: some_of(last_words, 14), ..Message::default() };
                return None;
            }
            Key::Plain(Char(c)) => Edit::Insert(c),
            Key::Plain(Backspace) => Edit::Backspace,
            Key::Plain(Delete) | Key::Ctrl('d') => Edit::Delete,
            Key::Plain(Left) | Key::Ctrl('b') => Edit::Left,
            Key::Plain(Right) | Key::Ctrl('f') => Edit::Right,
            Key::Plain(Home) | Key::Ctrl('a') => Edit::Home,
            Key::Plain(End) | Key::Ctrl('e') => Edit::End,
            Key::Plain(Up) | Key::Ctrl('p') => Edit::Older,
            Key::Plain(Down) | Key::Ctrl('n') => Edit::Newer,
            Key::Ctrl('w') => Edit::DeleteWord,
            Key::Ctrl('u') => Edit::DeleteToStart,
            Key::Ctrl('k') => Edit::DeleteToEnd,
            _ => return None,
        };
        self.prompt.edit(edit);
        None
    }

    /// Starts on the selected amoebot, or else on the one nearest to the middle of the pane.
    pub(crate) fn begin_cursor(&mut self) {
        let (pane, structure) = (self.pane(), self.session.timeline.structure());
        let middle =
            self.director.camera.node_at(pane.x + pane.width / 2, pane.y + pane.height / 2, pane);
        self.move_cursor(
            self.session
                .amoebot
                .map_or_else(|| self.nearest_occupied(middle), |id| structure.body(id).tail()),
        );
    }

    pub(crate) fn nearest_occupied(&self, to: Node) -> Node {
        let nodes = self.session.timeline.structure().scan().map(|(_, node)| node);
        nodes.min_by_key(|&node| ((node - to).length(), node)).unwrap_or(to)
    }

    fn cursor_key(&mut self, code: KeyCode, node: Node) -> Option<Request> {
        match (code, pointed_way(code, node)) {
            (_, Some(dir)) => self.move_cursor(node + dir),
            (KeyCode::Enter | KeyCode::Esc | KeyCode::Char('s'), _) => self.mode = Mode::Normal,
            _ => return self.leave_mode_with(code),
        }
        None
    }

    fn move_cursor(&mut self, node: Node) {
        self.mode = Mode::Cursor(node);
        self.select_on(node);
        self.director.show(node, self.size);
    }

    fn select_on(&mut self, node: Node) {
        let structure = self.session.timeline.structure();
        self.message = Message { text: describe::node(structure, node), ..Message::default() };
        let subject = structure.id_at(node).map(Subject::Amoebot);
        if self.session.execute(Control::Select(subject)).is_ok() {
            self.refresh(None);
        }
    }

    fn point(&mut self, event: MouseEvent) -> Option<Request> {
        let pane = self.pane();
        match event.kind {
            MouseEventKind::ScrollUp => self.submit("zoom in"),
            MouseEventKind::ScrollDown => self.submit("zoom out"),
            _ if self.pointer.is_some() => self.edit_click(event),
            MouseEventKind::Down(MouseButton::Left)
                if pane.contains(Position::new(event.column, event.row)) =>
            {
                let node = self.director.camera.node_at(event.column, event.row, pane);
                // In an overview a cell holds many nodes, and the one in its corner may be free.
                self.select_on(if self.director.camera.is_overview() {
                    self.nearest_occupied(node)
                } else {
                    node
                });
                None
            }
            _ => None,
        }
    }

    /// Only what works now.
    pub(crate) fn hints(&self) -> Vec<(&'static str, &'static str)> {
        let (timeline, unicode) = (&self.session.timeline, self.theme.unicode);
        let (sideways, upright) =
            if unicode { ("←→", "↑↓") } else { ("Left/Right", "Up/Down") };
        let hints: &[(bool, &str, &str)] = match self.mode {
            Mode::Overlay(_) => {
                &[(true, upright, "scroll"), (true, "Space", "page"), (true, "q", "close")]
            }
            Mode::Question(question) => return question.hints(),
            _ if self.editing.is_searching => {
                &[(true, "Ctrl-C", "keep the best so far"), (true, "q", "quit")]
            }
            _ if self.pointer.is_some() && self.planning.is_none() => &[
                (true, "arrows", "point"),
                (true, ":", "command"),
                (true, "Home >", "replay"),
                (true, "+-", "zoom"),
                (true, "Esc", "leave"),
                (true, "?", "help"),
                (true, "q", "quit"),
            ],
            Mode::Cursor(_) => &[(true, "arrows", "move"), (true, "Enter", "done")],
            _ if self.planning.is_some() => {
                &[(true, "+-", "zoom"), (true, "Ctrl-C", "stop planning"), (true, "q", "quit")]
            }
            _ if self.playing => {
                &[(true, "Space", "pause"), (true, "<>", "speed"), (true, "q", "quit")]
            }
            _ => &[
                (true, sideways, "step"),
                (timeline.run().has_failed() && !timeline.is_at_end(), "!", "fault"),
                (!timeline.is_at_end(), "c", "continue"),
                (timeline.is_at_end(), "g", "start"),
                (
                    timeline.fault().is_some() && self.session.selected_span().is_some(),
                    "F",
                    "span start",
                ),
                (true, ":", "command"),
                (true, "e", "edit"),
                (self.session.stack().len() > 1, upright, "stack"),
                (true, "i", "ids"),
                (self.session.selected_span().is_some(), "b", "break"),
                (!timeline.is_at_end(), "Space", "play"),
                (true, "s", "select"),
                (true, "+-", "zoom"),
                (true, "hjkl", "pan"),
                (true, "L", "legend"),
                (true, "?", "help"),
                (true, "q", "quit"),
            ],
        };
        hints.iter().filter(|hint| hint.0).map(|&(_, key, what)| (key, what)).collect()
    }
}
