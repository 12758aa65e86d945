//! Shapes and text on a plotters drawing area.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Once;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::figure::{Figure, WIDTH};

/// plotters rounds to whole pixels, so each point is this many.
const SCALE: f64 = 20.0;

/// plotters takes a font's size to be its line height, which is this many times its em.
const LINE_HEIGHT: f64 = 1.24;

/// The distance between the lines of a title.
pub(crate) const TITLE_LINE: f64 = 10.0;

const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";

pub(crate) const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);
pub(crate) const GREY: RGBColor = RGBColor(0x88, 0x88, 0x88);

/// The fraction of a turn between successive seeds of a sunflower, which fill a disc evenly.
pub(crate) const GOLDEN_TURN: f64 = 0.381_966_011_250_105;

pub(crate) type Point = (f64, f64);

thread_local! {
    /// The width of each text at each size. A layout measures the same labels many times, and kerning is slow.
    static WIDTHS: RefCell<HashMap<(String, u64), f64>> = RefCell::default();
}

/// How to set a text. It is centred vertically on its point.
#[derive(Clone, Copy)]
pub(crate) struct Type {
    pub(crate) size: f64,
    align: HPos,
    upright: bool,
    colour: RGBColor,
}

impl Type {
    pub(crate) const SMALL: Self = Self {
        size: 7.0,
        align: HPos::Center,
        upright: false,
        colour: INK,
    };
    pub(crate) const NORMAL: Self = Self {
        size: 8.0,
        ..Self::SMALL
    };

    pub(crate) fn left(self) -> Self {
        Self {
            align: HPos::Left,
            ..self
        }
    }

    pub(crate) fn right(self) -> Self {
        Self {
            align: HPos::Right,
            ..self
        }
    }

    pub(crate) fn upright(self) -> Self {
        Self {
            upright: true,
            ..self
        }
    }

    /// The same type, or a smaller one in which the text is no longer than `length`.
    pub(crate) fn within(self, text: &str, length: f64) -> Self {
        Self {
            size: self.size * (length / self.width(text)).min(1.0),
            ..self
        }
    }

    pub(crate) fn coloured(self, colour: RGBColor) -> Self {
        Self { colour, ..self }
    }

    fn font(self) -> FontDesc<'static> {
        static REGISTER: Once = Once::new();
        REGISTER.call_once(|| {
            let registered =
                plotters::style::register_font(FAMILY, FontStyle::Normal, dejavu::sans::regular());
            assert!(registered.is_ok(), "the embedded font is valid");
        });
        FontDesc::new(
            FontFamily::Name(FAMILY),
            self.size * LINE_HEIGHT * SCALE,
            FontStyle::Normal,
        )
    }

    pub(crate) fn width(self, text: &str) -> f64 {
        // The font has no East Asian letters. Those that stand in for them are about twice as wide.
        let wide = text.chars().filter(|&c| c >= '\u{2e80}').count() as f64;
        let measure = || {
            self.font()
                .box_size(text)
                .map_or(0.0, |size| f64::from(size.0) / SCALE)
        };
        let key = (text.into(), self.size.to_bits());
        WIDTHS.with_borrow_mut(|widths| *widths.entry(key).or_insert_with(measure))
            + 0.4 * self.size * wide
    }
}

pub(crate) struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

fn pixel((x, y): Point) -> (i32, i32) {
    ((x * SCALE).round() as i32, (y * SCALE).round() as i32)
}

fn stroke(colour: impl Color, width: f64) -> ShapeStyle {
    colour.stroke_width((width * SCALE).round() as u32)
}

fn drawn<E: std::fmt::Debug>(result: Result<(), E>) {
    result.expect("drawing into a string cannot fail");
}

impl Figure {
    pub(crate) fn draw(height: f64, draw: impl FnOnce(&Canvas)) -> Self {
        Self::draw_at(WIDTH, height, draw)
    }

    pub(crate) fn draw_at(width: f64, height: f64, draw: impl FnOnce(&Canvas)) -> Self {
        Self::draw_zoomed(width, height.ceil(), 1.0, draw)
    }

    /// The figure is `zoom` times as large in print as it is drawn.
    pub(crate) fn draw_zoomed(
        width: f64,
        height: f64,
        zoom: f64,
        draw: impl FnOnce(&Canvas),
    ) -> Self {
        let mut svg = String::new();
        let (columns, rows) = pixel((width, height));
        {
            let canvas = Canvas(
                SVGBackend::with_string(&mut svg, (columns as u32, rows as u32))
                    .into_drawing_area(),
            );
            canvas.rectangle((0.0, 0.0), (width, height), WHITE);
            draw(&canvas);
            drawn(canvas.0.present());
        }
        let [width, height] = [width, height].map(|length| (length * zoom).round());
        let in_points =
            format!("width=\"{width}pt\" height=\"{height}pt\" stroke-linejoin=\"round\"");
        // Each shape has a stroke or a fill, so this looks the same. But a shape with an `opacity` of its own is drawn on a
        // separate layer, and thousands of those take a minute as PNG and megabytes as PDF.
        let svg = svg
            .replace(
                "fill=\"none\" opacity=\"",
                "fill=\"none\" stroke-opacity=\"",
            )
            .replace(" opacity=\"", " fill-opacity=\"");
        Self {
            svg: svg.replacen(
                &format!("width=\"{columns}\" height=\"{rows}\""),
                &in_points,
                1,
            ),
            width,
            height,
            numbers: Vec::new(),
            warnings: Vec::new(),
        }
    }
}

impl Canvas<'_> {
    pub(crate) fn line(&self, points: &[Point], colour: impl Color, width: f64) {
        drawn(self.0.draw(&PathElement::new(
            points.iter().copied().map(pixel).collect::<Vec<_>>(),
            stroke(colour, width),
        )));
    }

    /// A line of dashes `dash` long and 2 apart.
    pub(crate) fn dashes(&self, points: &[Point], colour: impl Color, width: f64, dash: f64) {
        let (dash, gap) = pixel((dash, 2.0));
        drawn(self.0.draw(&plotters::element::DashedPathElement::new(
            points.iter().copied().map(pixel).collect::<Vec<_>>(),
            dash,
            gap,
            stroke(colour, width),
        )));
    }

    pub(crate) fn polygon(&self, points: &[Point], colour: impl Color) {
        drawn(self.0.draw(&Polygon::new(
            points.iter().copied().map(pixel).collect::<Vec<_>>(),
            colour.filled(),
        )));
    }

    pub(crate) fn rectangle(&self, from: Point, to: Point, colour: impl Color) {
        drawn(
            self.0
                .draw(&Rectangle::new([pixel(from), pixel(to)], colour.filled())),
        );
    }

    pub(crate) fn disc(&self, centre: Point, radius: f64, colour: impl Color) {
        drawn(self.0.draw(&Circle::new(
            pixel(centre),
            (radius * SCALE).round() as i32,
            colour.filled(),
        )));
    }

    pub(crate) fn text(&self, text: &str, at: Point, kind: Type) {
        // XML has no way to write these.
        let text: String = text
            .chars()
            .map(|c| {
                if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') {
                    ' '
                } else {
                    c
                }
            })
            .collect();
        let font = kind.font().transform(if kind.upright {
            FontTransform::Rotate270
        } else {
            FontTransform::None
        });
        drawn(
            self.0.draw_text(
                &text,
                &font
                    .color(&kind.colour)
                    .pos(Pos::new(kind.align, VPos::Center)),
                pixel(at),
            ),
        );
    }

    /// A panel's letter and title, whose last line starts at a point. It is never cut short.
    pub(crate) fn title(&self, index: Option<usize>, title: &str, (x, y): Point, width: f64) {
        for (above, line) in (0..).zip(title_lines(index, title, width).iter().rev()) {
            self.text(
                line,
                (x, y - TITLE_LINE * f64::from(above)),
                Type::NORMAL.left(),
            );
        }
    }
}

/// The point at this distance from a centre, `turns` whole turns clockwise from the top.
pub(crate) fn around((x, y): Point, radius: f64, turns: f64) -> Point {
    let angle = turns * std::f64::consts::TAU;
    (x + radius * libm::sin(angle), y - radius * libm::cos(angle))
}

/// A parabola between two points, pulled towards a third.
pub(crate) fn bow(from: Point, pull: Point, to: Point) -> Vec<Point> {
    let mix = |t: f64, a: f64, b: f64, c: f64| {
        (1.0 - t) * (1.0 - t) * a + 2.0 * t * (1.0 - t) * b + t * t * c
    };
    (0..=16)
        .map(|step| f64::from(step) / 16.0)
        .map(|t| (mix(t, from.0, pull.0, to.0), mix(t, from.1, pull.1, to.1)))
        .collect()
}

pub(crate) fn title_lines(index: Option<usize>, title: &str, width: f64) -> Vec<String> {
    let letter = index.map_or(String::new(), |index| panel_letter(index) + " ");
    Type::NORMAL.wrap(&(letter + title), width)
}

/// "(a)", "(b)" and so on.
fn panel_letter(index: usize) -> String {
    if index < 26 {
        format!("({})", char::from(b'a' + index as u8))
    } else {
        format!("({})", index + 1)
    }
}
