//! Stored snapshots of runs: see `docs/format.md`.

pub(crate) mod art;
pub(crate) mod frames;

use std::fmt;
use std::sync::Arc;

use frames::{digest, drawing, positions};

use crate::error::{Error, ErrorKind, Result};
use crate::model::Position;
use crate::plan::{Run, Timeline};
use crate::text::quoted;

const HEADER: &str = "amoebug snapshot";
const VERSION: u32 = 1;

/// Beyond these, frames are stored as digests. Comparing follows the file, not these numbers.
const FRAME_CELLS: usize = 20_000;
const FILE_BYTES: usize = 200_000;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Frame {
    Drawn(String),
    Digest(u64),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Snapshot {
    pub verdict: String,
    pub rounds: usize,
    /// One for each position.
    pub frames: Vec<Frame>,
}

/// The verdict without the words that may change.
pub(crate) fn verdict(run: &Run) -> String {
    match (run.fault(), run.reached()) {
        (Some(fault), _) => format!("{} fault in round {}", fault.kind(), fault.round()),
        (None, Some(true)) => "ok, target reached".into(),
        (None, Some(false)) => "target missed".into(),
        (None, None) => "ok".into(),
    }
}

impl Snapshot {
    pub fn of(run: &Arc<Run>) -> Snapshot {
        let (mut timeline, mut room) = (Timeline::new(run.clone(), Position::START), FILE_BYTES);
        let frames = positions(run).map(|position| {
            timeline.seek(position);
            let text = drawing(&timeline, FRAME_CELLS.min(room));
            room = room.saturating_sub(
                text.as_ref().map_or(0, |text| text.len() + 2 * text.lines().count()),
            );
            text.map_or_else(|| Frame::Digest(digest(&timeline)), Frame::Drawn)
        });
        Snapshot { frames: frames.collect(), verdict: verdict(run), rounds: run.rounds() }
    }

    pub fn parse(text: &str) -> Result<Snapshot> {
        let damaged = |line: usize, what: String| {
            Error::new(format!("the snapshot is damaged: {what}"))
                .cure("restore it, or write it anew with --update")
                .on_line(line)
        };
        let mut lines = (1..).zip(text.lines().map(str::trim_end));
        let mut field = |key: &str| {
            let (number, line) = lines.next().unwrap_or((1, ""));
            line.strip_prefix(key)
                .map(str::trim)
                .ok_or_else(|| damaged(number, format!("`{key}` is missing")))
        };
        let version = field(HEADER)?.trim_start_matches(", version").trim();
        if version.parse() != Ok(VERSION) {
            let cause = format!(
                "the snapshot has version {}, and this amoebug reads version {VERSION}",
                quoted(version)
            );
            return Err(Error::of(ErrorKind::UnknownVersion, cause)
                .cure("install a newer amoebug")
                .on_line(1));
        }
        let verdict = field("verdict:")?.to_owned();
        let rounds =
            field("rounds:")?.parse().map_err(|_| damaged(3, "the rounds are no number".into()))?;
        let mut frames = Vec::new();
        for (number, line) in lines.filter(|(_, line)| !line.is_empty()) {
            let words: Vec<&str> = line.splitn(5, ' ').collect();
            let is_next =
                |position: &str| position.parse() == Ok(Position::from_halves(frames.len()));
            let unexpected = || damaged(number, format!("{} cannot stand here", quoted(line)));
            match words[..] {
                ["==", position] if is_next(position) => frames.push(Frame::Drawn(String::new())),
                ["==", position, "digest", hex] if is_next(position) => {
                    frames.push(Frame::Digest(
                        u64::from_str_radix(hex, 16).map_err(|_| unexpected())?,
                    ));
                }
                _ => match (frames.last_mut(), line.strip_prefix("  ")) {
                    (Some(Frame::Drawn(text)), Some(row)) => text.extend([row, "\n"]),
                    _ => return Err(unexpected()),
                },
            }
        }
        Ok(Snapshot { verdict, rounds, frames })
    }
}

impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            f,
            "{HEADER}, version {VERSION}\nverdict: {}\nrounds: {}",
            self.verdict, self.rounds
        )?;
        for (halves, frame) in self.frames.iter().enumerate() {
            let position = Position::from_halves(halves);
            match frame {
                Frame::Digest(digest) => writeln!(f, "== {position} digest {digest:016x}")?,
                Frame::Drawn(text) => {
                    writeln!(f, "\n== {position}")?;
                    text.lines().try_for_each(|row| writeln!(f, "  {row}"))?;
                }
            }
        }
        Ok(())
    }
}
