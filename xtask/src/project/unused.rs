//! What is hinted as unused can be removed, and that leaves a project free of errors.

use fastrand::Rng;
use ide::Diagnostic;

use super::Project;

pub(super) fn check(project: &mut Project, samples: usize, random: &mut Rng) -> Vec<String> {
    let all = project.files.iter().flat_map(|&file| ide::diagnostics(project.db(), file));
    let mut hints: Vec<Diagnostic> = all.filter(|found| !found.is_error()).cloned().collect();
    hints.extend(project.files.iter().flat_map(|&file| ide::project_hints(project.db(), file)));
    random.shuffle(&mut hints);
    let (tried, mut faults) = (hints.len().min(samples), Vec::new());
    for hint in &hints[..tried] {
        let request = ide::Request::at(hint.place.file, hint.place.range);
        let is_removal =
            |offer: &ide::Offer<'_>| offer.mends == Some((hint.code, hint.place.range));
        let harm = match super::actions::carry_out(project, request, random, is_removal) {
            Some(done) => super::actions::inspect(project, &done, None).harm,
            None => Some("is not offered".to_owned()),
        };
        faults.extend(harm.map(|harm| format!("{}: its removal {harm}", project.describe(hint))));
    }
    println!(
        "unused: {tried} of {} hints followed, with {}",
        hints.len(),
        hir::counted(faults.len(), "fault")
    );
    faults
}
