//! The model with its stacks in their places, ready for the stages.

use nalgebra::{Matrix4, Vector3};

use super::trim::Trimmed;
use crate::geometry::HalfSpace;
use crate::job::{Axis, Image, Surface};
use crate::model::{Intent, Mesh, Share, Solid, surface};
use crate::ruled::Span;

pub(crate) struct Placed {
    /// In the job's own frame: in millimetres, and with the file's axes unless it is turned.
    pub(crate) model: Intent,
    /// From the file to that frame.
    pub(crate) model_to_job: Matrix4<f64>,
    pub(super) scale: f64,
    pub(crate) size: Vector3<f64>,
    pub(crate) surface: Surface,
    /// The axis of the file along which the body is layered, or would be if the limbs left one.
    pub(super) along: Axis,
    pub(crate) stacks: Vec<PlacedStack>,
}

pub(crate) struct PlacedStack {
    pub(crate) name: String,
    /// It is a wing, a tailplane or a fin, with the model's top towards its y.
    pub(crate) is_wing: bool,
    pub(crate) is_exact: bool,
    pub(crate) model_to_stack: Matrix4<f64>,
    pub(crate) image: Option<Image>,
    /// In its own frame.
    pub(crate) cell: Vec<HalfSpace>,
    /// Every layer; none if it is not cut.
    pub(crate) spans: Vec<Span>,
    pub(super) solid: Trimmed,
}

/// The model as it was read, with what is to be taken off it.
pub(crate) struct Unplaced {
    pub(crate) mesh: Mesh,
    pub(crate) cut_outs: Vec<Mesh>,
    pub(crate) skin: Option<f64>,
}

impl Placed {
    /// With no stacks yet.
    pub(super) fn new(
        model: Unplaced,
        scale: f64,
        model_to_job: Matrix4<f64>,
        is_laid_out: bool,
    ) -> Placed {
        let Unplaced { mesh, cut_outs, skin } = model;
        let ((low, high), surface) = (mesh.bounds_in(&model_to_job), surface(&mesh, &model_to_job));
        Placed {
            model: Intent::new(mesh, cut_outs, &model_to_job, is_laid_out, skin),
            model_to_job,
            scale,
            size: high - low,
            surface,
            along: Axis::Z,
            stacks: Vec::new(),
        }
    }

    /// Millimetres for each unit of the file.
    pub(crate) fn scale(&self) -> f64 {
        self.scale
    }
}

impl PlacedStack {
    /// Its share as the wire is to cut it, in its frame.
    pub(crate) fn solid(&self) -> &dyn Solid {
        &self.solid
    }

    /// What is left of that once its ends are trimmed.
    pub(crate) fn share(&self) -> &Share {
        &self.solid.share
    }
}
