//! The jobs and profiles that these tests share.

use std::fs;

use end_to_end::{Job, run, sample, stl2gcode};
use samples::{Shape, at_height, rectangle};

/// Moves a shape that stands about the z axis to 150, 100, and cuts it there.
pub(crate) fn in_place(shape: Shape, flags: &[&str]) -> Job {
    let own = ["--in-place", "--accept", "hot-on-alarm"];
    Job::of_shape(&shape.translate([150.0, 100.0, 0.0]), &[&own, flags].concat())
}

/// Its two faces go at different speeds, so that the three meanings of F differ.
pub(crate) fn taper() -> Shape {
    let tip = rectangle(30.0, 20.0).iter().map(|[x, y]| [x + 8.0, y - 3.0]).collect::<Vec<_>>();
    Shape::loft(&[at_height(&rectangle(60.0, 40.0), 0.0), at_height(&tip, 100.0)])
}

/// A built-in profile as a user would print and edit it.
pub(crate) fn edited(machine: &str, edits: &[(&str, &str)]) -> tempfile::NamedTempFile {
    let printed = run(stl2gcode().args(["machine", machine])).done().stdout;
    let file = tempfile::NamedTempFile::new().unwrap();
    let edit = |text: String, (from, to): &(&str, &str)| text.replace(from, to);
    fs::write(&file, edits.iter().fold(printed, edit)).unwrap();
    file
}

/// The edits that take a tower machine's top speed and acceleration away.
pub(crate) const NIMBLE: [(&str, &str); 2] = [
    ("\ntop_speed = [", "\ntop_speed = [900, 900, 900, 900] # "),
    ("\nacceleration", "\nacceleration = inf #"),
];

/// Compiles the sample fuselage for the profile of this text.
pub(crate) fn fuselage(profile: &str, flags: &[&str]) -> Job {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, profile).unwrap();
    let flags = [&["--machine", file.path().to_str().unwrap()], flags].concat();
    Job::of_file(sample("yak130/fuselage.stl"), &flags)
}

/// Makes `check` take the job's G-code to be for another profile.
pub(crate) fn move_to(job: &Job, profile: &str) {
    let mut json = job.json.clone();
    json["profile"] = profile.into();
    fs::write(job.folder.join("job.json"), json.to_string()).unwrap();
}

/// The kinds of the faults that `check` finds.
pub(crate) fn fault_kinds(job: &Job) -> Vec<String> {
    let details = job.check().json()["fault_details"].take();
    details.as_array().unwrap().iter().map(|fault| fault["kind"].as_str().unwrap().into()).collect()
}

/// The edit that lays a machine's sheet flat, so that its route is the one that `generic` takes.
pub(crate) const LYING: (&str, &str) = ("\nsheet =", "\ngravity = 'z'\nsheet =");
