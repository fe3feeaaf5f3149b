//! NumPy's NPY, as planes × rows × columns, with bands after them if there are any.

use super::Stack;
use crate::Result;
use crate::io::Source;
use crate::io::raster::npy::Array;

pub fn read(source: &Source, bytes: &[u8]) -> Result<Stack> {
    let array = Array::open(source, bytes)?;
    let (depth, height, width, bands) = match array.shape[..] {
        [depth, height, width] => (depth, height, width, 1),
        [depth, height, width, bands] => (depth, height, width, bands),
        _ => {
            let cause = format!("the array has {} dimension(s)", array.shape.len());
            return Err(source.error(format_args!("{cause}; a volume is planes × rows × columns, and any bands last")));
        }
    };
    super::admit(source, [depth, height, width], bands)?;
    Ok(Stack {
        depth,
        raster: array.into_raster(depth * height, width, bands),
        voxel: Err(super::NO_VOXEL.into()),
        nifti: None,
    })
}
