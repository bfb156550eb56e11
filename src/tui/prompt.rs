//! The line that is typed after `:`, with history and completion.

use crossterm::event::KeyCode::{Backspace, Char, Delete, Down, End, Home, Left, Right, Up};

use super::key::Key::{self, Ctrl, Plain};

const MAX_BYTES: usize = 1000;

#[derive(Debug, Default)]
pub(super) struct Prompt {
    /// The text before and after the cursor.
    pub before: String,
    pub after: String,
    pub history: Vec<String>,
    /// How far back in the history the line is from, and what had been typed before going there.
    recalled: Option<(usize, String)>,
    /// The completions that Tab goes round, and the current one.
    completing: Option<(Vec<String>, usize)>,
}

impl Prompt {
    fn set(&mut self, line: String) {
        (self.before, self.after) = (line, String::new());
    }

    pub fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }

    /// Empties the prompt, and returns its line.
    pub fn take(&mut self) -> String {
        (self.recalled, self.completing) = (None, None);
        std::mem::take(&mut self.before) + &std::mem::take(&mut self.after)
    }

    pub fn submit(&mut self) -> String {
        let line = self.take();
        if !line.trim().is_empty() && self.history.last() != Some(&line) {
            self.history.push(line.clone());
        }
        line
    }

    pub fn paste(&mut self, text: &str) {
        for c in text.trim_end_matches(['\r', '\n']).chars().take(MAX_BYTES) {
            self.edit(Plain(Char(if c.is_control() { ' ' } else { c })));
        }
    }

    /// The keys are those of a shell.
    pub fn edit(&mut self, key: Key) {
        self.completing = None;
        let (before, after) = (&mut self.before, &mut self.after);
        match key {
            Plain(Char(c)) if before.len() + after.len() < MAX_BYTES => before.push(c),
            Plain(Backspace) => drop(before.pop()),
            Plain(Delete) | Ctrl('d') if !after.is_empty() => drop(after.remove(0)),
            Plain(Left) | Ctrl('b') => after.insert_str(0, &String::from_iter(before.pop())),
            Plain(Right) | Ctrl('f') if !after.is_empty() => before.push(after.remove(0)),
            Plain(Home) | Ctrl('a') => after.insert_str(0, &std::mem::take(before)),
            Plain(End) | Ctrl('e') => before.push_str(&std::mem::take(after)),
            Plain(Up) | Ctrl('p') => self.recall(1),
            Plain(Down) | Ctrl('n') => self.recall(-1),
            Ctrl('w') => before.truncate(before.trim_end().rfind(' ').map_or(0, |space| space + 1)),
            Ctrl('u') => before.clear(),
            Ctrl('k') => after.clear(),
            _ => {}
        }
    }

    fn recall(&mut self, older: isize) {
        let (age, typed) = self.recalled.take().unwrap_or_else(|| (0, self.take()));
        match age.saturating_add_signed(older).min(self.history.len()) {
            0 => self.set(typed),
            age => {
                self.set(self.history[self.history.len() - age].clone());
                self.recalled = Some((age, typed));
            }
        }
    }

    /// Takes the first completion, or on a further Tab the next. Returns all of them.
    pub fn complete(&mut self, completions: impl FnOnce(&str) -> Vec<String>) -> Vec<String> {
        let (all, index) = match self.completing.take() {
            Some((all, index)) => (all, index + 1),
            None => (completions(&self.before), 0),
        };
        match &all[..] {
            [] => {}
            [only] => self.before = format!("{only} "),
            _ => {
                self.before = all[index % all.len()].clone();
                self.completing = Some((all.clone(), index));
            }
        }
        all
    }
}
