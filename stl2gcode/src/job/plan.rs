//! The plan of a build: its stacks, their cells and axes, and the thickness of every layer.
//!
//! Places are in the model's own coordinates, in millimetres after scaling.

use nalgebra::{Matrix4, Vector3};

use super::aircraft::Frame;
use super::axis::{Axis, Direction};
use crate::geometry::HalfSpace;

/// The name of the stack that takes what the limbs leave.
pub(crate) const BODY: &str = "body";

/// The most letters in the name of a stack.
pub(super) const LONGEST_NAME: usize = 40;
/// The mean error that a builder can still sand away without thinking, in millimetres.
pub(crate) const TOLERANCE: f64 = 0.15;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Plan {
    /// Millimetres for each unit of the file.
    pub(crate) scale: f64,
    /// The frame that its places are in, if that is not the file's own.
    pub(crate) turn: Option<Frame>,
    /// It is of the bare airframe.
    pub(crate) is_bare: bool,
    /// The thicknesses of foam. A layer of any other is a block.
    pub(crate) stock: Vec<f64>,
    /// The mean error that it aims for, if it does.
    pub(crate) tolerance: Option<f64>,
    pub(crate) placing: Placing,
    /// The model's top, which each stack has towards its y.
    pub(crate) up: Direction,
    pub(crate) mirror: Option<Mirror>,
    /// Each takes what the earlier ones have left in its cell. The last has no cell.
    pub(crate) stacks: Vec<StackPlan>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StackPlan {
    pub(crate) name: String,
    /// The earlier stack that it is the mirror image of, in all but its name.
    pub(crate) mirror_of: Option<String>,
    /// It is a wing, a tailplane or a fin.
    pub(crate) is_wing: bool,
    /// Each layer lies in one panel of a wing file, and has that panel's own rulings.
    pub(crate) is_exact: bool,
    /// An end that is one flat, slanted face is cut square, and then trimmed.
    pub(crate) is_mitred: bool,
    /// From its root to its tip, to the nearest axis of the model.
    pub(crate) along: Direction,
    /// The coordinates on that axis at which its cell begins and ends.
    pub(crate) root: Option<f64>,
    pub(crate) tip: Option<f64>,
    /// The other sides of its cell.
    pub(crate) sides: Vec<HalfSpace>,
    /// The direction in which its layers follow each other, if that is not just `along`. Its flat
    /// ends are then slanted, and are trimmed.
    pub(crate) axis: Option<Vector3<f64>>,
    /// How far the first layer begins before the model does.
    pub(crate) overhang: f64,
    /// From the root on.
    pub(crate) layers: Vec<f64>,
    /// One more layer follows those: a block as long as the rest of the stack.
    pub(crate) ends_in_block: bool,
    /// The layers that are never hollowed, counted from 1.
    pub(crate) solid: Vec<usize>,
    /// Its share is not cut at all.
    pub(crate) is_left_out: bool,
    /// Where it begins in its file, if it was read from one.
    pub(crate) line: Option<usize>,
}

/// The plane across which a model's left is like its right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mirror {
    pub(crate) axis: Axis,
    pub(crate) at: f64,
}

/// How one stack mirrors an earlier one.
#[derive(Clone, Copy)]
pub(crate) struct Image {
    /// The index of that stack.
    pub(crate) of: usize,
    /// From its frame to the image's.
    pub(crate) mirror: Matrix4<f64>,
    /// The millimetres by which their sections may differ on average, as two sides do by their facets.
    pub(crate) alike: f64,
}

impl Mirror {
    pub(crate) fn matrix(self) -> Matrix4<f64> {
        let normal = Vector3::ith(self.axis.index(), 2.0);
        Matrix4::new_nonuniform_scaling(&(Vector3::repeat(1.0) - normal))
            .append_translation(&(normal * self.at))
    }
}

impl Plan {
    /// With no stacks yet, and no foam.
    pub(crate) fn new(scale: f64, up: Direction, mirror: Option<Mirror>) -> Plan {
        let (stock, stacks) = Default::default();
        Plan {
            scale,
            turn: None,
            is_bare: false,
            stock,
            tolerance: None,
            placing: Placing::Split,
            up,
            mirror,
            stacks,
        }
    }

    /// A stack along z has the model's y at its top, and any other its z.
    pub(crate) fn of_one_stack(
        scale: f64,
        stack: StackPlan,
        thickness: f64,
        placing: Placing,
    ) -> Plan {
        let plan = Plan::new(scale, Direction::along(Axis::Z), None);
        Plan { stock: vec![thickness], placing, stacks: vec![stack], ..plan }
    }
}

impl StackPlan {
    /// With no cell and no layers yet.
    pub(crate) fn new(name: &str, along: Direction) -> StackPlan {
        StackPlan {
            name: name.into(),
            mirror_of: None,
            is_wing: false,
            is_exact: false,
            is_mitred: false,
            along,
            root: None,
            tip: None,
            sides: Vec::new(),
            axis: None,
            overhang: 0.0,
            layers: Vec::new(),
            ends_in_block: false,
            solid: Vec::new(),
            is_left_out: false,
            line: None,
        }
    }

    pub(crate) fn cell(&self) -> Vec<HalfSpace> {
        let up_to =
            |at: f64| HalfSpace { normal: self.along.vector(), offset: at * self.along.sign() };
        let ends = [self.root.map(|at| up_to(at).opposite()), self.tip.map(up_to)];
        ends.into_iter().flatten().chain(self.sides.iter().copied()).collect()
    }

    /// Whether it has layers, or needs none.
    pub(crate) fn is_layered(&self) -> bool {
        self.is_left_out || self.ends_in_block || !self.layers.is_empty()
    }

    pub(crate) fn mirrored(&self, name: &str, Mirror { axis, at }: Mirror) -> StackPlan {
        let (i, is_across) = (axis.index(), self.along.axis == axis);
        let turned = |mut vector: Vector3<f64>| {
            vector[i] = 0.0 - vector[i];
            vector
        };
        let end = |end: Option<f64>| end.map(|end| if is_across { 2.0 * at - end } else { end });
        let side = |side: &HalfSpace| HalfSpace {
            normal: turned(side.normal),
            offset: side.offset - 2.0 * at * side.normal[i],
        };
        StackPlan {
            name: name.into(),
            mirror_of: Some(self.name.clone()),
            along: if is_across { self.along.reversed() } else { self.along },
            root: end(self.root),
            tip: end(self.tip),
            sides: self.sides.iter().map(side).collect(),
            axis: self.axis.map(turned),
            ..self.clone()
        }
    }

    /// The unit vector along which its layers follow each other.
    pub(crate) fn direction(&self) -> Vector3<f64> {
        self.axis.map_or(self.along.vector(), |axis| axis.normalize())
    }
}

/// How the parts of a plan find their room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placing {
    /// Wherever they fit, with keyed seams through one that fits nowhere.
    Split,
    /// Wherever they fit. One that fits nowhere is refused.
    Whole,
    /// Where they lie in the model.
    AsDrawn,
}

/// A name in the letters that a plan allows, if it has any.
pub(crate) fn plain_name(name: &str) -> Option<String> {
    let ascii = deunicode::deunicode(name);
    let words = ascii
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty());
    Some(String::from_iter(Vec::from_iter(words).join("-").chars().take(LONGEST_NAME)))
        .filter(|own| !own.is_empty())
}
