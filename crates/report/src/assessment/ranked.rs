//! A finding with its modules ranked by flow.

use priormap_assess::{Finding, Support};
use priormap_mapeq::{ModuleFlow, Ranking};
use priormap_network::{Dataset, Labels};

/// A picture names up to 20 top nodes.
const MOST_LEADING: usize = 20;

/// A finding with its modules ranked by flow.
pub(super) struct Ranked<'a> {
    pub(super) finding: &'a Finding,
    pub(super) dataset: &'a Dataset,
    pub(super) ranking: Ranking,
    unlinked: Vec<bool>,
    /// The rank of each module.
    ranks: Vec<usize>,
}

impl<'a> Ranked<'a> {
    pub(super) fn new(finding: &'a Finding, dataset: &'a Dataset) -> Self {
        let ranking = finding.detection.ranking(&dataset.network);
        let partition = &finding.solution.partition;
        let mut ranks = vec![0; partition.module_count()];
        (0..partition.node_count())
            .for_each(|node| ranks[partition.module_of(node)] = ranking.path(node)[0]);
        Self {
            finding,
            dataset,
            ranking,
            unlinked: dataset.network.unlinked(),
            ranks,
        }
    }

    /// What one of its groups is called, in lower case and with a capital.
    pub(super) fn nouns(&self) -> [&'static str; 2] {
        match self.finding.detection.blocks() {
            Some(_) => ["block", "Block"],
            None => ["module", "Module"],
        }
    }

    pub(super) fn has_modules(&self) -> bool {
        self.finding.solution.modules > 1
    }

    /// The rank of a node's module, if it is in one that counts.
    pub(super) fn rank_of(&self, node: usize) -> Option<usize> {
        (self.has_modules() && !self.unlinked[node]).then(|| self.ranking.path(node)[0])
    }

    pub(super) fn has_low_support(&self, node: usize) -> bool {
        !self.unlinked[node]
            && self
                .node_support(node)
                .is_some_and(|support| support < Support::ENOUGH)
    }

    /// The rank of the module that a node joins most often when it leaves its own.
    pub(super) fn otherwise(&self, node: usize) -> Option<usize> {
        Some(self.ranks[self.finding.support.as_ref()?.otherwise[node]? as usize])
    }

    /// The finding's own number for the module that has these members.
    pub(super) fn module_of(&self, members: &[usize]) -> usize {
        self.finding.solution.partition.module_of(members[0])
    }

    /// The support of the module that has these members. None if it was not tested.
    pub(super) fn module_support(&self, members: &[usize]) -> Option<f64> {
        let support = self
            .finding
            .support
            .as_ref()
            .filter(|_| self.is_tested(members[0]))?;
        Some(support.modules[self.module_of(members)])
    }

    /// Whether a node took part in the resamples, and is in a module.
    fn is_tested(&self, node: usize) -> bool {
        !self.is_in_none(node) && self.finding.is_tested(self.module_of(&[node]))
    }

    /// Whether a node is alone for lack of links. A prior may find it a module.
    pub(super) fn is_in_none(&self, node: usize) -> bool {
        self.unlinked[node]
            && self.ranking.modules()[self.ranking.path(node)[0] - 1]
                .1
                .len()
                == 1
    }

    /// The node with the most flow in each of the first modules, then the second in each, and so on.
    pub(super) fn leading_nodes(&self) -> Vec<usize> {
        let modules = || self.ranking.modules().iter().map(|module| &module.1);
        let nodes = (0..MOST_LEADING)
            .flat_map(|place| modules().filter_map(move |members| members.get(place)));
        nodes
            .copied()
            .filter(|&node| !self.unlinked[node])
            .take(MOST_LEADING)
            .collect()
    }

    /// The modules that count as such, by rank. A node that is alone for lack of links is none.
    pub(super) fn modules(&self) -> impl Iterator<Item = (usize, &ModuleFlow, &[usize])> {
        let all = (1..).zip(self.ranking.modules());
        all.map(|(rank, (flow, members))| (rank, flow, &members[..]))
            .filter(|(_, _, members)| self.rank_of(members[0]).is_some())
    }

    pub(super) fn node_support(&self, node: usize) -> Option<f64> {
        let support = self.finding.support.as_ref()?;
        self.is_tested(node).then(|| support.nodes[node])
    }

    pub(super) fn name(&self, node: usize) -> &'a str {
        &self.dataset.names[node]
    }
}

/// The labels and the known groups, where there are any, each with what one of them is called.
pub(super) fn attributes(dataset: &Dataset) -> Vec<(&'static str, Labels)> {
    let all = [
        ("label", dataset.labels.clone()),
        ("known group", dataset.known_groups()),
    ];
    all.into_iter()
        .filter_map(|(title, labels)| {
            Some((title, labels.filter(|labels| labels.labelled_count() > 0)?))
        })
        .collect()
}
