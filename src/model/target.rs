//! What a run should end in.

use super::{Body, Structure};
use crate::grid::Node;

/// The shape that the last state must have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A line segment of contracted amoebots, on any axis.
    Line,
    /// This structure, up to translation and ids.
    Shape(Box<Structure>),
}

impl From<Structure> for Target {
    fn from(shape: Structure) -> Target {
        Target::Shape(Box::new(shape))
    }
}

impl Target {
    pub(crate) fn is_met_by(&self, structure: &Structure) -> bool {
        match self {
            Target::Line => structure.is_line(),
            Target::Shape(shape) => outline(shape) == outline(structure),
        }
    }
}

/// The bodies without what does not count: the translation, the ids, and which end is the head.
fn outline(structure: &Structure) -> Vec<Body> {
    let mut bodies: Vec<Body> = structure.bodies().map(Body::unheaded).collect();
    bodies.sort_unstable();
    let shift = Node::ORIGIN - bodies[0].tail;
    bodies.into_iter().map(|body| body.shifted(shift)).collect()
}
