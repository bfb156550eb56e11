//! The lines of each entry of `steps`. serde tells a place only with an error, so this is a pass of
//! its own, over a text that serde has accepted.

use saphyr_parser::{Event, Parser};

use super::source::{Source, Syntax};

/// As much of a document as tells its shape.
enum Token<'a> {
    Open,
    Close,
    Scalar(&'a str),
}

/// Follows the tokens of a document, which is a map.
#[derive(Default)]
struct Walk {
    depth: usize,
    /// The keys and values of the document so far.
    items: usize,
    in_steps: bool,
    steps: Vec<[u32; 2]>,
}

impl Walk {
    fn see(&mut self, token: Token, line: usize) {
        if let Token::Close = token {
            return self.depth -= 1;
        }
        match (self.depth, self.steps.last_mut()) {
            (1, _) if self.items.is_multiple_of(2) => {
                self.in_steps =
                    matches!(token, Token::Scalar(key) if key.trim().eq_ignore_ascii_case("steps"));
            }
            (2, _) if self.in_steps => self.steps.push([line as u32; 2]),
            (3.., Some([_, last])) if self.in_steps => *last = line as u32,
            _ => {}
        }
        self.items += usize::from(self.depth == 1);
        self.depth += usize::from(matches!(token, Token::Open));
    }

    fn yaml(&mut self, text: &str) {
        for (event, span) in Parser::new_from_str(text).map_while(Result::ok) {
            let token = match &event {
                Event::MappingStart(..) | Event::SequenceStart(..) => Token::Open,
                Event::MappingEnd | Event::SequenceEnd => Token::Close,
                Event::Scalar(text, ..) => Token::Scalar(text),
                Event::Alias(_) => Token::Scalar(""),
                _ => continue,
            };
            self.see(token, span.start.line());
        }
    }

    fn json(&mut self, text: &str) {
        let (bytes, mut at, mut line) = (text.as_bytes(), 0, 1);
        while let Some(&byte) = bytes.get(at) {
            let start = at;
            at += 1;
            match byte {
                b'\n' => line += 1,
                b' ' | b'\t' | b',' | b':' => {}
                b'{' | b'[' => self.see(Token::Open, line),
                b'}' | b']' => self.see(Token::Close, line),
                b'"' => {
                    while bytes[at] != b'"' {
                        at += 1 + usize::from(bytes[at] == b'\\');
                    }
                    self.see(Token::Scalar(&text[start + 1..at]), line);
                    at += 1;
                }
                _ => {
                    at += bytes[at..].iter().take_while(|byte| !b",]} \n".contains(byte)).count();
                    self.see(Token::Scalar(""), line);
                }
            }
        }
    }
}

/// The first and the last line of each step. Steps that an alias stands for are not among them.
pub(super) fn of_steps(source: &Source) -> Vec<[u32; 2]> {
    let mut walk = Walk::default();
    match source.syntax {
        Syntax::Yaml => walk.yaml(source.text),
        Syntax::Json => walk.json(source.text),
    }
    walk.steps
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::flow;

    #[test]
    fn every_style_gives_the_same_lines_on_both_paths() {
        let text = "name: steps\nstart: [[0, 0]]\nSteps:\n  # first\n  - {}\n  - label: \"a \\\" ]\"\n    \
            contract:\n      - 1\n\n  - {expand: [{id: 0,\n      dir: E}]}\nspans:\n  - {name: steps}\n";
        let (json, lines) = (flow::to_json(text).unwrap(), [[5, 5], [6, 8], [10, 11]]);
        assert_eq!(of_steps(&Source { text, syntax: Syntax::Yaml }), lines);
        assert_eq!(of_steps(&Source::json(&json)), lines);
    }
}
