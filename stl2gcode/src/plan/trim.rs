//! The slanted ends of a stack whose axis follows a wing's dihedral or sweep.
//!
//! The wire cuts right through a block, whose faces are square to the stack. So the wing is carried
//! on beyond its root and its tip, as it tapers, and what is too much is sawn off by hand.

use std::ops::Range;

use nalgebra::{Matrix4, Point3, Vector3};

use super::mitre::mitre;
use crate::fittings::Sliced;
use crate::geometry::{HalfSpace, Point, Region, TurnedBox, hull};
use crate::job::Hinged;
use crate::model::{Facet, Mesh, Share, Slicer, Solid};
use crate::ruled::{Shape, Span};

/// Shares of the stack's length within its end, at which its full section is looked for. The first
/// is for a flat end, and the others pass a tip that is rounded a little.
const DEPTHS: [f64; 4] = [0.0005, 0.01, 0.02, 0.035];

/// The taper is measured over this share of the length. Less would magnify the facets' noise, and
/// more would pass a kink.
const BASE: f64 = 0.15;

/// A section is full when the line through two further in gives it no more than this share too
/// much area. A tip that is rounder than that is not trimmed, but cut as it is.
const FULL: f64 = 0.1;

/// An end that tapers is carried on to no less than this share of its size.
const LEAST_SIZE: f64 = 0.2;

/// A cut stands out from the model by less than this many millimetres where a trim meets it.
const STANDOUT: f64 = 3.0;

/// A stub begins so many millimetres inside the model, so that no crack is left between the two.
const HAIR: f64 = 0.01;

/// A share of the model as the wire is to cut it.
pub(crate) struct Trimmed {
    pub(super) share: Share,
    /// What is carried on beyond each of the trims.
    pub(super) stubs: Vec<Slicer>,
    pub(super) trims: Vec<HalfSpace>,
    /// The heights at which no trim passes through the foam.
    pub(super) untrimmed: Range<f64>,
    /// The layers that are not to be hollowed.
    pub(super) solid_heights: Vec<Range<f64>>,
    /// The parts of each layer, if the stack is exact.
    pub(super) ruled: Vec<Vec<Shape>>,
    pub(super) hatches: Sliced,
    pub(super) reserved: Sliced,
    pub(super) hinges: Vec<Hinged>,
}

impl Trimmed {
    pub(super) fn square(share: Share) -> Trimmed {
        let (stubs, trims, solid_heights, ruled, hatches, reserved, hinges) = Default::default();
        Trimmed {
            share,
            stubs,
            trims,
            untrimmed: f64::MIN..f64::MAX,
            solid_heights,
            ruled,
            hatches,
            reserved,
            hinges,
        }
    }

    /// A share whose own rulings go on to the block's faces. Its `ends` are in its frame.
    pub(super) fn sawn(share: Share, ends: [HalfSpace; 2]) -> Trimmed {
        Trimmed { trims: ends.into(), ..Trimmed::square(share) }
    }

    /// A share that goes straight on beyond each end that is a flat, slanted face.
    pub(super) fn mitred(share: Share) -> Trimmed {
        let ((low, high), mitres) = (share.bounds(), [false, true].map(|end| mitre(&share, end)));
        let mut trimmed = Trimmed::square(share);
        for (plane, face) in mitres.into_iter().flatten() {
            let outward = plane.normal.z.signum();
            let on_face =
                |at: Point| at.push((plane.offset - plane.normal.xy().dot(&at)) / plane.normal.z);
            let beyond = if outward > 0.0 { high.z + 1.0 } else { low.z - 1.0 };
            let ends = |at: Point| [on_face(at) - Vector3::z() * HAIR * outward, at.push(beyond)];
            trimmed.stubs.push(Slicer::new(prism(&face, ends, outward < 0.0), false));
            trimmed.keep_clear(face.rings().flatten().map(|&at| on_face(at).z), outward < 0.0);
            trimmed.trims.push(plane);
        }
        trimmed
    }

    /// Notes the heights through which the trim at one end passes.
    fn keep_clear(&mut self, heights: impl Iterator<Item = f64>, is_lower: bool) {
        match is_lower {
            true => self.untrimmed.start = heights.fold(f64::MIN, f64::max) + STANDOUT,
            false => self.untrimmed.end = heights.fold(f64::MAX, f64::min) - STANDOUT,
        }
    }

    /// `square` is the same share in a frame whose z is square to its ends, and `to_stack` leads
    /// from there to the stack's frame.
    pub(super) fn slanted(share: Share, square: &Share, to_stack: &Matrix4<f64>) -> Trimmed {
        let (low, high) = square.bounds();
        let to_square = to_stack.try_inverse().unwrap_or_default();
        let axis = to_square.column(2).xyz();
        let mut trimmed = Trimmed::square(share);
        for (end, inward) in [(low.z, high.z - low.z), (high.z, low.z - high.z)] {
            let Some(taper) = Taper::at(square, end, inward) else { continue };
            // The face of the block passes through the end's furthest corner.
            let rise = axis.xy().dot(&taper.near.heading).abs() * taper.near.size.x
                + axis.xy().perp(&taper.near.heading).abs() * taper.near.size.y;
            let stub = taper.stub(end - (1.5 * rise / axis.z + 1.0).copysign(inward));
            trimmed.stubs.push(Slicer::new(stub.transformed(to_stack), false));
            let rim = taper.section.rings().flatten();
            let rim = rim.map(|corner| to_stack.transform_point(&corner.push(end).into()).z);
            trimmed.keep_clear(rim, inward > 0.0);
            let outward = -inward.signum();
            let trim = HalfSpace { normal: Vector3::z() * outward, offset: end * outward };
            trimmed.trims.push(trim.seen_through(&to_square));
        }
        trimmed
    }
}

/// The last full section at one end, and how the sections change there.
struct Taper {
    section: Region,
    /// Its box and its height, and those of a section further in.
    near: TurnedBox,
    far: TurnedBox,
    heights: [f64; 2],
}

impl Taper {
    /// The other end lies at `end + inward`.
    fn at(square: &Share, end: f64, inward: f64) -> Option<Taper> {
        let corners = |section: &Region| hull(section.rings().flatten().copied());
        DEPTHS.into_iter().find_map(|depth| {
            let heights = [0.0, BASE / 2.0, BASE].map(|further| end + inward * (depth + further));
            let [section, between, inner] = heights.map(|z| square.section(z));
            let expected = (2.0 * between.area().sqrt() - inner.area().sqrt()).powi(2);
            let near = TurnedBox::principal(&corners(&section))?;
            let far = TurnedBox::along(near.heading, &corners(&inner));
            let is_full = section.area() * (1.0 + FULL) > expected && !inner.is_empty();
            is_full.then_some(Taper { section, near, far, heights: [heights[0], heights[2]] })
        })
    }

    /// The solid from the full section on to height `to`.
    fn stub(&self, to: f64) -> Mesh {
        let Taper { near, far, heights: [from, inner], .. } = *self;
        let steps = (to - from) / (inner - from);
        let growth = (far.size - near.size).component_div(&near.size) * steps;
        let growth = growth.map(|share| (1.0 + share).max(LEAST_SIZE));
        let carried = |point: Point| {
            near.outside(near.within(point).component_mul(&growth))
                + (far.centre - near.centre) * steps
        };
        let from = from + HAIR.copysign(inner - from);
        prism(&self.section, |point| [point.push(from), carried(point).push(to)], to < from)
    }
}

/// The solid whose edges join the two `ends` of each corner of a section. It `falls` if the second are the lower.
fn prism(section: &Region, ends: impl Fn(Point) -> [Vector3<f64>; 2], falls: bool) -> Mesh {
    let mut mesh = Mesh::default();
    for ring in section.rings() {
        let (first, count) = (mesh.vertices.len() as u32, ring.len() as u32);

        mesh.vertices.extend(ring.iter().flat_map(|&point| ends(point).map(Point3::from)));
        let at = |i: u32, end: u32| first + 2 * (i % count) + end;
        for i in 0..count {
            mesh.facets.push([at(i, 0), at(i + 1, 0), at(i + 1, 1)]);
            mesh.facets.push([at(i, 0), at(i + 1, 1), at(i, 1)]);
        }
        for i in 2..count {
            mesh.facets.push([at(0, 0), at(i, 0), at(i - 1, 0)]);
            mesh.facets.push([at(0, 1), at(i - 1, 1), at(i, 1)]);
        }
    }
    if falls {
        mesh.facets.iter_mut().for_each(|facet| facet.swap(1, 2));
    }
    mesh
}

impl Solid for Trimmed {
    fn section(&self, z: f64) -> Region {
        let stubs = self.stubs.iter().map(|stub| stub.section(z)).filter(|stub| !stub.is_empty());
        stubs.fold(self.share.section(z), |all, stub| all.union(&stub))
    }

    fn bounds(&self) -> (Point3<f64>, Point3<f64>) {
        self.share.bounds()
    }

    fn facets_between(&self, low: f64, high: f64) -> Vec<Facet> {
        self.share.facets_between(low, high)
    }

    fn trimmed_section(&self, z: f64) -> Region {
        self.share.section(z)
    }

    fn trims(&self) -> &[HalfSpace] {
        &self.trims
    }

    fn ruled(&self, span: &Span) -> Option<&[Shape]> {
        self.ruled.get(span.number - 1).map(Vec::as_slice)
    }

    fn hatches(&self, z: f64) -> Vec<Region> {
        self.hatches.sections(z)
    }

    fn reserved(&self, z: f64) -> Region {
        self.reserved.section(z)
    }

    fn hinges(&self) -> &[Hinged] {
        &self.hinges
    }

    fn stays_solid(&self, z: f64) -> bool {
        self.solid_heights.iter().any(|heights| heights.contains(&z))
    }
}
