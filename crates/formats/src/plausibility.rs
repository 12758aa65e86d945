//! Plausibility checks on the links as listed: rows of totals, outliers, and directions that would be lost.

use priormap_network::{Link, Network};

use crate::cells::Number;
use crate::draft::Draft;
use crate::error::{Result, quote};
use crate::table::plain;
use crate::{ReadOptions, Source};

/// Published totals are rounded, and include some unspecified partners.
const SLACK: f64 = 0.02;

/// Fewer nodes or pairs than this show a pattern by chance.
const LEAST: usize = 3;

pub(crate) fn is_total(name: &str) -> bool {
    [
        "total",
        "totals",
        "sum",
        "grandtotal",
        "all",
        "world",
        "wld",
    ]
    .contains(&&*plain(name))
}

/// Refuses a table in which a node is a total by its name and its weights. By its weights alone, it gets a warning.
pub(crate) fn check_totals(
    draft: &mut Draft,
    names: &[String],
    source: &Source,
    options: &ReadOptions,
) -> Result<()> {
    if let Some(total) = total_among(&draft.links, names) {
        let doubt = format!(
            "{} looks like a total, as its links weigh the sum of each node's others; remove its rows",
            quote(&names[total])
        );
        if is_total(&names[total]) && options.format.is_none() && !draft.first_links.is_empty() {
            let at = draft
                .links
                .iter()
                .position(|link| [link.source, link.target].contains(&(total as u32)));
            return Err(source.error_at(
                draft.origins[at.unwrap_or(0)].0 as usize,
                format!("{doubt}, or give ⟨input_format=links⟩ if it is a node"),
            ));
        }
        draft.warn(source.error(format!("{doubt} if it is no node")));
    }

    Ok(())
}

/// A node whose link with most others weighs as much as all their other links together.
fn total_among(links: &[Link], names: &[String]) -> Option<usize> {
    [false, true].into_iter().find_map(|is_source| {
        let ends = |link: &Link| {
            if is_source {
                (link.target as usize, link.source as usize)
            } else {
                link.ends()
            }
        };
        let mut strengths = vec![0.0; names.len()];
        links
            .iter()
            .for_each(|link| strengths[ends(link).1] += link.weight);
        let total = (0..names.len()).max_by(|&a, &b| strengths[a].total_cmp(&strengths[b]))?;
        // It has half of the weight, or a third if there are totals on both sides.
        if 4.0 * strengths[total] < strengths.iter().sum() {
            return None;
        }
        let mut sums = vec![(0.0, 0.0, 0); names.len()];
        for (link, (own, other)) in links.iter().zip(links.iter().map(ends)) {
            let (whole, parts, count) = &mut sums[own];
            *(if other == total { whole } else { parts }) += link.weight;
            *count += usize::from(other != total);
        }
        sums.retain(|sum| sum.2 > 1);
        // An extract may have lost some of the parts, and then only the name tells.
        let most = if is_total(&names[total]) {
            f64::INFINITY
        } else {
            1.0 + SLACK
        };
        let agreeing = sums
            .iter()
            .filter(|(whole, parts, _)| (1.0 - SLACK..=most).contains(&(whole / parts)))
            .count();
        (agreeing >= LEAST && 2 * agreeing > sums.len()).then_some(total)
    })
}

/// Each link as its lower end, its higher end, and a last bit for its direction.
fn sorted_pairs<'a>(links: impl Iterator<Item = &'a Link>) -> Vec<u64> {
    let key = |link: &Link| {
        let (low, high) = (link.source.min(link.target), link.source.max(link.target));
        u64::from(low) << 33 | u64::from(high) << 1 | u64::from(link.source < link.target)
    };
    let mut pairs = Vec::from_iter(links.map(key));
    pairs.sort_unstable();
    pairs
}

/// Whether each pair is listed equally often in both directions.
pub(crate) fn lists_both_ways(links: &[Link]) -> bool {
    let others = || links.iter().filter(|link| link.source != link.target);
    let upward = others().filter(|link| link.source < link.target).count();
    let is_even = |pair: &[u64]| 2 * pair.iter().filter(|&&key| key & 1 == 1).count() == pair.len();
    upward > 0
        && 2 * upward == others().count()
        && sorted_pairs(others())
            .chunk_by(|a, b| a >> 1 == b >> 1)
            .all(is_even)
}

/// The number of pairs that are listed both ways, if that is at least a tenth of all.
pub(crate) fn many_both_ways(links: &[Link]) -> Option<usize> {
    let mut pairs = sorted_pairs(links.iter().filter(|link| link.weight > 0.0));
    pairs.dedup();
    let both = pairs
        .windows(2)
        .filter(|two| two[0] >> 1 == two[1] >> 1)
        .count();
    (both >= LEAST && 10 * both >= pairs.len() - both).then_some(both)
}

pub(crate) fn about_outliers(network: &Network, names: &[String]) -> Option<String> {
    let fence = network.outlier_fence()?;
    let outliers = network
        .links()
        .iter()
        .filter(|link| link.weight > fence && link.source != link.target);
    let heaviest = outliers
        .clone()
        .max_by(|a, b| a.weight.total_cmp(&b.weight))?;
    let [source, target] =
        [heaviest.source, heaviest.target].map(|node| quote(&names[node as usize]));
    let others = match outliers.count() - 1 {
        0 => "is an outlier that outweighs".into(),
        more => format!("and {more} more are outliers that outweigh"),
    };
    Some(format!(
        "the link {source} – {target} ({}) {others} all other links together; `auto`, `blocks` and the tests lower such \
         weights to {}, and the other methods take them as they are; check them",
        Number(heaviest.weight),
        Number(fence)
    ))
}
