//! A number over the whole run, to be drawn along the timeline.

use std::cell::OnceCell;

use crate::debugger::{Quantity, Reference};
use crate::error::{Error, Result};
use crate::model::{Bearer, Measure, Measures, Members};
use crate::plan::{Algorithm, Run};
use crate::text::{quoted, rounded};

/// What the user wants charted.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Charted {
    /// What the run's algorithm drives down.
    #[default]
    Progress,
    Named(Reference),
    Nothing,
}

pub(crate) struct Chart {
    source: Source,
    series: OnceCell<Series>,
}

enum Source {
    Progress(Algorithm),
    Named(Reference),
}

pub(crate) struct Series {
    pub name: String,
    /// One for each whole position, unless there is no number there.
    pub numbers: Vec<Option<f64>>,
    /// The bottom and the top of the chart. Some numbers may lie above the top.
    pub least: f64,
    pub most: f64,
    /// The characters of the longest number, so that no step moves the timeline.
    pub number_width: usize,
}

impl Chart {
    /// None if the run has nothing to chart in that way.
    pub fn new(charted: &Charted, run: &Run) -> Option<Chart> {
        let source = match charted {
            Charted::Progress => Source::Progress(main_algorithm(run)?),
            Charted::Named(reference) => {
                Chart::require_a_number(reference, run).ok()?;
                Source::Named(reference.clone())
            }
            Charted::Nothing => return None,
        };
        Some(Chart { source, series: OnceCell::new() })
    }

    pub fn require_a_number(reference: &Reference, run: &Run) -> Result<()> {
        let name = quoted(&reference.to_string());
        let quantity = reference.resolve(run)?;
        let (Quantity::Variable(variable) | Quantity::OfOne(_, variable)) = quantity else {
            return Ok(());
        };
        let bearer = quantity.single_bearer();
        if bearer == Bearer::Plan && !variable.is_the_plans {
            let cure =
                format!("`show {reference}` draws those; or chart one amoebot's, like `0.NAME`");
            return Err(Error::new(format!("{name} has a value for each amoebot")).cure(cure));
        }
        if variable.track(bearer).changes().iter().all(|change| change.value.number().is_none()) {
            let cure = format!("`display {reference}` prints it");
            return Err(Error::new(format!("{name} is no number in this run")).cure(cure));
        }
        Ok(())
    }

    /// How high it is in a window of some height. A low one has room only for one that was asked for.
    pub fn lines(&self, height: u16) -> u16 {
        match (height, &self.source) {
            (..20, Source::Progress(_)) => 0,
            (..34, _) => 1,
            _ => 2,
        }
    }

    pub fn needs_measures(&self, run: &Run) -> bool {
        match &self.source {
            Source::Progress(_) => true,
            Source::Named(reference) => reference.is_a_measure_in(run),
        }
    }

    /// None while it waits for the run's measures.
    pub fn series(&self, run: &Run) -> Option<&Series> {
        if self.needs_measures(run) {
            run.known_measures()?;
        }
        Some(self.series.get_or_init(|| match &self.source {
            Source::Progress(algorithm) => {
                let measure = falling(algorithm.drives_down(), run.measures());
                Series::new(measure.name().into(), Quantity::Measure(measure), run)
                    .without_its_peaks()
            }
            Source::Named(reference) => {
                let quantity = reference.resolve(run).expect("the chart was made for this run");
                Series::new(reference.to_string(), quantity, run)
            }
        }))
    }
}

/// The one that takes the most rounds. A saved plan knows it only by its span.
fn main_algorithm(run: &Run) -> Option<Algorithm> {
    let (mut main, mut most_rounds) = (None, 0);
    for (_, span) in run.record.spans.iter() {
        let rounds = span.end - span.begin;
        if span.members == Members::Everyone && rounds > most_rounds {
            let named = Algorithm::all().find(|algorithm| algorithm.name() == span.name);
            if let Some(algorithm) = named.filter(|&algorithm| algorithm != Algorithm::Auto) {
                (main, most_rounds) = (Some(algorithm), rounds);
            }
        }
    }
    main
}

/// The first that lies below its start on average, or else the first that ends below it.
fn falling(candidates: &[Measure], all: &[Measures]) -> Measure {
    let (start, end) = (all[0], all[all.len() - 1]);
    for &measure in candidates {
        let sum: u64 = all.iter().map(|measures| u64::from(measures.get(measure))).sum();
        if sum < u64::from(start.get(measure)) * all.len() as u64 {
            return measure;
        }
    }
    let ends_lower = candidates.iter().find(|&&measure| end.get(measure) < start.get(measure));
    *ends_lower.unwrap_or(&candidates[0])
}

impl Series {
    fn new(name: String, quantity: Quantity, run: &Run) -> Series {
        let variable = quantity.over_time(run);
        let track = variable.track(quantity.single_bearer());
        let numbers: Vec<Option<f64>> =
            (0..=run.rounds()).map(|done| track.value(done).number()).collect();
        let least = numbers.iter().flatten().copied().reduce(f64::min).unwrap_or(0.0);
        let most = numbers.iter().flatten().copied().reduce(f64::max).unwrap_or(0.0);
        let number_width =
            numbers.iter().flatten().map(|&number| rounded(number).len()).max().unwrap_or(1);
        Series { name, numbers, least, most, number_width }
    }

    /// The last rounds of an algorithm may swing the structure far out, which would flatten all before.
    fn without_its_peaks(self) -> Series {
        let Some(start) = self.numbers[0].filter(|&start| start > self.least) else { return self };
        let usual = self.numbers.iter().flatten().copied().filter(|&number| number <= 1.5 * start);
        Series { most: usual.fold(start, f64::max), ..self }
    }
}

/// How far a number lies on the way from the least to the most, from 0 to 1.
pub(crate) fn share(number: f64, least: f64, most: f64) -> f64 {
    // Halved, since the difference of two large numbers may overflow.
    let (way, whole) = (number / 2.0 - least / 2.0, most / 2.0 - least / 2.0);
    if whole > 0.0 { way / whole } else { 0.0 }
}
