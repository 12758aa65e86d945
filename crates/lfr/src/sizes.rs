//! Stage 2: community sizes that add up to N and have room for every node.
//!
//! Sizes are drawn from their power law until they reach N, and the excess is spread over them. A
//! node with k links inside its community needs one of more than k nodes. All fit if, with nodes and
//! seats both in descending order, each node fits its own seat. If not, the sizes are drawn again.

use priormap_network::sort::Sort;
use rand::{Rng, RngExt};

use crate::degrees::Degrees;
use crate::power_law::PowerLaw;
use crate::{LfrError, Parameters};

/// Redrawing stops after this many nodes' worth of communities, which takes well under a second.
const EFFORT: usize = 3_000_000;

/// It also stops after this many draws. Both bounds only decide how soon hopeless sizes are refused.
const MAX_DRAWS: usize = 5000;

/// The sizes, largest first.
pub(crate) fn draw(
    parameters: &Parameters,
    degrees: &Degrees,
    rng: &mut impl Rng,
) -> Result<Vec<usize>, LfrError> {
    let size_at = PowerLaw::new(
        parameters.min_size,
        parameters.max_size,
        parameters.size_exponent,
    )
    .quantiles();
    let mut needs = degrees.inside.clone();
    needs.sort_unstable_by(|a, b| b.cmp(a));
    for _ in 0..EFFORT.div_ceil(parameters.nodes).min(MAX_DRAWS) {
        let sizes = adding_up(parameters, &size_at, rng);
        let seats = sizes
            .iter()
            .flat_map(|&size| std::iter::repeat_n(size, size));
        if needs.iter().zip(seats).all(|(&inside, size)| inside < size)
            && (sizes.len() > 1 || parameters.mixing == 0.0)
        {
            return Ok(sizes);
        }
    }
    Err(LfrError {
        parameter: "max_degree",
        problem: "gives more nodes of high degree than the large communities can hold; lower it, or raise the community sizes".into(),
    })
}

/// Sizes within the bounds that add up to N, largest first.
fn adding_up(
    parameters: &Parameters,
    size_at: impl Fn(f64) -> usize,
    rng: &mut impl Rng,
) -> Vec<usize> {
    let Parameters {
        nodes,
        min_size,
        max_size,
        ..
    } = *parameters;
    let mut sizes = Vec::new();
    let mut total = 0;
    while total < nodes {
        sizes.push(size_at(rng.random()));
        total += sizes[sizes.len() - 1];
    }
    // The last community overshoots. It goes if that leaves less to mend, or if nothing else can.
    let last = sizes[sizes.len() - 1];
    let can_go = (sizes.len() - 1) * max_size >= nodes;
    if sizes.len() * min_size > nodes || (can_go && 2 * (total - nodes) > last) {
        sizes.pop();
        total -= last;
    }
    // The checks on the parameters ensure that each round finds a size to change.
    while total != nodes {
        for size in &mut sizes {
            if total < nodes && *size < max_size {
                *size += 1;
                total += 1;
            } else if total > nodes && *size > min_size {
                *size -= 1;
                total -= 1;
            }
        }
    }
    sizes.order_by(|a, b| b.cmp(a));
    sizes
}
