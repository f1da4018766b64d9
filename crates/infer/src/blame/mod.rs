pub fn blame(
    env: &dyn crate::Environment,
    members: &[&hir::Resolved],
) -> Vec<(hir::ItemId, hir::Problem)> {
    let i = crate::Inference::run(
        env,
        members,
        crate::Options { explains: true, ignores_doubtful: true, ..Default::default() },
    );
    i.clashes
        .iter()
        .map(|c| {
            (
                members[c.place.0].id,
                hir::Problem::new(
                    hir::Code::TypeMismatch,
                    c.place.1,
                    c.explanation.as_ref().map_or(String::new(), |e| {
                        format!("{} / {} {:?}", e.expected, e.found, e.detail)
                    }),
                ),
            )
        })
        .collect()
}
