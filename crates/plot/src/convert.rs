//! PNG and PDF from the SVG.

use std::sync::Arc;

use resvg::{tiny_skia, usvg};

use crate::figure::Figure;
use crate::letters::fonts_for;

const DOTS_PER_INCH: f64 = 300.0;

/// A very tall figure gets fewer dots to the inch, so that it has at most this many rows of them.
const MAX_ROWS: f64 = 8000.0;

/// Without the alpha channel and with its size in print, which tiny-skia's own encoder cannot do.
fn encode(image: tiny_skia::Pixmap, width: f64) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width(), image.height());
    let per_metre = (f64::from(image.width()) / width * 72.0 / 0.0254).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Default);
    encoder.set_filter(png::FilterType::NoFilter);
    encoder
        .write_header()?
        .write_image_data(&without_alpha(image.take()))?;
    Ok(bytes)
}

/// RGB from RGBA, in place, as a page of pixels is most of a small run's memory.
fn without_alpha(mut bytes: Vec<u8>) -> Vec<u8> {
    // This crate is not optimised, so runs of white are copied whole, and the loop over other pixels makes no call.
    const WHITE: &[u8] = &[u8::MAX; 4 * 32];
    let (all, mut from, mut to) = (&mut bytes[..], 0, 0);
    while from < all.len() {
        let end = all.len().min(from + WHITE.len());
        if all[from..end] == *WHITE {
            let length = WHITE.len() / 4 * 3;
            all[to..to + length].fill(u8::MAX);
            (from, to) = (end, to + length);
        }
        while from < end {
            (all[to], all[to + 1], all[to + 2]) = (all[from], all[from + 1], all[from + 2]);
            (from, to) = (from + 4, to + 3);
        }
    }
    bytes.truncate(to);
    bytes
}

/// svg2pdf lists a page's resources in hash order, one on each line, as in `/gs3 12 0 R`. Sorting
/// such lines moves no object, and gives the same bytes every time. So does keeping to one font.
fn sort_resources(pdf: &[u8]) -> Vec<u8> {
    let is_resource = |line: &[u8]| {
        line.ends_with(b" 0 R") && matches!(line.trim_ascii_start(), [b'/', b'a'..=b'z', ..])
    };
    let mut lines: Vec<&[u8]> = pdf.split(|&byte| byte == b'\n').collect();
    lines
        .chunk_by_mut(|a, b| is_resource(a) && is_resource(b))
        .for_each(<[_]>::sort_unstable);
    lines.join(&b'\n')
}

impl Figure {
    /// The names of the [`files`](Self::files) of a figure.
    pub fn file_names(name: &str) -> [String; 3] {
        ["svg", "png", "pdf"].map(|extension| format!("{name}.{extension}"))
    }

    /// The files `NAME.svg`, `NAME.png` and `NAME.pdf`.
    pub fn files(&self, name: &str) -> [(String, Vec<u8>); 3] {
        let options = usvg::Options {
            fontdb: Arc::new(fonts_for(&self.svg)),
            dpi: 72.0,
            ..Default::default()
        };
        let tree = usvg::Tree::from_str(&self.svg, &options).expect("our SVG is well-formed");

        let zoom = (DOTS_PER_INCH / 72.0).min(MAX_ROWS / self.height);
        let mut image =
            tiny_skia::Pixmap::new((self.width * zoom) as u32, (self.height * zoom) as u32)
                .expect("the figure has an area");
        resvg::render(
            &tree,
            tiny_skia::Transform::from_scale(zoom as f32, zoom as f32),
            &mut image.as_mut(),
        );
        let png = encode(image, self.width).expect("an image with an area can be encoded");
        let convert = |embed_text| {
            svg2pdf::to_pdf(
                &tree,
                svg2pdf::ConversionOptions {
                    embed_text,
                    ..Default::default()
                },
                svg2pdf::PageOptions::default(),
            )
        };
        // A system font that cannot be embedded is drawn as outlines.
        let pdf = sort_resources(
            &convert(true)
                .or_else(|_| convert(false))
                .expect("outlines need no font"),
        );
        let [svg_name, png_name, pdf_name] = Self::file_names(name);
        [
            (svg_name, self.svg.clone().into_bytes()),
            (png_name, png),
            (pdf_name, pdf),
        ]
    }
}

#[cfg(test)]
mod tests {
    use plotters::style::{BLACK, Color};

    use super::*;
    use crate::canvas::Type;

    #[test]
    fn see_through_shapes_need_no_layers() {
        let figure = Figure::draw_at(72.0, 24.0, |canvas| {
            canvas.line(&[(0.0, 6.0), (24.0, 6.0)], BLACK.mix(0.2), 12.0);
            canvas.disc((36.0, 6.0), 6.0, BLACK.mix(0.4));
            canvas.rectangle((48.0, 0.0), (72.0, 12.0), BLACK.mix(0.6));
            canvas.text("a opacity=\"1\"", (36.0, 18.0), Type::SMALL);
        });
        assert!(figure.svg().contains("a opacity=&quot;1&quot;"));
        let [_, (_, png), (_, pdf)] = figure.files("shapes");
        assert!(!String::from_utf8_lossy(&pdf).contains("/Form"));
        let image = tiny_skia::Pixmap::decode_png(&png).unwrap();
        let greys = [50, 150, 250].map(|x| image.pixel(x, 25).unwrap().red());
        assert_eq!(greys, [204, 153, 102]);
    }
}
