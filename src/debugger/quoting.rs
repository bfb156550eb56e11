//! Names and texts in commands. In double quotes they may hold anything, with JSON's escapes.

use crate::error::{Error, Result};
use crate::text::quoted;

/// A text in which all that is in quotes is blanked out, and the rest is in lower case. It has the
/// same length, so what is found in it is at the same place in the text.
pub(super) fn outside_quotes(text: &str) -> String {
    let (mut plain, mut is_inside, mut is_escaped) = (String::new(), false, false);
    for c in text.chars() {
        if is_inside {
            plain.extend(std::iter::repeat_n('_', c.len_utf8()));
            is_inside = is_escaped || c != '"';
            is_escaped = !is_escaped && c == '\\';
        } else {
            plain.push(c.to_ascii_lowercase());
            is_inside = c == '"';
        }
    }
    plain
}

/// Splits a text at each of some separators that is not in quotes.
pub(super) fn split<'a>(text: &'a str, separators: &[&str]) -> Vec<&'a str> {
    let (plain, mut parts, mut start) = (outside_quotes(text), Vec::new(), 0);
    for (at, _) in plain.char_indices() {
        let found = separators.iter().find(|&separator| plain[at..].starts_with(separator));
        if let Some(separator) = found
            && at >= start
        {
            parts.push(&text[start..at]);
            start = at + separator.len();
        }
    }
    parts.push(&text[start..]);
    parts
}

/// What is in the quotes, or None for a text without any.
pub(super) fn in_quotes(text: &str) -> Result<Option<String>> {
    if !text.contains('"') {
        return Ok(None);
    }
    serde_json::from_str(text).map(Some).map_err(|_| {
        Error::new(format!("the quotes in {} do not fit", quoted(text)))
            .cure(r#"put all of it in double quotes, and write \" and \\ inside them"#)
    })
}

pub(super) fn with_quotes(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Whether a text can stand in a command as it is.
pub(super) fn is_one_word(text: &str) -> bool {
    let joins_a_condition = ["if", "and", "or"].iter().any(|word| word.eq_ignore_ascii_case(text));
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-')
        && !joins_a_condition
}

/// From the last space or sign that is not in quotes.
pub(crate) fn last_word(line: &str) -> &str {
    &line[outside_quotes(line).rfind([' ', '&', '|']).map_or(0, |before| before + 1)..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_in_quotes_splits_a_text() {
        let text = r#""é and \" and" == 1 AND b == "\\"&&c"#;
        assert_eq!(split(text, &[" and ", "&&"]), [r#""é and \" and" == 1"#, r#"b == "\\""#, "c"]);
    }
}
