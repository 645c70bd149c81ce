//! Writes named shapes as a binary glTF file.

use crate::shape::Shape;

/// One node for each shape. The names must need no escapes in JSON.
pub fn glb(pieces: &[(&str, Shape)]) -> Vec<u8> {
    let (mut numbers, mut lists) = (Vec::<u8>::new(), [const { Vec::new() }; 5]);
    for (index, (name, shape)) in pieces.iter().enumerate() {
        let (start, corners) = (numbers.len(), shape.facets.as_flattened());
        numbers.extend(
            corners.as_flattened().iter().flat_map(|&own| (own as f32 + 0.0).to_le_bytes()),
        );
        let [low, high] = shape.bounds().map(|corner| corner.map(|own| own as f32));
        let (count, length) = (corners.len(), numbers.len() - start);
        let entries = [
            index.to_string(),
            format!(r#"{{"name":"{name}","mesh":{index}}}"#),
            format!(r#"{{"primitives":[{{"attributes":{{"POSITION":{index}}}}}]}}"#),
            format!(
                r#"{{"bufferView":{index},"componentType":5126,"type":"VEC3","count":{count},"min":{low:?},"max":{high:?}}}"#
            ),
            format!(r#"{{"buffer":0,"byteOffset":{start},"byteLength":{length}}}"#),
        ];
        lists.iter_mut().zip(entries).for_each(|(list, entry)| list.push(entry));
    }
    let ([roots, nodes, meshes, accessors, views], length) =
        (lists.map(|list| list.join(",")), numbers.len());
    let mut json = format!(
        r#"{{"asset":{{"version":"2.0"}},"scene":0,"scenes":[{{"nodes":[{roots}]}}],"nodes":[{nodes}],"meshes":[{meshes}],"accessors":[{accessors}],"bufferViews":[{views}],"buffers":[{{"byteLength":{length}}}]}}"#
    )
    .into_bytes();
    json.resize(json.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    let head = [*b"glTF", word(2), word(28 + json.len() + length), word(json.len()), *b"JSON"];
    [head.as_flattened(), &json, &word(length), b"BIN\0", &numbers].concat()
}
