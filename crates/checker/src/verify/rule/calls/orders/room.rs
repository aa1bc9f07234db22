//! How long the running calls keep each path from starting.
//!
//! They have all started, so a link only gains room, and a path that has room keeps it. A further call can delay only the
//! paths that share a link with it.

use super::windows::{MEMBERS, State, Windows};

pub struct Room {
    /// The paths on each link, each with its member.
    users: Vec<Vec<(usize, usize)>>,
    /// For each path, the first time from the state's on at which it has room on the links that were last looked at.
    pub from: Vec<i64>,
    /// For each link that is being looked at: its capacity, and then the ends of the calls on it from the last one back,
    /// each with the room before it. Empty for all others.
    steps: Vec<Vec<(i64, i64)>>,
}

impl Room {
    pub fn new(Windows { paths, owners, .. }: &Windows) -> Self {
        let mut users = vec![Vec::new(); paths.loads.capacities.len()];
        for (path, own) in paths.all.iter().enumerate() {
            own.links.iter().for_each(|&link| users[link].push((path, owners[path])));
        }
        Self { steps: vec![Vec::new(); users.len()], users, from: vec![0; owners.len()] }
    }

    /// Looks at some links from the state's time on, and returns the work that it took.
    pub fn look_at(&mut self, links: &[usize], state: &State, windows: &Windows) -> usize {
        let (paths, mut work) = (&windows.paths, self.from.len() / 2);
        links.iter().for_each(|&link| self.steps[link].push((i64::MAX, paths.loads.capacities[link])));
        for &(end, path) in &state.running {
            work += 3 * paths.all[path].links.len();
            for &link in &paths.all[path].links {
                if let Some(&(_, room)) = self.steps[link].last() {
                    self.steps[link].push((end, room - windows.of_path(path).size));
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
            self.users[link].iter().for_each(|&(path, member)| self.from[path] = self.from[path].max(waits[member]));
        }
        work
    }
}
