//! Whatever is read from a damaged file is a sound mesh. `make fuzz` runs many more cases.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use super::gltf::{document, glb, packed};
use super::obj::{BOX, choice};
use super::package::zipped;
use super::projects::{in_components, in_ranges};
use super::*;

const STL: &str = "solid endsolid facet normal outer loop vertex end endloop endfacet color # ,";
const OBJ: &str = "\nv \nf \no \ng \\\n / // # - -1 -8 0 1 3 5 8 9 surf 4294967296";
const XML: &str = "< > /> \" = & &#0; <!-- <![CDATA[ </object> <mesh> p: % 0 1 4 5 - 4294967295 \
    18446744073709551615";

const NUMBERS: [i64; 12] = [-1, 0, 1, 2, 3, 4, 7, 255, 5123, 5126, 1 << 32, i64::MAX];

/// Where, how many bytes to remove, and what to put there.
type Edit = (Index, usize, Vec<u8>);

/// Each inserts a few random bytes, or one of `words`, which mean something to the reader.
fn edits(words: &'static str) -> impl Strategy<Value = Vec<Edit>> {
    let common = "nan 1e39 \r \n \0 \u{feff} \u{fffd} \u{a0}";
    let word = prop::sample::select(words.split(' ').chain(common.split(' ')).collect::<Vec<_>>());
    let insertion = prop_oneof![
        prop::collection::vec(any::<u8>(), 0..4),
        word.clone().prop_map(|word| word.into()),
        word.prop_map(|word| format!(" {word} ").into()),
    ];
    prop::collection::vec((any::<Index>(), prop_oneof![0..2usize, 0..9usize], insertion), 1..4)
}

fn edited(bytes: impl Into<Vec<u8>>, edits: Vec<Edit>) -> Vec<u8> {
    let mut bytes = bytes.into();
    for (place, removed, inserted) in edits {
        let start = place.index(bytes.len());
        bytes.splice(start..bytes.len().min(start + removed), inserted);
    }
    bytes
}

fn assert_sound(bytes: &[u8]) {
    let check = |Model { mesh, facets, objects, .. }: &Model| {
        assert!((1..=*facets).contains(&mesh.facets.len()));
        assert!(mesh.vertices.iter().all(|vertex| vertex.coords.norm().is_finite()));
        assert!(mesh.facets.as_flattened().iter().all(|&i| (i as usize) < mesh.vertices.len()));
        assert!(objects.runs.iter().flat_map(|run| run.facets.clone()).eq(0..mesh.facets.len()));
        assert!(objects.listed(mesh).iter().all(|own| (1..=*facets).contains(&own.facets)));
    };
    match read(Cursor::new(bytes), &nothing_beside) {
        Ok(mut model) => {
            check(&model);
            let _ = model.choose(&choice(&[], &["w*"]));
            check(&model);
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
    }
}

fn nodes() -> Value {
    let copies = json!({"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 4}}});
    document(
        json!([{"mesh": 0, "children": [1], "scale": [1, 2, 3]}, {"name": "wheel", "mesh": 1, "extensions": copies}]),
    )
}

fn numbers_in(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Array(items) => items.iter_mut().flat_map(numbers_in).collect(),
        Value::Object(keys) => keys.values_mut().flat_map(numbers_in).collect(),
        Value::Number(_) => vec![value],
        _ => Vec::new(),
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn in_an_stl(as_text: bool, edits in edits(STL)) {
        assert_sound(&edited(if as_text { text().into_bytes() } else { binary() }, edits));
    }

    #[test]
    fn in_an_obj(edits in edits(OBJ)) {
        assert_sound(&edited(format!("o body\n{BOX}g wheel\n{BOX}"), edits));
    }

    #[test]
    fn in_a_face_that_crosses_itself(corners in prop::collection::vec([0..4, 0..4, 0..2], 4..14)) {
        let vertices: String = corners.iter().map(|[x, y, z]| format!("v {x} {y} {z}\n")).collect();
        let face: String = (1..=corners.len()).map(|index| format!(" {index}")).collect();
        assert_sound(format!("{vertices}f{face}\n{BOX}").as_bytes());
    }

    #[test]
    fn in_the_xml_of_a_3mf(as_ranges: bool, file: Index, edits in edits(XML)) {
        let files = if as_ranges { in_ranges() } else { in_components() };
        let mut files: Vec<_> = files.into_iter().map(|(name, text)| (name, text.into_bytes())).collect();
        let (_, bytes) = file.get_mut(&mut files);
        *bytes = edited(bytes.clone(), edits);
        assert_sound(&zipped(&files));
    }

    #[test]
    fn in_the_bytes_of_a_gltf(is_packed: bool, changes in prop::collection::vec(any::<(Index, u8)>(), 1..4)) {
        let mut bytes = if is_packed { packed().to_string().into_bytes() } else { glb(&nodes()) };
        for (place, byte) in changes {
            // A letter keeps the text of packed numbers readable, so that the damage reaches them.
            *place.get_mut(&mut bytes) = if is_packed { b'A' + byte % 26 } else { byte };
        }
        assert_sound(&bytes);
    }

    #[test]
    fn in_the_numbers_of_a_gltf(is_packed: bool, changes in prop::collection::vec(any::<(Index, Index)>(), 1..4)) {
        let mut file = if is_packed { packed() } else { nodes() };
        for (place, number) in changes {
            **place.get_mut(&mut numbers_in(&mut file)) = (*number.get(&NUMBERS)).into();
        }
        assert_sound(&if is_packed { file.to_string().into_bytes() } else { glb(&file) });
    }

    #[test]
    fn in_the_archive_of_a_3mf(changes in prop::collection::vec(any::<(Index, u8)>(), 1..4)) {
        let mut bytes = zipped(&in_ranges());
        changes.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        assert_sound(&bytes);
    }
}
