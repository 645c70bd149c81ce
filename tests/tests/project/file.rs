//! The project file says what the flags say.

use samples::cuboid;

use crate::bench;

#[test]
fn flags_a_project_file_and_the_folders_own_project_give_the_same_sheets_by_every_route() {
    let bench = bench();
    bench.put("flat.stl", cuboid([60.0, 40.0, 20.0]).translate([50.0, 40.0, 0.0]).binary_stl());
    let plan = "format = 1\nscale = 1\nstock = [20, 30]\n[[stack]]\nname = 'body'\nalong = '+z'";
    bench.put("my-plan.toml", plan);
    for (flags, keys) in [
        (
            "model.stl --thickness 25 --spar 6@0,0 --scale 1:2 --sheet 300x150 --tabs 2",
            "model = '../model.stl'\nthickness = 25\nspar = ['6@0,0']\nscale = '1:2'\n\
             sheet = [300, 150]\ntabs = 2",
        ),
        ("flat.stl --in-place --kerf 1", "model = '../flat.stl'\nin_place = true\nkerf = 1"),
        (
            "model.stl --stock 20,30 --length 120 --wall 10",
            "model = '../model.stl'\nstock = [20, 30]\nlength = 120\nwall = 10",
        ),
        ("model.stl --plan my-plan.toml", "model = '../model.stl'\nplan = '../my-plan.toml'"),
        (
            "wing.toml --mirror z --machine mine.toml --sheet 300x50",
            "model = '../wing.toml'\nmirror = 'z'\nmachine = '../mine.toml'\nsheet = [300, 50]",
        ),
    ] {
        bench.compiler(&format!("{flags} -o job")).done();
        bench.put("projects/mine.toml", format!("format = 1\n{keys}"));
        bench.compiler("projects/mine.toml -o from-file").done();
        bench.compiler("job/project.toml -o deep/from-folder").done();
        bench.compiler("deep/from-folder/project.toml -o deep/from-folder").done();
        for other in ["from-file", "deep/from-folder"] {
            assert!(bench.sheets("job") == bench.sheets(other), "{flags}: {other}");
            assert_eq!(bench.text("job/plan.toml"), bench.text(&format!("{other}/plan.toml")));
            bench.compiler(&format!("check {other}")).done();
        }
        assert_eq!(bench.json()["format"], 2);
    }
}

#[test]
fn a_flag_wins_over_its_key_and_one_size_replaces_another() {
    let bench = bench();
    bench.put("vase.toml", "model = 'model.stl'\nlength = 200\nkerf = 2\nthickness = 50");
    bench.compiler("vase.toml --scale 1.5 --kerf 1 -o job").done();
    let job = bench.json();
    assert_eq!((job["size"][2].as_f64(), job["kerf"].as_f64()), (Some(150.0), Some(1.0)));
    assert_eq!(job["totals"]["parts"], 3);
}

#[test]
fn a_project_file_as_windows_saves_it_gives_the_same_sheets() {
    let (bench, text) = (bench(), "# Größe\nmodel = 'model.stl'\nthickness = 50\n");
    bench.compiler("model.stl --thickness 50 -o job").done();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let wide = Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes));
    let western = Vec::from_iter(text.chars().map(|c| c as u8));
    for bytes in [marked.into_bytes(), wide, western] {
        bench.put("VASE.TOML", bytes);
        bench.compiler("VASE.TOML -o saved").done();
        assert!(bench.sheets("job") == bench.sheets("saved"));
    }
}

#[test]
fn a_mistake_in_a_project_file_gets_its_line_and_its_cause() {
    let bench = bench();
    for (line, cause) in [
        ("lenght = 120", "length"),
        ("kerf = 1,5", "decimal"),
        ("kerf = 50", "kerf"),
        ("machine = “grbl”", "curly quote"),
        ("machine = \"C:\\cutters\\mine.toml\"", "backslash"),
        ("sheet = [600, 200, 20]", "must have 2"),
        ("accept = ['everything']", "the kinds are"),
        ("stock = [20]\nthickness = 20", "stock cannot be used with thickness"),
        ("format = 2", "newer version"),
    ] {
        bench.put("vase.toml", format!("model = 'model.stl'\n{line}\n"));
        let said = bench.compiler("vase.toml -o job").refused(cause).stderr;
        assert!(said.contains("vase.toml, line 2"), "{said}");
        assert!(!bench.has("job"));
    }
}

#[test]
fn a_second_model_and_a_mistyped_command_are_called_what_they_are() {
    let bench = bench();
    for (line, cause) in [("model.stl wing.toml", "one model"), ("chekc job", "check")] {
        let said = bench.compiler(line).misused(cause).stderr;
        assert!(!said.contains("subcommand"), "{said}");
    }
}
