//! More words for the names: a few for a small pane, why each is there, and what it does inside an
//! algorithm that changes it.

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

/// A name, what it does in a few words, and what that is good for. A primitive has no reason of its
/// own: it has that of the span around it, so each reason must stand alone.
#[rustfmt::skip]
const BRIEFS: &[(&str, &str, &str)] = &[
    ("tunnel", "A chain moves on by handovers.", ""),
    ("shear", "A line turns by 60 degrees.", ""),
    ("block-shear", "The rows of a block slide along each other.", ""),
    ("parallelogram", "Two sides move to the other two.", ""),
    ("triangle", "Two legs move to the base and one leg.", ""),
    ("trapezoid", "Three sides move to the long base.", ""),
    ("triangle-phase1", "The triangle shrinks.", "The later phases work on some side lengths only."),
    ("triangle-phase2", "The legs' lower halves lie down.", "That fills the base."),
    ("triangle-phase3", "The two arms fold into one row.", "Arms in one row can be sheared up at once."),
    ("triangle-phase4", "The row stands up.", "That restores the one leg that stays."),
    ("trapezoid-phase1", "The short base moves down.", "With the short base down, triangles can do the rest."),
    ("trapezoid-phase2", "The top is flattened.", "A parallelogram can move a flat top down."),
    ("trapezoid-phase3", "The flat top moves down.", "Only one small triangle is then left."),
    ("trapezoid-phase4", "The last triangle is flattened.", "That completes the long base."),
    ("rule0", "A column climbs by one row.", "The other rules need a horizontal bond on each side."),
    ("rule1", "The part from l to r lies down.", "Once every column is a row, all form a line."),
    ("rule2", "The part from l to r swings up.", "Once every column is a row, all form a line."),
    ("rule3a", "A column is split at its bonds.", "Rules 3b to 3e need the bonds at an end."),
    ("rule3b", "An odd column leaves its bottom behind.", "Only an even column can be halved."),
    ("rule3c", "An odd column leaves its top behind.", "Only an even column can be halved."),
    ("rule3d", "A column is halved.", "Rules 1 and 2 need its two bonds apart."),
    ("rule3e", "A column is halved.", "Rules 1 and 2 need its two bonds apart."),
    ("rule4", "A column is halved and laid down.", "Below the base, it would hit others."),
    ("split-hair", "Loose ends of columns are split in two.", "Then one path runs through all, and can be straightened."),
    ("turn", "All are one path, whose bends straighten.", "A straight path is the line."),
    ("double-turn", "All are one path, whose bends straighten.", "A straight path is the line."),
    ("merge", "Two rows become one.", "Fewer rows take fewer rounds to comb."),
    ("merge-phase1", "Lone amoebots expand across two rows.", "They hold the rows around."),
    ("merge-phase2", "Where two rows have two in a column, one tunnels away.", "Two rows can merge once each column has one amoebot."),
    ("merge-phase3", "All in two rows contract.", "That makes the two rows one."),
    ("comb", "Parts of columns fall by one node.", "With no gaps in columns, all is monotone."),
    ("halve", "Every two rows become one.", "With few rows, all is monotone."),
    ("stretch", "Where a pair of rows has two in a column, one opens a new column.", "A pair can merge once each column has one amoebot."),
    ("squeeze", "Amoebots fill the new columns, and the slack is taken up.", "A pair of rows can merge once each column has one amoebot."),
    ("collapse", "Every two rows contract into one.", "That halves the rows."),
    ("base-line", "The windings are joined into one path.", "A base line must join the windings, for the arms to turn on."),
    ("align-z", "The arms' NW-SE pieces turn into columns.", "With every arm a column, all is monotone."),
    ("align-x", "The arms' E-W pieces turn into columns.", "With every arm a column, all is monotone."),
    ("reverse", "The target's way to a line is undone.", "So a line leads to any structure."),
];

/// What `name` does inside `algorithm`, if that is not what it does elsewhere.
pub(crate) fn variant(algorithm: &str, name: &str) -> Option<&'static str> {
    VARIANTS.iter().find(|entry| (entry.0, entry.1) == (algorithm, name)).map(|entry| entry.2)
}

pub(crate) fn brief(name: &str) -> Option<&'static str> {
    BRIEFS.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

pub(crate) fn reason(name: &str) -> Option<&'static str> {
    BRIEFS.iter().find(|entry| entry.0 == name && !entry.2.is_empty()).map(|entry| entry.2)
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
            assert_eq!(brief(entry.name).is_some(), entry.sort != Sort::Whole, "{}", entry.name);
        }
        assert!(BRIEFS.iter().all(|entry| Name::find(entry.0).is_some()));
        assert!(
            VARIANTS.iter().all(|entry| Name::find(entry.0).and(Name::find(entry.1)).is_some())
        );
    }
}
