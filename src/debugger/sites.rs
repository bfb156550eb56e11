//! The places of action in the coming round, and the one that the user is looking at.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::command::Subject;
use super::describe;
use super::session::{Reply, Session, Stop, say};
use crate::grid::{Node, Region};
use crate::model::{End, Evidence, Id, Move, Slot, SpanId};
use crate::plan::Timeline;

/// The most text columns and rows of a site. It fits the close-up of a window of 80 by 24.
const COLUMNS: i64 = 16;
const ROWS: i64 = 6;

/// With more movers, finding all sites would make a step slow. `visit` still does.
const MOST_COUNTED: usize = 10_000;

/// No close-up holds a span of more amoebots.
const MOST_FRAMED: usize = 2000;

/// A place of action: the movers of one span that are near each other.
#[derive(Clone, Copy)]
struct Site {
    span: Option<SpanId>,
    /// The mover with the lowest id. It stands for the site.
    first: Id,
    /// Around the tails of the movers.
    region: Region,
}

/// What a close-up should show.
pub(crate) struct Focus {
    /// The very place: a node, or an amoebot and where it moves to.
    pub spot: Region,
    /// Regions that would be good to have whole, the best first.
    pub wanted: Vec<Region>,
    /// Which of the round's sites it is, counted from 1, and how many there are.
    pub site: Option<(usize, usize)>,
    /// Whether it is a failure or a stop, which comes before an amoebot that is held.
    pub is_urgent: bool,
    /// Whether there is another site to visit.
    pub has_others: bool,
}

/// Those of the deepest spans first, so that the first is that of the span selected by default.
fn sites(timeline: &Timeline) -> Vec<Site> {
    let (structure, active) = (timeline.structure(), timeline.active());
    let mut movers: Vec<Site> = Vec::new();
    let mut whole_spans: FxHashMap<Option<SpanId>, Region> = FxHashMap::default();
    for id in timeline.movers() {
        let (span, region) = (active.holding(id), Region::at(structure.node(Slot::tail(id))));
        let whole = whole_spans.entry(span).or_insert(region);
        *whole = whole.joined(region);
        movers.push(Site { span, first: id, region });
    }
    // Each span is cut into blocks from its own corner, so that a small one is never cut.
    let mut blocks: FxHashMap<(Option<SpanId>, i64, i64), Site> = FxHashMap::default();
    for mover in movers {
        let (whole, own) = (whole_spans[&mover.span], mover.region);
        let block = (mover.span, (own.left - whole.left) / COLUMNS, (whole.top - own.top) / ROWS);
        let site = blocks.entry(block).or_insert(mover);
        site.first = site.first.min(mover.first);
        site.region = site.region.joined(own);
    }
    let mut sites: Vec<Site> = blocks.into_values().collect();
    let depth = |site: &Site| site.span.map(|span| timeline.spans().depth(span));
    sites.sort_by_cached_key(|site| (Reverse(depth(site)), site.span, site.first));
    sites
}

/// The nodes that show the fault or the missed target, its very place first, if that is here.
pub(crate) fn failure_nodes(timeline: &Timeline) -> Option<Vec<Node>> {
    let structure = timeline.structure();
    let nodes_of = |id: &Id| structure.body(*id).nodes();
    let mut nodes = Vec::new();
    if let Some(misfit) = timeline.misfit() {
        nodes.extend(misfit.misplaced.iter().flat_map(nodes_of));
        nodes.extend(misfit.vacant.iter().flat_map(|body| body.nodes()));
    } else {
        let fault = timeline.fault()?;
        nodes.extend(fault.place());
        if let Evidence::Pieces { seam, .. } = &fault.evidence {
            nodes.push(seam[1]);
        }
        nodes.extend(fault.victims.iter().flat_map(nodes_of));
    }
    if nodes.is_empty() {
        nodes.extend(structure.tails());
    }
    Some(nodes)
}

impl Session {
    pub fn focus(&self) -> Focus {
        let (timeline, structure) = (&self.timeline, self.timeline.structure());
        let is_crowded = timeline.movers().nth(MOST_COUNTED).is_some();
        let sites = if is_crowded { Vec::new() } else { sites(timeline) };
        let current = self.current_site(&sites);
        let focus = |spot, wanted| Focus {
            spot,
            wanted,
            site: current.map(|index| (index + 1, sites.len())),
            is_urgent: self.stop_in_this_round().is_some() || timeline.is_at_a_failure(),
            has_others: is_crowded || sites.len() > usize::from(current.is_some()),
        };
        if let Some(nodes) = self.nodes_of_interest() {
            return focus(Region::at(nodes[0]), Vec::from_iter(Region::around(nodes)));
        }
        // A rule or primitive is framed as one, whichever of its parts is selected.
        let mut wanted = Vec::new();
        for ids in self.stack().into_iter().filter_map(|span| timeline.spans().listed(span)) {
            if ids.len() <= MOST_FRAMED {
                wanted
                    .extend(Region::around(ids.iter().flat_map(|&id| structure.body(id).nodes())));
            }
        }
        let site = current.map(|index| sites[index]);
        wanted.extend(site.map(|site| site.region));
        let amoebot = site.map_or_else(|| self.amoebot_to_look_at(), |site| site.first);
        focus(room_to_move(timeline, amoebot), wanted)
    }

    /// Where no site is known: one that moves in the innermost span, or else any of that span, or
    /// else one that has just moved.
    fn amoebot_to_look_at(&self) -> Id {
        let (timeline, span) = (&self.timeline, self.innermost_span());
        if let Some(visited) = self.visited_amoebot()
            && timeline.active().holding(visited) == span
        {
            return visited;
        }
        let member = span.and_then(|span| timeline.spans().listed(span)?.first().copied());
        let own_movers = timeline.movers().filter(|&id| timeline.active().holding(id) == span);
        own_movers.min().or(member).unwrap_or_else(|| latest_mover(timeline))
    }

    /// The amoebot that `visit` has named in this round.
    pub fn visited_in_this_round(&self) -> Option<Id> {
        match self.stop_in_this_round() {
            Some(Stop::Site(id)) => Some(id),
            _ => None,
        }
    }

    /// The one that the user has last gone to, or selected.
    fn visited_amoebot(&self) -> Option<Id> {
        match self.pin.map(|pin| pin.stop) {
            Some(Stop::Site(id)) => Some(id),
            _ => self.amoebot,
        }
    }

    /// What comes before the action: a watched node or amoebot, a failure, or the selected amoebot.
    fn nodes_of_interest(&self) -> Option<Vec<Node>> {
        let nodes_of = |id: Id| Some(self.timeline.structure().body(id).nodes().collect());
        match self.stop_in_this_round() {
            Some(Stop::Watch(Subject::Amoebot(id))) => nodes_of(id),
            Some(Stop::Watch(Subject::Node(node))) => Some(vec![node]),
            Some(_) => None,
            None => failure_nodes(&self.timeline).or_else(|| nodes_of(self.amoebot?)),
        }
    }

    /// Of the innermost span's sites, the one nearest to the amoebot that the user has gone to.
    fn current_site(&self, sites: &[Site]) -> Option<usize> {
        let (structure, span) = (self.timeline.structure(), self.innermost_span());
        let mut own =
            (0..sites.len()).filter(|&k| sites[k].span == span || sites[k].span.is_none());
        let Some(visited) = self.visited_amoebot() else { return own.next() };
        let node = structure.body(visited).tail;
        own.min_by_key(|&k| (structure.body(sites[k].first).tail - node).length())
    }

    /// Goes some sites on, or back.
    pub(super) fn visit(&mut self, by: i32) -> Reply {
        let sites = sites(&self.timeline);
        if sites.is_empty() {
            return say("nobody moves in this round".into());
        }
        // From a span that is idle, one step leads to the first site or to the last.
        let from = match self.current_site(&sites) {
            Some(site) => site as i64,
            None if by > 0 => -1,
            None => 0,
        };
        let index = (from + i64::from(by)).rem_euclid(sites.len() as i64) as usize;
        let Site { span, first, .. } = sites[index];
        self.pin_to(Stop::Site(first), span);
        let own_move = describe::own_move(self.timeline.engine().move_of(first));
        let mut line =
            format!("place {} of {}: amoebot {first} {own_move}", index + 1, sites.len());
        if let Some(span) = span {
            line += &format!(", in {}", describe::title(&self.timeline.spans()[span]));
        }
        Reply { stop: Some(Stop::Site(first)), ..say(line) }
    }
}

fn room_to_move(timeline: &Timeline, id: Id) -> Region {
    let body = timeline.structure().body(id);
    let other = match timeline.engine().move_of(id) {
        Some(Move::Expand { dir, .. } | Move::Take { dir }) => body.tail + dir,
        _ => body.end(End::Head),
    };
    Region::at(body.tail).joined(Region::at(other))
}

/// Where to look when nobody is about to move.
fn latest_mover(timeline: &Timeline) -> Id {
    let done = timeline.position().rounds_done();
    let round = timeline.run().record.rounds.get(done.wrapping_sub(1));
    round.and_then(|round| round.movers().min()).unwrap_or(Id(0))
}
