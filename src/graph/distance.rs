//! The number types that a matrix can have.

use crate::{Error, Graph, Result};

/// `f32` or `f64`. Distances are worked out exactly, then rounded once if the type cannot hold them.
pub trait Distance: sealed::Float {}

impl Distance for f32 {}
impl Distance for f64 {}

pub(crate) mod sealed {
    /// A buffer of either type. A generic function passes it to a plain one, so that the engine is compiled once, here,
    /// and not again in every crate that calls it.
    pub enum Buffer<'a> {
        F32(&'a mut [f32]),
        F64(&'a mut [f64]),
    }

    pub trait Float:
        bytemuck::Pod + Send + Sync + Into<f64> + std::ops::Mul<Output = Self> + std::fmt::Display
    {
        const NAME: &'static str;
        fn from_f64(value: f64) -> Self;
        fn from_i32(value: i32) -> Self;
        fn buffer(values: &mut [Self]) -> Buffer<'_>;
    }

    impl Float for f32 {
        const NAME: &'static str = "f32";

        fn buffer(values: &mut [f32]) -> Buffer<'_> {
            Buffer::F32(values)
        }

        #[inline(always)]
        fn from_f64(value: f64) -> f32 {
            value as f32
        }

        #[inline(always)]
        fn from_i32(value: i32) -> f32 {
            value as f32
        }
    }

    impl Float for f64 {
        const NAME: &'static str = "f64";

        fn buffer(values: &mut [f64]) -> Buffer<'_> {
            Buffer::F64(values)
        }

        #[inline(always)]
        fn from_f64(value: f64) -> f64 {
            value
        }

        #[inline(always)]
        fn from_i32(value: i32) -> f64 {
            value.into()
        }
    }
}

pub(crate) fn check_shape<T>([rows, columns]: [usize; 2], buffer: &[T]) -> Result<()> {
    if rows.checked_mul(columns) != Some(buffer.len()) {
        let length = buffer.len();
        return Err(Error::Argument(format!("a buffer of {length} values is not {rows} rows of {columns}")));
    }
    Ok(())
}

/// Fails unless `buffer` has this shape, and a type in which no distance overflows to "unreachable".
pub(crate) fn check_buffer<T: Distance>(graph: &Graph, shape: [usize; 2], buffer: &[T]) -> Result<()> {
    check_shape(shape, buffer)?;
    graph.check_type::<T>()
}
