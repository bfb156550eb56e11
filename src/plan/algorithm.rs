//! The algorithms that a step can name. `algorithms/table.rs` says what each does.

/// A built-in planner. `docs/algorithms.md` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Whichever of the others reaches a line in the fewest rounds.
    Auto,
    /// A monotone structure to a line, in at most 16 rounds.
    Monotone2Line,
    /// A histogram to a line without crossing the axes through its corner, in at most 10 rounds.
    Histogram2Line,
    /// A star-convex structure to a monotone one, in at most 10 rounds.
    StarConvex2Monotone,
    /// A star-convex structure to a line, in at most 26 rounds.
    StarConvex2Line,
    /// Any structure to at most sqrt(n) rows.
    Arbitrary2Bounded,
    /// A structure of k rows to a histogram, in fewer than 2k rounds.
    Bounded2Monotone,
    /// Any structure to a line in O(sqrt(n) log n) rounds, as in the paper.
    Universal,
    /// Any structure to a line in O(sqrt(n)) rounds.
    UniversalFast,
    /// A spiral to a line in the same order, in 2 rounds a corner.
    Unroll,
    /// A spiral to a monotone structure, in at most 120 rounds.
    Spiral2Monotone,
    /// A spiral to a line, in at most 136 rounds.
    Spiral2Line,
    /// Any state to one in which all amoebots are contracted.
    Settle,
    /// A monotone structure to a line, in at most 6 rounds.
    Monotone2LineFast,
}
