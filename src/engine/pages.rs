//! Arrays that come straight from the system if they are large, so that it gets them back as soon as they are dropped.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::{Pod, Zeroable};
use memmap2::MmapMut;

use super::lanes::Line;
use crate::base::error;
use crate::{Error, Result};

const HUGE_PAGE: usize = 2 << 20;
const LARGE: usize = HUGE_PAGE / 4;

/// An array that starts at a line of the cache. A large one is in huge pages where the system has them, since small
/// pages take longer to get than to fill.
pub(super) struct Pages<T> {
    small: Vec<Line>,
    large: Option<MmapMut>,
    bytes: usize,
    item: PhantomData<T>,
}

impl<T> Default for Pages<T> {
    fn default() -> Pages<T> {
        Pages { small: Vec::new(), large: None, bytes: 0, item: PhantomData }
    }
}

impl<T: Pod> Pages<T> {
    pub fn zeroed(length: usize) -> Result<Pages<T>> {
        let bytes = length * size_of::<T>();
        if bytes < LARGE {
            return Ok(Pages {
                small: vec![Line::zeroed(); bytes.div_ceil(size_of::<Line>())],
                bytes,
                ..Pages::default()
            });
        }
        let refused = |cause| Error::Failed(format!("could not get {} of memory: {cause}", error::size(bytes as u128)));
        // Linux aligns a mapping to huge pages only if its length is a multiple of theirs.
        let map = MmapMut::map_anon(bytes.next_multiple_of(HUGE_PAGE)).map_err(refused)?;
        // Only a hint, which some kernels do not know. A last page that would be nearly empty stays small.
        #[cfg(target_os = "linux")]
        map.advise_range(memmap2::Advice::HugePage, 0, (bytes + HUGE_PAGE - LARGE) / HUGE_PAGE * HUGE_PAGE).ok();
        Ok(Pages { large: Some(map), bytes, ..Pages::default() })
    }

    pub fn copy_of(items: &[T]) -> Result<Pages<T>> {
        let mut pages = Pages::zeroed(items.len())?;
        pages.copy_from_slice(items);
        Ok(pages)
    }

    /// The greatest length that needs no new memory.
    pub fn capacity(&self) -> usize {
        self.large.as_ref().map_or(size_of_val(&self.small[..]), |map| map.len()) / size_of::<T>()
    }

    /// Gives it another length, and any content.
    pub fn reuse(&mut self, length: usize) -> Result<()> {
        let bytes = length * size_of::<T>();
        if length > self.capacity() {
            *self = Pages::default();
            *self = Pages::zeroed(length)?;
        }
        self.bytes = bytes;
        Ok(())
    }
}

impl<T: Pod> Deref for Pages<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(&self.large.as_deref().unwrap_or(bytemuck::cast_slice(&self.small))[..self.bytes])
    }
}

impl<T: Pod> DerefMut for Pages<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        let all = self.large.as_deref_mut().unwrap_or(bytemuck::cast_slice_mut(&mut self.small));
        bytemuck::cast_slice_mut(&mut all[..self.bytes])
    }
}

impl<T> std::fmt::Debug for Pages<T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} bytes", self.bytes)
    }
}
