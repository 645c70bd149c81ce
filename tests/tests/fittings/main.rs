//! Ducts, bays, hatches, joiners, hinges, servos and masses.

mod balance;
mod cavities;
mod kit;
mod mistakes;
mod random;
mod sample_projects;
mod wings;
