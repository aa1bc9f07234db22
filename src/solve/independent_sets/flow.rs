//! The reduction by a maximum flow: König's theorem on bipartite parts, and that of Nemhauser and Trotter on the others.
//!
//! Each vertex may send its weight to its neighbours, and take in as much. In a bipartite part only one side sends. The
//! senders that can still be reached from one with weight to spare are an independent set whose neighbours are full. Some
//! heaviest set holds them all, and the amounts on the edges prove it. The flow is found by Dinic's method.

use super::kernel::Kernel;
use crate::engine::{Go, Tactic};
use crate::solve::graph::{lists_among, orders};
use itertools::Itertools;

const UNREACHED: u32 = u32::MAX;

struct Flow {
    lists: Vec<Vec<u32>>,
    /// What each vertex can still send, and still take in.
    supplies: Vec<u128>,
    rooms: Vec<u128>,
    /// What each vertex takes in from each of its neighbours.
    received: Vec<Vec<u128>>,
    /// The distance of each vertex as a sender, and as a receiver, from a sender with a supply.
    levels: Vec<[u32; 2]>,
    /// The first neighbour that each vertex has not given up, as a sender and as a receiver.
    cursors: Vec<[usize; 2]>,
}

/// Tells whether any vertex has gone.
pub fn reduce(kernel: &mut Kernel, tactic: &Tactic) -> Go<bool> {
    let (graph, members) = (kernel.residual.graph, kernel.members());
    // `Some(true)` for the senders of a bipartite part, and `Some(false)` for its receivers.
    let mut side = vec![None; graph.len()];
    for (sides, _) in orders::sides(graph, |v| kernel.residual.weights[v] > 0).into_iter().filter(|part| part.1) {
        sides.iter().zip([true, false]).for_each(|(own, sends)| own.iter().for_each(|&v| side[v] = Some(sends)));
    }
    let (lists, rooms) =
        (lists_among(graph, &members), members.iter().map(|&v| kernel.residual.weights[v]).collect_vec());
    let supplies =
        members.iter().zip(&rooms).map(|(&v, &room)| if side[v] == Some(false) { 0 } else { room }).collect();
    let received = lists.iter().map(|list| vec![0; list.len()]).collect();
    let mut flow = Flow { lists, supplies, rooms, received, levels: Vec::new(), cursors: Vec::new() };
    while flow.layer(tactic)? {
        for source in 0..members.len() {
            while flow.supplies[source] > 0 && flow.augment(source) {
                tactic.tick(200)?;
            }
        }
    }
    let before = kernel.waiting.len();
    for (k, &v) in members.iter().enumerate() {
        let [sends, receives] = flow.levels[k].map(|level| level != UNREACHED);
        if receives || side[v].is_some() {
            for (&u, &amount) in flow.lists[k].iter().zip(&flow.received[k]).filter(|own| *own.1 > 0) {
                kernel.take(vec![members[u as usize], v], amount)?;
            }
        }
        kernel.waiting.extend((sends || (side[v] == Some(false) && !receives)).then_some(v));
    }
    Ok(kernel.waiting.len() > before)
}

impl Flow {
    /// Sets the levels, and tells whether a receiver with room can be reached.
    fn layer(&mut self, tactic: &Tactic) -> Go<bool> {
        let mut reached = self.supplies.iter().positions(|&supply| supply > 0).collect_vec();
        (self.levels, self.cursors) = (vec![[UNREACHED; 2]; self.lists.len()], vec![[0; 2]; self.lists.len()]);
        reached.iter().for_each(|&v| self.levels[v][0] = 0);
        let (mut done, mut has_room) = (0, false);
        while let Some(&v) = reached.get(done) {
            tactic.tick(20 + 20 * self.lists[v].len())?;
            let level = self.levels[v][0];
            for u in self.lists[v].iter().map(|&u| u as usize) {
                if self.levels[u][1] == UNREACHED {
                    self.levels[u][1] = level;
                    has_room |= self.rooms[u] > 0;
                    for (&x, _) in self.lists[u].iter().zip(&self.received[u]).filter(|own| *own.1 > 0) {
                        if self.levels[x as usize][0] == UNREACHED {
                            self.levels[x as usize][0] = level + 1;
                            reached.push(x as usize);
                        }
                    }
                }
            }
            done += 1;
        }
        Ok(has_room)
    }

    /// Sends from the source along one path of rising levels, if there is one.
    fn augment(&mut self, source: usize) -> bool {
        let mut path = vec![source];
        while let Some(&v) = path.last() {
            let Some(u) = self.lists[v].get(self.cursors[v][0]).map(|&u| u as usize) else {
                self.levels[v][0] = UNREACHED;
                path.pop();
                continue;
            };
            let (level, back) = (self.levels[v][0], self.cursors[u][1]);
            match self.lists[u].get(back).map(|&x| x as usize) {
                _ if self.levels[u][1] != level => self.cursors[v][0] += 1,
                _ if self.rooms[u] > 0 => {
                    self.send(&path);
                    return true;
                }
                Some(x) if self.received[u][back] > 0 && self.levels[x][0] == level + 1 => path.push(x),
                Some(_) => self.cursors[u][1] += 1,
                None => self.cursors[v][0] += 1,
            }
        }
        false
    }

    /// Each sender of the path sends more to the receiver at its cursor, and relieves the next one there.
    fn send(&mut self, path: &[usize]) {
        let receivers = path.iter().map(|&v| self.lists[v][self.cursors[v][0]] as usize).collect_vec();
        let Some((&last, relayed)) = receivers.split_last() else { return };
        let limits = relayed.iter().map(|&u| self.received[u][self.cursors[u][1]]);
        let amount = limits.fold(self.supplies[path[0]].min(self.rooms[last]), u128::min);
        self.supplies[path[0]] -= amount;
        self.rooms[last] -= amount;
        relayed.iter().for_each(|&u| self.received[u][self.cursors[u][1]] -= amount);
        for (&v, &u) in path.iter().zip(&receivers) {
            self.received[u][self.lists[u].partition_point(|&x| (x as usize) < v)] += amount;
        }
    }
}
