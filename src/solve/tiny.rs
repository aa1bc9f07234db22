//! Which instances are tried on the caller's thread before any other is started.
//!
//! Starting threads and HiGHS takes milliseconds, and most small instances are solved in far less. The attempt ends
//! after a fixed amount of work and not of time, so it is repeatable. What it has put on the board then stays there.

use checker::instance::InstanceRef;
use checker::number::Rational;

/// The work of the attempt: about what the threads and HiGHS would cost, so a failed one at most doubles that.
pub const ALLOWANCE: u64 = 5_000_000;
/// The most vertices, clients or calls. A set of them fits one word, and no search gets deep enough to need a large stack.
const MEMBERS: usize = 64;
/// The most nodes and links, and the most bits above or below the line of one fraction. Work is counted as if numbers
/// were short and routes quickly found, and the attempt does not look at the clock.
const NETWORK: usize = 256;
const BITS: u64 = 128;

pub fn is_tiny(instance: InstanceRef) -> bool {
    let is_short = |x: &Rational| x.numer().bits().max(x.denom().bits()) <= BITS;
    instance.size() <= MEMBERS
        && match instance {
            InstanceRef::Graph(graph) => graph.weights().iter().all(is_short),
            InstanceRef::Shares(shares) => shares.integers().1.bits() <= BITS,
            InstanceRef::Packing(_) | InstanceRef::Linear(_) => false,
            InstanceRef::Jobs(jobs) => {
                instance.size() <= super::machines::TINY && is_short(jobs.items().capacity()) && is_short(jobs.grain())
            }
            InstanceRef::Calls(calls) => {
                let network = calls.network();
                network.nodes().len().max(network.links().len()) <= NETWORK
                    && network.links().iter().all(|link| is_short(&link.capacity))
                    && calls.calls().iter().all(|call| is_short(&call.bandwidth))
                    && is_short(calls.delay())
            }
        }
}
