//! Strategies that are not built in, such as Python's functions.

use crate::Result;
use crate::method::{Instance, RunOptions, Trace};

/// A user's strategy in an experiment. Its runs are made one after another, so it may keep state between its steps.
pub trait OwnStrategy: Send + Sync {
    /// What the results call it.
    fn name(&self) -> &str;

    /// A hash of all that its choices depend on. Without one, its runs are not kept.
    fn fingerprint(&self) -> Option<&str>;

    /// Its code, for the results to record, or nothing.
    fn source(&self) -> &str;

    /// Makes one run on the input of this name, and asks whether to `proceed` before each step.
    fn run(
        &self,
        input: &str,
        instance: &Instance,
        options: &RunOptions,
        proceed: &mut dyn FnMut() -> bool,
    ) -> Result<SeededRun>;
}

/// A finished run.
pub struct SeededRun {
    /// Its steps.
    pub trace: Trace,
    /// Whether it drew on its seed. If not, any other seed would give the same run.
    pub is_random: bool,
}

impl std::fmt::Debug for dyn OwnStrategy {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(self.name())
    }
}
