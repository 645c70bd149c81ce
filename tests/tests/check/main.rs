//! `stl2gcode check`, on cuts worked out by hand and on compiled jobs, whole and spoilt.

mod bench;
mod compiled;
mod faults;
mod figures;
mod files;
mod tolerances;
