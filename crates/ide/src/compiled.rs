//! The database as the evaluator sees it. Each item is compiled once, and again only when it or
//! something that it names has changed.

use std::sync::Arc;

use analysis::Db;
use eval::{Program, Unit, compile};
use hir::{ItemId, Lang, Resolved};

#[derive(Clone, Copy)]
pub(crate) struct Compiled<'db> {
    pub db: &'db dyn Db,
    pub language: Lang,
}

impl<'db> Compiled<'db> {
    pub fn around(db: &'db dyn Db, file: hir::FileId) -> Self {
        Compiled { db, language: analysis::file_info(db, file).language }
    }
}

impl compile::Source for Compiled<'_> {
    fn language(&self) -> Lang {
        self.language
    }

    fn item(&self, id: ItemId) -> &Resolved {
        analysis::resolved(self.db, id)
    }

    fn is_library(&self, item: ItemId) -> bool {
        !crate::symbol::is_own(self.db, item.file)
    }
}

#[salsa::interned(revisions = 32)]
struct CompiledItem<'db> {
    #[returns(copy)]
    id: ItemId,
}

impl Program for Compiled<'_> {
    fn language(&self) -> Lang {
        self.language
    }

    fn unit(&self, item: ItemId) -> Arc<Unit> {
        #[salsa::tracked]
        fn compile_item<'db>(db: &'db dyn Db, key: CompiledItem<'db>) -> Arc<Unit> {
            let id = key.id(db);
            Arc::new(compile::item(&Compiled::around(db, id.file), id))
        }
        compile_item(self.db, CompiledItem::new(self.db, item)).clone()
    }
}
