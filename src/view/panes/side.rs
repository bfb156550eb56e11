//! The column of panes beside the grid, and the strip that stands in for it.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Borders, Paragraph, Widget};
use unicode_width::UnicodeWidthStr;

use super::legend::{Glyphs, flowing_legend};
use super::words::{self, Words};
use super::{key, stack, variables};
use crate::debugger::{Focus, Session, describe};
use crate::view::scene::{Outline, Scene};
use crate::view::theme::{STRONG, Theme};
use crate::view::wrap::{clip, wrap};

/// The most spans of a stack that are shown.
const DEEPEST: usize = 6;

/// The most lines of a pane.
const TALLEST: usize = 40;

/// The order in which the panes get room.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Stack,
    OwnVariables,
    Inspection,
    Values,
    Displays,
    PlansVariables,
    Words,
    Offers,
    Round,
    Breakpoints,
    Running,
    Legend,
    MoreWords,
}

struct Pane {
    need: Need,
    title: String,
    /// The longest first. The first that fits is shown.
    versions: Vec<Vec<Line<'static>>>,
}

fn wrapped(text: &str, width: usize, indent: usize, style: Style) -> Vec<Line<'static>> {
    let lines = text.lines().flat_map(|line| wrap(&format!(" {line}"), width, indent));
    lines.map(|line| Line::styled(line, style)).collect()
}

impl Pane {
    /// One that can be cut short, down to its `least` lines.
    fn list(
        need: Need,
        title: impl Into<String>,
        mut lines: Vec<Line<'static>>,
        least: usize,
    ) -> Pane {
        lines.truncate(TALLEST);
        let lengths = (least.min(lines.len())..=lines.len()).rev();
        Pane { need, title: title.into(), versions: lengths.map(|k| lines[..k].to_vec()).collect() }
    }

    fn words(need: Need, words: &Words, width: usize) -> Pane {
        let version = |[general, here]: &[String; 2]| {
            [wrapped(general, width, 1, Style::new()), wrapped(here, width, 1, STRONG)].concat()
        };
        Pane {
            need,
            title: words.heading.clone(),
            versions: words.versions.iter().map(version).collect(),
        }
    }
}

pub(super) struct Side<'a> {
    pub session: &'a Session,
    pub outline: &'a Outline,
    pub scene: &'a Scene<'a>,
    pub focus: &'a Focus,
    pub words: &'a [Words],
    /// Those on the screen.
    pub glyphs: &'a Glyphs,
    /// False while there is only the start to show.
    pub has_plan: bool,
    pub theme: Theme,
}

impl Side<'_> {
    /// Its first line may be the last of a pane above it.
    pub fn draw(&self, area: Rect, buffer: &mut Buffer) {
        let (width, theme) = (usize::from(area.width) - 2, self.theme);
        let joins_above = buffer[(area.x, area.y)].symbol() != " ";
        theme.frame().render(area, buffer);
        let mut top = area.y;
        for (title, lines) in share_out(self.panes(area), usize::from(area.height) - 1) {
            let place = Rect { y: top, height: lines.len() as u16 + 1, ..area };
            let block =
                theme.pane(&clip(&title, width - 2)).borders(Borders::ALL - Borders::BOTTOM);
            Paragraph::new(lines).block(block).render(place, buffer);
            if top > area.y || joins_above {
                buffer[(area.x, top)].set_char(theme.pick('├', '+'));
                buffer[(area.right() - 1, top)].set_char(theme.pick('┤', '+'));
            }
            top = place.bottom();
        }
    }

    /// From top to bottom.
    fn panes(&self, area: Rect) -> Vec<Pane> {
        let (session, timeline) = (self.session, &self.session.timeline);
        let width = usize::from(area.width) - 2;
        let text = |items: &[String]| -> Vec<Line<'static>> {
            items
                .iter()
                .take(TALLEST)
                .flat_map(|item| wrapped(item, width, 3, Style::new()))
                .collect()
        };
        if !self.has_plan {
            return vec![Pane::list(
                Need::Stack,
                "stack",
                text(&["There is no plan yet.".into()]),
                1,
            )];
        }
        let height = self.outline.depth().min(usize::from(area.height + 1) / 4).clamp(1, DEEPEST);
        let stack = stack::lines(session, self.outline, width, height);
        let mut panes = vec![Pane::list(Need::Stack, stack::title(self.focus), stack, height)];
        if let Some((title, lines)) = words::inspection(session) {
            panes.push(Pane::list(Need::Inspection, title, text(&lines), 1));
        }
        panes.push(self.variables(area));
        for (words, need) in self.words.iter().zip([Need::Words, Need::MoreWords]) {
            panes.push(Pane::words(need, words, width));
        }
        if !timeline.is_at_end() {
            let title = format!("round {}", timeline.position().coming_round());
            panes.push(Pane::list(
                Need::Round,
                title,
                text(&[describe::round(timeline).join(", ")]),
                TALLEST,
            ));
        }
        let breakpoints = session.breakpoints.list.iter();
        let breakpoints: Vec<String> =
            breakpoints.map(|own| describe::breakpoint(own, timeline.position())).collect();
        let legend = flowing_legend(self.glyphs, self.theme, width + 1);
        panes.extend([
            match &self.scene.shown {
                Some(shown) => Pane::list(
                    Need::Values,
                    &*shown.classes.name,
                    key::of_values(shown, self.theme, width),
                    1,
                ),
                None => {
                    let names = key::of_names(&self.scene.running, self.theme, width);
                    Pane::list(Need::Running, "running now", names, 2)
                }
            },
            Pane::list(Need::Displays, "display", text(&session.displayed()), 1),
            Pane::list(Need::Breakpoints, "breakpoints", text(&breakpoints), 2),
            Pane::list(Need::Legend, "legend", legend, 2),
        ]);
        panes
    }

    fn variables(&self, area: Rect) -> Pane {
        let (width, height) = (usize::from(area.width) - 2, usize::from(area.height));
        let mut texts = variables::texts(self.session);
        if let Some(id) = self.session.amoebot {
            let lines = variables::lines(texts, width, (height / 3).max(2));
            return Pane::list(Need::OwnVariables, format!("variables of {id}"), lines, 1);
        }
        let need = if texts.is_empty() { Need::Offers } else { Need::PlansVariables };
        if self.scene.shown.is_none() {
            texts.extend(variables::offers(self.session.timeline.run()));
        }
        Pane::list(need, "variables", variables::lines(texts, width, (height / 5).max(2)), 1)
    }

    /// A rule with the key, and under it what matters most of the side panes.
    pub fn draw_strip(&self, area: Rect, buffer: &mut Buffer) {
        let (timeline, width) = (&self.session.timeline, usize::from(area.width));
        if let (Some(shown), None) = (&self.scene.shown, words::inspection(self.session)) {
            let block =
                self.theme.pane(&clip(&shown.classes.name, width - 4)).borders(Borders::TOP);
            return Paragraph::new(key::of_values(shown, self.theme, width))
                .block(block)
                .render(area, buffer);
        }
        let (title, texts) = match (words::inspection(self.session), self.words.first()) {
            (Some((title, mut lines)), _) => {
                if self.session.amoebot.is_some() {
                    lines.splice(
                        ..0,
                        variables::texts(self.session).iter().map(|text| text.trim().into()),
                    );
                }
                (title, vec![lines.join("; ")])
            }
            (None, Some(words)) => {
                let joined = words
                    .versions
                    .iter()
                    .map(|version| version.join(" ").trim().replace('\n', " "));
                (words.heading.clone(), joined.collect())
            }
            (None, None) => {
                let title = format!("round {}", timeline.position().coming_round());
                (title, vec![describe::round(timeline).join(", ")])
            }
        };
        let mut lines = Vec::new();
        for text in texts {
            lines = wrapped(&text, width, 1, Style::new());
            if lines.len() < area.height.into() {
                break;
            }
        }
        let title = clip(&title, width - 4);
        let key = key::line(self.scene, self.theme, width.saturating_sub(title.width() + 4));
        let block = self.theme.pane(&title).borders(Borders::TOP).title(key.right_aligned());
        Paragraph::new(lines).block(block).render(area, buffer);
    }
}

/// The title and the lines of each pane that gets room. Each takes a line for its title.
fn share_out(panes: Vec<Pane>, mut room: usize) -> Vec<(String, Vec<Line<'static>>)> {
    let mut by_need: Vec<(usize, Pane)> = panes.into_iter().enumerate().collect();
    by_need.sort_by_key(|(_, pane)| pane.need);
    let mut shown = Vec::new();
    for (place, pane) in by_need {
        let fits = |lines: &Vec<Line>| !lines.is_empty() && lines.len() < room;
        if let Some(lines) = pane.versions.into_iter().find(fits) {
            room -= lines.len() + 1;
            shown.push((place, pane.title, lines));
        }
    }
    shown.sort_by_key(|pane| pane.0);
    shown.into_iter().map(|(_, title, lines)| (title, lines)).collect()
}
