//! The amoebots that the words on the screen speak of, so that the grid can label them.

use crate::model::Id;
use crate::plan::Timeline;

/// A fault may have thousands of victims, and its words name only the first.
const MOST_OF_A_FAULT: usize = 12;
const MOST_CAUSES: usize = 4;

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

/// The words about an amoebot name it, and all that it is bonded to.
pub(super) fn named_around(timeline: &Timeline, id: Id) -> Vec<Id> {
    let (structure, mut ids) = (timeline.structure(), vec![id]);
    for slot in structure.named(id.into()) {
        ids.extend(structure.bonds_at(slot).map(|(_, other)| other.id()));
    }
    ids
}

/// Those that the words about a fault or a missed target name, often by a bare number.
pub(super) fn named_in_failure(timeline: &Timeline) -> Vec<Id> {
    let mut ids = Vec::new();
    if let Some(fault) = timeline.fault() {
        let ends = fault.cycle.iter().chain(&fault.releases).flatten().map(|name| name.id);
        ids.extend(ends.take(4 * MOST_OF_A_FAULT));
        ids.extend(fault.amoebots().iter().take(MOST_OF_A_FAULT));
        ids.extend(fault.causes().into_iter().take(MOST_CAUSES));
    }
    if let Some(misfit) = timeline.misfit() {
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
