//! How the user looks at the run, and the commands that change that.

use ratatui::layout::Size;

use super::output::Output;
use crate::debugger::{
    Control, Focus, Hold, Look, Reference, Session, Stop, Subject, Switch, Zoom, describe,
};
use crate::edit::Goal;
use crate::error::Result;
use crate::grid::{Node, Region};
use crate::text::count;
use crate::view::{
    Camera, Chart, Charted, Choices, EditView, Message, Outline, SidePanes, Theme, Tone,
};

/// Beyond this size, a frame of a glide would take too long.
const LARGEST_GLIDE: usize = 5000;

/// What frames are drawn for.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub theme: Theme,
    pub size: Size,
}

pub(crate) struct Viewer {
    pub window: Window,
    pub(super) choices: Choices,
    pub(super) outline: Outline,
    pub(super) charted: Charted,
    /// The variable that amoebots are drawn by, in any run that has it.
    shown: Option<Reference>,
    pub message: Message,
    /// The panes of the edit mode, while that is on.
    pub edit_view: Option<EditView>,
    /// The node of the cursor that selects an amoebot, while that is on.
    pub cursor: Option<Node>,
    pub is_playing: bool,
    /// Half-rounds a second.
    pub speed: u32,
    pub has_mouse: bool,
    glides: bool,
    /// The target, which the edit mode draws.
    pub(super) goal: Goal,
}

fn setting(what: &str, is_on: bool) -> String {
    format!("{what} {}", if is_on { "on" } else { "off" })
}

impl Viewer {
    pub(super) fn new(session: &Session, goal: Goal, window: Window) -> Viewer {
        Viewer {
            window,
            choices: Choices::default(),
            outline: Outline::new(session.timeline.run(), &Charted::default()),
            charted: Charted::default(),
            shown: None,
            message: Message::default(),
            edit_view: None,
            cursor: None,
            is_playing: false,
            speed: 4,
            has_mouse: false,
            glides: true,
            goal,
        }
    }

    pub fn say(&mut self, tone: Tone, text: impl Into<String>) {
        self.message = Message { text: text.into(), tone };
    }

    /// What the close-up is to show: the cursor while that is on.
    pub(super) fn focus(&self, session: &Session) -> Focus {
        match self.cursor {
            Some(node) => Focus { spot: Region::at(node), wanted: Vec::new(), ..session.focus() },
            None => session.focus(),
        }
    }

    pub(super) fn camera_on(&self, session: &Session, focus: &Focus) -> Camera {
        Camera::new(&session.timeline, focus, &self.choices, self.window.size, &self.outline)
    }

    fn camera(&self, session: &Session) -> Camera {
        self.camera_on(session, &self.focus(session))
    }

    /// To be called after each command. A view that does not follow the action still goes to a `stop`
    /// at something in particular.
    pub fn refresh(&mut self, session: &Session, stop: Option<Stop>) {
        if let Some(edit_view) = &mut self.edit_view {
            return edit_view.refresh(session, &self.goal, self.window.size);
        }
        let timeline = &session.timeline;
        let is_particular = match stop {
            Some(Stop::Step | Stop::Jump) => timeline.is_at_a_failure(),
            Some(Stop::Span(_) | Stop::Watch(_) | Stop::Site(_)) => true,
            None => false,
        };
        if is_particular && !self.choices.is_following() {
            let focus = self.focus(session);
            self.choices.bring_into_view(focus.spot, &self.camera_on(session, &focus), timeline);
        }
    }

    /// Goes on with another run.
    pub(super) fn restart(&mut self, session: &Session, stop: Stop) {
        let run = session.timeline.run();
        self.outline = Outline::new(run, &self.charted);
        self.outline
            .palette
            .show(self.shown.as_ref().and_then(|own| own.resolve_by_amoebot(run).ok()));
        self.choices.held = self.choices.held.filter(|&id| session.require_amoebot(id).is_ok());
        self.refresh(session, Some(stop));
    }

    /// Whether the moves that led here, or that come next, can be shown under way.
    pub fn can_glide(&self, session: &Session) -> bool {
        let timeline = &session.timeline;
        let has_moves = !timeline.position().is_half() || !timeline.is_at_end();
        let is_wanted = self.glides && self.edit_view.is_none();
        is_wanted
            && has_moves
            && timeline.structure().size() <= LARGEST_GLIDE
            && self.camera(session).main.scale.has_bonds()
    }

    /// Panning and zooming say nothing, and leave the reason for the latest stop standing.
    pub(super) fn look(&mut self, session: &mut Session, look: Look) -> Result<Output> {
        let mut said = None;
        match look {
            Look::Play(switch) => {
                said = Some(
                    if switch.apply(&mut self.is_playing) { "playing" } else { "paused" }.into(),
                );
            }
            Look::Speed(speed) => said = Some(self.set_speed(speed)),
            Look::Faster => said = Some(self.set_speed((self.speed * 2).min(512))),
            Look::Slower => said = Some(self.set_speed((self.speed / 2).max(1))),
            Look::Edit(switch) => self.switch_editing(session, switch),
            Look::Zoom(zoom) => said = self.zoom(session, zoom),
            Look::Pan(right, up) => {
                let panned = self.camera(session).main.panned(right, up);
                self.choices.stand_at(panned, &session.timeline);
            }
            Look::Follow(switch) => said = Some(self.switch_following(session, switch)),
            Look::Hold(hold) => said = Some(self.hold(session, hold)?),
            Look::Glide(switch) => said = Some(setting("glide", switch.apply(&mut self.glides))),
            Look::Panes(None) => self.choices.side_panes = SidePanes::Auto,
            Look::Panes(Some(switch)) => {
                let are_shown = switch.apply(&mut self.camera(session).has_side_panes());
                self.choices.side_panes =
                    if are_shown { SidePanes::Shown } else { SidePanes::Folded };
            }
            Look::Ids(switch) => {
                if switch.apply(&mut self.choices.shows_ids) {
                    self.choices.make_room_for_ids(&self.camera(session), &session.timeline);
                }
                said = Some(setting("ids at full detail", self.choices.shows_ids));
            }
            Look::Mouse(switch) => said = Some(setting("mouse", switch.apply(&mut self.has_mouse))),
            Look::Cursor => self.move_cursor(session, self.first_cursor(session)),
        }
        self.refresh(session, None);
        Ok(Vec::from_iter(said).into())
    }

    pub(super) fn show(
        &mut self,
        session: &Session,
        reference: Option<Reference>,
    ) -> Result<Output> {
        let (mut variable, mut said) = (None, String::from("amoebots are drawn by their spans"));
        if let Some(reference) = &reference {
            variable = Some(reference.resolve_by_amoebot(session.timeline.run())?);
            said = format!("amoebots are drawn by {reference}; `show none` ends that");
        }
        self.outline.palette.show(variable);
        self.shown = reference;
        Ok(Output::line(said))
    }

    pub fn chart(&mut self, session: &Session, reference: Option<Reference>) -> Result<Output> {
        let (run, mut said) = (session.timeline.run(), String::from("no chart"));
        if let Some(reference) = &reference {
            Chart::require_a_number(reference, run)?;
            said = format!("the chart over the timeline is of {reference}");
            if self.edit_view.is_some() {
                said += ", once you leave the edit mode";
            }
        }
        self.charted = reference.map_or(Charted::Nothing, Charted::Named);
        self.outline.chart = Chart::new(&self.charted, run);
        Ok(Output::line(said))
    }

    /// Whether a frame has a chart that needs the measures of the whole run.
    pub(super) fn needs_measures(&self, session: &Session) -> bool {
        let Some(chart) = &self.outline.chart else { return false };
        let is_drawn = self.edit_view.is_none() && chart.lines(self.window.size.height) > 0;
        is_drawn && chart.needs_measures(session.timeline.run())
    }

    fn switch_editing(&mut self, session: &Session, switch: Switch) {
        if !switch.apply(&mut self.edit_view.is_some()) {
            self.edit_view = None;
        } else if self.edit_view.is_none() {
            self.edit_view = Some(EditView::new(&session.timeline, self.first_cursor(session)));
        }
    }

    fn switch_following(&mut self, session: &Session, switch: Switch) -> String {
        if switch.apply(&mut self.choices.is_following()) {
            self.choices.follow();
        } else {
            self.choices.stand_at(self.camera(session).main, &session.timeline);
        }
        setting("follow", self.choices.is_following())
    }

    fn zoom(&mut self, session: &Session, zoom: Zoom) -> Option<String> {
        if let Some(edit_view) = &mut self.edit_view {
            edit_view.zoom(zoom);
            return None;
        }
        let camera = self.camera(session);
        if zoom == Zoom::Swap && camera.small.is_none() && camera.has_side_panes() {
            return Some("there is no map to swap with, since the whole run fits".into());
        }
        self.choices.zoom(zoom, &camera, &session.timeline);
        None
    }

    fn set_speed(&mut self, speed: u32) -> String {
        self.speed = speed;
        format!("{} a second", count(speed as usize, "half-round"))
    }

    fn hold(&mut self, session: &Session, hold: Hold) -> Result<String> {
        let held = match hold {
            Hold::Amoebot(id) => Some(session.require_amoebot(id)?),
            Hold::Selected if session.amoebot != self.choices.held => session.amoebot,
            Hold::Selected | Hold::Auto => None,
        };
        self.choices.hold(held, &self.camera(session), &session.timeline);
        Ok(match held {
            Some(id) => format!("amoebot {id} stays at rest"),
            None => "the larger part stays at rest".into(),
        })
    }

    /// The node of the selected amoebot, or else of the one nearest to the middle of the pane.
    fn first_cursor(&self, session: &Session) -> Node {
        if let Some(id) = session.amoebot {
            return session.timeline.structure().body(id).tail();
        }
        let main = self.camera(session).main;
        let (column, row) = (main.area.x + main.area.width / 2, main.area.y + main.area.height / 2);
        nearest_occupied(session, main.node_at(column, row))
    }

    pub fn move_cursor(&mut self, session: &mut Session, node: Node) {
        self.cursor = Some(node);
        self.select_on(session, node);
        self.choices.bring_into_view(Region::at(node), &self.camera(session), &session.timeline);
    }

    /// Selects the amoebot in a cell of the screen, if that is on the grid or on the map.
    pub fn select_at(&mut self, session: &mut Session, column: u16, row: u16) {
        let camera = self.camera(session);
        for viewport in [camera.main].into_iter().chain(camera.small) {
            if !viewport.area.contains((column, row).into()) {
                continue;
            }
            let node = viewport.node_at(column, row);
            // A cell of dots holds many nodes, and the one in its corner may be free.
            let node =
                if viewport.scale.is_dots() { nearest_occupied(session, node) } else { node };
            self.select_on(session, node);
        }
    }

    fn select_on(&mut self, session: &mut Session, node: Node) {
        let structure = session.timeline.structure();
        self.say(Tone::Plain, describe::node(structure, node));
        let subject = structure.id_at(node).map(Subject::Amoebot);
        if session.execute(Control::Select(subject)).is_ok() {
            self.refresh(session, None);
        }
    }
}

fn nearest_occupied(session: &Session, to: Node) -> Node {
    let nodes = session.timeline.structure().scan().map(|(_, node)| node);
    nodes.min_by_key(|&node| ((node - to).length(), node)).unwrap_or(to)
}
