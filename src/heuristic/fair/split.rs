//! Procedure Sweep: deals intervals to two halves, so that at every point the halves differ by at most one.
//!
//! Pair the first end on the line with the second, the third with the fourth, and so on. Intervals and pairs then
//! form closed chains. Walk each chain, and put an interval in the first half when it is walked from left to right.
//! A chain crosses a point as often in one direction as in the other, and at most one of all the crossings is a pair
//! and no interval. That pair is the dummy interval which pads an underloaded point. Each chain may be reversed alone.

/// The half of each interval, and its chain.
pub struct Split {
    /// 1 for the first half, -1 for the second, and 0 for an interval that took no part.
    pub sides: Vec<i64>,
    /// Chain 0 holds the spanning interval, if there is one, and the intervals that took no part.
    pub chains: Vec<usize>,
    pub chain_count: usize,
}

impl Split {
    /// Splits those of `count` intervals whose `ends` are listed, in the form of [`super::line::ends_in_order`].
    /// With `spanned`, one more interval covers all the others and goes to the second half.
    pub fn new(count: usize, ends: impl Iterator<Item = usize>, spanned: bool) -> Self {
        let [start, stop] = [2 * count, 2 * count + 1].map(|end| spanned.then_some(end));
        let ends: Vec<usize> = start.into_iter().chain(ends).chain(stop).collect();
        let mut partner = vec![0; 2 * count + 2];
        for pair in ends.chunks_exact(2) {
            (partner[pair[0]], partner[pair[1]]) = (pair[1], pair[0]);
        }
        let mut split = Self { sides: vec![0; count + 1], chains: vec![0; count + 1], chain_count: 1 };
        if let Some(stop) = stop {
            split.walk(stop, 0, &partner);
        }
        for end in ends {
            if split.sides[end / 2] == 0 {
                split.walk(end, split.chain_count, &partner);
                split.chain_count += 1;
            }
        }
        split
    }

    /// Walks the chain that enters an interval at `end`.
    fn walk(&mut self, mut end: usize, chain: usize, partner: &[usize]) {
        while self.sides[end / 2] == 0 {
            self.sides[end / 2] = if end.is_multiple_of(2) { 1 } else { -1 };
            self.chains[end / 2] = chain;
            end = partner[end ^ 1];
        }
    }

    /// Swaps the halves of the chains that are marked.
    pub fn reverse(&mut self, marked: &[bool]) {
        for (side, &chain) in self.sides.iter_mut().zip(&self.chains) {
            if marked[chain] {
                *side = -*side;
            }
        }
    }
}
