//! A plan is followed to the same bytes, can be edited, and names the line of a mistake.

use std::fs;
use std::sync::LazyLock;

use end_to_end::{Job, Outcome, run, stl2gcode};
use samples::{Axis, Shape, circle, cuboid};

use crate::aircraft::trainer;
use crate::measures::{STOCK, error, parts_of, plan, stack, thicknesses};

static FIRST: LazyLock<Job> = LazyLock::new(|| Job::of_shape(&trainer(), &STOCK));

/// A plan as a person might write it.
const BY_HAND: &str = r#"format = 1
scale = 1
stock = [20, 50, 100]
mirror = { axis = "y", at = 0 }

[[stack]]
name = "wing-right"
wing = true
along = "+y"
root = 50
x = [100, 260]
layers = ["rest"]

[[stack]]
name = "wing-left"
mirror_of = "wing-right"

[[stack]]
name = "tail"
x = [400, 600]
leave_out = true

[[stack]]
name = "body"
along = "+x"
layers = [50, 50, 100, 100, 100]
"#;

fn following<T>(text: impl AsRef<[u8]>, flags: &[&str], compile: impl Fn(&[&str]) -> T) -> T {
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join("mine.toml");
    fs::write(&path, text).unwrap();
    compile(&[&["--plan", path.to_str().unwrap()], &STOCK[2..], flags].concat())
}

fn followed(text: impl AsRef<[u8]>, flags: &[&str]) -> Job {
    // The plans written here leave the wing's stub inside a layer of the body.
    let flags = [flags, &["--accept", "too-far"]].concat();
    following(text, &flags, |flags| Job::of_shape(&trainer(), flags))
}

fn attempted(text: &str, flags: &[&str]) -> Outcome {
    following(text, flags, |flags| Job::attempt(&trainer(), flags))
}

#[test]
fn the_plan_that_a_job_wrote_gives_the_same_bytes_however_it_is_saved() {
    // Only these say which files a job came from.
    let without_files = |job: &Job| {
        let mut fields = job.json.as_object().unwrap().clone();
        fields.retain(|name, _| !["inputs", "outputs", "seal"].contains(&name.as_str()));
        fields
    };
    let windows = "\u{feff}".to_owned() + &plan(&FIRST).replace('\n', "\r\n");
    let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for text in [plan(&FIRST).into_bytes(), wide] {
        let again = followed(text, &[]);
        assert!(
            again.gcode() == FIRST.gcode()
                && without_files(&again) == without_files(&FIRST)
                && plan(&again) == plan(&FIRST)
        );
    }
}

#[test]
fn a_root_goes_where_it_is_put_and_what_is_left_out_is_not_missed() {
    let job = followed(BY_HAND, &[]);
    assert_eq!(
        ["wing-left", "wing-right"].map(|name| thicknesses(stack(&job, name))),
        [[300.0], [300.0]]
    );
    assert_eq!(thicknesses(stack(&job, "body")), [50.0, 50.0, 100.0, 100.0, 100.0]);
    assert!(parts_of(&job, "tail").is_empty() && job.stderr.contains("tail: it is left out"));
    assert!(error(&job) < 0.5);
}

#[test]
fn layers_are_merged_or_chosen_again() {
    let merged = followed(BY_HAND.replace("[50, 50, 100,", "[100, 100,"), &[]);
    assert_eq!(thicknesses(stack(&merged, "body")), [100.0; 4]);
    let chosen = followed(BY_HAND.replace("layers = [50, 50, 100, 100, 100]", ""), &[]);
    assert_eq!(thicknesses(stack(&chosen, "body"))[0], 50.0, "the nose's cone ends there");
    assert!(error(&chosen) < error(&merged));
}

#[test]
fn a_layer_that_is_to_stay_solid_is_not_hollowed() {
    let loops = |text: &str| {
        let job = followed(text, &["--wall", "8"]);
        let mut added: Vec<_> = parts_of(&job, "body")
            .iter()
            .map(|part| (part["layer"].as_u64(), part["added_loops"].as_u64()))
            .collect();
        added.sort_unstable();
        added.into_iter().map(|part| part.1.unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(loops(BY_HAND), [0, 1, 1, 1, 0]);
    assert_eq!(loops(&format!("{BY_HAND}solid = [2]\n")), [0, 0, 1, 1, 0]);
}

#[test]
fn a_mistake_gets_its_line_and_a_remedy() {
    for (right, wrong, line, says) in [
        ("root = 50", "rot = 50", "line 10", "did you mean `root`?"),
        ("root = 50", "root = 50,5", "line 10", "`50,5` has a decimal comma"),
        ("\"+y\"", "“+y”", "line 9", "curly quote"),
        ("[50, 50, 100, 100, 100]", "[50, 49,5, 100]", "line 26", "`49,5` seems to have a decimal"),
        ("root = 50", "root = 50\ntip = 20", "line 10", "the root must come before the tip"),
        ("\"+y\"", "\"up\"", "line 9", "give x, y or z"),
        ("[100, 260]", "[100, 260,5]", "line 11", "decimal points and not commas"),
        ("[\"rest\"]", "[\"rest\", 20]", "line 12", "only the last may be"),
        ("[\"rest\"]", "[100, 100]", "line 7", "end 100.0 mm before the model does"),
        ("mirror_of = \"wing-right\"", "mirror_of = \"wing\"", "line 16", "no earlier stack"),
        ("\"tail\"", "\"a(b)\"", "line 19", "use up to 40 letters"),
        ("[400, 600]", "[900, 950]", "line 19", "nothing of the model lies in the cell of tail"),
        ("[50, 50, 100, 100, 100]", "[700]", "line 24", "blocks are at most 600 mm long"),
        ("format = 1", "format = 2", "line 1", "a newer version"),
    ] {
        attempted(&BY_HAND.replace(right, wrong), &[]).refused(line).refused(says);
    }
    attempted(BY_HAND, &["--length", "1400"]).refused("the plan is for a model 700.0 mm long");
}

#[test]
fn named_parts_are_cut_again_as_they_were() {
    let again = FIRST.scratch("again");
    let recut = |names: &str| {
        run(stl2gcode().arg("recut").arg(&FIRST.folder).arg(names).arg("-o").arg(&again))
    };
    recut("02a,wing-left-01a").done();
    let json: serde_json::Value =
        serde_json::from_slice(&fs::read(again.join("job.json")).unwrap()).unwrap();
    let sheets = json["sheets"].as_array().unwrap().iter();
    let parts = Vec::from_iter(sheets.flat_map(|sheet| sheet["parts"].as_array().unwrap()));
    assert_eq!(parts.len(), 2);
    for part in parts {
        let is_same = |first: &&serde_json::Value| {
            ["name", "loops", "trim", "volume_mm3"].iter().all(|field| first[field] == part[field])
        };
        assert!(FIRST.parts().iter().any(is_same));
    }
    run(stl2gcode().arg("check").arg(&again)).done();
    recut("nose").refused("no part nose; its parts are wing-right-01a, wing-left-01a, ");
}

#[test]
fn planning_again_keeps_each_plan_that_was_edited_and_no_other() {
    let job = Job::of_shape(&samples::cuboid([60.0; 3]), &STOCK);
    let again =
        || run(stl2gcode().arg(&job.model).arg("-o").arg(&job.folder).args(STOCK)).done().stderr;
    let name = |number: usize| ["plan.toml.kept", "plan.toml.2.kept"][number - 1];
    let kept = |number: usize| fs::read_to_string(job.folder.join(name(number))).ok();
    let written = plan(&job);
    assert!(!again().contains("kept") && kept(1).is_none());

    let edits = [written.replace("0.15", "0.25"), written.clone() + "solid = [1]\n"];
    for (number, edit) in (1..).zip(&edits) {
        fs::write(job.folder.join("plan.toml"), edit).unwrap();
        assert!(again().contains(name(number)));
    }
    assert_eq!(([kept(1), kept(2)], plan(&job)), (edits.map(Some), written));
}

#[test]
fn a_joint_keeps_clear_of_a_slanted_root_so_that_one_part_takes_the_whole_trim() {
    // Swept by 45 degrees, and twice as thick at the root as 20 mm further out.
    let station = |(z, thickness): (f64, f64)| {
        circle(1.0, 40).iter().map(|[x, y]| [z + 75.0 * x, thickness * y, z]).collect()
    };
    let wing = Shape::loft(&[(0.0, 16.0), (20.0, 8.0), (300.0, 8.0)].map(station));
    let text = "format = 1\nscale = 1\nstock = [20, 30, 50, 100]\nup = \"+y\"\n\
                [[stack]]\nname = \"wing\"\nwing = true\nalong = \"+z\"\nroot = 0\naxis = [1, 0, 1]\n\
                [[stack]]\nname = \"body\"\nalong = \"+x\"\n";
    let job = following(text, &[], |flags| Job::of_shape(&wing, flags));
    let trims = job.parts().into_iter().filter_map(|part| part["trim"].as_array()).flatten();
    assert!(job.parts().len() <= 3 && trims.count() == 2, "{}", job.stderr);
    // The root's chord of 150 mm takes up that times the sine of the sweep.
    assert!(thicknesses(stack(&job, "wing"))[0] > 150.0 / 2f64.sqrt());
}

#[test]
fn stacks_that_all_fill_too_little_are_covered_and_no_remedy_is_to_cut_nothing() {
    let plate = cuboid([120.0, 60.0, 1.0]).rotate(Axis::Y, 20.0);
    let text = "format = 1\nscale = 1\nstock = [50]\nup = \"+z\"\n\
                [[stack]]\nname = \"half\"\nalong = \"+z\"\ny = [0, 40]\n\
                [[stack]]\nname = \"body\"\nalong = \"+z\"\n";
    let job = following(text, &["--accept", "too-far", "--blocks", "0"], |flags| {
        Job::of_shape(&plate, flags)
    });
    assert_eq!(job.parts().len(), 2);
    assert!(job.stderr.contains("so it is cut as with --fit cover"), "{}", job.stderr);
    // The plate lies 70 degrees off upright, so no tilt that is advised can follow it.
    assert!(!job.stderr.contains("more tilt") && !job.stderr.contains("of 2 mm"), "{}", job.stderr);
}
