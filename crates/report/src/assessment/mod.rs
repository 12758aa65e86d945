//! The page and the tables of an assessment.

mod comparison;
mod data;
mod explorer;
mod figures;
mod modules;
mod page;
mod ranked;
mod tables;

use priormap_assess::Assessment;
use priormap_formats::Input;
use priormap_mapeq::FlowError;
use strum::VariantArray;

pub use self::explorer::places;
use self::figures::Optional;
use self::ranked::Ranked;
use crate::methods::{METHODS_HEADING, of_assessment};
use crate::page::{Page, figure_file_names};

/// What the text files of an assessment are made from.
struct Sources<'a> {
    assessment: &'a Assessment,
    input: &'a Input,
    ranked: &'a [Ranked<'a>],
    page: &'a Page,
}

type Content = fn(&Sources) -> Option<String>;

/// The text files: each one's name, a text that it is sure to contain unless it is optional, and its content.
fn outputs(arguments: &[String]) -> [(&'static str, Option<String>, Content); 8] {
    let mark = |text: &str| Some(text.into());
    [
        ("report.html", Some(mark_of_page(arguments)), |of| {
            Some(of.page.html())
        }),
        ("methods.md", mark(METHODS_HEADING), |of| {
            Some(of_assessment(of.assessment, of.input).markdown())
        }),
        ("methods.csv", mark("method,"), |of| {
            Some(tables::methods(of.assessment))
        }),
        ("modules.csv", mark("method,"), |of| {
            Some(tables::modules(of.ranked))
        }),
        ("borders.csv", mark("module_a,"), |of| {
            Some(tables::borders(of.assessment))
        }),
        ("support.csv", mark("method,node,"), |of| {
            Some(tables::support(of.ranked))
        }),
        ("summary.csv", mark("network,method,"), |of| {
            Some(of.assessment.results.summary_files()[0].1.clone())
        }),
        ("affinities.csv", None, |of| {
            tables::affinities(of.assessment)
        }),
    ]
}

/// `report.html`, the figures and the CSV files, by name. `arguments` are those that made it.
///
/// # Errors
/// None at present, as an assessment carries its flows with it.
pub fn assessment_files(
    assessment: &Assessment,
    input: &Input,
    arguments: &[String],
) -> Result<Vec<(String, Vec<u8>)>, FlowError> {
    let ranked = Vec::from_iter(
        assessment
            .all_findings()
            .map(|finding| Ranked::new(finding, &input.dataset)),
    );
    let beside = outputs(arguments)
        .into_iter()
        .skip(1)
        .filter(|output| output.1.is_some() || assessment.blocks.is_some());
    let beside = beside.map(|output| output.0.into()).collect();
    let (ranked, page) = (
        &ranked,
        &page::page(assessment, &ranked, input, arguments, beside),
    );
    let sources = Sources {
        assessment,
        input,
        ranked,
        page,
    };
    let texts = outputs(arguments)
        .into_iter()
        .filter_map(|(name, _, content)| Some((name.into(), content(&sources)?.into())));
    Ok(texts.chain(page.figure_files()).collect())
}

/// The text files that every assessment has, each with a text that it will contain.
pub fn expected_assessment_files(
    arguments: &[String],
) -> impl Iterator<Item = (String, Vec<String>)> + use<> {
    outputs(arguments)
        .into_iter()
        .filter_map(|(name, mark, _)| Some((name.into(), vec![mark?])))
}

/// The names of the files that only some assessments have.
pub fn optional_assessment_files() -> Vec<String> {
    let figures = Optional::VARIANTS
        .iter()
        .flat_map(|figure| figure_file_names(&figure.to_string()));
    let texts = outputs(&[]).into_iter().filter(|output| output.1.is_none());
    figures.chain(texts.map(|output| output.0.into())).collect()
}

/// A text that the page of these arguments has in it.
pub(crate) fn mark_of_page(arguments: &[String]) -> String {
    if arguments.is_empty() {
        String::new()
    } else {
        crate::sections::command(arguments).html()
    }
}

/// Whether a page was made by a command that names this file, in any folder.
pub fn is_page_of(page: &str, file_name: &str) -> bool {
    let quoted = crate::page::html(&file_name.replace('\'', "'\\''"));
    let command = page
        .rsplit_once("<pre>priormap ")
        .and_then(|(_, rest)| rest.split_once("</pre>"));
    command.is_some_and(|(command, _)| {
        command.match_indices(&quoted).any(|(at, name)| {
            let (before, after) = (&command[..at], &command[at + name.len()..]);
            before.ends_with([' ', '\'', '/', '\\'])
                && (after.is_empty() || after.starts_with([' ', '\'']))
        })
    })
}
