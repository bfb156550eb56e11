//! The commands that edit and save, and the checks that go on behind the screen.

use std::sync::Arc;

use super::commands::Output;
use crate::debugger::{Command, Control, Look, Stop, Way, describe};
use crate::edit::{Draft, Edit, Edited, Editor, Home, Recovery, offers};
use crate::error::{Error, Result};
use crate::format::step_text;
use crate::job::{Input, Job, Recipe};
use crate::model::Id;
use crate::plan::{Action, Progress, Run, Step, Timeline};
use crate::solve::Answer;
use crate::text::count;
use crate::tui::app::{App, Mode, Request};
use crate::tui::history::state_folder;
use crate::tui::input::Key;
use crate::tui::questions;
use crate::view::Tone;

/// Work that takes too long to be done between two keys.
pub(crate) type Task = Box<dyn FnOnce(Arc<Progress>) -> Outcome + Send>;

pub(crate) enum Outcome {
    /// The run of a draft, and what the edit that made it said.
    Checked(Arc<Draft>, Box<Run>, String),
    Solved(Box<Result<Answer>>),
}

/// What waits for a task or a plan, in the order in which it came.
pub(crate) enum Held {
    Line(String),
    Key(Key),
}

#[derive(Default)]
pub(crate) struct Editing {
    /// Made at the first edit.
    editor: Option<Editor>,
    pub(crate) home: Home,
    /// Takes its place once the file has been read again.
    next_home: Option<Home>,
    recovery: Option<Recovery>,
    has_saved: bool,
    /// For the surroundings to run.
    pub(crate) task: Option<Task>,
    /// What is going on, until its task has ended.
    pub(crate) activity: Option<String>,
    pub(crate) is_searching: bool,
    pub(crate) held: Vec<Held>,
}

impl Editing {
    /// To be made before the input is read.
    pub fn of(input: &Input, is_attended: bool) -> Editing {
        let mut home = Home::of(input);
        home.is_attended = is_attended;
        let recovery = |folder| Recovery::new(folder, &home, &input.name());
        let folder = state_folder().map(|folder| folder.join("edits"));
        Editing { recovery: folder.as_deref().map(recovery), home, ..Editing::default() }
    }

    pub fn is_unsaved(&self) -> bool {
        self.editor.as_ref().is_some_and(Editor::is_unsaved)
    }

    pub fn has_offer(&self) -> bool {
        self.recovery.as_ref().is_some_and(Recovery::has_offer)
    }

    pub(crate) fn draft(&self) -> Option<&Arc<Draft>> {
        self.editor.as_ref().map(Editor::draft)
    }

    /// Whether the file is as it was saved from here.
    pub(crate) fn is_own_change(&self) -> bool {
        self.has_saved && self.home.is_unchanged()
    }

    /// The job to plan again. A saved file holds all that the flags have said.
    pub fn job_to_reload(&mut self, job: &Job) -> Job {
        let saved =
            self.home.path().filter(|_| self.has_saved).map(|path| Input::File(path.into()));
        let job = saved.map_or(job.clone(), |input| Job { input, recipe: Recipe::default() });
        let mut home = Home::of(&job.input);
        home.is_attended = self.home.is_attended;
        self.next_home = Some(home);
        job
    }

    /// The file has been read, and the edits are gone.
    pub(crate) fn restart(&mut self) {
        self.forget();
        self.home = self.next_home.take().unwrap_or(self.home.clone());
        (self.editor, self.task, self.activity, self.is_searching) = (None, None, None, false);
    }

    fn forget(&self) {
        if let (Some(_), Some(recovery)) = (&self.editor, &self.recovery) {
            recovery.keep(None, &self.home);
        }
    }
}

impl App {
    pub(crate) fn editor(&mut self) -> &mut Editor {
        let session = &mut self.session;
        self.editing.editor.get_or_insert_with(|| {
            let (editor, aligned) = Editor::new(session.timeline.run());
            aligned.into_iter().for_each(|run| session.replace_run(Arc::new(run)));
            editor
        })
    }

    pub(crate) fn edit(&mut self, edit: &Edit) -> Result<Output> {
        self.change(
            |editor, timeline| editor.apply(edit, timeline),
            !matches!(edit, Edit::Undo | Edit::Redo),
        )
    }

    /// A new edit stays where it is made. Undoing may cut that place off, and redoing bring it back.
    pub(crate) fn change(
        &mut self,
        edit: impl FnOnce(&mut Editor, &Timeline) -> Result<Edited>,
        is_new: bool,
    ) -> Result<Output> {
        self.editor();
        let editor = self.editing.editor.as_mut().expect("it has just been made");
        let Edited { mut said, run, is_provisional } = edit(editor, &self.session.timeline)?;
        let Some(run) = run else { return Ok(self.verdict(said)) };
        let draft = editor.draft().clone();
        if is_new {
            self.session.stay();
        }
        self.playing = false;
        self.show_run(run, Stop::Step);
        if let Some(error) = self.keep_safe() {
            said += &format!(" (no copy against a dropped link: {})", error.one_line());
        }
        self.editing.activity = is_provisional.then(|| "checking the later rounds".into());
        let told = said.clone();
        self.editing.task = is_provisional.then(|| -> Task {
            Box::new(move |progress| {
                let run = draft.check(progress);
                Outcome::Checked(draft, Box::new(run), told)
            })
        });
        Ok(self.verdict(said))
    }

    /// A script can be run again, so only what is typed is kept.
    fn keep_safe(&self) -> Option<Error> {
        let Editing { home, recovery, .. } = &self.editing;
        let unsaved = self.editing.draft().filter(|_| self.editing.is_unsaved());
        let kept = unsaved.map(|draft| (draft, self.session.timeline.position()));
        recovery.as_ref().filter(|_| home.is_attended || kept.is_none())?.keep(kept, home)
    }

    fn verdict(&self, said: String) -> Output {
        let (timeline, draft) = (&self.session.timeline, self.editing.draft());
        let flaw = draft.and_then(|draft| draft.flaw_of_start().or(draft.flaw_of_target()));
        let coming = timeline.position().coming_round();
        let fails = timeline.run().fault().is_some_and(|fault| fault.round() == coming);
        let outlook = flaw.filter(|_| !fails).unwrap_or_else(|| describe::outlook(timeline));
        Output { tone: if fails { Tone::Bad } else { Tone::Plain }, ..vec![said, outlook].into() }
    }

    pub(crate) fn conclude(&mut self, outcome: Outcome) -> Result<Output> {
        match outcome {
            Outcome::Checked(draft, run, said) => {
                if !self.editing.draft().is_some_and(|own| Arc::ptr_eq(own, &draft)) {
                    return Ok(Output::default());
                }
                self.editing.activity = None;
                self.show_run(*run, Stop::Step);
                Ok(self.verdict(said))
            }
            Outcome::Solved(answer) => self.take_answer(*answer),
        }
    }

    /// Takes the outcome of a task on the screen, and goes on with what has waited for it.
    pub(crate) fn finish_task(&mut self, outcome: Outcome) -> Option<Request> {
        match self.conclude(outcome) {
            Ok(output) if output.lines.is_empty() || matches!(self.mode, Mode::Question(_)) => {}
            Ok(output) => self.show(output),
            Err(error) => self.complain(&error, ""),
        }
        self.release_held()
    }

    pub(crate) fn release_held(&mut self) -> Option<Request> {
        let held = std::mem::take(&mut self.editing.held).into_iter();
        let requests = held.filter_map(|held| match held {
            Held::Line(line) => self.submit(&line),
            Held::Key(key) => self.key(key),
        });
        requests.reduce(|first, next| if first == Request::Quit { first } else { next })
    }

    /// Whether a command needs more of the run than there is yet, or comes after one that does.
    pub(crate) fn must_hold(&self, command: &Command) -> bool {
        let (editing, timeline) = (&self.editing, &self.session.timeline);
        let is_covered = |halves: usize| {
            timeline.position().plus(halves.saturating_add(2)) < timeline.run().last_position()
        };
        match command {
            Command::Look(Look::Zoom(_) | Look::Pan(..)) | Command::Help(_) => false,
            Command::Quit | Command::Forced(_) if editing.is_searching => false,
            _ if !editing.held.is_empty() => true,
            Command::Edit(_) | Command::Offer(..) | Command::Solve(_)
                if self.planning.is_some() =>
            {
                true
            }
            _ if editing.activity.is_none() => false,
            _ if editing.is_searching => true,
            Command::Edit(edit) => {
                !editing.editor.as_ref().is_some_and(|editor| editor.can_hurry(edit, timeline))
            }
            Command::Control(Control::Step(Way::Forwards, halves)) => !is_covered(*halves),
            Command::Control(Control::Next(Way::Forwards, rounds)) => {
                !is_covered(rounds.saturating_mul(2))
            }
            Command::Control(Control::Step(..) | Control::Next(..) | Control::Select(_)) => false,
            Command::Look(Look::Play(_)) => true,
            Command::Look(_) | Command::Save(_) | Command::Quit | Command::Forced(_) => false,
            _ => true,
        }
    }

    pub(crate) fn offer(&mut self, [from, to]: [Id; 2], chosen: Option<usize>) -> Result<Output> {
        self.session.require_amoebot(from).and(self.session.require_amoebot(to))?;
        let offers = offers(self.session.timeline.structure(), from, to);
        let step = |call: &crate::Call| Step::from(Action::Calls(vec![call.clone()]));
        if offers.is_empty() {
            return Err(Error::new(format!("no primitive fits from amoebot {from} to {to}"))
                .cure("choose the ends of a straight line, or of two or three straight sides"));
        }
        if let Some(number) = chosen {
            let (call, _) = offers.get(number.wrapping_sub(1)).ok_or_else(|| {
                Error::new(format!("there is no offer {number}"))
                    .cure(format!("choose 1 to {}", offers.len()))
            })?;
            return self.edit(&Edit::Insert(step(call)));
        }
        let lines = offers.iter().zip(1..).map(|((call, outcome), number)| {
            let outcome =
                outcome.map_or_else(|kind| format!("{kind} fault"), |n| count(n, "round"));
            format!("{number}  {}: {outcome}", step_text(&step(call)))
        });
        let by_key = if self.pointer.is_some() { "its digit, or " } else { "" };
        let how = format!("{by_key}`offer {from} {to} N` inserts one");
        Ok(lines.chain([how]).collect::<Vec<_>>().into())
    }

    pub(crate) fn recover(&mut self, is_wanted: bool) -> Result<Output> {
        let Editing { recovery, home, .. } = &mut self.editing;
        let recovery = recovery.as_mut().filter(|recovery| recovery.has_offer());
        let recovery = recovery.ok_or_else(|| Error::new("no unsaved edits were left"))?;
        if !is_wanted {
            recovery.discard();
            return Ok(vec!["discarded the edits".into()].into());
        }
        let (draft, position) = recovery.take(home)?;
        self.session.aim_at(position);
        self.change(
            |editor, timeline| Ok(editor.adopt(draft, timeline, "recovered the edits")),
            false,
        )
    }

    /// The commands that could lose edits, or a file.
    pub(crate) fn part_with(&mut self, command: Command, is_forced: bool) -> Result<Output> {
        let asking = |request| Ok(Output { request: Some(request), ..Output::default() });
        let (is_at_stake, is_attended) =
            (self.editing.is_unsaved() && !is_forced, self.editing.home.is_attended);
        match command {
            Command::Save(path) => {
                let draft = self.editor().draft().clone();
                let path = self.editing.home.save(&draft, path.as_deref(), is_forced)?;
                self.editor().note_saved();
                self.editing.has_saved = true;
                self.keep_safe();
                if self.session.timeline.run().name.is_none() {
                    self.title = path.file_name().unwrap_or_default().to_string_lossy().into();
                }
                Ok(vec![format!("saved {}", path.display())].into())
            }
            Command::Reload if is_at_stake && is_attended => Ok(self.ask(&questions::RELOAD)),
            Command::Reload if is_at_stake => {
                Err(Error::new("there are unsaved edits").cure("`save` them, or write `reload!`"))
            }
            Command::Reload => asking(Request::Reload),
            _ if is_at_stake && is_attended => Ok(self.ask(&questions::QUIT)),
            _ => {
                if is_forced {
                    self.editing.forget();
                }
                asking(Request::Quit)
            }
        }
    }
}
