//! Files in a temporary folder, and a workspace that reads them.

use std::path::{Path, PathBuf};

use analysis::{Db, Source};
use hir::FileId;
use project::Workspace;
use tempfile::TempDir;

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is inside the checkout")
}

pub struct Folder {
    pub workspace: Workspace,
    root: TempDir,
}

impl Folder {
    /// Packages are looked for in `elm-home` inside the folder, and never on the machine.
    pub fn new<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Folder {
        Folder::with_workspace(Workspace::new(languages::ALL), files)
    }

    pub fn with_workspace<'a>(
        mut workspace: Workspace,
        files: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Folder {
        let root = TempDir::new().expect("a temporary folder");
        workspace.set_package_home(Some(root.path().join("elm-home")));
        let folder = Folder { workspace, root };
        files.into_iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    pub fn file(&self, name: &str) -> FileId {
        self.workspace.file(&self.path(name))
    }

    pub fn db(&self) -> &dyn Db {
        self.workspace.db()
    }

    /// Writes to the disk without telling the workspace.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        path.parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .and_then(|()| std::fs::write(&path, contents))
            .expect("a writable folder");
    }

    /// Changes a file as an editor does, without saving it.
    pub fn edit(&mut self, name: &str, text: &str) {
        let file = self.file(name);
        self.workspace.set_buffer(file, Some(Source { is_edited: true, ..Source::new(text) }));
    }
}
