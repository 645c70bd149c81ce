//! G-code that belongs to no job: a program converted or resumed, a block's slabs, the test coupon.
//!
//! Each is first a [`Course`] of timed moves, and one function sends that through the machine's
//! gate and writes it. So each starts at the origin, heats as the profile says, and ends cold.
//!
//! ```text
//! G-code -read-> Original -convert, resume-> Course -write-> G-code
//!                             slab, coupon --/
//! ```

mod convert;
mod coupon;
mod course;
mod original;
mod resume;
mod slab;
mod write;

pub(crate) use convert::{Setting, convert};
pub(crate) use coupon::{Coupon, PITCH, kerf_table, length};
pub(crate) use original::Original;
pub(crate) use resume::{Stop, resume};
pub(crate) use slab::Block;
pub(crate) use write::Written;
