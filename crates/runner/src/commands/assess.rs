//! `priormap assess`

use std::ffi::OsString;
use std::path::PathBuf;

use priormap::message::floor;
use priormap::{Assess, Assessed, Assessment, Conclusion, Result};

use crate::console;
use crate::input::InputOptions;
use crate::keyed::Flags;
use crate::options::{Force, Formats, Levels, Threads, WeightScale, for_report};
use crate::progress::Progress;

/// The terminal lists 12 modules, and 18 characters of a name.
const MOST_LISTED: usize = 12;
const NAME_WIDTH: usize = 18;

/// Say which communities of a network can be trusted
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Where report.html, the tables and the recommended modules go
    #[arg(long, value_name = "DIR", required_unless_present = "json")]
    out: Option<PathBuf>,
    #[command(flatten)]
    formats: Formats,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    options: Flags<Assess>,
    #[command(flatten)]
    levels: Levels,
    #[command(flatten)]
    weight_scale: WeightScale,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    force: Force,
    #[command(flatten)]
    input: InputOptions,
}

pub(crate) fn run(args: &Args, arguments: &[OsString]) -> Result<()> {
    args.threads.start()?;
    let levels = args.levels.asked().into_iter();
    let assess = levels.fold(args.options.options()?, Assess::multilevel);
    let mut network = args.input.read()?;
    args.weight_scale.apply(&mut network)?;
    let arguments = for_report(arguments);
    if let Some(folder) = &args.out {
        args.force.check(
            &assess.expected_files(&network, &args.formats.format, &arguments),
            folder,
        )?;
    }
    let note = assess.note_on_time(&network);
    note.iter().for_each(console::note);
    let assessed = assess.run_with(&network, &Progress::new(note.is_some()))?;

    if args.json {
        console::result(assessed.to_json())?;
    } else {
        let details = assessed.details();
        let paragraphs = [
            format!("verdict: {}", assessed.verdict().name()),
            console::wrap(&details.lead()),
            modules(&assessed),
            console::wrap(&details.next_step()),
            console::wrap(&format!("Why: {}", details.reasons())),
            console::table(&details.scale_rows(), 1),
            if details.findings.is_empty() {
                String::new()
            } else {
                overview(details)
            },
        ];
        let shown = paragraphs.into_iter().filter(|text| !text.is_empty());
        console::result(Vec::from_iter(shown).join("\n\n") + "\n")?;
    }
    match &args.out {
        Some(folder) => args.force.write_report(
            &assessed.files(&args.formats.format, &arguments)?,
            folder,
            args.json,
        ),
        None => Ok(()),
    }
}

/// A row for each of the largest modules, if there are any.
fn modules(assessed: &Assessed) -> String {
    let modules = assessed.modules();
    if modules.is_empty() {
        return String::new();
    }
    let are_blocks = assessed.verdict() == Conclusion::Roles;
    let first = if are_blocks { "block" } else { "module" };
    let mut rows = vec![Vec::from(
        [
            first,
            "leading nodes",
            "nodes",
            "support",
            "supported",
            "stands apart",
        ]
        .map(String::from),
    )];
    let yes_or_no = |is: bool| if is { "yes" } else { "no" }.to_string();
    for module in modules.iter().take(MOST_LISTED) {
        let cut_short = |name: &String| console::shortened(name, NAME_WIDTH);
        rows.push(vec![
            module.number.to_string(),
            Vec::from_iter(module.leaders.iter().map(cut_short)).join(", "),
            module.nodes.to_string(),
            module.support.map_or("–".into(), floor),
            yes_or_no(module.is_supported),
            yes_or_no(module.stands_apart),
        ]);
    }
    if are_blocks {
        // Blocks have no borders.
        rows.iter_mut().for_each(|row| drop(row.pop()));
    }
    let rest = modules.len().saturating_sub(MOST_LISTED);
    console::table(&rows, 2)
        + &if rest > 0 {
            format!("\nand {rest} more")
        } else {
            String::new()
        }
}

/// A row for each method.
fn overview(assessment: &Assessment) -> String {
    let header = [
        "method",
        "modules",
        "supported",
        "margin",
        "held-out savings",
    ];
    let mut rows = vec![header.map(String::from)];
    for finding in assessment.all_findings() {
        rows.push([
            finding.method.to_string(),
            finding.solution.modules.to_string(),
            finding.supported_modules().to_string(),
            finding
                .margin
                .map_or("–".into(), |margin| format!("{}%", margin.of(100))),
            finding
                .held_out
                .map_or("–".into(), |savings| savings.to_string()),
        ]);
    }
    console::table(&rows, 1)
}
