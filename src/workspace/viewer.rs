//! How the user looks at the run, and the commands that change that.

use ratatui::layout::Size;

use super::output::Output;
use crate::debugger::{Control, Hold, Look, Session, Stop, Subject, describe};
use crate::edit::Goal;
use crate::error::Result;
use crate::grid::Node;
use crate::model::SpanId;
use crate::text::count;
use crate::view::{self, Director, EditView, Message, Scene, Theme, Tone};

/// What frames are drawn for.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub theme: Theme,
    pub size: Size,
}

pub(crate) struct Viewer {
    pub window: Window,
    pub director: Director,
    pub scene: Scene,
    pub(super) phases: Vec<SpanId>,
    pub message: Message,
    /// The panes of the edit mode, while that is on.
    pub edit_view: Option<EditView>,
    /// The node of the cursor that selects an amoebot, while that is on.
    pub cursor: Option<Node>,
    pub is_playing: bool,
    /// Half-rounds a second.
    pub speed: u32,
    pub has_mouse: bool,
    pub(super) shows_ids: bool,
    pub glides: bool,
    /// The target, which the edit mode draws.
    pub(super) goal: Goal,
}

fn setting(what: &str, is_on: bool) -> String {
    format!("{what} {}", if is_on { "on" } else { "off" })
}

impl Viewer {
    pub(super) fn new(session: &Session, goal: Goal, window: Window) -> Viewer {
        let director = Director::new(session, window.size);
        Viewer {
            window,
            scene: Scene::new(session, &director, None),
            director,
            phases: view::phases(session.timeline.spans()),
            message: Message::default(),
            edit_view: None,
            cursor: None,
            is_playing: false,
            speed: 4,
            has_mouse: false,
            shows_ids: false,
            glides: true,
            goal,
        }
    }

    pub fn say(&mut self, tone: Tone, text: impl Into<String>) {
        self.message = Message { text: text.into(), tone };
    }

    /// Works out what is to be seen. With a `stop`, the view goes to what that is about.
    pub fn refresh(&mut self, session: &Session, stop: Option<Stop>) {
        if let Some(edit_view) = &mut self.edit_view {
            return edit_view.refresh(session, &self.goal, self.window.size);
        }
        if let Some(stop) = stop {
            self.director.track(session, stop, self.window.size);
        }
        self.scene = Scene::new(session, &self.director, Some(&self.scene));
    }

    /// Forgets what it knew of the run before.
    pub(super) fn restart(&mut self, session: &Session, stop: Stop) {
        self.phases = view::phases(session.timeline.spans());
        self.director.restart(&session.timeline, self.director.held());
        self.scene.forget_run();
        self.refresh(session, Some(stop));
    }

    /// Panning and zooming say nothing, and leave the reason for the latest stop standing.
    pub(super) fn look(&mut self, session: &mut Session, look: Look) -> Result<Output> {
        let (size, mut stop, mut said) = (self.window.size, None, None);
        match look {
            Look::Play(switch) => {
                said = Some(
                    if switch.apply(&mut self.is_playing) { "playing" } else { "paused" }.into(),
                );
            }
            Look::Speed(speed) => said = Some(self.set_speed(speed)),
            Look::Faster => said = Some(self.set_speed((self.speed * 2).min(512))),
            Look::Slower => said = Some(self.set_speed((self.speed / 2).max(1))),
            Look::Edit(switch) => {
                let mut is_on = self.edit_view.is_some();
                if !switch.apply(&mut is_on) {
                    self.edit_view = None;
                } else if self.edit_view.is_none() {
                    self.edit_view = Some(EditView::new(&session.timeline, self.focus(session)));
                }
                self.director.restart(&session.timeline, self.director.held());
                stop = Some(Stop::Jump);
            }
            Look::Zoom(zoom) => match &mut self.edit_view {
                Some(edit_view) => edit_view.zoom(zoom),
                None => self.director.zoom(zoom, session, size),
            },
            Look::Pan(right, up) => {
                self.director.pan(right, up, size);
                return Ok(Output::default());
            }
            Look::Follow(switch) => {
                stop = switch.apply(&mut self.director.follow).then_some(Stop::Step);
                said = Some(setting("follow", self.director.follow));
            }
            Look::Hold(hold) => (said, stop) = (Some(self.hold(session, hold)?), Some(Stop::Step)),
            Look::Glide(switch) => said = Some(setting("glide", switch.apply(&mut self.glides))),
            Look::Panes(switch) => {
                let mut are_shown = self.director.shows_panes();
                self.director.set_panes(switch.map(|switch| switch.apply(&mut are_shown)));
                stop = Some(Stop::Jump);
            }
            Look::Ids(switch) => {
                if switch.apply(&mut self.shows_ids) {
                    let digits = (session.timeline.structure().size() - 1).to_string().len();
                    self.director.make_room_for(digits, session, size);
                }
                said = Some(setting("ids at full detail", self.shows_ids));
            }
            Look::Mouse(switch) => said = Some(setting("mouse", switch.apply(&mut self.has_mouse))),
            Look::Cursor => self.move_cursor(session, self.focus(session)),
            Look::Legend => return Ok(Output::table(view::legend(self.window.theme))),
        }
        self.refresh(session, stop);
        Ok(Vec::from_iter(said).into())
    }

    fn set_speed(&mut self, speed: u32) -> String {
        self.speed = speed;
        format!("{} a second", count(speed as usize, "half-round"))
    }

    fn hold(&mut self, session: &Session, hold: Hold) -> Result<String> {
        let held = match hold {
            Hold::Amoebot(id) => Some(session.require_amoebot(id)?),
            Hold::Selected if session.amoebot != self.director.held() => session.amoebot,
            Hold::Selected | Hold::Auto => None,
        };
        self.director.restart(&session.timeline, held);
        Ok(match held {
            Some(id) => format!("amoebot {id} stays at rest"),
            None => "the larger part stays at rest".into(),
        })
    }

    /// The node of the selected amoebot, or else of the one nearest to the middle of the pane.
    fn focus(&self, session: &Session) -> Node {
        if let Some(id) = session.amoebot {
            return session.timeline.structure().body(id).tail();
        }
        let pane = self.director.pane(self.window.size);
        let (column, row) = (pane.x + pane.width / 2, pane.y + pane.height / 2);
        nearest_occupied(session, self.director.camera.node_at(column, row, pane))
    }

    pub fn move_cursor(&mut self, session: &mut Session, node: Node) {
        self.cursor = Some(node);
        self.select_on(session, node);
        self.director.show(node, self.window.size);
    }

    /// Selects the amoebot in a cell of the screen, if that is on the grid.
    pub fn select_at(&mut self, session: &mut Session, column: u16, row: u16) {
        let (pane, camera) = (self.director.pane(self.window.size), self.director.camera);
        if pane.contains((column, row).into()) {
            let node = camera.node_at(column, row, pane);
            // In an overview a cell holds many nodes, and the one in its corner may be free.
            let node = if camera.is_overview() { nearest_occupied(session, node) } else { node };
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
