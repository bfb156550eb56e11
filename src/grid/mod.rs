//! The triangular grid: nodes, directions, axes and the 12 symmetries.

mod dir;
mod node;
mod region;
mod symmetry;

pub use dir::Dir;
pub(crate) use dir::DirSet;
pub use node::{Node, Offset};
pub(crate) use region::Region;
pub(crate) use symmetry::Axes;
