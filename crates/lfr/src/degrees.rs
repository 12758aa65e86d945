//! Stage 1: each node's degree (its in-degree, if directed), inside and outside its community.
//!
//! Degrees come from a power law whose low end is cut to give the requested mean. A fraction η of each
//! degree is to cross communities. That is seldom a whole number, so each node rounds up or down, by
//! what the nodes before it have left owing.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use crate::power_law::PowerLaw;
use crate::{DegreeRule, Parameters};

pub(crate) struct Degrees {
    pub(crate) inside: Vec<usize>,
    pub(crate) outside: Vec<usize>,
}

impl Degrees {
    /// The nodes that need the largest communities first.
    pub(crate) fn by_need(&self) -> Vec<usize> {
        let mut nodes: Vec<usize> = (0..self.inside.len()).collect();
        nodes.sort_by_key(|&node| std::cmp::Reverse(self.inside[node]));
        nodes
    }
}

pub(crate) fn draw(parameters: &Parameters, rng: &mut impl Rng) -> Degrees {
    let Parameters {
        nodes,
        mean_degree,
        mixing,
        ..
    } = *parameters;
    let law = PowerLaw::new(1, parameters.max_degree, parameters.degree_exponent);
    let degrees: Vec<usize> = match parameters.degree_rule {
        DegreeRule::Original => {
            let degree_at = law.with_nearest_mean(mean_degree).quantiles();
            (0..nodes).map(|_| degree_at(rng.random())).collect()
        }
        // One draw from each N-th of the distribution keeps the mean of even a small network.
        DegreeRule::Exact => {
            let degree_at = law.with_mean(mean_degree).quantiles();
            let mut degrees: Vec<_> = (0..nodes)
                .map(|slice| degree_at((slice as f64 + rng.random::<f64>()) / nodes as f64))
                .collect();
            degrees.shuffle(rng);
            degrees
        }
    };

    // Each node's rounding error passes to the next, so the network as a whole meets η.
    let mut owed = 0.0;
    let split = |degree: usize| {
        let share = mixing * degree as f64;
        let outside = (share + owed)
            .round()
            .clamp((share + 1e-9).floor(), (share - 1e-9).ceil().max(0.0));
        owed += share - outside;
        let inside = (degree - outside as usize).min(parameters.max_size - 1);
        (inside, degree - inside)
    };
    let (inside, outside) = degrees.into_iter().map(split).unzip();
    Degrees { inside, outside }
}
