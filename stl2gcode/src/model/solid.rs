//! All that the stages know of the model.

use nalgebra::Point3;

use crate::geometry::{HalfSpace, Region};
use crate::job::Hinged;
use crate::ruled::{Shape, Span};

/// The corners of a flat piece of surface, counter-clockwise from outside.
pub(crate) type Facet = [Point3<f64>; 3];

/// A solid in the stack frame.
pub(crate) trait Solid: Sync {
    /// What lies inside it at height `z`.
    fn section(&self, z: f64) -> Region;

    /// The lowest and the highest corner of a box around it.
    fn bounds(&self) -> (Point3<f64>, Point3<f64>);

    /// Its surface between two heights, if that has detail which sections could miss.
    fn facets_between(&self, _low: f64, _high: f64) -> Vec<Facet> {
        Vec::new()
    }

    /// What stays of the section once the slanted ends are sawn off.
    fn trimmed_section(&self, z: f64) -> Region {
        self.section(z)
    }

    /// The slanted ends that are sawn off by hand.
    fn trims(&self) -> &[HalfSpace] {
        &[]
    }

    /// The parts of a layer, if it lies in a panel that is already ruled.
    fn ruled(&self, _span: &Span) -> Option<&[Shape]> {
        None
    }

    /// What belongs to each hatch at this height.
    fn hatches(&self, _z: f64) -> Vec<Region> {
        Vec::new()
    }

    /// What fittings will take at this height, or what will move, so that hollows and dowels keep clear of it.
    fn reserved(&self, _z: f64) -> Region {
        Region::default()
    }

    fn hinges(&self) -> &[Hinged] {
        &[]
    }

    /// Whether the layer at this height must not be hollowed.
    fn stays_solid(&self, _z: f64) -> bool {
        false
    }
}
