//! What a key, a typed line and a line of a script all become.

use std::path::PathBuf;
use std::time::Duration;

use super::condition::Condition;
use super::quantity::Reference;
use crate::edit::Edit;
use crate::grid::Node;
use crate::model::{Id, Position};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Command {
    Control(Control),
    Look(Look),
    Show(Option<Reference>),
    Chart(Option<Reference>),
    /// Prints the screen, for a script.
    Frame,
    /// Explains the glyphs that are on the screen.
    Legend,
    Help(Option<String>),
    /// A file of commands. Its lines take the place of this.
    Source(PathBuf),
    SaveBreakpoints(PathBuf),
    Edit(Edit),
    /// Lists the primitives that fit between two amoebots, or inserts one of them.
    Offer([Id; 2], Option<usize>),
    /// For at most this time.
    Solve(Duration),
    Save(Option<PathBuf>),
    Recover(Recover),
    Reload,
    Quit,
}

/// About the edits that an earlier run of the program left. A number is one from the list, and
/// without one it means the newest edits to this scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recover {
    List,
    Take(Option<usize>),
    Discard(Option<usize>),
}

/// Whether a command has the `!` that allows it to lose something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Force {
    Careful,
    Forced,
}

impl Command {
    /// Whether doing it again goes further.
    pub fn is_repeatable(&self) -> bool {
        use Control::*;
        match self {
            Command::Control(Step(..) | Next(..) | Continue(_) | Finish(_) | Until(_)) => true,
            Command::Control(control) => matches!(control, Up(_) | Down(_) | Sibling(_) | Visit(_)),
            Command::Look(Look::Zoom(zoom)) => matches!(zoom, Zoom::In | Zoom::Out),
            Command::Look(look) => matches!(look, Look::Pan(..) | Look::Faster | Look::Slower),
            _ => false,
        }
    }
}

/// A direction in time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Forwards,
    Backwards,
}

/// Commands that move through the run or ask about it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Control {
    Step(Way, usize),
    Next(Way, usize),
    Continue(Way),
    Finish(Way),
    Goto(Position),
    GotoEnd,
    GotoFault,
    GotoMark(String),
    /// From the start to the first stop.
    Run,
    Until(Until),
    /// Sets a mark, or lists them.
    Mark(Option<String>),
    /// Counted from the innermost span.
    Level(usize),
    Up(usize),
    Down(usize),
    Sibling(i32),
    /// By some places of action.
    Visit(i32),
    Select(Option<Subject>),
    Break(Trigger, Condition, Lifetime),
    Toggle,
    Condition(Number, Condition),
    Ignore(Number, usize),
    /// No numbers stand for all.
    Delete(Vec<Number>),
    Enable(Vec<Number>),
    Disable(Vec<Number>),
    Breakpoints,
    Variables,
    Where,
    Print(Query),
    Display(Option<Query>),
    Undisplay(Vec<Number>),
    /// Around a line, or the coming step.
    List(Option<u32>),
    Who(Option<Id>),
    Log,
}

/// Whether a breakpoint is deleted at its first stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lifetime {
    Lasting,
    Once,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Until {
    Position(Position),
    Span(String),
    /// The first round in which nothing of the selected span's name runs.
    Past,
}

/// The number of a breakpoint or a display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Number(pub usize);

impl Number {
    /// Stands for the latest breakpoint, whose number a script cannot know.
    pub const LAST: Number = Number(usize::MAX);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Amoebot(Id),
    Node(Node),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    /// Spans of this name, or all spans.
    Span(Option<String>),
    Round(usize),
    Failing,
    Watch(Subject),
    /// A measure or a variable changes.
    Change(Reference),
    /// The condition becomes true.
    Truth,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Query {
    Position,
    Round,
    Span,
    Verdict,
    Subject(Subject),
    Value(Reference),
}

/// Commands that change what the screen shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Look {
    Play(Switch),
    /// Half-rounds a second.
    Speed(u32),
    Faster,
    Slower,
    Zoom(Zoom),
    /// Quarters of the pane, to the right and up.
    Pan(i32, i32),
    Follow(Switch),
    Ids(Switch),
    Mouse(Switch),
    Edit(Switch),
    Glide(Switch),
    /// `None` leaves it to the room.
    Panes(Option<Switch>),
    /// The amoebot to keep at rest.
    Hold(Hold),
    Cursor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hold {
    Selected,
    Amoebot(Id),
    /// The larger part.
    Auto,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zoom {
    In,
    Out,
    Close,
    Full,
    Compact,
    Overview,
    Fit,
    /// Between the close-up and the whole.
    Swap,
    Auto,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Switch {
    On,
    Off,
    Toggle,
}

impl Switch {
    /// Returns the new setting too.
    pub fn apply(self, setting: &mut bool) -> bool {
        *setting = if self == Switch::Toggle { !*setting } else { self == Switch::On };
        *setting
    }
}
