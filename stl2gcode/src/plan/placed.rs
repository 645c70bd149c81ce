//! The model with its stacks in their places, ready for the stages.

use std::sync::Arc;

use nalgebra::{Matrix4, Vector3};

use super::trim::Trimmed;
use crate::geometry::HalfSpace;
use crate::job::{Axis, Settings, Surface, Warning};
use crate::model::{Mesh, Slicer, Solid, surface};
use crate::ruled::Span;

pub(crate) struct Placed {
    /// In the job's own frame.
    pub(crate) model: Arc<Slicer>,
    /// From the file to that frame.
    pub(crate) model_to_job: Matrix4<f64>,
    pub(crate) size: Vector3<f64>,
    pub(crate) surface: Surface,
    /// The axis of the file along which the body is layered, or would be if the limbs left one.
    pub(super) along: Axis,
    pub(crate) stacks: Vec<PlacedStack>,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) struct PlacedStack {
    /// Empty in a job of one stack of equal layers.
    pub(crate) name: String,
    /// It is a wing, a tailplane or a fin, with the model's top towards its y.
    pub(crate) is_wing: bool,
    pub(crate) model_to_stack: Matrix4<f64>,
    /// In its own frame.
    pub(crate) cell: Vec<HalfSpace>,
    /// The axis of the file that is nearest to its own.
    pub(crate) along: Axis,
    /// Every layer; none if it is not cut.
    pub(crate) spans: Vec<Span>,
    /// `None` when it is the whole model, in the job's own frame.
    pub(super) solid: Option<Trimmed>,
}

impl Placed {
    /// With no stacks yet. `mesh` is in the job's frame.
    pub(super) fn new(
        mesh: Mesh,
        model_to_job: Matrix4<f64>,
        size: Vector3<f64>,
        settings: &Settings,
    ) -> Placed {
        let (surface, model) = (surface(&mesh), Slicer::new(mesh, settings.in_place));
        let model = Arc::new(model.under_skin(settings.skin));
        let warnings = model.repairs.warnings().collect();
        Placed { model, model_to_job, size, surface, along: Axis::Z, stacks: Vec::new(), warnings }
    }

    /// Whether it follows a plan, rather than being one stack of equal layers.
    pub(crate) fn is_planned(&self) -> bool {
        self.stacks.iter().any(|stack| stack.solid.is_some())
    }

    /// A stack's share, in its frame.
    pub(crate) fn solid<'a>(&'a self, stack: &'a PlacedStack) -> &'a dyn Solid {
        stack.solid.as_ref().map_or(&*self.model, |solid| solid)
    }
}

impl PlacedStack {
    /// The slanted ends that are sawn by hand, in its frame.
    pub(crate) fn trims(&self) -> &[HalfSpace] {
        self.solid.as_ref().map_or(&[], |solid| &solid.trims)
    }
}
