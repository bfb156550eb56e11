//! Small helpers for messages.

use std::fmt::Display;

/// Escapes whatever a terminal would obey rather than show.
pub(crate) fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || reorders || matches!(c, '\u{fffe}' | '\u{ffff}') {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}

pub(crate) fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Users' text in backticks, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    let rest = if start.len() < text.len() { "..." } else { "" };
    format!("`{}{rest}`", printable(&start))
}

/// `1 round`, `2 rounds`.
pub(crate) fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// A number in little room: `1200`, `0.333`, `1.20e12`.
pub(crate) fn rounded(number: f64) -> String {
    if number != 0.0 && !(1e-2..1e9).contains(&number.abs()) {
        return format!("{number:.2e}");
    }
    format!("{number:.3}").trim_end_matches('0').trim_end_matches('.').into()
}

/// `1, 2, 3 and 7 more`.
pub(crate) fn some_of<T: Display>(items: impl ExactSizeIterator<Item = T>, most: usize) -> String {
    // "and 1 more" would be longer than the item.
    let most = if items.len() == most + 1 { most + 1 } else { most };
    let more = items.len().saturating_sub(most);
    let shown = items.take(most).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// `amoebot 3`, or `amoebots 1, 2 and 7 more`.
pub(crate) fn amoebots(ids: &[impl Display], most: usize) -> String {
    match ids {
        [] => "no amoebot".into(),
        [id] => format!("amoebot {id}"),
        ids => format!("amoebots {}", some_of(ids.iter(), most)),
    }
}

/// The known word that `word` is most likely a slip for.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let distance = |other: &str| strsim::damerau_levenshtein(&word, &other.to_lowercase());
    let best = known.into_iter().filter(|other| other.len() <= 64).min_by_key(|o| distance(o))?;
    // About one slip in three letters, and never all of them.
    let length = word.chars().count();
    (distance(best) <= (length.max(best.len()) + 1) / 3 && distance(best) < length).then_some(best)
}

/// Whether a name fits a pattern, in any letter case. `*` stands for any text, and `?` for a letter.
pub(crate) fn matches(pattern: &str, name: &str) -> bool {
    if name.eq_ignore_ascii_case(pattern) || !pattern.contains(['*', '?']) {
        return name.eq_ignore_ascii_case(pattern);
    }
    // The lengths of the starts of the name that the pattern so far can stand for.
    let name: Vec<char> = name.chars().collect();
    let mut reached = vec![0];
    for wanted in pattern.chars() {
        let fits = |at: &usize| {
            name.get(*at).is_some_and(|c| wanted == '?' || c.eq_ignore_ascii_case(&wanted))
        };
        reached = match reached.first() {
            Some(&first) if wanted == '*' => (first..=name.len()).collect(),
            _ => reached.into_iter().filter(fits).map(|at| at + 1).collect(),
        };
    }
    reached.last() == Some(&name.len())
}

/// The cure for an unknown word: the nearest known one, or else all of them.
pub(crate) fn suggest(word: &str, known: &[&str]) -> String {
    match nearest(word, known.iter().copied()) {
        Some(best) => format!("did you mean {}?", quoted(best)),
        None => format!("use one of {}", some_of(known.iter(), 20)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_codes_become_text() {
        assert_eq!(printable("a\x1b[2J\n\u{9b}é"), "a\\u{1b}[2J\\n\\u{9b}é");
    }

    #[test]
    fn slips_get_the_nearest_word_and_strangers_the_list() {
        assert_eq!(suggest("Sheer", &["tunnel", "shear"]), "did you mean `shear`?");
        assert_eq!(suggest("rotate", &["tunnel", "shear"]), "use one of tunnel, shear");
    }
}
