//! Multilayer input, from one file with a layer column or from one file per layer.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use priormap_network::sort::Sort;
use priormap_network::{Link, Network, States};
use priormap_text::message::Message;

use crate::assemble::Input;
use crate::error::{FormatError, Result, quote, quote_all};
use crate::join::join;
use crate::marks::Layer;
use crate::missing::may_be_missing;
use crate::names::{Names, look_alikes, whole_number};
use crate::table::{Row, rows_of};
use crate::times::{MAX_LAYERS, Order, order_of, too_many};
use crate::{Bytes, Dialect, LayerOptions, ReadOptions, Source, Window};

/// Layers on one set of nodes.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Layered {
    /// The nodes, and the sum of the layers.
    pub input: Input,
    /// The layers' names.
    pub names: Vec<String>,
    /// Their links.
    pub networks: Vec<Network>,
    /// Each one's rows with their events, if a column has given those.
    pub events: Vec<Vec<(Link, u32)>>,
    /// Whether they follow each other.
    pub is_ordered: bool,
    /// The column or attribute that defined them, such as `column "year"`.
    pub column: Option<String>,
    /// The length of the windows into which its times were binned.
    pub window: Option<Window>,
}

impl Layered {
    /// Reads one file with its layers, or several. Unless a column or a window is given, each of several is one layer.
    ///
    /// # Errors
    /// As for [`Input::read`], and if there are fewer than two layers, or too many.
    pub fn read(
        paths: &[PathBuf],
        nodes: Option<&Path>,
        options: &ReadOptions,
        layers: &LayerOptions,
    ) -> Result<Self> {
        let (input, name) = Self::input(paths, nodes, options, layers)?;
        Self::new(input, &name, layers)
    }

    /// The files as one input with its layers, and what messages call that.
    fn input(
        paths: &[PathBuf],
        nodes: Option<&Path>,
        options: &ReadOptions,
        layers: &LayerOptions,
    ) -> Result<(Input, String)> {
        let mut options = options.clone();
        options.takes_states &=
            paths.len() == 1 && options.largest_component.is_none() && layers.window.is_none();
        let component = options.largest_component.take();
        let is_split = paths.len() == 1
            || layers.layer_column.is_some()
            || layers.window.is_some()
            || layers.end_column.is_some();
        options.layers = is_split.then(|| layers.clone());
        options.event_column.clone_from(&layers.event_column);
        let nodes = nodes.map(Bytes::open).transpose()?;
        let read = |path: &PathBuf| Input::unpack(Bytes::open(path)?, nodes.clone(), &options);
        let mut inputs: Vec<Input> = paths.iter().map(read).collect::<Result<_>>()?;

        let mut input = if let [path] = paths {
            let mut input = inputs.remove(0);
            take_names_beside(path, &mut input)?;
            input
        } else {
            let stem = |path: &PathBuf| {
                Path::new(path.to_string_lossy().trim_end_matches(".gz"))
                    .file_stem()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into_owned()
            };
            let are_distinct = paths.iter().map(stem).collect::<Names>().len() == paths.len();
            let name = |path: &PathBuf| {
                if are_distinct {
                    stem(path)
                } else {
                    path.display().to_string()
                }
            };
            join(&Vec::from_iter(paths.iter().map(name).zip(&inputs)), false)?
        };
        component
            .into_iter()
            .for_each(|kind| input.keep_largest_component(kind));
        let name = if let [path] = paths {
            path.display().to_string()
        } else {
            "the input".into()
        };
        Ok((input, name))
    }

    /// The layers' names for a reader: a window that is named by its seconds is a date, or a time such as "1 d 14 h".
    pub fn labels(&self) -> Vec<String> {
        let labels = self
            .window
            .as_ref()
            .and_then(|window| window.labels(&self.names));
        labels.unwrap_or_else(|| self.names.clone())
    }

    /// The same layers as the states of an input.
    pub fn into_states(self) -> Input {
        Input {
            states: Some(States::of_layers(&self.networks)),
            layer_names: self.names,
            has_unordered_layers: !self.is_ordered,
            ..self.input
        }
    }

    /// A layer for each of these networks, whose nodes are matched by name. With an `event_column`, each is one
    /// event of the layer that it names.
    ///
    /// # Errors
    /// If there are fewer than two or too many, two have one name, or a node changes its side.
    pub fn of_inputs(inputs: &[(String, &Input)], layers: &LayerOptions) -> Result<Self> {
        Self::new(
            join(inputs, layers.event_column.is_some())?,
            "the input",
            layers,
        )
    }

    /// Takes an input's layers, and puts them in order.
    fn new(mut input: Input, file: &str, options: &LayerOptions) -> Result<Self> {
        let has_link = |layer: &Layer| {
            layer
                .1
                .links()
                .iter()
                .any(|link| link.source != link.target)
        };
        let (mut layers, empty): (Vec<_>, Vec<_>) = std::mem::take(&mut input.layers)
            .into_iter()
            .partition(has_link);
        let too_few = match (&layers[..], &options.window) {
            ([_, _, ..], _) => None,
            ([(name, ..)], Some(_)) => Some(format!(
                "has only one layer, as all its times are in the window that starts at {name}; give a shorter ⟨window⟩, \
                 as a plain number if the times are not seconds"
            )),
            ([(name, ..)], None) => Some(format!(
                "has only one layer, {}; check ⟨layer_column⟩, or for a single network use `priormap assess`",
                quote(name)
            )),
            ([], _) => Some("names no layers that have links; give their column with ⟨layer_column⟩, or give a file for each layer".into()),
        };
        if let Some(problem) =
            too_few.or_else(|| (layers.len() > MAX_LAYERS).then(|| too_many(layers.len(), options)))
        {
            return Err(FormatError::about(file, problem));
        }

        let names = Vec::from_iter(layers.iter().map(|layer| layer.0.as_str()));
        // Windows have names of our own spelling.
        let format = options
            .time_format
            .as_ref()
            .filter(|_| options.window.is_none());
        let order =
            order_of(&names, format).map_err(|(_, problem)| FormatError::about(file, problem))?;
        // Whoever says that months without years are in order has put them in theirs.
        let order = order.filter(|order| !order.is_cyclic || options.ordered.is_none());
        let doubts = doubts(&names, order.as_ref());
        input.notes[1].extend(
            doubts
                .into_iter()
                .map(|doubt| FormatError::about(file, doubt).in_full()),
        );
        let values = order.map(|order| order.values);
        let is_ordered = options.ordered.unwrap_or(values.is_some());
        let how = match (&values, is_ordered) {
            (Some(_), true) => "ordered by value (see ⟨ordered=false/unordered⟩)",
            (None, true) => "ordered as they first come",
            (_, false) => "unordered, so that every two are coupled (see ⟨ordered=true⟩)",
        };
        if let Some(values) = values {
            let mut valued = Vec::from_iter(values.into_iter().zip(layers));
            valued.order_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.0.cmp(&b.1.0)));
            layers = valued.into_iter().map(|(_, layer)| layer).collect();
        } else if !is_ordered {
            // The order of the rows must not matter.
            layers.order_by(|a, b| a.0.cmp(&b.0));
        }
        let (names, networks, events): (Vec<_>, Vec<_>, Vec<_>) = layers.into_iter().collect();
        let mut notes = vec![format!(
            "{} layers, {how}: {}",
            names.len(),
            quote_all(names.iter().map(String::as_str))
        )];
        if !empty.is_empty() && options.window.is_none() {
            notes.push(format!(
                "left out, as they link no two nodes: {}",
                quote_all(empty.iter().map(|layer| layer.0.as_str()))
            ));
        }
        input.amend(|understood| understood.extend(notes.iter().map(|note| Message::new(note))));
        let attribute = options
            .layer_column
            .as_deref()
            .map(|name| format!("attribute {}", quote(name)));
        Ok(Self {
            column: input.layer_column.take().or(attribute),
            window: options.window.clone(),
            input,
            names,
            networks,
            events,
            is_ordered,
        })
    }
}

impl Input {
    /// As [`read`](Self::read), but a state network is taken, and has its [`states`](Self::states). With `layers`, or with
    /// several files, so is any network in layers.
    ///
    /// # Errors
    /// As for [`read`](Self::read), and if there are fewer than two layers, or too many.
    pub fn read_with_states(
        paths: &[PathBuf],
        nodes: Option<&Path>,
        options: &ReadOptions,
        layers: Option<&LayerOptions>,
    ) -> Result<Self> {
        let options = ReadOptions {
            takes_states: true,
            ..options.clone()
        };
        if let ([path], None) = (paths, layers) {
            return Self::read(path, nodes, &options);
        }
        let layers = layers.cloned().unwrap_or_default();
        match Layered::input(paths, nodes, &options, &layers)? {
            (input, _) if input.states.is_some() => Ok(input),
            (input, name) => Ok(Layered::new(input, &name, &layers)?.into_states()),
        }
    }

    /// The number by which files know each of the states' layers, and its name, by its context.
    pub fn layers_by_context(&self) -> BTreeMap<u32, (u64, String)> {
        match self
            .states
            .as_ref()
            .filter(|states| states.has_layers() && self.layer_names.is_empty())
        {
            Some(states) => states
                .contexts()
                .into_iter()
                .map(|id| (id, (id.into(), id.to_string())))
                .collect(),
            None => (0..)
                .zip(
                    layer_ids(&self.layer_names)
                        .into_iter()
                        .zip(self.layer_names.iter().cloned()),
                )
                .collect(),
        }
    }
}

/// What may be wrong with the layers' names, or with their order.
fn doubts(names: &[&str], order: Option<&Order>) -> Vec<String> {
    let missing = names.iter().find(|name| may_be_missing(name));
    let missing = missing.map(|name| {
        format!(
            "{} was read as a layer; if it stands for a missing one, remove its links",
            quote(name)
        )
    });
    let is_reordered = order.is_some_and(|order| order.is_cyclic && !order.values.is_sorted());
    let cyclic = "the layers have no year, so they are in the calendar's order; to take them as they first come, give ⟨ordered=true⟩";
    let alike = look_alikes(
        &Vec::from_iter(names.iter().map(|&name| name.into())),
        "layer",
    );
    [alike, missing, is_reordered.then(|| cyclic.into())]
        .into_iter()
        .flatten()
        .collect()
}

/// The layers' names if all are numbers that Infomap takes, and else their ranks from 1.
pub(crate) fn layer_ids(names: &[String]) -> Vec<u64> {
    let own: Option<Vec<u64>> = names
        .iter()
        .map(|name| whole_number(name).filter(|&id| id <= u32::MAX.into()))
        .collect();
    own.unwrap_or_else(|| (1..=names.len() as u64).collect())
}

/// Names the layers of `NAME_multiplex.edges` as `NAME_layers.txt` does, if that is beside it and names them all.
fn take_names_beside(path: &Path, input: &mut Input) -> Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let beside = name
        .strip_suffix("multiplex.edges")
        .map(|stem| path.with_file_name(format!("{stem}layers.txt")));
    let Some(source) = beside
        .filter(|path| path.is_file())
        .map(|path| Source::open(&path))
        .transpose()?
    else {
        return Ok(());
    };
    let (mut rows, mut row, mut labels) = (
        rows_of(&source, Dialect::default(), |_| false),
        Row::default(),
        Vec::new(),
    );
    while rows.read(&mut row)? {
        labels.push((
            row.text(0).to_string(),
            Vec::from_iter(row.cells().skip(1)).join(" "),
        ));
    }
    let label = |layer: &Layer| {
        labels
            .iter()
            .find(|label| label.0 == layer.0 && !label.1.is_empty())
    };
    let names: Names = input
        .layers
        .iter()
        .filter_map(label)
        .map(|label| &label.1)
        .collect();
    if names.len() == input.layers.len() {
        input
            .layers
            .iter_mut()
            .zip(names.list)
            .for_each(|(layer, name)| layer.0 = name);
        input.amend(|understood| {
            understood.push(
                source
                    .error("the layers' names are taken from here")
                    .in_full(),
            )
        });
    }
    Ok(())
}
