//! `methods.md`: a paragraph on what was run and found, for a researcher to adapt, and the works that it cites.

use priormap_assess::{Assessment, Conclusion, Support};
use priormap_formats::{Input, Layered};
use priormap_layers::{Options, Order, Study};
use priormap_mapeq::Method;
use priormap_network::Direction;
use priormap_text::message::{and_list, as_flag, list};

use crate::page::{Block, Page};

/// The first line of the file.
pub const METHODS_HEADING: &str = "# Methods";

/// Its heading on a page.
pub(crate) const FOLD: &str = "A paragraph for your paper, as in methods.md";

/// Each work, as the text cites it and as the list has it.
const WORKS: [[&str; 2]; 10] = [
    [
        "Hennig 2007",
        "Hennig, C. (2007). Cluster-wise assessment of cluster stability. Comput. Stat. Data Anal. 52: 258.",
    ],
    [
        "Karrer and Newman 2011",
        "Karrer, B. and Newman, M. E. J. (2011). Stochastic blockmodels and community structure in networks. \
         Phys. Rev. E 83: 016107.",
    ],
    [
        "Kheirkhahzadeh et al. 2016",
        "Kheirkhahzadeh, M., Lancichinetti, A. and Rosvall, M. (2016). Efficient community detection of network flows for \
         varying Markov times and bipartite networks. Phys. Rev. E 93: 032309.",
    ],
    [
        "Li et al. 2020",
        "Li, T., Levina, E. and Zhu, J. (2020). Network cross-validation by edge sampling. Biometrika 107: 257.",
    ],
    [
        "Mucha et al. 2010",
        "Mucha, P. J., Richardson, T., Macon, K., Porter, M. A. and Onnela, J.-P. (2010). Community structure in \
         time-dependent, multiscale, and multiplex networks. Science 328: 876.",
    ],
    [
        "Newman and Girvan 2004",
        "Newman, M. E. J. and Girvan, M. (2004). Finding and evaluating community structure in networks. Phys. Rev. E 69: 026113.",
    ],
    [
        "Reichardt and Bornholdt 2006",
        "Reichardt, J. and Bornholdt, S. (2006). Statistical mechanics of community detection. Phys. Rev. E 74: 016110.",
    ],
    [
        "Rosvall and Bergstrom 2008",
        "Rosvall, M. and Bergstrom, C. T. (2008). Maps of random walks on complex networks reveal community structure. \
         PNAS 105: 1118.",
    ],
    [
        "Smiljanić et al. 2021",
        "Smiljanić, J., Blöcker, C., Edler, D. and Rosvall, M. (2021). Mapping flows on weighted and directed networks with \
         incomplete observations. J. Complex Netw. 9: cnab044.",
    ],
    [
        "Wasserman et al. 2020",
        "Wasserman, L., Ramdas, A. and Balakrishnan, S. (2020). Universal inference. PNAS 117: 16880.",
    ],
];

pub(crate) fn of_assessment(assessment: &Assessment, input: &Input) -> Page {
    let (options, finding) = (assessment.options, assessment.recommended());
    let mut settings = vec![
        ("trials", options.trials.to_string()),
        ("resamples", options.resamples.to_string()),
    ];
    let chosen = options.detector(Method::Auto).listed().into_iter();
    settings.extend(chosen.filter(|(key, _)| ["scale", "modules", "multilevel"].contains(key)));
    settings.extend(options.quick.then(|| ("quick", "true".into())));
    let name = &assessment.results.manifest.config.title;
    let mut sentences = vec![
        format!("We looked for communities in {} with {}.", network(name, input), program(options.seed, settings, input)),
        "Modules and a degree-corrected stochastic block model (Karrer and Newman 2011) were each fitted to four fifths of the \
         links, and scored by the bits that they saved on the other fifth (Li et al. 2020), against a null model with the same \
         strengths. That score is a likelihood ratio, and gives the p-value (Wasserman et al. 2020)."
            .into(),
        format!("The verdict was “{}”. {}", assessment.verdict.name(), assessment.headline()),
    ];
    if let Some(support) = &finding.support {
        let count = finding.solution.modules;
        sentences.push(
            match assessment
                .choice()
                .reason()
                .filter(|_| assessment.verdict != Conclusion::Roles)
            {
                Some(reason) => format!(
                    "{reason} This gave {count} modules ({}).",
                    sources(finding.detection.options().method)
                ),
                None => format!("The block model gave {count} blocks."),
            },
        );
        sentences.push(format!(
            "The support of each is the share of {} resamples, without {}% of the links, in which it recurred with a Jaccard \
             index above 0.5 (Hennig 2007).",
            support.resamples,
            Support::REMOVED.of(100),
        ));
        sentences.push(outcome(assessment));
    }
    sentences.push(assessment.reasons());
    let counts = assessment
        .findings
        .iter()
        .map(|own| format!("{} under {}", own.solution.modules, own.method));
    sentences.extend((!assessment.findings.is_empty()).then(|| {
        format!(
            "For comparison, the number of modules by the map equation (Rosvall and Bergstrom 2008) and its regularized forms \
             (Smiljanić et al. 2021) was {}.",
            and_list(&Vec::from_iter(counts))
        )
    }));
    page(&sentences)
}

/// How many of the recommended modules or blocks pass.
fn outcome(assessment: &Assessment) -> String {
    let finding = assessment.recommended();
    let modules = || 0..finding.solution.partition.module_count();
    let recurring = modules().filter(|&module| finding.holds(module)).count();
    let apart = modules()
        .filter(|&module| finding.stands_apart(module))
        .count();
    let borders = match finding.borders {
        Some(_) => format!(
            " Of those, {apart} stood apart: their openness, which is the density of held-out links across their borders over \
             that beside them, was below its limit."
        ),
        None => String::new(),
    };
    format!(
        "It was at least {} for {recurring} of them.{borders}",
        Support::ENOUGH
    )
}

fn sources(method: Method) -> &'static str {
    match method {
        Method::Modularity => "Newman and Girvan 2004; Reichardt and Bornholdt 2006",
        _ if method.is_regularized() => "Smiljanić et al. 2021",
        _ => "Rosvall and Bergstrom 2008; Kheirkhahzadeh et al. 2016",
    }
}

pub(crate) fn of_layers(name: &str, layered: &Layered, study: &Study, options: &Options) -> Page {
    let fixed = [
        ("coupling", options.coupling.map(|coupling| coupling.get())),
        (
            "resolution",
            options.resolution.map(|resolution| resolution.get()),
        ),
    ];
    let settings = Vec::from_iter(
        fixed
            .iter()
            .filter_map(|&(key, value)| Some((key, value?.to_string()))),
    );
    let free = fixed.iter().filter(|(_, value)| value.is_none());
    let free = Vec::from_iter(free.map(|(key, _)| format!("the {key}")));
    let (input, layers) = (&layered.input, &layered.names);
    let coupled = if study.order == Order::Ordered {
        "consecutive layers"
    } else {
        "all layers"
    };
    let mut sentences = vec![
        format!(
            "We followed communities through the {} layers of {} with {}.",
            layers.len(),
            network(name, input),
            program(options.seed, settings, input)
        ),
        format!(
            "It maximised multilayer modularity (Mucha et al. 2010), without directions, and with each node coupled across \
             {coupled}. A fifth of the pairs of nodes were held out at a time, in all layers at once, and modules were scored by \
             the bits that they saved on those (Li et al. 2020)."
        ),
    ];
    sentences.extend((!free.is_empty()).then(|| format!("That score chose {}.", and_list(&free))));
    sentences.extend([study.lead(layers), study.reasons()]);
    sentences.extend(study.changed.then(|| {
        "A move counted if it recurred in at least 75% of resamples of the links.".into()
    }));
    page(&sentences)
}

fn network(name: &str, input: &Input) -> String {
    let network = &input.dataset.network;
    let direction = if network.direction() == Direction::Directed {
        "directed"
    } else {
        "undirected"
    };
    let weights = if network.links().iter().all(|link| link.weight == 1.0) {
        "unweighted"
    } else {
        "weighted"
    };
    format!(
        "the network {name} ({} nodes and {} {direction}, {weights} links)",
        network.node_count(),
        network.links().len()
    )
}

/// The version, the seed, these settings, and those by which the input was read.
fn program(seed: u64, mut settings: Vec<(&'static str, String)>, input: &Input) -> String {
    settings.insert(0, ("seed", seed.to_string()));
    settings.extend(
        input
            .origin
            .iter()
            .filter(|(key, _)| !key.ends_with("sha256"))
            .cloned(),
    );
    format!(
        "priormap {} ({})",
        env!("CARGO_PKG_VERSION"),
        list(&settings, as_flag)
    )
}

fn page(sentences: &[String]) -> Page {
    let text = sentences.join(" ");
    let cited = WORKS.iter().filter(|[short, _]| text.contains(short));
    let works = cited.map(|[_, full]| full.to_string()).collect();
    Page {
        title: METHODS_HEADING.trim_start_matches("# ").into(),
        blocks: vec![Block::Paragraph(text), Block::List(works)],
    }
}
