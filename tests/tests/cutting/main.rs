//! What the compiler's G-code would cut, measured against shapes whose answers are known.

mod builder;
mod fit;
mod layers;
mod measures;
mod properties;
mod random;
mod refusals;
mod route;
mod sweep;
mod voids;
mod yak130;
