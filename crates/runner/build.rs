//! Rebuilds the program when a file that `priormap init` writes has changed.

fn main() {
    println!("cargo::rerun-if-changed=../../configs");
    println!("cargo::rerun-if-changed=../../experiments");
}
