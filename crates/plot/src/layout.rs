//! The places of nodes in the picture of a network.
//!
//! The modules only start the force-directed layout. If the links do not hold a module together, the picture shows it
//! spread out.

use priormap_network::{Network, Partition, layout};

use crate::canvas::{GOLDEN_TURN, Point, around};

/// Each node's place, within a square from 0 to 1.
pub fn places(network: &Network, partition: &Partition) -> Vec<Point> {
    let mut places = start(partition);
    layout::relax(network, &mut places);
    fit(&places)
}

/// As [`places`], for blocks. Their links would pull them apart, so each is a sunflower, and they stand in a ring.
pub fn ring_of_blocks(blocks: &Partition) -> Vec<Point> {
    let members = blocks.members();
    // A block of n nodes has the radius √n, and gets an arc in proportion.
    let width = |nodes: &[u32]| (nodes.len() as f64).sqrt();
    let (all, mut passed) = (members.iter().map(width).sum::<f64>(), 0.0);
    let radius = (0.5 * all).max(1.5 * members.iter().map(width).fold(0.0, f64::max));
    let mut places = vec![(0.0, 0.0); blocks.node_count()];
    for nodes in members.iter() {
        let centre = around((0.0, 0.0), radius, (passed + width(nodes) / 2.0) / all);
        passed += width(nodes);
        for (rank, &node) in nodes.iter().enumerate() {
            places[node as usize] = around(
                centre,
                (rank as f64 + 0.5).sqrt(),
                GOLDEN_TURN * rank as f64,
            );
        }
    }
    fit(&places)
}

/// The modules lie as the seeds of a sunflower, and so do the nodes within each.
fn start(partition: &Partition) -> Vec<Point> {
    let mut places = vec![(0.0, 0.0); partition.node_count()];
    let mut placed = 0;
    for (module, members) in partition.members().iter().enumerate() {
        let distance = (placed as f64 + members.len() as f64 / 2.0).sqrt();
        let centre = around((0.0, 0.0), distance, GOLDEN_TURN * module as f64);
        for (rank, &node) in members.iter().enumerate() {
            places[node as usize] = around(
                centre,
                0.5 * (rank as f64).sqrt(),
                GOLDEN_TURN * rank as f64,
            );
        }
        placed += members.len();
    }
    places
}

/// The same places, scaled alike in both directions and centred.
fn fit(places: &[Point]) -> Vec<Point> {
    let span = |of: fn(&Point) -> f64| {
        let low = places.iter().map(of).fold(f64::INFINITY, f64::min);
        let high = places.iter().map(of).fold(f64::NEG_INFINITY, f64::max);
        ((low + high) / 2.0, high - low)
    };
    let (centre_x, width) = span(|place| place.0);
    let (centre_y, height) = span(|place| place.1);
    let size = width.max(height).max(1.0);
    places
        .iter()
        .map(|&(x, y)| (0.5 + (x - centre_x) / size, 0.5 + (y - centre_y) / size))
        .collect()
}
