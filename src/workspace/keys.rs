//! The table of keys. Each stands for a command line, so keys can do nothing that scripts cannot.

use crossterm::event::KeyCode::{
    self, BackTab, Char, Down, End, Home, Left, PageDown, PageUp, Right, Tab, Up,
};

use crate::debugger::{find, parse};

#[rustfmt::skip]
pub(crate) const KEYS: &[(&[KeyCode], &str)] = &[
    (&[Right], "step"),
    (&[Left], "back"),
    (&[Char('n')], "next"),
    (&[Char('p')], "prev"),
    (&[PageDown], "next 10"),
    (&[PageUp], "prev 10"),
    (&[Char('c')], "continue"),
    (&[Char('R')], "reverse-continue"),
    (&[Char('f')], "finish"),
    (&[Char('F')], "reverse-finish"),
    (&[Char('g'), Home], "goto start"),
    (&[Char('G'), End], "goto end"),
    (&[Char('!')], "goto fault"),
    (&[Char(' ')], "play"),
    (&[Char('>')], "speed faster"),
    (&[Char('<')], "speed slower"),
    (&[Char('b')], "toggle"),
    (&[Up], "up"),
    (&[Down], "down"),
    (&[Tab], "sibling"),
    (&[BackTab], "sibling -1"),
    (&[Char('s')], "cursor"),
    (&[Char('S')], "select none"),
    (&[Char('+'), Char('=')], "zoom in"),
    (&[Char('-')], "zoom out"),
    (&[Char('z')], "fit"),
    (&[Char('Z')], "zoom auto"),
    (&[Char('h')], "pan left"),
    (&[Char('j')], "pan down"),
    (&[Char('k')], "pan up"),
    (&[Char('l')], "pan right"),
    (&[Char('w')], "follow"),
    (&[Char('H')], "hold"),
    (&[Char('v')], "glide"),
    (&[Char('P')], "panes"),
    (&[Char('i')], "ids"),
    (&[Char('m')], "mouse"),
    (&[Char('W')], "who"),
    (&[Char('L')], "legend"),
    (&[Char('e')], "edit"),
    (&[Char('r')], "reload"),
    (&[Char('?')], "help"),
    (&[Char('q')], "quit"),
];

pub(crate) fn command_for(key: KeyCode) -> Option<&'static str> {
    KEYS.iter().find(|(keys, _)| keys.contains(&key)).map(|&(_, line)| line)
}

/// The lines that a command line stands for after a count, like `5n`.
pub(crate) fn counted(line: &str, count: Option<usize>) -> Vec<String> {
    let (Some(count), (word, argument)) = (count, line.split_once(' ').unwrap_or((line, "")))
    else {
        return vec![line.into()];
    };
    match (find(word), parse(line)) {
        _ if matches!(line, "goto start" | "goto end") => vec![format!("goto {count}")],
        (Ok(spec), _) if spec.usage == "[N]" => {
            vec![format!("{word} {}", count as i64 * argument.parse().unwrap_or(1i32) as i64)]
        }
        (_, Ok(Some(command))) if command.is_repeatable() => vec![line.into(); count.min(1000)],
        _ => vec![line.into()],
    }
}

pub(crate) fn name(key: KeyCode) -> String {
    match key {
        Char(' ') => "Space".into(),
        Char(c) => c.into(),
        BackTab => "S-Tab".into(),
        PageUp => "PgUp".into(),
        PageDown => "PgDn".into(),
        other => format!("{other:?}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_key_is_bound_once_and_to_a_valid_command() {
        for &(keys, line) in KEYS {
            assert!(crate::debugger::parse(line).unwrap().is_some());
            assert!(keys.iter().all(|&key| command_for(key) == Some(line)), "{line}");
        }
        assert!("[ABCDO:".chars().all(|c| command_for(Char(c)).is_none()));
    }
}
