//! From bytes, as any editor saves them, to text with plain line ends, and back.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::splices::Splice;
use crate::error::{Error, Result};

/// A file's characters, from which its bytes can be made again exactly. That holds for a comment in
/// any code page too, since Windows-1252 gives each byte a character of its own.
fn characters(bytes: Vec<u8>) -> Result<(String, &'static Encoding)> {
    let save_as_utf8 = |cause: &str| Error::new(cause).cure("save it as UTF-8 text");
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(save_as_utf8("the file is in UTF-32"));
    }
    // Without a mark, UTF-16 shows in the zero byte of the first character.
    let declared = match (Encoding::for_bom(&bytes), &bytes[..]) {
        (Some((encoding, _)), _) => Some(encoding),
        (None, [1..=255, 0, ..]) => Some(UTF_16LE),
        (None, [0, 1..=255, ..]) => Some(UTF_16BE),
        _ => None,
    };
    let (text, encoding) = match declared {
        Some(encoding) => {
            let broken =
                || save_as_utf8(&format!("the file begins as {} but is not", encoding.name()));
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
            (text.ok_or_else(broken)?.into_owned(), encoding)
        }
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, UTF_8),
            Err(error) => {
                let (text, _) = WINDOWS_1252.decode_without_bom_handling(error.as_bytes());
                (text.into_owned(), WINDOWS_1252)
            }
        },
    };
    if text.contains('\0') {
        return Err(save_as_utf8("the file is not text: it holds zero bytes"));
    }
    Ok((text, encoding))
}

pub(crate) fn decode(bytes: Vec<u8>) -> Result<String> {
    let (mut text, _) = characters(bytes)?;
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Byte-order marks, of which some tools add a second, and DOS's end-of-file character.
    let core = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok(if core.len() == text.len() { text } else { core.to_owned() })
}

/// Makes splices, whose places are those of the decoded text, in the bytes themselves. New text gets
/// their encoding and their first line end.
pub(super) fn spliced(bytes: &[u8], mut splices: Vec<Splice>) -> Result<Vec<u8>> {
    let (old, encoding) = characters(bytes.to_vec())?;
    let line_end = match old.find(['\r', '\n']).map(|at| &old[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    // A place in the decoded text, and the same place in `old`.
    let (mut decoded, mut at) = (0, old.len() - old.trim_start_matches('\u{feff}').len());
    let mut advance_to = |place: usize| {
        while decoded < place {
            at += if old.as_bytes()[at..].starts_with(b"\r\n") { 2 } else { 1 };
            decoded += 1;
        }
        at
    };
    let (mut new, mut copied) = (String::with_capacity(old.len()), 0);
    splices.sort_by_key(|(range, _)| (range.start, !range.is_empty()));
    for (range, text) in splices {
        new += &old[copied..advance_to(range.start)];
        new += &text.replace('\n', line_end);
        copied = advance_to(range.end);
    }
    new += &old[copied..];
    Ok(encoded(new, encoding))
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
