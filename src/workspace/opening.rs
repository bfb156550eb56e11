//! From a job to its run, and to the draft that edits of that run begin from.

use std::sync::Arc;

use crate::edit::{Basis, Draft};
use crate::error::Result;
use crate::format::{Original, digest};
use crate::job::Job;
use crate::model::Structure;
use crate::plan::{Algorithm, Builder, Progress, Run, Settings, Unfit};
use crate::scenario::Scenario;
use crate::text::{count, quoted};

#[derive(Clone)]
pub(crate) struct Opened {
    pub run: Run,
    pub(super) draft: Draft,
    /// False if it only stands in for a scenario that is being planned, or cannot be.
    pub(super) is_planned: bool,
}

/// A scenario that has been read, with its flags over it.
pub(super) struct Loaded {
    pub scenario: Scenario,
    basis: Basis,
    /// The one that the file names.
    algorithm: Option<Algorithm>,
}

fn basis(job: &Job, bytes: Option<Vec<u8>>) -> Basis {
    let digest = bytes.as_deref().map(digest);
    let original = bytes.map(|bytes| Arc::new(Original { name: job.input.name().into(), bytes }));
    Basis { file: job.input.file().map(Into::into), original, digest, ..Basis::default() }
}

impl Loaded {
    pub fn of(job: &Job) -> Result<Loaded> {
        let bytes = job.input.read()?;
        let written = job.input.parse(bytes.clone())?;
        let mut basis = basis(job, bytes);
        if job.recipe.from_start
            && let Some(schedule) = &written.schedule
        {
            let lists = [(schedule.steps.len(), "step"), (schedule.spans.len(), "span")];
            for (length, noun) in lists.into_iter().filter(|&(length, _)| length > 0) {
                basis.losses.push(format!("its {}", count(length, noun)));
            }
        }
        let has_the_key = |original: &Arc<Original>| original.has_key("swept");
        if job.recipe.swept && !written.swept && basis.original.as_ref().is_some_and(has_the_key) {
            basis.losses.push("its `swept: false`".into());
        }
        let (algorithm, target) = (written.algorithm, written.target.clone());
        let had_variables = !written.variables.is_empty();
        let scenario = job.with_its_flags(written)?;
        if had_variables && scenario.variables.is_empty() {
            basis.losses.push("its variables".into());
        }
        if target.is_some() && target != scenario.target {
            basis.losses.push("its target".into());
        }
        Ok(Loaded { scenario, basis, algorithm })
    }

    pub fn plan(self, job: &Job, unfit: Unfit, progress: Arc<Progress>) -> Result<Opened> {
        let Loaded { scenario, mut basis, algorithm } = self;
        // An algorithm that a flag names is no part of the file, so no edit is needed to be rid of it.
        let unfit = if job.recipe.plans() { Unfit::IsAnError } else { unfit };
        let own_steps = scenario.schedule.as_ref().map_or(0, |schedule| schedule.steps.len());
        let name = scenario.name.clone();
        // An algorithm's run gets a chart, and to measure it on the way costs far less than a replay.
        let is_measured = job.recipe.planner.is_none()
            && (job.recipe.algorithm.or(scenario.algorithm).is_some()
                || scenario.schedule.is_none());
        let run =
            job.plan(scenario, Settings { unfit, progress, is_measured, ..Settings::default() })?;
        let planned_by = run.script.as_ref().and_then(|script| script.algorithm);
        if let Some(own) = algorithm.filter(|&own| planned_by != Some(own)) {
            basis.losses.push(format!("its algorithm {own}"));
        }
        if let Some(own) = name.filter(|own| run.name.as_ref() != Some(own)) {
            basis.losses.push(format!("its name {}", quoted(&own)));
        }
        Ok(Opened::new(run, basis, own_steps))
    }
}

impl Opened {
    fn new(run: Run, basis: Basis, own_steps: usize) -> Opened {
        let draft = Draft::of(&run, basis, own_steps);
        Opened { run: draft.with_its_cure(run), draft, is_planned: true }
    }

    pub fn of_job(job: &Job, unfit: Unfit) -> Result<Opened> {
        Loaded::of(job)?.plan(job, unfit, Arc::default())
    }

    /// For a run that has no file.
    pub fn of_run(run: Run) -> Opened {
        Opened::new(run, Basis::default(), usize::MAX)
    }

    /// The start of a scenario that is yet to be planned, or one amoebot if it cannot be loaded.
    pub fn stand_in(job: &Job, scenario: Option<&Scenario>) -> Opened {
        let start = match scenario {
            Some(scenario) => scenario.start.clone(),
            None => Structure::new([(0, 0)]).expect("one amoebot is a structure"),
        };
        let name = scenario.and_then(|scenario| scenario.name.clone());
        let run = Run { name, ..Builder::new(start).finish(None) };
        // Recovered edits may be saved over this text. A pipe cannot be read a second time.
        let is_a_file = job.input.file().is_some_and(|path| path.is_file());
        let bytes = if is_a_file { job.input.read().ok().flatten() } else { None };
        let basis = Basis { losses: vec!["all that it holds".into()], ..basis(job, bytes) };
        Opened { is_planned: false, ..Opened::new(run, basis, 0) }
    }
}
