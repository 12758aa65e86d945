//! The registry of network formats, and format detection.
//!
//! Each format is a [`Reader`] in a file of its own, which says how much a text looks like it. The
//! content decides if it can, and else the extension. What is left must look like a link list, or is
//! refused. To add a format, write its file, name it in [`InputFormat`], and list it here.

mod adjacency;
mod dl;
mod foreign;
mod gexf;
mod gml;
mod graph;
mod graphml;
mod json;
mod lgl;
mod link_list;
mod matrix;
mod matrix_market;
mod metis;
mod mpx;
mod pajek;
mod paths;
mod reader;
mod relations;
mod sif;
mod tgf;
mod vocabulary;
mod xml;

pub(crate) use link_list::{Column, LinkHeaders};
use priormap_network::keys::{Keyed, Kind};

use self::reader::{Job, Likeness, Reader};
use crate::draft::Draft;
use crate::error::Result;
use crate::marks::WHOLE_FILE;
use crate::options::is_off;
use crate::{InputFormat, ReadOptions, Source};

/// Formats that say what they are.
const SIGNED: &[&Reader] = &[
    &matrix_market::READER,
    &json::READER,
    &graphml::READER,
    &gexf::READER,
    &pajek::READER,
    &dl::READER,
    &gml::READER,
    &mpx::READER,
];

/// Formats that are known by the shape of their rows, the strictest first.
const SHAPED: &[&Reader] = &[
    &metis::READER,
    &tgf::READER,
    &lgl::READER,
    &matrix::READER,
    &sif::READER,
    &adjacency::READER,
];

fn reader_of(format: InputFormat) -> &'static Reader {
    match format {
        InputFormat::Links => &link_list::READER,
        InputFormat::Matrix => &matrix::READER,
        InputFormat::Adjacency => &adjacency::READER,
        InputFormat::Pajek => &pajek::READER,
        InputFormat::Gml => &gml::READER,
        InputFormat::Graphml => &graphml::READER,
        InputFormat::Gexf => &gexf::READER,
        InputFormat::Json => &json::READER,
        InputFormat::MatrixMarket => &matrix_market::READER,
        InputFormat::Dl => &dl::READER,
        InputFormat::Sif => &sif::READER,
        InputFormat::Lgl => &lgl::READER,
        InputFormat::Tgf => &tgf::READER,
        InputFormat::Metis => &metis::READER,
        InputFormat::Mpx => &mpx::READER,
        InputFormat::Paths => &paths::READER,
    }
}

pub(crate) fn links(source: &Source, options: &ReadOptions, has_table: bool) -> Result<Draft> {
    if source.text().trim_start().is_empty() {
        return Err(source.error_at(
            0,
            "the file is empty; give a row for each link, such as `a b 2`",
        ));
    }
    let job = Job::new(source, options, has_table, link_list::rows(source, options));
    let reader = match options.format {
        Some(format) => reader_of(format),
        None => recognise(&job)?,
    };
    refuse_idle_options(&job, reader)?;
    let mut draft = (reader.read)(&job)?;
    if options.event_column.is_some() && draft.events.1.is_empty() {
        return Err(source.error(format!(
            "is {}, to which ⟨event_column⟩ does not apply; remove it",
            reader.title
        )));
    } else if options.event_column.is_some() && options.layers.is_none() {
        draft.layers.mark(WHOLE_FILE, 0);
    }
    Ok(draft)
}

fn recognise(job: &Job) -> Result<&'static Reader> {
    let sure = |readers: &[&'static Reader]| {
        readers
            .iter()
            .copied()
            .find(|reader| (reader.recognise)(job) == Likeness::Sure)
    };
    if let Some(reader) = sure(SIGNED) {
        return Ok(reader);
    }
    // Whoever names the columns of a link has said that each row is one.
    if job.options.source_column.is_some()
        || job.options.target_column.is_some()
        || job.options.split_cells.is_some()
    {
        return Ok(&link_list::READER);
    }
    foreign::refuse(job)?;
    let name = job.source.name().to_lowercase();
    let extension = name
        .trim_end_matches(".gz")
        .rsplit('.')
        .next()
        .unwrap_or("");
    let by_extension = || {
        let mut all = SIGNED.iter().chain(SHAPED).copied();
        all.find(|reader| {
            reader.extensions.contains(&extension) && (reader.recognise)(job) != Likeness::No
        })
    };
    // Of the formats that have no signature, only link lists and SIF can have layers.
    let shaped: &[&Reader] = match job.options.layer_column() {
        Some(_) => &[],
        None if job.options.layers.is_some() => &[&sif::READER],
        None => SHAPED,
    };
    Ok(sure(shaped)
        .or_else(by_extension)
        .unwrap_or(&link_list::READER))
}

/// Refuses an option that the format would pass over.
fn refuse_idle_options(job: &Job, reader: &Reader) -> Result<()> {
    // A format that has its own layers calls them so.
    let names_own = |column: &str| column == "layer" && reader.takes.contains(&"relation");
    if job
        .options
        .layer_column()
        .is_some_and(|column| !names_own(column))
        && !reader.takes.contains(&"layer_column")
    {
        let title = reader.title;
        return Err(job.source.error(format!(
            "is {title}, to which ⟨layer_column⟩ does not apply; remove it"
        )));
    }
    for (key, value) in job.options.listed() {
        let is_of_links = link_list::READER.takes.contains(&key) || key == "part";
        if !is_of_links
            || reader.takes.contains(&key)
            || (key == "weight_column" && is_off(Some(&value)))
        {
            continue;
        }
        let option = match ReadOptions::key(key).filter(|own| (own.kind)() == Kind::Switch) {
            Some(own) if value == "false" => format!("⟨{key}=false/{}⟩", own.opposite),
            Some(_) => format!("⟨{key}=true⟩"),
            None => format!("⟨{key}⟩"),
        };
        let title = reader.title;
        return Err(job.source.error(format!(
            "is {title}, to which {option} does not apply; remove it, or give ⟨input_format⟩ if the file is something else"
        )));
    }
    Ok(())
}
