//! Distances side by side in the *lanes* of a vector.
//!
//! The narrower the lanes, the more of them one instruction serves. Integer lanes count in the graph's unit.

use std::ops::Neg;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f64x8, i32x16, i64x8, prelude::*, u8x64, u16x32, u32x16};

use crate::Distance;
use crate::graph::Scale;

/// 64 bytes of lanes of any type, in registers.
pub(super) type Vector<S> = u32x16<S>;

/// The same in memory, where it is a line of the cache.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct Line([u32; 16]);

impl Line {
    #[inline(always)]
    pub fn unreached<L: Lane>() -> Line {
        let mut line = Line::zeroed();
        line.lanes_mut().fill(L::UNREACHED);
        line
    }

    #[inline(always)]
    pub fn lanes<L: Lane>(&self) -> &[L] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }

    #[inline(always)]
    pub fn lanes_mut<L: Lane>(&mut self) -> &mut [L] {
        bytemuck::cast_slice_mut(std::slice::from_mut(self))
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Vector<S> {
        Vector::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, vector: Vector<S>) {
        vector.store_array(&mut self.0);
    }
}

/// `best = min(best, cost + onward)`, as far as the shorter goes.
#[inline(always)]
pub(super) fn relax_lines<S: Simd, L: Lane>(simd: S, best: &mut [Line], cost: L, onward: &[Line]) {
    let cost = cost.splat(simd);
    for (best, onward) in best.iter_mut().zip(onward) {
        best.store(L::relax(best.load(simd), onward.load(simd), cost));
    }
}

/// The narrowest lanes that hold every distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Width {
    U16,
    U32,
    F64,
}

/// Evaluates an expression in which a name stands for the lane type of a [`Width`].
macro_rules! with_lanes {
    ($width:expr, $lane:ident => $body:expr) => {
        match $width {
            Width::U16 => {
                type $lane = u16;
                $body
            }
            Width::U32 => {
                type $lane = u32;
                $body
            }
            Width::F64 => {
                type $lane = f64;
                $body
            }
        }
    };
}
pub(super) use with_lanes;

impl Width {
    /// The sweeps of a graph's several units go side by side, so all of those have the same lanes.
    pub fn of(scale: &Scale) -> Width {
        if scale.is_one_unit() { Width::holding(scale.longest, scale.unit) } else { Width::F64 }
    }

    pub fn holding(longest: f64, unit: f64) -> Width {
        match longest / unit {
            // Units are turned into distances in the matrix's own type, which may be f32.
            _ if !(1e-30..1e20).contains(&unit) => Width::F64,
            units if units < f64::from(u16::UNREACHED) => Width::U16,
            units if units < f64::from(u32::UNREACHED) => Width::U32,
            _ => Width::F64,
        }
    }

    pub fn per_line(self) -> usize {
        with_lanes!(self, L => L::PER_LINE)
    }
}

/// A type of lane.
pub(super) trait Lane: Pod + PartialOrd + Send + Sync {
    const PER_LINE: usize = size_of::<Line>() / size_of::<Self>();
    const UNREACHED: Self;

    /// At least 32 bits of lanes, which is what processors copy and shuffle fastest.
    type Word: Pod + Send + Sync;

    /// A [`Vector`] that knows the type of its lanes.
    type Lanes<S: Simd>: SimdBase<S, Element = Self, ByteVector = u8x64<S>>;

    /// Holds the difference of any two lanes.
    type Signed: PartialOrd + Neg<Output = Self::Signed>;

    /// A cost too great for the lane is longer than any geodesic, so it may as well be no arc.
    fn new(cost: f64, unit: f64) -> Self;

    fn distance<T: Distance>(self, unit: T) -> T;

    /// A word with this in every lane.
    fn word(self) -> Self::Word;

    fn lane_of(word: Self::Word, index: usize) -> Self;

    fn splat_word<S: Simd>(simd: S, word: Self::Word) -> Vector<S>;

    #[inline(always)]
    fn splat<S: Simd>(self, simd: S) -> Vector<S> {
        Self::splat_word(simd, self.word())
    }

    /// `min(best, from + cost)`.
    fn relax<S: Simd>(best: Vector<S>, from: Vector<S>, cost: Vector<S>) -> Vector<S>;

    /// The least of `a − b` over the lanes of two vectors. A lane that is unreached in both is never below zero.
    fn least_difference<S: Simd>(a: [Self::Lanes<S>; 2], b: [Self::Lanes<S>; 2]) -> Self::Signed;

    #[inline(always)]
    fn least(self, other: Self) -> Self {
        if self < other { self } else { other }
    }
}

impl Lane for u16 {
    const UNREACHED: u16 = u16::MAX;
    type Word = u32;
    type Lanes<S: Simd> = u16x32<S>;
    type Signed = i32;

    #[inline(always)]
    fn new(cost: f64, unit: f64) -> u16 {
        (cost / unit) as u16
    }

    #[inline(always)]
    fn distance<T: Distance>(self, unit: T) -> T {
        from_units(self.into(), Self::UNREACHED.into(), unit)
    }

    #[inline(always)]
    fn word(self) -> u32 {
        u32::from(self) * 0x1_0001
    }

    #[inline(always)]
    fn lane_of(word: u32, index: usize) -> u16 {
        (word >> (16 * (index ^ usize::from(cfg!(target_endian = "big"))))) as u16
    }

    #[inline(always)]
    fn splat_word<S: Simd>(simd: S, word: u32) -> Vector<S> {
        Vector::splat(simd, word)
    }

    #[inline(always)]
    fn splat<S: Simd>(self, simd: S) -> Vector<S> {
        u16x32::splat(simd, self).bitcast()
    }

    #[inline(always)]
    fn relax<S: Simd>(best: Vector<S>, from: Vector<S>, cost: Vector<S>) -> Vector<S> {
        let sum = cost.bitcast::<u16x32<S>>().saturating_add(from.bitcast::<u16x32<S>>());
        sum.min(best.bitcast::<u16x32<S>>()).bitcast()
    }

    #[inline(always)]
    fn least_difference<S: Simd>(a: [u16x32<S>; 2], b: [u16x32<S>; 2]) -> i32 {
        // A difference needs 17 bits, so each sign is taken apart. One of the two is always zero.
        let above = a[0].saturating_sub(b[0]).min(a[1].saturating_sub(b[1])).reduce_min();
        let below = b[0].saturating_sub(a[0]).max(b[1].saturating_sub(a[1])).reduce_max();
        i32::from(above) - i32::from(below)
    }
}

impl Lane for u32 {
    /// Twice this does not wrap.
    const UNREACHED: u32 = i32::MAX as u32;
    type Word = u32;
    type Lanes<S: Simd> = u32x16<S>;
    type Signed = i32;

    #[inline(always)]
    fn new(cost: f64, unit: f64) -> u32 {
        (cost / unit) as i32 as u32
    }

    #[inline(always)]
    fn distance<T: Distance>(self, unit: T) -> T {
        from_units(self, Self::UNREACHED, unit)
    }

    #[inline(always)]
    fn word(self) -> u32 {
        self
    }

    #[inline(always)]
    fn lane_of(word: u32, _: usize) -> u32 {
        word
    }

    #[inline(always)]
    fn splat_word<S: Simd>(simd: S, word: u32) -> Vector<S> {
        Vector::splat(simd, word)
    }

    #[inline(always)]
    fn relax<S: Simd>(best: Vector<S>, from: Vector<S>, cost: Vector<S>) -> Vector<S> {
        (from + cost).min(best)
    }

    #[inline(always)]
    fn least_difference<S: Simd>(a: [u32x16<S>; 2], b: [u32x16<S>; 2]) -> i32 {
        (a[0] - b[0]).bitcast::<i32x16<S>>().min((a[1] - b[1]).bitcast::<i32x16<S>>()).reduce_min()
    }
}

impl Lane for f64 {
    const UNREACHED: f64 = f64::INFINITY;
    type Word = f64;
    type Lanes<S: Simd> = f64x8<S>;
    type Signed = f64;

    #[inline(always)]
    fn new(cost: f64, _: f64) -> f64 {
        cost
    }

    #[inline(always)]
    fn distance<T: Distance>(self, _: T) -> T {
        T::from_f64(self)
    }

    #[inline(always)]
    fn word(self) -> f64 {
        self
    }

    #[inline(always)]
    fn lane_of(word: f64, _: usize) -> f64 {
        word
    }

    #[inline(always)]
    fn splat_word<S: Simd>(simd: S, word: f64) -> Vector<S> {
        f64x8::splat(simd, word).bitcast()
    }

    #[inline(always)]
    fn relax<S: Simd>(best: Vector<S>, from: Vector<S>, cost: Vector<S>) -> Vector<S> {
        (from.bitcast::<f64x8<S>>() + cost.bitcast::<f64x8<S>>()).min(best.bitcast::<f64x8<S>>()).bitcast()
    }

    #[inline(always)]
    fn least_difference<S: Simd>(a: [f64x8<S>; 2], b: [f64x8<S>; 2]) -> f64 {
        // Infinity less infinity would be NaN.
        (a[0] - b[0].min(f64::MAX)).min(a[1] - b[1].min(f64::MAX)).reduce_min()
    }
}

/// For traffic, whose rule for ties needs more digits than an f64 has.
impl Lane for i64 {
    /// Twice this does not wrap.
    const UNREACHED: i64 = i64::MAX / 2;
    type Word = i64;
    type Lanes<S: Simd> = i64x8<S>;
    type Signed = i64;

    #[inline(always)]
    fn new(cost: f64, unit: f64) -> i64 {
        ((cost / unit) as i64).min(Self::UNREACHED)
    }

    #[inline(always)]
    fn distance<T: Distance>(self, unit: T) -> T {
        T::from_f64(if self == Self::UNREACHED { f64::INFINITY } else { self as f64 }) * unit
    }

    #[inline(always)]
    fn word(self) -> i64 {
        self
    }

    #[inline(always)]
    fn lane_of(word: i64, _: usize) -> i64 {
        word
    }

    #[inline(always)]
    fn splat_word<S: Simd>(simd: S, word: i64) -> Vector<S> {
        i64x8::splat(simd, word).bitcast()
    }

    #[inline(always)]
    fn relax<S: Simd>(best: Vector<S>, from: Vector<S>, cost: Vector<S>) -> Vector<S> {
        (from.bitcast::<i64x8<S>>() + cost.bitcast::<i64x8<S>>()).min(best.bitcast::<i64x8<S>>()).bitcast()
    }

    #[inline(always)]
    fn least_difference<S: Simd>(a: [i64x8<S>; 2], b: [i64x8<S>; 2]) -> i64 {
        (a[0] - b[0]).min(a[1] - b[1]).reduce_min()
    }
}

#[inline(always)]
fn from_units<T: Distance>(units: u32, unreached: u32, unit: T) -> T {
    if units == unreached { T::from_f64(f64::INFINITY) } else { T::from_i32(units as i32) * unit }
}
