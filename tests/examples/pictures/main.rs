//! Draws the pictures of the manual into the folder that it is given. `make pictures` runs it.
//!
//! Each is drawn from a job that the compiler has just made, so that none shows what it does not do.

mod layer;
mod plan;
mod svg;
mod towers;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("give a folder for the pictures")?);
    let pictures = [
        ("ruling.svg", layer::ruling()),
        ("crossed-loop.svg", layer::crossed_loop()),
        ("towers.svg", towers::towers()),
        ("plan.svg", plan::plan()),
    ];
    for (name, picture) in pictures {
        fs::write(folder.join(name), picture.finish())?;
    }
    Ok(())
}
