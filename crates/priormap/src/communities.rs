//! The result of community detection.

use std::collections::HashMap;
use std::path::Path;
use std::sync::OnceLock;

use priormap_ami::{Normalizer, ami};
use priormap_detect::{Blocks, Choice, Detection, Evidence, Scale, Scales};
use priormap_formats::write::{Clustering, pajek, strict_pajek};
use priormap_mapeq::{MarkovTime, Method, Ranking, Tree};
use priormap_network::Partition;
use priormap_text::message::Message;
use priormap_text::{Existing, memory};

use crate::request::Request;
use crate::{Error, ErrorKind, Files, Format, Network, Result};

/// The modules of a network. They are numbered from 1 by decreasing flow, as in the files.
#[derive(Clone, Debug)]
pub struct Communities {
    pub(crate) network: Network,
    pub(crate) detection: Detection,
    pub(crate) request: Request,
    /// Each node's support, if the modules have been assessed. It is NaN where it was not measured.
    pub(crate) support: Option<Vec<f64>>,
    pub(crate) is_assessed: bool,
    pub(crate) scales: Scales,
    // These are made when they are first needed.
    ranking: OnceLock<Ranking>,
    numbers: OnceLock<HashMap<String, usize>>,
}

impl Communities {
    /// What was understood of the network's files, and last of any partition's.
    pub fn understood(&self) -> &[String] {
        self.network.understood()
    }

    pub(crate) fn new(network: &Network, detection: Detection, request: Request) -> Self {
        Self {
            network: network.clone(),
            detection,
            request,
            support: None,
            is_assessed: false,
            scales: Scales::new(),
            ranking: OnceLock::new(),
            numbers: OnceLock::new(),
        }
    }

    /// The method that was asked for.
    pub fn method(&self) -> Method {
        self.detection.method()
    }

    /// Under `auto`, the outcome of its significance test, and what it chose.
    pub fn choice(&self) -> Option<&Choice> {
        self.detection.choice()
    }

    /// Under `blocks`, the outcome of its significance test, and the affinity matrix.
    pub fn blocks(&self) -> Option<&Blocks> {
        self.detection.blocks()
    }

    /// Under `auto`, the modules at each scale that the held-out links support, from the coarsest.
    pub fn scales(&self) -> &[(Scale, Detection)] {
        &self.scales
    }

    /// Under `auto`, the scale of these modules. It is the default if the one that was asked for is not on offer.
    pub fn scale(&self) -> Option<Scale> {
        Some(self.choice()?.nearest(self.request.options.scale))
    }

    /// The Markov time of the codelength. Asking for a number of modules can lower it.
    pub fn markov_time(&self) -> MarkovTime {
        self.detection.options().markov_time
    }

    /// The usual modularity of these modules in the network as it was read, if that has any links.
    /// It is what networkx and igraph give: at resolution 1, with weights, directions and self-links.
    pub fn modularity(&self) -> Option<f64> {
        priormap_detect::modularity(&self.network.dataset().network, self.partition())
    }

    /// The modularity that was maximised, at its resolution and in its view, if that is how the modules were found.
    pub fn searched_modularity(&self) -> Option<f64> {
        self.detection
            .modularity(Evidence::of(self.network.dataset()))
    }

    /// The number of modules. Without a prior, a node with no link is alone and is not counted.
    pub fn module_count(&self) -> usize {
        self.detection.module_count()
    }

    /// The module of the node with this name, if there is such a node.
    pub fn module_of(&self, node: &str) -> Option<usize> {
        let [module, _] = self.ranking().path(self.number_of(node)?);
        Some(module)
    }

    /// The fraction of its time that the walker spends at the node with this name.
    pub fn flow_of(&self, node: &str) -> Option<f64> {
        Some(self.detection.visit_rates()[self.number_of(node)?])
    }

    /// Each node's module and flow, in the order of [`Network::nodes`].
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (usize, f64)> {
        let flows = self.detection.visit_rates().iter().enumerate();
        flows.map(|(node, &flow)| (self.ranking().path(node)[0], flow))
    }

    /// With more levels, the number of modules at each, from the top. A branch that has ended counts
    /// as one module at every level below.
    pub fn levels(&self) -> Option<&[usize]> {
        self.detection.level_counts()
    }

    /// With more levels, the number from 1 of the level that the other methods here speak of.
    pub fn level(&self) -> Option<usize> {
        Some(
            self.detection
                .options()
                .multilevel?
                .place(self.levels()?.len())
                + 1,
        )
    }

    /// With more levels, each node's modules from the top, in the order of [`Network::nodes`]. Each is
    /// numbered from 1 by decreasing flow within the one before.
    pub fn paths(&self) -> Option<Vec<Vec<usize>>> {
        let flows = self.detection.flows(&self.network.dataset().network);
        let mut paths = Tree::new(&flows, self.detection.hierarchy()?).paths();
        paths
            .iter_mut()
            .for_each(|path| path.truncate(path.len() - 1));
        Some(paths)
    }

    /// The names in each module. Modules, and the nodes in each, come by decreasing flow.
    pub fn modules(&self) -> Vec<Vec<&str>> {
        let name = |&node: &usize| self.network.nodes()[node].as_str();
        let modules = self.ranking().modules().iter();
        modules
            .map(|(_, nodes)| nodes.iter().map(name).collect())
            .collect()
    }

    /// Where a picture has each node, from 0 to 1, unless there are too many to draw.
    pub fn places(&self) -> Option<Vec<(f64, f64)>> {
        priormap_report::places(
            &crate::View::Roots.of(&self.network.dataset().network),
            &self.detection,
        )
    }

    /// The same grouping, by the nodes' places in [`Network::nodes`].
    pub fn partition(&self) -> &Partition {
        self.detection.partition()
    }

    /// The map equation codelength of this partition, in bits per step.
    pub fn codelength(&self) -> f64 {
        self.detection.codelength()
    }

    /// The codelength of the one-module solution.
    pub fn one_level_codelength(&self) -> f64 {
        self.detection.one_level_codelength()
    }

    /// The relative codelength savings, 1 − L / L(one module).
    pub fn savings(&self) -> f64 {
        self.detection.savings()
    }

    /// The AMI with the network's known groups, if it has any, normalised by the larger entropy. It is computed on
    /// the nodes with a known group. An assessment assigns isolated nodes to no module, and so omits them too.
    pub fn ami(&self) -> Option<f64> {
        let [found, known] = self.beside_known_groups()?;
        Some(ami(&found, &known, Normalizer::Max))
    }

    pub(crate) fn ami_node_count(&self) -> Option<usize> {
        Some(self.beside_known_groups()?[0].node_count())
    }

    fn beside_known_groups(&self) -> Option<[Partition; 2]> {
        let dataset = self.network.dataset();
        if !self.is_assessed {
            return dataset.beside_known_groups(self.partition());
        }
        let (groups, unlinked) = (dataset.known_groups()?, dataset.network.unlinked());
        let pairs = (0..unlinked.len()).filter(|&node| !unlinked[node]);
        let pairs = pairs
            .filter_map(|node| Some((self.partition().modules()[node], groups.of_nodes()[node]?)));
        let (found, known): (Vec<u32>, _) = pairs.unzip();
        (!found.is_empty()).then(|| [found, known].map(Partition::new))
    }

    /// Writes the modules to a file, in the [`Format`] that its extension names. A file that is
    /// there already is replaced.
    ///
    /// # Errors
    /// If the extension names no format, if this very file is an input, or if it
    /// cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = Format::of_path(path)?;
        self.require_memory(&[format])?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let file = Files::new([name.into()].into_iter().zip(self.texts(&[format])));
        let folder = path.parent().unwrap_or(Path::new(""));
        file.sparing(self.network.inputs())
            .write(folder, Existing::Replace)
    }

    /// A file in each of these formats, named after the network.
    pub fn files(&self, formats: &[Format]) -> Files {
        self.files_named(&self.network.name(), formats)
    }

    /// As [`files`](Self::files).
    ///
    /// # Errors
    /// If there is no memory for them.
    pub fn try_files(&self, formats: &[Format]) -> Result<Files> {
        self.require_memory(formats).map(|()| self.files(formats))
    }

    pub(crate) fn require_memory(&self, formats: &[Format]) -> Result<()> {
        let [nodes, links] =
            [self.network.nodes().len(), self.network.link_count()].map(|count| count as u64);
        let bytes = formats
            .iter()
            .map(|format| format.bytes())
            .map(|[node, link]| node * nodes + link * links);
        memory::require(bytes.sum::<u64>() + self.network.input.carried_bytes()).map_err(|shortage| {
            Error::new(
                ErrorKind::Computation,
                format!(
                    "writing the files {shortage}; give fewer with ⟨format⟩, or allow more memory"
                ),
            )
        })
    }

    pub(crate) fn files_named(&self, stem: &str, formats: &[Format]) -> Files {
        let names = formats
            .iter()
            .map(|format| format!("{stem}.{}", format.extension()));
        let loses_sides = self.network.dataset().types.is_some()
            && formats.contains(&Format::Net)
            && !formats.contains(&Format::Pajek);
        let warning = loses_sides.then(|| {
            Message::new(" does not record the two sides; ⟨format=pajek⟩ does")
                .after(format!("{stem}.net"))
                .to_string()
        });
        let files = Files::new(names.zip(self.texts(formats))).sparing(self.network.inputs());
        Files { warning, ..files }
    }

    fn texts(&self, formats: &[Format]) -> Vec<String> {
        let dataset = self.network.dataset();
        let ids = &self.network.input.ids;
        let flows = self.detection.flows(&dataset.network);
        let mut record = self.request.record(&self.network);
        record.push((
            "settings",
            self.request
                .settings(self.detection.options(), &self.network)
                .to_string(),
        ));
        let mut writer = Clustering::new(&flows, self.partition(), &dataset.names, ids)
            .with_record(&record)
            .with_support(self.support.as_deref())
            .with_attributes_of(&self.network.input);
        if let Some(hierarchy) = self.detection.hierarchy() {
            writer = writer.with_hierarchy(hierarchy);
        }
        let text = |format: &Format| match format {
            Format::Clu => writer.clu(),
            Format::Tree => writer.tree(),
            Format::Ftree => writer.ftree(),
            Format::Csv => writer.csv(),
            Format::Net => pajek(dataset, ids),
            Format::Pajek => strict_pajek(dataset, ids),
            Format::Graphml => writer.graphml(dataset),
            Format::Gexf => writer.gexf(dataset),
        };
        priormap_network::parallel::map(true, formats, text)
    }

    pub(crate) fn ranking(&self) -> &Ranking {
        self.ranking
            .get_or_init(|| self.detection.ranking(&self.network.dataset().network))
    }

    fn number_of(&self, node: &str) -> Option<usize> {
        let names = self.network.nodes();
        let numbers = self
            .numbers
            .get_or_init(|| names.iter().cloned().zip(0..).collect());
        numbers.get(node).copied()
    }
}
