//! One `[[network]]` of a config.

use std::num::NonZeroU32;
use std::path::PathBuf;

use priormap_mapeq::Method;
use priormap_network::Fraction;
use priormap_network::keys::Kind;
use priormap_network::sort::Sort;
use priormap_subsample::Unit;
use priormap_text::FormatError;
use priormap_text::settings::{Table, Value};

use crate::config::generator::{Chosen, combinations};
use crate::config::keyed::{setting, text_of};
use crate::config::lists::fractions;
use crate::config::origin::{self, Origin};
use crate::config::series::{is_narrowed, refuse_unused, series, varied};
use crate::{Convention, DetectorName, Redraw, Series, Settings, Variant, with_axes};

type Result<T> = std::result::Result<T, FormatError>;

pub(super) fn network_keys() -> Vec<&'static str> {
    with_axes(&[
        "name",
        "title",
        "lfr",
        "random",
        "dataset",
        "r",
        "repetitions",
        "methods",
        "thinning",
        "weight_scale",
        "rewire",
        "prior",
        "near_columns",
    ])
}

#[derive(Clone, Debug)]
pub(crate) struct NetworkConfig {
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) origin: Origin,
    pub(crate) series: Vec<Series>,
    pub(crate) thinning: Unit,
    pub(crate) weight_scale: Option<f64>,
    pub(crate) rewire: bool,
    /// The file of pseudo-counts.
    pub(crate) prior: Option<PathBuf>,
    pub(crate) near_columns: Vec<String>,
    pub(crate) redraw: Option<Redraw>,
    pub(crate) r: Option<Vec<Fraction>>,
    pub(crate) repetitions: Option<NonZeroU32>,
    pub(crate) variant: Option<Variant>,
    /// To blame for what shows only once the network is read.
    pub(crate) table: Table,
}

impl NetworkConfig {
    /// Runs a detector too, along each of the network's axes that apply to it.
    pub(super) fn add_detector(
        &mut self,
        name: DetectorName,
        top: &Table,
        settings: &Settings,
    ) -> Result<()> {
        let mut more = varied(
            vec![Series::of_detector(name)],
            &self.table,
            top,
            &self.origin,
            settings,
        )?;
        more.order_by_key(|series| series.damage);
        self.series.extend(more);
        Ok(())
    }

    /// Its name in the config.
    pub(super) fn shared_name(&self) -> &str {
        self.variant
            .as_ref()
            .map_or(&self.name, |variant| &variant.name)
    }

    /// Reads a network's table, once for each combination of the values that it lists. `top` is the whole config,
    /// whose keys it may inherit.
    pub(super) fn read_all(own: &Table, top: &Table, settings: &Settings) -> Result<Vec<Self>> {
        own.allow(&[network_keys(), origin::file_keys()].concat())?;
        let all = own
            .optional("lfr", |lfr| combinations(lfr.table()?))?
            .unwrap_or(vec![Chosen::new()]);
        all.into_iter()
            .map(|chosen| Self::read(own, chosen, top, settings))
            .collect()
    }

    fn read(own: &Table, chosen: Chosen, top: &Table, settings: &Settings) -> Result<Self> {
        let (origin, usual_name, table) = origin::read(own, top, &chosen, settings.seed)?;
        let name = table
            .optional("name", Value::text)?
            .map_or(usual_name, String::from);
        if name.is_empty() || name.len() > 200 {
            return Err(table.error("`name` must have from 1 to 200 letters"));
        }
        let usual_title = origin.recipe().map_or(&*name, |recipe| recipe.title);
        let title = table
            .optional("title", Value::text)?
            .unwrap_or(usual_title)
            .into();
        let series = series(&table, top, &origin, settings)?;
        refuse_unused(&table, top, |_| series.clone())?;
        if settings.conventions.has(Convention::NestedThinning)
            && series.iter().any(|series| series.damage.is_some())
        {
            let value = table
                .get("damage")
                .or(top.get("damage"))
                .expect("a series has it");
            let problem = "has no meaning under the convention `nested-thinning`, unless it is `observations`";
            return Err(value.error(format!("{problem}; remove one of the two")));
        }
        let (rewire, redraw) = rewiring(&table, &origin)?;
        let uses = [
            (
                "prior",
                "priormap's map equations",
                Series::takes_pseudo_counts as fn(Series) -> bool,
            ),
            ("near_columns", "the method `learned`", |series| {
                series.own_method() == Some(Method::Learned)
            }),
        ];
        for (key, users, is_used) in uses {
            let is_excused = is_narrowed(&table, "methods")
                || is_narrowed(top, "methods")
                || series.iter().copied().any(is_used);
            if let Some(value) = table.get(key).filter(|_| !is_excused) {
                return Err(value.error(format!("has no effect here, as it applies only to {users}; remove it, or add to `methods`")));
            }
        }
        let near_columns = table.optional("near_columns", |value| text_of(value, Kind::List))?;
        let variant = Variant {
            name,
            title,
            values: chosen,
        };
        Ok(Self {
            prior: table.optional("prior", Value::path)?,
            near_columns: near_columns
                .iter()
                .flat_map(|text| text.split([',', '\n']))
                .map(String::from)
                .collect(),
            rewire,
            redraw,
            r: table.optional("r", |value| own_r(value, top, settings))?,
            repetitions: table
                .optional("repetitions", |value| own_repetitions(value, top, settings))?
                .flatten(),
            thinning: table.optional("thinning", setting)?.unwrap_or_default(),
            weight_scale: table.optional("weight_scale", positive)?,
            name: variant.after(&variant.name, ""),
            title: variant.after(&variant.title, ""),
            variant: (!variant.values.is_empty()).then_some(variant),
            origin,
            series,
            table,
        })
    }
}

/// Whether the network is rewired once, and how it is drawn anew for each sample.
fn rewiring(table: &Table, origin: &Origin) -> Result<(bool, Option<Redraw>)> {
    match (origin, table.get("rewire"), table.get("weight_scale")) {
        (Origin::Random { .. }, None, None) => Ok((false, Some(Redraw::SameSize))),
        (Origin::Random { .. }, Some(value), _) | (Origin::Random { .. }, _, Some(value)) => {
            Err(value.error("has no effect on a random network; remove it"))
        }
        (_, None, _) => Ok((false, None)),
        (_, Some(value), _) if value.text() == Ok("each") => Ok((true, Some(Redraw::SameDegrees))),
        (_, Some(value), _) => {
            let wrong = |_| value.error("must be true, false, or \"each\" for anew in each sample");
            Ok((value.flag().map_err(wrong)?, None))
        }
    }
}

fn own_r(value: &Value, top: &Table, settings: &Settings) -> Result<Vec<Fraction>> {
    let own = fractions(value)?;
    match own.iter().find(|r| !settings.r.contains(r)) {
        Some(r) if !is_narrowed(top, "r") => Err(value.error(format!(
            "picks from the values of the whole config, which lack {r}; add it above the first [[network]]"
        ))),
        _ => Ok(own),
    }
}

fn own_repetitions(value: &Value, top: &Table, settings: &Settings) -> Result<Option<NonZeroU32>> {
    let own = value.whole(1..=u32::MAX.into())? as u32;
    if own > settings.repetitions.get() && !is_narrowed(top, "repetitions") {
        return Err(value.error(format!(
            "can only lower the whole config's {}; raise that above the first [[network]]",
            settings.repetitions
        )));
    }
    Ok(NonZeroU32::new(own))
}

fn positive(value: &Value) -> Result<f64> {
    let number = value.number()?;
    if number > 0.0 {
        Ok(number)
    } else {
        Err(value.error("must be above 0"))
    }
}
