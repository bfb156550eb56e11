//! What depends on where a span stands: why it is there, and what it does inside an algorithm that
//! changes it.

/// An algorithm, a name inside it, and what that does there in place of what the table says.
#[rustfmt::skip]
const VARIANTS: &[(&str, &str, &str)] = &[
    ("universal-fast", "arbitrary2bounded",
        "Merges pairs of rows, the cheapest first, for as long as that saves rounds of falling."),
    ("universal-fast", "merge",
        "Turns two neighbouring rows into one. All that are too many for their columns tunnel to \
         free ones at once, to both sides."),
    ("universal-fast", "merge-phase1",
        "Each amoebot that is alone in its column and in no tunnel expands across both rows. The \
         tunnels start in the same round."),
    ("universal-fast", "tunnel",
        "Moves a chain along the two rows by handovers, as far as it takes to fill free columns."),
    ("universal-fast", "bounded2monotone",
        "Closes the gaps in all columns at once. There is a floor between two rows, and what has a \
         gap on its way there falls towards it, from both sides."),
    ("universal-fast", "comb",
        "Each part of a column with a gap on its way to the floor falls by one node: its foot \
         expands, holds on there, and contracts."),
    ("spiral2monotone", "unroll",
        "Shears the outermost segment onto the one before it, until the spiral is a line or ends \
         in a segment that can join the base line."),
];

/// What a rule or phase is good for. A primitive has the reason of the span around it.
#[rustfmt::skip]
const REASONS: &[(&str, &str)] = &[
    ("triangle-phase1", "The next phases need a side of 8k + 1."),
    ("triangle-phase2", "That fills the base."),
    ("triangle-phase3", "One row can be sheared up at once."),
    ("triangle-phase4", "That restores the one leg that stays."),
    ("trapezoid-phase1", "What is left can be flattened by triangles."),
    ("trapezoid-phase2", "A flat top can be moved down by a parallelogram."),
    ("trapezoid-phase3", "Only one small triangle is then left."),
    ("trapezoid-phase4", "That completes the long base."),
    ("rule0", "The other rules need a horizontal bond on each side."),
    ("rule1", "Once every column is a row, all form a line."),
    ("rule2", "Once every column is a row, all form a line."),
    ("rule3a", "Rules 1 and 2 need the bonds at the two ends."),
    ("rule3b", "Only an even column can be halved."),
    ("rule3c", "Only an even column can be halved."),
    ("rule3d", "Each half has its bonds at its ends, for rules 1 and 2."),
    ("rule3e", "Each half has its bonds at its ends, for rules 1 and 2."),
    ("rule4", "The histograms beside this one need their room."),
    ("split-hair", "A path can be straightened in one go."),
    ("turn", "A straight path is the line."),
    ("double-turn", "A straight path is the line."),
    ("merge", "Fewer rows take fewer rounds to comb."),
    ("merge-phase1", "The rows around stay in touch with both."),
    ("merge-phase2", "Two rows can be one only with one amoebot in each column."),
    ("merge-phase3", "That makes the two rows one."),
    ("comb", "Without gaps in its columns, the structure is monotone."),
    ("halve", "With few rows, the structure is monotone."),
    ("stretch", "Two rows can be one only with one amoebot in each column."),
    ("squeeze", "Two rows can be one only with one amoebot in each column."),
    ("collapse", "That halves the rows."),
    ("base-line", "The rest then hangs on one path, as arms that can turn."),
    ("align-z", "Once every arm is a column, the structure is monotone."),
    ("align-x", "Once every arm is a column, the structure is monotone."),
    ("reverse", "Every round can be undone, so a line leads to any structure."),
];

/// What `name` does inside `algorithm`, if that is not what it does elsewhere.
pub(crate) fn variant(algorithm: &str, name: &str) -> Option<&'static str> {
    VARIANTS.iter().find(|entry| (entry.0, entry.1) == (algorithm, name)).map(|entry| entry.2)
}

pub(crate) fn reason(name: &str) -> Option<&'static str> {
    REASONS.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::names::{NAMES, Name, Sort};

    #[test]
    fn every_rule_and_phase_has_a_reason_and_every_entry_a_name() {
        for entry in NAMES {
            let needs_one = matches!(entry.sort, Sort::Rule | Sort::Phase);
            assert_eq!(reason(entry.name).is_some(), needs_one, "{}", entry.name);
        }
        assert!(REASONS.iter().all(|entry| Name::find(entry.0).is_some()));
        assert!(
            VARIANTS.iter().all(|entry| Name::find(entry.0).and(Name::find(entry.1)).is_some())
        );
    }
}
