//! The commands that change what the screen shows.

use super::commands::Output;
use crate::debugger::{Hold, Look, Stop};
use crate::error::Result;
use crate::text::count;
use crate::tui::app::App;
use crate::view;

fn state(what: &str, on: bool) -> Option<String> {
    Some(format!("{what} {}", if on { "on" } else { "off" }))
}

impl App {
    /// Panning and zooming say nothing.
    pub(crate) fn look(&mut self, look: Look) -> Result<Output> {
        let mut stop = None;
        let answer = match look {
            Look::Play(switch) => {
                Some(if switch.apply(&mut self.playing) { "playing" } else { "paused" }.into())
            }
            Look::Speed(speed) => self.set_speed(speed),
            Look::Faster(true) => self.set_speed((self.speed * 2).min(512)),
            Look::Faster(false) => self.set_speed((self.speed / 2).max(1)),
            Look::Edit(switch) => {
                self.set_editing(switch.apply(&mut self.pointer.is_some()));
                stop = Some(Stop::Jump);
                None
            }
            Look::Zoom(zoom) if self.pointer.is_some() => {
                self.pointer.iter_mut().for_each(|pointer| pointer.bench.zoom(zoom));
                None
            }
            Look::Zoom(zoom) => {
                self.director.zoom(zoom, &self.session, self.size);
                None
            }
            Look::Pan(right, up) => {
                self.director.pan(right, up, self.size);
                return Ok(Output::default());
            }
            Look::Follow(switch) => {
                stop = switch.apply(&mut self.director.follow).then_some(Stop::Step);
                state("follow", stop.is_some())
            }
            Look::Hold(hold) => {
                let held = match hold {
                    Hold::Amoebot(id) => Some(self.session.require_amoebot(id)?),
                    Hold::Selected => {
                        self.session.amoebot.filter(|&id| Some(id) != self.director.held())
                    }
                    Hold::Auto => None,
                };
                self.director.restart(&self.session.timeline, held);
                stop = Some(Stop::Step);
                Some(held.map_or("the larger part stays at rest".into(), |id| {
                    format!("amoebot {id} stays at rest")
                }))
            }
            Look::Glide(switch) => state("glide", switch.apply(&mut self.glides)),
            Look::Panes(switch) => {
                let mut are_shown = self.director.shows_panes();
                self.director.set_panes(switch.map(|switch| switch.apply(&mut are_shown)));
                stop = Some(Stop::Jump);
                None
            }
            Look::Ids(switch) => {
                if switch.apply(&mut self.ids) {
                    let digits = (self.session.timeline.structure().size() - 1).to_string().len();
                    self.director.make_room_for(digits, &self.session, self.size);
                }
                state("ids at full detail", self.ids)
            }
            Look::Mouse(switch) => state("mouse", switch.apply(&mut self.mouse)),
            Look::Cursor => {
                self.begin_cursor();
                None
            }
            Look::Legend => return Ok(Output::table(view::legend(self.theme))),
            Look::Frame => {
                return Ok(view::to_text(&self.frame())
                    .lines()
                    .map(String::from)
                    .collect::<Vec<_>>()
                    .into());
            }
        };
        self.refresh(stop);
        Ok(Vec::from_iter(answer).into())
    }

    fn set_speed(&mut self, speed: u32) -> Option<String> {
        self.speed = speed;
        Some(format!("{} a second", count(speed as usize, "half-round")))
    }
}
