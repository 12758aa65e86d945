//! A rendered figure.

use priormap_network::sort::Sort;

/// The width of two columns in a journal: 178 mm.
pub(crate) const WIDTH: f64 = 504.0;

/// A drawing.
#[derive(Clone, Debug)]
pub struct Figure {
    pub(crate) svg: String,
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) numbers: Vec<Numbers>,
    pub(crate) warnings: Vec<String>,
}

/// The numbers behind one panel: its title, its columns, and for each curve its name and a value in each column.
#[derive(Clone, Debug)]
pub(crate) struct Numbers {
    pub(crate) title: String,
    pub(crate) columns: Vec<String>,
    pub(crate) rows: Vec<(String, Vec<Option<f64>>)>,
}

impl Numbers {
    /// From curves along the axis with this key.
    pub(crate) fn along(title: &str, key: &str, curves: Vec<(String, Vec<(f64, f64)>)>) -> Self {
        let mut places = Vec::from_iter(
            curves
                .iter()
                .flat_map(|curve| &curve.1)
                .map(|point| point.0),
        );
        places.order_by(f64::total_cmp);
        places.dedup();
        let row = |(name, points): (String, Vec<(f64, f64)>)| {
            (
                name,
                places
                    .iter()
                    .map(|&x| Some(points.iter().find(|point| point.0 == x)?.1))
                    .collect(),
            )
        };
        Self {
            title: title.into(),
            columns: places.iter().map(|x| format!("{key} = {x}")).collect(),
            rows: curves.into_iter().map(row).collect(),
        }
    }
}

impl Figure {
    /// The drawing as SVG, which may stand inside an HTML page.
    pub fn svg(&self) -> &str {
        &self.svg
    }

    /// Where it could not follow the style that was asked for.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn warning(mut self, warnings: impl IntoIterator<Item = String>) -> Self {
        self.warnings.extend(warnings);
        self
    }

    pub(crate) fn with_numbers(self, numbers: Vec<Numbers>) -> Self {
        Self { numbers, ..self }
    }

    /// A table of the means in each panel of a sweep's figure. The first row is the header.
    pub fn tables(&self) -> impl Iterator<Item = Vec<Vec<String>>> {
        self.numbers
            .iter()
            .filter(|numbers| !numbers.rows.is_empty())
            .map(
                |Numbers {
                     title,
                     columns,
                     rows,
                 }| {
                    let is_large = rows
                        .iter()
                        .flat_map(|row| row.1.iter().flatten())
                        .any(|&value| value > 1.0);
                    let text = |value: &Option<f64>| {
                        value.map_or(String::new(), |value| {
                            format!("{value:.0$}", if is_large { 1 } else { 3 })
                        })
                    };
                    let rows = rows.iter().map(|(name, values)| {
                        [name.clone()]
                            .into_iter()
                            .chain(values.iter().map(text))
                            .collect()
                    });
                    [[std::slice::from_ref(title), columns].concat()]
                        .into_iter()
                        .chain(rows)
                        .collect()
                },
            )
    }
}

/// The width that a run asks for.
pub fn width_of(results: &priormap_sweep::Results) -> f64 {
    in_points(results.manifest.config.figures.width)
}

/// A width that is given in millimetres, or else the usual one.
pub fn in_points(millimetres: Option<f64>) -> f64 {
    millimetres.map_or(WIDTH, |millimetres| (millimetres / 25.4 * 72.0).round())
}
