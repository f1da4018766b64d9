//! Finds a program to run. An untrusted workspace runs nothing that it holds, and trust reaches no
//! further than the workspace's folders.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::session::Session;
use crate::settings::expand_path;

/// Why there is no program to run.
pub(crate) enum Unavailable {
    NotFound,
    Untrusted(PathBuf),
    /// The setting is a relative path, and there is no workspace folder.
    NoFolder,
}

/// The program that a setting names, for use on `file`. A bare name is the project's own copy in
/// `node_modules`, or else the one on `PATH`.
pub(crate) fn locate(
    session: &Session,
    setting: &str,
    file: Option<&Path>,
) -> Result<PathBuf, Unavailable> {
    let (folders, is_trusted) = (&session.roots.folders, session.settings.is_trusted);
    let holding = |path: &Path| folders.iter().filter(|folder| path.starts_with(folder)).max();
    let candidates = if setting.contains(std::path::is_separator) {
        let start = file.and_then(holding).or(folders.first());
        let program =
            expand_path(setting, start.map(PathBuf::as_path)).ok_or(Unavailable::NoFolder)?;
        // Any relative path counts as inside the workspace, even one that starts with `..`.
        let is_relative = Path::new(setting).is_relative() && !Path::new(setting).starts_with("~");
        if is_relative && !is_trusted {
            return Err(Unavailable::Untrusted(program));
        }
        vec![program]
    } else {
        let above = file.into_iter().flat_map(Path::ancestors).skip(1);
        let in_workspace = above.filter(|folder| holding(folder).is_some());
        let of_project = in_workspace.map(|folder| folder.join("node_modules/.bin"));
        installed_in(of_project.chain(search_path()), setting)
    };
    let first = candidates.first().cloned().ok_or(Unavailable::NotFound)?;
    let may_run = |program: &PathBuf| is_trusted || !is_held(folders, program);
    candidates.into_iter().find(may_run).ok_or(Unavailable::Untrusted(first))
}

/// A relative entry would start wherever the editor happened to start the server.
fn search_path() -> impl Iterator<Item = PathBuf> {
    let folders: Vec<PathBuf> =
        std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect();
    folders.into_iter().filter(|folder| folder.is_absolute())
}

fn installed_in(folders: impl Iterator<Item = PathBuf>, name: &str) -> Vec<PathBuf> {
    let has_extension = Path::new(name).extension().is_some();
    let endings: &[&str] = if cfg!(windows) && !has_extension { &[".exe", ".cmd"] } else { &[""] };
    let paths = folders.flat_map(|folder| {
        endings.iter().map(move |ending| folder.join(format!("{name}{ending}")))
    });
    paths.filter(|path| path.is_file()).collect()
}

/// Whether the program, or a link on the way to it, is inside one of the folders. The user's home
/// is nobody else's, even when it is opened as a workspace.
fn is_held(folders: &[PathBuf], program: &Path) -> bool {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let home = std::env::home_dir().map(|home| real(&home)).unwrap_or_default();
    let mut foreign =
        folders.iter().map(|folder| real(folder)).filter(|folder| !home.starts_with(folder));
    foreign.any(|folder| program.ancestors().any(|step| real(step).starts_with(&folder)))
}

impl fmt::Display for Unavailable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unavailable::NotFound => f.write_str("was not found"),
            Unavailable::Untrusted(program) => {
                write!(
                    f,
                    "was not run, as {} comes from a workspace that is not trusted",
                    program.display()
                )
            }
            Unavailable::NoFolder => {
                f.write_str("was not found, as there is no workspace folder for it to start at")
            }
        }
    }
}
