//! Families of conflict graphs with frequencies as weights: random ones, and those of the paper.

mod paper;
mod random;

use super::{Closure, Family};

type Parameter = (&'static str, &'static str, &'static str);

const WEIGHTS: Parameter = ("weights", "none", "none, or random: frequencies that can be scheduled");
const PERIOD: Parameter = ("period", "60", "the common denominator of random weights");

pub const FAMILIES: &[Family] = &[
    Family {
        name: "gnp",
        closure: random::closure_of_gnp,
        summary: "A random graph in which each pair conflicts with probability p",
        parameters: &[("n", "20", "vertices"), ("p", "1/2", "the probability of an edge"), WEIGHTS, PERIOD],
        build: random::gnp,
    },
    Family {
        name: "intervals",
        closure: random::closure,
        summary: "Random intervals on a line",
        parameters: &[
            ("n", "20", "intervals"),
            ("span", "100", "the length of the line"),
            ("length", "1/3", "the longest interval, as a share of the line"),
            WEIGHTS,
            PERIOD,
        ],
        build: random::intervals,
    },
    Family {
        name: "arcs",
        closure: random::closure,
        summary: "Random arcs on a circle",
        parameters: &[
            ("n", "20", "arcs"),
            ("span", "100", "the length of the circle"),
            ("length", "1/3", "the longest arc, as a share of the circle"),
            WEIGHTS,
            PERIOD,
        ],
        build: random::arcs,
    },
    Family {
        name: "ring-connections",
        closure: random::closure,
        summary: "Connections between random nodes of a ring, each the shorter way, in conflict when they share a link",
        parameters: &[("n", "20", "connections"), ("nodes", "12", "nodes of the ring"), WEIGHTS, PERIOD],
        build: random::ring_connections,
    },
    Family {
        name: "cells",
        closure: |_| Closure::Hereditary,
        summary: "Round radio cells at random places in a square, in conflict when they overlap",
        parameters: &[
            ("n", "20", "cells"),
            ("radius", "1/8", "a cell's radius, as a share of the side"),
            WEIGHTS,
            PERIOD,
        ],
        build: random::cells,
    },
    Family {
        name: "g-pi",
        closure: |_| Closure::Rigid,
        summary: "The interval graph G_pi with its fair frequencies as weights; the default has no P-fair schedule",
        parameters: &[("pi", "1,3,4,7,8,9,11,5,12,10,2,6", "a permutation of 1 to k")],
        build: paper::g_pi,
    },
    Family {
        name: "exponential-period",
        closure: |_| Closure::Rigid,
        summary: "4k + 1 intervals whose max-min fair frequencies have the period (2k + 1) 2^k",
        parameters: &[("k", "10", "doublings of the period")],
        build: paper::exponential_period,
    },
];
