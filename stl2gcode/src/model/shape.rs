//! A model with its mirror image, and under its skin.

use super::mesh::Mesh;
use super::read::Model;
use super::wing::WingError;
use crate::job::Axis;

/// A vertex within this share of the model's size of the plane lies on it, but for an STL's rounding.
const ON_PLANE: f64 = 2e-6;

/// What is made of a model before it is planned.
#[derive(Clone, Copy)]
pub(crate) struct Shaping {
    pub(crate) mirror: Option<Axis>,
    /// In millimetres, like the thickness.
    pub(crate) skin: Option<f64>,
    /// Of the parts of a drawing.
    pub(crate) thickness: f64,
    /// Millimetres for each unit of the file.
    pub(crate) scale: f64,
}

impl Model {
    /// Returns the skin that is still to come off its sections: all of a mesh's, and none of a wing's.
    pub(crate) fn shape(
        &mut self,
        Shaping { mirror, mut skin, thickness, scale }: Shaping,
    ) -> Result<Option<f64>, WingError> {
        if let Some(wing) = self.wing.as_mut().filter(|wing| wing.is_drawing() || skin.is_some()) {
            wing.resize(skin.take().map(|depth| depth / scale), thickness / scale);
            self.mesh = wing.mesh()?;
        }
        if let Some(axis) = mirror {
            self.mesh = std::mem::take(&mut self.mesh).with_mirror_image(axis);
            for (_, negative) in &mut self.negatives {
                *negative = std::mem::take(negative).with_mirror_image(axis);
            }
        }
        Ok(skin)
    }
}

impl Mesh {
    /// With its image in the plane where one coordinate is 0. Where a half model lies against that
    /// plane, open or closed, the two become one shell.
    fn with_mirror_image(mut self, axis: Axis) -> Mesh {
        let (axis, (low, high)) = (axis.index(), self.bounds());
        let near = ON_PLANE * low.coords.amax().max(high.coords.amax());
        let is_half = low[axis] >= -near || high[axis] <= near;
        let mut images = Vec::with_capacity(self.vertices.len());
        for index in 0..self.vertices.len() {
            let mut image = self.vertices[index];
            image[axis] = -image[axis];
            if is_half && image[axis].abs() <= near {
                self.vertices[index][axis] = 0.0;
                images.push(index as u32);
            } else {
                images.push(self.vertices.len() as u32);
                self.vertices.push(image);
            }
        }
        let image = |facet: &[u32; 3]| facet.map(|corner| images[corner as usize]);
        self.facets.retain(|facet| image(facet) != *facet);
        let mirrored: Vec<[u32; 3]> =
            self.facets.iter().map(image).map(|[a, b, c]| [a, c, b]).collect();
        self.facets.extend(mirrored);
        self
    }
}
