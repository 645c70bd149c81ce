//! The small things that trip people.

use end_to_end::Job;
use samples::revolve;

#[test]
fn scattered_layers_are_cut_as_they_are_in_the_whole_model() {
    let cone = revolve(&[[0.0, 0.0], [40.0, 0.0], [10.0, 160.0], [0.0, 160.0]], 32);
    let (whole, some) = (Job::of_shape(&cone, &[]), Job::of_shape(&cone, &["--layers", "7,2-3,3"]));

    let mut names: Vec<_> = some.parts().iter().map(|part| part["name"].to_string()).collect();
    names.sort();
    assert_eq!(names.join(" "), r#""02a" "03a" "07a""#);
    for part in some.parts() {
        let twin = whole.parts().into_iter().find(|twin| twin["name"] == part["name"]).unwrap();
        assert_eq!(part["loops"], twin["loops"]);
    }
    assert!(some.stderr.contains("3 of 20 mm (layers 2-3, 7)"), "{}", some.stderr);
    // The layers between are neither missing foam nor a step at a joint.
    let figures = some.check().done().json();
    assert!(figures["missing_pct"].as_f64().unwrap() < 0.1, "{figures}");
    assert!(figures["joint_step_mm"].as_f64().unwrap() < 0.05, "{figures}");
    Job::attempt(&cone, &["--layers", "9,2"]).refused("asks for layer 9, but the model has 8");
}
