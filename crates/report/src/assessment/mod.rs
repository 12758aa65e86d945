//! The page and the tables of an assessment.

mod comparison;
mod data;
mod explorer;
mod modules;
mod page;
mod ranked;
mod tables;

use priormap_assess::Assessment;
use priormap_formats::Input;
use priormap_mapeq::FlowError;

pub use self::explorer::places;
use self::ranked::Ranked;

/// `report.html`, the figures and the CSV files, by name. `arguments` are those that made it.
///
/// # Errors
/// None at present, as an assessment carries its flows with it.
pub fn assessment_files(
    assessment: &Assessment,
    input: &Input,
    arguments: &[String],
) -> Result<Vec<(String, Vec<u8>)>, FlowError> {
    let ranked: Vec<_> = assessment
        .all_findings()
        .map(|finding| Ranked::new(finding, &input.dataset))
        .collect();
    let page = page::page(assessment, &ranked, input, arguments);
    let [summary, _] = assessment.results.summary_files();
    let texts = [
        ("report.html", page.html()),
        (
            "methods.md",
            crate::methods::of_assessment(assessment, input).markdown(),
        ),
        ("methods.csv", tables::methods(assessment)),
        ("modules.csv", tables::modules(&ranked)),
        ("borders.csv", tables::borders(assessment)),
        ("support.csv", tables::support(&ranked)),
        summary,
    ];
    let affinities = tables::affinities(assessment).map(|text| ("affinities.csv", text));
    let texts = texts
        .into_iter()
        .chain(affinities)
        .map(|(name, text)| (name.into(), text.into()));
    Ok(texts.chain(page.figure_files()).collect())
}

/// The names of the files that only some assessments have.
pub fn optional_assessment_files() -> Vec<String> {
    [
        "affinities",
        "matrix",
        "modules",
        "network",
        "savings",
        "stability",
        "support",
        "tree",
    ]
    .into_iter()
    .flat_map(crate::page::figure_file_names)
    .chain(["affinities.csv".into()])
    .collect()
}

/// A text that the page of these arguments has in it.
pub fn mark_of_page(arguments: &[String]) -> String {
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
