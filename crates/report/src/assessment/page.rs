//! The page of an assessment, section by section.

use priormap_assess::{Assessment, Conclusion, Finding, Support};
use priormap_formats::Input;
use priormap_mapeq::Tree;
use priormap_network::Direction;
use priormap_plot::{affinities, curves, icicle, scales, width_of};
use priormap_text::Criterion;
use priormap_text::message::{Message, shell_words};

use super::figures::Optional;
use super::ranked::Ranked;
use super::{comparison, explorer, modules};
use crate::page::{Block, Page, row};
use crate::{methods, sections};

const ABOUT_TEST: &str = "Each split holds out 20% of the links. Modules are fitted to the rest and scored by their held-out \
    log-likelihood gain over a degree-corrected null model. A significant gain shows structure beyond degrees and weights, \
    which a lattice has too; border openness then distinguishes communities from a continuum.";

const SCALE_CAPTION: &str = "(a) Held-out gain of each candidate model. A broad peak means that coarser and finer partitions \
    predict about as well; ⟨scale⟩ or ⟨modules⟩ selects them. (b) Number of modules under the first model. \
    A plateau marks a natural scale. Both panels count the modules in the training links.";

const STABILITY_CAPTION: &str = "AMI between the recommended partition and that obtained after removing a fraction r \
    of the links (mean and standard deviation). A single module scores 0. A high value at r = 0.5 \
    suggests that more data would change little; a low value is inconclusive.";

/// `ranked` has the recommended finding first. The page links to the `files`.
pub(super) fn page(
    assessment: &Assessment,
    ranked: &[Ranked],
    input: &Input,
    arguments: &[String],
    files: Vec<String>,
) -> Page {
    let (manifest, recommended) = (&assessment.results.manifest, &ranked[0]);
    let is_own =
        |finding: &Finding| finding.detection.choice() == assessment.auto.detection.choice();
    let own = assessment.scales.iter().find(|scale| is_own(&scale.1));
    let own = match assessment.verdict {
        Conclusion::Roles => "blocks",
        _ => own.map_or("recommended", |scale| scale.0.name()),
    };
    let named = assessment
        .scales
        .iter()
        .map(|(scale, finding)| (scale.name(), finding));
    let named = named.chain(assessment.blocks.iter().map(|finding| ("blocks", finding)));
    let others = named.filter(|(name, _)| *name != own);
    let others =
        Vec::from_iter(others.map(|(name, finding)| (name, Ranked::new(finding, &input.dataset))));
    let scales: Vec<_> = [(own, recommended)]
        .into_iter()
        .chain(others.iter().map(|(name, ranked)| (*name, ranked)))
        .collect();

    let width = width_of(&assessment.results);
    let [pictures, further] = explorer::pictures(&scales, width);
    let lead = assessment.lead();
    let mut blocks = Vec::from_iter(sections::warnings(&input.warnings));
    blocks.push(Block::Callout(format!(
        "Verdict: {}. {lead} {}",
        assessment.verdict.name(),
        assessment.next_step()
    )));
    blocks.push(Block::Paragraph(format!("Model: {}.", assessment.model())));
    blocks.extend(pictures);
    blocks.extend([
        Block::Heading("Tests".into()),
        Block::Table(Criterion::table(&assessment.criteria())),
    ]);
    blocks.extend(recommended.finding.detection.prior_shares().map(|shares| {
        let rows = shares
            .iter()
            .map(|(kernel, share)| vec![kernel.name().into(), format!("{share:.2}")]);
        Block::Table(
            [row!["Kernel of the prior", "Share of held-out links"]]
                .into_iter()
                .chain(rows)
                .collect(),
        )
    }));
    blocks.extend(assessment.notes().into_iter().map(Block::Paragraph));
    let roles = block_affinities(assessment, input.dataset.network.direction());
    let [before, after] = if own == "blocks" {
        [roles, Vec::new()]
    } else {
        [Vec::new(), roles]
    };
    blocks.extend(before);
    let listed = Vec::from_iter(scales.iter().filter(|(_, ranked)| ranked.has_modules()));
    blocks.extend((!listed.is_empty()).then(|| Block::Paragraph(about_support(assessment))));
    blocks.extend(
        listed
            .iter()
            .flat_map(|(name, ranked)| modules::tables(name, ranked, *name == own)),
    );
    blocks.extend(
        tree_section(recommended, width)
            .filter(|_| recommended.has_modules())
            .into_iter()
            .flatten(),
    );
    blocks.extend(after);
    let mut record = vec![Block::List(input.understood.clone())];
    record.extend((!arguments.is_empty()).then(|| sections::command(arguments)));
    let mut comparison = comparison::sections(assessment);
    comparison.extend([
        Block::Heading("Conventions".into()),
        sections::choices(manifest),
    ]);
    comparison.retain(|_| !assessment.options.quick);
    let flows = format!("Flow between {}s", recommended.nouns()[0]);
    let folds = [
        (
            methods::FOLD,
            methods::of_assessment(assessment, input).blocks,
        ),
        (&flows, further),
        ("Stability under subsampling", stability(assessment)),
        ("Significance and model selection", scale(assessment)),
        ("Comparison with the map equation", comparison),
        ("Input and command", record),
    ];
    blocks.push(Block::Heading("Details".into()));
    blocks.extend(
        folds
            .into_iter()
            .filter(|fold| !fold.1.is_empty())
            .map(|(title, blocks)| Block::Fold(title.into(), blocks)),
    );
    blocks.push(Block::Links(files));
    Page {
        title: format!("Communities in {}", manifest.config.title),
        blocks,
    }
}

/// The section on the blocks, if they are on offer.
fn block_affinities(assessment: &Assessment, direction: Direction) -> Vec<Block> {
    let Some(blocks) = assessment
        .blocks
        .as_ref()
        .and_then(|finding| finding.detection.blocks())
    else {
        return Vec::new();
    };
    let caption = format!(
        "Observed weight between two blocks relative to its expectation under the null model, on square-root weights. Grey \
         cells have no link. Up to {} blocks are drawn; affinities.csv lists all, with the smoothed ratio that the model \
         uses. To colour the network by block, select blocks as the scale.",
        affinities::MAX_BLOCKS
    );
    let figure = affinities::figure(
        &blocks.affinities,
        direction == Direction::Directed,
        width_of(&assessment.results),
    );
    vec![
        Block::Heading("Block affinities".into()),
        Block::Paragraph(format!(
            "Nodes in a block are stochastically equivalent. {}",
            blocks.description()
        )),
        Block::Figure {
            name: Optional::Affinities.to_string(),
            figure,
            caption,
        },
    ]
}

fn about_support(assessment: &Assessment) -> String {
    let support = assessment.recommended().support.as_ref();
    format!(
        "Support is the fraction of {} resamples, each without {}% of the links, in which a module is recovered (Jaccard index \
         above 0.5). A module is supported if its support is at least {} and the verdict is groups (for a block, if there are \
         roles).{} Openness is the link density across a module's border relative to that within the adjacent modules: 0 across \
         a gap and near 1 on a gradient. A module stands apart, or is well separated, if it has that support and its openness is \
         below its limit, which is lower where few nodes carry the links. Flow is the random walk's stationary visit rate.",
        support.map_or(assessment.options.resamples.get(), |support| support
            .resamples),
        Support::REMOVED.of(100),
        Support::ENOUGH,
        if assessment.verdict == Conclusion::Continuum {
            " The verdict is continuum, so no module is supported, however high its support."
        } else {
            ""
        },
    )
}

fn stability(assessment: &Assessment) -> Vec<Block> {
    let figure = || {
        curves::stability_at(
            assessment.recommended().method,
            "Stability under subsampling",
            &assessment.stabilities,
            width_of(&assessment.results),
        )
    };
    let block = || Block::Figure {
        name: Optional::Stability.to_string(),
        figure: figure(),
        caption: STABILITY_CAPTION.into(),
    };
    Vec::from_iter((!assessment.stabilities.is_empty()).then(block))
}

fn tree_section(ranked: &Ranked, width: f64) -> Option<[Block; 2]> {
    let detection = &ranked.finding.detection;
    let hierarchy = detection.hierarchy()?;
    let tree = Tree::new(&detection.flows(&ranked.dataset.network), hierarchy);
    let counts: Vec<String> = detection
        .level_counts()?
        .iter()
        .map(usize::to_string)
        .collect();
    let level = detection.options().multilevel?.place(hierarchy.depth()) + 1;
    let caption = format!(
        "Icicle plot of the hierarchy, with {} modules from the top level down. Width is flow, and each module is named \
         after a top node. Levels below the selected model's were not tested for significance. \
         The rest of this page describes level {level}.",
        counts.join(", ")
    );
    let figure = icicle::figure_at(&tree, hierarchy.depth(), &ranked.dataset.names, width);
    Some([
        Block::Heading("Module hierarchy".into()),
        Block::Figure {
            name: Optional::Tree.to_string(),
            figure,
            caption,
        },
    ])
}

fn scale(assessment: &Assessment) -> Vec<Block> {
    let choice = assessment.choice();
    let mut blocks = vec![Block::Paragraph(ABOUT_TEST.into())];
    let is_given = assessment.options.given_method().is_some();
    let reason = if is_given {
        Some("The method was given, so no model was selected.".into())
    } else {
        choice.reason()
    };
    if let Some((reason, chosen)) = reason.zip(choice.chosen) {
        let mut flags = chosen.flags();
        flags.extend(["--seed".into(), assessment.options.seed.to_string()]);
        blocks.push(Block::Paragraph(format!(
            "{reason} To reproduce it, pass these flags and the same input flags to priormap detect:"
        )));
        blocks.push(Block::Command(shell_words(&flags)));
    }
    if is_given {
        return blocks;
    }
    let rows = assessment.scale_rows();
    blocks.extend((!rows.is_empty()).then_some(Block::Table(rows)));
    blocks.push(Block::Figure {
        name: "scale".into(),
        figure: scales::figure_at(choice, width_of(&assessment.results)),
        caption: Message::new(SCALE_CAPTION).to_string(),
    });
    blocks
}
