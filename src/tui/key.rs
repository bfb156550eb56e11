//! Keys, without the ways in which terminals differ.

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use crate::grid::{Dir, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Key {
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
pub(super) fn pointed_way(code: KeyCode, node: Node) -> Option<Dir> {
    let is_even = node.y % 2 == 0;
    Some(match code {
        KeyCode::Left | KeyCode::Char('h') => Dir::W,
        KeyCode::Right | KeyCode::Char('l') => Dir::E,
        KeyCode::Up | KeyCode::Char('k') => [Dir::NW, Dir::NE][usize::from(is_even)],
        KeyCode::Down | KeyCode::Char('j') => [Dir::SW, Dir::SE][usize::from(is_even)],
        _ => return None,
    })
}

/// As the table of keys has it.
pub(super) fn name(code: KeyCode) -> String {
    match code {
        KeyCode::Char(' ') => "Space".into(),
        KeyCode::Char(c) => c.into(),
        KeyCode::BackTab => "S-Tab".into(),
        KeyCode::PageUp => "PgUp".into(),
        KeyCode::PageDown => "PgDn".into(),
        other => format!("{other:?}"),
    }
}
