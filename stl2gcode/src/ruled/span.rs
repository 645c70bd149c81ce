//! The heights that a layer takes up.

/// A face is cut this many millimetres inside the layer, so that a flat of the model lying on
/// the face, give or take the rounding in an STL, belongs to the right side.
pub(crate) const FACE_INSET: f64 = 0.002;

/// Where a layer lies in the stack.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    /// Counted from 1.
    pub(crate) number: usize,
    pub(crate) bottom: f64,
    pub(crate) thickness: f64,
    /// How far inside its lower and its upper face the model ends.
    pub(crate) overhang: [f64; 2],
}

impl Span {
    /// Of its lower and its upper face.
    pub(crate) fn heights(&self) -> [f64; 2] {
        [self.bottom, self.top()]
    }

    pub(crate) fn top(&self) -> f64 {
        self.bottom + self.thickness
    }

    /// The height at which the section for `level` is taken.
    pub(crate) fn height(&self, level: f64) -> f64 {
        self.bottom + (self.thickness * level).max(FACE_INSET).min(self.thickness - FACE_INSET)
    }

    /// Whether `level` lies on or beyond an end of the model.
    pub(crate) fn overhangs(&self, level: f64) -> bool {
        let z = level * self.thickness;
        z < self.overhang[0] + FACE_INSET || z > self.thickness - self.overhang[1] - FACE_INSET
    }
}
