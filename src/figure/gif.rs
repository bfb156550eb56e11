//! A film as a GIF.

use std::io::{Error, Result, Write};

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster, get_raster_width};
use rustc_hash::FxHashMap;
use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use super::film::Moment;
use super::{Align, BLACK, BOND, Film, Ink, Point, RED, SHADE, Shape};
use crate::view::{HUES, ink_of};

/// In pixels. It fits a slide, and an edge of the grid is never longer than the second.
const LARGEST: Point = (1280.0, 720.0);
const LONGEST_EDGE: f64 = 64.0;

const FRAMES_A_SECOND: f64 = 25.0;

/// How long a frame can be shown, in seconds. Viewers slow down a shorter one, and the format has no
/// number for a longer one.
const SHORTEST_FRAME: f64 = 0.02;
const LONGEST_FRAME: f64 = 655.35;

/// Each ink is in the palette with this many steps towards white, for smooth edges.
const TINTS: u32 = 18;

type Rgb = [u8; 3];

fn rgb(ink: Ink) -> Rgb {
    let [_, red, green, blue] =
        u32::from_str_radix(ink, 16).expect("an ink is a number").to_be_bytes();
    [red, green, blue]
}

/// The frames that a moment gets, and the seconds of each.
fn frames_of(moment: &Moment) -> (f64, f64) {
    let is_moving = moment.rest.is_some();
    let frames =
        if is_moving { (moment.seconds * FRAMES_A_SECOND).round().clamp(2.0, 50.0) } else { 1.0 };
    (frames, moment.seconds / frames)
}

/// Says so if a GIF cannot keep the film's pace.
pub(crate) fn gif_pace_warning(film: &Film) -> Option<String> {
    let (mut wanted, mut shown) = (0.0, 0.0);
    for (frames, seconds) in film.moments.iter().map(frames_of) {
        wanted += frames * seconds;
        shown += frames * seconds.clamp(SHORTEST_FRAME, LONGEST_FRAME);
    }
    if (wanted - shown).abs() < 0.005 {
        return None;
    }
    Some(format!(
        "a GIF shows a frame for {SHORTEST_FRAME} to {LONGEST_FRAME} s, so the film takes {shown:.2} s \
         and not {wanted:.2} s; change --round-time, or use --format svg --animate"
    ))
}

pub(crate) fn write_gif(out: &mut dyn Write, film: &Film) -> Result<()> {
    let size = film.sheet.size;
    let scale = (LARGEST.0 / size.0).min(LARGEST.1 / size.1).min(LONGEST_EDGE);
    let [width, height] = [size.0, size.1].map(|side| (side * scale).ceil().max(1.0) as u16);
    let mut backdrop = Pixmap::new(width.into(), height.into()).expect("it is small and not empty");
    backdrop.fill(Color::WHITE);
    film.backdrop.iter().for_each(|shape| _ = draw(&mut backdrop, shape, scale));
    let tints = |ink: Ink| {
        (0..TINTS).map(move |k| {
            rgb(ink).map(|own| 255 - ((255 - u32::from(own)) * k / (TINTS - 1)) as u8)
        })
    };
    let palette: Vec<Rgb> =
        [BLACK, BOND, RED, SHADE].into_iter().chain(HUES.map(ink_of)).flat_map(tints).collect();
    let mut encoder =
        gif::Encoder::new(out, width, height, palette.as_flattened()).map_err(Error::other)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(Error::other)?;
    let (mut timeline, mut nearest) = (film.timeline(), FxHashMap::<Rgb, u8>::default());
    let mut shown: Option<Pixmap> = None;
    for moment in &film.moments {
        let (frames, seconds) = frames_of(moment);
        let delay = (100.0 * seconds.clamp(SHORTEST_FRAME, LONGEST_FRAME)).round() as u16;
        for frame in 1..=frames as u32 {
            let mut picture = backdrop.clone();
            let shapes = film.shapes(&mut timeline, moment, f64::from(frame) / frames);
            shapes.iter().for_each(|shape| _ = draw(&mut picture, shape, scale));
            // Only the rows that have changed are sent.
            let mut changed = (0..height)
                .filter(|&y| shown.as_ref().is_none_or(|old| row(old, y) != row(&picture, y)));
            let top = changed.next().unwrap_or(0);
            let rows = top..=changed.next_back().unwrap_or(top);
            let mut index = |&[red, green, blue, _]: &[u8; 4]| {
                *nearest
                    .entry([red, green, blue])
                    .or_insert_with(|| closest(&palette, [red, green, blue]))
            };
            let buffer = rows.clone().flat_map(|y| row(&picture, y)).map(&mut index).collect();
            let frame = gif::Frame {
                top,
                width,
                height: rows.len() as u16,
                delay,
                buffer,
                ..gif::Frame::default()
            };
            encoder.write_frame(&frame).map_err(Error::other)?;
            shown = Some(picture);
        }
    }
    encoder.into_inner().map(drop).map_err(Error::other)
}

fn row(picture: &Pixmap, y: u16) -> &[[u8; 4]] {
    let width = picture.width() as usize;
    &picture.data().as_chunks().0[width * usize::from(y)..][..width]
}

fn closest(palette: &[Rgb], colour: Rgb) -> u8 {
    let distance = |own: &Rgb| {
        own.iter().zip(colour).map(|(&a, b)| u32::from(a.abs_diff(b)).pow(2)).sum::<u32>()
    };
    (0..).zip(palette).min_by_key(|(_, own)| distance(own)).map_or(0, |(index, _)| index)
}

/// None if there is nothing to see of it.
fn draw(picture: &mut Pixmap, shape: &Shape, scale: f64) -> Option<()> {
    let pixels = |length: f64| (length * scale) as f32;
    let paint = |ink: Ink| {
        let (mut paint, [red, green, blue]) = (Paint::default(), rgb(ink));
        paint.set_color_rgba8(red, green, blue, 255);
        paint
    };
    let through = |points: &[Point]| {
        let mut path = PathBuilder::new();
        path.move_to(pixels(points.first()?.0), pixels(points[0].1));
        points[1..].iter().for_each(|&(x, y)| path.line_to(pixels(x), pixels(y)));
        path.finish()
    };
    let (path, fill, stroke) = match *shape {
        Shape::Line { ends, ink, width, dashed } => {
            (through(&ends)?, None, Some((ink, width, dashed)))
        }
        Shape::Polygon { ref corners, ink } => (through(corners)?, Some(ink), None),
        Shape::Disc { centre: (x, y), radius, fill, outline } => {
            let circle = PathBuilder::from_circle(pixels(x), pixels(y), pixels(radius).max(0.6))?;
            (circle, fill, outline.map(|ink| (ink, 0.05, false)))
        }
        Shape::Text { at, ref text, size, ink, align } => {
            return letter(
                picture,
                text,
                (at.0 * scale, at.1 * scale),
                size * scale,
                rgb(ink),
                align,
            );
        }
    };
    fill.into_iter().for_each(|ink| {
        picture.fill_path(&path, &paint(ink), FillRule::Winding, Transform::identity(), None)
    });
    let (ink, width, dashed) = stroke?;
    let dash = StrokeDash::new(vec![pixels(0.08).max(1.0); 2], 0.0).filter(|_| dashed);
    let stroke = Stroke { width: pixels(width), dash, ..Stroke::default() };
    picture.stroke_path(&path, &paint(ink), &stroke, Transform::identity(), None);
    Some(())
}

/// The font comes in a few sizes. Text that would be much smaller than those is left out.
fn letter(
    picture: &mut Pixmap,
    text: &str,
    (x, y): Point,
    size: f64,
    ink: Rgb,
    align: Align,
) -> Option<()> {
    let heights =
        [(22.0, RasterHeight::Size24), (17.0, RasterHeight::Size20), (9.0, RasterHeight::Size16)];
    let (_, height) = heights.into_iter().find(|&(least, _)| size >= least)?;
    let advance = get_raster_width(FontWeight::Regular, height);
    let before = (advance * text.chars().count()) as f64 * f64::from(align as u8) / 2.0;
    let (left, top) = ((x - before).round() as i64, (y - height.val() as f64 / 2.0).round() as i64);
    let (width, lines) = (i64::from(picture.width()), i64::from(picture.height()));
    for (c, left) in text.chars().zip((left..).step_by(advance)) {
        let glyph =
            [c, '?'].into_iter().find_map(|c| get_raster(c, FontWeight::Regular, height))?;
        for (row, y) in glyph.rows().zip(top..).filter(|(_, y)| (0..lines).contains(y)) {
            for (&cover, x) in row.iter().zip(left..).filter(|(_, x)| (0..width).contains(x)) {
                for (own, ink) in
                    picture.data_mut()[4 * (y * width + x) as usize..].iter_mut().zip(ink)
                {
                    *own = ((u32::from(*own) * u32::from(255 - cover)
                        + u32::from(ink) * u32::from(cover))
                        / 255) as u8;
                }
            }
        }
    }
    Some(())
}
