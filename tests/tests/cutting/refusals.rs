//! A job that cannot be cut is refused with the flag that mends it.

use end_to_end::random::size_named;
use end_to_end::{Job, run, sample, stl2gcode};
use samples::{Shape, cuboid};

#[test]
fn each_refusal_gives_its_cause_and_its_remedy() {
    let block = cuboid([40.0, 30.0, 60.0]);
    let generic = ["--machine", "generic", "--sheet", "600x200"];
    let cases: [(Shape, &[&str], &str, &str); 13] = [
        (cuboid([300.0, 250.0, 400.0]), &[], "past the end of its travel", "--stock"),
        (cuboid([11.49, 9.72, 4.76]), &[], "may not be the millimetre", "--units m"),
        (cuboid([300.0, 250.0, 400.0]), &generic, "needs a sheet of 305 x 255 mm", "--sheet"),
        (cuboid([3000.0, 2500.0, 4000.0]), &generic, "needs a sheet of", "--length"),
        (block.clone(), &["--scale", "1000"], "would be 60000 mm long", "--scale"),
        (block.clone(), &["--length", "9000", "--thickness", "1"], "9000 layers", "thicker foam"),
        (block.clone(), &["--layers", "2-4"], "the model has 3", "within 1-3"),
        (block.clone(), &["--in-place", "--thickness", "20"], "60.00 mm high", "--thickness 60"),
        (block.clone(), &["--spar", "6@100,0"], "misses the model", "-20.0,-15.0 to 20.0,15.0"),
        (block.clone(), &["--spar", "1@0,0"], "no wider than the kerf of 1.5 mm", "--kerf"),
        (block.clone(), &["--wall", "0.5"], "would melt", "1 mm or more"),
        (cuboid([1.0, 1.0, 60.0]), &["--units", "mm"], "nothing to cut", "--length"),
        (cuboid([60.0, 40.0, 0.01]), &["--axis", "z", "--units", "mm"], "flat along z", "--axis"),
    ];
    for (shape, flags, cause, remedy) in cases {
        Job::attempt(&shape, flags).refused(cause).refused(remedy);
    }
}

#[test]
fn the_sheet_that_a_refusal_asks_for_is_enough() {
    Job::of_shape(
        &cuboid([300.0, 250.0, 20.0]),
        &["--axis", "z", "--machine", "generic", "--sheet", "305x255"],
    );
}

#[test]
fn so_is_one_in_which_the_parts_come_out_larger_than_they_first_did() {
    let fin = ["--axis", "y", "--thickness", "30", "--machine", "grbl", "--towers", "960,180"];
    let (model, scratch) = (sample("yak130/fin.stl"), tempfile::tempdir().unwrap());
    let mut small = stl2gcode();
    small.arg(&model).args(fin).args(["--sheet", "40x30", "-o"]).arg(scratch.path());
    let sheet = size_named(&run(&mut small).refused("needs a sheet of").stderr).unwrap();
    Job::of_file(model, &[&fin[..], &["--sheet", &sheet]].concat());
}

#[test]
fn a_refusal_for_size_names_the_worst_part_and_a_sheet_that_holds_them_all() {
    let sizes = [[210.0, 60.0], [260.0, 90.0], [120.0, 115.0]];
    let layer = |(index, [x, y]): (u8, [f64; 2])| {
        cuboid([x, y, 20.0]).translate([0.0, 0.0, 20.0 * f64::from(index)])
    };
    let stack = (0..).zip(sizes).map(layer).fold(Shape::default(), Shape::merge);
    let flags = |sheet| ["--axis", "z", "--machine", "generic", "--sheet", sheet];
    Job::attempt(&stack, &flags("200x100")).refused("part 02a needs a sheet of 265 x 120 mm");
    assert_eq!(Job::of_shape(&stack, &flags("265x120")).parts().len(), 3);
}
