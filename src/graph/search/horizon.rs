//! Where a propagation may stop.

/// It lies at a given bound, and comes nearer once the last target is passed.
pub(super) struct Horizon<'a> {
    bound: f64,
    /// Those that are not passed yet. `None` stands for every vertex.
    targets: Option<&'a [usize]>,
    farthest_target: f64,
    /// The least distance that it has turned down.
    pub refused: f64,
}

impl<'a> Horizon<'a> {
    pub fn new(bound: f64, targets: Option<&'a [usize]>) -> Horizon<'a> {
        Horizon { bound, targets, farthest_target: 0.0, refused: f64::INFINITY }
    }

    /// Whether it admits everything.
    pub fn is_endless(&self) -> bool {
        self.bound.is_infinite() && self.targets.is_none()
    }

    /// Whether it is worth going on from a `distance`, given what is `known` of each vertex so far.
    #[inline]
    pub fn admits(&mut self, distance: f64, known: impl Fn(usize) -> f64) -> bool {
        while let Some(targets) = self.targets {
            match targets.split_first() {
                Some((&target, _)) if known(target) >= distance => break,
                Some((&target, rest)) => {
                    (self.targets, self.farthest_target) = (Some(rest), self.farthest_target.max(known(target)));
                }
                // What ties with a target may lie on one of its geodesics.
                None => (self.targets, self.bound) = (None, self.bound.min(self.farthest_target.next_up())),
            }
        }
        if distance >= self.bound {
            self.refused = self.refused.min(distance);
        }
        distance < self.bound
    }
}
