//! Families of calls: random ones, and the lower-bound constructions of both papers.

mod construction;
mod random;
mod stars;
#[cfg(test)]
mod tests;
mod traps;

use super::{Closure, Family};

type Parameter = (&'static str, &'static str, &'static str);

/// A family of random calls, with the parameters of its network first.
macro_rules! random_family {
    ($name:literal, $summary:literal, $links:path, $($own:expr),+) => {
        Family {
            name: $name,
            closure: |_| Closure::Free,
            summary: $summary,
            parameters: &[
                $($own,)+
                ("calls", "20", "number of calls, each between two random nodes"),
                ("duration", "1", "durations are from 1 to this"),
                ("min-bandwidth", "1/100", "least bandwidth"),
                ("max-bandwidth", "1", "largest bandwidth"),
                ("grain", "100", "bandwidths are multiples of 1 over this"),
                ("arrivals", "0", "release times are from 0 to this"),
                ("delay", "0", "for admission, how many times its duration a call may wait"),
                ("capacity", "1", "capacities are whole numbers from 1 to this"),
                ("directed", "0", "1 for a pair of opposite links in place of each link"),
            ],
            build: |parameters, random| random::instance(&$links(parameters, random)?, parameters, random),
        }
    };
}

const ORDER: Parameter = ("order", "paper", "paper, or best for an order in which greedy finds the optimum");

pub const FAMILIES: &[Family] = &[
    random_family!("star", "Random calls on a star", random::star, ("links", "5", "number of links")),
    random_family!("chain", "Random calls on a chain", random::chain, ("links", "5", "number of links")),
    random_family!(
        "tree",
        "Random calls on a tree in which each node joins a random earlier one",
        random::tree,
        ("nodes", "10", "number of nodes"),
        ("degree", "0", "most links at a node, or 0 for no limit")
    ),
    random_family!("ring", "Random calls on a ring", random::ring, ("nodes", "6", "number of nodes")),
    random_family!(
        "mesh",
        "Random calls on a rectangular mesh",
        random::mesh,
        ("rows", "3", "number of rows"),
        ("columns", "3", "number of columns")
    ),
    Family {
        name: "chain-trap",
        closure: |_| Closure::Rigid,
        summary: "Feldmann et al., Figure 2: greedy takes a step per link, and the optimum 2",
        parameters: &[("links", "10", "number of links"), ORDER],
        build: |parameters, _| traps::chain(parameters.count("links", 2..=5000)?)?.listed(parameters),
    },
    Family {
        name: "tree-trap",
        closure: |_| Closure::Rigid,
        summary: "Feldmann et al., Figure 3: greedy takes a step per level of a binary tree, and the optimum 2",
        parameters: &[("depth", "4", "depth of the tree"), ORDER],
        build: |parameters, _| traps::tree(parameters.count("depth", 2..=18)? as u32)?.listed(parameters),
    },
    Family {
        name: "ring-trap",
        closure: |_| Closure::Rigid,
        summary: "Feldmann et al., section 3.1.2: calls that take a step each the long way round, and 1 in all otherwise",
        parameters: &[("nodes", "8", "number of nodes"), ("paths", "free", "free, or long to fix the long way round")],
        build: |parameters, _| traps::ring(parameters),
    },
    Family {
        name: "admission-trap",
        closure: |_| Closure::Rigid,
        summary: "Feldmann et al., Theorem 2.1: random nested calls, of which any on-line algorithm admits few",
        parameters: &[("levels", "3", "levels of nesting"), ("delay", "2", "the even delay factor c")],
        build: traps::admission,
    },
    Family {
        name: "adversary",
        closure: |_| Closure::Rigid,
        summary: "Feldmann et al., Theorem 4.1: the durations that the adversary chooses against an on-line algorithm",
        parameters: &[
            ("algorithm", "greedy", "the algorithm that it plays against"),
            ("depth", "8", "depth of the binary tree"),
            ("hold", "2", "duration t of a blocking call; the game lasts at most its square"),
        ],
        build: |parameters, _| traps::adversary(parameters),
    },
    Family {
        name: "star-lemma-3",
        closure: |_| Closure::Rigid,
        summary: "Erlebach and Jansen, Lemma 3: greedy takes 37n + 1 unit steps, and the optimum 10n + 1",
        parameters: &[("n", "1", "the paper's l over 17"), ORDER],
        build: |parameters, _| stars::lemma_3(parameters.count("n", 1..=6)?)?.listed(parameters),
    },
    Family {
        name: "star-lemma-5",
        closure: |_| Closure::Rigid,
        summary: "Erlebach and Jansen, Lemma 5: greedy takes 2(nk + 1) unit steps, and the optimum n(k - 1) + 2",
        parameters: &[
            ("k", "3", "bandwidths are near 1/k"),
            ("n", "2", "the paper's l is n(k - 1) + 1"),
            ("tail", "0", "1 adds a call of bandwidth 1/k, which greedy starts a step after all others"),
            ORDER,
        ],
        build: |parameters, _| {
            let (k, n) = (parameters.count("k", 3..=20)?, parameters.count("n", 1..=100)?);
            stars::lemma_5(k, n, parameters.count("tail", 0..=1)? == 1)?.listed(parameters)
        },
    },
    Family {
        name: "star-lemma-8",
        closure: |_| Closure::Rigid,
        summary: "Erlebach and Jansen, Lemma 8: greedy takes 3l steps, and the optimum l + 1",
        parameters: &[("k", "3", "bandwidths are near 1/k"), ("l", "3", "duration of the last call"), ORDER],
        build: |parameters, _| {
            stars::lemma_8(parameters.count("k", 3..=100)?, parameters.count("l", 2..=500)?)?.listed(parameters)
        },
    },
    Family {
        name: "star-theorem-6",
        closure: |_| Closure::Rigid,
        summary: "Erlebach and Jansen, Theorem 6 at n = 1: dbls takes 22 steps on 71,563 links, and the optimum 10",
        parameters: &[ORDER],
        build: |parameters, _| stars::theorem_6()?.listed(parameters),
    },
];
