//! The amoebots that the words on the screen speak of, so that the grid can label them.

use crate::debugger::Session;
use crate::model::Id;

/// A fault may have thousands of victims, and its words name only the first.
const MOST_OF_A_FAULT: usize = 24;

/// The ids in phrases like `amoebot 7`, `amoebots 3, 4 and 9 more` and `amoebot 1 to 4`.
pub(crate) fn named_in(text: &str) -> Vec<Id> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let (mut ids, mut is_in_a_list) = (Vec::new(), false);
    for (index, &word) in words.iter().enumerate() {
        let number = word.trim_end_matches([',', '.', ':', ';', ')']).parse();
        match (word, number) {
            ("amoebot" | "amoebots", _) => is_in_a_list = true,
            ("and" | "to", _) => {}
            (_, Ok(number)) if is_in_a_list => {
                let is_a_count = words.get(index + 1).is_some_and(|next| next.starts_with("more"));
                if !is_a_count {
                    ids.push(Id(number));
                }
                is_in_a_list = !word.ends_with(['.', ':', ';', ')']);
            }
            _ => is_in_a_list = false,
        }
    }
    ids
}

/// Those whom the panes name by a bare number: in a fault, and around the selected amoebot.
pub(super) fn named_in_panes(session: &Session) -> Vec<Id> {
    let (structure, mut ids) = (session.timeline.structure(), Vec::new());
    if let Some(id) = session.amoebot {
        ids.push(id);
        for slot in structure.named(id.into()) {
            ids.extend(structure.bonds_at(slot).map(|(_, other)| other.id()));
        }
    }
    if let Some(fault) = session.timeline.fault() {
        let ends = fault.cycle.iter().chain(&fault.releases).flatten().map(|name| name.id);
        ids.extend(ends.take(4 * MOST_OF_A_FAULT));
        ids.extend(fault.amoebots().iter().take(MOST_OF_A_FAULT));
    }
    if let Some(misfit) = session.timeline.misfit() {
        ids.extend(misfit.misplaced.iter().take(MOST_OF_A_FAULT));
    }
    ids
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_told_from_other_numbers() {
        for (text, ids) in [
            ("the line from amoebot 1 to 4 turns from NE to E", &[1, 4][..]),
            ("rounds 3-4, on amoebots 8, 9, 10 and 4 more", &[8, 9, 10]),
            ("amoebots 13 and 25 both end on (7, 0): 13 expands", &[13, 25]),
            ("ok: 36 amoebots, 28 rounds", &[]),
            ("the rows hold 1 and 2 amoebots: 1 is short", &[]),
            ("is at amoebot 7: 3 others wait", &[7]),
        ] {
            assert_eq!(named_in(text), Vec::from_iter(ids.iter().copied().map(Id)), "{text}");
        }
    }
}
