//! glTF files, with areas and volumes that are known from their shapes.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::obj::{choice, measures};
use super::*;
use crate::model::{Model, read as open};

/// The corner of a cube of side 6, whose volume is 36.
const CORNERS: [f32; 12] = [0., 0., 0., 6., 0., 0., 0., 6., 0., 0., 0., 6.];

/// Its facets as triangles, as a strip and as a fan that lacks one.
const INDICES: [u8; 24] = [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3, 0, 2, 1, 3, 0, 2, 0, 2, 1, 3, 2, 0];

/// The same corner, as Google's encoder packs it.
const DRACO: (usize, &str) = (
    76,
    "RFJBQ08CAgEBAAAABAQAAwAAAS8BARAB/wAAAQAJAwAAAgEBAQADAwEQATADAFCCJJEEAAAAAP8/AAAAAAAAAAAAAAAAAAAAAMBADg==",
);

/// Two shifts, a matrix that shifts by -5 along z, and for each corner a joint and its weight.
fn numbers() -> Vec<u8> {
    let shifts = [0., 0., 0., 10., 0., 0.];
    let bind = [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., -5., 1.];
    let floats = |all: &[f32]| Vec::from_iter(all.iter().flat_map(|own| own.to_le_bytes()));
    [
        floats(&CORNERS),
        INDICES.into(),
        floats(&shifts),
        floats(&bind),
        vec![0; 16],
        [255, 0, 0, 0].repeat(4),
    ]
    .concat()
}

pub(super) fn document(nodes: Value) -> Value {
    let accessor = |start: usize, count: usize, shape: &str, kind: u32| json!({"bufferView": 0, "byteOffset": start, "count": count, "type": shape, "componentType": kind, "normalized": start == 176});
    let mesh = |indices: usize, mode: usize| json!({"primitives": [{"attributes": {"POSITION": 0}, "indices": indices, "mode": mode}]});
    json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": nodes,
        "meshes": [mesh(1, 4), mesh(2, 5), mesh(3, 6), mesh(1, 1)],
        "accessors": [
            accessor(0, 4, "VEC3", 5126), accessor(48, 12, "SCALAR", 5121), accessor(60, 6, "SCALAR", 5121),
            accessor(66, 5, "SCALAR", 5121), accessor(72, 2, "VEC3", 5126), accessor(96, 1, "MAT4", 5126),
            accessor(160, 4, "VEC4", 5121), accessor(176, 4, "VEC4", 5121),
        ],
        "bufferViews": [{"buffer": 0, "byteLength": 192}],
        "buffers": [{"byteLength": 192}],
        "images": [{"uri": "absent.png"}],
    })
}

pub(super) fn glb(document: &Value) -> Vec<u8> {
    let mut json = document.to_string().into_bytes();
    json.resize(json.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    let head = [*b"glTF", word(2), word(220 + json.len()), word(json.len()), *b"JSON"];
    [head.as_flattened(), &json, &word(192), b"BIN\0", &numbers()].concat()
}

pub(super) fn packed() -> Value {
    let draco =
        json!({"KHR_draco_mesh_compression": {"bufferView": 0, "attributes": {"POSITION": 0}}});
    json!({
        "asset": {"version": "2.0"},
        "extensionsUsed": ["KHR_draco_mesh_compression"],
        "extensionsRequired": ["KHR_draco_mesh_compression"],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1, "extensions": draco}]}],
        "accessors": [{"count": 4, "type": "VEC3", "componentType": 5126}, {"count": 12, "type": "SCALAR", "componentType": 5123}],
        "bufferViews": [{"buffer": 0, "byteLength": DRACO.0}],
        "buffers": [{"byteLength": DRACO.0, "uri": format!("data:application/octet-stream;base64,{}", DRACO.1)}],
    })
}

fn of_nodes(nodes: Value) -> Model {
    outcome(glb(&document(nodes))).unwrap()
}

fn bounds(model: &Model) -> [[f64; 3]; 2] {
    <[_; 2]>::from(model.mesh.bounds())
        .map(|corner| corner.map(|own| (own * 1e3).round() / 1e3).into())
}

#[test]
fn triangles_strips_fans_and_draco_give_the_same_solid() {
    for mesh in 0..3 {
        assert_eq!(
            measures(&of_nodes(json!([{"mesh": mesh}])))[1],
            if mesh == 2 { 0.0 } else { 36.0 },
            "{mesh}"
        );
    }
    assert_eq!(measures(&of_nodes(json!([{"mesh": 2}])))[0], 54.0);
    // Moved off the origin, the fan's three faces have a volume, whose sign shows their facing.
    assert_eq!(measures(&of_nodes(json!([{"mesh": 2, "translation": [-1, -1, -1]}])))[1], 18.0);
    assert_eq!(measures(&outcome(packed().to_string()).unwrap())[1], 36.0);
    assert_refused(glb(&document(json!([{"mesh": 3}]))), "no facets");
}

#[test]
fn a_node_is_scaled_then_turned_then_shifted_within_its_parent() {
    let quarter = [0.0, 0.0, 0.5_f64.sqrt(), 0.5_f64.sqrt()];
    let model = of_nodes(json!([
        {"children": [1], "matrix": [2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 100, 0, 0, 1]},
        {"mesh": 0, "scale": [3, 1, -1], "rotation": quarter, "translation": [0, 0, 1]},
    ]));
    assert_eq!(bounds(&model), [[88.0, 0.0, -10.0], [100.0, 36.0, 2.0]]);
    assert_eq!(measures(&model)[1], 36.0 * 24.0, "a mirror image still faces outwards");
}

#[test]
fn instances_count_and_what_the_scene_does_not_show_does_not() {
    let mut model = of_nodes(json!([
        {"name": "Plane", "children": [1, 2, 3, 4], "camera": 7},
        {"name": "Body", "mesh": 0, "translation": [0, 20, 0]},
        {"name": "Wheels", "mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 4}}}},
        {"mesh": 0, "translation": [0, 40, 0]},
        {"mesh": 0, "extensions": {"KHR_node_visibility": {"visible": false}}},
        {"name": "Spare", "mesh": 0},
    ]));
    assert_eq!(model.objects.names(), ["Plane", "Body", "Wheels", "node-3"]);
    assert_eq!((measures(&model)[1], bounds(&model)[1]), (144.0, [16.0, 46.0, 6.0]));
    model.choose(&choice(&["plane"], &["wheel*"])).unwrap();
    assert_eq!(measures(&model)[1], 72.0);
}

#[test]
fn a_rigged_mesh_is_placed_by_its_joints_and_not_by_its_node() {
    let mut file = document(
        json!([{"mesh": 0, "skin": 0, "children": [1], "translation": [50, 0, 0]}, {"translation": [-50, 7, 0]}]),
    );
    file["skins"] = json!([{"joints": [1], "inverseBindMatrices": 5}]);
    file["meshes"][0]["primitives"][0]["attributes"] =
        json!({"POSITION": 0, "JOINTS_0": 6, "WEIGHTS_0": 7});
    assert_eq!(bounds(&outcome(glb(&file)).unwrap()), [[0.0, 7.0, -5.0], [6.0, 13.0, 1.0]]);
}

#[test]
fn a_buffer_is_read_only_from_beside_the_file() {
    let with_uri = |uri: &str| {
        let mut file = document(json!([{"mesh": 0}]));
        file["buffers"][0]["uri"] = uri.into();
        let text = format!("\u{feff} {file:#}").replace('\n', "\r\n").into_bytes();
        let files = [
            ("in/plane.gltf", text),
            ("in/a b.bin", numbers()),
            ("in/../up.bin", numbers()),
            ("/up.bin", numbers()),
        ];
        let files = BTreeMap::from(files.map(|(name, bytes)| (PathBuf::from(name), bytes)));
        open(Path::new("in/plane.gltf"), &files)
            .map(|model| measures(&model)[1])
            .map_err(|why| why.to_string())
    };
    assert_eq!([with_uri("a%20b.bin"), with_uri("./a b.bin")], [Ok(36.0), Ok(36.0)]);
    for uri in [
        "../up.bin",
        "%2e%2e/up.bin",
        "..\\up.bin",
        "/up.bin",
        "https://example.invalid/a.bin",
        "file:///up.bin",
    ] {
        assert!(with_uri(uri).unwrap_err().contains("is not a file beside it"), "{uri}");
    }
    assert!(with_uri("gone.bin").unwrap_err().contains("its buffer gone.bin cannot be read"));
}

#[test]
fn what_cannot_be_read_is_named() {
    let with = |key: &str, value: Value| {
        let mut file = document(json!([{"mesh": 0}]));
        file[key] = value;
        glb(&file)
    };
    assert_refused(with("extensionsRequired", json!(["ACME_nurbs"])), "extension `ACME_nurbs`");
    assert!(outcome(with("extensionsRequired", json!(["KHR_texture_basisu"]))).is_ok());
    assert_refused(with("asset", json!({"version": "1.0"})), "this is glTF 1.0");
    assert_refused(with("nodes", json!([{"children": [0]}])), "node 0 lies within itself");
    assert_refused(with("nodes", json!([{"mesh": 9}])), "places mesh 9");
    assert_refused(with("nodes", json!([{"mesh": 0, "weights": [1]}])), "mesh 0 is drawn morphed");
    assert_refused(
        with("nodes", json!([{"mesh": 0, "scale": [1e30, 1, 1]}])),
        "mesh 0: the file is corrupt",
    );
    let chain = |count: usize, times: usize| {
        (1..=count)
            .map(|next| json!({"children": vec![next; times]}))
            .chain([json!({"mesh": 0})])
            .collect()
    };
    assert_refused(with("nodes", chain(70, 1)), "nested over 64 deep");
    assert_refused(with("nodes", chain(40, 2)), "over 200000 nodes");
    assert_refused(&with("scene", json!(0))[..300], "truncated or corrupt");
    assert_refused("{\"format\": 2}", "JSON, but no glTF");
    assert_refused("{\n\"asset\": ?", "line 2 column 10");
}
