//! A call of a primitive, as it is written. `primitives/fit.rs` lays it out on a structure.

use crate::grid::Dir;
use crate::model::{Id, NodeName};

/// A primitive with its arguments. `from` and `to` are the ids of its connection points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub(crate) primitive: Primitive,
    pub(crate) triangles: Triangles,
    /// Bonds that are released from its first round until the last call of its step has ended.
    pub(crate) release: Vec<[NodeName; 2]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Tunnel { path: Vec<NodeName>, dir: Dir },
    Shear { corners: [Id; 2], onto: Dir },
    BlockShear { corners: [Id; 3], onto: Dir },
    Parallelogram { corners: [Id; 3] },
    Triangle { corners: [Id; 3] },
    Trapezoid { corners: [Id; 4], start: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Triangles {
    /// At most 49 rounds.
    Paper,
    /// At most 6 rounds.
    Quick,
}

impl Call {
    fn of(primitive: Primitive) -> Call {
        Call { primitive, triangles: Triangles::Paper, release: Vec::new() }
    }

    /// Moves a chain one place on. `path` names the last amoebot first, and an expanded one by its
    /// rear end. The front expands in direction `dir`.
    pub fn tunnel(path: impl IntoIterator<Item = impl Into<NodeName>>, dir: Dir) -> Call {
        Call::of(Primitive::Tunnel { path: path.into_iter().map(Into::into).collect(), dir })
    }

    /// Turns a line by 60 degrees around `from`, so that `to` lies in direction `onto`.
    pub fn shear<I: Into<Id>>(from: I, to: I, onto: Dir) -> Call {
        Call::of(Primitive::Shear { corners: [from, to].map(Into::into), onto })
    }

    /// Shears a filled parallelogram. The side from `from` to `via` stays, and that from `via` to
    /// `to` turns by 60 degrees into direction `onto`.
    pub fn block_shear<I: Into<Id>>(from: I, via: I, to: I, onto: Dir) -> Call {
        Call::of(Primitive::BlockShear { corners: [from, via, to].map(Into::into), onto })
    }

    /// Moves the two sides at the obtuse corner `via` to the other two sides.
    pub fn parallelogram<I: Into<Id>>(from: I, via: I, to: I) -> Call {
        Call::of(Primitive::Parallelogram { corners: [from, via, to].map(Into::into) })
    }

    /// Moves the two legs of an equilateral triangle to its base and the leg at `from`.
    pub fn triangle<I: Into<Id>>(from: I, apex: I, to: I) -> Call {
        Call::of(Primitive::Triangle { corners: [from, apex, to].map(Into::into) })
    }

    /// Moves the legs and the short base of a trapezoid to its long base, and to an arm that
    /// starts there at distance `start` from `from`.
    pub fn trapezoid<I: Into<Id>>(from: I, via: [I; 2], to: I, start: u32) -> Call {
        let [first, second] = via;
        Call::of(Primitive::Trapezoid { corners: [from, first, second, to].map(Into::into), start })
    }

    /// Makes a triangle or trapezoid use the construction of 6 rounds in place of the paper's.
    #[must_use]
    pub fn quick(self) -> Call {
        Call { triangles: Triangles::Quick, ..self }
    }

    /// Keeps a bond released while the call runs, and any that start with it. The names refer to
    /// the state before it.
    ///
    /// ```
    /// use amoebug::{Builder, Call, Dir, Structure};
    ///
    /// // Amoebot 1 holds both ends of the line from 2 to 3.
    /// let mut plan = Builder::new(Structure::new([(0, 0), (0, -1), (0, -2), (1, -2)])?);
    /// assert!(plan.call(Call::shear(2, 3, Dir::SE).release(1, 3)).is_ok());
    /// # Ok::<(), amoebug::Error>(())
    /// ```
    #[must_use]
    pub fn release(mut self, a: impl Into<NodeName>, b: impl Into<NodeName>) -> Call {
        self.release.push([a.into(), b.into()]);
        self
    }

    pub(crate) fn name(&self) -> &'static str {
        match self.primitive {
            Primitive::Tunnel { .. } => "tunnel",
            Primitive::Shear { .. } => "shear",
            Primitive::BlockShear { .. } => "block-shear",
            Primitive::Parallelogram { .. } => "parallelogram",
            Primitive::Triangle { .. } => "triangle",
            Primitive::Trapezoid { .. } => "trapezoid",
        }
    }

    /// The connection points and the corners between them.
    pub(crate) fn corners(&self) -> &[Id] {
        match &self.primitive {
            Primitive::Tunnel { .. } => &[],
            Primitive::Shear { corners, .. } => corners,
            Primitive::BlockShear { corners, .. } => corners,
            Primitive::Parallelogram { corners } | Primitive::Triangle { corners } => corners,
            Primitive::Trapezoid { corners, .. } => corners,
        }
    }

    /// The same call on other ids, if each of its arguments gets one. It forgets the releases of
    /// amoebots that get none.
    pub(crate) fn renamed(&self, rename: impl Fn(Id) -> Option<Id>) -> Option<Call> {
        let mut call = self.clone();
        let ids: Vec<&mut Id> = match &mut call.primitive {
            Primitive::Tunnel { path, .. } => path.iter_mut().map(|name| &mut name.id).collect(),
            Primitive::Shear { corners, .. } => corners.iter_mut().collect(),
            Primitive::Parallelogram { corners }
            | Primitive::Triangle { corners }
            | Primitive::BlockShear { corners, .. } => corners.iter_mut().collect(),
            Primitive::Trapezoid { corners, .. } => corners.iter_mut().collect(),
        };
        for id in ids {
            *id = rename(*id)?;
        }
        let node = |name: NodeName| Some(NodeName { id: rename(name.id)?, ..name });
        let bonds = self.release.iter().filter_map(|&[a, b]| Some([node(a)?, node(b)?]));
        call.release = bonds.collect();
        Some(call)
    }

    /// The amoebots that the arguments name.
    pub(crate) fn named(&self) -> Vec<Id> {
        match &self.primitive {
            Primitive::Tunnel { path, .. } => path.iter().map(|name| name.id).collect(),
            _ => self.corners().to_vec(),
        }
    }
}
