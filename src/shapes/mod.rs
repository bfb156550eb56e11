//! The classes of structures in section 2.2 of the paper: tests for them, and generators.

mod classes;
mod columns;
mod enumerate;
mod generate;
mod rng;
mod spiral;
#[cfg(test)]
mod tests;

pub use classes::Class;
pub(crate) use classes::{fewest_sections, star_centre};
pub(crate) use columns::Columns;
pub(crate) use enumerate::for_each_structure;
pub use generate::Kind;
pub(crate) use rng::Rng;
pub(crate) use spiral::{Spiral, gap};
