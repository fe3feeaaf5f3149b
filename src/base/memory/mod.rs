//! Refuses a job that cannot fit, before the allocator aborts or the system kills it.

mod cgroup;
mod large;
mod table;

use std::path::Path;

pub(crate) use large::{atomic, filled, prefetch, zeroed};
use sysinfo::{MemoryRefreshKind, System};

use crate::{Error, Result};

/// Asking the system takes longer than a job this small.
const ALWAYS_FITS: u128 = 32 << 20;

/// Fails unless `needed` more bytes can be had.
pub(crate) fn require(needed: u128, job: impl FnOnce() -> String, advice: &'static str) -> Result<()> {
    if needed <= ALWAYS_FITS {
        return Ok(());
    }
    let available = u128::from(available());
    if needed <= available {
        return Ok(());
    }
    Err(Error::TooLarge { job: job(), resource: "memory", needed, available, advice })
}

/// The least of free memory, the room in the process's control groups, and the room under its own limits.
pub(crate) fn available() -> u64 {
    let mut system = System::new();
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    // Zero means that the platform does not say.
    let free = Some(system.available_memory()).filter(|&bytes| bytes > 0);
    [free, cgroup::room(Path::new("/")), room_under_ulimit()].into_iter().flatten().fold(isize::MAX as u64, u64::min)
}

/// `ulimit -v` counts every mapping, but `ulimit -d` only the writable ones. They are far apart, since the allocator
/// reserves 64 MB for each thread, and makes it writable as it is used.
#[cfg(unix)]
fn room_under_ulimit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    let room = |(resource, counter)| {
        let limit = getrlimit(resource).current?;
        // Only Linux has this file. Elsewhere the whole limit counts as free.
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        Some(limit.saturating_sub(table::figure(&status, counter).unwrap_or(0) * 1024))
    };
    [(Resource::As, "VmSize:"), (Resource::Data, "VmData:")].into_iter().filter_map(room).min()
}

#[cfg(not(unix))]
fn room_under_ulimit() -> Option<u64> {
    None
}
