//! Installs the server for the shell and other editors, and the extension into VS Code.

use std::process::Command;

use anyhow::{Context, Result};

use super::build::{self, EXTENSION_FOLDER};
use super::programs::{NpmPackage, cargo, on_path, run};

pub fn install(server_only: bool) -> Result<()> {
    run(cargo().args(["install", "--locked", "--force", "--path", "crates/hindsight"]))?;
    if server_only {
        return Ok(());
    }
    let package = NpmPackage::prepare(EXTENSION_FOLDER)
        .context("the server is installed, but the extension is not")?;
    let vsix = build::extension(&package, &build::release_server()?)?;
    match on_path("code") {
        Some(code) => run(Command::new(code).arg("--install-extension").arg(vsix).arg("--force")),
        None => {
            println!(
                "The server is installed. `code` is not on PATH, so in VS Code run \
                 \"Extensions: Install from VSIX...\" and choose\n  {}",
                vsix.display()
            );
            Ok(())
        }
    }
}
