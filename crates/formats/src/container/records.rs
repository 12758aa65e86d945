//! Records in JSON, as a list or one to a line. They become a table with tabs, so that they take a table's options.

use std::collections::BTreeMap;

use priormap_network::sort::Sort;
use serde_json::Deserializer;
use serde_json::value::RawValue;

use super::workbook::as_field;
use crate::names::Names;

type Record<'a> = BTreeMap<String, &'a RawValue>;

/// The keys by which a bare list of links is node-link JSON.
const NODE_LINK: [&str; 4] = ["source", "from", "source_id", "data"];

/// The table, if the text has records. Those that are node-link JSON too become one only if `is_asked`.
pub(super) fn table_of(text: &str, is_asked: bool) -> Option<String> {
    let records: Vec<Record> = match text.trim_start().chars().next()? {
        '[' => serde_json::from_str(text)
            .ok()
            .filter(|records: &Vec<Record>| {
                is_asked
                    || records
                        .first()
                        .is_some_and(|first| !NODE_LINK.iter().any(|key| first.contains_key(*key)))
            })?,
        '{' => match Deserializer::from_str(text)
            .into_iter()
            .collect::<Result<Vec<Record>, _>>()
            .ok()?
        {
            // pandas and many services have the list under one key.
            whole if whole.len() == 1 => serde_json::from_str(whole[0].get("data")?.get()).ok()?,
            lines => lines,
        },
        _ => return None,
    };
    let mut keys = Names::default();
    for record in &records {
        let mut own = Vec::from_iter(record);
        own.order_by_key(|(_, value)| value.get().as_ptr());
        own.into_iter().for_each(|(key, _)| _ = keys.node(key));
    }
    let cell = |value: Option<&&RawValue>| match value.map_or("null", |value| value.get()) {
        "null" => String::new(),
        raw => as_field(&serde_json::from_str(raw).unwrap_or(String::from(raw))),
    };
    let header = Vec::from_iter(keys.list.iter().map(|key| as_field(key)));
    let rows = records
        .iter()
        .map(|record| Vec::from_iter(keys.list.iter().map(|key| cell(record.get(key)))));
    Some(
        [header]
            .into_iter()
            .chain(rows)
            .map(|row| row.join("\t") + "\n")
            .collect(),
    )
}
