//! Whole builds, planned from the foam at hand.

mod aircraft;
mod axes;
mod editing;
mod flags;
mod limbs;
mod measures;
mod size;
mod wings;
mod worst;
