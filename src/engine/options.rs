//! The settings of an engine.

use fearless_simd::Level;

use crate::base::named::named_enum;

named_enum! {
    /// How an [`Engine`](super::Engine) finds distances. All give the same bits.
    #[derive(Default)]
    pub enum Method as "method" {
        /// Whichever of the others is expected to be faster.
        #[default]
        Auto = "auto",
        /// Prepares shortcuts, then serves many sources at once. For images, meshes and road networks.
        Sweep = "sweep",
        /// One search for each source. For few sources, and for graphs without small separators.
        Dijkstra = "dijkstra",
        /// Removes every vertex but the sources and targets. For distances among sites; it is the sweep otherwise.
        Elimination = "elimination",
    }
}

named_enum! {
    /// The vector instructions that the engine uses.
    pub enum Simd as "instruction set" {
        /// AVX-512, as on Ice Lake, Zen 4 and later.
        Avx512 = "avx512",
        /// AVX2.
        Avx2 = "avx2",
        /// What every processor of the build's target has, such as SSE2 or NEON.
        Portable = "portable",
    }
}

impl Simd {
    /// Those that this processor has, fastest first.
    pub fn available() -> impl Iterator<Item = Simd> {
        Simd::ALL.iter().copied().filter(|simd| simd.level().is_some())
    }

    pub(super) fn level(self) -> Option<Level> {
        match self {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Simd::Avx512 => Level::new().as_avx512().map(Level::Avx512),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Simd::Avx2 => Level::new().as_avx2().map(Level::Avx2),
            other => (other == Simd::Portable).then(Level::baseline),
        }
    }
}

/// The settings of an [`Engine`](super::Engine).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EngineOptions {
    /// The default is [`Method::Auto`].
    pub method: Method,
    /// How many whole rows will be asked for in all, to guide `Auto`. If unset: every row.
    ///
    /// With `Some(0)`, nothing is prepared until a question needs it.
    pub expected_rows: Option<usize>,
    /// If unset: the fastest that the processor has.
    pub simd: Option<Simd>,
}
