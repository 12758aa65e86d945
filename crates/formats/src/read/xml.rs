//! A streaming XML visitor for GraphML and GEXF. Custom entities are never expanded.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::graph::MAX_DEPTH;
use super::reader::Job;
use crate::error::{FormatError, Result};

/// An element's start.
pub(super) struct Tag<'a> {
    job: &'a Job<'a>,
    start: BytesStart<'a>,
    pub(super) at: usize,
}

impl Tag<'_> {
    pub(super) fn get(&self, name: &str) -> Result<Option<String>> {
        let broken = |error: &dyn std::fmt::Display| broken(self.job, self.at, error);
        let found = self
            .start
            .try_get_attribute(name)
            .map_err(|error| broken(&error))?;
        let value = found.map(|found| unescape(&found.value).map(String::from));
        value.transpose().map_err(|error| broken(&error))
    }

    pub(super) fn refuse(&self, message: &str) -> Result<()> {
        Err(self.job.source.error_at(self.at, message))
    }
}

/// What a format does with each element. `path` has the names of the open elements, the innermost last.
pub(super) trait Visitor {
    fn start(&mut self, path: &[&str], tag: &Tag) -> Result<()>;

    /// `text` is what stands in the element before any other element, without blanks around it.
    fn end(&mut self, path: &[&str], text: &str);
}

fn broken(job: &Job, at: usize, cause: &dyn std::fmt::Display) -> FormatError {
    job.source.error_at(
        at,
        format!("is not well-formed XML: {cause}; export the file again"),
    )
}

fn name_of(start: &BytesStart) -> String {
    start.local_name().as_ref().into()
}

/// The name of the outermost element, if the text is XML.
pub(super) fn root(job: &Job) -> Option<String> {
    let first = job
        .first_line()
        .chars()
        .take(10)
        .collect::<String>()
        .to_lowercase();
    let starts = [
        "<?xml", "<!", "<graphml", "<gexf", "<html", "<rdf:", "<gxl", "<graph ",
    ];
    if !starts.iter().any(|start| first.starts_with(start)) {
        return None;
    }
    let mut reader = Reader::from_str(job.source.text());
    loop {
        match reader.read_event() {
            Ok(Event::Start(start) | Event::Empty(start)) => return Some(name_of(&start)),
            Ok(Event::Eof) | Err(_) => return Some(String::new()),
            Ok(_) => {}
        }
    }
}

pub(super) fn walk(job: &Job, visitor: &mut impl Visitor) -> Result<()> {
    let mut reader = Reader::from_str(job.source.text());
    reader.config_mut().expand_empty_elements = true;
    // Each open element's name, its text, and whether another element has started in it.
    let mut open: Vec<(String, String, bool)> = Vec::new();
    loop {
        let at = reader.buffer_position() as usize;
        let text = match reader
            .read_event()
            .map_err(|error| broken(job, at, &error))?
        {
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return Err(job.source.error_at(
                    at,
                    format!("elements nest deeper than the limit of {MAX_DEPTH}; flatten them"),
                ));
            }
            Event::Start(start) => {
                open.last_mut().into_iter().for_each(|outer| outer.2 = true);
                open.push((name_of(&start), String::new(), false));
                visitor.start(&path_of(&open), &Tag { job, start, at })?;
                continue;
            }
            Event::End(_) => {
                visitor.end(
                    &path_of(&open),
                    open.last().map_or("", |inner| inner.1.trim()),
                );
                open.pop();
                continue;
            }
            Event::Text(text) => text.into_inner(),
            Event::CData(text) => text.into_inner(),
            Event::GeneralRef(name) => unescape(&format!("&{};", &*name))
                .map_err(|error| broken(job, at, &error))?
                .into_owned()
                .into(),
            Event::Eof if open.is_empty() => return Ok(()),
            Event::Eof => return Err(broken(job, at, &"it ends before all elements are closed")),
            _ => continue,
        };
        if let Some((_, own, false)) = open.last_mut() {
            *own += &text;
        }
    }
}

fn path_of(open: &[(String, String, bool)]) -> Vec<&str> {
    open.iter().map(|(name, ..)| name.as_str()).collect()
}
