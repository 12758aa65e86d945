//! The paper's page and files, section by section, as its layout says.

use std::collections::BTreeSet;
use std::path::Path;

use priormap_claims::{Agreement, Claims, Judgement, Verdict};
use priormap_formats::natural_order;
use priormap_network::sort::Sort;
use priormap_text::{Destination, Existing, FormatError, lasting_path};

use super::figures::figure;
use super::layout::{Layout, Section, is_figure_name};
use super::runs::Runs;
use crate::page::{Block, Page, figure_file_names, row};
use crate::run::Published;
use crate::{sections, table_one};

type Result<T> = std::result::Result<T, FormatError>;

/// Assembles the runs in the subfolders of `runs` as `layout` says, and writes the figures, Table 1,
/// the summaries, `report.html` and `README.md` to `out`. Returns the verdicts on the first section's
/// claims.
///
/// # Errors
/// If the layout is wrong, a run that it names is missing or lacks what is asked of it, or a file
/// cannot be written.
pub fn write_paper(
    layout: &Path,
    runs: &Path,
    out: &Path,
    existing: Existing,
) -> Result<Vec<Judgement>> {
    Ok(Layout::read(layout)?
        .publish(Some(runs), &[], out, Some(existing))?
        .judgements)
}

impl Layout {
    /// As [`write_paper`], with assignments to the runs' `[figures]`. Without a rule for `existing` files, only
    /// priormap's own are replaced.
    ///
    /// A part of a layout removes nothing, and leaves a page that shows more as it is.
    ///
    /// # Errors
    /// As for [`write_paper`].
    pub fn publish(
        &self,
        runs: Option<&Path>,
        style: &[String],
        out: &Path,
        existing: Option<Existing>,
    ) -> Result<Published> {
        let plans = self.runs();
        let mut paper = Paper {
            runs: Runs::read(&plans, runs, style)?,
            page: Page {
                title: self.title.clone(),
                blocks: Vec::new(),
            },
            tables: Vec::new(),
            judged: Vec::new(),
            compared: Vec::new(),
            summary_at: None,
            contents: Vec::new(),
        };
        self.sections
            .iter()
            .try_for_each(|section| paper.add_section(section))?;
        paper.close(self);

        let (mut files, of_page) = paper.files(self);
        let mut warnings = paper.page.warnings();
        let mut outdated = earlier_files(out);
        outdated.retain(|name| {
            out.join(name).exists() && files.iter().chain(&of_page).all(|file| file.0 != *name)
        });
        if self.is_partial && !outdated.is_empty() {
            warnings.push("the page shows more than was asked for, so it is as it was; run without ⟨only⟩ to update it".into());
            outdated.clear();
        } else {
            files.extend(of_page);
        }
        let read = plans.iter().flat_map(|run| {
            ["manifest.json", "summary.csv"].map(|name| run.folder(runs).join(name))
        });
        let inputs = Vec::from_iter(
            read.chain([self.path.clone()])
                .map(|path| lasting_path(&path)),
        );
        let destination = existing.map_or_else(
            || Destination::own(out),
            |existing| Destination::new(out, existing),
        );
        Ok(Published {
            set_aside: destination
                .sparing(&inputs)
                .superseding(outdated)
                .write(&files)?,
            judgements: paper.judged.into_iter().next().unwrap_or_default(),
            names: files.into_iter().map(|file| file.0).collect(),
            warnings,
        })
    }
}

/// The files that the paper in a folder may have, as its page tells.
fn earlier_files(out: &Path) -> Vec<String> {
    let Ok(page) = std::fs::read_to_string(out.join("README.md")) else {
        return Vec::new();
    };
    let images = page
        .split("](figures/")
        .skip(1)
        .filter_map(|rest| Some(rest.split_once(".png)")?.0));
    let figures = images
        .filter(|name| is_figure_name(name))
        .flat_map(figure_file_names);
    figures
        .chain(
            ["claims.csv", "curves.csv"]
                .into_iter()
                .chain(table_one::FILES)
                .map(String::from),
        )
        .collect()
}

/// Files by name.
type Files = Vec<(String, Vec<u8>)>;

/// The paper so far.
struct Paper {
    runs: Runs,
    page: Page,
    /// The files of its tables, by name.
    tables: Vec<(String, String)>,
    /// The verdicts of each section that has claims.
    judged: Vec<Vec<Judgement>>,
    /// The points of each figure of curves, beside the published ones.
    compared: Vec<(String, Agreement)>,
    /// The place among the blocks at which a section asks for the computed summary.
    summary_at: Option<usize>,
    /// For each heading, the text and the anchor of that and of what follows it.
    contents: Vec<Vec<(String, String)>>,
}

impl Paper {
    /// Starts a line of the contents.
    fn add_heading(&mut self, heading: Option<&str>) {
        self.contents.push(Vec::new());
        if let Some(heading) = heading {
            self.add_anchor(heading, format!("section_{}", self.contents.len()));
            self.page.blocks.push(Block::Heading(heading.into()));
        }
    }

    fn add_anchor(&mut self, text: &str, anchor: String) {
        self.page.blocks.push(Block::Anchor(anchor.clone()));
        self.contents
            .last_mut()
            .expect("a line is started")
            .push((text.into(), anchor));
    }

    fn add_section(&mut self, section: &Section) -> Result<()> {
        self.add_heading(section.heading.as_deref());
        self.page
            .blocks
            .extend(section.text.clone().map(Block::Paragraph));
        if section.has_summary {
            self.summary_at = Some(self.page.blocks.len());
        }
        self.page
            .blocks
            .extend((!section.points.is_empty()).then(|| Block::List(section.points.clone())));
        for plan in &section.figures {
            self.add_anchor(&plan.name, plan.name.clone());
            let figure = figure(plan, &self.runs, &mut self.compared)?;
            let mut links = Vec::from(figure_file_names(&plan.name));
            links.extend(plan.runs.iter().map(|run| format!("{run}/summary.csv")));
            let is_compared = self
                .compared
                .iter()
                .any(|(name, points)| *name == plan.name && !points.is_empty());
            links.extend(is_compared.then(|| "curves.csv".into()));
            self.page.blocks.extend([figure, Block::Links(links)]);
        }
        if let Some(run) = &section.table {
            self.add_anchor("table-1", "table-1".into());
            let networks = &self.runs.get(run).manifest.networks;
            self.page.blocks.extend([
                Block::Paragraph(table_one::CAPTION.into()),
                Block::Table(table_one(networks)),
                Block::Links(table_one::FILES.map(String::from).into()),
            ]);
            self.tables = table_one::files(networks).into();
        }
        let mut judgements = Vec::new();
        for results in section.claims.iter().map(|run| self.runs.get(run)) {
            judgements.extend(Claims::of_run(results)?.judge(results));
        }
        if !judgements.is_empty() {
            let blocks = &mut self.page.blocks;
            judgements.order_by(|a, b| natural_order(&a.id, &b.id));
            blocks.extend(
                self.judged
                    .is_empty()
                    .then(|| Block::Paragraph(priormap_claims::rules())),
            );
            blocks.extend(sections::claims(&judgements));
            blocks.push(Block::Links(vec!["claims.csv".into()]));
            self.judged.push(judgements);
        }
        Ok(())
    }

    /// Each figure's agreement with the published curves, and the first section's claims that do not hold in full.
    fn summary(&self) -> Vec<Block> {
        let mut figures = vec![row!["Figure", "Agreement with the published curves"]];
        let compared = self
            .compared
            .iter()
            .filter(|(_, agreement)| !agreement.is_empty());
        figures.extend(compared.map(|(name, agreement)| row![name, agreement.tally()]));
        let mut blocks = Vec::from_iter((figures.len() > 1).then_some(Block::Table(figures)));
        if let Some(judgements) = self.judged.first() {
            blocks.push(Block::Paragraph(format!("{}.", Verdict::tally(judgements))));
            let mut claims = vec![row!["Claim", "Verdict", "Statement"]];
            let short = judgements
                .iter()
                .filter(|own| own.verdict != Verdict::Reproduced);
            claims.extend(short.map(|own| row![own.id, own.word(), own.text]));
            blocks.extend((claims.len() > 1).then_some(Block::Table(claims)));
        }
        blocks
    }

    /// Adds the introduction and the contents before the sections, and the networks, the choices and the command after them.
    fn close(&mut self, layout: &Layout) {
        if let Some(at) = self.summary_at {
            let summary = self.summary();
            self.page.blocks.splice(at..at, summary);
        }
        self.add_heading(Some("Networks"));
        let manifests = self.runs.0.iter().map(|(_, results)| &results.manifest);
        let mut networks: Vec<_> = manifests.flat_map(|manifest| &manifest.networks).collect();
        let mut seen = BTreeSet::new();
        networks.retain(|network| seen.insert((&network.title, &network.fingerprint)));
        self.page
            .blocks
            .extend(sections::networks(networks.into_iter()));
        self.add_heading(Some("Conventions"));
        self.page.blocks.push(Block::List(choices(&self.runs)));
        if self
            .compared
            .iter()
            .any(|(_, agreement)| !agreement.is_empty())
        {
            self.page.blocks.push(Block::Paragraph(
                Agreement::rule() + " curves.csv has every point.",
            ));
        }
        self.add_heading(Some("Command"));
        // The runs' own commands have any assignments that they were made with.
        let recorded = self
            .runs
            .0
            .iter()
            .map(|(_, results)| &results.manifest.arguments)
            .filter(|arguments| !arguments.is_empty());
        match layout.command.clone().filter(|_| !layout.is_partial) {
            Some(command) => self.page.blocks.push(Block::Command(command)),
            None => self
                .page
                .blocks
                .extend(recorded.map(|arguments| sections::command(arguments))),
        }
        self.contents.retain(|line| !line.is_empty());
        let opening = layout
            .introduction
            .clone()
            .map(Block::Paragraph)
            .into_iter();
        self.page
            .blocks
            .splice(..0, opening.chain([Block::Contents(self.contents.clone())]));
    }

    /// The files of the figures, the table and the runs; and those of the page as a whole.
    fn files(&self, layout: &Layout) -> (Files, Files) {
        let mut of_page = vec![
            ("report.html".into(), self.page.html().into()),
            ("README.md".into(), self.page.markdown().into()),
        ];
        let compared: Agreement = self.compared.iter().map(|own| own.1.clone()).collect();
        of_page
            .extend((!compared.is_empty()).then(|| ("curves.csv".into(), compared.csv().into())));
        let mut texts = self.tables.clone();
        texts.extend((!self.judged.is_empty() || !layout.is_partial).then(|| {
            (
                "claims.csv".into(),
                priormap_claims::csv(&self.judged.concat()),
            )
        }));
        for (run, results) in &self.runs.0 {
            texts.extend(
                results
                    .summary_files()
                    .map(|(name, text)| (format!("{run}/{name}"), text)),
            );
        }
        let texts = texts.into_iter().map(|(name, text)| (name, text.into()));
        (texts.chain(self.page.figure_files()).collect(), of_page)
    }
}

/// The choices of all runs. One that holds for only some of them names those.
fn choices(runs: &Runs) -> Vec<String> {
    let mut choices: Vec<(String, Vec<&str>)> = Vec::new();
    for (run, results) in &runs.0 {
        for sentence in sections::choices_of(&results.manifest) {
            match choices.iter_mut().find(|choice| choice.0 == sentence) {
                Some((_, holders)) => holders.push(run),
                None => choices.push((sentence, vec![run])),
            }
        }
    }
    choices.order_by_key(|(sentence, holders)| {
        (holders.len() < runs.0.len()).then(|| sentence.clone())
    });
    let in_words = |(sentence, holders): (String, Vec<&str>)| {
        if holders.len() == runs.0.len() {
            sentence
        } else {
            format!("{sentence} This holds for: {}.", holders.join(", "))
        }
    };
    choices.into_iter().map(in_words).collect()
}
