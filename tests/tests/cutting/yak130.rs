//! The sample aircraft: its figures, and its G-code as pinned.

use end_to_end::{Job, run, sample, stl2gcode};

use crate::measures::{assert_at_most, figures, loops, number, part, track};

fn fuselage(flags: &[&str]) -> Job {
    Job::of_file(sample("yak130/fuselage.stl"), flags)
}

#[test]
fn the_fuselage_is_cut_closely_by_a_short_path_from_tight_sheets() {
    let job = fuselage(&[]);
    let figures = figures(&job);
    assert_eq!(figures["layers"], 28);
    assert_at_most(&figures, "vs_stairs", 0.2);
    assert_at_most(&figures, "path_vs_outline", 1.2);
    assert_at_most(&figures, "stalled_pct", 1.0);

    let area = |ring: &Vec<Vec<f64>>| {
        let middle = |i: usize| {
            [0, 1].map(|axis| ring[i % ring.len()][axis].midpoint(ring[i % ring.len()][axis + 2]))
        };
        (0..ring.len())
            .map(|i| middle(i)[0] * middle(i + 1)[1] - middle(i)[1] * middle(i + 1)[0])
            .sum::<f64>()
            / 2.0
    };
    let outlines: f64 = job.parts().iter().map(|part| area(&loops(part)[0])).sum();
    let length = |sheet: usize| {
        let reached = [0.0, 20.0].iter().flat_map(|&z| track(&job, sheet, z)).map(|point| point[0]);
        reached.fold(0.0, f64::max) - number(&job.sheets()[sheet]["bounds"][0])
    };
    // The far 20 mm of each sheet are the wheels'.
    let used = 180.0 * (0..job.sheets().len()).map(length).sum::<f64>();
    assert!(outlines / used >= 0.6, "{}", outlines / used);
}

#[test]
fn each_set_of_seven_layers_is_as_pinned_and_as_in_the_whole() {
    let whole = fuselage(&[]);
    for layers in ["1-7", "8-14", "15-21", "22-28"] {
        let set = fuselage(&["--layers", layers]);
        figures(&set);
        for own in set.parts() {
            assert_eq!(own["loops"], part(&whole, own["name"].as_str().unwrap())["loops"]);
        }
        let [gcode] = &set.gcode()[..] else { panic!("layers {layers} need several sheets") };
        insta::assert_snapshot!(format!("layers_{layers}"), gcode);
    }
}

#[test]
fn the_fin_is_one_piece_as_pinned() {
    let job = Job::of_file(sample("yak130/fin.stl"), &["--axis", "z", "--thickness", "100"]);
    assert_eq!(job.parts().len(), 1);
    assert_at_most(&figures(&job), "vs_stairs", 0.1);
    insta::assert_snapshot!("fin", job.gcode()[0]);
}

#[test]
fn one_thread_and_two_write_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let [one, two] = ["1", "2"].map(|threads| {
        let out = folder.path().join(threads);
        run(stl2gcode()
            .env("RAYON_NUM_THREADS", threads)
            .arg(sample("yak130/fuselage.stl"))
            .arg("-o")
            .arg(&out))
        .done();
        ["sheet-01.ngc", "sheet-02.ngc", "job.json", "report.html"]
            .map(|file| std::fs::read(out.join(file)).unwrap())
    });
    assert!(one == two);
}

#[test]
fn hollowed_with_a_spar_and_tabs_it_passes_the_check_and_weighs_far_less() {
    let volume =
        |job: &Job| job.parts().iter().map(|part| number(&part["volume_mm3"])).sum::<f64>();
    let job = fuselage(&["--wall", "10", "--spar", "6@0,0", "--accept", "breakout", "--tabs", "3"]);
    figures(&job);
    assert!(volume(&job) < 0.75 * volume(&fuselage(&[])));
}
