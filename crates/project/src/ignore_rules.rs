//! What `.gitignore` and `.ignore` files exclude. As for git, the closest rule decides, and the
//! rules above a repository do not reach into it. `.ignore` outranks all of git's.

use std::path::Path;
use std::rc::Rc;

use hir::ProjectReader;
use ignore::gitignore::{Gitignore, GitignoreBuilder, gitconfig_excludes_path};

use crate::fs::Child;
use crate::sources::Sources;

pub(crate) const IGNORE_FILES: [&str; 2] = [".gitignore", ".ignore"];

/// The rules that hold in one folder. In each list the closest come last.
#[derive(Clone, Default)]
pub(crate) struct IgnoreRules {
    of_user: Option<Rc<Gitignore>>,
    of_git: Vec<Rc<Gitignore>>,
    of_tools: Vec<Rc<Gitignore>>,
}

impl IgnoreRules {
    /// The rules of the folders above the real `folder`, up to the root of its repository.
    pub fn above(sources: &Sources, folder: &Path) -> IgnoreRules {
        let of_user = gitconfig_excludes_path().and_then(|path| read(sources, folder, &path));
        let mut rules = IgnoreRules { of_user, ..IgnoreRules::default() };
        let is_repository =
            |folder: &Path| sources.disk.resolve(&folder.join(".git")).entry.is_some();
        let ancestors: Vec<&Path> = folder.ancestors().collect();
        let top = ancestors.iter().position(|above| is_repository(above)).unwrap_or(0);
        for above in ancestors[1..=top].iter().rev() {
            rules = rules.inside(sources, above, &sources.disk.list(above));
        }
        rules
    }

    /// These rules and the folder's own.
    pub fn inside(&self, sources: &Sources, folder: &Path, children: &[Child]) -> IgnoreRules {
        let has = |name: &str| children.iter().any(|child| child.name == name);
        let rules_in = |name: &str| read(sources, folder, &folder.join(name));
        let [git_ignore, tool_ignore] = IGNORE_FILES;
        let mut rules = self.clone();
        if has(".git") {
            rules.of_git = rules_in(".git/info/exclude").into_iter().collect();
        }
        if has(git_ignore) {
            rules.of_git.extend(rules_in(git_ignore));
        }
        if has(tool_ignore) {
            rules.of_tools.extend(rules_in(tool_ignore));
        }
        rules
    }

    pub fn exclude(&self, path: &Path, is_folder: bool) -> bool {
        let by_rank = self.of_user.iter().chain(&self.of_git).chain(&self.of_tools).rev();
        let mut verdicts = by_rank.map(|rules| rules.matched(path, is_folder));
        verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }
}

fn read(sources: &Sources, folder: &Path, file: &Path) -> Option<Rc<Gitignore>> {
    let mut builder = GitignoreBuilder::new(folder);
    for line in sources.read(file).ok()?.text.lines() {
        // Git too passes over a line that is no pattern.
        let _ = builder.add_line(None, line);
    }
    builder.build().ok().map(Rc::new)
}
