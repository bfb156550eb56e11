//! The table of keys. Each stands for a command line, so keys can do nothing that scripts cannot.

use crate::debugger::{find, parse};

/// The names of some keys, and their line.
#[rustfmt::skip]
pub(crate) const KEYS: &[(&str, &str)] = &[
    ("Right", "step"), ("Left", "back"), ("n", "next"), ("p", "prev"),
    ("PgDn", "next 10"), ("PgUp", "prev 10"),
    ("c", "continue"), ("R", "reverse-continue"), ("f", "finish"), ("F", "reverse-finish"),
    ("g Home", "goto start"), ("G End", "goto end"), ("!", "goto fault"),
    ("Space", "play"), (">", "speed faster"), ("<", "speed slower"),
    ("b", "toggle"), ("Up", "up"), ("Down", "down"), ("Tab", "visit"), ("S-Tab", "visit -1"),
    ("s", "cursor"), ("S", "select none"),
    ("+ =", "zoom in"), ("-", "zoom out"), ("z", "fit"), ("Z", "zoom auto"), ("x", "swap"),
    ("h", "pan left"), ("j", "pan down"), ("k", "pan up"), ("l", "pan right"),
    ("w", "follow"), ("H", "hold"), ("v", "glide"), ("P", "panes"),
    ("i", "ids"), ("m", "mouse"), ("W", "who"), ("L", "legend"),
    ("e", "edit"), ("r", "reload"), ("?", "help"), ("q", "quit"),
];

/// A count repeats a line at most this often.
const MOST_REPEATS: usize = 1000;

pub(crate) fn line_for(key: &str) -> Option<&'static str> {
    KEYS.iter().find(|(keys, _)| keys.split(' ').any(|own| own == key)).map(|&(_, line)| line)
}

pub(crate) fn is_repeatable(line: &str) -> bool {
    matches!(parse(line), Ok(Some(parsed)) if parsed.command.is_repeatable())
}

/// The lines that a command line stands for after a count, like `5n`.
pub(crate) fn counted(line: &str, count: usize) -> Vec<String> {
    let (word, argument) = line.split_once(' ').unwrap_or((line, ""));
    if matches!(line, "goto start" | "goto end") {
        vec![format!("goto {count}")]
    } else if find(word).is_ok_and(|spec| spec.takes_a_count()) {
        vec![format!("{word} {}", count as i64 * i64::from(argument.parse().unwrap_or(1i32)))]
    } else if is_repeatable(line) {
        vec![line.into(); count.min(MOST_REPEATS)]
    } else {
        vec![line.into()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_key_is_bound_once_and_to_a_valid_command() {
        for &(keys, line) in KEYS {
            assert!(parse(line).unwrap().is_some());
            assert!(keys.split(' ').all(|key| line_for(key) == Some(line)), "{line}");
        }
        assert!(["[", "A", "B", "C", "D", "O", ":"].into_iter().all(|key| line_for(key).is_none()));
    }
}
