//! The modules of a network in layers, as Infomap writes them. A *state* is a node in one layer.

use std::fmt::Write;

use priormap_network::sort::Sort;

use crate::Layered;
use crate::cells::Number;
use crate::escape::escape;
use crate::layered::layer_ids;

/// `_states.clu` and `_states.tree`. Each state comes as its node and layer from 0, its module from 1, and its flow.
#[doc(hidden)]
pub fn states(layered: &Layered, states: impl Iterator<Item = ([usize; 3], f64)>) -> [String; 2] {
    let layer_ids = layer_ids(&layered.names);
    let mut states = Vec::from_iter(states.enumerate());
    let (version, modules) = (
        env!("CARGO_PKG_VERSION"),
        states.iter().map(|state| state.1.0[2]).max().unwrap_or(1),
    );
    // The parser of Infomap's viewers needs all of these lines.
    let mut top = format!(
        "# v{version}\n\
         # priormap {version}; a -1 below was not computed\n\
         # started at a time that is not recorded, so that the same seed gives the same bytes\n\
         # completed in -1 s\n\
         # partitioned into 2 levels with {modules} top modules\n\
         # codelength -1 bits\n\
         # relative codelength savings -1%\n\
         # higher order\n\
         # state level\n"
    );
    for (id, name) in layer_ids.iter().zip(&layered.names) {
        let _ = writeln!(top, "# layer {id} \"{}\"", escape(name));
    }
    let mut clu = top.clone() + "# state_id module flow node_id layer_id\n";
    let mut tree = top + "# path flow name state_id node_id layer_id\n";

    states.order_by(|(_, a), (_, b)| a.0[2].cmp(&b.0[2]).then(b.1.total_cmp(&a.1)));
    for members in states.chunk_by(|(_, a), (_, b)| a.0[2] == b.0[2]) {
        for (rank, &(state, ([node, layer, module], flow))) in (1..).zip(members) {
            let (flow, ids) = (
                Number(flow),
                format!("{} {}", layered.input.ids[node], layer_ids[layer]),
            );
            let _ = writeln!(clu, "{state} {module} {flow} {ids}");
            let _ = writeln!(
                tree,
                "{module}:{rank} {flow} \"{}\" {state} {ids}",
                escape(&layered.input.dataset.names[node])
            );
        }
    }
    [clu, tree]
}
