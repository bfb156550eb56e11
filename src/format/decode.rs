//! From bytes, as any editor saves them, to text with plain line ends, and back.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::splices::Splice;
use crate::error::{Error, Result};

/// A file's characters, with enough to find each one's bytes again.
struct Characters {
    text: String,
    encoding: &'static Encoding,
    /// In UTF-8: where in the text a character stands for one byte that is no UTF-8.
    strays: Vec<usize>,
    /// Says so if the encoding is a guess, or some bytes are not in it.
    note: Option<String>,
}

impl Characters {
    fn of(bytes: Vec<u8>) -> Result<Characters> {
        let save_as_utf8 = |cause: &str| Error::new(cause).cure("save it as UTF-8 text");
        if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
            return Err(save_as_utf8("the file is in UTF-32"));
        }
        // Without a mark, UTF-16 shows in the zero byte of the first character.
        let encoding = match bytes[..] {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => UTF_16LE,
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => UTF_16BE,
            _ => UTF_8,
        };
        let sure = |text: String| Characters { text, encoding, strays: Vec::new(), note: None };
        let characters = if encoding == UTF_8 {
            String::from_utf8(bytes)
                .map_or_else(|error| Characters::guessed(error.as_bytes()), sure)
        } else {
            let broken =
                || save_as_utf8(&format!("the file begins as {} but is not", encoding.name()));
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
            sure(text.ok_or_else(broken)?.into_owned())
        };
        if characters.text.contains('\0') {
            return Err(save_as_utf8("the file is not text: it holds zero bytes"));
        }
        Ok(characters)
    }

    /// For bytes that are not all UTF-8. They still count as UTF-8 if half of the signs say so.
    fn guessed(bytes: &[u8]) -> Characters {
        let (mut sound, mut unsound) = (0, 0);
        for chunk in bytes.utf8_chunks() {
            sound += signs_of_utf8(chunk.valid());
            unsound += chunk.invalid().len();
        }
        let is_utf8 = sound >= unsound || bytes.starts_with("\u{feff}".as_bytes());
        let first = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let line = first.replace("\r\n", "\n").matches(['\r', '\n']).count() + 1;
        let (byte, shown) = (bytes[first.len()], in_windows_1252(bytes[first.len()]));
        let what = if is_utf8 { "such bytes are" } else { "the file is" };
        let note = Some(format!(
            "line {line} has the byte 0x{byte:02X}, which is not UTF-8; {what} read as Windows-1252, \
             and this one as `{shown}`"
        ));
        let (mut text, mut strays) = (String::with_capacity(bytes.len()), Vec::new());
        if !is_utf8 {
            text.extend(bytes.iter().map(|&byte| in_windows_1252(byte)));
            return Characters { text, encoding: WINDOWS_1252, strays, note };
        }
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            for &byte in chunk.invalid() {
                strays.push(text.len());
                text.push(in_windows_1252(byte));
            }
        }
        Characters { text, encoding: UTF_8, strays, note }
    }

    /// How many bytes of the file the character at this place of the text was read from.
    fn width(&self, at: usize, c: char) -> usize {
        if self.encoding == WINDOWS_1252 || self.strays.binary_search(&at).is_ok() {
            1
        } else if self.encoding == UTF_8 {
            c.len_utf8()
        } else {
            2 * c.len_utf16()
        }
    }
}

/// Counts the characters beyond ASCII, but for those that Windows-1252 makes by chance: a letter like
/// `ß` or `É` before a closing quote reads as one lone letter of a far script.
fn signs_of_utf8(text: &str) -> usize {
    let (mut signs, mut previous) = (0, ' ');
    for c in text.chars() {
        let may_be_chance = ('\u{180}'..='\u{7ff}').contains(&c) && previous.is_ascii();
        signs += usize::from(!c.is_ascii() && !may_be_chance);
        previous = c;
    }
    signs
}

/// Five bytes have no character there.
fn in_windows_1252(byte: u8) -> char {
    if byte.is_ascii() {
        return byte.into();
    }
    let c = WINDOWS_1252.decode_without_bom_handling(&[byte]).0.chars().next();
    c.filter(|c| !c.is_control()).unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub(crate) fn decode(bytes: Vec<u8>) -> Result<String> {
    decode_with_a_note(bytes).map(|(text, _)| text)
}

/// The note is about bytes whose meaning had to be guessed.
pub(super) fn decode_with_a_note(bytes: Vec<u8>) -> Result<(String, Option<String>)> {
    let Characters { mut text, note, .. } = Characters::of(bytes)?;
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Byte-order marks, of which some tools add a second, and DOS's end-of-file character.
    let core = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok((if core.len() == text.len() { text } else { core.to_owned() }, note))
}

/// Makes splices, whose places are those of the decoded text, in the bytes themselves. New text gets
/// their encoding and their first line end.
pub(super) fn spliced(bytes: &[u8], mut splices: Vec<Splice>) -> Result<Vec<u8>> {
    let characters = Characters::of(bytes.to_vec())?;
    let old = &characters.text;
    let line_end = match old.find(['\r', '\n']).map(|at| &old[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    // One place: in the decoded text, in `old`, and in the bytes.
    let (mut decoded, mut at, mut byte) = (0, 0, 0);
    let marks = old.len() - old.trim_start_matches('\u{feff}').len();
    let mut advance_to = |place: usize| {
        while (decoded < place || at < marks)
            && let Some(c) = old[at..].chars().next()
        {
            let is_dropped = at < marks || old[at..].starts_with("\r\n");
            decoded += if is_dropped { 0 } else { c.len_utf8() };
            byte += characters.width(at, c);
            at += c.len_utf8();
        }
        byte
    };
    let (mut new, mut copied) = (Vec::with_capacity(bytes.len()), 0);
    splices.sort_by_key(|(range, _)| (range.start, !range.is_empty()));
    for (range, text) in splices {
        new.extend(&bytes[copied..advance_to(range.start)]);
        new.extend(encoded(text.replace('\n', line_end), characters.encoding));
        copied = advance_to(range.end);
    }
    new.extend(&bytes[copied..]);
    Ok(new)
}

fn encoded(text: String, encoding: &'static Encoding) -> Vec<u8> {
    if encoding == UTF_16LE {
        return text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    } else if encoding == UTF_16BE {
        return text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    } else if encoding == UTF_8 {
        return text.into_bytes();
    }
    let (mut bytes, mut buffer) = (Vec::with_capacity(text.len()), [0; 4]);
    for c in text.chars() {
        // A character that the code page lacks is from a new label, which stands in double quotes.
        match encoding.encode(c.encode_utf8(&mut buffer)) {
            (own, _, false) => bytes.extend(own.iter()),
            _ if c <= '\u{ffff}' => bytes.extend(format!("\\u{:04x}", c as u32).bytes()),
            _ => bytes.extend(format!("\\U{:08x}", c as u32).bytes()),
        }
    }
    bytes
}
