//! Modules on a ring, sized by flow and shaded by support, with the flow between them.

use std::collections::BTreeMap;

use plotters::style::{Color, WHITE};
use priormap_network::sort::Sort;

use crate::axes::Scale;
use crate::canvas::{GREY, INK, Type, around, bow};
use crate::figure::{Figure, WIDTH};
use crate::legend::{Legend, colour_bar, shade};

/// Smaller modules are left out, to keep the picture readable.
pub const MAX_MODULES: usize = 36;
const MAX_LINKS: usize = 120;
/// The ring's radius, and the room for a name, at the usual width.
const RADIUS: f64 = 140.0;
const NAME: f64 = 62.0;

/// The room for the bar of shades.
const BAR: f64 = 44.0;

/// What is drawn of one module.
pub struct Module<'a> {
    /// Its rank by flow, from 1.
    pub rank: usize,
    /// Its visit rate.
    pub flow: f64,
    /// Its support, from 0 to 1.
    pub support: f64,
    /// The name of its node with the most flow.
    pub leader: &'a str,
}

/// The modules that a figure of this width has room for.
pub fn most_modules(width: f64) -> usize {
    MAX_MODULES.min((MAX_MODULES as f64 * shrinkage(width)) as usize)
}

/// The size of the ring, against that at the usual width.
fn shrinkage(width: f64) -> f64 {
    (width - BAR - 20.0) / (WIDTH - BAR - 20.0)
}

/// `modules` come by decreasing flow, and `links` join their ranks from 1.
pub fn figure(modules: &[Module], links: &BTreeMap<[usize; 2], f64>) -> Figure {
    figure_at(modules, links, WIDTH)
}

/// The same at another width.
pub fn figure_at(modules: &[Module], links: &BTreeMap<[usize; 2], f64>, width: f64) -> Figure {
    let modules = &modules[..modules.len().min(MAX_MODULES)];
    let mut ties: BTreeMap<[usize; 2], f64> = BTreeMap::new();
    let place = |rank| modules.iter().position(|module| module.rank == rank);
    for (ends, flow) in links {
        if let [Some(a), Some(b)] = ends.map(place) {
            *ties.entry([a.min(b), a.max(b)]).or_default() += flow;
        }
    }
    let turns = places(modules, &ties);
    let mut ties: Vec<_> = ties.into_iter().collect();
    ties.order_by(|a, b| b.1.total_cmp(&a.1));
    ties.truncate(MAX_LINKS);

    let mut legend = Legend::new(width);
    legend.add("module by rank and top node; area by flow", |canvas, at| {
        canvas.disc(at, 4.5, shade(0.7))
    });
    legend.add("flow along links between modules", |canvas, (x, y)| {
        canvas.line(&[(x - 8.0, y), (x + 8.0, y)], GREY, 2.5)
    });
    let shrink = shrinkage(width);
    let ring = RADIUS * shrink;
    let centre = ((width - BAR) / 2.0, legend.height() + ring + 40.0);
    let room: f64 = modules.iter().map(girth(modules)).sum();
    Figure::draw_at(width, centre.1 + ring + 40.0, |canvas| {
        legend.draw(canvas);
        for &([a, b], flow) in ties.iter().rev() {
            let [from, to] = [a, b].map(|module| around(centre, ring, turns[module]));
            let share = flow / ties[0].1.max(f64::MIN_POSITIVE);
            let pull = (
                (from.0 + to.0 + 2.0 * centre.0) / 4.0,
                (from.1 + to.1 + 2.0 * centre.1) / 4.0,
            );
            canvas.line(
                &bow(from, pull, to),
                GREY.mix(0.25 + 0.5 * share),
                0.3 + 4.0 * share,
            );
        }
        for (module, &turn) in modules.iter().zip(&turns) {
            let at = around(centre, ring, turn);
            let radius = girth(modules)(module) * (2.7 * ring / room).min(22.0 * shrink.sqrt());
            canvas.disc(at, radius + 0.5, INK);
            canvas.disc(at, radius, shade(module.support));
            canvas.text(
                &module.rank.to_string(),
                at,
                Type::SMALL.coloured(if module.support < 0.6 { WHITE } else { INK }),
            );
            // Near the top and the bottom, neighbours' names would run into each other.
            let outside = around(centre, ring + radius + 5.0, turn);
            if (at.1 - centre.1).abs() < 0.93 * ring || modules.len() <= 10 {
                let side = if at.0 < centre.0 {
                    Type::SMALL.right()
                } else {
                    Type::SMALL.left()
                };
                canvas.text(&side.fit(module.leader, NAME * shrink), outside, side);
            }
        }
        colour_bar(
            canvas,
            &Scale::linear(0.0, 1.0, 0.2),
            "Support",
            (width - BAR + 2.0, centre.1 - ring.max(70.0) / 2.0),
            centre.1 + ring.max(70.0) / 2.0,
        );
    })
}

/// A module's radius relative to the largest, with a floor that leaves room for its number.
fn girth(modules: &[Module]) -> impl Fn(&Module) -> f64 {
    let largest = modules
        .first()
        .map_or(1.0, |module| module.flow.max(f64::MIN_POSITIVE));
    move |module| (module.flow / largest).sqrt().max(0.33)
}

/// Each module's place on the ring, in turns. Each is followed by the one most tied to it.
fn places(modules: &[Module], ties: &BTreeMap<[usize; 2], f64>) -> Vec<f64> {
    let room: f64 = modules.iter().map(girth(modules)).sum();
    let mut turns = vec![0.0; modules.len()];
    let mut left = Vec::from_iter((0..modules.len()).rev());
    let mut last = 0;
    let mut turn = 0.0;
    let tie = |a: usize, b: usize| ties.get(&[a.min(b), a.max(b)]).copied().unwrap_or(0.0);
    while let Some(next) =
        (0..left.len()).max_by(|&a, &b| tie(last, left[a]).total_cmp(&tie(last, left[b])))
    {
        last = left.remove(next);
        let share = girth(modules)(&modules[last]) / room;
        turns[last] = turn + share / 2.0;
        turn += share;
    }
    turns
}
