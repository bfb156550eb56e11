//! The line that is typed after `:`, with history and completion.

const MAX_BYTES: usize = 1000;

#[derive(Debug, Default)]
pub(crate) struct Prompt {
    /// The text before and after the cursor.
    pub before: String,
    pub after: String,
    pub history: Vec<String>,
    /// How far back in the history the line is from, and what had been typed before going there.
    recalled: Option<(usize, String)>,
    /// The completions that Tab goes round, and the current one.
    completing: Option<(Vec<String>, usize)>,
}

#[derive(Clone, Copy)]
pub(crate) enum Edit {
    Insert(char),
    Backspace,
    Delete,
    DeleteWord,
    DeleteToStart,
    DeleteToEnd,
    Left,
    Right,
    Home,
    End,
    Older,
    Newer,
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

    pub fn edit(&mut self, edit: Edit) {
        self.completing = None;
        let (before, after) = (&mut self.before, &mut self.after);
        let first_of = |text: &mut String| (!text.is_empty()).then(|| text.remove(0));
        match edit {
            Edit::Insert(c) => before.extend((before.len() + after.len() < MAX_BYTES).then_some(c)),
            Edit::Backspace => drop(before.pop()),
            Edit::Delete => drop(first_of(after)),
            Edit::DeleteWord => {
                before.truncate(before.trim_end().rfind(' ').map_or(0, |space| space + 1))
            }
            Edit::DeleteToStart => before.clear(),
            Edit::DeleteToEnd => after.clear(),
            Edit::Left => before.pop().into_iter().for_each(|c| after.insert(0, c)),
            Edit::Right => before.extend(first_of(after)),
            Edit::Home => after.insert_str(0, &std::mem::take(before)),
            Edit::End => before.push_str(&std::mem::take(after)),
            Edit::Older => self.recall(1),
            Edit::Newer => self.recall(-1),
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
