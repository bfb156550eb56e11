//! Rewrites plain YAML as JSON, line for line, so that plans open quickly and in little memory.
//!
//! It knows indented maps and lists, brackets, simple words, double quotes and comments, which
//! covers all that we write. It declines anything else, and serde_yaml then reads the file.

use super::variables::{is_the_key_of_a_value, plain_as_json};

#[derive(Clone, Copy, PartialEq)]
enum Block {
    Map,
    List,
}

struct Translator<'a> {
    text: &'a str,
    at: usize,
    line_start: usize,
    out: String,
    /// The open blocks and their columns.
    blocks: Vec<(Block, usize)>,
    wants_value: bool,
    /// Whether a variable's value comes next. Any other word is read from a string as well.
    is_before_a_variables_value: bool,
}

pub(super) fn to_json(text: &str) -> Option<String> {
    // YAML takes these for line breaks or refuses them, and JSON does neither.
    let is_odd = |c: char| {
        c.is_control() && c != '\n'
            || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    if text.bytes().any(|byte| !(b' '..=b'~').contains(&byte) && byte != b'\n')
        && text.contains(is_odd)
    {
        return None;
    }
    let out = String::with_capacity(text.len() + text.len() / 8);
    let mut translator = Translator {
        text,
        at: 0,
        line_start: 0,
        out,
        blocks: Vec::new(),
        wants_value: true,
        is_before_a_variables_value: false,
    };
    while translator.skip_blanks().is_some() {
        translator.line()?;
    }
    translator.close_while(|_| true);
    (!translator.wants_value).then_some(translator.out)
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_.+-".contains(&byte)
}

impl<'a> Translator<'a> {
    fn peek(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.at + ahead).copied()
    }

    fn is_break(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), None | Some(b' ' | b'\n'))
    }

    fn rest_of_line(&self) -> &'a str {
        self.text[self.at..].split('\n').next().unwrap_or("")
    }

    fn word(&self) -> &'a str {
        let rest = &self.text[self.at..];
        &rest[..rest.bytes().position(|byte| !is_word(byte)).unwrap_or(rest.len())]
    }

    /// Moves to the next byte that counts, if there is one.
    fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            match self.peek(0)? {
                b' ' => self.at += 1,
                b'\n' => {
                    self.out.push('\n');
                    self.at += 1;
                    self.line_start = self.at;
                }
                b'#' if self.at == self.line_start || self.text[..self.at].ends_with(' ') => {
                    self.at += self.rest_of_line().len()
                }
                byte => return Some(byte),
            }
        }
    }

    /// One line: any dashes, perhaps a key, and perhaps a value.
    fn line(&mut self) -> Option<()> {
        let line = self.line_start;
        if self.at == line && matches!(self.word(), "---" | "...") && self.is_break(3) {
            self.at += 3;
            let is_last = self.skip_blanks().is_none();
            return (is_last || self.blocks.is_empty() && self.line_start != line).then_some(());
        }
        let continues = |this: &mut Self| this.skip_blanks().is_some() && this.line_start == line;
        while self.peek(0) == Some(b'-') && self.is_break(1) {
            self.entry(Block::List)?;
            self.at += 1;
            if !continues(self) {
                return Some(());
            }
        }
        let key = self.word();
        if !key.is_empty() && self.peek(key.len()) == Some(b':') && self.is_break(key.len() + 1) {
            self.entry(Block::Map)?;
            self.out.extend(["\"", key, "\":"]);
            self.is_before_a_variables_value = is_the_key_of_a_value(key);
            self.at += key.len() + 1;
            if !continues(self) {
                return Some(());
            }
        }
        let is_inside = self.blocks.last().is_some_and(|&(_, column)| self.at - line > column);
        (std::mem::take(&mut self.wants_value) && is_inside).then_some(())?;
        match self.peek(0)? {
            b'[' | b'{' | b'"' => self.bracketed()?,
            _ => self.plain()?,
        }
        let line = self.line_start;
        (self.skip_blanks().is_none() || self.line_start != line).then_some(())
    }

    /// Begins an entry of a map or list in the current column.
    fn entry(&mut self, block: Block) -> Option<()> {
        let column = self.at - self.line_start;
        if self.wants_value {
            // A list may stand in the same column as its key.
            let is_inside = |&(outer, at): &(Block, usize)| {
                at < column || at == column && (outer, block) == (Block::Map, Block::List)
            };
            (self.blocks.last().is_none_or(is_inside) && self.blocks.len() < 32).then_some(())?;
            self.blocks.push((block, column));
            self.out.push(if block == Block::Map { '{' } else { '[' });
        } else {
            self.close_while(|(open, at)| {
                at > column || at == column && (open, block) == (Block::List, Block::Map)
            });
            (self.blocks.last() == Some(&(block, column))).then_some(())?;
            self.out.push(',');
        }
        self.wants_value = true;
        Some(())
    }

    fn close_while(&mut self, is_over: impl Fn((Block, usize)) -> bool) {
        while let Some((block, _)) = self.blocks.pop_if(|open| is_over(*open)) {
            self.out.push(if block == Block::Map { '}' } else { ']' });
        }
    }

    /// Text without quotes, up to the end of the line.
    fn plain(&mut self) -> Option<()> {
        let value = self.rest_of_line().split(" #").next()?.trim_end_matches(' ');
        let is_simple = value.starts_with(|c: char| c.is_alphanumeric() || c == '-')
            && !value.starts_with("- ")
            && value != "-";
        let is_special = value.contains([':', '\t']) || value.eq_ignore_ascii_case("null");
        (is_simple && !is_special).then_some(())?;
        if self.is_before_a_variables_value {
            self.out.push_str(&plain_as_json(value));
        } else {
            self.out.push_str(&serde_json::to_string(value).ok()?);
        }
        self.at += value.len();
        Some(())
    }

    /// A quoted text, or brackets with all that is in them.
    fn bracketed(&mut self) -> Option<()> {
        let (mut depth, mut latest) = (0usize, "");
        loop {
            let byte = self.skip_blanks()?;
            let token = match byte {
                b'[' | b'{' | b']' | b'}' | b',' | b':' => {
                    depth = (depth + usize::from(b"[{".contains(&byte)))
                        .checked_sub(usize::from(b"]}".contains(&byte)))?;
                    let follows_its_key = || !self.out.trim_end_matches(' ').ends_with('\n');
                    (byte != b':' || self.is_break(1) && follows_its_key()).then_some(())?;
                    self.is_before_a_variables_value =
                        byte == b':' && is_the_key_of_a_value(latest.trim_matches('"'));
                    self.out.push(char::from(byte));
                    &self.text[self.at..=self.at]
                }
                b'"' => {
                    let mut end = 1;
                    while self.peek(end).filter(|&byte| byte != b'\n')? != b'"' {
                        end += 1 + usize::from(self.peek(end)? == b'\\');
                    }
                    self.out.push_str(&self.text[self.at..=self.at + end]);
                    &self.text[self.at..=self.at + end]
                }
                _ => self.word_in_brackets()?,
            };
            self.at += token.len();
            latest = token;
            if depth == 0 {
                return Some(());
            }
        }
    }

    /// Returns the word that it has written.
    fn word_in_brackets(&mut self) -> Option<&'a str> {
        let word = self.word();
        // Two words in a row would be one text to YAML, but might fuse into one number here.
        (!word.is_empty() && self.out.trim_end().ends_with(['[', '{', ',', ':'])).then_some(())?;
        (!matches!(word, "Null" | "NULL" | "-" | "---" | "...")).then_some(())?;
        let digits = word.strip_prefix('-').unwrap_or(word);
        let is_number = word == "0"
            || digits.starts_with(|c| ('1'..='9').contains(&c))
                && digits.bytes().all(|byte| byte.is_ascii_digit());
        let is_a_key = self.peek(word.len()) == Some(b':');
        if !is_a_key && (is_number || word == "null") {
            self.out.push_str(word);
        } else if self.is_before_a_variables_value {
            self.out.push_str(&plain_as_json(word));
        } else {
            self.out.extend(["\"", word, "\""]);
        }
        Some(word)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::document;
    use crate::format::source::{Source, Syntax};
    use crate::shapes::Rng;

    const SAMPLE: &str = "---\n# a plan\nname: two words # here\nstart: [[0, 0], [1.0, 0],\n  [-1, 1, NE]]\n\
        target:\n- - 0\n  - 0\n- [1, 0]\n- [2, 0]\nsteps:\n  - expand: [{id: 1, dir: NW, carry: [2t]}]\n    \
        label: \"a \\\" #b\"\n\n  - {call: shear, from: 0, to: 1, onto: NE}\n  -\n    contract:\n      - 10\n\
        variables:\n- {at: 0, name: 1a, values: {0: 1.0, \"1\": true, 2: \"10\"}}\n- at: 1\n  name: 10\n  value: -10\n...\n";

    fn both_ways(text: &str) -> Option<[crate::error::Result<crate::Scenario>; 2]> {
        let json = to_json(text)?;
        assert_eq!(json.matches('\n').count(), text.matches('\n').count());
        Some([
            document::read(&Source::json(&json), &Default::default()),
            document::read(&Source { text, syntax: Syntax::Yaml }, &Default::default()),
        ])
    }

    #[test]
    fn the_usual_styles_are_translated() {
        let [translated, general] = both_ways(SAMPLE).unwrap();
        assert_eq!(translated.unwrap(), general.unwrap());
    }

    #[test]
    fn what_is_translated_means_the_same_as_to_serde_yaml() {
        let (rng, mut compared) = (&mut Rng::new(3), 0);
        for _ in 0..20_000 {
            let mut text = SAMPLE.as_bytes().to_vec();
            for _ in 0..rng.between(1, 3) {
                let at = rng.below(text.len());
                match rng.one_in(2) {
                    true => text.insert(at, rng.pick(b" \n-:,[]{}#\"'&*|0a")),
                    false => drop(text.remove(at)),
                }
            }
            let text = String::from_utf8(text).unwrap();
            if let Some([Ok(translated), general]) = both_ways(&text) {
                assert_eq!(Ok(translated), general, "{text}");
                compared += 1;
            }
        }
        assert!(compared > 1000, "{compared}");
    }
}
