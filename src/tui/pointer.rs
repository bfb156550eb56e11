//! The edit mode: a cursor on the grid, and what keys and the mouse do where it points.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};

use super::app::{App, Mode, Request};
use super::input::{Key, pointed_way};
use crate::debugger::describe;
use crate::edit::Goal;
use crate::grid::{Dir, Node};
use crate::model::{Id, Slot};
use crate::view::{Bench, Message, Panel, Tone};
use crate::workspace::edit_keys::{self, BINDINGS, COMPASS, Deed, OTHERS};
use crate::workspace::editing::Held;

pub(crate) struct Pointer {
    pub bench: Bench,
    /// What waits for a direction.
    pending: Option<Deed>,
    /// The two amoebots of the latest offer, which a digit takes up.
    offered: Option<String>,
}

impl Pointer {
    pub fn panel(&self) -> Panel {
        let keys =
            |row: &[edit_keys::Binding]| row.iter().map(|b| (b.key_name(), b.label)).collect();
        BINDINGS.map(keys)
    }
}

fn place(node: Node) -> String {
    format!("{},{}", node.x, node.y)
}

impl App {
    pub(crate) fn set_editing(&mut self, is_on: bool) {
        let timeline = &self.session.timeline;
        let selected = self.session.amoebot.map(|id| timeline.structure().body(id).tail());
        let pane = self.pane();
        let middle =
            self.director.camera.node_at(pane.x + pane.width / 2, pane.y + pane.height / 2, pane);
        let cursor = selected.unwrap_or_else(|| self.nearest_occupied(middle));
        let fresh =
            || Pointer { bench: Bench::new(timeline, cursor), pending: None, offered: None };
        self.pointer = is_on.then(|| self.pointer.take().unwrap_or_else(fresh));
        self.director.restart(timeline, self.director.held());
    }

    pub(crate) fn refresh_bench(&mut self) {
        let (run, Some(pointer)) = (self.session.timeline.run(), &mut self.pointer) else { return };
        let goal =
            self.editing.draft().map_or_else(|| Goal::of(run.target.as_ref()), |d| d.goal.clone());
        pointer.bench.refresh(&self.session, &goal, self.size);
    }

    pub(crate) fn edit_key(&mut self, key: Key) -> Option<Request> {
        let is_busy = self.planning.is_some() || self.editing.is_searching;
        if !self.editing.held.is_empty() || is_busy && key != Key::Plain(KeyCode::Char('q')) {
            // What a key means depends on the state that it finds.
            self.editing.held.push(Held::Key(key));
            return None;
        }
        let pointer = self.pointer.as_mut()?;
        let (pending, offered, cursor) =
            (pointer.pending.take(), pointer.offered.take(), pointer.bench.cursor);
        let code = match key {
            Key::Ctrl('r') => return self.submit("redo"),
            Key::Ctrl('s') => KeyCode::Char('S'),
            Key::Ctrl(_) => return None,
            Key::Plain(KeyCode::Enter) => KeyCode::Char('\n'),
            Key::Plain(code) => code,
        };
        let compass = COMPASS.iter().find(|&&(key, _)| code == KeyCode::Char(key)).map(|key| key.1);
        match (code, pending, compass.or(pointed_way(code, cursor))) {
            (_, Some(deed), Some(dir)) => self.do_deed(deed, Some(dir)),
            (_, Some(_), None) => self.say("that is no direction, so nothing is changed"),
            (_, _, Some(dir)) if compass.is_some() => self.push_out(dir),
            (_, _, Some(dir)) => self.point_at(cursor + dir, false),
            (KeyCode::Esc, ..) if pointer.bench.put_tools_down() => self.say(""),
            (KeyCode::Esc, ..) => self.submit("edit off"),
            (KeyCode::Home, ..) => self.submit("goto start"),
            (KeyCode::End, ..) => self.submit("goto end"),
            (KeyCode::Char(':'), ..) => self.begin_line(""),
            (KeyCode::Char(digit @ '1'..='9'), ..) => self.submit(&format!("{} {digit}", offered?)),
            (KeyCode::Char(key), ..) => match edit_keys::all().find(|bound| bound.key == key) {
                Some(bound) => self.do_deed(bound.deed, None),
                None => self.submit(OTHERS.iter().find(|other| other.0 == key)?.1),
            },
            _ => None,
        }
    }

    /// The left button points, and dragged from an amoebot to a node beside it, expands that. The
    /// right one adds or removes, and dragged it paints.
    pub(crate) fn edit_click(&mut self, event: MouseEvent) -> Option<Request> {
        let is_free =
            self.mode == Mode::Normal && self.planning.is_none() && self.editing.held.is_empty();
        let bench = &self.pointer.as_ref().filter(|_| is_free)?.bench;
        let (from, node) = (bench.cursor, bench.node_at(event.column, event.row, self.size)?);
        let is_taken = bench.shown().slot_at(from).is_some();
        match event.kind {
            MouseEventKind::Down(MouseButton::Left) => {
                match self.pointer.as_mut()?.pending.take().zip((node - from).dir()) {
                    Some((deed, dir)) => self.do_deed(deed, Some(dir)),
                    None => self.point_at(node, false),
                }
            }
            MouseEventKind::Down(MouseButton::Right) => {
                self.pointer.as_mut()?.bench.cursor = node;
                self.do_deed(Deed::Toggle, None)
            }
            MouseEventKind::Drag(MouseButton::Right) if node != from => self.point_at(node, true),
            MouseEventKind::Up(MouseButton::Left) if is_taken => {
                self.push_out((node - from).dir()?)
            }
            _ => None,
        }
    }

    fn say(&mut self, text: &str) -> Option<Request> {
        self.message = Message { text: text.into(), tone: Tone::Plain };
        self.refresh_bench();
        None
    }

    fn point_at(&mut self, node: Node, paints: bool) -> Option<Request> {
        let bench = &mut self.pointer.as_mut()?.bench;
        bench.point_at(node, self.size);
        if (paints || bench.is_painting) && bench.slot_at_cursor().is_none() {
            return self.do_deed(Deed::Toggle, None);
        }
        let own = bench.slot_at_cursor().filter(|_| !bench.is_on_target).map(Slot::id);
        let about = |id| {
            format!(
                "amoebot {id}: {}",
                Vec::from_iter(describe::amoebot(&self.session.timeline, id).into_iter().take(2))
                    .join("; ")
            )
        };
        let text = own.map_or_else(|| describe::node(bench.shown(), node), about);
        self.message = Message { text, tone: Tone::Plain };
        None
    }

    /// A direction by itself expands the amoebot here, or draws an expanded one on a free node.
    fn push_out(&mut self, dir: Dir) -> Option<Request> {
        let bench = &self.pointer.as_ref()?.bench;
        let is_drawing = bench.is_on_target || self.session.timeline.position().rounds_done() == 0;
        match bench.slot_at_cursor() {
            None if is_drawing => self.draw_line(&format!("add {} {dir}", place(bench.cursor))),
            _ => self.do_deed(Deed::Line("expand ID DIR"), Some(dir)),
        }
    }

    fn draw_line(&mut self, line: &str) -> Option<Request> {
        let layer = if self.pointer.as_ref()?.bench.is_on_target { "target " } else { "" };
        self.submit(&format!("{layer}{line}"))
    }

    fn do_deed(&mut self, deed: Deed, dir: Option<Dir>) -> Option<Request> {
        let pointer = self.pointer.as_mut()?;
        let bench = &mut pointer.bench;
        let (cursor, is_taken) = (bench.cursor, bench.slot_at_cursor().is_some());
        match deed {
            Deed::Toggle if is_taken => self.draw_line(&format!("remove {}", place(cursor))),
            Deed::Toggle => self.draw_line(&format!("add {}", place(cursor))),
            Deed::Paint => {
                bench.is_painting ^= true;
                self.point_at(cursor, false)
            }
            Deed::Corner => {
                bench.corners.push(cursor);
                self.say("marked; point at the next corner and press v, or end with L, F or o")
            }
            Deed::Target => {
                bench.is_on_target ^= true;
                let draws = if bench.is_on_target { "target; T goes back" } else { "start" };
                self.say(&format!("Space, p, L, F and g now draw the {draws}"))
            }
            Deed::Begin(start) => {
                let layer = if bench.is_on_target { "target " } else { "" };
                self.message.text = "KIND N, like `blob 12`, `ring 18` or `spiral 30`".into();
                self.begin_line(&format!("{layer}{start}"))
            }
            Deed::Draw(_) if bench.corners.is_empty() => self.say("first mark a corner with v"),
            Deed::Draw(line) => {
                let corners: Vec<String> =
                    bench.corners.drain(..).chain([cursor]).map(place).collect();
                self.draw_line(&line.replace("CORNERS", &corners.join(" ")))
            }
            Deed::Line("save") if self.editing.home.path().is_none() => self.begin_line("save "),
            Deed::Line(line) if !line.contains(char::is_uppercase) => self.submit(line),
            _ if bench.is_on_target => {
                self.say("the target makes no moves; T goes back to the start")
            }
            _ if !is_taken => self.say("point at an amoebot first"),
            Deed::Line(line) if dir.is_some() || !line.contains("OTHER") => self.fill_in(line, dir),
            Deed::Bond if dir.is_some() => {
                let stays = self.session.timeline.engine().stays(bench.slot_at_cursor()?, dir?);
                self.fill_in(if stays { "release NAME OTHER" } else { "bond NAME OTHER" }, dir)
            }
            _ => {
                pointer.pending = Some(deed);
                self.say("in which direction? w e a d z x")
            }
        }
    }

    /// Runs a line about the amoebot under the cursor.
    fn fill_in(&mut self, template: &str, dir: Option<Dir>) -> Option<Request> {
        let (pointer, state) = (self.pointer.as_mut()?, self.session.timeline.structure());
        let (cursor, own) = (pointer.bench.cursor, pointer.bench.slot_at_cursor()?);
        let other: Option<Slot> = dir.and_then(|dir| state.slot_at(cursor + dir));
        let first: Option<Id> = pointer.bench.corners.first().and_then(|&node| state.id_at(node));
        let word = |word: &str| {
            match word {
            "ID" => Ok(own.id().to_string()),
            "NAME" => Ok(state.name(own).to_string()),
            "DIR" => Ok(dir.map_or("", Dir::name).into()),
            "OTHER" => other.map(|slot| state.name(slot).to_string()).ok_or("nobody is there"),
            "FIRST" => first.map(|id| id.to_string()).ok_or("first mark one end with v, and then point at the other end, or the opposite corner"),
            _ => Ok(word.into()),
        }
        };
        match template.split(' ').map(word).collect::<Result<Vec<String>, &str>>() {
            Ok(words) if words[0] == "offer" => {
                pointer.bench.corners.clear();
                let (line, request) = (words.join(" "), self.submit(&words.join(" ")));
                self.pointer.as_mut()?.offered = Some(line);
                request
            }
            Ok(words) => self.submit(&words.join(" ")),
            Err(why) => self.say(why),
        }
    }
}
