//! What goes over the link: no frame ahead of what it has carried.
//!
//! The buffers on the way hold seconds of a slow link, and do not say how full they are. So in a
//! quick series, each frame ends in a question that terminals answer, and later frames are skipped
//! while too much is unanswered. Nothing waits for that answer: a terminal that gives none is taken
//! to be slow in play, and fast otherwise.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// The bytes that a step may take on average, with its glide.
const STEP_BYTES: usize = 3800;

/// A write that is held up for this long has filled every buffer on the way.
const STALL: Duration = Duration::from_millis(40);

/// For how long the link then counts as slow.
const WARINESS: Duration = Duration::from_secs(60);

/// Asks for the terminal's status.
pub(super) const PROBE: &[u8] = b"\x1b[5n";

/// The bytes that may be under way when another frame is sent.
const WINDOW: usize = 1000;

/// The bytes a second that a silent terminal gets in play.
const CAUTIOUS_RATE: f64 = 3000.0;

/// Frames that follow each other this soon are a series.
const SERIES: Duration = Duration::from_millis(120);

/// After this, an answer counts as lost.
const LOST: Duration = Duration::from_secs(3);

/// Keeps the account of bytes, and notices a slow link.
pub(super) struct Link {
    /// What the steps so far have left unspent.
    credit: usize,
    slow_until: Option<Instant>,
    /// The frames whose answers are still to come: when each was sent, and its bytes.
    unanswered: VecDeque<(Instant, usize)>,
    has_answered: bool,
    latest: Option<Instant>,
    /// When a link of the cautious rate has carried all that was sent in play.
    drained: Instant,
}

impl Link {
    pub fn new() -> Link {
        let (unanswered, drained) = (VecDeque::new(), Instant::now());
        Link { credit: 0, slow_until: None, unanswered, has_answered: false, latest: None, drained }
    }

    /// Allows for the bytes of one more step. Little is saved up, so that no burst is long.
    pub fn earn(&mut self) {
        self.credit = (self.credit + STEP_BYTES).min(3 * STEP_BYTES);
    }

    pub fn spend(&mut self, bytes: usize, took: Duration) {
        self.credit = self.credit.saturating_sub(bytes);
        if took >= STALL {
            self.slow_until = Some(Instant::now() + WARINESS);
        }
    }

    /// Notes a frame that is about to be sent, and says whether it should end in a [`PROBE`].
    pub fn announce(&mut self, bytes: usize, is_playing: bool) -> bool {
        let now = Instant::now();
        let is_in_a_series = self.latest.replace(now).is_some_and(|latest| now - latest < SERIES);
        if is_playing {
            self.drained =
                self.drained.max(now) + Duration::from_secs_f64(bytes as f64 / CAUTIOUS_RATE);
        }
        let asks = if self.has_answered {
            is_playing || is_in_a_series
        } else {
            is_playing && self.unanswered.is_empty()
        };
        self.unanswered.extend(asks.then_some((now, bytes)));
        asks
    }

    pub fn note_answer(&mut self) {
        self.unanswered.pop_front();
        self.has_answered = true;
    }

    /// Whether an answer is under way that would land in the shell if the program ended now.
    pub fn expects_an_answer(&self) -> bool {
        self.unanswered
            .back()
            .is_some_and(|(sent, _)| sent.elapsed() < if self.has_answered { LOST } else { SERIES })
    }

    /// If no frame should be sent now: when to ask again, unless an answer comes first.
    pub fn busy_until(&mut self, is_playing: bool) -> Option<Instant> {
        if !self.has_answered {
            return Some(self.drained).filter(|&drained| is_playing && drained > Instant::now());
        }
        self.unanswered.retain(|(sent, _)| sent.elapsed() < LOST);
        let under_way: usize = self.unanswered.iter().map(|&(_, bytes)| bytes).sum();
        let (oldest, _) = *self.unanswered.front()?;
        if under_way > WINDOW { Some(oldest + LOST) } else { None }
    }

    /// How many in-between frames of about this size there is room for, before the last frame.
    pub fn spare_frames(&self, bytes: usize) -> usize {
        let is_slow = self.slow_until.is_some_and(|until| Instant::now() < until);
        if is_slow { 0 } else { (self.credit / bytes.max(1)).saturating_sub(1) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn play_waits_for_the_terminals_answers_or_else_goes_at_a_cautious_rate() {
        let mut link = Link::new();
        assert_eq!([link.announce(30_000, true), link.announce(10, true)], [true, false]);
        assert!(link.busy_until(true).is_some() && link.busy_until(false).is_none());
        link.note_answer();
        assert!(link.busy_until(true).is_none() && link.announce(2000, true));
        assert!(link.busy_until(true).is_some());
        link.note_answer();
        assert!(link.busy_until(true).is_none());
    }

    #[test]
    fn glides_get_what_steps_leave_and_nothing_on_a_slow_link() {
        let mut link = Link::new();
        link.earn();
        assert_eq!([900, 1900, 2000].map(|bytes| link.spare_frames(bytes)), [3, 1, 0]);
        link.spend(10, STALL);
        assert_eq!(link.spare_frames(10), 0);
    }
}
