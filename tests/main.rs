//! The tests of the public API and the commands. They are one program, so that what they share is compiled once.

#[cfg(feature = "study")]
mod commands;
mod common;
mod engine;
#[cfg(feature = "io")]
mod inputs;
#[cfg(feature = "io")]
mod jobs;
mod kinds;
mod lengths;
mod method;
#[cfg(feature = "study")]
mod study;
