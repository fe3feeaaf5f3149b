//! Which tile to visit next, and whether tiles still pay.

use super::visit::Report;
use crate::Result;
use crate::graph::search::horizon::Horizon;
use crate::graph::search::queue::{Entry, Heap, Queue};

/// With fewer waiting tiles than this for each thread, threads would visit tiles before their time.
const TILES_FOR_A_THREAD: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct State {
    /// The least label offered to the tile since its last visit began.
    offer: Option<Entry>,
    is_met: bool,
    was_visited: bool,
    is_busy: bool,
}

impl State {
    pub const AT_REST: State = State { offer: None, is_met: false, was_visited: false, is_busy: false };
}

pub(super) struct Agenda<'a, 'h> {
    pub states: Vec<State>,
    /// The tiles that have had an offer.
    pub met: Vec<usize>,
    /// It may hold offers that have been bettered.
    queue: Heap,
    offers: usize,
    horizon: &'a mut Horizon<'h>,
    pub workers: usize,
    most_workers: usize,
    allowance: u64,
    /// The lanes that may still be computed.
    credit: i64,
    pub farthest: f64,
    pub status: Result<()>,
}

impl<'a, 'h> Agenda<'a, 'h> {
    /// Each cell that is reached earns an `allowance` of lanes, and a `head_start` of cells is granted.
    pub fn new(
        states: Vec<State>,
        horizon: &'a mut Horizon<'h>,
        most_workers: usize,
        allowance: u64,
        head_start: u64,
    ) -> Self {
        let (met, queue, offers, farthest) = Default::default();
        let credit = (allowance * head_start) as i64;
        Agenda {
            states,
            met,
            queue,
            offers,
            horizon,
            workers: 1,
            most_workers,
            allowance,
            credit,
            farthest,
            status: Ok(()),
        }
    }

    pub fn offer(&mut self, offer: Entry) {
        let state = &mut self.states[offer.place()];
        if !std::mem::replace(&mut state.is_met, true) {
            self.met.push(offer.place());
        }
        if state.offer.is_none_or(|earlier| offer < earlier) {
            self.offers += usize::from(state.offer.replace(offer).is_none());
            if !state.is_busy {
                self.queue.push(offer);
            }
        }
    }

    /// The nearest tile that no other thread has, and whether this is its first visit.
    pub fn take(&mut self, known: impl Fn(usize) -> f64) -> Option<(usize, bool)> {
        while self.credit >= 0 && self.status.is_ok() {
            let offer = self.queue.pop()?;
            let state = &mut self.states[offer.place()];
            if state.offer == Some(offer) && !state.is_busy {
                (state.offer, self.offers) = (None, self.offers - 1);
                if self.horizon.admits(offer.distance(), &known) {
                    state.is_busy = true;
                    return Some((offer.place(), !std::mem::replace(&mut state.was_visited, true)));
                }
            }
        }
        None
    }

    /// Whether another thread should join. If so, it is counted.
    pub fn calls_for_help(&mut self) -> bool {
        let calls = self.workers < self.most_workers && self.offers >= TILES_FOR_A_THREAD * self.workers;
        self.workers += usize::from(calls);
        calls
    }

    pub fn finish(&mut self, tile: usize, report: &Report, status: Result<()>) {
        self.states[tile].is_busy = false;
        self.states[tile].offer.into_iter().for_each(|offer| self.queue.push(offer));
        report.offers.iter().for_each(|&offer| self.offer(offer));
        if self.credit >= 0 {
            self.credit += (self.allowance * report.reached) as i64 - report.lanes as i64;
        }
        self.farthest = self.farthest.max(report.farthest);
        if status.is_err() {
            self.status = status;
        }
    }

    /// The tiles that were left with an offer when the credit ran out.
    pub fn waiting(&self) -> impl Iterator<Item = usize> + '_ {
        self.met.iter().copied().filter(|&tile| self.states[tile].offer.is_some())
    }
}
