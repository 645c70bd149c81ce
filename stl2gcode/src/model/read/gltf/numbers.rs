//! The numbers of a glTF file's accessors, and the triangles that a primitive makes of them.

use draco_gltf::{ComponentType, Import, PackedGeometry, PrimitiveMode};

use crate::model::read::gltf_error::GltfError;

/// The rows of one attribute of a primitive, if it has that attribute.
pub(super) fn attribute<const N: usize>(
    geometry: &PackedGeometry,
    name: &str,
) -> Result<Option<Vec<[f64; N]>>, String> {
    let Some(own) = geometry.attributes().iter().find(|own| own.semantic() == name) else {
        return Ok(None);
    };
    rows(own.bytes(), own.components(), Some(own.component_type()), own.normalized()).map(Some)
}

pub(super) fn accessor<const N: usize>(
    import: &Import,
    index: usize,
) -> Result<Vec<[f64; N]>, GltfError> {
    let own = import.accessor_source().read_accessor(index).map_err(GltfError::damaged)?;
    rows(
        &own.bytes,
        own.components,
        ComponentType::from_gltf(own.component_type.into()),
        own.normalized,
    )
    .map_err(|cause| GltfError::damaged(format!("accessor {index}: {cause}")))
}

/// As indices of its `count` vertices. Points and lines make none.
pub(super) fn triangles(
    geometry: &PackedGeometry,
    count: usize,
) -> Result<Vec<[usize; 3]>, String> {
    let indices: Vec<usize> = match geometry.indices() {
        Some(own) => rows(own.bytes(), 1, Some(own.component_type()), false)?
            .into_iter()
            .map(|[index]| index as usize)
            .collect(),
        None => (0..count).collect(),
    };
    if let Some(index) = indices.iter().find(|&&index| index >= count) {
        return Err(format!("a triangle has vertex {index}, but there are only {count}"));
    }
    let at = |places: [usize; 3]| places.map(|place| indices[place]);
    Ok(match geometry.mode() {
        PrimitiveMode::Triangles => indices.as_chunks().0.to_vec(),
        PrimitiveMode::TriangleStrip => {
            (2..indices.len()).map(|k| at([k - 2, k - 1 + k % 2, k - k % 2])).collect()
        }
        PrimitiveMode::TriangleFan => (2..indices.len()).map(|k| at([0, k - 1, k])).collect(),
        _ => Vec::new(),
    })
}

/// Whole numbers that `are_shares` count in parts of the greatest that their type holds.
fn rows<const N: usize>(
    bytes: &[u8],
    width: u8,
    kind: Option<ComponentType>,
    are_shares: bool,
) -> Result<Vec<[f64; N]>, String> {
    fn each<const B: usize, T: Into<f64>>(bytes: &[u8], number: fn([u8; B]) -> T) -> Vec<f64> {
        bytes.as_chunks().0.iter().map(|&own| number(own).into()).collect()
    }
    if usize::from(width) != N {
        return Err(format!("a row has {width} numbers, and not {N}"));
    }
    let (numbers, greatest) = match kind {
        Some(ComponentType::I8) => (each(bytes, i8::from_le_bytes), i8::MAX.into()),
        Some(ComponentType::U8) => (each(bytes, u8::from_le_bytes), u8::MAX.into()),
        Some(ComponentType::I16) => (each(bytes, i16::from_le_bytes), i16::MAX.into()),
        Some(ComponentType::U16) => (each(bytes, u16::from_le_bytes), u16::MAX.into()),
        Some(ComponentType::U32) => (each(bytes, u32::from_le_bytes), u32::MAX.into()),
        Some(ComponentType::F32) => (each(bytes, f32::from_le_bytes), 1.0),
        _ => return Err("its numbers are of a type that glTF 2.0 does not have".into()),
    };
    let value = |number: f64| if are_shares { (number / greatest).max(-1.0) } else { number };
    Ok(numbers.as_chunks::<N>().0.iter().map(|row| row.map(value)).collect())
}
