//! Jobs for other cutters, read as their controllers would read them.

mod commands;
mod controller;
mod convert;
mod cords;
mod dialects;
mod firmware;
mod heat;
mod jobs;
mod motion;
mod pitfalls;
mod resume;
mod settings;
mod slab;
mod slot;
mod towers;
