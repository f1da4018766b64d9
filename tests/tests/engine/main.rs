//! The parsers, name resolution and inference, through their public interfaces.

mod blame;
mod formatting;
mod lamdera;
mod large_actions;
mod limits;
mod lossless;
mod markdown;
mod reuse;
mod snapshots;
mod trees;
mod workspaces;

/// Salsa verifies a chain of files by recursion, as it does on the product's own threads.
fn on_large_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        drop(std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, test).unwrap())
    });
}
