//! Keeps scratch memory from one task for the next, since it is as large as the graph.

use std::sync::{Mutex, PoisonError};

/// Holds no more values than there have been tasks at one time.
pub(crate) struct Pool<T>(Mutex<Vec<T>>);

impl<T> Default for Pool<T> {
    fn default() -> Pool<T> {
        Pool(Mutex::default())
    }
}

impl<T> Pool<T> {
    /// Lends `task` an idle value, or a `new` one.
    pub fn lend<R>(&self, new: impl FnOnce() -> T, task: impl FnOnce(&mut T) -> R) -> R {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut value = spare.unwrap_or_else(new);
        let result = task(&mut value);
        idle().push(value);
        result
    }
}
