//! The objects of a 3MF file, as a tree.

use std::ops::Range;
use std::rc::Rc;

use nalgebra::Matrix4;

use super::project::Piece;

/// An object with all that it refers to resolved. One that is placed many times is held once.
pub(super) struct Node {
    pub(super) id: u32,
    pub(super) own: Piece,
    pub(super) vertices: Vec<[f64; 3]>,
    pub(super) triangles: Vec<[u32; 3]>,
    /// They cover the triangles, in order.
    pub(super) volumes: Vec<(Range<usize>, Piece)>,
    pub(super) components: Vec<Component>,
    pub(super) cost: Cost,
}

pub(super) struct Component {
    pub(super) node: Rc<Node>,
    pub(super) matrix: Matrix4<f64>,
    /// What a slicer says of it, in place of what its object does.
    pub(super) piece: Option<Piece>,
}

/// What placing an object comes to.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    pub(super) facets: u64,
    pub(super) placed: u64,
    pub(super) depth: usize,
}
