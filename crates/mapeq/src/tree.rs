//! The hierarchical map equation (Rosvall and Bergstrom 2011).
//!
//! The root and every module have a codebook. Its words are the module's exit, the entry of each
//! submodule, and the visit of each node that is directly in it. With their rates r, a codebook costs
//! h(Σ r) − Σ h(r), and the codelength is the sum over all codebooks.
//!
//! Entries and exits count all flow across a module's border, so they are those of the same module in a
//! two-level partition. Each level is scored as one, and the prior is never stored as links.

use priormap_network::Hierarchy;
use priormap_network::sort::Sort;

use crate::plogp::plogp;
use crate::{Flows, ModuleFlow};

/// What stands directly in a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Child {
    /// A submodule, by its place in [`Tree::branches`].
    Module(usize),
    /// A node.
    Node(usize),
}

/// A module, or the root.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Branch {
    /// The flow into it, out of it and within it.
    pub flow: ModuleFlow,
    /// What stands directly in it, by decreasing flow.
    pub children: Vec<Child>,
}

/// A hierarchy with the flow of each module, in the order in which files and figures show it.
#[derive(Clone, Debug)]
pub struct Tree {
    branches: Vec<Branch>,
    codelength: f64,
}

impl Tree {
    /// Scores a hierarchy.
    ///
    /// # Panics
    /// If the hierarchy has another number of nodes than the network.
    pub fn new(flows: &Flows, hierarchy: &Hierarchy) -> Self {
        let visits = flows.visit_rates();
        let mut branches = vec![Branch::default()];
        branches[0].flow.visit = visits.iter().sum();
        // Each node's branch at the level that has been reached.
        let mut branch_of = vec![0; visits.len()];
        for level in 0..hierarchy.depth() {
            let partition = hierarchy.level(level);
            for (flow, members) in flows
                .module_flows(partition)
                .into_iter()
                .zip(partition.members().iter())
            {
                let first = members[0] as usize;
                if hierarchy.depth_of(first) > level {
                    let place = branches.len();
                    branches[branch_of[first]]
                        .children
                        .push(Child::Module(place));
                    branches.push(Branch {
                        flow,
                        children: Vec::new(),
                    });
                    members
                        .iter()
                        .for_each(|&node| branch_of[node as usize] = place);
                }
            }
        }
        for (node, &branch) in branch_of.iter().enumerate() {
            branches[branch].children.push(Child::Node(node));
        }

        let rates: Vec<ModuleFlow> = branches.iter().map(|branch| branch.flow).collect();
        let rate = |child: &Child, of_module: fn(&ModuleFlow) -> f64| match *child {
            Child::Module(place) => of_module(&rates[place]),
            Child::Node(node) => visits[node],
        };
        let mut module_terms = 0.0;
        for Branch { flow, children } in &mut branches {
            let words: f64 = children
                .iter()
                .map(|child| rate(child, |flow| flow.enter))
                .sum();
            module_terms += plogp(flow.exit + words) - plogp(flow.exit) - plogp(flow.enter);
            children
                .order_by(|a, b| rate(b, |flow| flow.visit).total_cmp(&rate(a, |flow| flow.visit)));
        }
        Self {
            branches,
            codelength: flows.with_nodes(module_terms, Some(hierarchy.level(hierarchy.depth()))),
        }
    }

    /// The codelength, in bits per step.
    pub fn codelength(&self) -> f64 {
        self.codelength
    }

    /// The root, and then the modules. Each comes after its parent.
    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }

    /// Shows every module and node to `visit`, depth first, with its path of ranks from 1.
    pub fn walk(&self, visit: &mut impl FnMut(Child, &[usize])) {
        self.walk_from(0, &mut Vec::new(), visit);
    }

    fn walk_from(
        &self,
        branch: usize,
        path: &mut Vec<usize>,
        visit: &mut impl FnMut(Child, &[usize]),
    ) {
        for (rank, &child) in (1..).zip(&self.branches[branch].children) {
            path.push(rank);
            visit(child, path);
            if let Child::Module(inner) = child {
                self.walk_from(inner, path, visit);
            }
            path.pop();
        }
    }

    /// Each node's path, which ends in its own rank within its module.
    pub fn paths(&self) -> Vec<Vec<usize>> {
        let children = self.branches.iter().flat_map(|branch| &branch.children);
        let mut paths = vec![
            Vec::new();
            children
                .filter(|child| matches!(child, Child::Node(_)))
                .count()
        ];
        self.walk(&mut |child, path| {
            if let Child::Node(node) = child {
                paths[node] = path.into();
            }
        });
        paths
    }
}
