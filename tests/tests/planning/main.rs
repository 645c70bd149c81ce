//! Whole builds, planned from the foam at hand.

mod aircraft;
mod axes;
mod bare;
mod editing;
mod flags;
mod frame;
mod limbs;
mod measures;
mod size;
mod wings;
mod worst;
