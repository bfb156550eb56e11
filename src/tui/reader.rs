//! From the terminal's bytes to keys.
//!
//! A slow link may split a key anywhere, and Esc is also how most others begin. So bytes that could
//! go on are held for a moment. crossterm's reader does not do that, and hides the terminal's replies.

use std::time::Duration;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

const ESC: u8 = 0x1b;
const PASTE: [&[u8]; 2] = [b"\x1b[200~", b"\x1b[201~"];

/// How long an Esc waits for the rest of a key, and a longer start for its end.
const ESC_WAIT: Duration = Duration::from_millis(300);
const LONG_WAIT: Duration = Duration::from_secs(3);

#[derive(Debug, PartialEq)]
pub(super) enum Input {
    Event(Event),
    /// The terminal has shown all that was sent before a [`super::link::PROBE`].
    Reply,
}

#[derive(Default)]
pub(super) struct Decoder {
    bytes: Vec<u8>,
    /// Whether the latest key was an Esc that had waited in vain. Its rest may still come.
    is_after_esc: bool,
}

fn key(code: KeyCode, modifiers: KeyModifiers) -> Option<Input> {
    Some(Input::Event(Event::Key(KeyEvent::new(code, modifiers))))
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Input> {
        if std::mem::take(&mut self.is_after_esc) && matches!(bytes.first(), Some(b'[' | b'O')) {
            self.bytes.push(ESC);
        }
        self.bytes.extend(bytes);
        let (mut inputs, mut done) = (Vec::new(), 0);
        while let Some((length, input)) = first(&self.bytes[done..]) {
            done += length;
            inputs.extend(input);
        }
        self.bytes.drain(..done);
        inputs
    }

    /// How long to wait for more bytes before [`Decoder::give_up`].
    pub fn patience(&self) -> Option<Duration> {
        match self.bytes[..] {
            [] => self.is_after_esc.then_some(LONG_WAIT),
            [ESC] => Some(ESC_WAIT),
            _ => Some(LONG_WAIT),
        }
    }

    /// Half a key is dropped, and never runs as others.
    pub fn give_up(&mut self) -> Option<Input> {
        let bytes = std::mem::take(&mut self.bytes);
        self.is_after_esc = bytes == [ESC];
        if self.is_after_esc {
            return key(KeyCode::Esc, KeyModifiers::NONE);
        }
        bytes.strip_prefix(PASTE[0]).map(paste)
    }
}

fn paste(text: &[u8]) -> Input {
    Input::Event(Event::Paste(String::from_utf8_lossy(text).into()))
}

/// The length of what the bytes begin with, and what it means, unless it is not complete.
fn first(bytes: &[u8]) -> Option<(usize, Option<Input>)> {
    let plain = |code| key(code, KeyModifiers::NONE);
    if let Some(text) = bytes.strip_prefix(PASTE[0]) {
        let end = text.windows(PASTE[1].len()).position(|window| window == PASTE[1])?;
        return Some((end + PASTE[0].len() + PASTE[1].len(), Some(paste(&text[..end]))));
    }
    Some(match *bytes {
        [] | [ESC] | [ESC, b'O'] => return None,
        // An old terminal's mouse, and the Linux console's function keys.
        [ESC, b'[', b'M', ..] => {
            let [button, column, row] =
                bytes.get(3..6)?.first_chunk()?.map(|byte| u16::from(byte.wrapping_sub(32)));
            (6, mouse([button, column, row], button & 3 == 3))
        }
        [ESC, b'[', b'[', ..] => (bytes.get(3).map(|_| 4)?, None),
        [ESC, b'[', ref rest @ ..] => {
            let end = rest.iter().position(|byte| !(0x20..0x40).contains(byte))?;
            let is_cut_short = rest[end].is_ascii_control();
            (end + 3 - usize::from(is_cut_short), sequence(&rest[..end], rest[end]))
        }
        [ESC, b'O', last, ..] => (3, sequence(b"", last)),
        [ESC, ..] => (1, plain(KeyCode::Esc)),
        [b'\r' | b'\n', ..] => (1, plain(KeyCode::Enter)),
        [b'\t', ..] => (1, plain(KeyCode::Tab)),
        [0x7f, ..] => (1, plain(KeyCode::Backspace)),
        [control @ ..0x20, ..] => {
            (1, key(KeyCode::Char((control | 0x60).into()), KeyModifiers::CONTROL))
        }
        [lead, ..] => {
            let length = (lead.leading_ones() as usize).clamp(1, 4);
            match std::str::from_utf8(&bytes[..length.min(bytes.len())]) {
                Ok(text) => (length, plain(KeyCode::Char(text.chars().next()?))),
                Err(error) => (error.error_len()?, None),
            }
        }
    })
}

fn sequence(parameters: &[u8], last: u8) -> Option<Input> {
    let text = std::str::from_utf8(parameters).ok()?;
    let numbers: Vec<u16> =
        text.trim_start_matches('<').split(';').filter_map(|n| n.parse().ok()).collect();
    let code = match (last, &numbers[..]) {
        (b'n', [0]) => return Some(Input::Reply),
        (b'M' | b'm', &[button, column, row]) => return mouse([button, column, row], last == b'm'),
        (b'A', _) => KeyCode::Up,
        (b'B', _) => KeyCode::Down,
        (b'C', _) => KeyCode::Right,
        (b'D', _) => KeyCode::Left,
        (b'H', _) | (b'~', [1 | 7, ..]) => KeyCode::Home,
        (b'F', _) | (b'~', [4 | 8, ..]) => KeyCode::End,
        (b'~', [3, ..]) => KeyCode::Delete,
        (b'~', [5, ..]) => KeyCode::PageUp,
        (b'~', [6, ..]) => KeyCode::PageDown,
        (b'Z', _) => KeyCode::BackTab,
        (b'M', []) => KeyCode::Enter,
        _ => return None,
    };
    key(code, KeyModifiers::NONE)
}

fn mouse([code, column, row]: [u16; 3], is_released: bool) -> Option<Input> {
    let button = [MouseButton::Left, MouseButton::Middle, MouseButton::Right, MouseButton::Left]
        [usize::from(code & 3)];
    let kind = match (code & 0x60, code & 3) {
        (0x40, 0) => MouseEventKind::ScrollUp,
        (0x40, 1) => MouseEventKind::ScrollDown,
        (0x20, ..3) => MouseEventKind::Drag(button),
        (0, _) if is_released => MouseEventKind::Up(button),
        (0, _) => MouseEventKind::Down(button),
        _ => return None,
    };
    let (column, row) = (column.checked_sub(1)?, row.checked_sub(1)?);
    Some(Input::Event(Event::Mouse(MouseEvent {
        kind,
        column,
        row,
        modifiers: KeyModifiers::NONE,
    })))
}

/// Passes on all input until there is no more, or `send` wants none.
#[cfg(unix)]
pub(super) fn read(mut send: impl FnMut(Input) -> Option<()>) -> Option<()> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::io::Errno;
    use std::io::IsTerminal;
    use std::os::fd::{AsFd, OwnedFd};
    let terminal: OwnedFd = match std::io::stdin().is_terminal() {
        true => std::io::stdin().as_fd().try_clone_to_owned().ok()?,
        false => std::fs::File::open("/dev/tty").ok()?.into(),
    };
    let (mut decoder, mut chunk) = (Decoder::default(), [0; 4096]);
    loop {
        let patience = decoder.patience().and_then(|time| Timespec::try_from(time).ok());
        match poll(&mut [PollFd::new(&terminal, PollFlags::IN)], patience.as_ref()) {
            Ok(0) => decoder.give_up().into_iter().try_for_each(&mut send)?,
            // What is typed while a planner has the terminal is the planner's.
            Ok(_) if super::terminal::is_lent() => std::thread::sleep(Duration::from_millis(20)),
            Ok(_) => match rustix::io::read(&terminal, &mut chunk) {
                Ok(length @ 1..) => {
                    decoder.feed(&chunk[..length]).into_iter().try_for_each(&mut send)?
                }
                Err(Errno::INTR | Errno::AGAIN) => {}
                _ => return None,
            },
            Err(Errno::INTR) => {}
            Err(_) => return None,
        }
    }
}

#[cfg(not(unix))]
pub(super) fn read(mut send: impl FnMut(Input) -> Option<()>) -> Option<()> {
    loop {
        send(Input::Event(crossterm::event::read().ok()?))?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_the_same_wherever_the_link_splits_it_and_however_late_its_rest_comes() {
        let sent =
            "\x1b[F\x1bOH\x1b[1;5C\x1b[6~é\x1b[200~q\x1b[A\x1b[201~\x1b[<0;3;4M\x1b[0n\x03\x1bq";
        let whole = Decoder::default().feed(sent.as_bytes());
        assert_eq!((whole.len(), &whole[0]), (11, &key(KeyCode::End, KeyModifiers::NONE).unwrap()));
        for at in 1..sent.len() {
            let mut decoder = Decoder::default();
            let parts = [&sent.as_bytes()[..at], &sent.as_bytes()[at..]];
            assert_eq!(
                Vec::from_iter(parts.into_iter().flat_map(|part| decoder.feed(part))),
                whole
            );
        }
        let mut decoder = Decoder::default();
        assert!(decoder.feed(b"\x1b").is_empty());
        assert_eq!(decoder.give_up(), key(KeyCode::Esc, KeyModifiers::NONE));
        assert_eq!(decoder.feed(b"[F"), whole[..1]);
    }
}
