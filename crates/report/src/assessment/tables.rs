//! The CSV files of an assessment.

use priormap_assess::Assessment;
use priormap_formats::write::{cell, or_empty};

use super::ranked::Ranked;
use crate::page::row;

const METHOD_COLUMNS: &str = "method,recommended,modules,supported_modules,codelength,\
                              held_out_savings,held_out_low,held_out_high,margin";

/// A row for each method.
pub(super) fn methods(assessment: &Assessment) -> String {
    // The paper's methods come first, so that their rows and columns keep their places.
    let findings: Vec<_> = assessment
        .findings
        .iter()
        .chain([&assessment.auto])
        .chain(
            assessment
                .blocks
                .iter()
                .filter(|blocks| blocks.method != assessment.auto.method),
        )
        .collect();
    let mut text = String::from(METHOD_COLUMNS);
    text.extend(
        findings
            .iter()
            .map(|other| format!(",ami_{}", other.method)),
    );
    text.push('\n');
    for finding in &findings {
        let mut cells = row![
            finding.method,
            finding.method == assessment.recommended().method,
            finding.solution.modules,
            finding.supported_modules(),
            finding.solution.codelength,
            or_empty(finding.held_out.map(|savings| savings.value)),
            or_empty(finding.held_out.map(|savings| savings.low)),
            or_empty(finding.held_out.map(|savings| savings.high)),
            or_empty(finding.margin),
        ];
        cells.extend(
            findings
                .iter()
                .map(|other| finding.agreement(other).to_string()),
        );
        text += &(cells.join(",") + "\n");
    }
    text
}

/// A row for each module of each method.
pub(super) fn modules(all: &[Ranked]) -> String {
    let mut text = String::from(
        "method,module,nodes,flow,support,top_node,supported,openness,openness_limit,stands_apart\n",
    );
    for ranked in all {
        let method = ranked.finding.method;
        for (rank, (flow, members)) in (1..).zip(ranked.ranking.modules()) {
            if ranked.is_in_none(members[0]) {
                continue;
            }
            let support = or_empty(ranked.module_support(members));
            let (finding, module) = (ranked.finding, ranked.module_of(members));
            let (supported, apart) = (finding.supports(module), finding.stands_apart(module));
            let openness = or_empty(finding.openness(module).map(|openness| openness.value));
            let limit = or_empty(finding.openness(module).map(|openness| openness.limit));
            let top_node = cell(ranked.name(members[0]));
            text += &format!(
                "{method},{rank},{},{},{support},{top_node},{supported},{openness},{limit},{apart}\n",
                members.len(),
                flow.visit
            );
        }
    }
    text
}

/// A row for each border between the recommended modules.
pub(super) fn borders(assessment: &Assessment) -> String {
    let row = |([a, b], openness): ([usize; 2], f64)| format!("{a},{b},{openness}\n");
    "module_a,module_b,openness\n".to_owned()
        + &String::from_iter(assessment.borders().into_iter().map(row))
}

/// A row for each pair of blocks, if they are on offer.
pub(super) fn affinities(assessment: &Assessment) -> Option<String> {
    let blocks = assessment.blocks.as_ref()?.detection.blocks()?;
    let rows = blocks.affinities.iter();
    let rows = rows.map(|pair| {
        format!(
            "{},{},{},{},{}\n",
            pair.blocks[0], pair.blocks[1], pair.value, pair.share, pair.observed
        )
    });
    Some("block_a,block_b,affinity,share,observed\n".to_owned() + &String::from_iter(rows))
}

/// A row for each node under each method.
pub(super) fn support(all: &[Ranked]) -> String {
    let mut text = String::from("method,node,module,flow,support,otherwise\n");
    for ranked in all {
        let method = ranked.finding.method;
        let rates = ranked.finding.detection.visit_rates();
        for (rank, (_, members)) in (1..).zip(ranked.ranking.modules()) {
            for &node in members {
                let name = cell(ranked.name(node));
                let rank = or_empty(Some(rank).filter(|_| !ranked.is_in_none(node)));
                let support = or_empty(ranked.node_support(node));
                text += &format!(
                    "{method},{name},{rank},{},{support},{}\n",
                    rates[node],
                    or_empty(ranked.otherwise(node))
                );
            }
        }
    }
    text
}
