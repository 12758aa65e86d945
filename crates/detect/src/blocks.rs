//! The method `blocks`, which always searches the core.

use priormap_blocks::{Affinities, BlockTest, Search};
use priormap_network::sort::Sort;
use priormap_network::{Partition, Types};

use crate::{Affinity, Blocks, Budget, DetectError, Detection, Evidence, Options};

impl Options {
    /// The blocks of a network as it is, and the test that chose their number unless that was given.
    pub(crate) fn blocks(
        &self,
        evidence: Evidence,
        seed: u64,
        progress: &(dyn Fn(f64) + Sync),
    ) -> (Partition, Option<BlockTest>) {
        let mut search = Search::new(evidence.network, self.sides(evidence), seed);
        if self.parallel {
            search = search.in_parallel();
        }
        let (count, test) = match self.modules {
            Some(count) => (count.get() as usize, None),
            None => {
                let test = search.choose(progress);
                (test.blocks, Some(test))
            }
        };
        let divisor = Budget::for_links(evidence.network.links().len()).trial_divisor;
        (search.fit(count, self.trials.get() / divisor), test)
    }

    fn sides<'a>(&self, evidence: Evidence<'a>) -> Option<&'a Types> {
        evidence.types.filter(|_| !self.ignore_types)
    }

    pub(crate) fn detect_blocks(
        &self,
        whole: Evidence,
        seed: u64,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Detection, DetectError> {
        let core = self.core_of(whole)?;
        let evidence = core.evidence();
        let asked = self.modules.map_or(0, |count| count.get() as usize);
        let nodes = evidence.network.node_count() - evidence.network.isolated_count();
        if asked > nodes {
            return Err(DetectError::TooFewNodes { asked, nodes });
        }
        if asked > Search::MAX_BLOCKS {
            return Err(DetectError::TooManyBlocks {
                asked,
                most: Search::MAX_BLOCKS,
            });
        }
        let (in_core, test) = self.blocks(evidence, seed, progress);
        let has_blocks = in_core.module_count() > 1;
        let partition = if has_blocks {
            core.extend(&in_core)
        } else {
            Partition::one_module(whole.network.node_count())
        };
        let options = Self {
            core: true,
            multilevel: None,
            ..*self
        };
        let mut found = Detection::of_partition(whole, options, partition)?;

        let table = Affinities::new(
            evidence.network,
            self.sides(evidence).filter(|_| has_blocks),
            &in_core,
        );
        let (ranking, members) = (found.ranking(whole.network), in_core.members());
        let numbers = Vec::from_iter(
            members
                .iter()
                .map(|nodes| ranking.path(core.nodes()[nodes[0] as usize])[0]),
        );
        let affinity = |(from, to): (usize, usize)| {
            let (value, share) = (table.of(from, to)?, table.share(from, to));
            Some(Affinity {
                blocks: [numbers[from], numbers[to]],
                value,
                observed: table.observed(from, to),
                share,
            })
        };
        let pairs =
            (0..table.count()).flat_map(|from| (0..table.count()).map(move |to| (from, to)));
        let mut affinities = Vec::from_iter(pairs.filter_map(affinity));
        affinities.order_by_key(|affinity| affinity.blocks);
        found.blocks = Some(Blocks {
            test,
            affinities,
            self_affinity: table.self_affinity(),
        });
        Ok(found)
    }
}
