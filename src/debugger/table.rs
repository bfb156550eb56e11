//! The one table of commands. Parsing, completion, help and `docs/commands.md` all come from it.

use super::arguments as arg;
use super::command::{Command, Control, Lifetime, Look, Way::*, Zoom};
use super::edit_arguments as edit;
use crate::edit::{Change, Edit, Fate};
use crate::error::{Error, Result};
use crate::model::Id;
use crate::text::{nearest, quoted};
use Effect::*;

/// What a command does, which decides what it has to wait for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    /// Changes only what the screen shows, and needs no run.
    Shows,
    /// Moves by a known distance, and needs the run that far.
    Steps,
    /// Moves, and needs the whole run.
    Travels,
    /// Stays where it is, and needs the whole run.
    Inspects,
    Edits,
    Saves,
    Reloads,
    Recovers,
    Quits,
}

pub(crate) struct Spec {
    pub effect: Effect,
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub usage: &'static str,
    pub help: &'static str,
    /// The words that completion offers as an argument. `NAME` stands for the run's span names,
    /// and `line.rs` says what the other capitals stand for.
    pub(super) words: &'static [&'static str],
    pub(super) parse: fn(&str) -> Result<Command>,
}

const fn spec(
    effect: Effect,
    name: &'static str,
    aliases: &'static [&'static str],
    usage: &'static str,
    help: &'static str,
    words: &'static [&'static str],
    parse: fn(&str) -> Result<Command>,
) -> Spec {
    Spec { effect, name, aliases, usage, help, words, parse }
}

fn control(control: Control) -> Command {
    Command::Control(control)
}

const PLACES: &[&str] = &["NAME", "round", "failing", "if"];
const QUERIES: &[&str] = &["TOPIC", "VALUE"];
const ON_OFF: &[&str] = &["on", "off"];

/// In groups, each under its heading.
#[rustfmt::skip]
pub(crate) const GROUPS: &[(&str, &[Spec])] = &[
    ("The ten that everyone needs", &[
        spec(Steps, "step", &["s"], "[N]", "Half a round forwards", &[],
            |a| Ok(control(Control::Step(Forwards, arg::count(a)?)))),
        spec(Steps, "back", &["reverse-step", "rs"], "[N]", "Half a round backwards", &[],
            |a| Ok(control(Control::Step(Backwards, arg::count(a)?)))),
        spec(Steps, "next", &["n"], "[N]", "To the next whole round", &[],
            |a| Ok(control(Control::Next(Forwards, arg::count(a)?)))),
        spec(Travels, "continue", &["c"], "", "To the next breakpoint, fault or end", &[],
            |a| arg::none(a, control(Control::Continue(Forwards)))),
        spec(Travels, "goto", &["g"], "WHERE", "Jump to 3, 2.5, start, end, fault or a mark", &["start", "end", "fault"],
            |a| arg::place(a).map(control)),
        spec(Inspects, "break", &["b"], "WHERE [if COND]", "Stop at a NAME, `rule3*`, a round or `failing`", PLACES,
            |a| arg::breakpoint(a, Lifetime::Lasting).map(control)),
        spec(Inspects, "where", &["bt", "backtrace"], "", "The stack of spans", &[],
            |a| arg::none(a, control(Control::Where))),
        spec(Inspects, "print", &["p"], "WHAT", "ID, X,Y, a NAME, position, round, span or verdict", QUERIES,
            |a| Ok(control(Control::Print(arg::query(a)?)))),
        spec(Shows, "help", &["h", "?"], "[COMMAND|NAME]", "All help, one command, or an algorithm or rule", &["COMMAND", "OURS"],
            |a| Ok(Command::Help(Some(a.to_owned()).filter(|a| !a.is_empty())))),
        spec(Quits, "quit", &["q", "exit"], "", "Leave the debugger", &[],
            |a| arg::none(a, Command::Quit)),
    ]),
    ("Moving", &[
        spec(Steps, "prev", &["reverse-next", "rn"], "[N]", "To the previous whole round", &[],
            |a| Ok(control(Control::Next(Backwards, arg::count(a)?)))),
        spec(Travels, "reverse-continue", &["rc"], "", "To the previous breakpoint or the start", &[],
            |a| arg::none(a, control(Control::Continue(Backwards)))),
        spec(Travels, "run", &[], "", "From the start to the first stop", &[],
            |a| arg::none(a, control(Control::Run))),
        spec(Travels, "until", &[], "[POS|round N|NAME]", "Continue to there, or past this name's spans", &["NAME", "round"],
            |a| arg::until(a).map(control)),
        spec(Travels, "finish", &[], "", "To the end of the selected span", &[],
            |a| arg::none(a, control(Control::Finish(Forwards)))),
        spec(Travels, "reverse-finish", &["rf"], "", "To the start of the selected span", &[],
            |a| arg::none(a, control(Control::Finish(Backwards)))),
        spec(Inspects, "mark", &["marks"], "[NAME]", "Name this position, or list the marks", &[],
            |a| arg::mark(a).map(control)),
        spec(Inspects, "play", &[], "[on|off]", "Play up to the next stop, or pause", ON_OFF,
            |a| Ok(Command::Look(Look::Play(arg::switch(a)?)))),
        spec(Shows, "speed", &[], "N|faster|slower", "Half-rounds a second in play", &["faster", "slower"],
            |a| arg::speed(a).map(Command::Look)),
    ]),
    ("Stopping", &[
        spec(Inspects, "tbreak", &[], "WHERE [if COND]", "Like break, for one stop only", PLACES,
            |a| arg::breakpoint(a, Lifetime::Once).map(control)),
        spec(Inspects, "toggle", &[], "", "Set or delete a break on the selected span", &[],
            |a| arg::none(a, control(Control::Toggle))),
        spec(Inspects, "watch", &[], "[WHAT] [if COND]", "Stop if ID, X,Y or NAME changes, or COND turns true", &["VALUE", "if"],
            |a| arg::watchpoint(a).map(control)),
        spec(Inspects, "condition", &[], "B [COND]", "Change or remove a breakpoint's condition", &[],
            |a| arg::condition(a).map(control)),
        spec(Inspects, "ignore", &[], "B N", "Pass over a breakpoint's next N hits", &[],
            |a| arg::ignore(a).map(control)),
        spec(Inspects, "delete", &["d"], "[B...]", "Delete breakpoints, or all of them", &[],
            |a| Ok(control(Control::Delete(arg::numbers(a)?)))),
        spec(Inspects, "disable", &[], "[B...]", "Switch breakpoints off", &[],
            |a| Ok(control(Control::Disable(arg::numbers(a)?)))),
        spec(Inspects, "enable", &[], "[B...]", "Switch breakpoints on", &[],
            |a| Ok(control(Control::Enable(arg::numbers(a)?)))),
        spec(Inspects, "breakpoints", &["info"], "", "List breakpoints and their hits", &["breakpoints", "display", "marks", "variables"],
            |a| arg::info(a).map(control)),
    ]),
    ("Inspecting", &[
        spec(Inspects, "up", &[], "[N]", "Select the span's parent", &[],
            |a| Ok(control(Control::Up(arg::count(a)?)))),
        spec(Inspects, "down", &[], "[N]", "Select the span's child", &[],
            |a| Ok(control(Control::Down(arg::count(a)?)))),
        spec(Inspects, "visit", &[], "[N]", "Go to the next place where amoebots move", &[],
            |a| Ok(control(Control::Visit(arg::count(a)?)))),
        spec(Inspects, "sibling", &[], "[N]", "Select another span that runs in parallel", &[],
            |a| Ok(control(Control::Sibling(arg::count(a)?)))),
        spec(Inspects, "select", &[], "ID|X,Y|none", "Select an amoebot and follow its stack", &["none"],
            |a| arg::selection(a).map(control)),
        spec(Shows, "cursor", &[], "", "Select an amoebot with the arrow keys", &[],
            |a| arg::none(a, Command::Look(Look::Cursor))),
        spec(Inspects, "display", &[], "[WHAT]", "Print that at every stop", QUERIES,
            |a| Ok(control(Control::Display(arg::unless_empty(a, arg::query)?)))),
        spec(Inspects, "undisplay", &[], "[D...]", "Remove displays, or all of them", &[],
            |a| Ok(control(Control::Undisplay(arg::numbers(a)?)))),
        spec(Inspects, "list", &[], "[LINE]", "The coming step's lines in the file", &[],
            |a| Ok(control(Control::List(arg::optional(a, "a line")?)))),
        spec(Inspects, "who", &[], "[ID]", "Who last moved an amoebot, and for which span", &[],
            |a| Ok(control(Control::Who(arg::optional(a, "an id")?.map(Id))))),
        spec(Inspects, "log", &[], "", "What the planner printed to its standard error", &[],
            |a| arg::none(a, control(Control::Log))),
    ]),
    ("The view", &[
        spec(Shows, "zoom", &[], "LEVEL", "in, out, close, full, compact, overview or auto", &["in", "out", "close", "full", "compact", "overview", "auto"],
            |a| Ok(Command::Look(Look::Zoom(arg::zoom(a)?)))),
        spec(Shows, "fit", &[], "", "Show the whole structure", &[],
            |a| arg::none(a, Command::Look(Look::Zoom(Zoom::Fit)))),
        spec(Shows, "swap", &[], "", "Swap the close-up and the map", &[],
            |a| arg::none(a, Command::Look(Look::Zoom(Zoom::Swap)))),
        spec(Shows, "pan", &[], "left|right|up|down", "Move the view, and stop following", &["left", "right", "up", "down"],
            |a| arg::pan(a).map(Command::Look)),
        spec(Shows, "follow", &[], "[on|off]", "Keep the action in view", ON_OFF,
            |a| Ok(Command::Look(Look::Follow(arg::switch(a)?)))),
        spec(Inspects, "hold", &[], "[ID|auto]", "Keep an amoebot, or the larger part, at rest", &["auto"],
            |a| arg::hold(a).map(Command::Look)),
        spec(Shows, "glide", &[], "[on|off]", "Show moves under way", ON_OFF,
            |a| Ok(Command::Look(Look::Glide(arg::switch(a)?)))),
        spec(Shows, "panes", &[], "[on|off|auto]", "Show the side panes, or fold them away", &["on", "off", "auto"],
            |a| arg::panes(a).map(Command::Look)),
        spec(Shows, "ids", &[], "[on|off]", "Show ids in place of amoebots", ON_OFF,
            |a| Ok(Command::Look(Look::Ids(arg::switch(a)?)))),
        spec(Inspects, "show", &[], "NAME|none", "Colour and label the amoebots by a variable", &["VARIABLE", "none"],
            |a| arg::reference_or_none(a).map(Command::Show)),
        spec(Inspects, "chart", &[], "NAME|none", "Draw a measure or a number along the timeline", &["VALUE", "none"],
            |a| arg::reference_or_none(a).map(Command::Chart)),
        spec(Shows, "mouse", &[], "[on|off]", "Click to select, scroll to zoom", ON_OFF,
            |a| Ok(Command::Look(Look::Mouse(arg::switch(a)?)))),
        spec(Shows, "legend", &[], "", "What the glyphs on the screen mean", &[],
            |a| arg::none(a, Command::Legend)),
        spec(Inspects, "frame", &[], "[N]", "Select span N, 0 innermost; or print the screen", &[],
            arg::frame),
    ]),
    ("Drawing", &[
        spec(Shows, "edit", &[], "[on|off]", "Enter or leave the edit mode", ON_OFF,
            |a| Ok(Command::Look(Look::Edit(arg::switch(a)?)))),
        spec(Edits, "add", &[], "X,Y [DIR]", "Add an amoebot to the start, expanded with DIR", &[],
            |a| edit::start("add", a)),
        spec(Edits, "remove", &[], "ID|X,Y", "Remove one; the steps follow the new ids", &[],
            |a| edit::start("remove", a)),
        spec(Edits, "line", &[], "X,Y X,Y...", "Add amoebots from corner to corner", &[],
            |a| edit::start("line", a)),
        spec(Edits, "fill", &[], "X,Y X,Y...", "Add a filled polygon; two corners span a block", &[],
            |a| edit::start("fill", a)),
        spec(Edits, "gen", &[], "KIND N [SEED]", "Begin again from a generated start", &["KIND"],
            |a| edit::start("gen", a)),
        spec(Edits, "target", &[], "WHAT", "none, line, here, or a command that draws", &["none", "line", "here", "add", "remove", "fill", "gen"],
            edit::target),
    ]),
    ("Changing the coming round", &[
        spec(Edits, "release", &[], "A [B]", "Let a bond go in the coming round, or all of A's", &[],
            |a| edit::bond(a, Fate::Goes)),
        spec(Edits, "bond", &[], "A [B]", "Let it stay", &[],
            |a| edit::bond(a, Fate::Stays)),
        spec(Edits, "expand", &[], "ID DIR", "Let an amoebot expand in the coming round", &[],
            edit::expand),
        spec(Edits, "carry", &[], "ID NAME", "Let its head take a bond along", &[],
            |a| edit::with_a_name(a, Change::Carry)),
        spec(Edits, "contract", &[], "ID", "Let it contract", &[],
            |a| edit::alone(a, Change::Contract)),
        spec(Edits, "handover", &[], "ID NAME", "Let it take a node of an expanded neighbour", &[],
            |a| edit::with_a_name(a, Change::Handover)),
        spec(Edits, "idle", &[], "ID", "Clear its move", &[],
            |a| edit::alone(a, Change::Idle)),
        spec(Edits, "mend", &[], "", "Release bonds until no cycle is strained", &[],
            |a| arg::none(a, edit::change(Change::Mend))),
    ]),
    ("Changing the plan", &[
        spec(Edits, "do", &[], "{STEP}", "Insert a round, call or pose, in flow YAML", &[],
            edit::insert),
        spec(Edits, "offer", &[], "ID ID [N]", "The primitives that fit between two; or insert one", &[],
            edit::offer),
        spec(Edits, "cut", &[], "", "Drop the coming round and all after it", &[],
            |a| arg::none(a, Command::Edit(Edit::Cut))),
        spec(Edits, "plan", &[], "[ALGORITHM]", "Cut, and let it go on to the target or a line", &["ALGORITHM"],
            edit::plan),
        spec(Edits, "solve", &[], "[SECONDS]", "The same, by the search for the fewest rounds", &[],
            edit::solve),
        spec(Edits, "undo", &[], "", "Take an edit back", &[],
            |a| arg::none(a, Command::Edit(Edit::Undo))),
        spec(Edits, "redo", &[], "", "Make it again", &[],
            |a| arg::none(a, Command::Edit(Edit::Redo))),
    ]),
    ("Files", &[
        spec(Saves, "save", &[], "[FILE]", "Write the scenario, or `breakpoints FILE`", &["breakpoints"],
            edit::save),
        spec(Reloads, "reload", &[], "", "Plan again from the file", &[],
            |a| arg::none(a, Command::Reload)),
        spec(Recovers, "recover", &[], "[list|discard] [N]", "Take back edits that were left unsaved", &["list", "discard"],
            edit::recover),
        spec(Inspects, "source", &[], "FILE", "Run the commands in a file", &[],
            |a| arg::path(a).map(Command::Source)),
    ]),
];

pub(crate) fn commands() -> impl Iterator<Item = &'static Spec> {
    GROUPS.iter().flat_map(|&(_, specs)| specs)
}

impl Spec {
    pub fn takes_a_count(&self) -> bool {
        self.usage == "[N]"
    }

    /// Whether it takes the name of a measure or a variable.
    pub fn takes_a_value(&self) -> bool {
        self.words.contains(&"VALUE")
    }

    pub fn synopsis(&self) -> String {
        format!("{} {}", self.name, self.usage).trim_end().to_owned()
    }
}

/// The commands of the first release. A start of one of these keeps its meaning for good.
const FIRST: &str = "step back next prev continue reverse-continue finish reverse-finish goto play speed \
    break tbreak toggle watch condition ignore delete disable enable breakpoints where up down sibling \
    select cursor print zoom fit pan follow ids mouse legend frame reload help quit";

/// A command by its name, an alias, or the start of its name if no other starts so.
pub(crate) fn find(word: &str) -> Result<&'static Spec> {
    let lower = word.to_lowercase();
    let exact =
        commands().find(|spec| spec.name == lower || spec.aliases.contains(&lower.as_str()));
    let mut starting: Vec<&Spec> =
        commands().filter(|spec| spec.name.starts_with(&lower)).collect();
    let is_first = |spec: &&Spec| FIRST.split(' ').any(|name| name == spec.name);
    if starting.iter().filter(|spec| is_first(spec)).count() == 1 {
        starting.retain(is_first);
    }
    match (exact, &starting[..]) {
        (Some(spec), _) | (None, &[spec]) => Ok(spec),
        (None, []) => Err(Error::new(format!("unknown command {}", quoted(word))).cure(
            match nearest(word, commands().map(|spec| spec.name)) {
                Some(name) => format!("did you mean `{name}`?"),
                None if word.parse::<crate::Position>().is_ok() => {
                    format!("`goto {word}` goes there")
                }
                None => "`help` lists the commands".into(),
            },
        )),
        (None, several) => {
            let names: Vec<_> = several.iter().map(|spec| spec.name).collect();
            Err(Error::new(format!("{} is ambiguous", quoted(word)))
                .cure(format!("it starts {}", names.join(", "))))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_start_that_meant_one_command_in_the_first_release_still_does() {
        for name in FIRST.split(' ') {
            for start in (1..=name.len()).map(|length| &name[..length]) {
                let is_alias = commands()
                    .any(|spec| spec.aliases.contains(&start) && FIRST.contains(spec.name));
                if !is_alias
                    && FIRST.split(' ').filter(|other| other.starts_with(start)).count() == 1
                {
                    // `do` is a command now, and still goes down if no step follows.
                    let meaning = |word: &str| (find(word).unwrap().parse)("").ok();
                    assert!(find(start).unwrap().name == name || start == "do");
                    assert_eq!(meaning(start), meaning(name));
                }
            }
        }
    }

    #[test]
    fn every_name_and_alias_leads_to_its_own_command() {
        for spec in commands() {
            for word in spec.aliases.iter().chain([&spec.name]) {
                assert_eq!(find(word).unwrap().name, spec.name);
            }
        }
    }
}
