//! A module as a whole: the order of its parts, and the blank lines between declarations.

use layout::{Block, Comment};
use syntax::View;

use super::Formatter;
use super::comments::{self, Comments, SWITCH_CLOSER, SWITCH_OPENER, comment};
use crate::ast::{self, Item};

/// Where a module stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    File,
    /// In a doc comment, where it is more compact and needs no `module` line.
    Example,
}

/// Something at the top level, with what decides the blank lines around it.
pub(super) struct Entry<'t> {
    pub role: Role<'t>,
    pub code: Block<'t>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role<'t> {
    Comment,
    SwitchOpener,
    SwitchCloser,
    Documentation,
    /// An annotation or a definition of this value.
    Value(&'t str),
    Type(&'t str),
    /// An expression or a destructuring, in an example.
    Unnamed,
    Infix,
}

impl<'t> Entry<'t> {
    pub fn comment(it: Comment<'t>) -> Self {
        let role = match it.text.trim_end_matches(' ') {
            SWITCH_OPENER => Role::SwitchOpener,
            SWITCH_CLOSER => Role::SwitchCloser,
            _ => Role::Comment,
        };
        Entry { role, code: comment(it) }
    }
}

impl Setting {
    fn usual_blank_lines(self) -> usize {
        match self {
            Setting::File => 2,
            Setting::Example => 1,
        }
    }

    fn blank_lines(self, above: Role<'_>, below: Role<'_>) -> usize {
        use Role::*;
        let is_declaration = matches!(below, Value(_) | Type(_) | Unnamed);
        match (above, below) {
            (SwitchOpener, _) | (_, SwitchCloser) | (Comment, Comment) | (Infix, Infix) => 0,
            (_, Comment) if self == Setting::File => 3,
            (Comment, _) if is_declaration && self == Setting::Example => 0,
            (Documentation, _) if is_declaration || below == SwitchOpener => 0,
            (Value(_) | Type(_), _) if above == below => 0,
            _ => self.usual_blank_lines(),
        }
    }

    pub fn stack(self, entries: Vec<Entry<'_>>) -> Block<'_> {
        let mut lines = Vec::new();
        let mut previous = None;
        for Entry { role, code } in entries {
            if let Some(above) = previous.replace(role) {
                lines.extend(blank_lines(self.blank_lines(above, role)));
            }
            lines.push(code);
        }
        Block::stack(lines)
    }
}

/// In an example of nothing but comments, the block comments on the last line are its body.
fn start_of_unended_line(comments: &[Comment<'_>]) -> usize {
    if comments.last().is_some_and(|last| last.text.starts_with("--")) {
        return comments.len();
    }
    comments.iter().rposition(|comment| !comment.continues_line).unwrap_or(0)
}

fn blank_lines<'t>(count: usize) -> impl Iterator<Item = Block<'t>> {
    std::iter::repeat_with(Block::blank).take(count)
}

impl<'t> Formatter<'t> {
    pub(super) fn module(&mut self, file: ast::File<'t>, setting: Setting) -> Block<'t> {
        let mut opening = self.before(file);
        let closing = match file.items().next() {
            None if setting == Setting::Example => {
                opening.split_off(start_of_unended_line(&opening))
            }
            _ => Vec::new(),
        };
        let mut lines: Vec<_> = opening.into_iter().map(comment).collect();
        if !lines.is_empty() {
            lines.extend(blank_lines(2));
        }

        let mut items = file.items().peekable();
        let header = items.next_if(|item| matches!(item, Item::ModuleHeader(_)));
        let documentation = items.next_if(|item| matches!(item, Item::DocComment(_)));
        let mut imports = Vec::new();
        while let Some(Item::ImportDeclaration(import)) = items.peek() {
            imports.push(*import);
            items.next();
        }

        let mut head = Vec::new();
        match file.header() {
            Some(header) => head.push(self.module_line(header, file)),
            None if setting == Setting::File => head.push(self.default_module_line(file)),
            None => {}
        }
        head.extend(documentation.map(|it| self.documentation(it.syntax().text())));
        // Every comment from here to the last import goes above the first.
        let mut loose: Comments<'t> = Vec::new();
        for item in header.into_iter().chain(documentation) {
            loose.extend(self.after(item));
        }
        for &import in &imports {
            loose.extend(self.before(import));
        }
        head.extend(comments::run(loose));
        if !imports.is_empty() {
            head.push(self.imports(&imports, file));
        }
        lines.extend(head.into_iter().flat_map(|part| [Block::blank(), part]).skip(1));

        let mut body = self.entries(items);
        body.extend(closing.into_iter().chain(self.after(file)).map(Entry::comment));
        if let Some(first) = body.first() {
            let is_comment =
                matches!(first.role, Role::Comment | Role::SwitchOpener | Role::SwitchCloser);
            lines.extend(blank_lines(setting.usual_blank_lines() + usize::from(is_comment)));
            lines.push(setting.stack(body));
        }
        Block::stack(lines)
    }

    /// The declarations among `items`, each after the comments above it.
    pub(super) fn entries(&mut self, items: impl Iterator<Item = Item<'t>>) -> Vec<Entry<'t>> {
        let mut entries = Vec::new();
        for item in items {
            entries.extend(self.before(item).into_iter().map(Entry::comment));
            let (role, code) = match item {
                Item::Definition(definition) => {
                    entries.extend(self.definition(definition));
                    continue;
                }
                Item::Destructuring(it) => (Role::Unnamed, self.destructuring(it)),
                Item::Standalone(it) => {
                    let code = self.expr(it.expr());
                    (Role::Unnamed, self.short_with_line_end(it, code))
                }
                Item::DocComment(it) => (Role::Documentation, self.documentation(it.text())),
                Item::CustomType(it) => (Role::Type(it.name().text()), self.custom_type(it)),
                Item::AliasDeclaration(it) => (Role::Type(it.name().text()), self.alias(it)),
                Item::PortDeclaration(it) => {
                    (Role::Value(it.signature().name().text()), self.port(it))
                }
                Item::InfixDeclaration(it) => (Role::Infix, self.infix(it)),
                // These have been formatted with the header. Below a declaration they are syntax
                // errors.
                Item::ModuleHeader(_) | Item::ImportDeclaration(_) => continue,
            };
            entries.push(Entry { role, code });
        }
        entries
    }

    fn definition(&mut self, definition: ast::Definition<'t>) -> Vec<Entry<'t>> {
        let mut entries = Vec::new();
        if let Some(signature) = definition.signature() {
            let role = Role::Value(signature.name().text());
            entries.push(Entry { role, code: self.signature(signature) });
        }
        if let Some(name) = definition.name() {
            if !entries.is_empty() {
                entries.extend(self.before(name).into_iter().map(Entry::comment));
            }
            let role = Role::Value(name.text());
            entries.extend(self.equation(definition).map(|code| Entry { role, code }));
        }
        entries
    }

    /// One item of a file, with no regard for the order of imports or the lines between items.
    pub(super) fn lone_item(&mut self, item: Item<'t>) -> Option<Block<'t>> {
        let file = || ast::File::cast(item.syntax().parent()?);
        Some(match item {
            Item::ModuleHeader(header) => self.module_line(header, file()?),
            Item::ImportDeclaration(import) => self.imports(&[import], file()?),
            _ => Setting::File.stack(self.entries([item].into_iter())),
        })
    }
}
