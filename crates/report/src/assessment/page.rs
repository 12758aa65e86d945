//! The page of an assessment, section by section.

use priormap_assess::{Assessment, Conclusion, Finding, Support};
use priormap_formats::Input;
use priormap_mapeq::Tree;
use priormap_network::Direction;
use priormap_plot::{affinities, curves, icicle, scales, width_of};
use priormap_text::message::{Message, as_flag, list};

use super::ranked::Ranked;
use super::{comparison, explorer, modules};
use crate::page::{Block, Page};
use crate::{methods, sections};

const ABOUT_TEST: &str = "A fifth of the links are hidden, modules are found in the rest, and they \
    are scored by the bits that they save in predicting the hidden links. Passing shows structure \
    beyond degrees and weights, and no more: a grid passes too. The borders between the modules tell the two apart.";

const SCALE_CAPTION: &str = "(a) The score of each model at each scale that was tried. A broad peak \
    means that coarser and finer partitions describe the network about as well, and ⟨scale⟩ or ⟨modules⟩ \
    will give them. (b) The number of modules under the first model. A level stretch \
    marks a natural scale. Both count the modules in the four fifths of the links that were searched.";

const STABILITY_CAPTION: &str = "The AMI between the recommended modules and those that are found once a share r \
    of the links is removed, with a band of one standard deviation. One module counts as 0. A high value at r = 0.5 \
    says that more of the same data would change little. A low one says only that it may.";

/// `ranked` has the recommended finding first.
pub(super) fn page(
    assessment: &Assessment,
    ranked: &[Ranked],
    input: &Input,
    arguments: &[String],
) -> Page {
    let (manifest, recommended) = (&assessment.results.manifest, &ranked[0]);
    let is_own = |finding: &Finding| finding.detection.choice() == Some(assessment.choice());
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
    blocks.extend(pictures);
    blocks.extend([
        Block::Heading("Why".into()),
        Block::Paragraph(assessment.reasons()),
    ]);
    let roles = who_links_to_whom(assessment, input.dataset.network.direction());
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
        Block::Heading("Choices in the comparison".into()),
        sections::choices(manifest),
    ]);
    comparison.retain(|_| !assessment.options.quick);
    let folds = [
        (
            methods::FOLD,
            methods::of_assessment(assessment, input).blocks,
        ),
        ("The flow between the modules", further),
        ("Have I enough data?", stability(assessment)),
        ("The test against chance, and the scale", scale(assessment)),
        ("The paper's methods", comparison),
        ("The input, and how to run it again", record),
    ];
    blocks.push(Block::Heading("More".into()));
    blocks.extend(
        folds
            .into_iter()
            .filter(|fold| !fold.1.is_empty())
            .map(|(title, blocks)| Block::Fold(title.into(), blocks)),
    );
    Page {
        title: format!("Communities in {}", manifest.config.title),
        blocks,
    }
}

/// The section on the blocks, if they are on offer.
fn who_links_to_whom(assessment: &Assessment, direction: Direction) -> Vec<Block> {
    let Some(blocks) = assessment
        .blocks
        .as_ref()
        .and_then(|finding| finding.detection.blocks())
    else {
        return Vec::new();
    };
    let caption = format!(
        "The affinity of two blocks is how many times as much weight joins them as chance would give. Up to {} blocks are \
         drawn, and affinities.csv has all. To see the blocks in the network, choose them as the scale.",
        affinities::MAX_BLOCKS
    );
    let figure = affinities::figure(
        &blocks.affinities,
        direction == Direction::Directed,
        width_of(&assessment.results),
    );
    vec![
        Block::Heading("Who links to whom".into()),
        Block::Paragraph(format!(
            "A block is a set of nodes that link to the same others. {}",
            blocks.description()
        )),
        Block::Figure {
            name: "affinities".into(),
            figure,
            caption,
        },
    ]
}

fn about_support(assessment: &Assessment) -> String {
    let support = assessment.recommended().support.as_ref();
    format!(
        "Support is the share of {} resamples, each without {}% of the links, in which a module recurs, or a node recurs in \
         its module. A module is supported if its support is at least {} and the verdict is groups, and so is a block if there \
         are roles.{} Openness is the density of links across a module's border, over that \
         beside it: 0 across a gap, and near 1 on a gradient. A module stands apart if it has that much support and its openness is \
         below its limit, which is lower where few nodes carry the links. Flow is the share of its time that a random walker \
         spends there.",
        support.map_or(assessment.options.resamples.get(), |support| support
            .resamples),
        Support::REMOVED.of(100),
        Support::ENOUGH,
        if assessment.verdict == Conclusion::Continuum {
            " So under this verdict, no module is supported."
        } else {
            ""
        },
    )
}

fn stability(assessment: &Assessment) -> Vec<Block> {
    let figure = || {
        curves::stability_at(
            assessment.recommended().method,
            "As links are lost",
            &assessment.stabilities,
            width_of(&assessment.results),
        )
    };
    let block = || Block::Figure {
        name: "stability".into(),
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
        "From the top, the levels have {} modules. A module is as wide as its flow, and bears the name of \
         a leading node. Any level below the modules of auto has not been tested against chance. \
         The rest of this page is about level {level}.",
        counts.join(", ")
    );
    let figure = icicle::figure_at(&tree, hierarchy.depth(), &ranked.dataset.names, width);
    Some([
        Block::Heading("Modules within modules".into()),
        Block::Figure {
            name: "tree".into(),
            figure,
            caption,
        },
    ])
}

fn scale(assessment: &Assessment) -> Vec<Block> {
    let choice = assessment.choice();
    let mut blocks = vec![Block::Paragraph(ABOUT_TEST.into())];
    if let Some((reason, chosen)) = choice.reason().zip(choice.chosen) {
        let mut options = chosen.listed();
        options.push(("seed", assessment.options.seed.to_string()));
        blocks.push(Block::Paragraph(format!(
            "{reason} With the same input flags, these flags of priormap detect repeat it:"
        )));
        blocks.push(Block::Command(list(&options, as_flag)));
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
