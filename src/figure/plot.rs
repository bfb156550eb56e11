//! Rounds against n, for several algorithms.

use super::{Align, BLACK, GRID, Ink, Point, Shape, Sheet, TEXT_SIZE, disc, line};
use crate::text::printable;
use crate::view::clip;

/// The corners of the area inside the axes.
const AREA: [Point; 2] = [(2.0, 1.0), (13.0, 8.0)];

/// The first five are from Okabe and Ito's set, which readers with colour blindness can tell apart.
const SERIES_INKS: [Ink; 10] = [
    "0072B2", "E69F00", "009E73", "CC79A7", "56B4E9", "B8A800", "882255", "8C510A", "5E3C99",
    "999999",
];

pub(crate) struct Series {
    pub name: String,
    /// By n: the least, the median and the most rounds.
    pub points: Vec<(f64, [usize; 3])>,
}

pub(crate) struct Plot {
    pub sheet: Sheet,
    pub shapes: Vec<Shape>,
}

/// Logarithmic where the values span more than a factor of 20.
struct Axis {
    ticks: Vec<f64>,
    is_logarithmic: bool,
}

impl Axis {
    fn over(values: impl Iterator<Item = f64> + Clone) -> Axis {
        let (least, most) = (values.clone().fold(f64::MAX, f64::min), values.fold(1.0, f64::max));
        let is_logarithmic = least >= 1.0 && most > 20.0 * least;
        let steps =
            (0..12).flat_map(|power| [1.0, 2.0, 5.0].map(|factor| factor * 10f64.powi(power)));
        let ticks = if is_logarithmic {
            (least.log10().floor() as i32..=most.log10().ceil() as i32)
                .map(|power| 10f64.powi(power))
                .collect()
        } else {
            let step = steps.into_iter().find(|step| most <= 6.0 * step).unwrap_or(most);
            (0..=(most / step).ceil() as u32).map(|k| f64::from(k) * step).collect()
        };
        Axis { ticks, is_logarithmic }
    }

    /// From 0 at the first tick to 1 at the last.
    fn share(&self, value: f64) -> f64 {
        let scaled = |value: f64| if self.is_logarithmic { value.ln() } else { value };
        let (first, last) = (scaled(self.ticks[0]), scaled(self.ticks[self.ticks.len() - 1]));
        (scaled(value) - first) / (last - first)
    }
}

/// Each series has a marker of its own, so that the plot can be read in black and white.
fn marker(index: usize, (x, y): Point, ink: Ink) -> Shape {
    let (corners, turn) = [(0, 0.0), (4, 0.125), (3, 0.75), (4, 0.0), (3, 0.25)][index % 5];
    let corner = |k: i32| {
        let angle = std::f64::consts::TAU * (f64::from(k) / f64::from(corners) + turn);
        (x + 0.17 * angle.cos(), y + 0.17 * angle.sin())
    };
    if corners == 0 {
        disc((x, y), 0.13, ink)
    } else {
        Shape::Polygon { corners: (0..corners).map(corner).collect(), ink }
    }
}

impl Plot {
    /// Lines join the medians, and a bar goes from the least to the most.
    pub fn new(series: &[Series]) -> Plot {
        let [(left, top), (right, bottom)] = AREA;
        let mut sheet = Sheet {
            title: "rounds against n".into(),
            size: (right + 1.0, bottom + 1.7),
            text_size: TEXT_SIZE,
        };
        let points = || series.iter().flat_map(|own| &own.points);
        let across = Axis::over(points().map(|own| own.0));
        let up = Axis::over(points().flat_map(|own| own.1).map(|rounds| rounds as f64));
        let x = |n: f64| left + (right - left) * across.share(n);
        let y = |rounds: f64| bottom - (bottom - top) * up.share(rounds);
        let mut shapes = Vec::new();
        for &tick in &across.ticks {
            shapes.push(line((x(tick), top), (x(tick), bottom), GRID, 0.025));
            shapes.push(sheet.text((x(tick), bottom + 0.45), tick.to_string(), Align::Middle));
        }
        for &tick in &up.ticks {
            shapes.push(line((left, y(tick)), (right, y(tick)), GRID, 0.025));
            shapes.push(sheet.text((left - 0.2, y(tick)), tick.to_string(), Align::End));
        }
        shapes.extend(
            [(left, top), (right, bottom)].map(|end| line((left, bottom), end, BLACK, 0.04)),
        );
        shapes.push(sheet.text(
            ((left + right) / 2.0, bottom + 1.15),
            "amoebots (n)",
            Align::Middle,
        ));
        shapes.push(sheet.text((left, top - 0.55), "rounds (median, least to most)", Align::Start));
        for (index, (own, &ink)) in series.iter().zip(SERIES_INKS.iter().cycle()).enumerate() {
            let places: Vec<[Point; 3]> = own
                .points
                .iter()
                .map(|(n, all)| all.map(|rounds| (x(*n), y(rounds as f64))))
                .collect();
            shapes.extend(places.windows(2).map(|pair| line(pair[0][1], pair[1][1], ink, 0.06)));
            shapes.extend(places.iter().flat_map(|&[least, median, most]| {
                [line(least, most, ink, 0.035), marker(index, median, ink)]
            }));
            let row = sheet.size.1 + 0.25;
            shapes.extend([
                line((left, row), (left + 1.0, row), ink, 0.06),
                marker(index, (left + 0.5, row), ink),
            ]);
            shapes.push(sheet.text(
                (left + 1.3, row),
                clip(&printable(&own.name), 44),
                Align::Start,
            ));
            sheet.size.1 += 0.65;
        }
        Plot { sheet, shapes }
    }
}
