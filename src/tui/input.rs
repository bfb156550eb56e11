//! What keys, pasted text and the mouse do in each mode.

use std::sync::atomic::Ordering::Relaxed;

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::app::{App, Demand, Mode};
use super::key::{self, Key, pointed_way};
use super::questions::{self, Question, Then};
use crate::debugger::{complete, last_word};
use crate::grid::Node;
use crate::plan::MAX_ROUNDS;
use crate::text::some_of;
use crate::workspace::{Work, Workspace, keys};

impl App {
    pub(super) fn handle(&mut self, event: Event) {
        match event {
            Event::Key(event) => {
                // Esc and the key after it, sent together, arrive as that key with Alt.
                let has_only_alt = event.modifiers - KeyModifiers::SHIFT == KeyModifiers::ALT;
                if has_only_alt && matches!(event.code, KeyCode::Char(_)) {
                    self.key(Key::Plain(KeyCode::Esc));
                }
                if let Some(key) = Key::of(event) {
                    self.key(key);
                }
            }
            Event::Paste(text) => {
                (self.mode, self.workspace.viewer.cursor) = (Mode::Prompt, None);
                self.prompt.paste(&text);
            }
            Event::Mouse(event) if self.workspace.viewer.has_mouse => self.click(event),
            _ => {}
        }
    }

    /// Takes the workspace's news, and goes on with the keys that have waited for it.
    pub(super) fn catch_up(&mut self) {
        self.show_answers();
        if !self.workspace.is_busy() {
            for key in std::mem::take(&mut self.memory.typed_ahead) {
                self.key(key);
            }
        }
        // No key that was typed before the question may be taken for its answer.
        let is_typing = self.mode != Mode::Normal || !self.memory.typed_ahead.is_empty();
        let can_ask = self.workspace.work() != Work::Planning && !is_typing;
        if can_ask && !self.memory.was_recovery_offered {
            self.memory.was_recovery_offered = true;
            if self.workspace.has_left_edits() {
                self.ask(&questions::RECOVER);
            }
        }
    }

    fn key(&mut self, key: Key) {
        let (count, viewer) = (self.memory.count.take(), &self.workspace.viewer);
        match (key, &self.mode, viewer.cursor) {
            (Key::Ctrl('z'), ..) => self.demand = Some(Demand::Suspend),
            (Key::Ctrl('l'), ..) => self.demand = Some(Demand::Repaint),
            (Key::Ctrl('c'), ..) => self.interrupt(),
            (_, Mode::Prompt, _) => self.prompt_key(key),
            (Key::Plain(code), Mode::Question(question), _) => self.answer(question, code),
            (Key::Plain(code), Mode::Overlay(_), _) => self.overlay_key(code),
            (Key::Plain(code), Mode::Normal, Some(node)) => self.cursor_key(code, node),
            (_, Mode::Normal, None) if viewer.edit_view.is_some() => self.edit_key_in_its_turn(key),
            (Key::Plain(code), Mode::Normal, None) => self.normal_key(code, count),
            (Key::Ctrl(_), ..) => {}
        }
    }

    fn normal_key(&mut self, code: KeyCode, count: Option<usize>) {
        let line = match code {
            KeyCode::Char(':') => return self.begin_line(""),
            KeyCode::Char(digit @ '0'..='9') => {
                let count =
                    (count.unwrap_or(0) * 10 + digit as usize - '0' as usize).min(MAX_ROUNDS);
                self.memory.count = Some(count);
                return self.say(format!("{count}: now a key, like n or G"));
            }
            KeyCode::Enter => self.memory.repeated.clone(),
            _ => keys::line_for(&key::name(code)).map(String::from),
        };
        match (line, count) {
            (Some(line), Some(count)) => self.submit_all(keys::counted(&line, count)),
            (Some(line), None) => self.submit(&line),
            (None, _) => {}
        }
    }

    fn edit_key_in_its_turn(&mut self, key: Key) {
        let must_wait = self.workspace.is_busy() && key != Key::Plain(KeyCode::Char('q'));
        if must_wait || !self.memory.typed_ahead.is_empty() {
            self.memory.typed_ahead.push(key);
        } else {
            self.edit_key(key);
        }
    }

    fn overlay_key(&mut self, code: KeyCode) {
        let (Mode::Overlay(overlay), size) = (&mut self.mode, self.workspace.viewer.window.size)
        else {
            return;
        };
        let page = size.height as isize - 4;
        match code {
            KeyCode::Down | KeyCode::Char('j') => overlay.scroll(1, size),
            KeyCode::Up | KeyCode::Char('k') => overlay.scroll(-1, size),
            KeyCode::PageDown | KeyCode::Char(' ') => overlay.scroll(page, size),
            KeyCode::PageUp => overlay.scroll(-page, size),
            KeyCode::Esc | KeyCode::Enter | KeyCode::Char('q' | '?' | 'L') => self.leave_the_mode(),
            _ => self.leave_the_mode_with(code),
        }
    }

    fn cursor_key(&mut self, code: KeyCode, node: Node) {
        let Workspace { viewer, session, .. } = &mut self.workspace;
        match (code, pointed_way(code, node)) {
            (_, Some(dir)) => viewer.move_cursor(session, node + dir),
            (KeyCode::Enter | KeyCode::Esc | KeyCode::Char('s'), _) => self.leave_the_mode(),
            _ => self.leave_the_mode_with(code),
        }
    }

    fn leave_the_mode(&mut self) {
        (self.mode, self.workspace.viewer.cursor) = (Mode::Normal, None);
    }

    /// A key that means nothing in a mode ends it, and does what it always does.
    fn leave_the_mode_with(&mut self, code: KeyCode) {
        self.leave_the_mode();
        self.key(Key::Plain(code));
    }

    fn answer(&mut self, question: &Question, code: KeyCode) {
        // The letters of a command are no answers.
        if code == KeyCode::Char(':') {
            return self.begin_line("");
        }
        // A key that is no answer is passed over, since it may have been typed ahead.
        let Some(then) = question.answer_to(code) else { return };
        self.mode = Mode::Normal;
        match then {
            Then::Run(line) => self.submit(line),
            Then::SaveAndQuit => self.save_and_then(&["quit"]),
            Then::Nothing => {}
        }
    }

    /// Ctrl-C ends the innermost thing that is going on.
    fn interrupt(&mut self) {
        self.workspace.session.interrupt.store(false, Relaxed);
        if self.memory.was_interrupted {
            self.memory.was_interrupted = false;
        } else if self.mode == Mode::Prompt {
            self.prompt_key(Key::Plain(KeyCode::Esc));
        } else if self.workspace.is_busy() {
            self.workspace.interrupt();
            if !self.workspace.is_busy() {
                self.memory.typed_ahead.clear();
            }
        } else if self.workspace.viewer.is_playing {
            self.workspace.viewer.is_playing = false;
            self.say("paused");
        } else if let Mode::Question(_) = self.mode {
            // The edits stay on the disk, to be offered at the next start.
            self.demand = Some(Demand::Quit);
        } else {
            self.submit("quit");
        }
    }

    fn prompt_key(&mut self, key: Key) {
        let is_past_the_start = key == Key::Plain(KeyCode::Backspace) && self.prompt.is_empty();
        if key == Key::Plain(KeyCode::Esc) || is_past_the_start {
            self.mode = Mode::Normal;
            self.prompt.take();
        } else if key == Key::Plain(KeyCode::Enter) {
            self.mode = Mode::Normal;
            let line = self.prompt.submit();
            match self.memory.repeated.clone() {
                Some(again) if line.trim().is_empty() => self.submit(&again),
                _ => self.submit(&line),
            }
        } else if key == Key::Plain(KeyCode::Tab) {
            let run = self.workspace.session.timeline.run();
            let all = self.prompt.complete(|line| complete(line, run));
            self.say(some_of(all.iter().map(|line| last_word(line)), 14));
        } else {
            self.prompt.edit(key);
        }
    }

    fn click(&mut self, event: MouseEvent) {
        let Workspace { viewer, session, .. } = &mut self.workspace;
        match event.kind {
            MouseEventKind::ScrollUp => self.submit("zoom in"),
            MouseEventKind::ScrollDown => self.submit("zoom out"),
            _ if viewer.edit_view.is_some() => self.edit_click(event),
            MouseEventKind::Down(MouseButton::Left) => {
                viewer.select_at(session, event.column, event.row)
            }
            _ => {}
        }
    }
}
