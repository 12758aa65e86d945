//! A network with its modules, as GraphML for Cytoscape and as GEXF for Gephi.

use std::fmt::Write;

use priormap_network::{Dataset, Labels, Network, Types};

use super::modules::Clustering;
use crate::carried::{Attributes, Declared, Kind};
use crate::cells::Number;
use crate::names::Names;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// Whether XML 1.0 has a way to write the character.
fn is_allowed(c: char) -> bool {
    !matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

/// Text for an element or an attribute. What XML cannot hold becomes the replacement character.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => {
                escaped += &format!("&#{};", u32::from(c));
            }
            c if is_allowed(c) => escaped.push(c),
            _ => escaped.push(char::REPLACEMENT_CHARACTER),
        }
    }
    escaped
}

/// The nodes or the links, as both formats need them.
struct Elements {
    /// Each one's id, ready to be written. Links need have none.
    ids: Vec<String>,
    attributes: Attributes,
}

impl Clustering<'_> {
    /// The nodes with the input's attributes, and ours. Each keeps its own id or else has its name
    /// for one, if all can be written exactly.
    fn nodes(&self, dataset: &Dataset) -> Elements {
        let own = if self.carried.ids.is_empty() {
            self.names
        } else {
            &self.carried.ids
        };
        let ids = if own.iter().all(|id| id.chars().all(is_allowed)) {
            own.iter().map(|id| escape(id)).collect()
        } else {
            self.ids.iter().map(u32::to_string).collect()
        };
        let mut attributes = self.carried.nodes.open();
        for (name, kind, values) in self.found() {
            attributes.add(name, Some(kind), values.into_iter().map(Some).collect());
        }
        let nodes = 0..self.names.len();
        let named = |labels: &Labels| {
            nodes
                .clone()
                .map(|node| labels.name_of(node).map(String::from))
                .collect()
        };
        let sides = |types: &Types| {
            nodes
                .clone()
                .map(|node| Some(types.name_of(node).into()))
                .collect()
        };
        let roles = [
            (
                "metadata",
                Some(Kind::String),
                dataset.labels.as_ref().map(named),
            ),
            (
                "type",
                Some(Kind::String),
                dataset.types.as_ref().map(sides),
            ),
            (
                "community",
                None,
                dataset.known_groups().as_ref().map(named),
            ),
        ];
        for (name, kind, values) in roles {
            if let Some(values) = values.filter(|_| attributes.key(name).is_none()) {
                attributes.add(name, kind, values);
            }
        }
        Elements {
            ids,
            attributes: attributes.typed(),
        }
    }

    /// The links with the input's attributes. They keep their ids, if each has its own.
    fn links(&self, network: &Network) -> Elements {
        let mut attributes = self.carried.of_links(network);
        attributes.make_room(
            "weight",
            network
                .links()
                .iter()
                .map(|link| Number(link.weight).to_string()),
        );
        let count = network.links().len();
        let own = |key| {
            (0..count)
                .map(|link| escape(attributes.value(link, key)))
                .collect::<Vec<_>>()
        };
        let are_distinct = |ids: &Vec<String>| {
            ids.iter()
                .filter(|id| !id.is_empty())
                .collect::<Names>()
                .len()
                == count
        };
        let key = attributes.key("id");
        let ids = key.map(own).filter(are_distinct).unwrap_or_default();
        if let Some(key) = key.filter(|_| !ids.is_empty()) {
            attributes.remove(key);
        }
        Elements {
            ids,
            attributes: attributes.typed(),
        }
    }

    /// GraphML of the dataset, with each node's `name`, `module` and `flow`.
    pub fn graphml(&self, dataset: &Dataset) -> String {
        let network = &dataset.network;
        let (mut nodes, links) = (self.nodes(dataset), self.links(network));
        if nodes.attributes.key("name").is_none() {
            let names = self.names.iter().cloned().map(Some).collect();
            nodes.attributes.add("name", Some(Kind::String), names);
        }
        let mut text =
            format!("{DECLARATION}<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
        let mut declare = |id: &str, owner: &str, name: &str, kind: Kind, default: &str| {
            let (name, kind, default) = (escape(name), kind.name(), default_of(default));
            let _ = writeln!(
                text,
                r#"<key id="{id}" for="{owner}" attr.name="{name}" attr.type="{kind}">{default}</key>"#
            );
        };
        self.record
            .iter()
            .for_each(|(name, _)| declare(name, "graph", name, Kind::String, ""));
        declare("weight", "edge", "weight", Kind::Double, "");
        let keys = [("node", &nodes), ("edge", &links)].map(|(owner, elements)| {
            let keys = elements.keys(owner, self.record);
            for (key, declared, kind) in elements.attributes.in_use() {
                declare(&keys[key], owner, &declared.name, kind, &declared.default);
            }
            keys
        });
        let data = |(key, value): (&str, String)| format!(r#"<data key="{key}">{value}</data>"#);

        let _ = writeln!(
            text,
            r#"<graph edgedefault="{}">"#,
            network.direction().name()
        );
        text.extend(
            self.record
                .iter()
                .map(|(name, value)| data((name, escape(value))) + "\n"),
        );
        for (node, id) in nodes.ids.iter().enumerate() {
            let values: String = nodes.values(node, &keys[0]).map(data).collect();
            let _ = writeln!(text, r#"<node id="{id}">{values}</node>"#);
        }
        for (place, link) in network.links().iter().enumerate() {
            let id = links
                .ids
                .get(place)
                .map_or(String::new(), |id| format!(r#" id="{id}""#));
            let [source, target] = [link.source, link.target].map(|node| &nodes.ids[node as usize]);
            let weight = Number(link.weight);
            let values: String = links.values(place, &keys[1]).map(data).collect();
            let _ = writeln!(
                text,
                r#"<edge{id} source="{source}" target="{target}"><data key="weight">{weight}</data>{values}</edge>"#
            );
        }
        text + "</graph>\n</graphml>\n"
    }

    /// GEXF 1.2 of the dataset, with each node's `module` and `flow`.
    pub fn gexf(&self, dataset: &Dataset) -> String {
        let network = &dataset.network;
        let (mut nodes, links) = (self.nodes(dataset), self.links(network));
        // Here a node's name is called its label.
        nodes.attributes.make_room("label", self.names.iter());

        let mut text =
            format!("{DECLARATION}<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n");
        let _ = writeln!(
            text,
            "<meta>\n<creator>priormap {}</creator>\n<description>",
            env!("CARGO_PKG_VERSION")
        );
        for (name, value) in self.record {
            let _ = writeln!(text, "{name} {}", escape(value));
        }
        text += "</description>\n</meta>\n";
        let _ = writeln!(
            text,
            r#"<graph mode="static" defaultedgetype="{}">"#,
            network.direction().name()
        );
        let keys = [("node", &nodes), ("edge", &links)].map(|(owner, elements)| {
            let keys = elements.keys(owner, &[]);
            let declare = |(key, declared, kind): (usize, &Declared, Kind)| {
                let (id, title, default) = (
                    &keys[key],
                    escape(&declared.name),
                    default_of(&declared.default),
                );
                format!(
                    "<attribute id=\"{id}\" title=\"{title}\" type=\"{}\">{default}</attribute>\n",
                    kind.name()
                )
            };
            let declared: String = elements
                .attributes
                .in_use()
                .into_iter()
                .map(declare)
                .collect();
            if !declared.is_empty() {
                let _ = writeln!(
                    text,
                    "<attributes class=\"{owner}\">\n{declared}</attributes>"
                );
            }
            keys
        });
        let attvalues = |elements: &Elements, row, keys| {
            let attvalue = |(key, value)| format!(r#"<attvalue for="{key}" value="{value}"/>"#);
            let values: String = elements.values(row, keys).map(attvalue).collect();
            if values.is_empty() {
                values
            } else {
                format!("<attvalues>{values}</attvalues>")
            }
        };

        text += "<nodes>\n";
        for (node, (id, name)) in nodes.ids.iter().zip(self.names).enumerate() {
            let (label, values) = (escape(name), attvalues(&nodes, node, &keys[0]));
            let _ = writeln!(text, r#"<node id="{id}" label="{label}">{values}</node>"#);
        }
        text += "</nodes>\n<edges>\n";
        for (place, link) in network.links().iter().enumerate() {
            let id = links
                .ids
                .get(place)
                .cloned()
                .unwrap_or_else(|| place.to_string());
            let [source, target] = [link.source, link.target].map(|node| &nodes.ids[node as usize]);
            let (weight, values) = (Number(link.weight), attvalues(&links, place, &keys[1]));
            let _ = writeln!(
                text,
                r#"<edge id="{id}" source="{source}" target="{target}" weight="{weight}">{values}</edge>"#
            );
        }
        text + "</edges>\n</graph>\n</gexf>\n"
    }
}

impl Elements {
    /// The id under which each attribute is declared. A node's has its name, if that is a plain word and free.
    fn keys(&self, owner: &str, record: &[(&str, String)]) -> Vec<String> {
        let is_free =
            |name: &str| name != "weight" && record.iter().all(|(taken, _)| *taken != name);
        let key = |(place, Declared { name, .. }): (usize, &Declared)| {
            let is_plain = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphabetic());
            if owner == "node" && is_plain && is_free(name) {
                name.clone()
            } else {
                format!("{owner}{place}")
            }
        };
        self.attributes
            .declared
            .iter()
            .enumerate()
            .map(key)
            .collect()
    }

    /// One row's values, ready to be written, each with its attribute's id.
    fn values<'a>(
        &'a self,
        row: usize,
        keys: &'a [String],
    ) -> impl Iterator<Item = (&'a str, String)> {
        self.attributes
            .of(row)
            .map(|(key, value)| (keys[key].as_str(), escape(value)))
    }
}

fn default_of(value: &str) -> String {
    if value.is_empty() {
        String::new()
    } else {
        format!("<default>{}</default>", escape(value))
    }
}
