//! The edit mode: what keys and the mouse do where the cursor points.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};

use super::app::{App, Mode};
use super::key::{Key, pointed_way};
use crate::debugger::describe;
use crate::grid::{Dir, Node};
use crate::model::Slot;
use crate::view::EditView;
use crate::workspace::edit_keys::{self, COMPASS, KeyAction, OTHERS};

fn place(node: Node) -> String {
    format!("{},{}", node.x, node.y)
}

impl App {
    fn edit_view(&mut self) -> &mut EditView {
        self.workspace.viewer.edit_view.as_mut().expect("the edit mode is on")
    }

    pub(super) fn edit_key(&mut self, key: Key) {
        let (pending, offered) = (self.memory.pending.take(), self.memory.offered.take());
        let code = match key {
            Key::Ctrl('r') => return self.submit("redo"),
            Key::Ctrl('s') => KeyCode::Char('S'),
            Key::Ctrl(_) => return,
            Key::Plain(KeyCode::Enter) => KeyCode::Char('\n'),
            Key::Plain(code) => code,
        };
        let cursor = self.edit_view().cursor;
        let compass = COMPASS.iter().find(|&&(key, _)| code == KeyCode::Char(key)).map(|key| key.1);
        let arrow = pointed_way(code, cursor);
        match (pending, compass.or(arrow)) {
            (Some(action), Some(dir)) => self.act_on_the_amoebot(action, Some(dir)),
            (Some(_), None) => self.say("that is no direction, so nothing is changed"),
            (None, Some(dir)) if compass.is_some() => self.push_out(dir),
            (None, Some(dir)) => self.point_at(cursor + dir),
            (None, None) => self.plain_edit_key(code, offered),
        }
    }

    fn plain_edit_key(&mut self, code: KeyCode, offered: Option<String>) {
        match code {
            KeyCode::Esc if self.edit_view().put_tools_down() => self.say(""),
            KeyCode::Esc => self.submit("edit off"),
            KeyCode::Home => self.submit("goto start"),
            KeyCode::End => self.submit("goto end"),
            KeyCode::Char(':') => self.begin_line(""),
            KeyCode::Char(key) => {
                if let (Some(offer), '1'..='9') = (offered, key) {
                    self.submit(&format!("{offer} {key}"));
                } else if let Some(binding) = edit_keys::all().find(|binding| binding.key == key) {
                    self.act(binding.action);
                } else if let Some((_, line)) = OTHERS.iter().find(|other| other.0 == key) {
                    self.submit(line);
                }
            }
            _ => {}
        }
    }

    /// The left button points, and dragged from an amoebot to a node beside it, expands that. The
    /// right one adds or removes, and dragged it paints.
    pub(super) fn edit_click(&mut self, event: MouseEvent) {
        if self.mode != Mode::Normal || self.workspace.is_busy() {
            return;
        }
        let Some(node) = self.edit_view().node_at(event.column, event.row) else { return };
        let from = self.edit_view().cursor;
        let is_from_an_amoebot = self.edit_view().shown().slot_at(from).is_some();
        match (event.kind, (node - from).dir()) {
            (MouseEventKind::Down(MouseButton::Left), dir) => match self.memory.pending.take() {
                Some(action) if dir.is_some() => self.act_on_the_amoebot(action, dir),
                _ => self.point_at(node),
            },
            (MouseEventKind::Up(MouseButton::Left), Some(dir)) if is_from_an_amoebot => {
                self.push_out(dir)
            }
            (MouseEventKind::Down(MouseButton::Right), _) => {
                self.edit_view().cursor = node;
                self.act(KeyAction::Toggle);
            }
            (MouseEventKind::Drag(MouseButton::Right), _) if node != from => {
                self.point_at(node);
                if self.edit_view().slot_at_cursor().is_none() && !self.edit_view().is_painting {
                    self.act(KeyAction::Toggle);
                }
            }
            _ => {}
        }
    }

    fn point_at(&mut self, node: Node) {
        let size = self.workspace.viewer.window.size;
        let edit_view = self.edit_view();
        edit_view.point_at(node, size);
        match edit_view.slot_at_cursor().map(Slot::id) {
            None if edit_view.is_painting => self.act(KeyAction::Toggle),
            Some(id) if !edit_view.is_on_target => {
                let mut about = describe::amoebot(&self.workspace.session.timeline, id);
                about.truncate(2);
                self.say(format!("amoebot {id}: {}", about.join("; ")));
            }
            _ => {
                let about = describe::node(edit_view.shown(), node);
                self.say(about);
            }
        }
    }

    /// A direction by itself expands the amoebot here, or draws an expanded one on a free node.
    fn push_out(&mut self, dir: Dir) {
        let can_draw = self.edit_view().is_on_target || self.position().rounds_done() == 0;
        if can_draw && self.edit_view().slot_at_cursor().is_none() {
            let line = format!("add {} {dir}", place(self.edit_view().cursor));
            return self.draw_with(&line);
        }
        self.act_on_the_amoebot(KeyAction::Line("expand ID DIR"), Some(dir));
    }

    /// The start of a command that draws.
    fn layer(&mut self) -> &'static str {
        if self.edit_view().is_on_target { "target " } else { "" }
    }

    fn draw_with(&mut self, line: &str) {
        let line = format!("{}{line}", self.layer());
        self.submit(&line);
    }

    fn act(&mut self, action: KeyAction) {
        let edit_view = self.edit_view();
        let cursor = edit_view.cursor;
        match action {
            KeyAction::Run(line) => self.submit(line),
            KeyAction::Save => self.save_and_then(&[]),
            KeyAction::Line(_) | KeyAction::Bond => self.act_on_the_amoebot(action, None),
            KeyAction::Toggle => {
                let verb = if edit_view.slot_at_cursor().is_some() { "remove" } else { "add" };
                self.draw_with(&format!("{verb} {}", place(cursor)));
            }
            KeyAction::Paint => {
                edit_view.is_painting = !edit_view.is_painting;
                self.point_at(cursor);
            }
            KeyAction::Corner => {
                edit_view.corners.push(cursor);
                self.say("marked; point at the next corner and press v, or end with L, F or o");
            }
            KeyAction::Target => {
                edit_view.is_on_target = !edit_view.is_on_target;
                let draws = if edit_view.is_on_target { "target; T goes back" } else { "start" };
                self.say(format!("Space, p, L, F and g now draw the {draws}"));
                self.workspace.viewer.refresh(&self.workspace.session, None);
            }
            KeyAction::Begin(start) => {
                self.say("KIND N, like `blob 12`, `ring 18` or `spiral 30`");
                let start = format!("{}{start}", self.layer());
                self.begin_line(&start);
            }
            KeyAction::Draw(_) if edit_view.corners.is_empty() => {
                self.say("first mark a corner with v")
            }
            KeyAction::Draw(verb) => {
                let corners: Vec<String> =
                    edit_view.corners.drain(..).chain([cursor]).map(place).collect();
                self.draw_with(&format!("{verb} {}", corners.join(" ")));
            }
        }
    }

    fn act_on_the_amoebot(&mut self, action: KeyAction, dir: Option<Dir>) {
        if self.edit_view().is_on_target {
            return self.say("the target makes no moves; T goes back to the start");
        }
        let Some(own) = self.edit_view().slot_at_cursor() else {
            return self.say("point at an amoebot first");
        };
        let template = match (action, dir) {
            (KeyAction::Line(line), _) if dir.is_some() || !line.contains("OTHER") => line,
            (_, Some(dir)) if self.workspace.session.timeline.engine().stays(own, dir) => {
                "release NAME OTHER"
            }
            (_, Some(_)) => "bond NAME OTHER",
            (_, None) => {
                self.memory.pending = Some(action);
                return self.say("in which direction? w e a d z x");
            }
        };
        match self.filled_in(template, own, dir) {
            Ok(line) if line.starts_with("offer") => {
                self.edit_view().corners.clear();
                self.submit(&line);
                self.memory.offered = Some(line);
            }
            Ok(line) => self.submit(&line),
            Err(why) => self.say(why),
        }
    }

    /// A line about the node `own` under the cursor, or why there is none.
    fn filled_in(
        &mut self,
        template: &str,
        own: Slot,
        dir: Option<Dir>,
    ) -> Result<String, &'static str> {
        let (cursor, mark) = (self.edit_view().cursor, self.edit_view().corners.first().copied());
        let state = self.workspace.session.timeline.structure();
        let other = dir.and_then(|dir| state.slot_at(cursor + dir));
        let first = mark.and_then(|node| state.id_at(node));
        let no_mark =
            "first mark one end with v, and then point at the other end, or the opposite corner";
        let mut words = Vec::new();
        for word in template.split(' ') {
            words.push(match word {
                "ID" => own.id().to_string(),
                "NAME" => state.name(own).to_string(),
                "DIR" => dir.map_or("", Dir::name).into(),
                "OTHER" => state.name(other.ok_or("nobody is there")?).to_string(),
                "FIRST" => first.ok_or(no_mark)?.to_string(),
                _ => word.into(),
            });
        }
        Ok(words.join(" "))
    }
}
