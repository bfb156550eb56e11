//! From bytes, as any editor saves them, to text with plain line ends.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

pub(crate) fn decode(bytes: Vec<u8>) -> Result<String> {
    let save_as_utf8 = |cause: &str| Error::new(cause).cure("save it as UTF-8 text");
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(save_as_utf8("the file is in UTF-32"));
    }
    // Without a mark, UTF-16 shows in the zero byte of the first character.
    let declared = Encoding::for_bom(&bytes).or(match bytes[..] {
        [1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    });
    let mut text = match declared {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or_else(|| {
                save_as_utf8(&format!("the file begins as {} but is not", encoding.name()))
            })?
            .into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        }),
    };
    if text.contains('\0') {
        return Err(save_as_utf8("the file is not text: it holds zero bytes"));
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Tools that add a mark to a file that has one, and DOS's end-of-file character.
    let core = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    Ok(if core.len() == text.len() { text } else { core.to_owned() })
}
