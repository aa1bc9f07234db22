//! The starts of all partial schedules that a sweep has kept. Those with a common past share it.

use super::layer::{Layer, Placed, State};
use crate::verify::rejection::{Checked, Rejection, ensure};

const STARTS: usize = 40_000_000;

/// Each option that was started, after the place of the one before it. The first entry stands for none.
pub struct Trail(Vec<(u32, u32)>);

impl Trail {
    pub fn new() -> Self {
        Self(vec![(0, 0)])
    }

    /// Adds the starts at `time` to the past of each state.
    pub fn extend(&mut self, layer: &mut Layer, time: u64, placed: &[Placed]) -> Checked<()> {
        for number in 0..layer.states.len() {
            let mut state = layer.states[number];
            for &option in layer.entries(&state).iter().filter(|&&option| placed[option as usize].start == time) {
                self.0.push((state.past, option));
                state.past = self.0.len() as u32 - 1;
            }
            layer.states[number] = state;
        }
        ensure!(self.0.len() <= STARTS, Rejection::TooLarge(format!("its states have more than {STARTS} starts")));
        Ok(())
    }

    pub fn options(&self, state: &State) -> Vec<usize> {
        let past = std::iter::successors(Some(state.past), |&place| Some(self.0[place as usize].0));
        past.take_while(|&place| place > 0).map(|place| self.0[place as usize].1 as usize).collect()
    }
}
