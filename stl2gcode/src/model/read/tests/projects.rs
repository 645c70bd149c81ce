//! 3MF files as slicers save them.

use super::obj::{choice, measures};
use super::package::{ROOT, assembly, document, mesh, zipped};
use super::*;
use crate::job::{Axis, Warning};
use crate::model::Mesh;

/// As Bambu Studio and OrcaSlicer write one: each piece a component, in a file of its own.
pub(super) fn in_components() -> Vec<(&'static str, String)> {
    let pieces = [1, 2, 3].map(|id| format!(r#"p:path="/3D/Objects/a.model" objectid="{id}""#));
    let objects = assembly(4, &pieces.each_ref().map(String::as_str))
        + &assembly(5, &[r#"p:path="/3D/Objects/b.model" objectid="1""#]);
    let items = r#"<item objectid="4"/><item objectid="5" transform="1 0 0 0 1 0 0 0 1 40 0 0"/>"#;
    let piece = |id, side| format!(r#"<object id="{id}">{}</object>"#, mesh(&[side]));
    let settings = r#"<config><object id="4"><metadata key="name" value="Body"/>
        <part id="1" subtype="normal_part"><metadata key="name" value="Skin"/></part>
        <part id="2" subtype="modifier_part"><metadata key="name" value="Dense"/></part>
        <part id="3" subtype="negative_part"><metadata key="name" value="Socket"/></part></object>
        <object id="5"><metadata key="name" value="Wheel &amp; tyre"/></object>
        <plate><metadata key="name" value="Plate 1"/></plate></config>"#;
    vec![
        (ROOT, document(r#"unit="millimeter" requiredextensions="p""#, &objects, items)),
        ("3D/Objects/a.model", document("", &(piece(1, 6) + &piece(2, 30) + &piece(3, 2)), "")),
        ("3D/Objects/b.model", document("", &piece(1, 3), "")),
        ("Metadata/model_settings.config", settings.into()),
    ]
}

/// As PrusaSlicer writes one: the pieces are ranges of one mesh.
pub(super) fn in_ranges() -> Vec<(&'static str, String)> {
    let volume = |(first, name, kind): (usize, &str, &str)| {
        format!(
            r#"<volume firstid="{first}" lastid="{}"><metadata key="name" value="{name}"/>
            <metadata key="volume_type" value="{kind}"/></volume>"#,
            first + 3
        )
    };
    let volumes = [(0, "Skin", "ModelPart"), (4, "Dense", "ParameterModifier")].into_iter();
    let volumes = volumes.chain([(8, "Socket", "NegativeVolume"), (12, "Wheel", "ModelPart")]);
    let settings = format!(
        r#"<config><object id="1"><metadata key="name" value="Body"/>{}</object></config>"#,
        volumes.map(volume).collect::<String>()
    );
    let object = format!(r#"<object id="1">{}</object>"#, mesh(&[6, 30, 2, 3]));
    vec![
        (ROOT, document("", &object, r#"<item objectid="1"/>"#)),
        ("Metadata/Slic3r_PE_model.config", settings),
    ]
}

#[test]
fn a_project_gives_its_solid_pieces_by_their_names_and_warns_of_the_others() {
    for (files, wheel) in [(in_components(), "Wheel & tyre"), (in_ranges(), "Wheel")] {
        let mut model = outcome(zipped(&files)).unwrap();
        assert_eq!(model.objects.names(), ["Body", "Skin", wheel]);
        assert_eq!(measures(&model)[1], 36.0 + 4.5);
        assert_eq!(model.warnings, [Warning::PrintingAids { names: "Dense".into() }]);
        model.choose(&choice(&[], &["wheel*"])).unwrap();
        assert_eq!(measures(&model)[1], 36.0);
    }
}

#[test]
fn objects_without_names_go_by_their_numbers_and_supports_are_left_out() {
    let object = |id, kind| format!(r#"<object id="{id}" type="{kind}">{}</object>"#, mesh(&[id]));
    let objects = object(3, "model") + &object(6, "model") + &object(9, "support");
    let items = r#"<item objectid="3"/><item objectid="6"/><item objectid="9"/>"#;
    let model = outcome(zipped(&[(ROOT, document("", &objects, items))])).unwrap();
    assert_eq!(model.objects.names(), ["object-3", "object-6"]);
    assert_eq!(model.warnings, [Warning::PrintingAids { names: "object-9".into() }]);
}

#[test]
fn a_negative_part_is_a_mesh_of_its_own_that_follows_its_object() {
    let extents = |model: &Model| -> Vec<_> {
        let extent = |mesh: &Mesh| (mesh.bounds().0.x, mesh.bounds().1.x);
        model.negatives.iter().map(|(name, mesh)| (name.clone(), extent(mesh))).collect()
    };
    for files in [in_components(), in_ranges()] {
        let mut model = outcome(zipped(&files)).unwrap();
        model.choose(&choice(&["skin"], &[])).unwrap();
        assert_eq!(extents(&model), [("Socket".into(), (0.0, 2.0))]);
        model
            .shape(crate::model::Shaping {
                mirror: Some(Axis::X),
                skin: None,
                thickness: 0.0,
                scale: 1.0,
            })
            .unwrap();
        assert_eq!(extents(&model), [("Socket".into(), (-2.0, 2.0))]);
    }
    let mut model = outcome(zipped(&in_components())).unwrap();
    model.choose(&choice(&[], &["body"])).unwrap();
    assert_eq!(extents(&model), []);
}

/// Two objects of volumes 36 and 4.5, with these words in the second and in its item.
fn two(in_object: &str, in_item: &str, others: &[(&'static str, &str)]) -> Vec<u8> {
    let objects = format!(
        r#"<object id="1">{}</object><object id="2" name="Old">{in_object}{}</object>"#,
        mesh(&[6]),
        mesh(&[3])
    );
    let items = format!(r#"<item objectid="1"/><item objectid="2" {in_item}/>"#);
    let root = document("", &objects, &items);
    zipped(&[&[(ROOT, root.as_str())], others].concat())
}

#[test]
fn what_a_slicer_would_not_print_is_left_out_by_name() {
    let marked = |name: &str, is: &str| {
        format!(r#"<metadatagroup><metadata name="cura:{name}">{is}</metadata></metadatagroup>"#)
    };
    let marks = ["anti_overhang_mesh", "support_mesh", "cutting_mesh", "infill_mesh"];
    for file in marks.map(|name| two(&marked(name, "True"), "", &[])).into_iter().chain([two(
        "",
        r#"printable="0""#,
        &[],
    )]) {
        let model = outcome(file).unwrap();
        assert_eq!(measures(&model)[1], 36.0);
        assert!(matches!(&model.warnings[..], [Warning::PrintingAids { names }] if names == "Old"));
    }
    assert_eq!(
        measures(&outcome(two(&marked("support_mesh", "False"), r#"printable="1""#, &[])).unwrap())
            [1],
        40.5
    );
    assert_refused(
        zipped(&[(ROOT, document("", "", "")), ("Metadata/plate_1.gcode", "G28".into())]),
        "only a printer's toolpaths",
    );
}

#[test]
fn two_plates_are_not_one_model() {
    let plate = |number| {
        let entry = |key, value| format!(r#"<metadata key="{key}" value="{value}"/>"#);
        format!(
            "<plate>{}<model_instance>{}{}</model_instance></plate>",
            entry("plater_id", number),
            entry("object_id", number),
            entry("instance_id", 0)
        )
    };
    let settings = format!("<config>{}{}</config>", plate(1), plate(2));
    let mut model = outcome(two("", "", &[("Metadata/model_settings.config", &settings)])).unwrap();
    assert!(
        model
            .refuse_plates()
            .unwrap_err()
            .to_string()
            .ends_with("plate-1, plate-2; choose one, as in --only plate-1")
    );
    model.choose(&choice(&["plate-2"], &[])).unwrap();
    assert_eq!((model.refuse_plates(), measures(&model)[1]), (Ok(()), 4.5));
}
