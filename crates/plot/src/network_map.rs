//! Node-link diagram, coloured by module and shaded by support.

use plotters::style::{Color, RGBColor, WHITE};
use priormap_network::sort::Sort;
use priormap_network::{Direction, Link, Network, Partition, Types};

use crate::canvas::{Canvas, GREY, INK, Point, Type};
use crate::figure::{Figure, WIDTH};
pub use crate::layout::{places, ring_of_blocks};
use crate::legend::{Legend, shade};
use crate::style::module_colour;

/// Above this many nodes the picture would be a blur, and slow to lay out.
pub const MAX_NODES: usize = 3000;

/// Only the heaviest links are drawn, up to this many, to keep the page small.
pub const MAX_LINKS: usize = 6000;

/// The nodes' names fit beside this many, at the usual width.
const MAX_NAMED: usize = 70;

/// The legend has room for the colours of this many modules.
const MAX_KEYED: usize = 12;

/// The fraction of the width that the nodes take. The rest is for names.
const SIDE: f64 = 410.0 / WIDTH;
const MARGIN: f64 = 14.0;

/// The most room that a name takes.
const LONGEST_NAME: f64 = 80.0;
const LINE: f64 = 8.0;
const ARROW: f64 = 4.0;

/// What is drawn of one node.
pub struct Node<'a> {
    /// Its name.
    pub name: &'a str,
    /// The rank of its module from 1, or none if it is in no module.
    pub module: Option<usize>,
    /// Its support, from 0 to 1.
    pub support: f64,
}

/// The picture of an undirected network, with one of `nodes` for each of its nodes.
pub fn figure(network: &Network, nodes: &[Node]) -> Figure {
    let partition = Partition::from_keys(nodes.iter().map(|node| node.module));
    figure_at(
        network,
        nodes,
        &places(network, &partition),
        None,
        &[],
        WIDTH,
    )
}

/// The same, with the nodes at these places. Those of the second side are squares. The `leading` ones are named first.
pub fn figure_at(
    network: &Network,
    nodes: &[Node],
    places: &[Point],
    types: Option<&Types>,
    leading: &[usize],
    width: f64,
) -> Figure {
    figure_of("module", network, nodes, places, types, leading, width)
}

/// The same, with the legend's word for a module. A directed network gets arrows.
pub fn figure_of(
    noun: &str,
    network: &Network,
    nodes: &[Node],
    places: &[Point],
    types: Option<&Types>,
    leading: &[usize],
    width: f64,
) -> Figure {
    let legend = legend(noun, nodes, width);
    let (top, side) = (legend.height() + MARGIN, SIDE * width);
    let at = |(x, y): Point| ((width - side) / 2.0 + x * side, top + y * side);
    let places: Vec<Point> = places.iter().copied().map(at).collect();
    let radius = (70.0 / (nodes.len() as f64).sqrt()).clamp(1.6, 7.0) * width / WIDTH;

    Figure::draw_at(width, top + side + MARGIN, |canvas| {
        legend.draw(canvas);
        draw_links(canvas, network, &places, radius);
        for (number, (node, &place)) in nodes.iter().zip(&places).enumerate() {
            let shape = if types.is_some_and(|types| types.side(number) == 1) {
                square
            } else {
                dot
            };
            shape(
                canvas,
                place,
                radius,
                node.module.map_or(GREY, module_colour),
                node.support,
            );
        }
        let room = (MAX_NAMED as f64 * width * width / (WIDTH * WIDTH)) as usize;
        let others = (0..nodes.len()).filter(|node| nodes.len() <= room && !leading.contains(node));
        let named = leading.iter().copied().chain(others).take(room);
        draw_names(
            canvas,
            named.map(|node| (nodes[node].name, places[node])),
            radius + 1.5,
            width,
        );
    })
}

/// Writes each name to the right of its point, or else to the left, unless it would cover an earlier one.
fn draw_names<'a>(
    canvas: &Canvas,
    names: impl Iterator<Item = (&'a str, Point)>,
    gap: f64,
    width: f64,
) {
    let mut taken: Vec<[f64; 3]> = Vec::new();
    for (name, (x, y)) in names {
        let name = Type::SMALL.fit(name, LONGEST_NAME);
        let length = Type::SMALL.width(&name);
        let is_free = |&left: &f64| {
            let covers = |&[from, to, level]: &[f64; 3]| {
                from < left + length && left < to && (level - y).abs() < LINE
            };
            left > 0.0 && left + length < width && !taken.iter().any(covers)
        };
        if let Some(left) = [x + gap, x - gap - length].into_iter().find(is_free) {
            taken.push([left - 2.0, left + length + 2.0, y]);
            canvas.rectangle(
                (left - 0.5, y - LINE / 2.0),
                (left + length + 0.5, y + LINE / 2.0),
                WHITE.mix(0.7),
            );
            canvas.text(&name, (left, y), Type::SMALL.left());
        }
    }
}

fn legend(noun: &str, nodes: &[Node], width: f64) -> Legend {
    let mut legend = Legend::new(width);
    let count = nodes
        .iter()
        .filter_map(|node| node.module)
        .max()
        .unwrap_or(0);
    for rank in 1..=count.min(MAX_KEYED) {
        legend.add(format!("{noun} {rank}"), move |canvas, at| {
            dot(canvas, at, 4.0, module_colour(rank), 1.0)
        });
    }
    if count > MAX_KEYED {
        legend.add(format!("and {noun}s up to {count}"), |_, _| {});
    }
    if count > 0 {
        for support in [1.0, 0.5, 0.0] {
            legend.add(format!("support {support}"), move |canvas, at| {
                dot(canvas, at, 4.0, INK, support)
            });
        }
    }
    if count > 0 && nodes.iter().any(|node| node.module.is_none()) {
        legend.add(format!("in no {noun}"), |canvas, at| {
            dot(canvas, at, 4.0, GREY, 0.0)
        });
    }
    legend
}

/// The indices of `count` links: each node's heaviest, so that none seems alone, and then the heaviest of the rest.
pub fn heaviest(network: &Network, count: usize) -> Vec<usize> {
    // Among equals, a scrambled order spreads those that are picked over the whole network.
    let key = |link: &Link| {
        (
            !link.weight.to_bits(),
            (link.source.wrapping_mul(40_503) ^ link.target).wrapping_mul(2_654_435_761),
        )
    };
    let mut order: Vec<_> = network
        .links()
        .iter()
        .filter(|_| count > 0)
        .map(key)
        .zip(0..)
        .collect();
    order.order();
    let mut has_link = vec![false; network.node_count()];
    let (first, rest): (Vec<_>, Vec<_>) =
        order
            .into_iter()
            .map(|entry| entry.1)
            .partition(|&link: &usize| {
                let (a, b) = network.links()[link].ends();
                [a, b].map(|node| std::mem::replace(&mut has_link[node], true)) != [true; 2]
            });
    first.into_iter().chain(rest).take(count).collect()
}

/// As CSS has them: the colours of the first modules, and the shades of a share from 0 to 1.
pub fn colours() -> [Vec<String>; 2] {
    let css = |RGBColor(red, green, blue)| format!("#{red:02x}{green:02x}{blue:02x}");
    [
        (1..=200).map(module_colour).map(css).collect(),
        (0..=20)
            .map(|step| css(shade(f64::from(step) / 20.0)))
            .collect(),
    ]
}

fn draw_links(canvas: &Canvas, network: &Network, places: &[Point], radius: f64) {
    let links: Vec<Link> = heaviest(network, MAX_LINKS)
        .into_iter()
        .map(|link| network.links()[link])
        .collect();
    let ink = (14.0 / (links.len() as f64).sqrt()).clamp(0.2, 0.7);
    for link in links.iter().rev() {
        let (source, target) = link.ends();
        let width = 0.15 + ink * link.weight / links[0].weight;
        canvas.line(&[places[source], places[target]], GREY.mix(ink), width);
        if network.direction() == Direction::Directed {
            canvas.polygon(
                &arrowhead(places[source], places[target], radius),
                GREY.mix(ink + 0.2),
            );
        }
    }
}

/// A triangle whose tip touches the rim of the node at `to`.
fn arrowhead(from: Point, to: Point, radius: f64) -> [Point; 3] {
    let (x, y) = (from.0 - to.0, from.1 - to.1);
    let length = (x * x + y * y).sqrt().max(f64::MIN_POSITIVE);
    let corners = [
        (radius, 0.0),
        (radius + ARROW, ARROW / 3.0),
        (radius + ARROW, -ARROW / 3.0),
    ];
    corners.map(|(back, aside)| {
        (
            to.0 + (back * x - aside * y) / length,
            to.1 + (back * y + aside * x) / length,
        )
    })
}

/// A ring of the module's colour, which fills up with the support.
fn dot(canvas: &Canvas, at: Point, radius: f64, colour: RGBColor, support: f64) {
    canvas.disc(at, radius, colour);
    if support < 1.0 {
        canvas.disc(at, 0.78 * radius, WHITE.mix(1.0 - support));
    }
}

fn square(canvas: &Canvas, (x, y): Point, radius: f64, colour: RGBColor, support: f64) {
    let fill =
        |half: f64, colour| canvas.rectangle((x - half, y - half), (x + half, y + half), colour);
    fill(0.9 * radius, colour.mix(1.0));
    fill(0.7 * radius, WHITE.mix(1.0 - support));
}
