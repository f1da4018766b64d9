//! Search by type.

use hir::FileId;
use tower_lsp::jsonrpc::Result;

use crate::backend::Backend;
use crate::context::Context;
use crate::errors::refusal;
use crate::protocol::{SearchParams, TypeMatch, TypeMatches};
use crate::workers::Length;

pub(super) const USUAL_LIMIT: usize = 100;

impl Backend {
    pub(crate) async fn search_by_type(&self, params: SearchParams) -> Result<TypeMatches> {
        let SearchParams { text_document, query, limit } = params;
        let search = move |context: &Context, file: Option<FileId>| {
            let file = file.filter(|&file| context.snapshot.language(file).is_some());
            let (files, most) = (context.all_files(), limit.unwrap_or(USUAL_LIMIT));
            let results = ide::search_by_type(context.db(), &files, file, &query, most)
                .map_err(|reason| refusal(reason.to_string()))?;
            let matches = results.found.into_iter().map(|found| TypeMatch {
                name: found.name,
                module: found.module.map(hir::Name::as_str),
                package: found.package.map(hir::Name::as_str),
                type_text: found.type_text,
                fit: found.fit.as_str(),
                is_reordered: found.is_reordered,
                is_exposed: found.is_exposed,
                location: found.place.and_then(|place| context.location(place)),
            });
            Ok(TypeMatches { matches: matches.collect(), left_out: results.left_out })
        };
        self.run(text_document.as_ref().map(|document| &document.uri), Length::Long, search).await
    }
}
