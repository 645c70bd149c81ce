//! Writes the sample models into the folder that its one argument names.

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or(io::Error::other("name a folder"))?);
    let meshes = samples::files().map(|(name, shape)| (name, shape.binary_stl()));
    for (name, bytes) in meshes.into_iter().chain([samples::download()]) {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&folder))?;
        fs::write(path, bytes)?;
    }
    Ok(())
}
