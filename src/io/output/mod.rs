//! The files that the commands write: one module for each format, on top of [`Output`].

mod brain;
mod crs_name;
mod digits;
mod file;
mod geotiff;
pub(crate) mod labels;
pub(crate) mod layer;
pub(crate) mod matrix;
pub(crate) mod npy;
pub(crate) mod paths;
pub(crate) mod picture;
mod table;

pub(crate) use digits::{Digits, Printed};
pub(crate) use file::{
    Output, abandon_and_exit, commit_all, destination, extension, require_writable, write, write_all,
};
pub(crate) use table::{csv, fields, inert, revive};
