//! How long the running calls keep each way from starting.
//!
//! They have all started, so a link only gains room, and a way that has room keeps it. A further call can delay only the
//! ways that share a link with it.

use super::windows::{MEMBERS, State, Windows};

pub struct Room {
    /// The ways on each link, each with its member.
    users: Vec<Vec<(usize, usize)>>,
    /// For each way, the first time from the state's on at which it has room on the links that were last looked at.
    pub from: Vec<i64>,
    /// For each link that is being looked at: its capacity, and then the ends of the calls on it from the last one back,
    /// each with the room before it. Empty for all others.
    steps: Vec<Vec<(i64, i64)>>,
}

impl Room {
    pub fn new(Windows { ways, owners, .. }: &Windows) -> Self {
        let mut users = vec![Vec::new(); ways.loads.capacities.len()];
        for (way, own) in ways.all.iter().enumerate() {
            own.links.iter().for_each(|&link| users[link].push((way, owners[way])));
        }
        Self { steps: vec![Vec::new(); users.len()], users, from: vec![0; owners.len()] }
    }

    /// Looks at some links from the state's time on, and returns the work that it took.
    pub fn look_at(&mut self, links: &[usize], state: &State, windows: &Windows) -> usize {
        let (ways, mut work) = (&windows.ways, self.from.len() / 2);
        links.iter().for_each(|&link| self.steps[link].push((i64::MAX, ways.loads.capacities[link])));
        for &(end, way) in &state.running {
            work += 3 * ways.all[way].links.len();
            for &link in &ways.all[way].links {
                if let Some(&(_, room)) = self.steps[link].last() {
                    self.steps[link].push((end, room - windows.of_way(way).size));
                }
            }
        }
        self.from.fill(state.time);
        let mut waits = [0; MEMBERS];
        for &link in links {
            waits.fill(0);
            work += self.users[link].len() + self.steps[link].len() * windows.members.len();
            // A member waits for the last end before which there is too little room.
            for (end, room) in self.steps[link].drain(..).skip(1).rev() {
                let members = waits.iter_mut().zip(&windows.members);
                members.for_each(|(wait, own)| *wait = if room < own.size { end } else { *wait });
            }
            self.users[link].iter().for_each(|&(way, member)| self.from[way] = self.from[way].max(waits[member]));
        }
        work
    }
}
