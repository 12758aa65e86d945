//! Assembly of a parsed draft into a canonical dataset.
//!
//! Nodes are put in the [`natural_order`] of their names, so that every spelling of a network,
//! in any row order, gives the same dataset and the same results.

use priormap_network::sort::Sort;
use priormap_network::{Dataset, Direction, Labels, Link, Network, States, Types};
use priormap_text::message::{Message, Spelling, as_flag};

use crate::carried::{Carried, Packed};
use crate::draft::{Attribute, Draft, is_dropped};
use crate::error::{FormatError, Result, quote};
use crate::marks::Layer;
use crate::names::{Names, look_alikes, whole_number};
use crate::options::{Role, is_off};
use crate::plausibility::{about_outliers, check_totals, lists_both_ways};
use crate::{ReadOptions, Source, natural_order};

const BOTH_WAYS: &str = "lists every link both ways, and the two were added up; give ⟨directed=true⟩, or list each link once";

/// A network that has been read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The network and its node attributes.
    pub dataset: Dataset,
    /// A number for each node: its id in the file, or else its name, or else its rank from 1.
    pub ids: Vec<u32>,
    /// What was understood: a line for each file, and one for the network.
    pub understood: Vec<String>,
    /// What the user should check.
    pub warnings: Vec<String>,
    /// How it was read from files: the SHA-256 of each, and the options that were set, by key.
    pub origin: Vec<(&'static str, String)>,
    /// A table's first links, as they were read: source, target and weight.
    pub first_links: Vec<(String, String, f64)>,
    /// Its columns that were not used.
    pub unused_columns: Vec<String>,
    /// The pairs whose negative weights were left out, if any were.
    pub negative: Option<Network>,
    /// The states, if it is a state network. The dataset then has the sum of their links.
    pub states: Option<States>,
    /// Whether those are in layers that do not follow each other.
    pub has_unordered_layers: bool,
    pub(crate) carried: Carried,
    /// The nodes that were outside the largest component, which a prior may still name.
    pub(crate) dropped: Vec<String>,
    /// What was understood and what to check, with the options that they name.
    pub(crate) notes: [Vec<Message>; 2],
    /// The names of the states' layers, if those are not their numbers.
    pub(crate) layer_names: Vec<String>,
    /// Each layer's name and links, if they were to be kept apart.
    pub(crate) layers: Vec<Layer>,
    pub(crate) layer_column: Option<String>,
}

impl Input {
    /// A dataset at hand. Its nodes are numbered from 1, unless all their names are numbers.
    pub fn of_dataset(dataset: Dataset) -> Self {
        let order: Vec<usize> = (0..dataset.names.len()).collect();
        Self {
            ids: ids(&[], &dataset.names, &order),
            understood: vec![describe(&dataset)],
            warnings: Vec::new(),
            origin: Vec::new(),
            first_links: Vec::new(),
            unused_columns: Vec::new(),
            negative: None,
            states: None,
            has_unordered_layers: false,
            layer_names: Vec::new(),
            carried: Carried::default(),
            dropped: Vec::new(),
            notes: [vec![Message::new(&describe(&dataset))], Vec::new()],
            layers: Vec::new(),
            layer_column: None,
            dataset,
        }
    }

    /// What was understood and what to check, with their options spelled in this way.
    #[doc(hidden)]
    pub fn notes(&self, spelling: Spelling) -> [Vec<String>; 2] {
        self.notes
            .each_ref()
            .map(|notes| notes.iter().map(|note| note.spelt(spelling)).collect())
    }

    /// Changes what was understood.
    pub(crate) fn amend(&mut self, change: impl FnOnce(&mut Vec<Message>)) {
        change(&mut self.notes[0]);
        [self.understood, self.warnings] = self.notes(as_flag);
    }
}

pub(crate) fn assemble(mut draft: Draft, source: &Source, options: &ReadOptions) -> Result<Input> {
    let mut names = std::mem::take(&mut draft.names).list;
    let mut order = sorted(&names);
    fall_back_on_sides(&mut draft, &mut order, source, options);
    renumber(&mut draft.links, &order);
    let ids = ids(&draft.ids, &names, &order);
    draft.carried.ids = own_ids(std::mem::take(&mut draft.ids), &names);
    draft.carried.select(&order);
    draft.carried.nodes = Packed::new(std::mem::take(&mut draft.of_nodes), &order);
    let names: Vec<String> = order
        .iter()
        .map(|&node| std::mem::take(&mut names[node]))
        .collect();
    if let Some(doubt) = look_alikes(&names, "node") {
        draft.warn(source.error(doubt));
    }

    check_totals(&mut draft, &names, source, options)?;

    let mut attribute = |role| column(&mut draft, role, &order, source, options);
    let labels = attribute(Role::Label)?;
    let types = attribute(Role::Type)?.and_then(Types::new);
    let truth = attribute(Role::Truth)?;
    if let Some(types) = &types {
        check_sides(&draft, types, &names, source)?;
    }
    if let Some(side) = labels
        .as_ref()
        .zip(types.as_ref())
        .and_then(|(labels, types)| only_labelled_side(labels, types))
    {
        draft.warn(source.error(format!(
"only nodes of type {} have labels, so the labels have no effect on a prior, which links the two types; label both, \
             or leave the labels out", quote(side))));
    }

    let (direction, said) = direction(&mut draft, options);
    let rows = draft.links.iter().filter(|link| link.weight > 0.0).count();
    if direction == Direction::Undirected && lists_both_ways(&draft.links) {
        draft.warn(source.error(BOTH_WAYS));
    }
    let placed = draft
        .links
        .iter()
        .copied()
        .zip(draft.origins.iter().map(|origin| origin.0))
        .zip((0..).map(|link| draft.events.1.get(link).copied()));
    let usual = crate::LayerOptions::default();
    let layers = match draft.layers.names.len() {
        0 => Vec::new(),
        _ => draft.layers.split(
            placed,
            (names.len(), direction),
            source,
            options.layers.as_ref().unwrap_or(&usual),
        )?,
    };
    let states = draft
        .states
        .map(|rows| rows.assemble(&draft.links, &ranks(&order), direction, source))
        .transpose()?;
    drop(draft.origins);
    let negative = draft.links.iter().filter(|link| is_dropped(link.weight));
    let negative = Vec::from_iter(negative.map(|link| Link::new(link.source, link.target, 1.0)));
    let network = Network::new(names.len(), direction, draft.links)
        .map_err(|error| source.error(error.to_string()))?;
    draft
        .warnings
        .extend(about_outliers(&network, &names).map(|doubt| source.error(doubt).in_full()));
    let repeats = rows - network.links().len();

    let mut dataset = Dataset::new(network, names);
    dataset.labels = labels;
    dataset.types = types;
    dataset.set_known_groups(truth);
    let assumed = if said {
        ""
    } else {
        "; the file gives no direction (see ⟨directed=true⟩)"
    };
    let summary = format!("{}, {repeats} repeats merged{assumed}", describe(&dataset));
    let mut input = Input {
        dataset,
        ids,
        understood: Vec::new(),
        warnings: Vec::new(),
        origin: Vec::new(),
        first_links: draft.first_links,
        unused_columns: draft.unused_columns,
        negative: Network::new(order.len(), direction, negative)
            .ok()
            .filter(|pairs| !pairs.links().is_empty()),
        states,
        has_unordered_layers: false,
        layer_names: Vec::new(),
        carried: draft.carried,
        dropped: Vec::new(),
        notes: [draft.understood, draft.warnings],
        layers,
        layer_column: draft.layers.column,
    };
    input.amend(|understood| understood.push(Message::new(&summary)));
    Ok(input)
}

/// Keeps the two sides that the format gives, unless a column of types can take their place.
/// A node that only the table lists is then on neither side, and is left out.
fn fall_back_on_sides(
    draft: &mut Draft,
    order: &mut Vec<usize>,
    source: &Source,
    options: &ReadOptions,
) {
    let can_serve = |types: &Attribute| {
        let values = || types.values.iter().flatten();
        values().count() == order.len() && values().collect::<Names>().len() == 2
    };
    let types = &mut draft.attributes[Role::Type as usize];
    let has_types = options.type_column.is_some() || types.as_ref().is_some_and(can_serve);
    let Some(sides) = draft.sides.take().filter(|_| !has_types) else {
        return;
    };
    let (kept, all) = (sides.values.len(), order.len());
    *types = Some(sides);
    order.retain(|&node| node < kept);
    if kept < all {
        draft.warn(source.error(format!(
            "has neither side for {} nodes of the node table, so they are left out; \
             to keep them, give every node its side in a column called type",
            all - kept
        )));
    }
}

/// The draft's nodes in their final order.
fn sorted(names: &[String]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..names.len()).collect();
    let numbers: Option<Vec<u64>> = names.iter().map(|name| whole_number(name)).collect();
    match numbers {
        Some(numbers) => order.sort_unstable_by_key(|&node| numbers[node]),
        None => order.order_by(|&a, &b| natural_order(&names[a], &names[b])),
    }
    order
}

/// The place of each of the draft's nodes in this order.
fn ranks(order: &[usize]) -> Vec<u32> {
    let mut ranks = vec![0; order.len()];
    for (rank, &node) in (0..).zip(order) {
        ranks[node] = rank;
    }
    ranks
}

fn renumber(links: &mut [Link], order: &[usize]) {
    let ranks = ranks(order);
    for link in links {
        link.source = ranks[link.source as usize];
        link.target = ranks[link.target as usize];
    }
}

/// The file's ids, and the names of the nodes that a table has added, if those are all different.
fn own_ids(mut ids: Vec<String>, names: &[String]) -> Vec<String> {
    if !ids.is_empty() {
        ids.extend_from_slice(&names[ids.len()..]);
    }
    if ids.iter().collect::<Names>().len() == names.len() {
        ids
    } else {
        Vec::new()
    }
}

/// The file's ids if all are numbers, or else the names if all of those are, or else ranks from 1.
fn ids(in_file: &[String], names: &[String], order: &[usize]) -> Vec<u32> {
    let as_numbers = |texts: &[String]| -> Option<Vec<u32>> {
        let number = |&node: &usize| u32::try_from(whole_number(texts.get(node)?)?).ok();
        order.iter().map(number).collect()
    };
    as_numbers(in_file)
        .or_else(|| as_numbers(names))
        .unwrap_or_else(|| (1..=order.len() as u32).collect())
}

/// An attribute's values in the final order of the nodes, if they suit their role.
fn column(
    draft: &mut Draft,
    role: Role,
    order: &[usize],
    source: &Source,
    options: &ReadOptions,
) -> Result<Option<Labels>> {
    let given = role.named_in(options);
    let Some(Attribute {
        origin,
        file,
        values,
    }) = draft.attributes[role as usize]
        .take()
        .filter(|_| !is_off(given))
    else {
        return match given.filter(|_| !is_off(given)) {
            Some(name) => Err(source.error(format!(
                "has no node attributes, so no {} column {}; give a node table with ⟨nodes⟩",
                role.name(),
                quote(name)
            ))),
            None => Ok(None),
        };
    };
    let mut spellings = Names::default();
    let numbers: Vec<_> = order
        .iter()
        .map(|&node| Some(spellings.node(values.get(node)?.as_ref()?)))
        .collect();
    let labels = Labels::from_names(
        numbers
            .iter()
            .map(|number| number.map(|number| spellings.list[number as usize].as_str())),
    );
    if let Some(doubt) = look_alikes(&spellings.list, "value") {
        draft.warn(FormatError::about(&file, doubt));
    }
    let count = labels.count();
    let missing = numbers.iter().filter(|number| number.is_none()).count();
    let problem = match role {
        _ if count == 0 => "is empty".into(),
        Role::Type if count != 2 => {
            format!("has {count} values, where a bipartite network has two types")
        }
        Role::Type if missing > 0 => format!("has no value for {missing} nodes"),
        _ => {
            if role == Role::Label && count > 4 && 10 * count >= 8 * (order.len() - missing) {
                let labelled = order.len() - missing;
                let doubt = format!(
                    "the labels in {origin} are nearly all distinct ({count} for {labelled} nodes), \
                     so they tell the prior little; give another ⟨label_column⟩, or `none`"
                );
                draft.warn(FormatError::about(file, doubt));
            }
            return Ok(Some(labels));
        }
    };
    let complaint = |remedy: &str| FormatError::about(&file, format!("{origin} {problem}{remedy}"));
    if given.is_some() {
        return Err(complaint(&format!(
            "; correct it, or choose another {} column",
            role.name()
        )));
    }
    draft.warn(complaint(&format!(
        ", so it is not used as the {}",
        role.name()
    )));
    Ok(None)
}

/// The one node type that has labels, if the other has none.
fn only_labelled_side<'a>(labels: &Labels, types: &'a Types) -> Option<&'a str> {
    let mut labelled = (0..types.node_count()).filter(|&node| labels.of_nodes()[node].is_some());
    let first = labelled.next()?;
    labelled
        .all(|node| types.side(node) == types.side(first))
        .then(|| types.name_of(first))
}

fn check_sides(draft: &Draft, types: &Types, names: &[String], source: &Source) -> Result<()> {
    let within = |link: &Link| {
        link.weight > 0.0 && types.side(link.source as usize) == types.side(link.target as usize)
    };
    let Some(index) = draft.links.iter().position(within) else {
        return Ok(());
    };
    let (a, b) = draft.links[index].ends();
    let message = format!(
        "{} and {} are linked but both of type {}; remove the link, \
         or give ⟨type_column=none⟩ if the network is not bipartite",
        quote(&names[a]),
        quote(&names[b]),
        quote(types.name_of(a))
    );
    Err(source.error_at(draft.origins[index].0 as usize, message))
}

/// The network's direction, and whether anyone gave it. Among arcs, an edge becomes two.
fn direction(draft: &mut Draft, options: &ReadOptions) -> (Direction, bool) {
    let has = |direction| {
        draft
            .origins
            .iter()
            .any(|origin| origin.1 == Some(direction))
    };
    let by_links = [Direction::Directed, Direction::Undirected]
        .into_iter()
        .find(|&direction| has(direction));
    let given = options.direction.or(by_links).or(draft.direction);
    if given == Some(Direction::Directed) && by_links == given {
        let edges = draft
            .links
            .iter()
            .zip(&draft.origins)
            .filter(|(link, origin)| {
                origin.1 == Some(Direction::Undirected) && link.source != link.target
            });
        let reversed = |(link, origin): (&Link, &(u32, _))| {
            (Link::new(link.target, link.source, link.weight), origin.0)
        };
        for (link, at) in Vec::from_iter(edges.map(reversed)) {
            draft.add(link, at as usize, given);
        }
    }
    (given.unwrap_or(Direction::Undirected), given.is_some())
}

pub(crate) fn describe(dataset: &Dataset) -> String {
    let network = &dataset.network;
    let unweighted = network.links().iter().all(|link| link.weight == 1.0);
    let mut parts = vec![
        format!("{} nodes", network.node_count()),
        format!(
            "{} {} links",
            network.links().len(),
            network.direction().name()
        ),
        if unweighted {
            "unweighted".into()
        } else {
            format!("mean weight {:.3}", network.mean_weight())
        },
        dataset
            .labels
            .as_ref()
            .map_or("no labels".into(), |labels| {
                format!("{} labels", labels.count())
            }),
    ];
    parts.extend(
        dataset
            .types
            .as_ref()
            .map(Types::sizes)
            .map(|[a, b]| format!("two types of {a} and {b}")),
    );
    parts.join(", ")
}
