//! The generated images that an experiment's lists stand for.

use std::collections::BTreeSet;

use super::{Experiment, Part};
use crate::method::{Family, ImageSettings, NoiseLaw};
use crate::{Image, Result};

/// One generated image.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Member {
    pub family: Family,
    pub settings: ImageSettings,
    pub size: u64,
    pub image_seed: u64,
}

impl Member {
    pub fn image(self) -> Result<Image> {
        self.family.image_with(self.size as usize, self.image_seed, self.settings)
    }
}

impl Experiment {
    /// In the order of its lists. Those of an experiment in parts are sorted, so that the parts' order does not matter.
    pub fn members(&self) -> Vec<Member> {
        if self.parts.is_empty() {
            return self.as_part().members();
        }
        Vec::from_iter(BTreeSet::from_iter(self.parts.iter().flat_map(Part::members)))
    }
}

impl Part {
    fn members(&self) -> Vec<Member> {
        let mut members = Vec::new();
        for &family in &self.families {
            for settings in self.settings_of(family) {
                for &size in &self.sizes {
                    members.extend(self.image_seeds.iter().map(|&image_seed| Member {
                        family,
                        settings,
                        size,
                        image_seed,
                    }));
                }
            }
        }
        members
    }

    pub(super) fn has(&self, Member { family, settings, size, image_seed }: Member) -> bool {
        self.families.contains(&family)
            && self.sizes.contains(&size)
            && self.image_seeds.binary_search(&image_seed).is_ok()
            && self.ground.contains(&settings.ground)
            && self.noise.contains(&settings.noise)
            && self.invert.contains(&settings.invert)
            && self.laws_for(family, settings.noise).contains(&settings.noise_law)
    }

    fn settings_of(&self, family: Family) -> Vec<ImageSettings> {
        let mut all = Vec::new();
        for &ground in &self.ground {
            for &noise in &self.noise {
                for &invert in &self.invert {
                    let laws = self.laws_for(family, noise).iter();
                    all.extend(laws.map(|&noise_law| ImageSettings { ground, noise, invert, noise_law }));
                }
            }
        }
        all
    }

    /// An image without noise is the same under any law, and must count only once.
    fn laws_for(&self, family: Family, noise: u8) -> &[NoiseLaw] {
        if family == Family::Random || noise > 0 { &self.noise_law } else { &[NoiseLaw::Uniform] }
    }
}
