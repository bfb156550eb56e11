//! Who makes two runs differ, in words.

use crate::debugger::describe::own_move;
use crate::format::snapshot::frames::origin;
use crate::grid::{Dir, Node, Offset};
use crate::model::{Id, Move, Position, Slot};
use crate::plan::Timeline;

/// A sentence for each amoebot or bond that differs, with an amoebot of each side to look at.
pub(super) type Culprits = Vec<(String, [Id; 2])>;

/// `at` is the first position that differs, so the states before it are the same up to translation.
pub(super) fn between(timelines: &[Timeline; 2], at: Position, [a, b]: [&str; 2]) -> Culprits {
    let [one, other] =
        timelines.each_ref().map(|own| own.at(if at.is_half() { at } else { at.minus(1) }));
    if !one.position().is_half() || one.position() != other.position() {
        return Vec::new();
    }
    let (state, shift) = (one.structure(), origin(&other) - origin(&one));
    let mut culprits = Vec::new();
    for slot in state.slots() {
        let Some(twin) = other.structure().slot_at(state.node(slot) + shift) else { continue };
        let ids = [slot.id(), twin.id()];
        if at.is_half() {
            for (dir, far) in state.bonds_at(slot).filter(|&(_, far)| slot < far) {
                let (ends, stays) =
                    ([slot, far].map(|end| state.name(end)), one.engine().stays(slot, dir));
                let [goes_in, stays_in] = if stays { [b, a] } else { [a, b] };
                let words = || {
                    format!(
                        "the bond {}-{} is released in {goes_in} and not in {stays_in}",
                        ends[0], ends[1]
                    )
                };
                culprits.extend((stays != other.engine().stays(twin, dir)).then(|| (words(), ids)));
            }
        } else if slot == Slot::tail(slot.id()) {
            let words = match [deed(&one, ids[0]), deed(&other, ids[1])] {
                [first, second] if first == second => continue,
                [Some(deed), None] => format!("{deed} in {a} and not in {b}"),
                [None, Some(deed)] => format!("{deed} in {b} and not in {a}"),
                [first, second] => format!(
                    "{} in {a} and {} in {b}",
                    first.unwrap_or_default(),
                    second.unwrap_or_default()
                ),
            };
            culprits.push((format!("{} {words}", ids[0]), ids));
        }
    }
    culprits
}

fn deed(timeline: &Timeline, id: Id) -> Option<String> {
    let own = timeline.engine().move_of(id)?;
    let Move::Expand { dir, carry } = own else { return Some(own_move(Some(own))) };
    let is_carried = |&port: &Dir| port != dir && timeline.engine().stays(Slot::tail(id), port);
    let carried: Vec<&str> = carry.iter().filter(is_carried).map(Dir::name).collect();
    Some(match carried[..] {
        [] => format!("expands {dir}"),
        _ => format!("expands {dir} carrying its bond {}", carried.join(" and ")),
    })
}

/// A stored frame has no ids, so it is laid over the new one where most of them agree.
/// Returns the place in the stored frame too, by line and column.
pub(super) fn against(
    stored: &str,
    drawn: &str,
    timeline: &Timeline,
) -> Option<(String, Id, (i64, i64))> {
    let [old, new] = [stored, drawn].map(|text| Vec::from_iter(text.lines().map(str::as_bytes)));
    let glyph = |rows: &[&[u8]], (line, column): (i64, i64)| {
        rows.get(line as usize).and_then(|row| row.get(column as usize)).copied().unwrap_or(b' ')
    };
    let nodes = |rows: &[&[u8]]| -> Vec<(i64, i64)> {
        let all = (0..)
            .zip(rows)
            .flat_map(|(line, row)| (0..row.len() as i64).map(move |column| (line, column)));
        all.filter(|&cell| b"oO@".contains(&glyph(rows, cell))).collect()
    };
    let (theirs, ours) = (nodes(&old), nodes(&new));
    let corners = |cells: &[(i64, i64)]| {
        let by_column = || cells.iter().map(|&(line, column)| (column, line));
        let swapped = [by_column().min()?, by_column().max()?].map(|(column, line)| (line, column));
        Some([*cells.first()?, *cells.last()?, swapped[0], swapped[1]])
    };
    let shifts =
        corners(&theirs)?.into_iter().zip(corners(&ours)?).map(|(a, b)| (a.0 - b.0, a.1 - b.1));
    let moved = |cell: (i64, i64), by: (i64, i64)| (cell.0 + by.0, cell.1 + by.1);
    let differs = |cell, shift| glyph(&new, cell) != glyph(&old, moved(cell, shift));
    let shift =
        shifts.min_by_key(|&shift| ours.iter().filter(|&&cell| differs(cell, shift)).count())?;
    let (state, region) = (timeline.structure(), timeline.structure().region());
    let slot_at = |(line, column): (i64, i64)| {
        let y = region.top - line / 2;
        state.slot_at(Node::new(((region.left + column / 2 - y) / 2) as i32, y as i32))
    };
    let is_expanded = |own: u8| b"O@".contains(&own);
    let reshaped = ours.iter().find(|&&cell| {
        let there = glyph(&old, moved(cell, shift));
        there != b' ' && is_expanded(there) != is_expanded(glyph(&new, cell))
    });
    let edge =
        ours.iter().flat_map(|&cell| Dir::ALL.map(|dir| (cell, dir))).find(|&(cell, dir)| {
            let Offset { x, y } = dir.offset();
            differs(moved(cell, (-i64::from(y), i64::from(2 * x + y))), shift)
        });
    let (cell, words) = match (reshaped, edge) {
        (_, Some((cell, dir))) if timeline.position().is_half() => {
            let (slot, [goes_in, stays_in]) = (slot_at(cell)?, ["old", "new"]);
            let far = state.slot_at(state.node(slot) + dir)?;
            let sides = if timeline.engine().stays(slot, dir) {
                [goes_in, stays_in]
            } else {
                [stays_in, goes_in]
            };
            let (near, far) = (state.name(slot), state.name(far));
            (
                cell,
                format!(
                    "the bond {near}-{far} is released in {} and not in {}",
                    sides[0], sides[1]
                ),
            )
        }
        (Some(&cell), _) => {
            let [yes, no] =
                if is_expanded(glyph(&new, cell)) { ["new", "old"] } else { ["old", "new"] };
            (
                cell,
                format!(
                    "at amoebot {}, {yes} has an expanded amoebot and {no} has not",
                    slot_at(cell)?.id()
                ),
            )
        }
        (None, edge) => {
            (edge?.0, format!("they first differ around amoebot {}", slot_at(edge?.0)?.id()))
        }
    };
    Some((words, slot_at(cell)?.id(), moved(cell, shift)))
}
