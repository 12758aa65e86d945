//! Biadjacency matrix of a small two-mode network, sorted by module.

use plotters::style::Color;
use priormap_network::sort::Sort;
use priormap_network::{Network, Types};

use crate::canvas::{GREY, INK, Type};
use crate::figure::Figure;
use crate::network_map::Node;
use crate::style::module_colour;

/// With more nodes on a side, their names would not fit.
const MAX_SIDE: usize = 55;
/// A name may take a fifth of the width, and a column needs 6.5 points.
const WIDEST_NAME: f64 = 0.2;
const NARROWEST: f64 = 6.5;

/// The matrix, unless it is too large. A heavier link is a larger square, in the colour of the module that it lies in.
pub fn figure(network: &Network, types: &Types, nodes: &[Node], width: f64) -> Option<Figure> {
    let mut sides = [0, 1]
        .map(|side| Vec::from_iter((0..nodes.len()).filter(|&node| types.side(node) == side)));
    if sides.iter().any(|side| side.len() > MAX_SIDE) {
        return None;
    }
    let mut places = vec![0.0; nodes.len()];
    for side in &mut sides {
        side.order_by_key(|&node| nodes[node].module.unwrap_or(usize::MAX));
        (0..)
            .zip(&*side)
            .for_each(|(place, &node)| places[node] = f64::from(place) + 0.5);
    }
    let name = |node: usize| Type::SMALL.fit(nodes[node].name, WIDEST_NAME * width);
    let [left, top] = sides.each_ref().map(|side| {
        side.iter()
            .map(|&node| Type::SMALL.width(&name(node)))
            .fold(0.0, f64::max)
            + 12.0
    });
    let cell = ((width - left - 4.0) / sides[1].len() as f64).min(16.0);
    if cell < NARROWEST {
        return None;
    }
    let left = left + (width - left - cell * sides[1].len() as f64) / 2.0;
    let (x, y) = (
        |node: usize| left + cell * places[node],
        |node: usize| top + cell * places[node],
    );
    let colour = |node: usize| nodes[node].module.map_or(GREY, module_colour);
    let heaviest = network
        .links()
        .iter()
        .map(|link| link.weight)
        .fold(0.0, f64::max);
    Some(Figure::draw_at(
        width,
        top + cell * sides[0].len() as f64 + 4.0,
        |canvas| {
            let half = cell / 2.0;
            for &row in &sides[0] {
                canvas.text(&name(row), (left - 8.0, y(row)), Type::SMALL.right());
                canvas.rectangle(
                    (left - 5.0, y(row) - half),
                    (left - 2.0, y(row) + half),
                    colour(row),
                );
                for &column in sides[1].iter().filter(|&&column| {
                    nodes[row].module.is_some() && nodes[column].module == nodes[row].module
                }) {
                    canvas.rectangle(
                        (x(column) - half, y(row) - half),
                        (x(column) + half, y(row) + half),
                        colour(row).mix(0.15),
                    );
                }
            }
            for &column in &sides[1] {
                canvas.text(
                    &name(column),
                    (x(column), top - 8.0),
                    Type::SMALL.left().upright(),
                );
                canvas.rectangle(
                    (x(column) - half, top - 5.0),
                    (x(column) + half, top - 2.0),
                    colour(column),
                );
            }
            for link in network.links() {
                let (a, b) = link.ends();
                let (row, column) = if types.side(a) == 0 { (a, b) } else { (b, a) };
                let size = half * (0.15 + 0.7 * link.weight / heaviest);
                let ink = if nodes[row].module == nodes[column].module {
                    colour(row)
                } else {
                    INK
                };
                canvas.rectangle(
                    (x(column) - size, y(row) - size),
                    (x(column) + size, y(row) + size),
                    ink,
                );
            }
        },
    ))
}
