//! An alluvial diagram: a column for each layer, a block for each module in it, and a ribbon for the nodes that pass
//! from a block to one in the next column. Heights are numbers of nodes.
//!
//! A module has the same place in every column's order, beside the one with which it trades the most nodes.

use std::collections::BTreeMap;

use plotters::style::{Color, RGBColor, WHITE};
use priormap_network::sort::Sort;

use crate::Figure;
use crate::canvas::{Canvas, GREY, Type};
use crate::figure::WIDTH;
use crate::style::module_colour;

/// The 24 largest modules are drawn, and all others as one grey block, which is module 0.
pub const MAX_MODULES: usize = 24;

/// The height of the columns, of which gaps take up to a fifth.
const HEIGHT: f64 = 280.0;
const GAPS: f64 = 0.2;
const TOP: f64 = 4.0;
const MARGIN: f64 = 8.0;

/// A block is 13 points wide, or else a third of its column.
const BLOCK: f64 = 13.0;

/// A layer's name has up to 70 points, if it must stand upright.
const LONGEST_NAME: f64 = 70.0;

/// One module in one layer. Its place is in shares of the columns' height, from the top.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    /// From 0.
    pub layer: usize,
    /// From 1, or 0 for the rest.
    pub module: usize,
    /// Its upper edge.
    pub top: f64,
    /// Its height.
    pub height: f64,
}

/// The nodes that pass from a block to one in the next layer.
#[derive(Clone, Copy, Debug)]
pub struct Ribbon {
    /// The layer that it leaves.
    pub layer: usize,
    /// The modules that it leaves and reaches.
    pub modules: [usize; 2],
    /// Its upper edge at both.
    pub tops: [f64; 2],
    /// Its height.
    pub height: f64,
}

/// Where everything goes.
#[derive(Clone, Debug)]
pub struct Alluvial {
    /// That of the figure, in points.
    pub width: f64,
    layers: usize,
    /// By layer, and from the top.
    pub blocks: Vec<Block>,
    /// By layer.
    pub ribbons: Vec<Ribbon>,
}

/// The module that a module is drawn as.
pub fn drawn_as(module: usize) -> usize {
    if module > MAX_MODULES { 0 } else { module }
}

fn colour(module: usize) -> RGBColor {
    if module == 0 {
        GREY
    } else {
        module_colour(module)
    }
}

/// The colour of a module as it is drawn, as in CSS.
pub fn css_colour(module: usize) -> String {
    let RGBColor(red, green, blue) = colour(module);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

impl Alluvial {
    /// From each state's node, layer and module, in the order of the layers.
    pub fn new(states: impl Iterator<Item = [usize; 3]>) -> Self {
        let (mut sizes, mut passing, mut last) = (Vec::new(), BTreeMap::new(), BTreeMap::new());
        for [node, layer, module] in states {
            let module = drawn_as(module);
            sizes.resize(layer + 1, [0usize; MAX_MODULES + 1]);
            sizes[layer][module] += 1;
            if let Some((_, from)) = last
                .insert(node, (layer, module))
                .filter(|earlier| earlier.0 + 1 == layer)
            {
                *passing.entry([layer - 1, from, module]).or_insert(0usize) += 1;
            }
        }
        let order = order(&passing);
        let most = |of: fn(usize) -> usize| {
            sizes
                .iter()
                .map(|layer| layer.iter().map(|&size| of(size)).sum())
                .max()
                .unwrap_or(1usize)
        };
        let gaps = most(|size| size.min(1)) - 1;
        let gap = GAPS / gaps.max(MAX_MODULES / 3) as f64;
        let unit = (1.0 - gap * gaps as f64) / most(|size| size) as f64;

        let mut blocks = Vec::new();
        // Where the next ribbon leaves each block, and where the next reaches it.
        let mut edges = BTreeMap::new();
        for (layer, sizes) in sizes.iter().enumerate() {
            let present = || order.iter().filter(|&&module| sizes[module] > 0);
            let mut top = (1.0 + gap
                - present()
                    .map(|&module| gap + unit * sizes[module] as f64)
                    .sum::<f64>())
                / 2.0;
            for &module in present() {
                let height = unit * sizes[module] as f64;
                blocks.push(Block {
                    layer,
                    module,
                    top,
                    height,
                });
                edges.insert((layer, module), [top; 2]);
                top += height + gap;
            }
        }
        let mut passing = Vec::from_iter(passing);
        let place = |module: usize| order.iter().position(|&other| other == module);
        passing.order_by_key(|&([layer, from, to], _)| (layer, place(from), place(to)));
        let ribbon = |([layer, from, to], nodes): ([usize; 3], usize)| {
            let (modules, height) = ([from, to], unit * nodes as f64);
            let tops = [0, 1].map(|end| {
                let edge = &mut edges
                    .get_mut(&(layer + end, modules[end]))
                    .expect("the nodes are in a block")[end];
                std::mem::replace(edge, *edge + height)
            });
            Ribbon {
                layer,
                modules,
                tops,
                height,
            }
        };
        Self {
            width: WIDTH,
            layers: sizes.len(),
            blocks,
            ribbons: passing.into_iter().map(ribbon).collect(),
        }
    }

    /// The width of a column, and of a block.
    pub fn widths(&self) -> [f64; 2] {
        let column = (self.width - 2.0 * MARGIN) / self.layers as f64;
        [column, BLOCK.min(column / 3.0)]
    }

    /// The point of the figure in a layer's column, at this fraction of the height.
    pub fn point(&self, layer: usize, share: f64) -> (f64, f64) {
        (
            MARGIN + self.widths()[0] * (layer as f64 + 0.5),
            TOP + HEIGHT * share,
        )
    }

    /// The drawing, with the layers' names below it.
    pub fn figure(&self, names: &[String]) -> Figure {
        let [column, block] = self.widths();
        let longest = names
            .iter()
            .map(|name| Type::SMALL.width(name))
            .fold(0.0, f64::max);
        let is_level = longest + 3.0 < column || column > LONGEST_NAME;
        let below = if is_level {
            8.0
        } else {
            longest.min(LONGEST_NAME)
        };
        let names =
            Type::SMALL.fit_apart(names, if is_level { column - 3.0 } else { LONGEST_NAME });
        Figure::draw_at(self.width, TOP + HEIGHT + below + 8.0, |canvas| {
            self.ribbons
                .iter()
                .for_each(|ribbon| self.draw_ribbon(canvas, ribbon));
            for own in &self.blocks {
                let [(x, upper), (_, lower)] =
                    [own.top, own.top + own.height].map(|share| self.point(own.layer, share));
                let (fill, number) = (colour(own.module), own.module.to_string());
                canvas.rectangle((x - block / 2.0, upper), (x + block / 2.0, lower), fill);
                let digits = Type::SMALL.within(&number, block - 0.5);
                if own.module > 0 && lower - upper > 7.0 && Type::SMALL.width(&number) < 1.4 * block
                {
                    let is_dark =
                        3 * u32::from(fill.0) + 6 * u32::from(fill.1) + u32::from(fill.2) < 1400;
                    canvas.text(
                        &number,
                        (x, (upper + lower) / 2.0),
                        if is_dark {
                            digits.coloured(WHITE)
                        } else {
                            digits
                        },
                    );
                }
            }
            for (layer, name) in names
                .iter()
                .enumerate()
                .step_by((9.0 / column).ceil() as usize)
            {
                let (x, y) = self.point(layer, 1.0);
                match is_level {
                    true => canvas.text(name, (x, y + 9.0), Type::SMALL),
                    false => canvas.text(name, (x, y + 4.0), Type::SMALL.upright().right()),
                }
            }
        })
    }

    fn draw_ribbon(&self, canvas: &Canvas, ribbon: &Ribbon) {
        let [column, block] = self.widths();
        let steps = (column / 3.0).clamp(1.0, 24.0) as u32;
        let edge = |below: f64| {
            let [(x, left), (_, right)] =
                [0, 1].map(|end| self.point(ribbon.layer + end, ribbon.tops[end] + below));
            let shares = (0..=steps).map(move |step| f64::from(step) / f64::from(steps));
            shares.map(move |t| {
                (
                    x + block / 2.0 + t * (column - block),
                    left + (right - left) * t * t * (3.0 - 2.0 * t),
                )
            })
        };
        let outline = Vec::from_iter(edge(0.0).chain(edge(ribbon.height).rev()));
        let stays = ribbon.modules[0] == ribbon.modules[1];
        canvas.polygon(
            &outline,
            colour(ribbon.modules[0]).mix(if stays { 0.25 } else { 0.55 }),
        );
    }
}

/// The modules from the top. Each goes below the larger one with which it trades the most nodes, or else last.
fn order(passing: &BTreeMap<[usize; 3], usize>) -> Vec<usize> {
    let mut trade = [[0; MAX_MODULES + 1]; MAX_MODULES + 1];
    for (&[_, from, to], nodes) in passing {
        trade[from.max(to)][from.min(to)] += nodes;
    }
    let mut order: Vec<usize> = Vec::new();
    for (module, trade) in trade.iter().enumerate().skip(1) {
        let partner = (0..order.len()).max_by_key(|&place| trade[order[place]]);
        order.insert(partner.map_or(0, |place| place + 1), module);
    }
    order.push(0);
    order
}
