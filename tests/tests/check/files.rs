//! Jobs that cannot be read.

use end_to_end::{run, sample, stl2gcode};
use serde_json::json;

use crate::bench::{Bench, square};

fn whole() -> Bench {
    Bench::block(20.0, 20.0).cut(&[&square(20.75, 20.75)])
}

#[test]
fn a_folder_without_a_job_is_refused() {
    let empty = tempfile::tempdir().unwrap();
    let outcome = run(stl2gcode().arg("check").arg(empty.path()).arg(sample("frustum-70.stl")));
    outcome.refused("job.json: No such file").refused("give the folder that");
}

#[test]
fn a_job_of_a_later_format_is_refused() {
    let later = whole().with(|bench| bench.job = json!({"format": 3}));
    later.run(&[]).refused("it is in format 3, and this program reads formats 1 and 2");
}

#[test]
fn an_impossible_value_in_the_job_is_refused_by_name() {
    for (pointer, value, saying) in [
        ("/kerf", json!(-1), "its kerf is impossible"),
        ("/sheets", json!([]), "a job with no sheet"),
        ("/sheets/0/thickness", json!(0), "the thickness of sheet-01.ngc"),
        ("/sheets/0/bounds", json!([5, 5, 1e300, 4]), "the size of sheet-01.ngc"),
        ("/sheets/0/uv_z", json!(0), "the distance between the planes"),
        ("/sheets/0/parts/0/loops", json!(["1,2,3"]), "the loops of part 01a"),
        ("/sheets/0/parts/0/name", json!(7), "expected a string at line 1"),
    ] {
        whole()
            .with(|bench| *bench.job.pointer_mut(pointer).unwrap() = value)
            .run(&[])
            .refused(saying);
    }
}

#[test]
fn a_line_that_cannot_be_read_is_a_fault_at_that_line() {
    whole().edit(5, |_| "G1 X".into()).fails("unreadable", Some(5), "sheet-01.ngc, line 5");
}

#[test]
fn a_sheet_that_is_not_there_is_a_fault() {
    let lost = whole().with(|bench| bench.job["sheets"][0]["file"] = json!("sheet-02.ngc"));
    lost.fails("unreadable", None, "fault: sheet-02.ngc: ");
}
